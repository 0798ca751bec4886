"""A grid as a matrix, or one of its named columns as a vector."""

from collections.abc import Mapping
from dataclasses import replace

from ....symbolic.tree import MatrixTable, Numeral
from .. import limits
from ..wording import listed, printable, quoted
from .ages import parse_age, read_ages
from .cells import read_cells
from .grid import Grid, is_entry, without_blank_rows
from .layout import find_block
from .records import (
    AGE_HEADINGS,
    Records,
    check_selectors,
    find_age_header,
    find_header,
    plain_name,
    records_under,
)

_MARGIN = 500


def matrix_table(grid: Grid, source: str, options: Mapping[str, str]) -> MatrixTable:
    if "column" in options:
        return _column_vector(grid, source, options)
    header = find_age_header(grid)
    is_stacked = header is not None and "year" in map(plain_name, header.cells)
    if is_stacked or options.keys() & {"year", "country", "ages"}:
        names = f" The columns are {listed(filter(None, header.cells))}." if header else ""
        cause = "a table by year or age gives one column at a time"
        raise grid.fault(None, None, cause, f'Name it, as in column = "lx".{names}')
    # Before the search for the block, which is slow; titles and labels may take some room.
    filled = without_blank_rows(grid.rows)
    _check_order(
        grid, max(len(filled), *(sum(map(bool, row.cells)) for row in filled), 0) - _MARGIN
    )
    block = find_block(grid)
    _check_order(grid, max(len(block.rows), len(block.columns)))
    rows = read_cells(grid, block.rows, block.columns, options, blank_is_zero=True)
    labels = tuple(map(printable, block.labels))
    if len(rows) == 1 and len(rows[0]) > 1 and (grid.labelled or "shape" in options):
        rows, labels = [(entry,) for entry in rows[0]], ()
    if "shape" in options and len(rows[0]) > 1:
        cause = f"this is a {len(rows)}×{len(rows[0])} matrix, not a vector"
        raise grid.fault(None, None, cause, "Leave out shape, or pick a column or range.")
    return MatrixTable(source, tuple(rows), labels)


def _check_order(grid: Grid, order: int) -> None:
    if order > limits.ORDER:
        cause = f"the matrix has more rows or columns than the limit of {limits.ORDER}"
        raise grid.fault(None, None, cause, "Use a smaller model.")


def _column_vector(grid: Grid, source: str, options: Mapping[str, str]) -> MatrixTable:
    name = options["column"]
    header = find_header(grid, lambda cell: plain_name(cell) == plain_name(name))
    header = header or find_age_header(grid)
    if header is None:
        rows = without_blank_rows(grid.rows)
        header = next((row for row in rows if not any(map(is_entry, row.cells))), None)
    if header is None:
        cause = f"no column is named {quoted(name)}"
        raise grid.fault(None, None, cause, 'Give the cells instead: range = "B3:B7".')
    records = records_under(grid, header)
    column = records.column_named(name)
    check_selectors([records], options)
    if plain_name(name) != "year":
        records = records.selected(options)
    age_column = records.find(*AGE_HEADINGS)
    if "ages" in options:
        records = _within_ages(records, age_column, options["ages"])
    _check_order(grid, len(records.rows))
    if column == age_column:
        rows = [(Numeral.of(age.start),) for age in read_ages(grid, records.rows, column)]
    else:
        rows = read_cells(grid, records.rows, [column], options)
    labels = () if age_column is None else tuple(printable(r[age_column]) for r in records.rows)
    return MatrixTable(source, tuple(rows), labels)


def _within_ages(records: Records, column: int | None, text: str) -> Records:
    grid, span = records.grid, parse_age(text)
    if span is None or column is None:
        cause = f"ages = {quoted(text)} needs a column named age, and a span of ages"
        raise grid.fault(None, None, cause, 'Write ages = "15-49" or ages = "65+".')
    last = span.ends[-1] if span.ends else span.start
    rows = [
        row
        for row, age in zip(records.rows, read_ages(grid, records.rows, column), strict=True)
        if span.start <= age.start and (span.is_open or age.start <= last)
    ]
    if not rows:
        raise grid.fault(None, None, f"no age group starts within {quoted(text)}", "Widen it.")
    return replace(records, rows=rows)
