"""One record per claim. The checker is given its `body` alone, and so never sees `expect`."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ..symbolic.statement import Definition, Statement
from ..symbolic.tree import Expr, Numeral
from .outcome import Verdict

if TYPE_CHECKING:
    from .procedure import Procedure


class Cause(StrEnum):
    """Why a claim of a source text fails, weightiest first."""

    WRONG = "wrong"
    MISSING_HYPOTHESIS = "missing-hypothesis"
    MISPRINT = "misprint"
    READING = "reading"


Printed: TypeAlias = "Numeral | tuple[Printed, ...]"


@dataclass(frozen=True)
class PrintedValue:
    """The expression equals what was printed, to the printed digits."""

    expression: Expr
    printed: Printed
    definitions: tuple[Definition, ...] = ()
    rounded: tuple[str, ...] = ()  # Names of definitions whose decimals are themselves rounded.


@dataclass(frozen=True)
class Assertion:
    """A statement, with values of its variables to try before any others."""

    statement: Statement
    examples: tuple[tuple[Definition, ...], ...] = ()


@dataclass(frozen=True)
class ProcedureName:
    """A catalogue `Procedure`, imported only by the process that runs it."""

    module: str
    name: str


@dataclass(frozen=True)
class NotCheckable:
    reason: str


Body: TypeAlias = "PrintedValue | Assertion | Procedure | ProcedureName | NotCheckable"


@dataclass(frozen=True)
class Claim:
    """All text is plain text. A repair has the id of the claim that it mends, then /repaired."""

    id: str
    body: Body
    where: str = ""
    says: str = ""
    expect: tuple[Verdict, ...] = ()
    cause: Cause | None = None
    note: str = ""  # For a failing claim: what goes wrong, in a sentence or two.
    ours: str = ""  # What in it is our own reconstruction, example or stand-in data.
    formulas: tuple[tuple[str, Expr], ...] = ()  # Each formula with LaTeX in it: typed, and read.
    line: int = 0


@dataclass(frozen=True)
class InputFile:
    """A file that was read. `name` is how reports call it, and is never an absolute path."""

    name: str
    path: Path
    sha256: str


@dataclass(frozen=True)
class Source:
    """A claims file, or one text of the catalogue."""

    key: str  # The paper's key, or the file's name.
    title: str
    claims: tuple[Claim, ...]
    citation: str = ""
    note: str = ""
    files: tuple[InputFile, ...] = ()
