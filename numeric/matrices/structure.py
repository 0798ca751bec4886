"""Building matrices, and what their pattern of nonzero entries says. States count from 0."""

import math
from collections.abc import Sequence

from ..errors import InvalidInput, Undefined, Unresolved
from ..matrix import Matrix
from .flows import ZERO, Flows, flows_of, known_sign, vector_entries
from .graph import cycle_divisor
from .limits import check_order


def strong_components(A: Matrix) -> list[tuple[int, ...]]:
    """The sets of states that reach one another, such that flows lead only to later sets."""
    return list(_settled(A).classes)


def is_irreducible(A: Matrix) -> bool:
    """Whether every state leads to every state, itself included; so [[0]] is reducible."""
    flows = _settled(A)
    return len(flows.classes) == 1 and bool(flows.rows[0])


def is_primitive(A: Matrix) -> bool:
    """Whether A is irreducible with period 1. Only the pattern counts, not the signs."""
    return is_irreducible(A) and period(A) == 1


def period(A: Matrix) -> int:
    """The greatest common divisor of the lengths of all cycles."""
    divisor = math.gcd(*(cycle_divisor(block.rows) for block in _settled(A).blocks))
    if divisor == 0:
        raise Undefined("the life cycle has no loop, so it has no period")
    return divisor


def without(A: Matrix, states: Sequence[int]) -> Matrix:
    """A without the rows and columns of these states."""
    _, others = split_states(A.order(), states)
    return A.submatrix(others, others)


def leslie(fertility: Matrix, survival: Matrix) -> Matrix:
    """Fertility in the first row and survival below the diagonal.

    With as many survival rates as classes, the last is that of staying in the last class.
    """
    births, rates = vector_entries(fertility, "fertility"), vector_entries(survival, "survival")
    order = len(births)
    check_order(order)
    if not order or len(rates) not in (order - 1, order):
        raise InvalidInput(
            f"{order} fertilities need {max(order - 1, 0)} survival rates, or {order} if the last "
            f"class is open, but there are {len(rates)}"
        )
    entries = [*births, *[ZERO] * (order * (order - 1))]
    for age, rate in enumerate(rates):
        entries[min(age + 1, order - 1) * order + age] += rate
    return Matrix(order, order, entries)


def split_states(order: int, states: Sequence[int]) -> tuple[list[int], list[int]]:
    """These states and the others, both in rising order."""
    chosen = set(states)
    others = [state for state in range(order) if state not in chosen]
    if len(chosen) + len(others) != order:
        stray = next(state for state in states if state not in range(order))
        raise InvalidInput(f"there is no state {stray + 1}: the states are 1 to {order}")
    return sorted(chosen), others


def _settled(A: Matrix) -> Flows:
    flows = flows_of(A)
    if not (flows.exact or flows.nonnegative) and None in map(known_sign, flows.values()):
        raise Unresolved("an entry could not be told from zero, so the structure is open")
    return flows
