"""Lemma 5.1: the integral and the mean of the births of a closed population."""

from collections.abc import Callable

from flint import acb_mat, arb, fmpq

from ....numeric import rates
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel
from ....numeric.real import AtPrecision, ball
from ...check import Check
from ...procedure import Basis, procedure
from .cells import Functions
from .enclosures import greatest_fertility, initial_heads, near, within
from .ergodic import stable_level
from .models import DECLINING, LATE_BITS, case, short_lived
from .remainders import Remainder, line_between, past_dominant_root
from .residue import Perron

_UNTIL = 40


def _renewed(inverse: Matrix, G: Matrix) -> Matrix:
    return inverse @ G


@procedure(
    Basis.SAMPLES,
    twins={
        "the inverse transposed": {"total": lambda inverse, G: inverse.transpose() @ G},
        "the first generation left out": {"total": lambda inverse, G: inverse @ G - G},
    },
)
def all_births(check: Check, total: Callable[[Matrix, Matrix], Matrix] = _renewed) -> None:
    def test(model: RateModel, s: fmpq) -> None:
        unit = Matrix.identity(len(model.states))
        inverse = (unit - rates.maternity_transform(model, s)).inverse()
        check.compare("(I − Ψ̂(s))⁻¹ ≥ 0", inverse, ">=", 0)
        rest = Remainder(model, line_between(model, s, near(rates.intrinsic_rate(model)), 0))
        within(
            check,
            "the integral of the projected e^(−st) B(t) is the formula, but for its proven tail",
            lambda: Functions(model).births(_UNTIL).damped(s).integral(),
            total(inverse, rates.initial_births_transform(model, s)).ball,
            lambda: rest.at(_UNTIL) * arb(-s * _UNTIL).exp() / (s - rest.delta),
        )

    cases = [(model, fmpq(0)) for model in short_lived(check, DECLINING)]
    cases += [(model, near(rates.intrinsic_rate(model)) + 1) for model in short_lived(check)]
    for model, s in cases:
        with case(check, model, LATE_BITS, s=s):
            test(model, s)


@procedure(
    Basis.SAMPLES,
    twins={
        "no division by the mean age": {"limit": lambda at: stable_level(at).scaled(at.mean_age)}
    },
)
def mean_births(check: Check, limit: Callable[[Perron], Matrix] = stable_level) -> None:
    def test(model: RateModel) -> None:
        at, rest, half = Perron(model), past_dominant_root(model), _UNTIL // 2
        births = AtPrecision(lambda: Functions(model).births(_UNTIL).damped(ball(at.r0)))

        def mean(start: int) -> acb_mat:
            return births().integral(start) / (_UNTIL - start)

        def after(start: int) -> arb:
            """The remainder's integral from this time on."""
            return rest.at(start) * (-ball(at.r0) * start).exp() / ball(at.r0 - rest.delta)

        def early() -> arb:
            """That of G, which ends at β, as well."""
            founders = greatest_fertility(model) * initial_heads(model) * model.schedule.end
            return after(0) + ball(founders)

        label = "the mean up to t is within C / t of its limit"
        within(check, label, lambda: mean(0), limit(at).ball, lambda: early() / _UNTIL)
        label = "the mean from t/2 to t is within the proven remainder of the same limit"
        within(check, label, lambda: mean(half), limit(at).ball, lambda: after(half) / half)

    for drawn in short_lived(check):
        for critical in (False, True):
            with case(check, drawn, LATE_BITS, critical=critical) as model:
                test(model)
