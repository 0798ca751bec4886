"""The parts of a document. Every string is plain text, except the LaTeX of `Math`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from ...theorems.figure import Figure
from ...theorems.outcome import Verdict


@dataclass(frozen=True)
class Math:
    """LaTeX that we generated, never the user's own."""

    latex: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Number:
    """Digits in a font of fixed width, with the character at offset `mark` picked out."""

    text: str
    mark: int | None = None


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Aside:
    """Text of lesser weight."""

    text: str


@dataclass(frozen=True)
class Script:
    """An exponent or an index in running text."""

    text: str
    raised: bool


@dataclass(frozen=True)
class Badge:
    verdict: Verdict


@dataclass(frozen=True)
class Link:
    anchor: str
    text: str


Span: TypeAlias = str | Math | Code | Number | Strong | Aside | Script | Badge | Link
Line: TypeAlias = tuple[Span, ...]


@dataclass(frozen=True)
class Paragraph:
    line: Line


@dataclass(frozen=True)
class Formula:
    """Mathematics on lines of its own, which the renderer keeps inside the margins."""

    latex: str
    plain: str = ""  # The same as text, in case no legible size fits the page.


@dataclass(frozen=True)
class Listing:
    """Text to be copied."""

    text: str


@dataclass(frozen=True)
class Item:
    label: Line
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Items:
    """A list with short labels, such as the numbers of steps or of claims."""

    items: tuple[Item, ...]


@dataclass(frozen=True)
class Table:
    """`align` has an l or an r for each column. `head` may be empty."""

    align: str
    head: tuple[str, ...]
    rows: tuple[tuple[Line, ...], ...]


@dataclass(frozen=True)
class Picture:
    figure: Figure
    number: int
    name: str  # Unique in the document, and safe as a file name.


@dataclass(frozen=True)
class Field:
    label: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Card:
    """One claim with its evidence, and the cards of its corrected statements."""

    anchor: str
    number: str
    title: str
    id: str
    verdict: Verdict
    fields: tuple[Field, ...]
    repairs: tuple[Card, ...] = ()
    pictures: tuple[Picture, ...] = ()


@dataclass(frozen=True)
class Subheading:
    text: str
    gloss: str = ""  # Follows on the same line.


Block: TypeAlias = Paragraph | Formula | Listing | Items | Table | Picture | Card | Subheading


@dataclass(frozen=True)
class Chapter:
    anchor: str
    title: str
    blocks: tuple[Block, ...]
    number: str = ""

    @property
    def cards(self) -> tuple[Card, ...]:
        return tuple(block for block in self.blocks if isinstance(block, Card))


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    byline: str
    chapters: tuple[Chapter, ...]

    @property
    def cards(self) -> tuple[Card, ...]:
        return tuple(card for chapter in self.chapters for card in chapter.cards)

    @property
    def pictures(self) -> tuple[Picture, ...]:
        loose = (b for chapter in self.chapters for b in chapter.blocks if isinstance(b, Picture))
        return (*loose, *(picture for card in self.cards for picture in card.pictures))


def paragraph(*spans: Span) -> Paragraph:
    return Paragraph(tuple(span for span in spans if span != ""))
