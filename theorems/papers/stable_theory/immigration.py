"""Theorem 5.2 and Corollary 5.3: the long run under constant immigration."""

from collections.abc import Callable

from flint import arb, fmpq

from ....numeric import rates
from ....numeric.matrix import Matrix
from ....numeric.precision import precision_cap
from ....numeric.rates import RateModel
from ....numeric.rates.schedule import remembered
from ....numeric.real import ball, certain_sign, total
from ...check import Check
from ...procedure import Basis, procedure
from . import smooth
from .enclosures import near, within
from .ergodic import AGES, TIMES, discount, discounted
from .models import DECLINING, GROWING, LATE_BITS, case, short_lived, with_arrivals
from .remainders import Remainder, arrivals_as_heads, past_dominant_root, past_zero
from .residue import Perron, dot

Limit = Callable[[Perron], Matrix]


def trend(model: RateModel) -> int:
    return certain_sign(rates.intrinsic_rate(model), "r₀")


def in_regime(check: Check, sign: int, test: Callable[[RateModel], None]) -> None:
    """Test models with immigration whose r0 has this sign."""
    for closed in short_lived(check, DECLINING if sign < 0 else GROWING):
        drawn = with_arrivals(closed, check.random)
        with case(check, drawn, LATE_BITS, critical=sign == 0) as model:
            test(model)


def _stationary(at: Perron) -> Matrix:
    """(5.24)."""
    renewal = Matrix.identity(at.psi0.rows) - rates.net_reproduction_matrix(at.model)
    return renewal.inverse() @ rates.immigrant_births_limit(at.model)


def _slope(at: Perron) -> Matrix:
    """(5.26)."""
    return at.projected(rates.immigrant_births_limit(at.model))


def _level(at: Perron) -> Matrix:
    """(5.28)."""
    parts = (rates.initial_births_transform, rates.immigrant_births_transform)
    G, H = (transform(at.model, at.r0) for transform in parts)
    return at.projected(G + H)


def limit_of_births(model: RateModel) -> Matrix:
    return {-1: _stationary, 0: _slope, 1: _level}[trend(model)](Perron(model))


@remembered
def _between_zero_and_r0(model: RateModel) -> Remainder:
    """On a line that leaves the pole of Ĥ at 0, and every root but r0, on its left."""
    return Remainder(
        model, max(past_dominant_root(model).delta, near(rates.intrinsic_rate(model)) / 5)
    )


def _settles(check: Check, what: str, model: RateModel, a: fmpq, limit: Matrix) -> None:
    """The density at age a, scaled as its regime asks, against the limit at several times."""

    def p(t: int) -> Matrix:
        return rates.population_density(model, a, t)

    def scaled(t: int) -> tuple[str, Matrix, Callable[[], arb]]:
        if trend(model) < 0:
            return what, p(t), lambda: past_zero(model).at(t - a)
        if trend(model) == 0:
            # The limit of p / t is that of a year's increase, which converges geometrically.
            return (
                f"a year's increase of {what}",
                p(t + 1) - p(t),
                lambda: 2 * past_dominant_root(model).at(t - a),
            )
        # Immigrants and their own births stay bounded.
        bounded = total(
            x.total()
            for x in (rates.immigrant_births_limit(model), rates.surviving_immigrants(model, a))
        )
        return (
            f"e^(−r₀t) {what}",
            discounted(model, p(t), t),
            lambda: (_between_zero_and_r0(model).at(t - a) + ball(bounded)) * discount(model, t),
        )

    for t in TIMES:
        name, observed, allowance = scaled(t)
        label = f"{name} is within the proven remainder of its limit"
        within(check, label, observed.ball, limit.ball, allowance)


def _births_settle(check: Check, sign: int, limit: Limit) -> None:
    in_regime(check, sign, lambda P: _settles(check, "B(t)", P, fmpq(0), limit(Perron(P))))
    smooth.births_settle(check, sign)


@procedure(
    Basis.SAMPLES,
    twins={
        "1 − R₀ for I − K": {
            "limit": lambda at: rates.immigrant_births_limit(at.model).scaled(
                1 / (1 - rates.net_reproduction_rate(at.model))
            )
        }
    },
)
def declining(check: Check, limit: Limit = _stationary) -> None:
    _births_settle(check, -1, limit)


@procedure(
    Basis.SAMPLES,
    twins={"no division by the mean age": {"limit": lambda at: _slope(at).scaled(at.mean_age)}},
)
def critical(check: Check, limit: Limit = _slope) -> None:
    def same_value(model: RateModel) -> None:
        forwards = dot(Perron(model).f0, rates.immigrant_births_limit(model))
        backwards = rates.total_reproductive_value(arrivals_as_heads(model), 0)
        with precision_cap(128):
            check.compare("⟨f₀, H(∞)⟩ = Vₘ", forwards, "==", backwards)

    _births_settle(check, 0, limit)
    in_regime(check, 0, same_value)


@procedure(
    Basis.SAMPLES,
    twins={
        "immigrants left out": {
            "limit": lambda at: at.projected(rates.initial_births_transform(at.model, at.r0))
        }
    },
)
def growing(check: Check, limit: Limit = _level) -> None:
    _births_settle(check, 1, limit)


def _natives(model: RateModel, a: fmpq) -> Matrix:
    return rates.survival(model, a) @ limit_of_births(model)


def _profile(model: RateModel, a: fmpq) -> Matrix:
    """(5.29) to (5.31)."""
    if trend(model) < 0:
        return _natives(model, a) + rates.surviving_immigrants(model, a)
    return discounted(model, _natives(model, a), a)


@procedure(
    Basis.SAMPLES,
    twins={
        "no immigrants in (5.29)": {
            "profile": lambda P, a: (_natives if trend(P) < 0 else _profile)(P, a)
        },
        "no factor e^(−r₀a) in (5.31)": {
            "profile": lambda P, a: (_natives if trend(P) > 0 else _profile)(P, a)
        },
    },
)
def age_profiles(check: Check, profile: Callable[[RateModel, fmpq], Matrix] = _profile) -> None:
    def test(model: RateModel) -> None:
        for a in AGES:
            _settles(check, "p(a, t)", model, a, profile(model, a))

    for sign in (-1, 0, 1):
        in_regime(check, sign, test)
