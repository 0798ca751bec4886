"""Numbers, vectors and matrices, laid out so that any size stays on the page."""

import re
from collections.abc import Sequence

from ...theorems.outcome import Shown
from ..wording import shown_text
from .model import Aside, Block, Formula, Line, Listing, Number, Table, paragraph

_NUMBER = re.compile(r"(-?)(?:([0-9]+)/([0-9]+)|([0-9]*\.?[0-9]+…?)(?:e([-+]?[0-9]+))?|oo)")
_EXPONENT_PADDING = re.compile(r"^\+0*(?=.)|(?<=-)0+(?=.)")
_LINE = 72  # Characters that fit on a line.
_MOST_TYPESET = 12  # Rows or columns of a matrix between brackets.
_MOST_IN_FULL = 16  # Entries of a matrix that are each given a line.
_MOST_COLUMNS = 24
_LONGEST_VECTOR = 200
_DIGITS_KEPT = 6
_LONGEST_LISTING = 60_000


def number_latex(text: str) -> str | None:
    """LaTeX for a plain number or fraction of moderate length; None for any other text."""
    found = _NUMBER.fullmatch(text)
    if not found or len(text) > _LINE:
        return None
    sign, above, below, decimal, exponent = found.groups()
    decimal = decimal and decimal.replace("…", r"\ldots")
    if above:
        return f"{sign}{above}/{below}"
    if exponent:
        return rf"{sign}{decimal}\times 10^{{{_EXPONENT_PADDING.sub('', exponent)}}}"
    return sign + (decimal or r"\infty")


def value_latex(value: Shown) -> str | None:
    """LaTeX for a number, vector or matrix that is small enough to set; otherwise None."""
    if isinstance(value, str):
        return number_latex(value)
    rows = _rows(value)
    if not rows or max(len(rows), len(rows[0])) > _MOST_TYPESET or _width(rows) > _LINE:
        return None
    cells = [[number_latex(cell) or "" for cell in row] for row in rows]
    if not all(map(all, cells)):
        return None
    if len(rows[0]) == 1 and sum(len(row[0]) + 2 for row in rows) <= _LINE:
        return "[" + r",\ ".join(row[0] for row in cells) + "]" + r"^{\top}" * (len(rows) > 1)
    if len(rows[0]) == 1 and len(rows) > 4:  # A table of several columns takes less of the page.
        return None
    body = r" \\ ".join(" & ".join(row) for row in cells)
    return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"


def value_blocks(
    value: Shown, labels: Sequence[str] = (), columns: Sequence[str] = ()
) -> list[Block]:
    """The value in full where that is readable; otherwise shortened, and saying so."""
    if isinstance(value, str):
        return [paragraph(Number(value))]
    rows = _rows(value)
    if not rows:
        return listing(shown_text(value))
    named = len(labels) == len(rows) and list(labels) != ordinals(len(rows))
    if not named and (latex := value_latex(value)):
        return [Formula(latex)]
    names = list(labels) if named else ordinals(len(rows))
    if len(rows[0]) == 1:
        return _vector(names, [row[0] for row in rows])
    heads = list(columns) if len(columns) == len(rows[0]) else ordinals(len(rows[0]))
    if len(rows) * len(heads) <= _MOST_IN_FULL and _width(rows) > _LINE:
        pairs = [f"[{name}, {head}]" for name in names for head in heads]
        return _vector(pairs, [cell for row in rows for cell in row])
    return _matrix(names, heads, rows)


def listing(text: str) -> list[Block]:
    """Text to copy, whole unless it would run to dozens of pages."""
    if len(text) <= _LONGEST_LISTING:
        return [Listing(text)]
    return [Listing(text[:1000] + "…"), left_out(f"The first 1000 of {len(text)} characters")]


def left_out(what_is_shown: str) -> Block:
    return paragraph(Aside(f"{what_is_shown}; the JSON report has all."))


def shortened(number: str, digits: int = _DIGITS_KEPT) -> str:
    """A long decimal cut after a few significant digits, with dots to say so."""
    found = re.fullmatch(r"(-?[0-9]*\.)([0-9]+)(e[-+]?[0-9]+)?", number)
    if not found:
        return number
    whole, decimals = found[1].strip("-.").lstrip("0"), found[2]
    zeros = 0 if whole else len(decimals) - len(decimals.lstrip("0"))
    kept = max(1, zeros + digits - len(whole))
    return number if kept + 1 >= len(decimals) else f"{found[1]}{decimals[:kept]}…{found[3] or ''}"


def ordinals(count: int) -> list[str]:
    return [str(index + 1) for index in range(count)]


def _rows(value: list[Shown]) -> list[list[str]]:
    """The value as a grid, with a vector as a column; empty if it is no grid."""
    rows = [[item] if isinstance(item, str) else list(map(shown_text, item)) for item in value]
    return rows if len(set(map(len, rows))) == 1 and rows[0] else []


def _width(rows: list[list[str]]) -> int:
    return sum(max(map(len, column)) + 2 for column in zip(*rows, strict=True))


def _vector(names: list[str], entries: list[str]) -> list[Block]:
    """Entry by entry, in as many columns as fit."""
    pairs = list(zip(names, entries, strict=True))[:_LONGEST_VECTOR]
    width = max(len(name) for name, _ in pairs) + max(len(entry) for _, entry in pairs) + 6
    abreast = max(1, min(_LINE // width, len(pairs) // 3))
    height = -(-len(pairs) // abreast)
    cells: list[Line] = [cell for n, entry in pairs for cell in ((Aside(n),), (Number(entry),))]
    cells += [()] * (2 * height * abreast - len(cells))
    rows = tuple(
        tuple(cells[2 * (row + height * c) + side] for c in range(abreast) for side in (0, 1))
        for row in range(height)
    )
    blocks: list[Block] = [Table("ll" * abreast, (), rows)]
    if len(pairs) < len(entries):
        blocks.append(left_out(f"The first {len(pairs)} of {len(entries)} entries"))
    return blocks


def _matrix(names: list[str], heads: list[str], rows: list[list[str]]) -> list[Block]:
    """A few columns at a time; of a large matrix, the top left corner."""
    large = len(heads) > _MOST_COLUMNS or len(names) * len(heads) > _MOST_COLUMNS**2
    kept = [row[:_MOST_COLUMNS] for row in rows[: 10 if large else None]]
    cells = kept if _width(kept) <= _LINE else [list(map(shortened, row)) for row in kept]
    bands, used = [[]], min(20, max(map(len, names)))
    for column in range(len(cells[0])):
        entries = (row[column].replace("…", "...") for row in cells)
        width = max(min(12, len(heads[column])), *map(len, entries)) + 2
        if bands[-1] and used + width > _LINE + 2:
            bands.append([])
            used = min(20, max(map(len, names)))
        bands[-1].append(column)
        used += width
    blocks: list[Block] = [
        Table(
            "l" * (1 + len(band)),
            ("", *(heads[column] for column in band)),
            tuple(
                ((Aside(name),), *((Number(row[column]),) for column in band))
                for name, row in zip(names, cells, strict=False)
            ),
        )
        for band in bands[: 1 if large else None]
    ]
    if large:
        corner = f"{len(cells)} × {len(bands[0])} of {len(names)} × {len(heads)}"
        blocks.append(left_out(f"The top left {corner} entries"))
    elif cells != kept:
        blocks.append(left_out("Digits are cut at the dots"))
    return blocks
