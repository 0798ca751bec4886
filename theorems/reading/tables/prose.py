"""Tell a table's rows of numbers from the titles, headers and notes around them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from .grid import Row, is_entry

_CAPTION = re.compile(
    r"(tab(le|elle|leau|la)?|fig(ure)?|appendix|supplement\w*|notes?|sources?|quelle)\b|[表注]|出典",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Block:
    rows: Sequence[Row]
    columns: range
    labels: tuple[str, ...] = ()

    @property
    def is_square(self) -> bool:
        return len(self.rows) == len(self.columns)

    def has_blanks(self) -> bool:
        return not all(row[j] for row in self.rows for j in self.columns)

    def has_zeros(self) -> bool:
        return any(row[j] and not row[j].strip("0.,") for row in self.rows for j in self.columns)


def has_entries(row: Row) -> bool:
    return any(map(is_entry, row.cells))


def is_label(cell: str) -> bool:
    return bool(cell) and not is_entry(cell)


def with_one_label(row: Row) -> Row:
    """In aligned columns a label such as "young adult" arrives as several cells."""
    words = list(takewhile(is_label, row.cells))
    if 1 < len(words) < len(row.cells):
        return Row(row.line, [" ".join(words), *row.cells[len(words) :]])
    return row


def extent(rows: Sequence[Row], *, aligned: bool) -> tuple[int, int]:
    """The first and last row of numbers. Titles and notes may hold a number too."""
    numeric = [i for i, row in enumerate(rows) if has_entries(row)]
    lengths = Counter(len(rows[i].cells) for i in numeric[1:-1] or numeric)
    usual = max(lengths, key=lambda length: (lengths[length], length))

    def is_prose(index: int, neighbour: int) -> bool:
        cells = [cell for cell in rows[index].cells if cell]
        if not is_label(cells[0]):
            # "0.5 x" is a faulty row, but "1999 census of the pod" is a title.
            return aligned and sum(map(is_label, cells)) > max(2, len(cells) / 2)
        if _CAPTION.match(cells[0]):
            return True
        if 2 * sum(map(is_entry, cells)) > len(cells):
            return False
        row, other = rows[index], rows[neighbour]
        between = rows[min(index, neighbour) + 1 : max(index, neighbour)]
        if any(sum(map(bool, text.cells)) > 1 for text in between):
            return True  # It lies beyond the header.
        # One word may be a label or a misprint, so it takes more to make a sentence.
        words = sum(len(cell.split()) for cell in cells if is_label(cell))
        is_odd = len(row.cells) != usual or not any(map(is_label, other.cells))
        is_apart = abs(row.line - other.line) > len(between) + 1
        return is_odd and (words > 1 or is_apart)

    start, end = 0, len(numeric) - 1
    while start < end and is_prose(numeric[start], numeric[start + 1]):
        start += 1
    while start < end and is_prose(numeric[end], numeric[end - 1]):
        end -= 1
    return numeric[start], numeric[end]


def is_numbered_header(rows: Sequence[Row]) -> bool:
    """Column names such as 1 2 3 or 0 5 10, told from a row of the matrix by what lies below."""
    top, below = rows[0], rows[1:]
    cells = [cell for cell in top.cells if cell]
    names = cells[1:] if is_label(cells[0]) else cells
    if len(names) < 2 or len(names) != len(below) or not are_rising_integers(names):
        return False
    if len(top.cells) + 1 == len(below[0].cells):  # R leaves the corner out.
        top = Row(top.line, ["", *top.cells])
    start = top.cells.index(names[0])
    end = start + len(names)
    if list(top.cells[start:end]) != names or any(any(row.cells[end:]) for row in below):
        return False
    row_names = [row[start - 1] for row in below] if start else [""]
    if row_names == names:
        return True
    # A first row of the matrix that ends in blank zeros would look the same.
    may_be_entries = (
        top[0] and len(top.cells) > end and not Block(below, range(start, end)).has_zeros()
    )
    counts_up = int(names[0]) <= 1 and int(names[-1]) - int(names[0]) == len(names) - 1
    return not may_be_entries and (all(map(is_label, row_names)) or (counts_up and not start))


def are_rising_integers(cells: Sequence[str]) -> bool:
    return all(re.fullmatch(r"[0-9]{1,6}", cell) for cell in cells) and all(
        int(a) < int(b) for a, b in pairwise(cells)
    )
