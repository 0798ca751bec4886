"""Values of expressions: their arithmetic, their conversions, and the way back to a tree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn, TypeAlias

from flint import fmpq

from ...numeric import elementary
from ...numeric.errors import InvalidInput, LimitExceeded, NumericError, Undefined, Unresolved
from ...numeric.matrix import Matrix
from ...numeric.rates.model import RateModel
from ...numeric.real import Real, as_rational, certain_sign, fraction, reciprocal
from ...numeric.scalars import INFINITY, Complex, Infinity
from ..tree import Brackets, Expr, Numeral, Operator, call
from ..vocabulary import Takes
from ..vocabulary.operations import real

# A scalar, a Matrix, a Truth, a RateModel or a function.
Value: TypeAlias = Any

_SCALARS = (fmpq, Real, Infinity, Complex)


@dataclass(frozen=True)
class Known(Expr):
    """A subexpression that has been evaluated already."""

    value: Value = field(default=None, compare=False)


@dataclass(frozen=True)
class Failed(Expr):
    """A subexpression that has no value, which matters only if it is reached."""

    error: NumericError

    def fail(self) -> NoReturn:
        raise self.error


def scalar(value: Value) -> Any:
    if isinstance(value, _SCALARS):
        return value
    if isinstance(value, Matrix) and value.shape == (1, 1):
        return value.entries[0]
    raise InvalidInput("a single number is needed here")


def matrix(value: Value) -> Matrix:
    return value if isinstance(value, Matrix) else Matrix.column([scalar(value)])


def whole(value: Value) -> int:
    exact = value if isinstance(value, fmpq) else as_rational(real(scalar(value)))
    if exact is None:
        raise Unresolved("a whole number is needed, and the value is not known to be one")
    if exact.q != 1:
        raise InvalidInput(f"a whole number is needed, but the value is {exact}")
    return int(exact.p)


def _states(value: Value) -> list[int]:
    states = sorted({whole(entry) - 1 for entry in matrix(value).entries})
    if states and states[0] < 0:
        raise InvalidInput("states are counted from 1")
    return states


def _vector(value: Value) -> Matrix:
    vector = _finite(matrix(value))
    if min(vector.shape) > 1:
        raise InvalidInput(f"a vector is needed, not a {vector.rows}×{vector.columns} matrix")
    return vector if vector.columns == 1 else vector.transpose()


# From a value to what a vocabulary function's evaluator expects; other kinds pass as they are.
CONVERTERS: dict[Takes, Callable[[Value], Any]] = {
    Takes.SQUARE: lambda value: _finite(matrix(value)),
    Takes.MATRIX: matrix,
    Takes.SCALAR: scalar,
    Takes.REAL: lambda value: real(scalar(value)),
    Takes.WHOLE: whole,
    Takes.STATES: _states,
    Takes.VECTOR: _vector,
}


def bracketed(items: Sequence[Value]) -> Matrix:
    """A column of numbers, or the matrix whose rows are the given vectors."""
    if not any(isinstance(item, Matrix) for item in items):
        return Matrix.column(map(scalar, items))
    rows = [matrix(item) for item in items]
    if any(min(row.shape) > 1 for row in rows):
        raise InvalidInput("the rows of a matrix must be lists of numbers")
    return Matrix.from_rows([row.entries for row in rows])


def entry(base: Value, indices: Sequence[int]) -> Value:
    table = matrix(base)
    if len(indices) == 1 and min(table.shape) == 1:
        indices = (indices[0], 1) if table.columns == 1 else (1, indices[0])
    if len(indices) != 2 or not all(1 <= i <= n for i, n in zip(indices, table.shape, strict=True)):
        raise InvalidInput(f"a {table.rows}×{table.columns} matrix has no entry {list(indices)}")
    return table[indices[0] - 1, indices[1] - 1]


def operate(operator: Operator, left: Value, right: Value) -> Value:
    if isinstance(left, Matrix) or isinstance(right, Matrix):
        return _operate_on_matrices(operator, left, right)
    left, right = scalar(left), scalar(right)
    match operator:
        case "+":
            return _bounded(left + right)
        case "-":
            return _bounded(left - right)
        case "*":
            return _bounded(left * right)
        case "/":
            return _bounded(left * reciprocal(right) if isinstance(right, fmpq) else left / right)
    return _power(left, right)


def expression_of(value: Value) -> Expr:
    """A tree for an exact value, as a witness needs it."""
    if isinstance(value, Expr):
        return value
    if isinstance(value, fmpq):
        return Numeral.of(fraction(value))
    if isinstance(value, Matrix):
        rows = value.entries if value.columns == 1 else map(Matrix.column, value.tolist())
        return Brackets(tuple(map(expression_of, rows)))
    if isinstance(value, RateModel) and not any(
        certain_sign(x, "immigration") for g in value.groups for x in g.immigration.entries
    ):
        groups = value.groups
        tables = (
            [[group.start] for group in groups],
            [row for group in groups for row in group.transitions.tolist()],
            [row for group in groups for row in group.fertility.tolist()],
            [group.population.entries for group in groups],
        )
        return call("rate_model", *(expression_of(Matrix.from_rows(rows)) for rows in tables))
    raise InvalidInput("this value has no exact expression")


def _finite(table: Matrix) -> Matrix:
    if table.exact is not None or all(isinstance(x, fmpq | Real) for x in table.entries):
        return table
    return table.map(real)


def _bounded(value: Value) -> Value:
    if isinstance(value, fmpq) and value.height_bits() > elementary.MAX_NUMBER_BITS:
        raise LimitExceeded(f"a number passes the limit of {elementary.MAX_NUMBER_BITS:,} bits")
    return value


def _operate_on_matrices(operator: Operator, left: Value, right: Value) -> Value:
    a, b = matrix(left), matrix(right)
    if a.shape == b.shape == (1, 1):
        return Matrix.column([operate(operator, a.entries[0], b.entries[0])])
    match operator:
        case "+":
            return a + b
        case "-":
            return a - b
        case "*" if (1, 1) in (a.shape, b.shape):
            return b.scaled(scalar(a)) if a.shape == (1, 1) else a.scaled(scalar(b))
        case "*":
            return a @ b
        case "/":
            return a.scaled(operate("/", fmpq(1), scalar(b)))
    exponent = whole(b)
    height = max(x.height_bits() if isinstance(x, fmpq) else 1 for x in a.entries)
    if abs(exponent) * height > elementary.MAX_NUMBER_BITS:
        raise LimitExceeded(f"a power would pass the limit of {elementary.MAX_NUMBER_BITS:,} bits")
    return a.power(exponent)


def _power(base: Any, exponent: Any) -> Value:
    if isinstance(base, Complex) and certain_sign(base.im, "an imaginary part"):
        result: Any = fmpq(1)
        for bit in bin(abs(count := whole(exponent)))[2:]:
            result = result * result * base if bit == "1" else result * result
        return result if count >= 0 else 1 / result
    if isinstance(base, Infinity):
        side = certain_sign(real(exponent), "an exponent")
        if base.direction < 0 or side == 0:
            raise Undefined("this power of oo has no value")
        return INFINITY if side > 0 else fmpq(0)
    return elementary.power(real(base), real(exponent))
