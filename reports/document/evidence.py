"""The evidence for a verdict, in a form that a reader can follow by hand."""

import re
from collections.abc import Mapping, Sequence

from ...symbolic.errors import FormulaError
from ...symbolic.parsing import parse
from ...symbolic.proof import Proof, Step
from ...theorems.evidence import STEPS_SHOWN
from ...theorems.outcome import Outcome, Probe, Sampling, Trial, Verdict
from ..wording import (
    capitalised,
    comparisons_of,
    evidence_line,
    sentence,
    surviving_mutants,
    witness_line,
)
from .comparisons import comparison_blocks, digit_blocks
from .model import Aside, Badge, Block, Field, Formula, Item, Items, Line, Strong, paragraph
from .statements import LONGEST_FORMULA, equation_latex, inline_math, side_by_side
from .values import left_out, listing, value_blocks

_MOST_STEPS = 24
_LONGEST_STEP = 1200  # Characters of LaTeX; nobody follows more by hand.
_LONGEST_PARTIAL_PROOF = 600
# A method is not named again after a summary with these words.
_METHOD_WORDS = {
    "exact arithmetic and enclosures": "by enclosure",
    "exact witness": "witness",
    "symbolic identities": "symbolic step",
}
_LONGEST_TYPESET_WITNESS = 500


def evidence_fields(outcome: Outcome, labels: Mapping[str, Line], numbers: str) -> list[Field]:
    """`labels` typesets each comparison in the statement; `numbers` heads the claim's digits."""
    proof, probe, sampling = outcome.proof, outcome.probe, outcome.sampling
    shows_value = outcome.value is not None and not outcome.digits
    holds = outcome.verdict.holds
    is_sampled = holds and sampling and sampling.cases + sampling.agreements > 1
    aside = _set_aside(proof) if proof and holds else []
    proof = None if aside else proof
    fields = {
        "Reason" if outcome.reason else "Evidence": _overview(outcome),
        "Proof" if holds else "Argument": _proof(proof, holds) if proof and proof.steps else aside,
        "Given": _sentences(proof.givens) if proof else [],
        "Except": [block for step in proof.excluded for block in _step(step)] if proof else [],
        "Witness": _witness(outcome.witness),
        "One case" if is_sampled else "Compared": comparison_blocks(
            comparisons_of(outcome), labels
        ),
        "Digits": digit_blocks(outcome.digits, numbers),
        "Value": value_blocks(outcome.value or "") if shows_value else [],
        "Remarks": _sentences(outcome.remarks),
        "Hints": _sentences(outcome.hints),
        "Weakened": _trials(probe.dropped) if probe else [],
        "Mutants": _mutants(probe) if probe and probe.mutants else [],
    }
    return [Field(label, tuple(blocks)) for label, blocks in fields.items() if blocks]


def witness_latex(witness: Mapping[str, str]) -> list[str]:
    """An equation for each name, read back from the witness; none if it is too long to help."""
    if sum(len(text) + 10 for text in witness.values()) > _LONGEST_TYPESET_WITNESS:
        return []
    try:
        equations = [equation_latex(name, parse(text, {})) for name, text in witness.items()]
    except FormulaError:
        return []
    return equations if sum(map(len, equations)) <= LONGEST_FORMULA else []


def _sentences(texts: Sequence[str]) -> list[Block]:
    return [paragraph(sentence(capitalised(text))) for text in texts]


def _overview(outcome: Outcome) -> list[Block]:
    line = evidence_line(outcome)
    asides = _sampling(outcome.sampling, line) if outcome.sampling else []
    if len(outcome.digits) == 1:  # Its row of digits follows.
        [row] = outcome.digits
        line = line.removeprefix(f"printed {row.printed}, computed {row.computed}").lstrip(":; ")
    if _METHOD_WORDS.get(outcome.method, outcome.method).casefold() not in line.casefold():
        asides.insert(0, f"Method: {outcome.method}")
    said, aside = sentence(capitalised(line)), " ".join(map(sentence, asides))
    if said and aside:
        return [paragraph(said + " ", Aside(aside))]
    return [paragraph(said or aside)] if said or aside else []


def _sampling(sampling: Sampling, said: str) -> list[str]:
    """The counts that the summary has not given."""
    counts = {
        "Cases decided": sampling.cases,
        "Exactly on a threshold": sampling.ties,
        "Cases that agree only approximately": sampling.agreements,
        "Outside the assumptions, undefined or left open": sampling.skipped,
    }
    given = re.findall(r"(?<![=\w]) ?([0-9][0-9,]*) [a-z]", said)
    parts = [f"{name}: {n:,}" for name, n in counts.items() if n and f"{n:,}" not in given]
    ordered = sorted(
        sampling.sizes, key=lambda size: re.sub("[0-9]+", lambda n: n[0].zfill(9), size)
    )
    sizes = ", ".join(f"{sampling.sizes[size]:,} with {size}" for size in ordered)
    return [*parts, f"Sizes: {sizes}"] if sizes else parts


def _set_aside(proof: Proof) -> list[Block]:
    """One line for a long proof of some cases: the verdict does not rest on it."""
    length = sum(len(step.text + step.latex) for step in proof.steps)
    if not proof.scope or length <= _LONGEST_PARTIAL_PROOF or proof.scope == STEPS_SHOWN:
        return []
    rest = Aside(" The JSON report has the steps, and what they take as given or leave out.")
    return [paragraph(Strong(f"Covers only {proof.scope}."), rest)]


def _proof(proof: Proof, holds: bool) -> list[Block]:
    blocks: list[Block] = []
    if proof.scope and holds:
        blocks.append(paragraph(Strong(f"Covers only {proof.scope}.")))
    shown = enumerate(proof.steps[:_MOST_STEPS], 1)
    items = [Item((Aside(f"{number}."),), tuple(_step(step))) for number, step in shown]
    if len(items) == 1:
        return [*blocks, *items[0].blocks]
    blocks.append(Items(tuple(items)))
    if len(items) < len(proof.steps):
        blocks.append(left_out(f"The first {len(items)} of {len(proof.steps)} steps"))
    return blocks


def _step(step: Step) -> list[Block]:
    blocks: list[Block] = [paragraph(capitalised(step.text))] if step.text else []
    if len(step.latex) > _LONGEST_STEP:
        return [*blocks, left_out("This formula is too long to set")]
    latex = step.latex.replace(r"\int\limits", r"\int")  # SymPy's way takes twice the height.
    if (
        step.text.endswith(":")
        and latex
        and r"\frac" not in latex
        and (inline := inline_math(latex))
    ):
        return [paragraph(capitalised(step.text), " ", inline)]
    return [*blocks, Formula(latex)] if latex else blocks


def _witness(witness: Mapping[str, str]) -> list[Block]:
    """Typeset where that can be done, and always as a line to paste into a claim."""
    if not witness:
        return []
    equations = witness_latex(witness)
    return [*([side_by_side(equations)] if equations else []), *listing(witness_line(witness))]


def _mutants(probe: Probe) -> list[Block]:
    count, others = surviving_mutants(probe)
    return [paragraph(f"{count}; the others:" if others else f"{count}."), *_trials(others)]


def _trials(trials: Sequence[Trial]) -> list[Block]:
    blocks: list[Block] = []
    for trial in trials:
        blocks.append(paragraph(f"{trial.edit}: ", Badge(trial.verdict)))
        if trial.witness and trial.verdict is Verdict.REFUTED:
            blocks += listing(witness_line(trial.witness))
    return blocks
