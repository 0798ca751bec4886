"""What kind of value an expression has, so that a misfit is refused before any check starts.

Only what is certainly wrong is refused. A size that is not known fits anything; a size variable
fits anything but 1, since a claim about order n is not meant for n = 1 alone.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from ..numeric.elementary import MAX_NUMBER_BITS, power
from ..numeric.errors import LimitExceeded
from . import tree
from .errors import FormulaError
from .statement import Domain, Functions, Sized
from .vocabulary import FUNCTIONS, form_of
from .vocabulary.declaration import Function, Gives, Takes
from .vocabulary.operations import MAX_ORDER

Size: TypeAlias = int | str | None


@dataclass(frozen=True)
class Shape:
    """A function has the size of its values, and a rate model a row for each state."""

    kind: Literal["scalar", "truth", "function", "rates", "matrix", "unknown"]
    rows: Size = 1
    columns: Size = 1

    @staticmethod
    def matrix(rows: Size, columns: Size) -> Shape:
        return Shape("matrix", rows, columns)

    @property
    def is_number(self) -> bool:
        return self.kind in ("scalar", "matrix") and self.rows == self.columns == 1

    @property
    def may_be_number(self) -> bool:
        return self.may_be_numeric and _fits(self.rows, 1) and _fits(self.columns, 1)

    @property
    def may_be_vector(self) -> bool:
        return self.may_be_numeric and (_fits(self.rows, 1) or _fits(self.columns, 1))

    @property
    def may_be_square(self) -> bool:
        return self.may_be_numeric and _fits(self.rows, self.columns)

    @property
    def may_be_numeric(self) -> bool:
        return self.kind in ("scalar", "matrix", "unknown")

    @property
    def length(self) -> Size:
        """The number of entries of a vector; the number of rows of anything else."""
        return self.columns if self.rows == 1 else self.rows

    def __str__(self) -> str:
        if self.kind != "matrix":
            return _KINDS[self.kind]
        if self.rows is None or self.columns is None:
            return "a vector" if 1 in (self.rows, self.columns) else "a matrix"
        return f"a matrix of size {self.rows}×{self.columns}"


_KINDS = {
    "scalar": "a number",
    "truth": "a truth value",
    "function": "a function",
    "rates": "a rate model",
    "unknown": "a value",
}

SCALAR = Shape("scalar")
TRUTH = Shape("truth")
FUNCTION = Shape("function")
RATES = Shape("rates", None, None)
UNKNOWN = Shape("unknown", None, None)  # Of a name whose own fault is reported: it fits anywhere.


def shape_of(expr: tree.Expr, scope: Mapping[str, Shape]) -> Shape:
    """The shape of the value. Raises FormulaError for a misfit, or a constant past the limits."""
    return _Inference().of(expr, scope).shape


def shape_of_domain(domain: Domain) -> Shape:
    match domain:
        case Functions():
            return FUNCTION
        case Sized("rates", size):
            return Shape("rates", size, size)
        case Sized("vector", size):
            return Shape.matrix(size, 1)
        case Sized("states"):
            return Shape.matrix(None, 1)
        case Sized(_, size):
            return Shape.matrix(size, size)
    return SCALAR


class _Known(NamedTuple):
    node: tree.Expr
    shape: Shape
    value: fmpq | None = None  # Where plain arithmetic on numerals gives it.


class _Inference:
    def __init__(self) -> None:
        self._bits_left = 20 * MAX_NUMBER_BITS

    def of(self, node: tree.Expr, scope: Mapping[str, Shape]) -> _Known:
        match node:
            case tree.Numeral(value):
                return _Known(node, SCALAR, fmpq(value.numerator, value.denominator))
            case tree.Name(name):
                if name not in scope:
                    raise FormulaError(f"{name} is not declared", node.at)
                return _Known(node, scope[name])
            case tree.Lambda(parameter, body):
                shape = _numeric(self.of(body, {**scope, parameter: SCALAR}))
                return _Known(node, replace(shape, kind="function"))
        parts = [self.of(child, scope) for child in tree.children(node)]
        return _Known(node, _combined(node, parts), self._constant(node, parts))

    def _constant(self, node: tree.Expr, parts: Sequence[_Known]) -> fmpq | None:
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


def _combined(node: tree.Expr, parts: Sequence[_Known]) -> Shape:
    match node:
        case tree.Negation():
            return _numeric(parts[0])
        case tree.Binary():
            return _arithmetic(node, *parts)
        case tree.Comparison():
            for left, right in pairwise(parts):
                a, b = _numeric(left), _numeric(right)
                if not (a.may_be_number or b.may_be_number or _same_size(a, b)):
                    raise FormulaError(f"{a} cannot be compared with {b}", right.node.at)
            return TRUTH
        case tree.Logic(connective):
            for part in parts:
                fits = part.shape.kind in ("truth", "unknown")
                _require(fits, part, f"`{connective}` needs a truth value, such as x > 0")
            return TRUTH
        case tree.Call():
            return _call(node, parts)
        case tree.Apply():
            function, argument = parts
            fits = function.shape.kind in ("function", "unknown")
            _require(fits, function, "only a function takes an argument", "Write * for a product.")
            _require(argument.shape.may_be_number, argument, "a function takes a number")
            return _value_of(function.shape)
        case tree.Index():
            return _entry(parts[0], parts[1:])
        case tree.Brackets():
            return _stacked(node, parts)
        case tree.MatrixTable(_, rows):
            return Shape.matrix(len(rows), len(rows[0]))
        case tree.RateTable():
            return RATES
    return SCALAR


def _fits(a: Size, b: Size) -> bool:
    if a is None or b is None or a == b:
        return True
    return 1 not in (a, b) and (isinstance(a, str) or isinstance(b, str))


def _same_size(a: Shape, b: Shape) -> bool:
    return _fits(a.rows, b.rows) and _fits(a.columns, b.columns)


def _value_of(shape: Shape) -> Shape:
    if shape.kind != "function":
        return shape
    return SCALAR if shape == FUNCTION else replace(shape, kind="matrix")


def _require(holds: bool, part: _Known, need: str, mend: str = "") -> None:
    if not holds:
        subject = part.node.name if isinstance(part.node, tree.Name) else "this"
        raise FormulaError(f"{need}, but {subject} is {part.shape}", part.node.at, mend)


def _numeric(part: _Known) -> Shape:
    mend = {
        "function": "Give it an argument, as in m(a).",
        "truth": "Join statements with and, or, implies(p, q) or iff(p, q).",
    }.get(part.shape.kind, "")
    _require(part.shape.may_be_numeric, part, "a number or a matrix is needed", mend)
    return part.shape


def _whole(part: _Known, need: str) -> int | None:
    _require(part.shape.may_be_number, part, need)
    if part.value is not None and part.value.q != 1:
        raise FormulaError(f"{need}, but this is a fraction", part.node.at)
    return None if part.value is None else int(part.value.p)


def _arithmetic(node: tree.Binary, left: _Known, right: _Known) -> Shape:
    a, b = _numeric(left), _numeric(right)
    if node.operator == "/":
        _require(b.may_be_number, right, "a divisor must be a number", "Multiply by inverse(...).")
        return a
    if node.operator == "^":
        _require(b.may_be_number, right, "an exponent must be a number")
        _require(a.may_be_square, left, "only a number or a square matrix has powers")
        if not a.may_be_number:
            _whole(right, "the power of a matrix must be a whole number")
        return a
    if UNKNOWN in (a, b):
        return UNKNOWN
    if node.operator == "*":
        if a.is_number or b.is_number:
            return a if b.is_number and a != SCALAR else b
        if a.may_be_number or b.may_be_number:
            return Shape.matrix(None, None)
        if not _fits(a.columns, b.rows):
            mend = "The columns of the first must match the rows of the second; see transpose, dot."
            raise FormulaError(f"{a} cannot be multiplied by {b}", node.at, mend)
        return Shape.matrix(a.rows, b.columns)
    if not _same_size(a, b):
        mend = ""
        if (a.is_number and b.may_be_square) or (b.is_number and a.may_be_square):
            mend = f"For the unit matrix write identity({(b if a.is_number else a).rows})."
        raise FormulaError(f"{a} and {b} cannot be added or subtracted", node.at, mend)
    return SCALAR if a == b == SCALAR else Shape.matrix(a.rows or b.rows, a.columns or b.columns)


def _entry(base: _Known, indices: Sequence[_Known]) -> Shape:
    shape = base.shape
    _require(shape.kind in ("matrix", "unknown"), base, "only a vector or a matrix has entries")
    if len(indices) > 2:
        raise FormulaError("an entry has one or two indices", indices[2].node.at)
    if len(indices) == 1:
        _require(shape.may_be_vector, base, "one index needs a vector", "Write [row, column].")
    sizes = (shape.length,) if len(indices) == 1 else (shape.rows, shape.columns)
    for index, size in zip(indices, sizes, strict=True):
        place = _whole(index, "an index must be a whole number")
        if place is not None and place < 1:
            raise FormulaError("this index is below 1", index.node.at, "Entries count from 1.")
        if place is not None and place > (size if isinstance(size, int) else MAX_ORDER):
            raise FormulaError(f"this index is past the end of {shape}", index.node.at)
    return SCALAR


def _stacked(node: tree.Brackets, items: Sequence[_Known]) -> Shape:
    if len(items) > MAX_ORDER:
        raise FormulaError(f"the limit is {MAX_ORDER} rows or columns", node.at)
    width: Size = None
    for number, item in enumerate(items, 1):
        _require(_numeric(item).may_be_vector, item, "a row must be a number or a vector")
        length = item.shape.length
        if not _fits(width, length):
            cause = f"row {number} has length {length}, but an earlier row has length {width}"
            raise FormulaError(cause, item.node.at, "Write out every entry, zeros too.")
        width = width or length
    return Shape.matrix(len(items), width)


def _call(node: tree.Call, arguments: Sequence[_Known]) -> Shape:
    form = form_of(node.function, len(arguments))
    if form is None:
        usage = " or ".join(map(_usage, FUNCTIONS.get(node.function, ())))
        cause = f"{node.function} has the wrong number of arguments"
        raise FormulaError(cause, node.at, f"Write {usage}." if usage else "")
    parameters = list(form.parameters.items())
    orders: list[Size] = []
    for place, argument in enumerate(arguments):
        name, takes = parameters[min(place, len(parameters) - 1)]
        need = f"{name} in {_usage(form)} must be {takes.value}"
        _require(_accepts(takes, argument.shape), argument, need)
        if takes is Takes.WHOLE:
            _whole(argument, need)
        if form.same_order and takes in (Takes.SQUARE, Takes.VECTOR, Takes.MATRIX):
            order = argument.shape.length if takes is Takes.VECTOR else argument.shape.rows
            for earlier in orders:
                _require(_fits(earlier, order), argument, f"{name} must have {earlier} rows")
            orders.append(order)
    if parameters and parameters[0][1] is Takes.LAZY:
        return _chosen(arguments)
    return _result(form, arguments[0]) if arguments else SCALAR


def _usage(form: Function) -> str:
    names = list(form.parameters)
    if form.binds:
        names[1 : 1 + (form.binds == "derivative")] = ["x"]
    return f"{form.name}({', '.join(names)}{', ...' if form.repeats else ''})"


def _accepts(takes: Takes, shape: Shape) -> bool:
    match takes:
        case Takes.REAL | Takes.SCALAR | Takes.WHOLE:
            return shape.may_be_number
        case Takes.NUMERIC | Takes.MATRIX:
            return shape.may_be_numeric
        case Takes.SQUARE:
            return shape.may_be_square
        case Takes.VECTOR | Takes.STATES:
            return shape.may_be_vector
        case Takes.RATES:
            return shape.kind in ("rates", "unknown")
        case Takes.FUNCTION:
            return shape.kind in ("function", "unknown")
    return True


def _chosen(arguments: Sequence[_Known]) -> Shape:
    """The shape of a choice among values, each but perhaps the last followed by its condition."""
    for condition in arguments[1::2]:
        fits = condition.shape.kind in ("truth", "unknown")
        _require(fits, condition, "a condition such as x > 0 must follow each value")
    first = _numeric(arguments[0])
    for value in arguments[2::2]:
        _require(_same_size(first, _numeric(value)), value, f"the first case gives {first}")
    return first


def _result(form: Function, first: _Known) -> Shape:
    shape = _value_of(first.shape)
    order = shape.length
    if form.gives in (Gives.VECTOR, Gives.SQUARE) and form.takes(1)[0] is Takes.WHOLE:
        order = _requested_order(first)
    return {
        Gives.SCALAR: SCALAR,
        Gives.TRUTH: TRUTH,
        Gives.SAME: shape,
        Gives.TRANSPOSED: replace(shape, rows=shape.columns, columns=shape.rows),
        Gives.VECTOR: Shape.matrix(order, 1),
        Gives.SQUARE: Shape.matrix(order, order),
        Gives.MATRIX: Shape.matrix(None, None),
        Gives.RATES: RATES,
    }[form.gives]


def _requested_order(size: _Known) -> Size:
    if size.value is None:
        return None
    if not 1 <= size.value <= MAX_ORDER:
        cause = f"the order of a matrix must lie between 1 and the limit of {MAX_ORDER}"
        raise FormulaError(cause, size.node.at)
    return int(size.value.p)
