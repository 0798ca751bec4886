"""Build numbers in an interval, and continuous functions."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

from flint import fmpq

from ...numeric.real import rational
from ...symbolic.statement import Interval
from ...symbolic.tree import Binary, Expr, Lambda, Name, Numeral, call, times
from .choices import Choices

_DENOMINATORS = (1, 2, 4, 3, 10, 7, 100, 1000)


def inside(x: fmpq, interval: Interval) -> bool:
    if interval.low is not None:
        low = rational(interval.low)
        if x < low or (x == low and interval.low_open):
            return False
    if interval.high is not None:
        high = rational(interval.high)
        if x > high or (x == high and interval.high_open):
            return False
    return True


def edges(interval: Interval, landmarks: Sequence[fmpq] = ()) -> list[fmpq]:
    """The degenerate points: 0, 1, closed ends, and numbers that the claim itself mentions."""
    ends = [rational(end) for end in (interval.low, interval.high) if end is not None]
    candidates = [fmpq(0), fmpq(1), fmpq(-1), *ends, *landmarks]
    return [x for x in dict.fromkeys(candidates) if inside(x, interval)]


def number(choose: Choices, interval: Interval, landmarks: Sequence[fmpq] = ()) -> fmpq:
    style = choose.below(10)
    if style >= 8 and (special := edges(interval, landmarks)):
        x = choose.pick(special)
        nearby = x + fmpq(choose.pick((1, -1)), 10 ** choose.between(1, 9))
        return nearby if style == 9 and inside(nearby, interval) else x
    low, high = (None if end is None else rational(end) for end in (interval.low, interval.high))
    if low is not None and high is not None:
        if style == 7:
            sliver = (high - low) / 10 ** choose.between(2, 12)
            return low + sliver if choose.below(2) else high - sliver
        parts = choose.pick(_DENOMINATORS[1:])
        return low + (high - low) * fmpq(choose.between(1, parts - 1), parts)
    if style == 7:
        size = choose.between(1, 9) * fmpq(10) ** choose.pick((2, -2, 3, -3, 6, -6, 12, -12))
    else:
        parts = choose.pick(_DENOMINATORS)
        size = fmpq(choose.between(1, parts * choose.pick((3, 1, 10, 60))), parts)
    if low is not None:
        return low + size
    if high is not None:
        return high - size
    return -size if choose.below(2) else size


def function(choose: Choices) -> Lambda:
    """A sum of powers, exponentials, kinks and tents: of either sign, and not always smooth."""
    x = Name("x")

    def term() -> Expr:
        kind = choose.below(6)
        shift = Binary("-", x, Numeral.of(Fraction(choose.between(1, 8), 2))) if kind > 3 else x
        match kind:
            case 0:
                return x
            case 1:
                return Numeral.of(1)
            case 2:
                return Binary("^", x, Numeral.of(choose.between(2, 3)))
            case 3:
                rate = Fraction(choose.pick((-1, 1)), choose.pick((1, 2, 10)))
                return call("exp", times(Numeral.of(rate), x))
            case 4:
                return call("abs", shift)
        return call("max", Numeral.of(0), Binary("-", Numeral.of(1), call("abs", shift)))

    def weighted(shape: Expr) -> Expr:
        weight = choose.pick((1, 2, -1, 3, Fraction(1, 2), -2))
        return shape if weight == 1 else times(Numeral.of(weight), shape)

    terms = [weighted(term()) for _ in range(choose.between(1, 3))]
    return Lambda("x", reduce(lambda left, right: Binary("+", left, right), terms))
