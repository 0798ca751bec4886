"""Values as the strings that outcomes carry."""

from typing import Any

from flint import fmpq

from ..numeric.certified import decimal_string, decimal_strings
from ..numeric.errors import NumericError
from ..numeric.matrix import Matrix
from ..symbolic.evaluation import Truth, Value
from .outcome import Shown, Sides

SIDE_DIGITS = 20
_SHORT_FRACTION_BITS = 48


def shown(value: Value, digits: int = SIDE_DIGITS) -> Shown:
    """Short fractions stay fractions; other numbers get every digit correct."""
    if isinstance(value, Matrix):
        rows: list[Any] = [[shown(x, digits) for x in row] for row in value.tolist()]
        return [row[0] for row in rows] if value.columns == 1 else rows
    if isinstance(value, Truth):
        return str(value.value).lower()
    if isinstance(value, fmpq) and value.height_bits() <= _SHORT_FRACTION_BITS:
        return str(value)
    for attempt in (digits, 6):
        try:
            return decimal_string(value, attempt)
        except NumericError:
            continue
    return "(too few digits are certain)"


def sides_of(label: str, left: Value, relation: str, right: Value, truth: Truth) -> Sides:
    """With enough digits to show a difference that decides the matter."""
    digits = SIDE_DIGITS
    differ = truth.certain and truth.value == (relation in ("!=", "<", ">")) and not truth.tie
    while differ and digits < 320 and shown(left, digits) == shown(right, digits):
        digits *= 2
    error = "" if truth.certain else "the enclosures overlap"
    return Sides(label, shown(left, digits), relation, shown(right, digits), truth.value, error)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def decimals(value: Value, digits: int) -> Shown:
    """To `digits` digits where precision allows, so that showing a value never costs a verdict."""
    try:
        return decimal_strings(value, digits)
    except NumericError:
        return shown(value)
