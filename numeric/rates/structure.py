"""Who can have descendants where, decided from the signs of the rates.

K is block triangular over its strong components, and so is Ψ̂(z) for every z. Each component with
a cycle is a `Block` with an intrinsic rate and characteristic roots of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq
from numpy.typing import ArrayLike

from ..matrix import Matrix
from ..real import certain_sign
from .building import identity_of
from .schedule import Schedule, remembered


@dataclass(frozen=True, eq=False)
class Block:
    """States that are all ancestors of each other. Identical blocks share one `schedule`."""

    states: tuple[int, ...]
    schedule: Schedule


def positive(matrix: Matrix) -> np.ndarray:
    """Where the entries are above zero."""
    signs = [
        x.p > 0 if isinstance(x, fmpq) else certain_sign(x, "a rate or a count") > 0
        for x in matrix.entries
    ]
    return np.array(signs, dtype=bool).reshape(matrix.shape)


def closure(links: np.ndarray) -> np.ndarray:
    """Entry (i, j): whether i is j or can be reached from it."""
    reach = links | np.eye(len(links), dtype=bool)
    for middle in range(0 if reach.all() else len(reach)):
        reach |= np.outer(reach[:, middle], reach[middle])
    return reach


def moves(transitions: Matrix) -> np.ndarray:
    """Entry (i, j): whether someone in state j can later be in state i."""
    n = transitions.rows
    between = list(transitions.entries)
    between[:: n + 1] = [fmpq(0)] * n
    return closure(positive(Matrix(n, n, between)))


def chosen(mask: ArrayLike) -> list[int]:
    return [int(i) for i in np.flatnonzero(mask)]


@remembered
def parenthood(schedule: Schedule) -> np.ndarray:
    """Where K is positive."""
    start = np.eye(schedule.states, dtype=bool)[:, list(schedule.newborn)]
    return _children(schedule, start, [np.zeros_like(start)] * len(schedule.widths))


@remembered
def lineage(schedule: Schedule) -> np.ndarray:
    """Entry (i, j): whether i is j, or a newborn in j has descendants born in i."""
    return closure(parenthood(schedule))


def states_of_descendants(schedule: Schedule, counts: Sequence[Matrix]) -> np.ndarray:
    """Where descendants are born to people who number `counts` by age group."""
    arrivals = [positive(count) for count in counts[: len(schedule.widths)]]
    children = _children(schedule, np.zeros((schedule.states, 1), dtype=bool), arrivals)
    return lineage(schedule) @ children[:, 0]


@remembered
def blocks(schedule: Schedule) -> tuple[Block, ...]:
    reach, parents = lineage(schedule), parenthood(schedule)
    components = dict.fromkeys(tuple(chosen(row)) for row in reach & reach.T)
    shared: dict[object, Schedule] = {}
    found = []
    for states in components:
        if len(states) == schedule.states and parents.any():
            return (Block(states, schedule),)
        if parents[np.ix_(states, states)].any():
            part = _restricted(schedule, list(states))
            found.append(Block(states, shared.setdefault(fingerprint(part), part)))
    return tuple(found)


def fingerprint(schedule: Schedule) -> object:
    """A key that two schedules share only if they are certainly the same."""
    matrices = (*schedule.transitions, *schedule.fertility)
    entries = tuple(identity_of(x) for matrix in matrices for x in matrix.entries)
    return schedule.ages, schedule.newborn, entries


@remembered
def _band_patterns(schedule: Schedule) -> list[tuple[np.ndarray, np.ndarray]]:
    pairs = zip(schedule.transitions, schedule.fertility, strict=True)
    return [(moves(rates), positive(fertility)) for rates, fertility in pairs]


def _children(schedule: Schedule, alive: np.ndarray, arrivals: list[np.ndarray]) -> np.ndarray:
    children = np.zeros((len(schedule.newborn), alive.shape[1]), dtype=bool)
    for (reach, fertile), arriving in zip(_band_patterns(schedule), arrivals, strict=True):
        alive = reach @ (alive | arriving)
        children |= fertile @ alive
    return children


def _restricted(schedule: Schedule, states: list[int]) -> Schedule:
    """The schedule of one block: only states on a way from birth in it to a birth into it count."""
    patterns = _band_patterns(schedule)
    reach = closure(np.any([reach for reach, _ in patterns], axis=0))
    mothers = np.any([fertile[states].any(axis=0) for _, fertile in patterns], axis=0)
    passed = chosen(reach[:, states].any(axis=1) & reach[mothers].any(axis=0))
    return Schedule(
        schedule.ages,
        [rates.submatrix(passed, passed) for rates in schedule.transitions],
        [rates.submatrix(states, passed) for rates in schedule.fertility],
        [passed.index(state) for state in states],
    )
