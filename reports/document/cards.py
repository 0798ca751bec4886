"""A chapter for each source, with a card for each of its claims."""

import re
from collections.abc import Iterable

from ...symbolic.statement import Definition
from ...theorems.claim import PrintedValue
from ...theorems.figure import Figure
from ...theorems.outcome import Verdict
from ...theorems.run import Result, Section
from ..tally import Entry, Tally, against_expectation, entries
from ..wording import CAUSE_NAMES, expectation, sentence
from .evidence import evidence_fields
from .model import Aside, Block, Card, Chapter, Field, Link, Picture, Strong, paragraph
from .scripts import with_scripts
from .statements import statement_fields, typeset_comparisons


class Gallery:
    """Numbers the figures of one document."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, figures: Iterable[Figure]) -> tuple[Picture, ...]:
        pictures = []
        for figure in figures:
            if figure.panels:
                self._count += 1
                words = re.findall("[a-z0-9]+", figure.name.lower()[:60])
                pictures.append(
                    Picture(figure, self._count, "-".join([f"{self._count:02}", *words]))
                )
        return tuple(pictures)


def numbered(sections: tuple[Section, ...]) -> list[list[tuple[str, Entry]]]:
    """Each section's claims with their numbers: 2.7, or 7 if there is only one section."""
    return [
        [
            (f"{chapter}.{place}" if len(sections) > 1 else str(place), entry)
            for place, entry in enumerate(entries(section), 1)
        ]
        for chapter, section in enumerate(sections, 1)
    ]


def claim_anchor(number: str) -> str:
    return f"claim-{number.replace('.', '-')}"


def source_anchor(number: int) -> str:
    return f"source-{number}"


def source_chapters(sections: tuple[Section, ...]) -> list[Chapter]:
    gallery, chapters = Gallery(), []
    for number, (section, claims) in enumerate(zip(sections, numbered(sections), strict=True), 1):
        source = section.source
        shown: dict[Definition, Link] = {}
        cards = [
            with_scripts(_card(label, entry, source.key, gallery, shown), source)
            for label, entry in claims
        ]
        if len(sections) == 1:  # The first page has introduced it.
            chapters += [Chapter("claims", "The claims", tuple(cards))] if cards else []
            continue
        blocks: list[Block] = [paragraph(sentence(t)) for t in (source.citation, source.note) if t]
        blocks.append(paragraph(Aside(" ".join(Tally.of([section]).sentences()))))
        title = source.title or source.key
        chapters.append(Chapter(source_anchor(number), title, (*blocks, *cards), str(number)))
    return chapters


def _card(
    number: str, entry: Entry, key: str, gallery: Gallery, shown: dict[Definition, Link]
) -> Card:
    claim, outcome = entry.result.claim, entry.result.outcome
    here = Link(claim_anchor(number), number)
    fields = _fields(entry.result, here, shown)
    figures = [f for result in (entry.result, *entry.repairs) for f in result.outcome.figures]
    repairs = tuple(
        Card(
            "", "", "Corrected statement", "", repair.outcome.verdict, _fields(repair, here, shown)
        )
        for repair in entry.repairs
    )
    short_id = claim.id.removeprefix(f"{key}/")
    return Card(
        here.anchor,
        number,
        claim.where or short_id,
        claim.id if claim.where else "",
        outcome.verdict,
        fields,
        repairs,
        gallery.add(figures),
    )


def _fields(result: Result, here: Link, shown: dict[Definition, Link]) -> tuple[Field, ...]:
    claim, verdict = result.claim, result.outcome.verdict
    fields = statement_fields(claim, here, shown)
    if against_expectation(result):
        surprise = Strong(f"The verdict is {verdict}; the claim {expectation(claim)}.")
        fields.insert(0, Field("Unexpected", (paragraph(surprise),)))
    if claim.ours:
        fields.append(Field("Ours", (paragraph(sentence(claim.ours)),)))
    # A declared cause explains a refutation. Beside any other verdict it would accuse unfairly.
    if claim.cause and verdict is Verdict.REFUTED:
        cause = Strong(f"{CAUSE_NAMES[claim.cause].capitalize()}. ")
        fields.append(Field("Finding", (paragraph(cause, sentence(claim.note)),)))
    elif claim.note:
        fields.append(Field("Note", (paragraph(sentence(claim.note)),)))
    outcome = result.outcome
    # The numbers of a Python claim or of a repair need not stand in the text.
    is_quoted = isinstance(claim.body, PrintedValue) and not claim.id.endswith("/repaired")
    numbers = "Printed" if is_quoted else "Claimed"
    return (*fields, *evidence_fields(outcome, typeset_comparisons(claim), numbers))
