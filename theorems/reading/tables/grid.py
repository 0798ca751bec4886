"""Rows of text cells, which is what every file format is first turned into."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...faults import Fault, InputError
from .. import limits
from ..numerals import possible_marks
from ..wording import printable, quoted

_MISSING = re.compile(
    r"<?n/?a>?|n\.a\.|n\.?d\.?|nan|null|none|[-+]?inf|\.+|…|\?|#[A-Z/0]+[!?]?", re.I
)
_DASH = re.compile(r"[-–—−―]+")
_MARKED_DECIMAL = re.compile(r"[<>~≈(=]? ?[-+−]?\d*[.,]\d+\S{0,3}(?: ?[(±].*)?", re.ASCII)
_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6}):\$?([A-Z]{1,3})\$?([1-9]\d{0,6})")


class Stored(str):
    """A cell that a workbook holds as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]  # Without surrounding spaces.

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    file: str
    rows: Sequence[Row]
    lines: Sequence[str] = ()  # The file's text, for excerpts; a workbook has none.
    separator: str = ""  # " " for aligned columns, which cannot hold a blank cell.
    bounded: bool = False  # Brackets or a range say where the table ends.
    labelled: bool = True  # Whether there may be titles and labels beside the numbers.
    sheet: str = ""
    first_column: int = 0
    _faults: list[Fault] = field(default_factory=list)

    def __post_init__(self) -> None:
        check_size(self.file, len(self.rows), sum(len(row.cells) for row in self.rows))

    def fault(self, row: Row | None, column: int | None, cause: str, mend: str = "") -> InputError:
        """Note a fault. The error returned lists it and all noted before."""
        if row is not None and self.sheet:
            cell = "row " if column is None else column_letters(self.first_column + column)
            cause = f"sheet {quoted(self.sheet)}, {cell}{row.line}: {cause}"
        excerpt, caret = self._excerpt(row, column)
        fault = Fault(self.file, row.line if row else 0, printable(cause), mend, excerpt, caret)
        self._faults.append(fault)
        if len(self._faults) >= limits.FAULTS_A_TABLE:
            rest = Fault(self.file, fault.line, "reading stopped here; there may be more faults")
            raise InputError([*self._faults, rest])
        return InputError(self._faults)

    def raise_faults(self) -> None:
        if self._faults:
            raise InputError(self._faults)

    def within(self, cell_range: str) -> Grid:
        """The block that a spreadsheet would call, say, B3:F7."""
        top, left, bottom, right = range_corners(cell_range, self.file)
        inside = [row for row in self.rows if top <= row.line <= bottom]
        check_size(self.file, bottom - top + 1, (bottom - top + 1) * (right - left + 1))
        if not any(any(row.cells[left : right + 1]) for row in inside):
            raise self.fault(None, None, f"the range {cell_range} is empty", "Check the range.")
        by_line = {row.line: row for row in inside}
        rows = [by_line.get(line, Row(line, ())) for line in range(top, bottom + 1)]
        rows = [Row(row.line, [row[j] for j in range(left, right + 1)]) for row in rows]
        return replace(self, rows=rows, bounded=True, first_column=left)

    def _excerpt(self, row: Row | None, column: int | None) -> tuple[str, int | None]:
        if row is None or not 0 < row.line <= len(self.lines):
            return "", None
        line, start, end = self.lines[row.line - 1], 0, 0
        if column is None or self.first_column:
            return printable(line[:200]), None
        for index, cell in enumerate(row.cells[: column + 1]):
            if index and self.separator.strip():
                end = line.find(self.separator, end) + 1 or end
            if (start := line.find(cell, end)) < 0:
                return printable(line[:200]), None
            end = start + len(cell)
        first = max(0, start - 200)
        return printable(line[first : start + 200]), start - first


def check_size(file: str, rows: int, cells: int) -> None:
    if rows > limits.TABLE_ROWS or cells > limits.TABLE_CELLS:
        cause = (
            f"the table is past the limit of {limits.TABLE_ROWS:,} rows "
            f"or {limits.TABLE_CELLS:,} cells"
        )
        raise InputError([Fault(file, 0, cause, "Keep only the part that is needed.")])


def range_corners(text: str, file: str) -> tuple[int, int, int, int]:
    """Top, left, bottom and right; rows count from 1 and columns from 0."""
    if match := _RANGE.fullmatch(text.strip().upper()):
        left, right = sorted(_column_index(match[group]) for group in (1, 3))
        top, bottom = sorted(int(match[group]) for group in (2, 4))
        return top, left, bottom, right
    mend = 'Name two corners as a spreadsheet does: range = "B3:F7".'
    raise InputError([Fault(file, 0, f"{quoted(text)} is not a range of cells", mend)])


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _column_index(letters: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**k for k, c in enumerate(reversed(letters))) - 1


@lru_cache(maxsize=4096)
def is_number(cell: str) -> bool:
    return bool(cell and possible_marks(cell))


def is_missing(cell: str) -> bool:
    """NA and its kin. A dash is among them, since some print it for zero and some for unknown."""
    return bool(_MISSING.fullmatch(cell) or is_dash(cell))


def is_dash(cell: str) -> bool:
    return bool(_DASH.fullmatch(cell))


def is_entry(cell: str) -> bool:
    """Whether the cell stands for a number, even a missing or spoilt one, rather than a label."""
    return is_number(cell) or is_missing(cell) or bool(_MARKED_DECIMAL.fullmatch(cell[:100]))


def without_blank_rows(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if any(row.cells)]
