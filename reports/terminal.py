"""Results for the terminal: a line a claim, and the evidence in full where a claim fails."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from rich.console import Console
from rich.text import Text

from ..theorems.outcome import Digits, Probe, Shown, Sides, Trial, Verdict
from ..theorems.run import Result, Run
from .console_text import can_show, console_text
from .subject import Subject
from .tally import Tally, against_expectation, entries
from .wording import (
    CAUSE_NAMES,
    comparisons_of,
    evidence_line,
    expectation,
    first_difference,
    is_fact,
    shown_text,
    surviving_mutants,
    witness_line,
)

if TYPE_CHECKING:
    from ..theorems.analysis.record import Analysis

_STYLES = {
    Verdict.PROVED: "bold green",
    Verdict.CONFIRMED: "green",
    Verdict.TESTED: "cyan",
    Verdict.ROUNDING: "yellow",
    Verdict.REFUTED: "bold red",
    Verdict.UNDECIDED: "bold magenta",
    Verdict.NOT_CHECKABLE: "dim",
}
_INDENT = " " * 4
_MOST_ROWS = 12  # Of one claim's comparisons; the reports hold the rest.
_MOST_ENTRIES = 400  # Of a matrix; more would scroll everything else away.


def print_subject(subject: Subject, console: Console) -> None:
    """Print the results. Lines are never wrapped, so that they can be pasted and searched."""
    printer = _Printer(console)
    if isinstance(subject, Run):
        printer.run(subject)
    else:
        printer.analysis(subject)


class _Printer:
    def __init__(self, console: Console) -> None:
        self.console = console

    def line(self, *parts: str | tuple[str, str]) -> None:
        """Print texts, each with its style if it has one. `Text` is never read as markup."""
        line = Text()
        for part in parts:
            text, style = (part, "") if isinstance(part, str) else part
            line.append(console_text(text, self.console.encoding), style)
        line.rstrip()
        self.console.print(line, soft_wrap=True, highlight=False)

    def detail(self, label: str, *parts: str | tuple[str, str]) -> None:
        self.line(_INDENT, (f"{label}: ", "dim"), *parts)

    def run(self, run: Run) -> None:
        for section in run.sections:
            source = section.source
            named = source.title and source.title != source.key
            self.line(
                (source.title or source.key, "bold"), (f" ({source.key})" if named else "", "dim")
            )
            if source.note:
                self.line((source.note, "dim"))
            width = min(40, max((len(r.claim.id) for r in section.results), default=0))
            for entry in entries(section):
                for result in (entry.result, *entry.repairs):
                    self.result(result, width)
            self.line()
        for said in Tally.of(run.sections).sentences():
            self.line((said, "bold"))

    def result(self, result: Result, width: int) -> None:
        claim, outcome = result.claim, result.outcome
        verdict = outcome.verdict
        self.line(
            (f"{verdict.value:<13}", _STYLES[verdict]),
            f" {claim.id:<{width}}  ",
            (f"!! {expectation(claim)}. " if against_expectation(result) else "", "bold red"),
            evidence_line(outcome),
        )
        if not verdict.holds:
            if verdict is Verdict.REFUTED and claim.cause:
                self.detail(CAUSE_NAMES[claim.cause], claim.note or claim.says)
            elif claim.note:
                self.detail("note", claim.note)
            self.witness(outcome.witness, _INDENT)
            self.sides([sides for sides in comparisons_of(outcome) if not sides.holds])
            wrong = [row for row in outcome.digits if not row.agrees]
            if len(wrong) != 1 or wrong[0].allowed or wrong[0].computed not in outcome.summary:
                self.digits(wrong)
            for remark in outcome.remarks:
                self.detail("remark", remark)
        for hint in result.outcome.hints:
            self.detail("hint", hint)
        if outcome.probe:
            self.probe(outcome.probe)

    def witness(self, witness: Mapping[str, str], indent: str) -> None:
        if witness:
            self.line(indent, witness_line(witness, lambda c: can_show(c, self.console.encoding)))

    def sides(self, comparisons: Sequence[Sides]) -> None:
        for sides in comparisons[:_MOST_ROWS]:
            label = sides.label or f"left {sides.relation} right"
            self.detail("fails", label)
            if is_fact(sides):
                continue
            self.line(_INDENT, ("  left:  ", "dim"), shown_text(sides.left))
            self.line(_INDENT, ("  right: ", "dim"), shown_text(sides.right))
            if sides.error:
                self.line(_INDENT, ("  error: ", "dim"), sides.error)
        self.more(len(comparisons))

    def digits(self, rows: Sequence[Digits]) -> None:
        for row in rows[:_MOST_ROWS]:
            in_printed, in_computed = first_difference(row.printed, row.computed)
            self.detail(
                f"{row.label} printed".strip(),
                *_marked(row.printed, in_printed),
                (", computed: ", "dim"),
                *_marked(row.computed, in_computed),
                ", rounded inputs allow {} to {}".format(*row.allowed) if row.allowed else "",
            )
        self.more(len(rows))

    def more(self, count: int) -> None:
        if count > _MOST_ROWS:
            self.line(_INDENT, (f"and {count - _MOST_ROWS} more; --json lists all", "dim"))

    def probe(self, probe: Probe) -> None:
        self.trials("probe", probe.dropped)
        if probe.mutants:
            count, others = surviving_mutants(probe)
            self.detail("mutants", count)
            self.trials("mutant", others)

    def trials(self, label: str, trials: Sequence[Trial]) -> None:
        for trial in trials:
            self.detail(label, trial.edit, ": ", (trial.verdict.value, _STYLES[trial.verdict]))
            self.witness(trial.witness, _INDENT + "  ")

    def analysis(self, analysis: Analysis) -> None:
        names = ", ".join(file.name for file in analysis.files)
        kind = "matrix" if analysis.kind == "matrix" else "rate table"
        self.line((names, "bold"), f": {kind}, {analysis.digits} significant digits")
        if analysis.labels:
            kinds = "classes" if analysis.kind == "matrix" else "states"
            self.line((f"{kinds}: ", "dim"), ", ".join(analysis.labels))
        for quantity in analysis.quantities:
            self.line()
            value = quantity.value
            if value is None:
                self.line((quantity.name, "bold"), ": ", (f"none; {quantity.reason}", "yellow"))
            else:
                self.line((quantity.name, "bold"), ": ", value if isinstance(value, str) else "")
            self.line(_INDENT, (quantity.definition, "dim"))
            if isinstance(value, list):
                self.array(value)
        if analysis.warnings:
            self.line()
        for warning in analysis.warnings:
            self.line(("warning: ", "bold yellow"), warning)

    def array(self, value: list[Shown]) -> None:
        if all(isinstance(item, str) for item in value):
            self.line(_INDENT, shown_text(value))
            return
        rows = [[shown_text(x) for x in row] if isinstance(row, list) else [row] for row in value]
        if sum(map(len, rows)) > _MOST_ENTRIES:
            size = f"{len(rows)} × {len(rows[0])} entries"
            self.line(_INDENT, (f"{size}; --json lists them", "dim"))
            return
        width = max((len(cell) for row in rows for cell in row), default=0)
        for row in rows:
            self.line(_INDENT, "  ".join(cell.ljust(width) for cell in row))


def _marked(number: str, at: int | None) -> list[str | tuple[str, str]]:
    if at is None:
        return [number]
    return [number[:at], (number[at], "bold underline red"), number[at + 1 :]]
