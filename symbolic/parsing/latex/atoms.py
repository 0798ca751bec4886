"""A formula as it is set on the page: rows of atoms with their scripts."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple, TypeAlias

from ...errors import FormulaError
from ..alphabet import GREEK_NAMES


class Atom(NamedTuple):
    r"""A number, letter, word or sign; or a construct such as \frac, `(` or `{` with its `parts`.

    `closer` ends a bracket. An environment has the symbol \begin and its name as the closer.
    """

    symbol: str
    at: int
    parts: tuple[Row, ...] = ()
    closer: str = ""
    sub: Row = ()
    sup: Row = ()
    left_sub: Row = ()
    font: str = ""
    accents: tuple[str, ...] = ()
    after_gap: bool = False
    depth: int = 0

    @property
    def is_bare(self) -> bool:
        return not (self.sub or self.sup or self.left_sub or self.accents)

    @property
    def is_number(self) -> bool:
        return self.symbol.lstrip(".")[:1] in tuple("0123456789")

    @property
    def word(self) -> str:
        """How a letter or a word is spelled in a plain name; empty for any other atom."""
        if self.symbol[0].isalpha():
            return self.symbol
        name = self.symbol[1:].removeprefix("var").removeprefix("up")
        return next((word for word in (self.symbol[1:], name) if word in GREEK_NAMES), "")

    def runs_into(self, following: Atom) -> bool:
        """Whether two letters may belong to one name, as in TFR or Δt."""
        touches = following.at == self.at + 1 or self.word == "Delta"
        return bool(touches and self.word and following.word and self.is_bare)

    def is_one_of(self, *symbols: str) -> bool:
        return self.symbol in symbols and self.is_bare


Row: TypeAlias = tuple[Atom, ...]

_MAX_ROW = 2000


def check_length(row: Row) -> None:
    if len(row) > _MAX_ROW:
        cause = f"this line of LaTeX passes the limit of {_MAX_ROW:,} symbols"
        raise FormulaError(cause, row[_MAX_ROW].at, "Name some of its parts under `let`.")


def split(row: Row, separator: str) -> list[Row]:
    pieces: list[list[Atom]] = [[]]
    for atom in row:
        if atom.symbol == separator and atom.is_bare:
            pieces.append([])
        else:
            pieces[-1].append(atom)
    return [tuple(piece) for piece in pieces]


def is_just(row: Row, *symbols: str) -> bool:
    return len(row) == 1 and row[0].is_one_of(*symbols)


def mentions(row: Row, words: Container[str]) -> bool:
    return any(
        atom.word in words or any(mentions(part, words) for part in (*atom.parts, atom.sub))
        for atom in row
    )


def without_punctuation(row: Row) -> Row:
    """The row without the comma or full stop that belongs to the sentence around it."""
    return row[:-1] if row and row[-1].is_one_of(",", ".", ";") else row
