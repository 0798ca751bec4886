"""Enclose the zero of a function that falls strictly over the whole real line."""

from collections.abc import Callable

from flint import arb, ctx

from ..errors import NeedsPrecision
from ..real import Real

_GUARD_BITS = 64
_HALVINGS = 48
_WIDEST = 2**20


def zero_of_falling(function: Callable[[arb], arb]) -> Real:
    """The search is not trusted: a certain change of sign around its result is the proof."""

    def enclose() -> arb:
        bits = ctx.prec
        with ctx.workprec(bits + _GUARD_BITS):
            estimate = _polished(function, *_bracket(function), bits)
            radius = (1 + abs(estimate)) * arb(2) ** -bits
            low, high = (estimate - radius).lower(), (estimate + radius).upper()
            if function(low) > 0 and function(high) < 0:
                return low.union(high)
        raise NeedsPrecision("a root is not yet bracketed")

    return Real(enclose)


def _bracket(function: Callable[[arb], arb]) -> tuple[arb, arb]:
    low, high = arb(-1), arb(1)
    while not function(low) > 0 and low > -_WIDEST:
        low *= 2
    while not function(high) < 0 and high < _WIDEST:
        high *= 2
    for _ in range(_HALVINGS):
        middle = ((low + high) / 2).mid()
        low, high = (middle, high) if function(middle).mid() > 0 else (low, middle)
    return low, high


def _polished(function: Callable[[arb], arb], x: arb, y: arb, bits: int) -> arb:
    """The secant method, which multiplies the correct bits by 1.6 at each step."""
    at_x, at_y = function(x).mid(), function(y).mid()
    for _ in range(2 * bits.bit_length()):
        step = at_y * (y - x) / (at_y - at_x)
        if not step.is_finite():
            break
        x, at_x, y = y, at_y, (y - step).mid()
        if abs(step) < arb(2) ** -bits:
            break
        at_y = function(y).mid()
    return y
