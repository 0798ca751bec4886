"""Pieces of typeset mathematics, and the brackets and grids that hold them."""

import re
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple, TypeVar

from .text import Binding

_Cell = TypeVar("_Cell")

LINE = 70  # Roughly the characters that fit on a line.
_MAX_SHOWN = 10  # amsmath sets at most ten columns.


class Height(IntEnum):
    TEXT = 0
    FRACTION = 1
    GRID = 2


class Piece(NamedTuple):
    latex: str
    binding: Binding = Binding.ATOM
    height: Height = Height.TEXT
    is_open: bool = False  # It ends in a sum or the like, which would take in a further factor.

    @property
    def width(self) -> int:
        unseen = r"\\(?:math[a-z]+|operatorname|left|right|bigg[lr]|frac|,)|[{}_^ ]"
        return len(re.sub(r"\\[A-Za-z]+", "x", re.sub(unseen, "", self.latex)))


def joined(separator: str, pieces: Sequence[Piece], binding: Binding = Binding.ATOM) -> Piece:
    latex = separator.join(piece.latex for piece in pieces)
    return Piece(latex, binding, max(piece.height for piece in pieces), pieces[-1].is_open)


def fenced(piece: Piece, left: str = "(", right: str = ")") -> Piece:
    r"""\left and \right only round what is tall and short, since no line breaks inside them."""
    if piece.height == Height.TEXT and left != "|":
        sizes = "", ""
    elif piece.height == Height.GRID or piece.width <= LINE // 2 or left not in "([|":
        sizes = r"\left", r"\right"
    else:
        sizes = r"\biggl", r"\biggr"
    space = " " * left[-1].isalpha()
    return Piece(f"{sizes[0]}{left}{space}{piece.latex}{sizes[1]}{right}", height=piece.height)


def within(piece: Piece, least: int) -> Piece:
    return piece if piece.binding >= least else fenced(piece)


def closed(piece: Piece) -> Piece:
    return fenced(piece) if piece.is_open else piece


def grid(rows: Sequence[Sequence[_Cell]], typeset: Callable[[_Cell], Piece]) -> Piece:
    """A matrix. Of a large one, the leading block and the last row and column are shown."""
    is_large = max(len(rows), len(rows[0])) > _MAX_SHOWN
    limit = _MAX_SHOWN
    cells = _cells(rows, typeset, limit)
    while is_large and limit > 3 and _width(cells) > LINE:
        limit -= 1
        cells = _cells(rows, typeset, limit)
    if not is_large and _width(cells) > 1.4 * LINE:  # Hide nothing; a list of rows can break.
        listed = [fenced(joined(r",\ ", row), "[", "]") for row in cells]
        return fenced(joined(r",\ ", listed), "[", "]")
    is_tall = any(cell.height for row in cells for cell in row)
    body = (r" \\[1ex] " if is_tall else r" \\ ").join(joined(" & ", row).latex for row in cells)
    return Piece(rf"\begin{{bmatrix}} {body} \end{{bmatrix}}", height=Height.GRID)


def _cells(
    rows: Sequence[Sequence[_Cell]], typeset: Callable[[_Cell], Piece], limit: int
) -> list[list[Piece]]:
    columns = _shown(len(rows[0]), limit)
    return [
        [_dots(i, j) if i is None or j is None else typeset(rows[i][j]) for j in columns]
        for i in _shown(len(rows), limit)
    ]


def _width(cells: list[list[Piece]]) -> int:
    return sum(2 + max(cell.width for cell in column) for column in zip(*cells, strict=True))


def _shown(count: int, limit: int) -> Sequence[int | None]:
    return range(count) if count <= limit else [*range(min(limit - 2, 5)), None, count - 1]


def _dots(row: int | None, column: int | None) -> Piece:
    return Piece(r"\cdots" if row is not None else r"\vdots" if column is not None else r"\ddots")
