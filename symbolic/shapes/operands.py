"""A subexpression whose shape is known, and the refusal of one that does not fit its place."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from .. import tree
from ..errors import FormulaError
from .shape import (
    Shape,
)


class Operand(NamedTuple):
    node: tree.Expr
    shape: Shape
    value: fmpq | None = None  # Where plain arithmetic on numerals gives it.


def require(holds: bool, part: Operand, need: str, mend: str = "") -> None:
    if not holds:
        subject = part.node.name if isinstance(part.node, tree.Name) else "this"
        raise FormulaError(f"{need}, but {subject} is {part.shape}", part.node.at, mend)


def numeric_shape(part: Operand) -> Shape:
    mend = {
        "function": "Give it an argument, as in m(a).",
        "truth": "Join statements with and, or, implies(p, q) or iff(p, q).",
    }.get(part.shape.kind, "")
    require(part.shape.may_be_numeric, part, "a number or a matrix is needed", mend)
    return part.shape


def whole_value(part: Operand, need: str) -> int | None:
    require(part.shape.may_be_number, part, need)
    if part.value is not None and part.value.q != 1:
        raise FormulaError(f"{need}, but this is a fraction", part.node.at)
    return None if part.value is None else int(part.value.p)
