"""Theorems 3.10, 4.1 and 4.2, and Corollary 4.3: the long run of a closed population."""

from collections.abc import Callable

from flint import arb, fmpq

from ....numeric import rates
from ....numeric.elementary import exp
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel
from ....numeric.rates.stable import stable_heads
from ....numeric.real import Number, ball
from ...check import Check
from ...procedure import Basis, procedure
from .enclosures import initial_heads, scalar, within
from .figures import approach_to_stability
from .models import DECLINING, LATE_BITS, case, flat, short_lived
from .remainders import leading_size, past_dominant_root, past_zero
from .residue import Perron

AGES = (fmpq(0), fmpq(2, 3), fmpq(3, 2), fmpq(3), fmpq(13, 2))
TIMES = (40, 15)  # Both are β past every age. Reports show the first, which is the sharper test.
Profile = Callable[[RateModel, fmpq], Matrix]


def stable_level(at: Perron) -> Matrix:
    """(3.24)."""
    return at.projected(rates.initial_births_transform(at.model, at.r0))


def _undiscounted(at: Perron) -> Matrix:
    return at.projected(rates.initial_births_transform(at.model, 0))


def discounted(model: RateModel, value: Matrix, years: fmpq | int) -> Matrix:
    return value.scaled(exp(-rates.intrinsic_rate(model) * years))


def discount(model: RateModel, years: fmpq | int) -> arb:
    return (-ball(rates.intrinsic_rate(model)) * years).exp()


def as_column(table: Matrix) -> Matrix:
    return Matrix.column(table.entries)


def _both_trends(check: Check) -> list[RateModel]:
    return [*short_lived(check), *short_lived(check, DECLINING)]


@procedure(
    Basis.SAMPLES,
    twins={
        "Ĝ(0) for Ĝ(r₀)": {"limit": _undiscounted},
        "f₀ for ψ₀": {"limit": lambda at: at.f0.scaled(stable_level(at).total())},
    },
)
def birth_limit(check: Check, limit: Callable[[Perron], Matrix] = stable_level) -> None:
    def test(model: RateModel, t: int) -> None:
        within(
            check,
            "e^(−r₀t) B(t) is within the proven remainder of its limit",
            discounted(model, rates.births(model, t), t).ball,
            limit(Perron(model)).ball,
            lambda: past_dominant_root(model).at(t) * discount(model, t),
        )

    for model in _both_trends(check):
        with case(check, model, LATE_BITS):
            for t in TIMES:
                test(model, t)


def _survivors(model: RateModel, a: fmpq) -> Matrix:
    return rates.survival(model, a) @ stable_level(Perron(model))


def _stable_profile(model: RateModel, a: fmpq) -> Matrix:
    return discounted(model, _survivors(model, a), a)


def _density_allowance(model: RateModel, a: fmpq, t: int) -> arb:
    """Survival has norm at most 1, so a cohort carries no more error than its births."""
    return past_dominant_root(model).at(t - a) * discount(model, t)


@procedure(Basis.SAMPLES, twins={"no factor e^(−r₀a)": {"profile": _survivors}})
def density_limit(check: Check, profile: Profile = _stable_profile) -> None:
    def test(model: RateModel, a: fmpq, t: int) -> None:
        within(
            check,
            "e^(−r₀t) p(a, t) is within the proven remainder of its limit",
            discounted(model, rates.population_density(model, a, t), t).ball,
            profile(model, a).ball,
            lambda: _density_allowance(model, a, t),
        )

    for model in _both_trends(check):
        with case(check, model, LATE_BITS):
            for t in TIMES:
                for a in AGES:
                    test(model, a, t)
    check.figure(approach_to_stability)


def heads_allowance(model: RateModel, t: int) -> arb:
    """For the integral over all ages of |e^(-r0 t) p - its limit|."""
    return past_dominant_root(model).of_heads(t, leading_size(model)) * discount(model, t)


def _stable_groups(at: Perron) -> Matrix:
    return stable_heads(at.model, stable_level(at), at.r0)


@procedure(
    Basis.SAMPLES,
    twins={
        "the life table's ages": {
            "limit": lambda at: stable_heads(at.model, stable_level(at), fmpq(0))
        }
    },
)
def all_ages(check: Check, limit: Callable[[Perron], Matrix] = _stable_groups) -> None:
    def test(model: RateModel, t: int) -> None:
        within(
            check,
            "the discounted heads of all ages are within the proven remainder of their limit",
            as_column(discounted(model, rates.population_by_group(model, t), t)).ball,
            as_column(limit(Perron(model))).ball,
            lambda: heads_allowance(model, t),
        )

    declines_slowly = flat([[2]], [1], 2)
    for model in [*short_lived(check, drawn=2), declines_slowly]:
        with case(check, model, LATE_BITS):
            for t in TIMES:
                test(model, t)


@procedure(
    Basis.SAMPLES, twins={"one in a thousand remain": {"limit": lambda P: initial_heads(P) / 1000}}
)
def extinction(check: Check, limit: Callable[[RateModel], Number | int] = lambda _: 0) -> None:
    def test(model: RateModel, t: int) -> None:
        within(
            check,
            "the total population is within the proven remainder of zero",
            lambda: scalar(ball(rates.total_population(model, t))),
            lambda: scalar(ball(limit(model))),
            lambda: past_zero(model).of_heads(t),
        )

    # With death rate 1, these have r0 above, at and below -μ.
    borderline = [flat([[fertility]], [1], 1) for fertility in ("5/4", "1", "1/2")]
    for model in [*borderline, *short_lived(check, DECLINING)]:
        with case(check, model, LATE_BITS):
            for t in TIMES:
                test(model, t)


def _stable_share(model: RateModel, a: fmpq) -> Number:
    everyone = stable_heads(model, rates.stable_births(model), rates.intrinsic_rate(model))
    return rates.stable_density(model, a).total() / everyone.total()


def _life_table_share(model: RateModel, a: fmpq) -> Number:
    births = rates.stable_births(model)
    return (rates.survival(model, a) @ births).total() / stable_heads(
        model, births, fmpq(0)
    ).total()


@procedure(
    Basis.SAMPLES,
    twins={"the life table's ages": {"share": _life_table_share}, "V(0) = 0": {"barren": True}},
)
def age_shares(
    check: Check, share: Callable[[RateModel, fmpq], Number] = _stable_share, barren: bool = False
) -> None:
    """`barren` admits initial populations with V(0) = 0."""

    def observed(model: RateModel, a: fmpq, t: int) -> Number:
        return rates.population_density(model, a, t).total() / rates.total_population(model, t)

    def test(model: RateModel, a: fmpq, t: int) -> None:
        now, limit = observed(model, a, t), share(model, a)

        def allowance() -> arb:
            errors = _density_allowance(model, a, t) + ball(limit) * heads_allowance(model, t)
            return errors / (ball(rates.total_population(model, t)) * discount(model, t))

        label = "the share at age a is within the proven remainder of the stable share"
        within(check, label, lambda: scalar(ball(now)), lambda: scalar(ball(limit)), allowance)

    if barren:
        too_old = rates.with_counts(flat([[2]], [1], 1), [Matrix.column([0]), Matrix.column([1])])
        check.step("Nobody is below β, so G = 0 and B = 0. The share at age a stays 0 once t > a.")
        a = fmpq(1, 2)
        with case(check, too_old, a=a):
            label = "the share at age a ends at the stable share"
            check.compare(label, observed(too_old, a, 1), "==", share(too_old, a))
    for model in short_lived(check, drawn=2):
        with case(check, model, LATE_BITS):
            for t in TIMES:
                for a in AGES:
                    test(model, a, t)


age_shares_as_printed = age_shares.variant(barren=True)
