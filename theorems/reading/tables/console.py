"""What the consoles of R and MATLAB print: prompts, index labels, and wide matrices in blocks."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from .grid import Grid, Row, is_entry, without_blank_rows

_ROW_INDEX = re.compile(r"\[\d+,\]")
_MATLAB_COLUMNS = re.compile(r"Columns? \d+( (through|and) \d+)?:?")


def unwrapped(grid: Grid) -> Grid:
    """Join the blocks into which a console breaks a table that is too wide for it."""
    rows = [row for row in without_blank_rows(grid.rows) if row[0] not in (">", ">>")]
    for row in rows:
        if len(row.cells) == 2 and row[1] == "*" and is_entry(row[0]):
            mend = "Print the matrix with mat2str(A), which keeps every digit."
            raise grid.fault(row, 0, "MATLAB has taken a factor out of these numbers", mend)
    if rows and re.match(r"\d+ x \d+ sparse Matrix of class", " ".join(rows[0].cells)):
        rows = [Row(row.line, ["0" if c == "." else c for c in row.cells]) for row in rows[1:]]
    if rows and rows[0][0] == "[1]":
        return replace(grid, rows=_vector(grid, rows))
    if starts := [
        i for i, row in enumerate(rows) if _MATLAB_COLUMNS.fullmatch(" ".join(row.cells))
    ]:
        blocks = [rows[a + 1 : b] for a, b in pairwise([*starts, len(rows)])]
        return replace(grid, rows=_side_by_side(grid, blocks, labelled=False))
    rows = _joined_r_blocks(grid, rows)
    if any(_ROW_INDEX.fullmatch(row[0]) for row in rows):
        _check_row_indices(grid, rows)
    return replace(grid, rows=rows)


def _vector(grid: Grid, rows: Sequence[Row]) -> list[Row]:
    entries: list[Row] = []
    for row in rows:
        if row[0] != f"[{len(entries) + 1}]":
            mend = "Paste all of R's output for the vector, and nothing else."
            raise grid.fault(row, 0, f"this line should start with [{len(entries) + 1}]", mend)
        entries += [Row(row.line, [cell]) for cell in row.cells[1:]]
    return entries


def _joined_r_blocks(grid: Grid, rows: list[Row]) -> list[Row]:
    """R starts each block with more column names, and repeats the row names in it."""
    under_header = {i for i in range(1, len(rows)) if _follows_header(rows[i - 1], rows[i])}
    first = min((i for i in under_header if i + 1 not in under_header), default=None)
    if first is None:
        return rows
    starts = [i - 1 for i in sorted(under_header) if i >= first and rows[i][0] == rows[first][0]]
    if len(starts) < 2:
        return rows
    blocks = [
        [Row(rows[a].line, ["", *rows[a].cells]), *rows[a + 1 : b]]
        for a, b in pairwise([*starts, len(rows)])
    ]
    # Two matrices printed one after the other repeat their column names too.
    if len({block[0][1] for block in blocks}) < len(blocks):
        return rows
    return _side_by_side(grid, blocks, labelled=True)


def _follows_header(above: Row, row: Row) -> bool:
    return len(row.cells) == len(above.cells) + 1 and is_entry(row.cells[-1])


def _side_by_side(grid: Grid, blocks: Sequence[Sequence[Row]], *, labelled: bool) -> list[Row]:
    joined = [list(row.cells) for row in blocks[0]]
    mend = "Paste all of the console's output for the matrix, and nothing else."
    for block in blocks[1:]:
        if len(block) != len(joined):
            cause = f"this block of columns has {len(block)} lines, but the first has {len(joined)}"
            raise grid.fault(block[0] if block else None, None, cause, mend)
        for cells, row in zip(joined, block, strict=True):
            if len(row.cells) != len(block[0].cells) or (labelled and row[0] != cells[0]):
                raise grid.fault(row, None, "this line does not continue the block above", mend)
            cells += row.cells[labelled:]
    return [Row(row.line, cells) for row, cells in zip(blocks[0], joined, strict=True)]


def _check_row_indices(grid: Grid, rows: Sequence[Row]) -> None:
    indexed = [row for row in rows if _ROW_INDEX.fullmatch(row[0])]
    for number, row in enumerate(indexed, 1):
        if row[0] != f"[{number},]":
            mend = "Keep one whole matrix in the file."
            raise grid.fault(row, 0, f"row [{number},] should come here", mend)
