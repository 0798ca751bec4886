"""Hold one computed number against one printed number, digit for digit."""

from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum

from flint import fmpq

from ...numeric.certified import decimal_string
from ...numeric.errors import InvalidInput, NumericError
from ...numeric.matrix import Matrix
from ...numeric.real import rational
from ...numeric.scalars import Complex, Infinity
from ...symbolic.evaluation import Value, relate
from ...symbolic.evaluation.values import matrix
from ...symbolic.tree import Numeral
from ..claim import Printed
from ..outcome import Digits
from ..showing import shown

_EXTRA_DIGITS = 4


class Fit(IntEnum):
    """From best to worst, so that a list fits as well as its worst entry."""

    RIGHT = 0
    SEEMS_RIGHT = 1  # On the very edge, as far as precision reaches.
    TRUNCATED = 2
    WRONG = 3


@dataclass(frozen=True)
class Entry:
    label: str
    value: Value
    printed: Numeral

    @property
    def window(self) -> tuple[fmpq, fmpq]:
        """The values that round to the printed one."""
        centre, half = rational(self.printed.value), rational(self.printed.unit) / 2
        return centre - half, centre + half

    @property
    def truncation_window(self) -> tuple[fmpq, fmpq]:
        """The values whose digits begin with the printed ones, with the far end left out."""
        centre, unit = rational(self.printed.value), rational(self.printed.unit)
        if centre < 0 or self.printed.text.startswith("-"):
            return centre - unit, centre
        return centre if centre else -unit, centre + unit

    def fit(self) -> Fit:
        value = self.value
        if isinstance(value, Complex):
            if not relate(value.im, "==", fmpq(0)):
                return Fit.WRONG
            value = value.re
        low, high = self.window
        if low == high:
            tests = [relate(value, "==", low)]
        else:
            tests = [relate(value, ">=", low), relate(value, "<=", high)]
        if all(test.value for test in tests):
            return Fit.RIGHT if all(test.certain for test in tests) else Fit.SEEMS_RIGHT
        low, high = self.truncation_window
        cut_short = relate(value, ">", low).value and relate(value, "<", high).value
        return Fit.TRUNCATED if cut_short else Fit.WRONG

    def digits(self, fit: Fit, allowed: tuple[str, str] | None = None) -> Digits:
        computed = self.in_printed_notation(self.value)
        return Digits(self.label, self.printed.text, computed, fit <= Fit.SEEMS_RIGHT, allowed)

    def in_printed_notation(self, value: Value, least_digits: int = 0) -> str:
        text = self.printed.text
        if "/" in text or isinstance(value, Complex | Infinity):
            return str(shown(value))
        percent = "%" * text.endswith("%")
        count = len(Decimal(text.removesuffix("%")).as_tuple().digits) + _EXTRA_DIGITS
        try:
            computed = decimal_string(value * 100 if percent else value, max(count, least_digits))
        except NumericError:
            return str(shown(value))
        if "±" not in computed and computed != "0":
            if "e" in text.lower():
                computed = f"{Decimal(computed):e}".replace("e+", "e")
            elif abs(Decimal(computed).adjusted()) < 40:
                computed = f"{Decimal(computed):f}"
        return computed + percent


def entries(value: Value, printed: Printed) -> list[Entry]:
    """Pair each printed number with its value. A vector may be printed as a row or a column."""
    table: Matrix = matrix(value)
    rows = printed if isinstance(printed, tuple) else (printed,)
    grid = [row if isinstance(row, tuple) else (row,) for row in rows]
    numerals = [cell for row in grid for cell in row if isinstance(cell, Numeral)]
    shape = len(grid), len(grid[0])
    fits = table.shape == shape or (1 in shape and table.shape == shape[::-1])
    if not fits or len(numerals) != len(table.entries):
        raise InvalidInput(
            f"the value is {table.rows}×{table.columns}, "
            f"but what is printed is {shape[0]}×{shape[1]}"
        )

    def label(place: int) -> str:
        if len(numerals) == 1:
            return ""
        row, column = divmod(place, table.columns)
        return f"[{place + 1}]" if 1 in shape else f"[{row + 1}, {column + 1}]"

    return [Entry(label(k), table.entries[k], numeral) for k, numeral in enumerate(numerals)]
