"""The whole document, for a run of checks or for the analysis of one model."""

from collections.abc import Sequence

from ...theorems.run import Run
from ..subject import Subject
from ..wording import counted, sentence
from .appendix import appendix_chapter, byline
from .cards import source_chapters
from .findings import findings_chapters, summary_chapter
from .model import Document
from .quantities import analysis_chapters


def build_document(subject: Subject, command: Sequence[str]) -> Document:
    appendix = appendix_chapter(subject, command)
    if isinstance(subject, Run):
        chapters = summary_chapter(subject), *findings_chapters(subject)
        chapters += (*source_chapters(subject.sections), appendix)
        return Document("Verification report", _subtitle(subject), byline(), chapters)
    title = "Analysis of a " + ("projection matrix" if subject.kind == "matrix" else "rate table")
    names = ", ".join(file.name for file in subject.files)
    return Document(title, names, byline(), (*analysis_chapters(subject), appendix))


def _subtitle(run: Run) -> str:
    if len(run.sections) != 1:
        return counted(len(run.sections), "source")
    source = run.sections[0].source
    if source.title.casefold() in source.citation.casefold():
        return source.citation or source.key
    return " ".join([sentence(source.title), source.citation]) if source.citation else source.title
