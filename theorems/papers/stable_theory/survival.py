"""Lemma 2.1: the survival matrices L(b, a)."""

from collections.abc import Callable
from functools import reduce

from flint import fmpq

from ....numeric import rates
from ....numeric.elementary import exp, maximum
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel
from ....numeric.rates.cohorts import stretches
from ....numeric.real import Number, total
from ...check import Check
from ...procedure import Basis, procedure
from .cells import Functions
from .enclosures import agree, column_sums, death_rates, least_mortality
from .models import case, flat, short_lived


def _rising_ages(check: Check, model: RateModel) -> list[fmpq]:
    """One in each of the first three years, so that the rates change between them."""
    return [age + fmpq(check.random.randint(1, 11), 12) for age in model.ages[:3]]


@procedure(
    Basis.SAMPLES,
    twins={
        "the stages exchanged": {"joined": lambda later, earlier: earlier @ later},
        "the inverse on the left": {"between": lambda end, start: start.inverse() @ end},
    },
)
def two_stages(
    check: Check,
    between: Callable[[Matrix, Matrix], Matrix] = lambda end, start: end @ start.inverse(),
    joined: Callable[[Matrix, Matrix], Matrix] = lambda later, earlier: later @ earlier,
) -> None:
    def test(model: RateModel, a: fmpq, b: fmpq, c: fmpq) -> None:
        La, Lb, Lc = (rates.survival(model, age) for age in (a, b, c))
        agree(
            check,
            "products of exponentials give the power series solution of L′ = Q L",
            Lc.ball,
            lambda: Functions(model).L.at(c),
        )
        n = len(model.states)
        traces = (
            total(model.groups[k].transitions.entries[:: n + 1]) * years
            for k, _, years in stretches(model, fmpq(0), c)
        )
        check.compare("det L = exp ∫ trace Q", Lc.det(), "==", exp(total(traces)))
        check.compare("L(b, a) ≥ 0", between(Lb, La), ">=", 0)
        direct = rates.survival(model, c, since=a)
        check.compare("L(c) L(a)⁻¹ is survival from age a to c", between(Lc, La), "==", direct)
        stages = joined(rates.survival(model, c, since=b), rates.survival(model, b, since=a))
        check.compare("L(c, a) = L(c, b) L(b, a)", between(Lc, La), "==", stages)

    for model in short_lived(check, drawn=8):
        a, b, c = _rising_ages(check, model)
        with case(check, model, a=a, b=b, c=c):
            test(model, a, b, c)


@procedure(
    Basis.SAMPLES,
    twins={"the greatest death rate": {"rate": lambda P: reduce(maximum, death_rates(P))}},
)
def norm_bound(check: Check, rate: Callable[[RateModel], Number] = least_mortality) -> None:
    attains_it = flat([[1, 1], [1, 1]], [1, 1], fmpq(1, 3), years=3)
    for model in [*short_lived(check, drawn=20), attains_it]:
        a, _, b = _rising_ages(check, model)
        with case(check, model, a=a, b=b):
            L = rates.survival(model, b) @ rates.survival(model, a).inverse()
            bound = exp(-rate(model) * (b - a))
            check.compare("|L(b, a)| ≤ e^(−μ(b − a))", column_sums(L), "<=", bound)
