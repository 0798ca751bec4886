"""Conditions on which entries of a matrix are zero. Entry (i, j) is the flow from j to i."""

from collections.abc import Iterable
from itertools import combinations, product

from .case import Case
from .formulas import Formula, compare, every, some
from .stops import TooLarge
from .values import Grid

LARGEST_IRREDUCIBLE = 7
LARGEST_PRIMITIVE = 4


def nonnegative(matrix: Grid) -> Formula:
    return every(compare(entry, ">=") for entry in matrix.entries)


def any_flow(matrix: Grid, cells: Iterable[tuple[int, int]]) -> Formula:
    return some(compare(matrix[cell], "!=") for cell in cells)


def irreducible(matrix: Grid) -> Formula:
    """A flow leaves every proper set of states; [[0]] counts as reducible."""
    if matrix.rows > LARGEST_IRREDUCIBLE:
        raise TooLarge("a matrix has too many sets of states to express irreducibility")
    if matrix.rows == 1:
        return any_flow(matrix, [(0, 0)])
    states = range(matrix.rows)
    return every(
        any_flow(matrix, ((i, j) for j in inside for i in states if i not in inside))
        for size in range(1, matrix.rows)
        for inside in combinations(states, size)
    )


def primitive(matrix: Grid) -> Formula:
    """Irreducible, and some flow breaks each way to arrange the states in a cycle of classes."""
    if matrix.rows > LARGEST_PRIMITIVE:
        raise TooLarge("a matrix has too many cycles to express primitivity")
    states = range(matrix.rows)
    aperiodic = every(
        any_flow(matrix, ((i, j) for i in states for j in states if (at[i] - at[j] - 1) % period))
        for period in range(2, matrix.rows + 1)
        for at in product(range(period), repeat=matrix.rows)
        if at[0] == 0 and len(set(at)) == period
    )
    return every([irreducible(matrix), aperiodic])


def downstream(case: Case, matrix: Grid, starts: Iterable[int]) -> list[int]:
    """The states that these lead to, themselves included; the case is split as need be."""
    reached = sorted(starts)
    grown = True
    while grown:
        grown = False
        for i in range(matrix.rows):
            if i not in reached and case.decide(any_flow(matrix, ((i, j) for j in reached))):
                reached.append(i)
                grown = True
    return sorted(reached)


def on_cycles(matrix: Grid) -> tuple[list[int], bool]:
    """The states that may lie on a cycle, and whether no cycle has more than one state."""
    states = range(matrix.rows)
    leads = [{i for i in states if matrix[i, j]} for j in states]
    for middle in states:
        for targets in leads:
            if middle in targets:
                targets |= leads[middle]
    kept = [j for j in states if j in leads[j]]
    return kept, not any(i in leads[j] and j in leads[i] for i, j in combinations(kept, 2))
