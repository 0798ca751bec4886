"""The controlled system's data: rates that are constant within age groups."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from flint import fmpq

from ..coercion import as_number, as_vector
from ..elementary import exp, log
from ..errors import InvalidInput, LimitExceeded
from ..real import Number, reciprocal, sign, total

WORKING_AGE, OLD_AGE = 15, 65  # The support ratio is ages 15 to under 65, over ages from 65.
MAX_GROUPS = 200


@dataclass(frozen=True, eq=False)
class Span:
    """Ages over which nothing changes. `width` is None for the open last one."""

    start: fmpq
    width: fmpq | None
    mortality: Number
    maternity: Number  # k h: births a year to each person, for β = 1.
    survival: Number  # l(start)
    lived_before: Number  # L(start)
    lived: Number  # The integral of l over the span.


@dataclass(frozen=True, eq=False)
class ControlledSystem:
    """Made by `controlled_system`. The spans are the age groups, also cut at ages 15 and 65."""

    ages: tuple[fmpq, ...]
    spans: tuple[Span, ...]
    crowding: Number

    @property
    def fertile(self) -> list[Span]:
        return [span for span in self.spans if sign(span.maternity)]

    @property
    def end_of_childbearing(self) -> fmpq:
        return self.spans[self.spans.index(self.fertile[-1]) + 1].start

    @property
    def working(self) -> list[Span]:
        return [span for span in self.spans if WORKING_AGE <= span.start < OLD_AGE]

    @property
    def old(self) -> list[Span]:
        return [span for span in self.spans if span.start >= OLD_AGE]


def controlled_system(
    ages: Any,
    fertility_pattern: Any,
    *,
    mortality: Any = None,
    survivors: Any = None,
    last_expectancy: Any = None,
    female_share: Any = 0.5,
    crowding: Any = 0,
) -> ControlledSystem:
    """A system from one number for each age group; `ages` are their starts, and the last is open.

    Give `mortality` a person-year, or a life table's `survivors` with the life expectancy in its
    last row. `fertility_pattern` is any multiple of the birth rates; it is scaled to integral 1.
    `female_share` is one number or one for each group. `crowding` is δ, for p in persons per year
    of age if the populations are given in persons.
    """
    starts = _starts(ages)
    widths = [later - earlier for earlier, later in pairwise(starts)]
    rates = _mortality(widths, mortality, survivors, last_expectancy)
    pattern = per_group(fertility_pattern, "fertility_pattern", len(starts))
    if sign(pattern[-1]):
        raise InvalidInput(
            f"the last age group, from {starts[-1]}, is open, so its fertility_pattern must be 0; "
            "add a group that starts where childbearing ends"
        )
    is_list = isinstance(female_share, list | tuple) or getattr(female_share, "shape", ())
    shares = female_share if is_list else [female_share] * len(starts)
    shares = per_group(shares, "female_share", len(starts))
    if any(sign(share - 1) > 0 for share in shares):
        raise InvalidInput("female_share must lie in [0, 1]; write 0.488 for 48.8%")
    births = [k * h for k, h in zip(shares, pattern, strict=True)]
    if not any(map(sign, births)):
        raise InvalidInput("no age group has both women and a positive fertility_pattern")
    scale = reciprocal(total(h * width for h, width in zip(pattern, widths, strict=False)))
    spans = _spans(starts, rates, [rate * scale for rate in births])
    return ControlledSystem(tuple(starts), spans, nonnegative(crowding, "crowding"))


def nonnegative(value: Any, name: str) -> Number:
    number = as_number(value, name)
    if sign(number) < 0:
        raise InvalidInput(f"{name} is {float(number):g}, but it cannot be negative")
    return number


def per_group(values: Any, name: str, groups: int) -> list[Number]:
    entries = as_vector(values, name).entries
    if len(entries) != groups:
        raise InvalidInput(f"there are {groups} age groups, but {name} has {len(entries)} numbers")
    return [nonnegative(x, f"entry {place} of {name}") for place, x in enumerate(entries, 1)]


def _starts(ages: Any) -> list[fmpq]:
    column = as_vector(list(ages) if isinstance(ages, range) else ages, "ages")
    starts = list(column.entries)
    if column.exact is None or starts[0] != 0 or any(b <= a for a, b in pairwise(starts)):
        raise InvalidInput("ages must be decimals or fractions that start at 0 and rise")
    if len(starts) > MAX_GROUPS:
        raise LimitExceeded(f"{len(starts)} age groups are past the limit of {MAX_GROUPS}")
    return starts


def _mortality(widths: list[fmpq], rates: Any, survivors: Any, expectancy: Any) -> list[Number]:
    if (rates is None) == (survivors is None) or (survivors is None) != (expectancy is None):
        raise InvalidInput("give either mortality, or survivors together with last_expectancy")
    if rates is not None:
        given = per_group(rates, "mortality", len(widths) + 1)
        if not sign(given[-1]):
            raise InvalidInput("the last age group is open, so its mortality must be positive")
        return given
    alive = per_group(survivors, "survivors", len(widths) + 1)
    for place, (earlier, later) in enumerate(pairwise(alive), 2):
        if not sign(later) or sign(later - earlier) > 0:
            raise InvalidInput(f"entry {place} of survivors is zero or above the one before it")
    if not sign(years := nonnegative(expectancy, "last_expectancy")):
        raise InvalidInput("last_expectancy must be positive")
    closed = [log(a / b) / width for (a, b), width in zip(pairwise(alive), widths, strict=True)]
    return [*closed, reciprocal(years)]


def _spans(starts: list[fmpq], rates: list[Number], births: list[Number]) -> tuple[Span, ...]:
    cuts = sorted({*starts, fmpq(WORKING_AGE), fmpq(OLD_AGE)})
    spans: list[Span] = []
    hazards: list[Number] = []
    for start, end in zip(cuts, [*cuts[1:], None], strict=True):
        group = sum(age <= start for age in starts) - 1
        # Sums in pairs, not running ones: those would nest as deep as there are groups.
        rate, survival = rates[group], exp(-total(hazards))
        before = total(span.lived for span in spans)
        width = None if end is None else end - start
        if width is None:
            lived = survival * reciprocal(rate)
        else:
            lived = survival * ((1 - exp(-rate * width)) / rate if sign(rate) else width)
            hazards.append(rate * width)
        spans.append(Span(start, width, rate, births[group], survival, before, lived))
    return tuple(spans)
