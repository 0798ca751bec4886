"""The cells of one table as numbers. The whole table settles which mark is the decimal one."""

from collections.abc import Iterable, Mapping, Sequence

from ....symbolic.tree import Numeral
from .. import limits
from ..numerals import Mark, NumeralError, possible_marks, read_numeral
from ..wording import quoted
from .grid import Grid, Row, Stored, is_dash, is_missing

ZERO = Numeral.of(0)


def read_cells(
    grid: Grid,
    rows: Sequence[Row],
    columns: Sequence[int],
    options: Mapping[str, str],
    *,
    blank_is_zero: bool = False,
) -> list[tuple[Numeral, ...]]:
    """The numbers where these rows and columns meet, or an error that lists the bad cells."""
    texts = {row[j] for row in rows for j in columns if not isinstance(row[j], Stored)}
    _check_count(grid, len(texts))
    mark = _decimal_mark(grid, rows, columns, texts, options.get("decimal"))
    typed: dict[str, Numeral] = {}
    stored: dict[str, Numeral] = {}

    def first_reading(row: Row, column: int) -> Numeral:
        text = row[column]
        zero_by_option = "blank" in options and (not text or is_dash(text))
        if zero_by_option or (blank_is_zero and not text):
            return typed.setdefault(text, ZERO)
        try:
            if isinstance(text, Stored):
                _check_count(grid, len(stored))
                return stored.setdefault(text, read_numeral(text))
            return typed.setdefault(text, read_numeral(text, mark))
        except NumeralError as error:
            grid.fault(row, column, *_explained(text, mark, error))
            return ZERO

    numbers = [
        tuple(
            (stored if isinstance(text := row[j], Stored) else typed).get(text)
            or first_reading(row, j)
            for j in columns
        )
        for row in rows
    ]
    grid.raise_faults()
    return numbers


def _check_count(grid: Grid, count: int) -> None:
    if count > limits.DIFFERENT_NUMBERS:
        cause = f"the table is past the limit of {limits.DIFFERENT_NUMBERS:,} different numbers"
        raise grid.fault(None, None, cause, "Use a smaller model.")


def _explained(text: str, mark: Mark, error: NumeralError) -> tuple[str, str]:
    if not text:
        return "this cell is blank", "Fill it in, or give blank = 0 if blank cells are zeros."
    if is_dash(text):
        mend = "Write the number, or give blank = 0 if dashes are zeros."
        return f"{quoted(text)} may mean zero or unknown", mend
    if is_missing(text):
        cause = f"{quoted(text)} marks a missing value, which is not the same as 0"
        return cause, "Write the value that the authors used, if need be 0."
    if (marks := possible_marks(text)) and mark not in marks:
        cause = f'{quoted(text)} does not fit the decimal mark "{mark}" of this table'
        return cause, "Use one decimal mark throughout."
    return error.cause, error.mend


def _decimal_mark(
    grid: Grid, rows: Sequence[Row], columns: Sequence[int], texts: Iterable[str], given: str | None
) -> Mark:
    if given is not None:
        return "," if given == "," else "."
    votes: dict[Mark, int] = {".": 0, ",": 0}
    doubtful = set()
    for text in texts:
        if "." in text or "," in text or not text.isascii():
            marks = possible_marks(text)
            if len(marks) == 1:
                votes[marks[0]] += 1
            # Semicolons part the cells where the comma is the decimal mark: 1.234 may be 1234.
            elif marks and ("," in text or "，" in text or ("." in text and grid.separator == ";")):
                doubtful.add(text)
    if doubtful and not any(votes.values()):
        row, j = next((row, j) for row in rows for j in columns if row[j] in doubtful)
        cause = f"the mark in {quoted(row[j])} may separate thousands or decimals"
        raise grid.fault(row, j, cause, 'Name the decimal mark: decimal = "." or decimal = ",".')
    return "," if votes[","] > votes["."] else "."
