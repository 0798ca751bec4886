"""Check the body of one claim in this process. Ids and expected verdicts never reach here."""

import traceback
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from ..numeric.errors import NumericError
from ..numeric.precision import DEFAULT_CAP_BITS, bits_for, precision_cap
from ..symbolic.errors import FormulaError
from .assertions import check_assertion
from .check import Check, Settled
from .claim import Assertion, Body, NotCheckable, PrintedValue, ProcedureName
from .evidence import Evidence
from .outcome import Outcome, Probe, Trial, Verdict, undecided, with_unfinished_probe
from .printed.judging import check_printed
from .probing import probe
from .procedure import Procedure
from .run import Settings

_PROCEDURE_CAP_BITS = 256


def check_body(body: Body, settings: Settings) -> Outcome:
    """Whatever goes wrong inside gives `undecided`, with the reason."""
    try:
        with precision_cap(_cap(settings)):
            match body := resolved(body):
                case NotCheckable(reason):
                    return Outcome(Verdict.NOT_CHECKABLE, summary=reason, reason=reason)
                case PrintedValue():
                    return check_printed(body, settings)
                case Assertion():
                    return check_assertion(body, settings)
                case _:
                    return check_procedure(body, settings)
    except Exception as error:
        return undecided(_describe(error))


def probe_body(body: Body, outcome: Outcome, settings: Settings) -> Outcome:
    """The same verdict, with what small edits to the claim show."""
    if not (outcome.verdict.holds or outcome.verdict is Verdict.REFUTED):
        return outcome
    try:
        with precision_cap(_cap(settings)):
            match body := resolved(body):
                case PrintedValue():
                    return probe.probe_printed(body, outcome, settings)
                case Assertion():
                    return probe.probe_assertion(body, outcome, settings)
                case Procedure() if outcome.verdict.holds:
                    twins = (
                        Trial(name, o.verdict, o.witness) for name, o in false_twins(body, settings)
                    )
                    return replace(outcome, probe=Probe(mutants=tuple(twins)))
    except Exception as error:
        return with_unfinished_probe(outcome, _describe(error))
    return outcome


def check_procedure(procedure: Procedure, settings: Settings, *, shrink: bool = True) -> Outcome:
    evidence = Evidence()
    try:
        with suppress(Settled), precision_cap(_PROCEDURE_CAP_BITS):
            procedure.function(Check(settings, evidence, shrink=shrink))
    except NumericError as error:
        evidence.open.append(str(error))
    return evidence.outcome(procedure.basis)


def false_twins(procedure: Procedure, settings: Settings) -> Iterator[tuple[str, Outcome]]:
    plain = replace(settings, figures=False)
    for name, arguments in procedure.twins.items():
        yield name, check_procedure(procedure.variant(**arguments), plain, shrink=False)


def resolved(body: Body) -> PrintedValue | Assertion | Procedure | NotCheckable:
    if isinstance(body, ProcedureName):
        return getattr(import_module(body.module), body.name)
    return body


def _cap(settings: Settings) -> int:
    return max(DEFAULT_CAP_BITS, 8 * bits_for(settings.digits))


def _describe(error: Exception) -> str:
    if isinstance(error, NumericError | FormulaError):
        return str(error)
    if isinstance(error, MemoryError):
        return "memory ran out"
    place = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{Path(place.filename).name}:{place.lineno}"
    return f"the check crashed at {where} with {type(error).__name__}: {error}"
