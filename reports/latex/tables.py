"""Column widths that keep a table inside the margins, whatever its cells hold."""

import math
import unicodedata

from ..document.model import Badge, Code, Line, Math, Number, Span, Table

# Lengths are estimates, in widths of a typewriter letter.
_EM = 0.515
_PROSE = 0.95
_NARROW = 16  # A column up to this width never wraps.
_LINE = 84
_MOST_UNBROKEN = 16  # Lines of a table that is kept on one page.


def columns(table: Table) -> str:
    """The column specification. Wide columns share what the narrow ones leave of the line."""
    wanted = _widths(table)
    wide = sum(width for width in wanted if width > _NARROW)
    taken = (sum(wanted) - wide) * _EM + 1.2 * (len(wanted) - 1)
    specs = (
        align
        if width <= _NARROW
        else rf">{{\lc{align}}}p{{\lcshare{{{share:.2f}}}{{{taken:.1f}em}}{{{width * _EM:.1f}em}}}}"
        for align, width, share in zip(table.align, wanted, _shares(wanted), strict=True)
    )
    return "@{}" + "".join(specs) + "@{}"


def is_long(table: Table) -> bool:
    """Whether it should be free to break across pages."""
    lines = (math.ceil(sum(map(length, row)) / _LINE) for row in table.rows)
    return sum(lines) > _MOST_UNBROKEN


def row_gap(table: Table) -> str:
    """Rows that run to several lines are set a little apart."""
    return "[2pt]" if any(sum(map(length, row)) > 1.2 * _LINE for row in table.rows) else ""


def length(line: Line) -> float:
    return sum(map(_span_length, line))


def _widths(table: Table) -> list[float]:
    rows = [*table.rows, *([[(head,) for head in table.head]] if table.head else [])]
    return [min(2 * _LINE, max(map(length, column)) + 1) for column in zip(*rows, strict=True)]


def _shares(wanted: list[float]) -> list[float]:
    """Each wide column's part. One that asks for less than an equal part gets what it asks."""
    whole = room = max(_NARROW, _LINE - sum(w + 2 for w in wanted if w <= _NARROW))
    asked = sum(width for width in wanted if width > _NARROW)
    if 0 < asked <= room:
        whole = room = asked
    given = [0.0] * len(wanted)
    wide = sorted((i for i, width in enumerate(wanted) if width > _NARROW), key=wanted.__getitem__)
    for place, column in enumerate(wide):
        equal = room / (len(wide) - place)
        given[column] = equal if column == wide[-1] else min(wanted[column], equal)
        room -= given[column]
    return [math.floor(100 * width / whole) / 100 for width in given]


def _span_length(span: Span) -> float:
    if isinstance(span, Badge):
        return len(span.verdict)
    text = span if isinstance(span, str) else span.latex if isinstance(span, Math) else span.text
    fixed = isinstance(span, Code | Number)
    return sum(_letter_width(character, fixed) for character in text)


def _letter_width(character: str, fixed: bool) -> float:
    if character.isascii() and character.isprintable():
        return (
            1 if fixed else 2 if character in "MWmw%@" else 1.5 if character.isupper() else _PROSE
        )
    # Kanji are wide, and what has no glyph is written as a code point.
    return 2 if unicodedata.name(character, "").startswith(("LATIN", "GREEK", "HORIZ")) else 4
