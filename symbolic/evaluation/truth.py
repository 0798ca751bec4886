"""Comparisons and logic that keep what is certain apart from what only seems so."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from ...numeric.errors import Indistinguishable, InvalidInput, Undefined, Unresolved
from ...numeric.matrix import Matrix
from ...numeric.real import compare
from ...numeric.scalars import Complex, Infinity
from ..tree import Relation
from ..vocabulary.operations import real

_SIGNS_THAT_HOLD = {"==": (0,), "!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}


@dataclass(slots=True)
class Truth:
    """If not `certain`, `value` supposes that sides which agree to the precision cap are equal."""

    value: bool
    certain: bool = True
    tie: bool = False  # An inequality's sides were exactly equal.

    def negated(self) -> "Truth":
        return Truth(not self.value, self.certain, self.tie)

    def __bool__(self) -> bool:
        if not self.certain:
            raise Unresolved("a condition rests on two values that could not be told apart")
        return self.value


def conjunction(parts: Iterable[Truth]) -> Truth:
    """Takes parts only until one is certainly false."""
    value, certain, tie = True, True, False
    try:
        for truth in parts:
            if truth.certain and not truth.value:
                return truth
            value, certain, tie = value and truth.value, certain and truth.certain, tie or truth.tie
    except (Undefined, InvalidInput) as error:
        if certain:
            raise
        if value:  # Otherwise an earlier part seems to guard the one that has no value.
            raise Unresolved(f"{error}, if two values that agree closely are equal") from None
    return Truth(value, certain, tie)


def relate(left: Any, relation: Relation, right: Any) -> Truth:
    """Decide a relation, entry by entry; matrices are unequal if any entry is."""
    if isinstance(left, Truth) or isinstance(right, Truth):
        if relation not in ("==", "!=") or type(left) is not type(right):
            raise InvalidInput("true and false can only be equal or unequal to each other")
        same = left.value == right.value
        return Truth(same == (relation == "=="), left.certain and right.certain)
    if isinstance(left, Matrix) or isinstance(right, Matrix):
        if relation == "!=":
            return relate(left, "==", right).negated()
        pairs = _paired_entries(left, right)
        return conjunction(relate(x, relation, y) for x, y in pairs)
    if isinstance(left, Complex) or isinstance(right, Complex):
        if relation in ("==", "!=") and Infinity not in (type(left), type(right)):
            z, w = Complex.of(left), Complex.of(right)
            return relate(Matrix.column([z.re, z.im]), relation, Matrix.column([w.re, w.im]))
        left, right = (real(x) if isinstance(x, Complex) else x for x in (left, right))
    try:
        side = _order(left, right)
    except Indistinguishable:
        return Truth(0 in _SIGNS_THAT_HOLD[relation], certain=False)
    return Truth(side in _SIGNS_THAT_HOLD[relation], tie=not side and relation not in ("==", "!="))


def _order(left: Any, right: Any) -> int:
    if isinstance(left, Infinity) or isinstance(right, Infinity):
        left, right = (fmpq(x.direction if isinstance(x, Infinity) else 0) for x in (left, right))
    return compare(left, right)


def _paired_entries(left: Any, right: Any) -> Iterable[tuple[Any, Any]]:
    left, right = (
        x.entries[0] if isinstance(x, Matrix) and x.shape == (1, 1) else x for x in (left, right)
    )
    if not isinstance(left, Matrix):
        return [(left, y) for y in (right.entries if isinstance(right, Matrix) else [right])]
    if not isinstance(right, Matrix):
        return [(x, right) for x in left.entries]
    if left.shape != right.shape:
        raise InvalidInput(
            f"cannot compare a {left.rows}×{left.columns} and a {right.rows}×{right.columns} matrix"
        )
    return zip(left.entries, right.entries, strict=True)
