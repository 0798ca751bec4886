"""Rigorous numerical integration by Arb, for integrands that have no closed form here."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from operator import add, mul, sub, truediv

from flint import acb, arb, ctx, fmpq

from ....numeric.errors import Unresolved
from ....numeric.precision import FIRST_BITS
from ....numeric.real import Number, Real, ball
from ....numeric.scalars import Infinity
from ...tree import Binary, Call, Expr, Name, Negation
from ...vocabulary import form_of
from ..values import scalar
from .curve import Curve
from .exponential import NotExponential, exponential_form
from .growth import growth

Integrand = Callable[[acb, bool], acb]

_EVALUATIONS_PER_BIT = 150
_MOST_BITS = 512  # Beyond this, quadrature costs more than a comparison is worth.


def quadrature(curve: Curve, low: Number, high: Number | Infinity) -> Real | Infinity:
    """`high` may be +oo. The result exists: it has been enclosed, or its tail diverges."""
    if isinstance(high, Infinity) and (divergence := _divergence(curve, low)):
        return divergence
    integrand = _compiled(curve, curve.body)
    for end in (low, high):
        # Arb's roots are complex, so a sliver with a negative radicand would pass unnoticed.
        if not isinstance(end, Infinity):
            with suppress(Unresolved):
                curve.at(end)

    def enclose() -> arb:
        end, tail = _tail(curve, ball(low)) if isinstance(high, Infinity) else (ball(high), arb(0))
        if not tail.is_finite():
            return tail
        limit = _EVALUATIONS_PER_BIT * min(ctx.prec, _MOST_BITS)
        value = acb.integral(integrand, ball(low), end, eval_limit=limit)
        if not value.imag.contains(0):
            raise Unresolved("the integrand is not real")
        return value.real + tail

    result = Real(enclose)
    with ctx.workprec(FIRST_BITS):
        if not result.ball().is_finite():
            raise Unresolved("an integral could not be enclosed; it may diverge or have a pole")
    return result


def _divergence(curve: Curve, low: Number) -> Infinity | None:
    """±oo, if the integrand is regular and far out keeps one sign and exceeds a multiple of 1/x."""
    with ctx.workprec(FIRST_BITS):
        start = ball(low).upper().max(arb(1)).upper() * 2**16
        bound = growth(curve, start)
        if not (bound.c > 0 or bound.c < 0) or replace(bound, p=bound.p + 1).trend() < 0:
            return None
    quadrature(curve, low, start.fmpq())
    return Infinity(1 if bound.c > 0 else -1)


def _tail(curve: Curve, low: arb) -> tuple[arb, arb]:
    """A point far enough out, and an enclosure of the integral beyond it."""
    start, tail = low.upper().max(arb(1)).upper(), arb.nan()
    for _ in range(2 * min(ctx.prec, _MOST_BITS)):
        tail = growth(curve, start).tail_integral(start)
        if tail.is_finite() and tail.rad() * 2**ctx.prec < 1:
            break
        start *= 2
    return start, tail


def _compiled(curve: Curve, node: Expr) -> Integrand:
    """With the flag set, the result is not finite unless the function is analytic on the ball."""
    if not curve.varies(node):
        value = scalar(curve.constant(node))
        if isinstance(value, fmpq | Real):
            return lambda z, analytic: acb(ball(value))
    match node:
        case Name():
            return lambda z, analytic: z
        case Negation(operand):
            f = _compiled(curve, operand)
            return lambda z, analytic: -f(z, analytic)
        case Binary(operator, left, right):
            f, g = _compiled(curve, left), _compiled(curve, right)
            if operator == "^":
                return lambda z, analytic: f(z, analytic).pow(g(z, analytic), analytic=analytic)
            operation = {"+": add, "-": sub, "*": mul, "/": truediv}[operator]
            return lambda z, analytic: operation(f(z, analytic), g(z, analytic))
        case Call("min" | "max" as name, (_, _, *_) as arguments):
            parts = [_compiled(curve, argument) for argument in arguments]
            pick = acb.real_min if name == "min" else acb.real_max
            return lambda z, analytic: reduce(
                lambda a, b: pick(a, b, analytic=analytic), (f(z, analytic) for f in parts)
            )
        case Call("integral"):
            try:
                return _compiled(curve, exponential_form(curve, node).expression(curve.variable))
            except NotExponential:
                raise Unresolved("an inner integral has no closed form here") from None
        case Call(name, (argument,)) if (form := form_of(name, 1)) and (rule := form.analytic):
            f = _compiled(curve, argument)
            return lambda z, analytic: rule(f(z, analytic), analytic)
    raise Unresolved("this integrand cannot be enclosed")
