"""Limits: at infinity from bounds on growth, at a point from orders of vanishing."""

from flint import arb, ctx, fmpq

from ....numeric.errors import Undefined, Unresolved
from ....numeric.precision import FIRST_BITS
from ....numeric.real import Number, Real, certain_sign, sign
from ....numeric.scalars import INFINITY, Infinity, Scalar
from ...tree import Binary, Call, Expr, Name, Negation, Numeral, call, map_children, times, walk
from ...vocabulary.operations import exp, real
from ..values import operate, scalar
from .curve import Curve
from .derivatives import derivative, without_inner_derivatives
from .exponential import NotExponential, exponential_form
from .growth import growth
from .integrals import mirrored
from .pieces import pieces

_ONE = Numeral.of(1)
_HIGHEST_ORDER = 5
_ANALYTIC = ("exp", "log", "sqrt", "sin", "cos", "integral")


def limit(curve: Curve, point: Scalar) -> Scalar:
    curve = curve.of(without_inner_derivatives(curve.body))
    if not isinstance(point, Infinity):
        return _at_point(curve, real(point))
    *_, (last, _, _) = pieces(curve if point.direction > 0 else mirrored(curve), fmpq(1), INFINITY)
    try:
        return _at_infinity(last)
    except Unresolved:
        return _at_point(last.of(_inverted(last.body, last.variable)), fmpq(0))


def _inverted(node: Expr, x: str) -> Expr:
    """With 1/x for x, and a/x as a product, so that it has a value at 0."""
    match node:
        case Binary("/", top, Name(name)) if name == x:
            return times(_inverted(top, x), Name(x))
        case Name(name) if name == x:
            return Binary("/", _ONE, node)
    return map_children(node, lambda child: _inverted(child, x))


def _at_infinity(curve: Curve) -> Scalar:
    try:
        return exponential_form(curve).at(INFINITY)
    except NotExponential:
        pass

    def far_out() -> arb:
        return arb(2) ** ctx.prec

    with ctx.workprec(FIRST_BITS):
        bound = growth(curve, far_out())
    if bound.c.is_finite() and bound.trend() < 0:
        return fmpq(0)
    if bound.trend() > 0 and (bound.c > 0 or bound.c < 0):
        return Infinity(1 if bound.c > 0 else -1)
    if bound.trend() == 0 and bound.c.is_finite() and bound.settles:
        return Real(lambda: growth(curve, far_out()).range_from(far_out()))
    raise Unresolved("no method found this limit")


def _at_point(curve: Curve, x: Number) -> Scalar:
    match curve.body:
        case Binary("^", base, exponent) if curve.varies(exponent):
            return exp(_at_point(curve.of(times(exponent, call("log", base))), x))
        case Call("exp", (argument,)):
            return exp(_at_point(curve.of(argument), x))
    for node in walk(curve.body):
        if isinstance(node, Call) and curve.varies(node) and node.function not in _ANALYTIC:
            raise Unresolved(f"no method is known for a limit through {node.function}")
    top, bottom = _quotient(curve.body)
    order, denominator = _first_nonzero(curve.of(bottom), x, _HIGHEST_ORDER)
    if sign(denominator) == 0:
        raise Unresolved("the denominator of a limit vanishes to too high an order")
    top_order, numerator = _first_nonzero(curve.of(top), x, order)
    if top_order == order:
        return operate("/", numerator, denominator)
    if (order - top_order) % 2:
        raise Undefined("the limits from the two sides differ")
    return Infinity(sign(numerator) * sign(denominator))


def _first_nonzero(curve: Curve, x: Number, highest: int) -> tuple[int, Number]:
    """The first derivative that is not zero at x, or else the one of the highest order."""
    for order in range(highest + 1):
        slope = derivative(curve.body, curve.variable) or Numeral.of(0)
        try:
            value = real(scalar(curve.at(x)))
            curve.of(slope).at(x)  # The rule needs the function to be differentiable here.
        except Undefined:
            raise Unresolved("no method found this limit") from None
        curve.require_uniform_tails(x)
        if order == highest or certain_sign(value, "a derivative"):
            return order, value
        curve = curve.of(slope)
    raise AssertionError("the last order returns")


def _quotient(node: Expr) -> tuple[Expr, Expr]:
    match node:
        case Negation(operand):
            top, bottom = _quotient(operand)
            return Negation(top), bottom
        case Binary("^", base, exponent) if (parts := _quotient(base))[1] is not _ONE:
            return Binary("^", parts[0], exponent), Binary("^", parts[1], exponent)
        case Binary("+" | "-" | "*" | "/" as operator, left, right):
            (a, b), (c, d) = _quotient(left), _quotient(right)
            if operator == "/":
                return _times(a, d), _times(b, c)
            top = _times(a, c) if operator == "*" else Binary(operator, _times(a, d), _times(c, b))
            return top, _times(b, d)
    return node, _ONE


def _times(a: Expr, b: Expr) -> Expr:
    return b if a is _ONE else a if b is _ONE else times(a, b)
