"""The verdict on a printed number, vector or matrix."""

from dataclasses import replace

from ...numeric.errors import Undefined
from ...symbolic.evaluation import evaluate
from ...symbolic.statement import Statement
from ...symbolic.tree import Comparison, Numeral
from ..assertions import check_assertion
from ..claim import Assertion, PrintedValue
from ..outcome import Outcome, Verdict, undecided
from ..run import Settings
from ..showing import counted, decimals
from .digits import Entry, Fit, entries
from .rounding import allow_for_rounding
from .slips import slips

_METHOD = "exact arithmetic and enclosures"


def check_printed(claim: PrintedValue, settings: Settings, *, quick: bool = False) -> Outcome:
    try:
        value = evaluate(claim.expression, claim.definitions)
    except Undefined as error:
        return undecided(f"the value does not exist: {error}")
    pairs = entries(value, claim.printed)
    fits = [entry.fit() for entry in pairs]
    worst = max(fits)
    outcome = Outcome(
        Verdict.CONFIRMED,
        _METHOD,
        _summary(pairs, fits),
        value=None if quick else decimals(value, settings.digits),
        digits=tuple(entry.digits(fit) for entry, fit in zip(pairs, fits, strict=True)),
    )
    if worst is Fit.SEEMS_RIGHT:
        return _on_the_edge(claim, settings, outcome)
    if worst is Fit.TRUNCATED:
        summary = f"{outcome.summary}: truncated, not rounded"
        return replace(outcome, verdict=Verdict.ROUNDING, summary=summary)
    if worst is Fit.WRONG:
        outcome = replace(outcome, verdict=Verdict.REFUTED)
        if claim.rounded:
            outcome = allow_for_rounding(claim, pairs, fits, outcome)
        if outcome.verdict is not Verdict.ROUNDING and not quick:
            outcome = replace(outcome, hints=slips(claim, value))
    return outcome


def _summary(pairs: list[Entry], fits: list[Fit]) -> str:
    worst = max(fits)
    if worst <= Fit.SEEMS_RIGHT and len(pairs) > 1:
        return f"all {len(pairs):,} printed numbers are right"
    row = pairs[fits.index(worst)].digits(worst)
    text = f"printed {row.printed}, computed {row.computed}"
    if len(pairs) == 1:
        return text
    off = sum(fit > Fit.SEEMS_RIGHT for fit in fits)
    return f"{off:,} of {counted(len(pairs), 'number')} off; at {row.label} {text}"


def _on_the_edge(claim: PrintedValue, settings: Settings, outcome: Outcome) -> Outcome:
    """Enclosures cannot show equality with a printed fraction, but algebra may."""
    if isinstance(claim.printed, Numeral):
        equality = Comparison((claim.expression, claim.printed), ("==",))
        statement = Statement(equality, definitions=claim.definitions)
        exact = check_assertion(Assertion(statement), settings)
        if exact.verdict is Verdict.CONFIRMED:
            return replace(outcome, method=exact.method, proof=exact.proof)
    summary = f"{outcome.summary}: they agree to the highest precision tried"
    return replace(outcome, verdict=Verdict.TESTED, summary=summary)
