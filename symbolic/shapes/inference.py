"""The shape of a whole expression, from its leaves upwards."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from flint import fmpq

from ...numeric.elementary import MAX_NUMBER_BITS, power
from ...numeric.errors import LimitExceeded
from .. import tree
from ..errors import FormulaError
from ..vocabulary.operations import MAX_ORDER
from .calls import shape_of_call
from .operands import Operand, numeric_shape, require, whole_value
from .shape import (
    RATES,
    SCALAR,
    TRUTH,
    UNKNOWN,
    Shape,
    Size,
    same_size,
    sizes_fit,
    value_of,
)


def shape_of(expr: tree.Expr, scope: Mapping[str, Shape]) -> Shape:
    """The shape of the value. Raises FormulaError for a misfit, or a constant past the limits."""
    return _Inference().of(expr, scope).shape


class _Inference:
    def __init__(self) -> None:
        self._bits_left = 20 * MAX_NUMBER_BITS

    def of(self, node: tree.Expr, scope: Mapping[str, Shape]) -> Operand:
        match node:
            case tree.Numeral(value):
                return Operand(node, SCALAR, fmpq(value.numerator, value.denominator))
            case tree.Name(name):
                if name not in scope:
                    raise FormulaError(f"{name} is not declared", node.at)
                return Operand(node, scope[name])
            case tree.Lambda(parameter, body):
                shape = numeric_shape(self.of(body, {**scope, parameter: SCALAR}))
                return Operand(node, replace(shape, kind="function"))
        parts = [self.of(child, scope) for child in tree.children(node)]
        return Operand(node, _combined(node, parts), self._constant(node, parts))

    def _constant(self, node: tree.Expr, parts: Sequence[Operand]) -> fmpq | None:
        values = [part.value for part in parts if part.value is not None]
        match node, values:
            case tree.Negation(), [x]:
                return -x
            case tree.Binary("+" | "-" as operator), [x, y]:
                value = x + y if operator == "+" else x - y
            case tree.Binary("*"), [x, y]:
                value = x * y
            case tree.Binary("/"), [x, y] if y != 0:
                value = x / y
            case tree.Binary("^"), [x, y] if x != 0:
                try:
                    whole_part = power(x, int(y.floor()))
                except LimitExceeded:
                    raise _too_large(node) from None
                assert isinstance(whole_part, fmpq)
                value = whole_part
            case _:
                return None
        self._bits_left -= value.height_bits()
        if value.height_bits() > MAX_NUMBER_BITS or self._bits_left < 0:
            raise _too_large(node)
        return None if node.operator == "^" and y.q != 1 else value


def _too_large(node: tree.Expr) -> FormulaError:
    cause = f"the numbers here are too large: the limit is {MAX_NUMBER_BITS:,} bits"
    return FormulaError(cause, node.at, "Compare logarithms instead.")


def _combined(node: tree.Expr, parts: Sequence[Operand]) -> Shape:
    match node:
        case tree.Negation():
            return numeric_shape(parts[0])
        case tree.Binary():
            return _arithmetic(node, *parts)
        case tree.Comparison():
            for left, right in pairwise(parts):
                a, b = numeric_shape(left), numeric_shape(right)
                if not (a.may_be_number or b.may_be_number or same_size(a, b)):
                    raise FormulaError(f"{a} cannot be compared with {b}", right.node.at)
            return TRUTH
        case tree.Logic(connective):
            for part in parts:
                fits = part.shape.kind in ("truth", "unknown")
                require(fits, part, f"`{connective}` needs a truth value, such as x > 0")
            return TRUTH
        case tree.Call():
            return shape_of_call(node, parts)
        case tree.Apply():
            function, argument = parts
            fits = function.shape.kind in ("function", "unknown")
            require(fits, function, "only a function takes an argument", "Write * for a product.")
            require(argument.shape.may_be_number, argument, "a function takes a number")
            return value_of(function.shape)
        case tree.Index():
            return _entry(parts[0], parts[1:])
        case tree.Brackets():
            return _stacked(node, parts)
        case tree.MatrixTable(_, rows):
            return Shape.matrix(len(rows), len(rows[0]))
        case tree.RateTable():
            return RATES
    return SCALAR


def _arithmetic(node: tree.Binary, left: Operand, right: Operand) -> Shape:
    a, b = numeric_shape(left), numeric_shape(right)
    if node.operator == "/":
        require(b.may_be_number, right, "a divisor must be a number", "Multiply by inverse(...).")
        return a
    if node.operator == "^":
        require(b.may_be_number, right, "an exponent must be a number")
        require(a.may_be_square, left, "only a number or a square matrix has powers")
        if not a.may_be_number:
            whole_value(right, "the power of a matrix must be a whole number")
        return a
    if UNKNOWN in (a, b):
        return UNKNOWN
    if node.operator == "*":
        if a.is_number or b.is_number:
            return a if b.is_number and a != SCALAR else b
        if a.may_be_number or b.may_be_number:
            return Shape.matrix(None, None)
        if not sizes_fit(a.columns, b.rows):
            mend = "The columns of the first must match the rows of the second; see transpose, dot."
            raise FormulaError(f"{a} cannot be multiplied by {b}", node.at, mend)
        return Shape.matrix(a.rows, b.columns)
    if not same_size(a, b):
        mend = ""
        if (a.is_number and b.may_be_square) or (b.is_number and a.may_be_square):
            mend = f"For the unit matrix write identity({(b if a.is_number else a).rows})."
        raise FormulaError(f"{a} and {b} cannot be added or subtracted", node.at, mend)
    return SCALAR if a == b == SCALAR else Shape.matrix(a.rows or b.rows, a.columns or b.columns)


def _entry(base: Operand, indices: Sequence[Operand]) -> Shape:
    shape = base.shape
    require(shape.kind in ("matrix", "unknown"), base, "only a vector or a matrix has entries")
    if len(indices) > 2:
        raise FormulaError("an entry has one or two indices", indices[2].node.at)
    if len(indices) == 1:
        require(shape.may_be_vector, base, "one index needs a vector", "Write [row, column].")
    sizes = (shape.length,) if len(indices) == 1 else (shape.rows, shape.columns)
    for index, size in zip(indices, sizes, strict=True):
        place = whole_value(index, "an index must be a whole number")
        if place is not None and place < 1:
            raise FormulaError("this index is below 1", index.node.at, "Entries count from 1.")
        if place is not None and place > (size if isinstance(size, int) else MAX_ORDER):
            raise FormulaError(f"this index is past the end of {shape}", index.node.at)
    return SCALAR


def _stacked(node: tree.Brackets, items: Sequence[Operand]) -> Shape:
    if len(items) > MAX_ORDER:
        raise FormulaError(f"the limit is {MAX_ORDER} rows or columns", node.at)
    width: Size = None
    for number, item in enumerate(items, 1):
        require(numeric_shape(item).may_be_vector, item, "a row must be a number or a vector")
        length = item.shape.length
        if not sizes_fit(width, length):
            cause = f"row {number} has length {length}, but an earlier row has length {width}"
            raise FormulaError(cause, item.node.at, "Write out every entry, zeros too.")
        width = width or length
    return Shape.matrix(len(items), width)
