"""A place in a row of atoms. The readers of single constructs call back through it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from ...errors import FormulaError
from ...shapes import SCALAR, Shape
from ...tree import Expr
from ..building import checked_shape
from . import commands
from .atoms import Atom, Row, split

_END = "\0"


@dataclass
class Cursor(ABC):
    row: Row
    start: int  # Where to point if the row is empty.
    scope: Mapping[str, Shape]
    indices: frozenset[str] = frozenset()  # Those of the sums and products around this row.
    looks: dict[str, str] = field(default_factory=dict)  # How each name has been set so far.
    depth: int = 0
    place: int = 0
    open_bars: int = 0
    is_tight: bool = False  # In a divisor, or the argument of a function without brackets.

    @abstractmethod
    def whole(self) -> Expr:
        """All that is left of the row."""

    @abstractmethod
    def sum(self) -> Expr: ...

    @abstractmethod
    def term(self) -> Expr: ...

    @abstractmethod
    def factors(self) -> list[Expr]:
        """Factors that stand side by side, with no sign between them."""

    @abstractmethod
    def factor(self) -> Expr: ...

    @abstractmethod
    def is_at_factor(self) -> bool: ...

    @property
    def is_done(self) -> bool:
        return self.place >= len(self.row)

    def peek(self, ahead: int = 0) -> Atom:
        if self.place + ahead < len(self.row):
            return self.row[self.place + ahead]
        return Atom(_END, self.row[-1].at if self.row else self.start)

    def take(self) -> Atom:
        atom = self.peek()
        self.place += 1
        return atom

    def accept(self, *symbols: str) -> Atom | None:
        return self.take() if self.peek().is_one_of(*symbols) else None

    def over(self, row: Row, start: int) -> Self:
        """A cursor at the start of an inner row."""
        return replace(self, row=row, start=start, place=0, open_bars=0, is_tight=False)

    def binding(self, *names: str, as_indices: bool = False) -> Self:
        """A cursor at the same place, for which the names are numbers."""
        scope = {**self.scope, **dict.fromkeys(names, SCALAR)}
        indices = self.indices.union(names if as_indices else ())
        return replace(self, scope=scope, indices=indices)

    def read(self, row: Row, start: int) -> Expr:
        return self.over(row, start).whole()

    def read_list(self, row: Row, start: int) -> tuple[Expr, ...]:
        return tuple([self.read(item, start) for item in split(row, ",")])

    def shape(self, node: Expr) -> Shape:
        return checked_shape(node, self.scope)

    def kind_of(self, name: str) -> str | None:
        return self.scope[name].kind if name in self.scope else None

    def misplaced(self) -> FormulaError:
        atom = self.peek()
        if self.is_done:
            return FormulaError("something is missing after this", atom.at, "Complete the formula.")
        mend = commands.MENDS.get(atom.symbol, "")
        if not (mend or atom.is_bare):
            mend = "It takes no subscript or superscript."
        return FormulaError(f"{atom.symbol[:30]} cannot be read here", atom.at, mend)


def ambiguous(what: str, at: int, mend: str) -> FormulaError:
    return FormulaError(f"{what} can be read in two ways", at, mend)
