"""Bounds on a function far out: f(x) lies in c x^p e^(qx) for every x >= T, with c a ball."""

from dataclasses import dataclass, replace

from flint import arb, fmpq

from ....numeric.elementary import ball_power
from ....numeric.errors import Unresolved
from ....numeric.real import Number, Real, ball, certain_sign
from ...tree import Binary, Call, Expr, Name, Negation, call, times
from ..values import scalar
from .curve import Curve
from .exponential import NotExponential, exponential_form

_ZERO = fmpq(0)


@dataclass(frozen=True, eq=False)
class Growth:
    c: arb
    p: Number = _ZERO
    q: Number = _ZERO
    settles: bool = True  # f(x) / (x^p e^(qx)) is known to have a limit.

    def trend(self) -> int:
        """Whether x^p e^(qx) ends up falling to 0, constant, or rising."""
        return certain_sign(self.q, "a rate") or certain_sign(self.p, "an exponent")

    def range_from(self, start: arb) -> arb:
        """All values from `start` on; not finite unless they are seen to be bounded."""
        if self.trend() == 0:
            return self.c
        p, q = ball(self.p), ball(self.q)
        falling = self.trend() < 0 and (
            certain_sign(self.p, "an exponent") <= 0 or p + q * start < 0
        )
        return self.c * (start**p * (q * start).exp()).union(arb(0)) if falling else arb.nan()

    def tail_integral(self, start: arb) -> arb:
        p, q = ball(self.p), ball(self.q)
        if certain_sign(self.q, "a rate") == 0:
            return self.c * start ** (p + 1) / (-p - 1) if p < -1 else arb.nan()
        # The logarithm of x^p e^(qx) falls at least at this rate.
        rate = -q - p.max(arb(0)) / start
        return self.range_from(start) / rate if rate > 0 else arb.nan()


def growth(curve: Curve, start: arb, node: Expr | None = None) -> Growth:
    """`start` is exact and at least 1."""
    node = node or curve.body

    def of(part: Expr) -> Growth:
        return growth(curve, start, part)

    if not curve.varies(node):
        return Growth(ball(_constant(curve, node)))
    match node:
        case Name():
            return Growth(arb(1), fmpq(1))
        case Negation(operand):
            return _product(Growth(arb(-1)), of(operand))
        case Binary("+" | "-" as operator, left, right):
            a, b = of(left), of(right if operator == "+" else Negation(right))
            if Growth(arb(1), a.p - b.p, a.q - b.q).trend() < 0:
                a, b = b, a
            rest = Growth(b.c, b.p - a.p, b.q - a.q)
            settles = a.settles and (b.settles or rest.trend() < 0)
            return Growth(a.c + rest.range_from(start), a.p, a.q, settles)
        case Binary("*", left, right):
            return _product(of(left), of(right))
        case Binary("/", left, right):
            return _product(of(left), _power(of(right), fmpq(-1)))
        case Binary("^", base, exponent) if not curve.varies(exponent):
            return _power(of(base), _constant(curve, exponent))
        case Binary("^", base, exponent):
            return of(call("exp", times(exponent, call("log", base))))
        case Call("sqrt", (argument,)):
            return _power(of(argument), fmpq(1, 2))
        case Call("exp", (argument,)):
            return _exp(curve, start, argument)
        case Call("log", (argument,)) if (inner := of(argument)).trend() == 0:
            return replace(inner, c=inner.c.log())
        case Call("abs", (argument,)):
            inner = of(argument)
            return replace(inner, c=abs(inner.c))
        case Call("sin" | "cos", (argument,)) if of(argument).c.is_finite():
            return Growth(arb(0, 1), settles=False)
        case Call("integral"):
            try:
                return of(exponential_form(curve, node).expression(curve.variable))
            except NotExponential:
                pass
    raise Unresolved("no bound is known on how this expression behaves at infinity")


def _constant(curve: Curve, node: Expr) -> Number:
    value = scalar(curve.constant(node))
    if not isinstance(value, fmpq | Real):
        raise Unresolved("a constant in a limit or an integral is not a finite real number")
    return value


def _product(a: Growth, b: Growth) -> Growth:
    return Growth(a.c * b.c, a.p + b.p, a.q + b.q, a.settles and b.settles)


def _power(base: Growth, exponent: Number) -> Growth:
    if isinstance(exponent, fmpq) and exponent.q == 1 and exponent >= 0:
        c = ball_power(base.c, int(exponent.p))
    else:
        c = base.c ** ball(exponent)
    return Growth(c, base.p * exponent, base.q * exponent, base.settles)


def _exp(curve: Curve, start: arb, argument: Expr) -> Growth:
    try:
        intercept, slope = exponential_form(curve, argument).linear()
        return Growth(ball(intercept).exp(), q=slope)
    except NotExponential:
        inner = growth(curve, start, argument)
    if inner.trend() <= 0:
        return Growth(inner.range_from(start).exp(), settles=inner.settles or inner.trend() < 0)
    if inner.c < 0:
        # If the argument over x keeps falling, its value at the start bounds it from above.
        inverse = Growth(arb(1), 1 - inner.p, -inner.q).range_from(start)
        rate = (inner.c.upper() / inverse.upper()).upper()
        if rate < 0:
            q = rate.max(arb(-(2**40))).upper().fmpq()
            return Growth(arb(0).union(arb(1)), q=q, settles=False)
    return Growth(arb.nan())
