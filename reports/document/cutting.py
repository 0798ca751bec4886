"""Cut the two sides of a comparison to the digits that decide it."""

import re
from collections.abc import Iterator
from decimal import ROUND_DOWN, Context, Decimal

from ...theorems.outcome import Shown, Sides
from .values import shortened

_TRIED = (6, 9, 12)  # If more digits are needed, the sides are shown in full.
_SHARED = 10  # Of a value on which both sides agree.
_LONG_DECIMAL = re.compile(r"[0-9]*\.[0-9]+")
_LONG_FRACTION = re.compile(r"(?=.{10})(-?[0-9]{1,200})/([1-9][0-9]{0,200})")


def decisive_sides(sides: Sides) -> tuple[Shown, Shown]:
    """Digits are cut and never rounded, and entries that differ still do."""
    left, right = sides.left, sides.right
    if sides.holds and sides.relation == "==":
        if sides.error[:1].isdigit():  # The reader will hold the gap against that error.
            return left, right
        return _cut(left, _SHARED, fractions=False), _cut(right, _SHARED, fractions=False)
    for digits in _TRIED:
        if all(a == b or _apart(a, b, digits) for a, b in _pairs(left, right)):
            return _cut(left, digits, fractions=True), _cut(right, digits, fractions=True)
    return left, right


def _pairs(left: Shown, right: Shown) -> Iterator[tuple[str, str]]:
    """Entry against entry; a number stands against every entry of an array."""
    if isinstance(left, str) and isinstance(right, str):
        yield left, right
        return
    lefts = [left] * len(right) if isinstance(left, str) else left
    rights = [right] * len(left) if isinstance(right, str) else right
    for a, b in zip(lefts, rights, strict=False):
        yield from _pairs(a, b)


def _apart(left: str, right: str, digits: int) -> bool:
    if left.startswith("0 ± ") or right.startswith("0 ± ") or "oo" in left + right:
        return True
    values = _leading(left, digits), _leading(right, digits)
    return None not in values and values[0] != values[1]


def _leading(number: str, digits: int) -> Decimal | None:
    above, _, below = number.partition("/")
    try:
        return Context(digits, ROUND_DOWN).divide(Decimal(above), Decimal(below or 1))
    except ArithmeticError:
        return None


def _cut(value: Shown, digits: int, *, fractions: bool) -> Shown:
    if not isinstance(value, str):
        return [_cut(item, digits, fractions=fractions) for item in value]
    if fractions and (found := _LONG_FRACTION.fullmatch(value)):
        context = Context(digits + 20, ROUND_DOWN)
        decimal = f"{context.divide(Decimal(found[1]), Decimal(found[2])):g}"
        value = decimal if "." in decimal else value
    return _LONG_DECIMAL.sub(lambda number: shortened(number[0], digits), value)
