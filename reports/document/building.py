"""The whole document, for a run of checks or for the analysis of one model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...theorems.run import Run
from ..subject import Subject
from ..wording import counted, sentence
from .appendix import appendix_chapter, byline
from .cards import Gallery, source_chapters
from .findings import findings_chapters, summary_chapter
from .model import Aside, Block, Chapter, Document, Item, Items, Subheading, paragraph
from .values import value_blocks

if TYPE_CHECKING:
    from ...theorems.analysis.record import Analysis, Quantity


def build_document(subject: Subject, command: Sequence[str]) -> Document:
    appendix = appendix_chapter(subject, command)
    if isinstance(subject, Run):
        chapters = summary_chapter(subject), *findings_chapters(subject)
        chapters += (*source_chapters(subject.sections), appendix)
        return Document("Verification report", _subtitle(subject), byline(), chapters)
    title = "Analysis of a " + ("projection matrix" if subject.kind == "matrix" else "rate table")
    names = ", ".join(file.name for file in subject.files)
    return Document(title, names, byline(), (*_analysis_chapters(subject), appendix))


def _subtitle(run: Run) -> str:
    if len(run.sections) != 1:
        return counted(len(run.sections), "source")
    source = run.sections[0].source
    if source.title.casefold() in source.citation.casefold():
        return source.citation or source.key
    return " ".join([sentence(source.title), source.citation]) if source.citation else source.title


def _analysis_chapters(analysis: Analysis) -> list[Chapter]:
    warnings = tuple(
        Item((f"{number}.",), (paragraph(sentence(warning)),))
        for number, warning in enumerate(analysis.warnings, 1)
    )
    one, many = ("class", "classes") if analysis.kind == "matrix" else ("state", "states")
    opening = f"Values are given to at most {analysis.digits} significant digits."
    if analysis.labels:
        labels = f"{counted(len(analysis.labels), one, many)}: {', '.join(analysis.labels)}"
        opening = f"The model has {labels}. {opening}"
    quantities = [b for q in analysis.quantities for b in _quantity(q, analysis.labels)]
    chapters = [
        Chapter("warnings", "Warnings", (Items(warnings) if warnings else paragraph("None."),)),
        Chapter("quantities", "Quantities", (paragraph(opening), *quantities)),
    ]
    if pictures := Gallery().add(analysis.figures):
        chapters.append(Chapter("figures", "Figures", pictures))
    return chapters


def _quantity(quantity: Quantity, labels: Sequence[str]) -> list[Block]:
    blocks: list[Block] = [
        Subheading(quantity.name),
        paragraph(Aside(sentence(quantity.definition))),
    ]
    if quantity.value is None:
        return [*blocks, paragraph(sentence(f"No value: {quantity.reason}"))]
    return blocks + value_blocks(quantity.value, labels)
