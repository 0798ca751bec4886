"""Compute one quantity, so that its failure becomes a reason and spares the others."""

from collections.abc import Callable
from typing import Any, TypeVar

from flint import fmpq

from ...numeric.certified import decimal_string, decimal_strings
from ...numeric.elementary import absolute, log
from ...numeric.errors import NumericError, Undefined, Unresolved
from ...numeric.real import Number, certain_sign
from .record import Quantity

T = TypeVar("T")


def measured(
    digits: int, key: str, name: str, definition: str, compute: Callable[[], Any]
) -> Quantity:
    """`compute` gives a scalar, a matrix, a truth value, or text that is shown as it is."""
    try:
        value = compute()
        if isinstance(value, bool):
            value = "true" if value else "false"
        elif isinstance(value, int):
            value = str(value)
        elif not isinstance(value, str | list):
            value = decimal_strings(value, digits)
    except NumericError as error:
        reason = f"undecided, since {error}" if isinstance(error, Unresolved) else str(error)
        return Quantity(key, name, definition, None, reason)
    return Quantity(key, name, definition, value)


def attempt(compute: Callable[[], T]) -> T | None:
    """For warnings and figures: the quantities already say why a value is missing."""
    try:
        return compute()
    except (NumericError, OverflowError):
        return None


def rough(x: fmpq | int) -> str:
    """For a sentence."""
    return decimal_string(fmpq(x), 4)


def doubling_time(rate: Number) -> Number:
    if certain_sign(rate, "the growth rate") == 0:
        raise Undefined("the population neither grows nor shrinks")
    return log(fmpq(2)) / absolute(rate)
