"""Check the edits of a claim with the same machinery as the claim itself."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ...numeric.errors import NumericError
from ...symbolic.evaluation import Program
from ...symbolic.parsing import parse
from ...symbolic.statement import Statement
from ...symbolic.tree import Numeral
from ..assertions import NO_VALUE, check_assertion
from ..claim import Assertion, Printed, PrintedValue
from ..outcome import Outcome, Probe, Trial, Verdict
from ..printed.judging import check_printed
from ..run import Settings
from ..search.trying import Status, try_point
from .edits import Edit, mutants, weakenings

_MOST_MUTANTS = 24
_MOST_REPAIRS_TRIED = 400
_MOST_REPAIRS_CHECKED = 25
_MOST_HINTS = 3


def probe_assertion(assertion: Assertion, outcome: Outcome, settings: Settings) -> Outcome:
    if outcome.verdict is Verdict.REFUTED:
        hints = islice(_repairs(assertion, outcome, settings), _MOST_HINTS)
        return replace(outcome, hints=(*outcome.hints, *hints))
    dropped = tuple(
        _trial(edit, check_assertion(Assertion(edit.statement, assertion.examples), settings))
        for edit in weakenings(assertion.statement)
    )
    return replace(outcome, probe=Probe(dropped, tuple(assertion_mutants(assertion, settings))))


def assertion_mutants(assertion: Assertion, settings: Settings) -> Iterator[Trial]:
    edits = list(islice(mutants(assertion.statement), _MOST_REPAIRS_TRIED))
    for edit in edits[:: len(edits) // _MOST_MUTANTS + 1]:
        mutant = Assertion(edit.statement, assertion.examples)
        outcome = check_assertion(mutant, settings, quick=True)
        if not outcome.reason.startswith(NO_VALUE):  # Such an edit makes nonsense, not a mutant.
            yield _trial(edit, outcome)


def probe_printed(claim: PrintedValue, outcome: Outcome, settings: Settings) -> Outcome:
    if outcome.verdict is not Verdict.REFUTED:
        return replace(outcome, probe=Probe(mutants=tuple(printed_mutants(claim, settings))))
    hints = []
    statement = Statement(claim.expression, definitions=claim.definitions)
    for edit in islice(mutants(statement), _MOST_REPAIRS_TRIED):
        edited = PrintedValue(edit.statement.conclusion, claim.printed, edit.statement.definitions)
        with suppress(NumericError):
            if check_printed(edited, settings, quick=True).verdict is Verdict.CONFIRMED:
                hints.append(_hint(edit, Verdict.CONFIRMED))
    return replace(outcome, hints=(*outcome.hints, *hints[:_MOST_HINTS]))


def printed_mutants(claim: PrintedValue, settings: Settings) -> Iterator[Trial]:
    """Two units up or down in the last digit is beyond both rounding and truncation."""
    for units in (2, -2):
        mutant = replace(claim, printed=_shifted(claim.printed, units), rounded=())
        description = f"last printed digit {'raised' if units > 0 else 'lowered'} by 2"
        yield Trial(description, check_printed(mutant, settings, quick=True).verdict)


def _shifted(printed: Printed, units: int) -> Printed:
    if not isinstance(printed, Numeral):
        return (_shifted(printed[0], units), *printed[1:])
    return replace(printed, value=printed.value + units * (printed.unit or 1))


def _repairs(assertion: Assertion, refuted: Outcome, settings: Settings) -> Iterator[str]:
    witness = {name: parse(text, {}) for name, text in refuted.witness.items()}
    promising = (
        edit
        for edit in islice(mutants(assertion.statement), _MOST_REPAIRS_TRIED)
        if try_point(Program(edit.statement), witness).status in (Status.HOLDS, Status.AGREES)
    )
    checked = 0
    for edit in promising:
        mutant = Assertion(edit.statement, assertion.examples)
        if check_assertion(mutant, settings, quick=True).verdict.holds:
            verdict = check_assertion(mutant, settings).verdict
            if verdict.holds:
                yield _hint(edit, verdict)
            if (checked := checked + 1) == _MOST_REPAIRS_CHECKED:
                return


def _hint(edit: Edit, verdict: Verdict) -> str:
    return f"With the one edit {edit.description} the claim is {verdict}."


def _trial(edit: Edit, outcome: Outcome) -> Trial:
    return Trial(edit.description, outcome.verdict, outcome.witness)
