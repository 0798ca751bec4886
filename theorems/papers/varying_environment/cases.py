"""Two-state populations whose rates change twice, drawn at random."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any

from flint import fmpq

from ....numeric.matrix import Matrix
from ....numeric.precision import precision_cap
from ....numeric.rates import RateModel, scale_fertility
from ....numeric.rates.plain_data import rate_model
from ....numeric.varying.evolution import Evolution
from ....numeric.varying.model import VaryingRates, build_varying
from ...check import Check

LAST_AGE = 3  # ω. Nobody gives birth before age 1, so each year's births follow from earlier ones.
STATES = 2
_STARTS = (0, 2, 3)
_CAP_BITS = 128  # Equal sides are followed to about 38 digits.


def random_rates(random: Random, *, fixed_transitions: bool = False) -> VaryingRates:
    """Every flow is positive, and the transition matrices hardly ever commute."""

    def rates(count: int, top: int) -> list[fmpq]:
        return [fmpq(random.randint(1, top), 20) for _ in range(count)]

    def transitions() -> dict[str, Any]:
        moves = [rates(2, 12) for _ in range(LAST_AGE + 1)]
        deaths = [rates(STATES, 6) for _ in range(LAST_AGE + 1)]
        return {"mortality": deaths, "moves": [[[0, a], [b, 0]] for a, b in moves]}

    def table() -> RateModel:
        fertile = [[rates(STATES, 16) for _ in range(STATES)] for _ in range(1, LAST_AGE)]
        return rate_model(
            range(LAST_AGE + 1),
            fertility=[[0, 0], *fertile, [0, 0]],
            population=population,
            **(first if fixed_transitions else transitions()),
        )

    first, population = transitions(), [*(rates(STATES, 40) for _ in range(LAST_AGE)), [0, 0]]
    return build_varying(_STARTS, [table() for _ in _STARTS])


def sample(
    check: Check,
    test: Callable[[VaryingRates, Random], None],
    cases: int,
    *,
    fixed_transitions: bool = False,
) -> None:
    """Two fixed cases come first, so that a false formula fails under every seed.

    The second has constant rates, for which the text's bounds are sharp.
    """
    for number in range(cases):
        random = Random(number) if number < 2 else check.random
        rates = random_rates(random, fixed_transitions=fixed_transitions)
        if number == 1:
            rates = build_varying([0], rates.tables[:1])
        with check.case(**_tables_of(rates)), precision_cap(_CAP_BITS):
            test(rates, random)


def _tables_of(rates: VaryingRates) -> dict[str, RateModel]:
    """A witness: P_t is the rate table that holds from time t."""
    return {f"P_{time}": table for time, table in zip(rates.times, rates.tables, strict=True)}


def with_fertility(rates: VaryingRates, factor: fmpq) -> VaryingRates:
    return build_varying(rates.times, [scale_fertility(table, factor) for table in rates.tables])


def evolution_of(rates: VaryingRates) -> Evolution:
    """The direct solution of (2.1), which uses no renewal equation."""
    return Evolution(rates, [group.population for group in rates.tables[0].groups], fmpq(0))


def stacked(columns: Sequence[Matrix]) -> Matrix:
    return Matrix.column(entry for column in columns for entry in column.entries)
