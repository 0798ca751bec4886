"""The editor's first page: the counts, what the verdicts mean, and the findings by weight."""

import re
from enum import Enum

from ...symbolic.writing import to_latex
from ...theorems.claim import Assertion, Cause, Claim, Source
from ...theorems.outcome import Outcome, Verdict
from ...theorems.run import Run
from ..tally import SUBSTANCE, Entry, Tally, against_expectation, entries
from ..wording import (
    CAUSE_NAMES,
    VERDICT_MEANINGS,
    capitalised,
    counted,
    evidence_line,
    expectation,
    sentence,
)
from .cards import claim_anchor, numbered, source_anchor
from .evidence import witness_latex
from .model import (
    Aside,
    Badge,
    Block,
    Chapter,
    Code,
    Item,
    Items,
    Line,
    Link,
    Strong,
    Subheading,
    Table,
    paragraph,
)
from .scripts import with_scripts
from .statements import inline_math

_LONGEST_FINDING = 420  # Characters; the card has the rest.


class _Weight(Enum):
    """The groups of findings, weightiest first: a heading, and what membership means."""

    SUBSTANCE = "Matters of substance", "False as meant, or without a condition that is not given."
    REFUTED = "Refuted", ""
    UNEXPECTED = "Other than expected", ""
    MISPRINT = "Misprints", "Slips that need not be the authors’ own."
    READING = (
        "Matters of reading",
        "False only on a literal or inferred reading, or without a customary proviso.",
    )
    ROUNDING = "Explained by rounding", ""
    UNDECIDED = "Undecided", ""
    NOT_CHECKABLE = "Not checkable", ""


_BY_CAUSE = {Cause.MISPRINT: _Weight.MISPRINT, Cause.READING: _Weight.READING} | dict.fromkeys(
    SUBSTANCE, _Weight.SUBSTANCE
)
_BY_VERDICT = {
    Verdict.ROUNDING: _Weight.ROUNDING,
    Verdict.UNDECIDED: _Weight.UNDECIDED,
    Verdict.NOT_CHECKABLE: _Weight.NOT_CHECKABLE,
}


def summary_chapter(run: Run) -> Chapter:
    tally = Tally.of(run.sections)
    blocks: list[Block] = [paragraph(Strong(_headline(tally)), *_detail(tally))]
    if note := _common_note([section.source for section in run.sections]):
        blocks.append(paragraph(note))
    claims = [entry.result.claim for section in run.sections for entry in entries(section)]
    if ours := sum(bool(claim.ours) for claim in claims):
        said = "a reading, example, method or stand-in data that the text does not give"
        blocks.append(paragraph(f"The row “Ours” marks {said}, in {counted(ours, 'claim')}."))
    blocks.append(_verdict_table(tally))
    if len(run.sections) > 1:
        blocks.append(_source_table(run))
    return Chapter("summary", "Summary", tuple(blocks))


def findings_chapters(run: Run) -> list[Chapter]:
    """One chapter, or none if every claim holds as expected."""
    groups: dict[_Weight, list[Item]] = {weight: [] for weight in _Weight}
    for section, claims in zip(run.sections, numbered(run.sections), strict=True):
        for number, entry in claims:
            if weight := _weight(entry):
                link = Link(claim_anchor(number), number)
                finding = with_scripts(paragraph(*_finding(entry)), section.source)
                groups[weight].append(Item((link,), (finding,)))
    blocks: list[Block] = []
    for weight, items in groups.items():
        heading, meaning = weight.value
        if items:
            blocks.append(Subheading(f"{heading} ({len(items)})", meaning))
            blocks.append(Items(tuple(items)))
    return [Chapter("findings", "Findings", tuple(blocks))] if blocks else []


def _headline(tally: Tally) -> str:
    total, refuted = tally.claims.total(), tally.claims[Verdict.REFUTED]
    if not total:
        return "There were no claims to check."
    if total == 1:
        return f"The verdict on the one claim is “{next(iter(tally.claims))}”."
    stand = sum(count for verdict, count in tally.claims.items() if verdict.holds)
    passed = f"{stand} passed {'its' if stand == 1 else 'their'} check"
    failed = f"{refuted or 'none'} {'are' if refuted > 1 else 'is'} refuted"
    others = total - stand - refuted
    if not others:
        return f"Of {total} claims, {passed} and {failed}."
    rest = {
        Verdict.ROUNDING: "off by rounding",
        Verdict.UNDECIDED: "undecided",
        Verdict.NOT_CHECKABLE: "not checkable",
    }
    parts = [passed, failed] + [
        f"{count} {'is' if count == 1 else 'are'} {words}"
        for verdict, words in rest.items()
        if (count := tally.claims[verdict])
    ]
    return f"Of {total} claims, {', '.join(parts[:-1])} and {parts[-1]}."


def _detail(tally: Tally) -> list[str]:
    return [f" {said}" for said in tally.sentences()[1:]]


def _common_note(sources: list[Source]) -> str:
    """The sentences that the notes of all the sources share; failing that, their first clause."""
    if not sources:
        return ""
    notes = [re.split(r"(?<=\.)\s+", sentence(source.note)) for source in sources]
    shared = " ".join(said for said in notes[0] if all(said in note for note in notes))
    openings = {re.split(r"[,;:.](?:\s|$)", source.note)[0] for source in sources}
    if not shared and len(openings) == 1:
        shared = sentence(openings.pop())
    if any(shared != sentence(source.note) for source in sources):
        return f"{shared} Further notes stand at the head of each source’s section.".lstrip()
    return shared


def _verdict_table(tally: Tally) -> Table:
    rows = tuple(
        ((Badge(verdict),), _count(tally.claims[verdict]), (meaning,))
        for verdict, meaning in VERDICT_MEANINGS.items()
    )
    return Table("lrl", ("Verdict", "Claims", "Meaning"), rows)


def _source_table(run: Run) -> Table:
    graded = any(Tally.of(run.sections).causes)
    rows = []
    for number, section in enumerate(run.sections, 1):
        tally, source = Tally.of([section]), section.source
        counts = [tally.claims.total(), tally.claims[Verdict.REFUTED]]
        cells = [_count(count) for count in counts]
        if graded:  # Where a refutation has no cause, the number is not known.
            weighty = sum(tally.causes[cause] for cause in SUBSTANCE)
            cells.append((f"≥ {weighty}",) if tally.causes[None] else _count(weighty))
        link = Link(source_anchor(number), str(number))
        rows.append(((link,), (source.title or source.key,), *cells))
    head = ("", "Source", "Claims", "Refuted", "In substance")[: len(rows[0])]
    return Table("llrrr"[: len(head)], head, tuple(rows))


def _count(count: int) -> Line:
    return (str(count),) if count else (Aside("0"),)


def _weight(entry: Entry) -> _Weight | None:
    claim, verdict = entry.result.claim, entry.result.outcome.verdict
    if verdict is Verdict.REFUTED:
        return _BY_CAUSE[claim.cause] if claim.cause else _Weight.REFUTED
    if against_expectation(entry.result) or any(r.unexpected for r in entry.repairs):
        return _Weight.UNEXPECTED
    return _BY_VERDICT.get(verdict)


def _finding(entry: Entry) -> Line:
    claim, outcome = entry.result.claim, entry.result.outcome
    refuted = outcome.verdict is Verdict.REFUTED
    if refuted and claim.cause and claim.note:
        stated = _stated(claim) if claim.cause in SUBSTANCE else ()
        told: Line = (_cut(sentence(claim.note), _LONGEST_FINDING),)
    else:
        further = [*outcome.hints[:1], claim.note if refuted else ""]
        stated = _stated(claim)
        told = (*_shown(outcome), _cut(_prose(further), _LONGEST_FINDING))
    if stated:
        told = (
            Aside("Claim: "),
            *stated,
            Aside(" Reason: " if outcome.reason else " Found: "),
            *told,
        )
    asides = [CAUSE_NAMES[cause] for cause in SUBSTANCE if refuted and cause is claim.cause]
    if against_expectation(entry.result):
        asides.append(f"{outcome.verdict}, but {expectation(claim)}")
    if entry.repairs:
        asides.append(f"correction {entry.repairs[-1].outcome.verdict}")
    aside = Aside(f" ({'; '.join(asides)})") if asides else ""
    return (Strong(sentence(_cut(claim.where or claim.id, 120))), " ", *told, aside)


def _stated(claim: Claim) -> Line:
    """What was claimed, in its own words or else as a short formula."""
    if claim.says:
        return (_cut(sentence(claim.says), _LONGEST_FINDING // 2),)
    if isinstance(claim.body, Assertion) and not claim.body.statement.assumptions:
        formula = inline_math(to_latex(claim.body.statement.conclusion))
        return (formula, ".") if formula else ()
    return ()


def _shown(outcome: Outcome) -> Line:
    """What the check showed: a short counterexample, or the evidence in a line."""
    if outcome.verdict is Verdict.REFUTED and not outcome.digits:
        point = inline_math(r",\ ".join(witness_latex(outcome.witness)))
        if point and point.latex:
            return ("False at ", point, ".")
        plain = ", ".join(f"{name} = {value}" for name, value in outcome.witness.items())
        if 0 < len(plain) <= 80:
            return ("False at ", Code(plain), ".")
    return (_cut(sentence(capitalised(evidence_line(outcome))), _LONGEST_FINDING),)


def _prose(texts: list[str]) -> str:
    return "".join(f" {sentence(capitalised(text))}" for text in texts if text)


def _cut(text: str, length: int) -> str:
    """Cut after a sentence or else a word, so that no number loses digits unseen."""
    if len(text) <= length:
        return text
    sentences, stop, _ = text[:length].rpartition(". ")
    return (sentences + "." if stop else text[:length].rsplit(" ", 1)[0]) + " …"
