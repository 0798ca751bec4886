"""Audit a printed life table: which rows contradict the definitions of its columns?

For the age group from x to x + n, with survivors l, deaths d, death probability q and life
expectancy e, the rules are

    survivors     l(x+n) ≤ l(x)
    deaths        d(x) = l(x) − l(x+n)
    probability   q(x) = d(x) / l(x)
    expectancy    n l(x+n) ≤ l(x) e(x) − l(x+n) e(x+n) ≤ n l(x)

Every number stands for all values that round to it, and the arithmetic is exact. So a fault is
certain: no rounding explains it. Rules are tried one row at a time, so a table without faults may
still be wrong.
"""

import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, NamedTuple, TypeAlias

from .coercion import as_number
from .errors import InvalidInput
from .real import Real, fraction

__all__ = ["RowFault", "audit_life_table"]

Rule: TypeAlias = Literal["survivors", "deaths", "probability", "expectancy"]

_GROUPED_DIGITS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_COLUMNS = {"survivors": "lx", "deaths": "dx", "probability": "qx", "expectancy": "ex"}


@dataclass(frozen=True)
class RowFault:
    """The row that starts at `age` breaks `rule`: its neighbours allow only `low` to `high`.

    The wrong digit may be in any number that the rule uses, also in the next row.
    """

    age: Fraction
    rule: Rule
    printed: str
    low: Fraction
    high: Fraction

    def __str__(self) -> str:
        return (
            f"age {float(self.age):g}: {_COLUMNS[self.rule]} is {self.printed}, but the other "
            f"numbers allow {float(self.low):.7g} to {float(self.high):.7g}"
        )


class _Printed(NamedTuple):
    text: str
    low: Fraction
    high: Fraction


_NOBODY = _Printed("0", Fraction(0), Fraction(0))
_Range: TypeAlias = tuple[Fraction, Fraction]


def audit_life_table(
    ages: Any, lx: Any, *, dx: Any = None, qx: Any = None, ex: Any = None, open_ended: bool = True
) -> list[RowFault]:
    """All faults, by rising age. `ages` are the starts of the rows; other columns may be left out.

    Give numbers as strings, such as "0.00600" or "99,652", to keep their printed digits: a float
    loses its trailing zeros, and the audit is then more lenient. A fraction is exact. Unless
    `open_ended` is false, everybody dies in the last row.
    """
    starts = [_exact(age, f"row {row} of ages") for row, age in enumerate(_items(ages, "ages"), 1)]
    for earlier, later in pairwise(starts):
        if later <= earlier:
            raise InvalidInput(f"ages must rise, but {later} follows {earlier}")
    alive = _column(lx, "lx", len(starts))
    deaths, risks, years = (
        [] if column is None else _column(column, name, len(starts))
        for column, name in ((dx, "dx"), (qx, "qx"), (ex, "ex"))
    )
    faults = []
    for row, (age, now) in enumerate(zip(starts, alive, strict=True)):
        is_last = row == len(starts) - 1
        after = alive[row + 1] if not is_last else _NOBODY if open_ended else None
        tests: list[tuple[Rule, _Printed, _Range]] = []
        if row:
            tests.append(("survivors", now, (Fraction(0), alive[row - 1].high)))
        if deaths and after:
            tests.append(("deaths", deaths[row], (now.low - after.high, now.high - after.low)))
        if risks and now.low > 0:
            allowed = _risk(now, after, deaths[row] if deaths else None)
            tests.append(("probability", risks[row], allowed))
        if years and after and not is_last and now.low > 0:
            width = starts[row + 1] - age
            tests.append(("expectancy", years[row], _expectancy(now, after, years[row + 1], width)))
        faults += [
            RowFault(age, rule, printed.text, low, high)
            for rule, printed, (low, high) in tests
            if printed.high < low or printed.low > high
        ]
    return faults


def _risk(now: _Printed, after: _Printed | None, deaths: _Printed | None) -> _Range:
    if after is _NOBODY:
        return Fraction(1), Fraction(1)
    if deaths:
        return min(deaths.low / now.high, Fraction(1)), min(deaths.high / now.low, Fraction(1))
    if after:
        return 1 - after.high / now.low, 1 - after.low / now.high
    return Fraction(0), Fraction(1)


def _expectancy(now: _Printed, after: _Printed, later: _Printed, width: Fraction) -> _Range:
    """Those who die in the row live between none and all of it."""
    return after.low / now.high * (width + later.low), width + after.high / now.low * later.high


def _items(column: Any, name: str) -> list[Any]:
    items = column.tolist() if hasattr(column, "tolist") else column
    if not isinstance(items, list | tuple | range) or not items:
        raise InvalidInput(f"{name} is {column!r}, but a list with one number a row is needed")
    return list(items)


def _column(column: Any, name: str, rows: int) -> list[_Printed]:
    items = _items(column, name)
    if len(items) != rows:
        raise InvalidInput(f"there are {rows} ages, but {name} has {len(items)} numbers")
    return [_printed(item, f"row {row} of {name}") for row, item in enumerate(items, 1)]


def _printed(item: Any, name: str) -> _Printed:
    text = str(item).strip()
    if isinstance(item, float) and item.is_integer():
        text = str(int(item))  # 348.0 was printed as 348 for all we know.
    plain = text.replace(",", "") if _GROUPED_DIGITS.fullmatch(text) else text
    value = _exact(plain, name)
    is_fraction = isinstance(item, numbers.Rational) and not isinstance(item, numbers.Integral)
    if is_fraction or "/" in plain:
        return _Printed(text, value, value)
    half = Fraction(10) ** int(Decimal(plain).as_tuple().exponent) / 2
    return _Printed(text, max(value - half, Fraction(0)), value + half)


def _exact(item: Any, name: str) -> Fraction:
    value = as_number(item, name)
    if isinstance(value, Real) or value < 0:
        raise InvalidInput(f"{name} is {item}, but a decimal that is not negative is needed")
    return fraction(value)
