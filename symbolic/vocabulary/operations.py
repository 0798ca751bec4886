"""Evaluators of the general functions that are too long to stand in their declarations."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from flint import ctx, fmpq

from ...numeric import elementary
from ...numeric.errors import InvalidInput, LimitExceeded, Undefined, Unresolved
from ...numeric.matrix import Matrix
from ...numeric.precision import precisions
from ...numeric.real import Number, Real, as_rational, ball, certain_sign
from ...numeric.scalars import INFINITY, Complex, Infinity, Scalar

MAX_ORDER = 2000


def entrywise(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda x: x.map(function) if isinstance(x, Matrix) else function(x)


def real(x: Scalar) -> Number:
    """x as a finite real number; a complex one must have no imaginary part."""
    if isinstance(x, Infinity):
        raise Unresolved("a finite number is needed here, but the value is oo")
    if isinstance(x, Complex):
        if certain_sign(x.im, "an imaginary part"):
            raise Undefined("a real number is needed here, but the value is complex")
        return x.re
    return x


def exp(x: Scalar) -> Scalar:
    if isinstance(x, Infinity):
        return x if x.direction > 0 else fmpq(0)
    if isinstance(x, Complex):
        return Complex.lazy(lambda: x.ball().exp())
    return elementary.exp(x)


def log(x: Scalar) -> Scalar:
    return x if isinstance(x, Infinity) and x.direction > 0 else elementary.log(real(x))


def sqrt(x: Scalar) -> Scalar:
    return x if isinstance(x, Infinity) and x.direction > 0 else elementary.sqrt(real(x))


def sin(x: Number) -> Number:
    return x if isinstance(x, fmpq) and x == 0 else Real(lambda: ball(x).sin())


def cos(x: Number) -> Number:
    return fmpq(1) if isinstance(x, fmpq) and x == 0 else Real(lambda: ball(x).cos())


def absolute(x: Scalar) -> Scalar:
    if isinstance(x, Infinity):
        return INFINITY
    if isinstance(x, Complex):
        return elementary.sqrt(x.squared_modulus())
    return elementary.absolute(x)


def sign(x: Scalar) -> fmpq:
    if isinstance(x, Infinity):
        return fmpq(x.direction)
    return fmpq(certain_sign(real(x), "the argument of sign"))


def floor(x: Number) -> fmpq:
    for bits in precisions():
        with ctx.workprec(bits):
            whole = ball(x).floor().unique_fmpz()
        if whole is not None:
            return fmpq(whole)
    if (exact := as_rational(x)) is None:
        raise Unresolved("the argument of floor could not be told from a whole number")
    return fmpq(exact.floor())


def greatest(*values: Scalar | Matrix) -> Scalar:
    entries = [x for v in values for x in (v.entries if isinstance(v, Matrix) else [v])]
    finite = [real(x) for x in entries if not isinstance(x, Infinity)]
    if any(isinstance(x, Infinity) and x.direction > 0 for x in entries):
        return INFINITY
    return reduce(elementary.maximum, finite) if finite else -INFINITY


def least(*values: Scalar | Matrix) -> Scalar:
    return -greatest(*(-value for value in values))


def total(x: Matrix) -> Scalar:
    finite = all(isinstance(entry, fmpq | Real) for entry in x.entries)
    return x.total() if finite else reduce(lambda a, b: a + b, x.entries)


def first_that_applies(*branches: Callable[[], Any]) -> Any:
    for value, condition in zip(branches[::2], branches[1::2], strict=False):
        if condition():
            return value()
    if len(branches) % 2:
        return branches[-1]()
    raise Undefined("no case of a piecewise definition applies")


def checked_order(order: int) -> int:
    if order < 1:
        raise InvalidInput(f"a matrix cannot have order {order}")
    if order > MAX_ORDER:
        raise LimitExceeded(f"order {order} is past the limit of {MAX_ORDER}")
    return order


def checked_states(states: Sequence[int], order: int) -> Sequence[int]:
    if any(state >= order for state in states):
        raise InvalidInput(f"state {max(states) + 1} is past the last one, {order}")
    return states


def projector(order: int, states: Sequence[int]) -> Matrix:
    checked_states(states, checked_order(order))
    return Matrix.diagonal([int(state in states) for state in range(order)])


def leading_minors(matrix: Matrix) -> Matrix:
    blocks = (range(size) for size in range(1, matrix.order() + 1))
    return Matrix.column(matrix.submatrix(block, block).det() for block in blocks)
