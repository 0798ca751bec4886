"""Age groups as tables name them: 15, 15-19, 85+, and the fertility database's 12-."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ..wording import quoted
from .grid import Grid, Row

_NUMBER = r"(\d{1,4}(?:[.,]\d{1,6})?)"
_UNIT = r"(?:years?|yrs?|y|歳|才)?"
_START = re.compile(rf"{_NUMBER}{_UNIT}(?:\+|-|andover|plus|ormore|以上)?{_UNIT}", re.ASCII)
_OPEN = re.compile(rf"(?:>=|≥){_NUMBER}", re.ASCII)
_SPAN = re.compile(rf"{_NUMBER}(?:-{{1,2}}|to|~|〜){_NUMBER}{_UNIT}", re.ASCII)
_HALF_OPEN = re.compile(rf"\[{_NUMBER.replace(',', '')},{_NUMBER}\)", re.ASCII)
_UNDER = re.compile(rf"(?:<|under){_NUMBER}", re.ASCII)


@dataclass(frozen=True)
class Age:
    start: Fraction
    ends: tuple[Fraction, ...] = ()  # Where the next group may start; 15-19 ends at 20.
    is_open: bool = False


def parse_age(text: str) -> Age | None:
    text = re.sub("[–—−‐‑]", "-", "".join(unicodedata.normalize("NFKC", text[:40]).lower().split()))

    def number(digits: str) -> Fraction:
        return Fraction(digits.replace(",", "."))

    if match := _SPAN.fullmatch(text):
        start, end = number(match[1]), number(match[2])
        return Age(start, (end + 1, end)) if start <= end else None
    if match := _HALF_OPEN.fullmatch(text):
        return Age(number(match[1]), (number(match[2]),))
    if match := _UNDER.fullmatch(text):
        return Age(Fraction(0), (number(match[1]),))
    if match := _START.fullmatch(text) or _OPEN.fullmatch(text):
        return Age(number(match[1]), is_open=bool(re.search("[+>≥以]|over|plus|more", text)))
    if re.fullmatch(r"\d(\.\d+)?e\+?0?[0-3]", text, re.ASCII):
        return Age(Fraction(text))
    return None


def read_ages(grid: Grid, rows: Sequence[Row], column: int) -> list[Age]:
    ages = []
    for row in rows:
        if age := parse_age(row[column]):
            ages.append(age)
        elif re.search(
            r"date|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", row[column].lower()
        ):
            cause = f"a spreadsheet seems to have turned this age into {quoted(row[column])}"
            grid.fault(row, column, cause, "Write only the age at which each group starts.")
        else:
            cause = f"{quoted(row[column])} is not an age group"
            grid.fault(row, column, cause, "Write 15, 15-19 or 85+ in each row; leave out totals.")
    grid.raise_faults()
    return ages


def check_succession(grid: Grid, rows: Sequence[Row], ages: Sequence[Age], column: int) -> None:
    """Each group, in the order of age, must start where the one before it ends."""
    ordered = sorted(zip(ages, rows, strict=True), key=lambda pair: pair[0].start)
    for (age, row), (following, next_row) in pairwise(ordered):
        if following.start == age.start:
            cause = f"age {next_row[column]} is given twice, also on line {row.line}"
            grid.fault(next_row, column, cause, "Give one row for each age group and state.")
        elif age.is_open or (age.ends and following.start not in age.ends):
            cause = f"the group {row[column]} is followed by {next_row[column]}"
            grid.fault(next_row, column, cause, "Let each group start where the last one ends.")
    grid.raise_faults()
