"""Multistate rates that are constant on the rectangles of age groups and periods."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from flint import fmpq

from .. import rates as stable
from ..errors import InvalidInput, LimitExceeded
from ..matrix import Matrix
from ..rates.model import AgeGroup, RateModel

MAX_PERIODS = 500


@dataclass(frozen=True, eq=False)
class VaryingRates:
    """`tables[k]` holds from `times[k]`; the first also earlier, and the last for ever."""

    times: tuple[fmpq, ...]
    tables: tuple[RateModel, ...]

    @property
    def ages(self) -> tuple[fmpq, ...]:
        return self.tables[0].ages

    @property
    def states(self) -> tuple[str, ...]:
        return self.tables[0].states

    def period_table(self, time: fmpq | int) -> RateModel:
        """The rates of one moment, as if they had always held."""
        return self.tables[max(bisect_right(self.times, time) - 1, 0)]

    def group(self, time: fmpq | int, age: fmpq) -> AgeGroup:
        """Q(time, age) and M(time, age)."""
        table = self.period_table(time)
        return table.groups[table.group_at(age)]

    def cohort_table(self, born: fmpq | int) -> RateModel:
        """The rates that one cohort meets as it ages, with no population."""
        starts = sorted({*self.ages, *(time - born for time in self.times[1:] if time > born)})
        nobody = Matrix.column([0] * len(self.states))
        groups = (replace(self.group(born + a, a), start=a, population=nobody) for a in starts)
        return RateModel(tuple(groups), self.states)

    def survival(self, span: fmpq | int, time: fmpq | int, age: fmpq | int) -> Matrix:
        """L(span; time, age): the chances, by state, of living `span` years more."""
        return stable.survival(self.cohort_table(time - age), age + span, age)


def build_varying(times: Sequence[fmpq | int], tables: Sequence[RateModel]) -> VaryingRates:
    """From the start of each period and its closed rate model, all with like ages and states."""
    if not tables or len(times) != len(tables):
        raise InvalidInput(
            f"there are {len(times)} times and {len(tables)} rate models, "
            "but at least one period is needed, with one of each"
        )
    if len(times) > MAX_PERIODS:
        raise LimitExceeded(f"{len(times)} periods are past the limit of {MAX_PERIODS}")
    for earlier, later in pairwise(times):
        if later <= earlier:
            raise InvalidInput(f"periods must follow one another, but {later} follows {earlier}")
    for time, table in zip(times, tables, strict=True):
        if not isinstance(table, RateModel):
            raise InvalidInput(f"the rates from time {time} must be made by rate_model()")
        if table.ages != tables[0].ages or table.states != tables[0].states:
            raise InvalidInput(
                f"the rates from time {time} must have the age groups and states of the first"
            )
        if stable.has_immigration(table):
            raise InvalidInput(
                f"the rates from time {time} have immigration, but the population must be closed"
            )
    return VaryingRates(tuple(map(fmpq, times)), tuple(tables))
