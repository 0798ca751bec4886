"""Results as JSON. `report.schema.json` is the contract: keys may be added, never changed."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..symbolic.proof import Proof
from ..theorems.claim import InputFile, Source
from ..theorems.outcome import Outcome, Trial, Verdict
from ..theorems.run import Result, Run
from .subject import Subject, repeatable_command, version_of
from .tally import Tally

if TYPE_CHECKING:
    from ..theorems.analysis.record import Analysis

FORMAT = 1


def to_json(subject: Subject, command: Sequence[str]) -> str:
    """The report as ASCII text, which any console can carry, without a final line end."""
    head = {
        "format": FORMAT,
        "version": version_of("lotkacheck"),
        "command": repeatable_command(command),
    }
    return json.dumps(
        head | (_run(subject) if isinstance(subject, Run) else _analysis(subject)), indent=2
    )


def _given(**entries: Any) -> dict[str, Any]:
    """The entries that apply. Zero and false are values; None and emptiness are not."""
    return {key: value for key, value in entries.items() if value not in (None, "", (), [], {})}


def _run(run: Run) -> dict[str, Any]:
    tally, settings = Tally.of(run.sections), run.settings
    return {
        "status": run.exit_status,
        "settings": _given(seed=settings.seed, cases=settings.cases, digits=settings.digits),
        "counts": {
            "claims": {verdict: tally.claims[verdict] for verdict in Verdict},
            "repairs": {verdict: tally.repairs[verdict] for verdict in Verdict},
        },
        "sources": [_source(section.source) for section in run.sections],
        "claims": [
            _claim(result, section.source) for section in run.sections for result in section.results
        ],
    }


def _source(source: Source) -> dict[str, Any]:
    return {"key": source.key} | _given(
        title=source.title, citation=source.citation, note=source.note, files=_files(source.files)
    )


def _files(files: Iterable[InputFile]) -> list[dict[str, str]]:
    return [{"name": file.name, "sha256": file.sha256} for file in files]


def _claim(result: Result, source: Source) -> dict[str, Any]:
    claim, outcome = result.claim, result.outcome
    return {"id": claim.id, "source": source.key, "verdict": outcome.verdict} | _given(
        unexpected=result.unexpected,
        expect=claim.expect,
        where=claim.where,
        says=claim.says,
        cause=claim.cause,
        note=claim.note,
        ours=claim.ours,
        method=outcome.method,
        summary=outcome.summary,
        reason=outcome.reason,
        value=outcome.value,
        witness=dict(outcome.witness),
        cases=outcome.sampling.cases if outcome.sampling else None,
        hints=outcome.hints,
        evidence=_evidence(outcome),
    )


def _evidence(outcome: Outcome) -> dict[str, Any]:
    sampling, probe = outcome.sampling, outcome.probe
    return _given(
        sides=[
            _given(label=s.label, error=s.error)
            | {"left": s.left, "relation": s.relation, "right": s.right, "holds": s.holds}
            for s in outcome.sides
        ],
        digits=[_given(**asdict(digits)) for digits in outcome.digits],
        sampling=sampling
        and _given(
            agreements=sampling.agreements,
            skipped=sampling.skipped,
            ties=sampling.ties,
            sizes=dict(sampling.sizes),
        ),
        proof=outcome.proof and _proof(outcome.proof),
        remarks=outcome.remarks,
        probe=probe and {"dropped": _trials(probe.dropped), "mutants": _trials(probe.mutants)},
    )


def _proof(proof: Proof) -> dict[str, Any]:
    return _given(
        method=proof.method,
        scope=proof.scope,
        steps=[_given(**asdict(step)) for step in proof.steps],
        givens=proof.givens,
        excluded=[_given(**asdict(step)) for step in proof.excluded],
    )


def _trials(trials: Iterable[Trial]) -> list[dict[str, Any]]:
    return [
        {"edit": trial.edit, "verdict": trial.verdict} | _given(witness=dict(trial.witness))
        for trial in trials
    ]


def _analysis(analysis: Analysis) -> dict[str, Any]:
    return {
        "claims": [],
        "analysis": {
            "kind": analysis.kind,
            "files": _files(analysis.files),
            "labels": analysis.labels,
            "digits": analysis.digits,
            "warnings": analysis.warnings,
            "quantities": {
                q.key: {"name": q.name, "definition": q.definition, "value": q.value}
                | _given(reason=q.reason)
                for q in analysis.quantities
            },
        },
    }
