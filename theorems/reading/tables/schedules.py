"""A one-state model from a life table and a fertility schedule, each in a file of its own.

This is how the Human Mortality and Human Fertility Databases publish them. The two need not have
the same age groups: the model changes its rates wherever either does.
"""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from ....symbolic.tree import Numeral, RateTable
from ..wording import listed
from .ages import Age, check_succession, read_ages
from .cells import read_cells
from .grid import Grid, Row
from .rate_plan import Term, rate_table, share_of_daughters
from .rates import age_records, check_model_size
from .records import Records, check_selectors

_DEATH_RATES = ("mx", "nmx", "m(x)", "mortality")
_BIRTH_RATES = ("asfr", "fx", "nfx", "f(x)", "fertility")


@dataclass(frozen=True)
class _Schedule:
    rows: list[Row]
    ages: list[Age]
    rates: list[Numeral]

    def group_at(self, age: Fraction) -> int:
        return bisect_right(self.ages, age, key=lambda group: group.start) - 1


def is_life_table(header: Row) -> bool:
    """Whether the header is a database's, which has deaths or births but not both."""
    names = {cell.casefold() for cell in header.cells}
    return bool(names & {"mx", "asfr", "female"}) and not names & {"mortality", "fertility"}


def combined_table(
    life_grid: Grid, birth_grid: Grid, source: str, options: Mapping[str, str]
) -> RateTable:
    (life, life_ages), (births, birth_ages) = age_records(life_grid), age_records(birth_grid)
    check_selectors([life, births], options)
    daughters = share_of_daughters(life_grid, options)
    if daughters is None:
        cause = "a fertility schedule may count sons too, and the model counts daughters only"
        mend = "Give their share, such as daughters = 0.4886, or 1 if only they are counted."
        raise life_grid.fault(None, None, cause, mend)
    life, births = life.selected(options), births.selected(options)
    mortality = _schedule(life, life_ages, _death_column(life, options), options)
    fertility = _schedule(births, birth_ages, _birth_column(births), options)
    if mortality.ages[0].start != 0:
        cause, mend = "the life table must start at age 0", "Add the younger ages."
        raise life_grid.fault(mortality.rows[0], life_ages, cause, mend)
    end = _end_of_childbearing(birth_grid, fertility)
    starts = sorted({end, *(age.start for age in mortality.ages + fertility.ages)})
    check_model_size(life_grid, len(starts), 1)
    terms = []
    for group, start in enumerate(starts):
        terms.append(Term("mortality", group, 0, 0, mortality.group_at(start)))
        if fertility.ages[0].start <= start < end:
            cell = len(mortality.rates) + fertility.group_at(start)
            terms.append(Term("fertility", group, 0, 0, cell))
    return rate_table(source, starts, ["all"], mortality.rates + fertility.rates, terms, daughters)


def _death_column(records: Records, options: Mapping[str, str]) -> int:
    if "column" in options:
        return records.column_named(options["column"])
    if (column := records.find(*_DEATH_RATES)) is not None:
        return column
    # The database's files of deaths, exposures and rates all have Female, Male and Total.
    mend = f'Name it, as in column = "Female". The columns are {listed(records.header.cells)}.'
    raise records.grid.fault(records.header, None, "no column mx holds the death rates", mend)


def _birth_column(records: Records) -> int:
    if (column := records.find(*_BIRTH_RATES)) is not None:
        return column
    mend = "Use a file of age-specific rates, such as asfrRR.txt, or name its column ASFR."
    raise records.grid.fault(records.header, None, "no column ASFR holds the birth rates", mend)


def _schedule(
    records: Records, age_column: int, column: int, options: Mapping[str, str]
) -> _Schedule:
    grid = records.grid
    check_model_size(grid, len(records.rows), 1)
    ages = read_ages(grid, records.rows, age_column)
    check_succession(grid, records.rows, ages, age_column)
    ordered = sorted(zip(ages, records.rows, strict=True), key=lambda pair: pair[0].start)
    rows = [row for _, row in ordered]
    rates = [rate for (rate,) in read_cells(grid, rows, [column], options)]
    for row, rate in zip(rows, rates, strict=True):
        if rate.value < 0:
            grid.fault(row, column, "this rate is negative", "Rates are 0 or more.")
    grid.raise_faults()
    return _Schedule(rows, [age for age, _ in ordered], rates)


def _end_of_childbearing(grid: Grid, schedule: _Schedule) -> Fraction:
    """A last group without an end, such as 55+, is as wide as the one before it."""
    last = schedule.ages[-1]
    if len(schedule.ages) == 1:
        cause, mend = "one age group does not say how groups end", "Add the next, with a rate of 0."
        raise grid.fault(schedule.rows[0], None, cause, mend)
    before = schedule.ages[-2]
    if not last.ends:
        return 2 * last.start - before.start
    # After 40-45 the group 45-50 ends at 50; after 40-44 the group 45-49 does too.
    return last.ends[-1] if before.ends and before.ends[-1] == last.start else last.ends[0]
