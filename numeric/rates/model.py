"""A multistate population whose rates are constant within age groups."""

from dataclasses import dataclass

from ..matrix import Matrix
from ..real import Number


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
    """Groups by rising age from 0. The last is open and has no fertility."""

    groups: tuple[AgeGroup, ...]
    states: tuple[str, ...]
