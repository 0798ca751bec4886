"""Powers, exponentials and the like on `Number`s, exact wherever the result is a fraction."""

from flint import arb, ctx, fmpq, fmpq_poly

from . import annihilators
from .errors import LimitExceeded, Undefined, Unresolved
from .precision import FIRST_BITS
from .real import Number, Real, as_rational, ball, certain_sign, reciprocal, transformed

MAX_NUMBER_BITS = 1_000_000

PI = Real(arb.pi)


def exp(x: Number) -> Number:
    if isinstance(x, fmpq) and x == 0:
        return fmpq(1)
    return Real(lambda: ball(x).exp())


def log(x: Number) -> Number:
    if certain_sign(x, "the argument of a logarithm") <= 0:
        raise Undefined("the logarithm of a number that is not positive")
    if isinstance(x, fmpq) and x == 1:
        return fmpq(0)
    return Real(lambda: ball(x).log())


def sqrt(x: Number) -> Number:
    return power(x, fmpq(1, 2))


def power(base: Number, exponent: Number | int) -> Number:
    """base^exponent among the reals: 0^0 is 1, and a negative base needs a whole exponent."""
    if isinstance(exponent, int):
        exponent = fmpq(exponent)
    if isinstance(exponent, fmpq) and exponent.q == 1:
        return _whole_power(base, int(exponent.p))
    side = certain_sign(base, "the base of a power")
    if side > 0:
        if isinstance(exponent, fmpq) and exponent.q <= annihilators.MAX_DEGREE:
            return _whole_power(_root(base, int(exponent.q)), int(exponent.p))
        return exp(log(base) * exponent)
    if isinstance(exponent, Real) and (exact := as_rational(exponent)) is not None:
        return power(base, exact)
    if side == 0 and (direction := certain_sign(exponent, "an exponent")) >= 0:
        return fmpq(1 - direction)
    if side < 0 and isinstance(exponent, Real) and _may_be_whole(exponent):
        raise Unresolved("the exponent of a negative number could not be told from a whole number")
    raise Undefined("division by zero" if side == 0 else "a root of a negative number")


def absolute(x: Number) -> Number:
    if isinstance(x, fmpq):
        return abs(x)
    mirrored = transformed(lambda p: p * p(fmpq_poly([0, -1])), x)
    return Real(lambda: abs(x.ball()), mirrored)


def maximum(x: Number, y: Number) -> Number:
    if isinstance(x, fmpq) and isinstance(y, fmpq):
        return max(x, y)
    either = transformed(lambda p: transformed(lambda q: p * q, y)(), x)
    return Real(lambda: ball(x).max(ball(y)), either)


def minimum(x: Number, y: Number) -> Number:
    return -maximum(-x, -y)


def _may_be_whole(x: Real) -> bool:
    with ctx.workprec(4 * FIRST_BITS):
        return not x.ball().is_finite() or x.ball().contains_integer()


def _whole_power(base: Number, exponent: int) -> Number:
    if exponent < 0:
        return _whole_power(reciprocal(base), -exponent)
    if exponent <= 1:
        return base if exponent else fmpq(1)
    if isinstance(base, fmpq) and base.height_bits() <= 1:
        return base if exponent % 2 else abs(base)
    if exponent * (base.height_bits() if isinstance(base, fmpq) else 1) > MAX_NUMBER_BITS:
        raise LimitExceeded(f"a power would pass the limit of {MAX_NUMBER_BITS:,} bits a number")
    if isinstance(base, fmpq):
        return base**exponent

    def annihilator(p: fmpq_poly) -> fmpq_poly | None:
        if exponent > 1000:
            return None
        return annihilators.of_polynomial_value(p, fmpq_poly([0] * exponent + [1]))

    return Real(lambda: ball_power(base.ball(), exponent), transformed(annihilator, base))


def ball_power(x: arb, exponent: int) -> arb:
    """x^exponent by squaring; Arb's own power is not finite for a ball around zero."""
    result = arb(1)
    for bit in bin(exponent)[2:]:
        result = result * result * x if bit == "1" else result * result
    return result


def _root(x: Number, order: int) -> Number:
    if isinstance(x, fmpq):
        candidate = fmpq(x.p.root(order), x.q.root(order))
        if candidate**order == x:
            return candidate
    return Real(
        lambda: ball(x).root(order), transformed(lambda p: annihilators.of_root(p, order), x)
    )
