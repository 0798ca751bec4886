"""The renewal equations (2.7) and (5.8), the bound (3.1) and the transforms (3.6) and (3.16)."""

from collections.abc import Callable

from flint import acb, acb_mat, arb, fmpq

from ....numeric import rates
from ....numeric.elementary import exp
from ....numeric.rates import RateModel
from ....numeric.real import AtPrecision, Number, ball
from ...check import Check
from ...procedure import Basis, procedure
from .cells import Cells, Functions
from .contours import first_generation, later_births_transform, resolvent
from .enclosures import agree, greatest_fertility, initial_heads, least_mortality, near, within
from .models import case, flat, short_lived, with_arrivals

_TIMES = (1, 2, 3, 5)  # Before β, at it and after it.
Forcing = Callable[[Functions, int], acb_mat]


def _to_founders(f: Functions, t: int) -> acb_mat:
    """G(t)."""
    return (f.Psi @ (f.L_inverse @ f.phi).delayed(t)).integral()


def _to_natives(f: Functions, t: int) -> acb_mat:
    return (f.Psi @ f.births(t).backwards_from(t)).integral()


def _joined(f: Functions) -> Cells:
    """a -> the integral of L(s)^-1 m(s) up to a."""
    return (f.L_inverse @ f.m).running()


def _to_young_immigrants(f: Functions, t: int) -> acb_mat:
    """H1(t)."""
    return (f.Psi @ _joined(f)).integral(0, t)


def _to_old_immigrants(f: Functions, t: int) -> acb_mat:
    """H2(t)."""
    return (f.Psi @ _joined(f)).integral(t) - (f.Psi @ _joined(f).delayed(t)).integral()


@procedure(
    Basis.SAMPLES,
    twins={
        "L(a) for L(a, a − t)": {"G": lambda f, t: (f.Psi @ f.phi.delayed(t)).integral()},
        "B(a) for B(t − a)": {"J": lambda f, t: (f.Psi @ f.births(t)).integral()},
    },
)
def closed(check: Check, G: Forcing = _to_founders, J: Forcing = _to_natives) -> None:
    def test(model: RateModel, t: int, f: Callable[[], Functions]) -> None:
        label = "the projected B(t) is G(t) + ∫ Ψ(a) B(t − a) da"
        agree(check, label, rates.births(model, t).ball, lambda: G(f(), t) + J(f(), t))
        if t >= model.schedule.end:
            agree(
                check,
                "from β on, G can be left out",
                rates.births(model, t).ball,
                lambda: J(f(), t),
            )

    for model in short_lived(check, drawn=4):
        functions = AtPrecision(lambda model=model: Functions(model))
        with case(check, model):
            for t in _TIMES:
                test(model, t, functions)


@procedure(
    Basis.SAMPLES,
    twins={
        "H₂ counts those who came before time 0": {
            "H2": lambda f, t: (f.Psi @ _joined(f)).integral(t)
        },
        "immigrants survive as from birth": {
            "H1": lambda f, t: (f.Psi @ f.m.running()).integral(0, t)
        },
    },
)
def with_immigration(
    check: Check, H1: Forcing = _to_young_immigrants, H2: Forcing = _to_old_immigrants
) -> None:
    def test(model: RateModel, t: int, f: Callable[[], Functions]) -> None:
        def parts() -> acb_mat:
            return _to_founders(f(), t) + H1(f(), t) + H2(f(), t) + _to_natives(f(), t)

        label = "the projected B(t) is G + H₁ + H₂ + ∫ Ψ(a) B(t − a) da"
        agree(check, label, rates.births(model, t).ball, parts)
        if t >= model.schedule.end:
            limit = rates.immigrant_births_limit(model)
            agree(check, "from β on, H₁ = H(∞)", lambda: H1(f(), t), limit.ball)
            label = "from β on, G + H₂ = 0"
            agree(check, label, lambda: _to_founders(f(), t), lambda: -H2(f(), t))

    for closed_model in short_lived(check, drawn=3):
        model = with_arrivals(closed_model, check.random)
        functions = AtPrecision(lambda model=model: Functions(model))
        with case(check, model):
            for t in _TIMES:
                test(model, t, functions)


def _gronwall(m: Number, mu: Number, heads: Number, t: fmpq) -> Number:
    return m * heads * exp((m - mu) * t)


@procedure(
    Basis.SAMPLES,
    twins={
        "no factor m̄": {"bound": lambda m, mu, heads, t: _gronwall(m, mu, heads, t) / m},
        "twice the death rate": {"bound": lambda m, mu, heads, t: _gronwall(m, 2 * mu, heads, t)},
    },
)
def growth_bound(check: Check, bound: Callable[..., Number] = _gronwall) -> None:
    attains_it = flat([[2]], [1], fmpq(1, 2), years=3)
    for model in [attains_it, *short_lived(check, drawn=10)]:
        constants = greatest_fertility(model), least_mortality(model), initial_heads(model)
        with case(check, model):
            for t in (fmpq(0), fmpq(1, 3), fmpq(3, 2), fmpq(13, 2)):
                label = "|B(t)| ≤ m̄ ‖φ‖ e^((m̄ − μ)t)"
                check.compare(label, rates.births(model, t).total(), "<=", bound(*constants, t))


Transform = Callable[[RateModel, acb], acb_mat]


def births_transform(model: RateModel, z: acb | arb) -> acb_mat:
    return resolvent(model, z) * rates.initial_births_transform_ball(model, z)


@procedure(
    Basis.SAMPLES,
    twins={
        "B̂ without Ĝ's own births": {"of_B": later_births_transform},
        "Ĵ without later generations": {"of_J": first_generation},
    },
)
def transforms(
    check: Check, of_B: Transform = births_transform, of_J: Transform = later_births_transform
) -> None:
    until = 24

    def test(model: RateModel, x: fmpq, y: fmpq) -> None:
        m, mu = greatest_fertility(model), least_mortality(model)

        def tail() -> arb:
            """By Lemma 3.1."""
            most = _gronwall(m, mu, initial_heads(model), fmpq(until)) * exp(-x * until)
            return ball(most / (x - m + mu))

        def integrals() -> tuple[acb_mat, acb_mat]:
            f = Functions(model)
            B, G = (g.damped(acb(x, y)).integral() for g in (f.births(until), f.initial_births()))
            return B, B - G

        both, label = (
            AtPrecision(integrals),
            "is the integral over the projection, but for its tail",
        )
        within(check, f"B̂ {label}", lambda: both()[0], lambda: of_B(model, acb(x, y)), tail)
        within(check, f"Ĵ {label}", lambda: both()[1], lambda: of_J(model, acb(x, y)), tail)

    for model in short_lived(check, fmpq(1), drawn=2):
        x = near(greatest_fertility(model) - least_mortality(model)) + 1
        y = fmpq(check.random.randint(0, 12), 4)
        with case(check, model, 256, x=x, y=y):
            test(model, x, y)
