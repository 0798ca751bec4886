"""A multistate population whose rates are constant within age groups.

The density p(a, t) obeys (∂/∂a + ∂/∂t) p = Q(a) p + m(a), with births B(t) = ∫ M(a) p(a, t) da.
Heads and arrivals are spread evenly over their group. Those of the open last group are spread over
its first years, as many as the group before it has. Nobody there gives birth and the rates no
longer change, so this choice affects only densities within that group, never births or head counts.
"""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

from flint import fmpq

from ..matrix import Matrix
from ..real import Number
from .schedule import Schedule


@dataclass(frozen=True, eq=False)
class AgeGroup:
    """The constants from age `start` to the next group's start. Entry (i, j) goes from j to i."""

    start: Number
    transitions: Matrix  # Q: rates of moving; column j sums to minus the death rate of state j.
    fertility: Matrix  # M: daughters a year.
    population: Matrix  # Heads in the whole group, by state.
    immigration: Matrix  # Arrivals a year into the whole group, by state.


@dataclass(frozen=True, eq=False)
class RateModel:
    """Groups by rising age from 0. The last is open and has no fertility. See `build_model`."""

    groups: tuple[AgeGroup, ...]
    states: tuple[str, ...]

    @cached_property
    def ages(self) -> tuple[fmpq, ...]:
        """Where each group starts."""
        return tuple(cast(fmpq, group.start) for group in self.groups)

    @cached_property
    def widths(self) -> tuple[fmpq, ...]:
        """The years over which each group's heads and arrivals are spread."""
        closed = [end - start for start, end in zip(self.ages, self.ages[1:], strict=False)]
        return (*closed, closed[-1])

    @cached_property
    def schedule(self) -> Schedule:
        """The rates that reproduction depends on. It remembers what was computed from them."""
        return Schedule(
            self.ages,
            [group.transitions for group in self.groups],
            [group.fertility for group in self.groups],
            range(len(self.states)),
        )

    def group_at(self, age: fmpq) -> int:
        return bisect_right(self.ages, age) - 1

    def __reduce__(self) -> tuple[Any, ...]:
        # Remembered enclosures do not pickle, and can be computed again.
        return RateModel, (self.groups, self.states)
