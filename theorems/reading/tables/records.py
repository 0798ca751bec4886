"""Tables with named columns, and the choice of one year or country where several are stacked."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from .. import limits
from ..wording import listed, quoted, suggestion
from .grid import Grid, Row, is_entry, without_blank_rows

AGE_HEADINGS = ("age", "ages", "age_group", "agegroup", "age_class", "年齢")
# Each option, and the columns by which it picks rows.
SELECTORS = {"country": ("code", "country", "popname"), "year": ("year", "cohort")}

_HEADER_DEPTH = 200


def plain_name(heading: str) -> str:
    """The same for "To North", "to.north" and "to_north"."""
    return re.sub(r"[\s._-]+", "_", unicodedata.normalize("NFKC", heading).strip().casefold())


@dataclass(frozen=True)
class Records:
    grid: Grid
    header: Row
    rows: Sequence[Row]

    def find(self, *names: str) -> int | None:
        """The first column with one of these plain names."""
        headings = [plain_name(cell) for cell in self.header.cells]
        return next((headings.index(name) for name in names if name in headings), None)

    def column_named(self, name: str) -> int:
        """Letter case counts where it must: a life table has both lx and Lx."""
        cells = self.header.cells
        found = [j for j, cell in enumerate(cells) if cell == name] or [
            j for j, cell in enumerate(cells) if plain_name(cell) == plain_name(name)
        ]
        if len(found) != 1:
            count = "more than one" if found else "no"
            mend = f"The columns are {listed(filter(None, cells))}."
            raise self.grid.fault(
                self.header, None, f"{count} column is named {quoted(name)}", mend
            )
        return found[0]

    def selected(self, options: Mapping[str, str]) -> Records:
        records = self
        for option, headings in SELECTORS.items():
            if (column := self.find(*headings)) is not None:
                records = records._with_value(option, column, options.get(option))
        return records

    def _with_value(self, option: str, column: int, wanted: str | None) -> Records:
        values = list(dict.fromkeys(row[column] for row in self.rows))
        if wanted is None and len(values) > 1:
            cause = f"the table has more than one {option}: {listed(values)}"
            raise self.grid.fault(None, None, cause, f"Pick one: {option} = {quoted(values[-1])}.")
        if wanted is not None and wanted not in values:
            mend = f"The table has {listed(values)}."
            if option == "country":
                mend = suggestion(wanted, values, "The table has")
            raise self.grid.fault(None, None, f"there is no {option} {quoted(wanted)}", mend)
        return replace(self, rows=[row for row in self.rows if wanted in (None, row[column])])


def find_header(grid: Grid, is_heading: Callable[[str], bool]) -> Row | None:
    """The first row with such a heading that is not a title which merely mentions it."""
    rows = without_blank_rows(grid.rows[:_HEADER_DEPTH])
    candidates = [
        (row, below)
        for row, below in zip(rows, [*rows[1:], None], strict=False)
        if any(map(is_heading, row.cells[:2000]))
    ]
    for row, below in candidates:
        if below and _is_record(below) and len(below.cells) - len(row.cells) in (0, 1):
            return row
    return candidates[-1][0] if candidates else None


def find_age_header(grid: Grid) -> Row | None:
    return find_header(grid, lambda cell: plain_name(cell) in AGE_HEADINGS)


def records_under(grid: Grid, header: Row) -> Records:
    rows = [row for row in without_blank_rows(grid.rows) if row.line > header.line]
    rows = [row for row in rows if row.cells != header.cells]  # Repeated atop each page or year.
    while rows and _is_note(rows[-1], grid):
        rows.pop()
    if not rows:
        raise grid.fault(header, None, "no rows of numbers follow this header", "Add them.")
    if all(len(row.cells) == len(header.cells) + 1 and row.cells[-1] for row in rows):
        if [row[0] for row in rows[:2]] != ["1", "2"] and grid.separator != " ":
            cause = "every row has one cell more than this header"
            raise grid.fault(header, None, cause, "Name every column; check for decimal commas.")
        header = Row(header.line, ["", *header.cells])  # R leaves its row names without a heading.
    if len(header.cells) > limits.ORDER:
        cause = f"the table has more columns than the limit of {limits.ORDER}"
        raise grid.fault(header, None, cause, "Keep only those that are needed.")
    width = max(j for j, cell in enumerate(header.cells) if cell) + 1
    for row in rows:
        if len(row.cells) < width or any(row.cells[len(header.cells) :]):
            cause = f"this row has {len(row.cells)} cells, but the header has {width}"
            grid.fault(row, None, cause, "Give every row one cell for each column.")
    grid.raise_faults()
    return Records(grid, header, rows)


def _is_record(row: Row) -> bool:
    return any(map(is_entry, row.cells))


def _is_note(row: Row, grid: Grid) -> bool:
    cells = [cell for cell in row.cells if cell]
    if re.match(r"[\d<>≥\[]", cells[0]) or is_entry(cells[0]):
        return False
    return (
        not _is_record(row)
        or (
            2 * sum(map(is_entry, cells)) < len(cells) and (grid.separator == " " or len(cells) < 4)
        )
        or bool(re.match(r"(notes?|sources?)\b", cells[0], re.IGNORECASE))
    )


def check_selectors(tables: Sequence[Records], options: Mapping[str, str]) -> None:
    """A year or country that picks nothing would seem to have been honoured."""
    for option, headings in SELECTORS.items():
        if option in options and all(table.find(*headings) is None for table in tables):
            cause = f"{option} is given, but no column is named {' or '.join(headings)}"
            raise tables[0].grid.fault(None, None, cause, f"Leave out {option}.")
