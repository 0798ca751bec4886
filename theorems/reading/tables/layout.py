"""Find the block of numbers among a table's titles, labels, notes and blank margins.

Text is dropped only where it cannot be part of the matrix. A block that comes out neither square
nor a vector is refused, because that is how a misjudged row or column shows.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from ..wording import quoted
from .grid import Grid, Row, column_letters, is_entry, is_missing, is_number, without_blank_rows
from .prose import (
    Block,
    are_rising_integers,
    extent,
    has_entries,
    is_label,
    is_numbered_header,
    with_one_label,
)

_TOTAL = re.compile(r"totals?|sums?|summe|all|合計|計", re.IGNORECASE)
_GENERATED_LABEL = re.compile(r"\[\d+,\]|\[,\d+\]|[VX]\d+|\d+")


def find_block(grid: Grid) -> Block:
    rows = without_blank_rows(grid.rows)
    if not any(map(has_entries, rows)):
        row = rows[-1] if rows else None
        raise grid.fault(row, None, "no numbers were found", "Save the matrix as CSV or .xlsx.")
    if not grid.labelled:
        _check_lengths(grid, grid.rows)
        return Block(grid.rows, range(len(grid.rows[0].cells)))
    if grid.separator == " ":
        rows = [with_one_label(row) for row in rows]
    first, last = extent(rows, aligned=grid.separator == " ")
    header = rows[first - 1] if first else None
    names = sum(map(bool, header.cells)) if header and grid.separator != " " else 0
    if names <= last - first and is_numbered_header(rows[first : last + 1]):
        header, first = rows[first], first + 1
    body = rows[first : last + 1]
    _check_lengths(grid, body)
    block = _labelled_block(grid, header, body, rows[:first], rows[last + 1 :])
    if not (grid.bounded or block.is_square or _is_vector(block)):
        cause = (
            f"the numbers form {len(block.rows)} rows of {len(block.columns)}, which is not square"
        )
        mend = (
            'Look for a lost or extra row or column. Or pick one by its name, column = "...", '
            f"or give the cells: {_range_of(block)}."
        )
        raise grid.fault(block.rows[0], None, cause, mend)
    return block


def _is_vector(block: Block) -> bool:
    return 1 in (len(block.rows), len(block.columns)) and not block.has_blanks()


def _check_lengths(grid: Grid, rows: Sequence[Row]) -> None:
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    for row in rows:
        if not has_entries(row) and sum(map(bool, row.cells)) > 1 and grid.labelled:
            cause = "a row of text lies among the numbers; the file may hold several tables"
            raise grid.fault(row, None, cause, 'Keep one, or give its cells: range = "B3:F7".')
        if len(row.cells) < usual or any(row.cells[usual:]):
            mend = "Give every row the same number of cells, and write zeros as 0."
            if grid.separator == "," and len(row.cells) > usual:
                mend += " A decimal comma needs quotes round the number, or semicolons."
            grid.fault(row, None, f"this row has {len(row.cells)} cells, others {usual}", mend)
    grid.raise_faults()


def _labelled_block(
    grid: Grid, header: Row | None, body: list[Row], above: Sequence[Row], below: Sequence[Row]
) -> Block:
    width = min(len(row.cells) for row in body)
    if header and len(body) < width - 1:  # Rows of blank zeros may lie below the header.
        header = next((row for row in reversed(above) if sum(map(bool, row.cells)) > 1), header)
    label_column, columns = _columns(grid, header, body, width)
    names = [header[j] for j in columns] if header and len(header.cells) >= width else []
    if header and not all(names or [""]):
        names = [cell for cell in header.cells if cell][-len(columns) :]
    names = names if len(names) == len(columns) else []
    if label_column is None:
        block = Block(body, columns)
        is_named = header and len(names) > 1 and all(header[j] for j in columns)
        if not (is_named and block.is_square):
            block = _with_blank_margins(
                grid, block, _blank_rows(grid, block), 0, exact=grid.bounded and not above
            )
        return _named(grid, block, header, [], names)

    def is_label_alone(row: Row) -> bool:
        return bool(row[label_column]) and sum(map(bool, row.cells)) == 1

    beside = [*takewhile(is_label_alone, reversed(above)), *takewhile(is_label_alone, below)]
    zero_rows = [row for row in beside if row[label_column] in names]
    block = Block(sorted([*body, *zero_rows], key=lambda row: row.line), columns)
    doubtful = [row for row in beside if row not in zero_rows and len(row.cells) == width]
    if not (names and block.is_square):
        block = _with_blank_margins(grid, block, doubtful, label_column + 1, exact=False)
    return _named(grid, block, header, [row[label_column] for row in block.rows], names)


def _columns(
    grid: Grid, header: Row | None, body: Sequence[Row], width: int
) -> tuple[int | None, range]:
    """The column of row labels, if there is one, and the columns of numbers."""
    filled = [j for j in range(width) if any(row[j] for row in body)]
    left, right = filled[0], filled[-1] + 1
    label_column = None
    while left + 1 < right and _holds_labels([row[left] for row in body]):
        label_column, left = left, left + 1
    if (
        label_column is None
        and header
        and _holds_row_numbers(grid, header, Block(body, range(left, right)))
    ):
        label_column, left = left, left + 1
    if (
        header
        and grid.separator != " "
        and len(header.cells) >= width
        and sum(map(bool, header.cells)) > 1
    ):
        # A named column may be all blank zeros.
        named = [j for j in range(0 if label_column is None else left, width) if header[j]]
        if named and (label_column is not None or {*range(left, right)} <= {*named}):
            left, right = min(left, named[0]), max(right, named[-1] + 1)
    right = max(right, left + 1)
    remarks = range(left + len(body), right)
    if len(body) > 1 and remarks and all(_is_remark_column(body, j) for j in remarks):
        right = remarks.start
        if label_column is None and header and all(row[right] in header.cells for row in body):
            label_column = right  # Labels on the right still tell the order of the classes.
    return label_column, range(left, right)


def _is_remark_column(body: Sequence[Row], column: int) -> bool:
    cells = [row[column] for row in body]
    return any(cells) and not any(map(is_entry, cells))


def _holds_labels(cells: Sequence[str]) -> bool:
    """Text in every row, or ages such as 0, 1-4, 85+; a lone misprint does not make labels."""
    words = sum(map(is_label, cells))
    numbered = [cell for cell in cells if is_number(cell)]
    ages = all(cell[:1].isdigit() and not cell[-1].isalpha() for cell in cells)
    return (
        words > 0
        and not any(map(is_missing, cells))
        and (not numbered or (ages and are_rising_integers(numbered)))
    )


def _holds_row_numbers(grid: Grid, header: Row, block: Block) -> bool:
    """Whether the block's first column only numbers its rows."""
    left, right = block.columns.start, block.columns.stop
    numbers, names = [row[left] for row in block.rows], [cell for cell in header.cells if cell]
    if not are_rising_integers(numbers):
        return False
    if len(numbers) > 1 and names[-len(numbers) :] == numbers:
        return True
    if not header[left] and all(header[j] for j in range(left + 1, max(right, left + 2))):
        return True  # The corner is blank.
    if block.is_square or len(numbers) == 1:
        return False
    if len(names) == len(header.cells) == right - left - 1:
        return True  # R leaves the corner out.
    may_lack_a_row = _blank_rows(grid, block) and not block.has_zeros()
    return right - left == len(numbers) + 1 and len(names) >= len(numbers) and not may_lack_a_row


def _blank_rows(grid: Grid, block: Block) -> list[Row]:
    width = len(block.rows[0].cells)
    return [row for row in grid.rows if len(row.cells) == width and not any(row.cells)]


def _with_blank_margins(
    grid: Grid, block: Block, blank_rows: Sequence[Row], left: int, *, exact: bool
) -> Block:
    """Where zeros are left blank, a blank row or column may be part of the matrix."""
    width = len(block.rows[0].cells)
    rows = sorted([*block.rows, *blank_rows], key=lambda row: row.line)
    if exact:
        return Block(rows, range(left, width))
    whole = Block(rows, range(left, left + len(rows)))
    # A separator may trail each row.
    fits = block.columns.stop <= whole.columns.stop and width - whole.columns.stop in (0, 1)
    if block.has_zeros() or not fits or (block.is_square and len(block.rows) == len(rows)):
        return block
    if block.is_square or _is_vector(block):
        cause = "the blank rows and columns may be zeros of the matrix, or only a margin"
        mend = f"Write the zeros, or give the cells: {_range_of(block)} or {_range_of(whole)}."
        raise grid.fault(block.rows[0], None, cause, mend)
    return whole


def _named(
    grid: Grid, block: Block, header: Row | None, row_names: list[str], column_names: list[str]
) -> Block:
    for name, row in zip(row_names, block.rows, strict=False):
        if _TOTAL.fullmatch(name) and not grid.bounded:
            cause = f"the row {quoted(name)} seems to be a total, not a class"
            raise grid.fault(row, None, cause, 'Remove it, or give the cells: range = "B3:F7".')
    if row_names != column_names and sorted(row_names) == sorted(column_names):
        cause = "the columns name the same classes as the rows, but in another order"
        raise grid.fault(header, None, cause, "Put both in the same order.")
    is_whole_header = header is not None and sum(map(bool, header.cells)) <= len(column_names) + 1
    labels = row_names or (column_names if block.is_square and is_whole_header else [])
    if all(map(_GENERATED_LABEL.fullmatch, labels)) or len(block.columns) == 1 == len(block.rows):
        labels = []
    return replace(block, labels=tuple(" ".join(label.split()) for label in labels))


def _range_of(block: Block) -> str:
    left, right = column_letters(block.columns[0]), column_letters(block.columns[-1])
    return f'range = "{left}{block.rows[0].line}:{right}{block.rows[-1].line}"'
