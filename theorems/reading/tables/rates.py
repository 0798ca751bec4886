"""A rate table: one row for each age group and state."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from ....symbolic.tree import Numeral, RateTable
from .. import limits
from ..wording import printable, quoted
from .ages import check_succession, read_ages
from .cells import read_cells
from .grid import Grid, Row, is_dash, without_blank_rows
from .rate_columns import RateColumn, rate_columns
from .rate_plan import Term, rate_table, share_of_daughters
from .records import (
    AGE_HEADINGS,
    Records,
    check_selectors,
    find_age_header,
    plain_name,
    records_under,
)


def age_records(grid: Grid) -> tuple[Records, int]:
    """The rows under a header with a column of ages, and that column."""
    header = find_age_header(grid)
    if header is None:
        row = next(iter(without_blank_rows(grid.rows)), None)
        mend = "Begin the table with a header such as age,mortality,fertility."
        raise grid.fault(row, None, "there is no column named age", mend)
    records = records_under(grid, header)
    column = records.find(*AGE_HEADINGS)
    assert column is not None
    return records, column


def check_model_size(grid: Grid, groups: int, states: int) -> None:
    if (
        states > limits.STATES
        or groups > limits.AGE_GROUPS
        or groups * states**2 > limits.RATE_ENTRIES
    ):
        cause = (
            f"{groups} age groups and {states} states are past the limit of {limits.AGE_GROUPS} "
            f"groups, {limits.STATES} states, or {limits.RATE_ENTRIES:,} for groups × states²"
        )
        raise grid.fault(None, None, cause, "Merge some of them.")


def multistate_table(grid: Grid, source: str, options: Mapping[str, str]) -> RateTable:
    records, age_column = age_records(grid)
    check_selectors([records], options)
    records = records.selected(options)
    if "column" in options:
        cause = "column names the death rates of a life table, which goes with a fertility file"
        raise grid.fault(None, None, cause, 'Add fertility = "FILE", or leave out column.')
    states, origins = _states(records)
    columns = rate_columns(records, states, options)
    ages, groups = _age_groups(records, age_column, states, origins)
    rows = [
        _with_own_state_filled(r, s, columns) for r, s in zip(records.rows, origins, strict=True)
    ]
    numbers = read_cells(grid, rows, [column.index for column in columns], options)
    per = next((k for k, column in enumerate(columns) if column.quantity == "population"), 0)
    terms = []
    for position, (row, values) in enumerate(zip(rows, numbers, strict=True)):
        group, origin, first = groups[position], origins[position], position * len(columns)
        if values[per].value == 0 and any(column.is_count for column in columns):
            cause = "the population is 0, so the counts in this row give no rates"
            grid.fault(row, columns[per].index, cause, "Merge the group with the one before it.")
        for k, (column, value) in enumerate(zip(columns, values, strict=True)):
            if value.value != 0:
                _check_value(records, row, column, value, origin, group == len(ages) - 1)
                destination = origin if column.destination is None else column.destination
                divisor = first + per if column.is_count else None
                terms.append(Term(column.quantity, group, origin, destination, first + k, divisor))
    grid.raise_faults()
    cells = [value for values in numbers for value in values]
    return rate_table(source, ages, states, cells, terms, share_of_daughters(grid, options))


def _states(records: Records) -> tuple[list[str], list[int]]:
    """The states in the order in which they first appear, and each row's."""
    column = records.find("state")
    if column is None:
        return ["all"], [0] * len(records.rows)
    numbers: dict[str, int] = {}
    names, origins = [], []
    for row in records.rows:
        if not row[column]:
            records.grid.fault(row, column, "the state is blank", "Name the state in every row.")
        origins.append(numbers.setdefault(plain_name(row[column]), len(numbers)))
        if len(numbers) > len(names):
            names.append(printable(row[column]))
    records.grid.raise_faults()
    check_model_size(records.grid, len(records.rows) // len(names), len(names))
    return names, origins


def _age_groups(
    records: Records, column: int, states: Sequence[str], origins: Sequence[int]
) -> tuple[list[Fraction], list[int]]:
    """The ages at which groups start, and each row's group."""
    grid, rows = records.grid, records.rows
    ages = read_ages(grid, rows, column)
    first_rows = {age.start: row for age, row in zip(ages[::-1], rows[::-1], strict=True)}
    starts = sorted(first_rows)
    check_model_size(grid, len(starts), len(states))
    if starts[0] != 0:
        mend = "Add the younger groups, with their mortality and a fertility of 0."
        raise grid.fault(first_rows[starts[0]], column, "the first group must start at age 0", mend)
    for state, name in enumerate(states):
        own = [position for position, origin in enumerate(origins) if origin == state]
        if absent := sorted(set(starts) - {ages[position].start for position in own}):
            row = first_rows[absent[0]]
            cause = f"the state {quoted(name)} has no row for age {row[column]}"
            raise grid.fault(row, column, cause, "Give every state the same age groups.")
        check_succession(grid, [rows[p] for p in own], [ages[p] for p in own], column)
    group_of = {start: group for group, start in enumerate(starts)}
    return starts, [group_of[age.start] for age in ages]


def _with_own_state_filled(row: Row, origin: int, columns: Sequence[RateColumn]) -> Row:
    """Tables leave the rate of moving to one's own state blank, and it can only be 0."""
    cells = list(row.cells)
    for column in columns:
        is_own = column.quantity == "move" and column.destination == origin
        if is_own and (not row[column.index] or is_dash(row[column.index])):
            cells[column.index] = "0"
    return Row(row.line, cells)


def _check_value(
    records: Records, row: Row, column: RateColumn, value: Numeral, origin: int, is_last: bool
) -> None:
    heading = records.header[column.index]
    if value.value < 0:
        cause, mend = f"{heading} is negative", "Rates and counts are 0 or more."
    elif column.quantity == "move" and column.destination == origin:
        cause, mend = f"{heading} is a move to the row's own state", "Write 0 here."
    elif column.quantity == "fertility" and is_last:
        cause = "the last age group is open, so it can have no fertility"
        mend = "Add a group such as 50+ after the last fertile one."
    else:
        return
    records.grid.fault(row, column.index, cause, mend)
