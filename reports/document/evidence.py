"""The evidence for a verdict, in a form that a reader can follow by hand."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import TypeVar

from ...symbolic.proof import Proof, Step
from ...symbolic.writing import name_latex
from ...theorems.outcome import Digits, Outcome, Shown, Sides, Trial, Verdict
from ..wording import evidence_line, first_difference, sampling_text, sentence, witness_line
from .model import (
    Aside,
    Badge,
    Block,
    Field,
    Formula,
    Item,
    Items,
    Line,
    Math,
    Number,
    Span,
    Strong,
    Table,
    paragraph,
)
from .statements import LONGEST_FORMULA, side_by_side
from .values import left_out, listing, value_blocks, value_latex

_RELATIONS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_MOST_FAILING, _MOST_ROWS = 40, 12
_SHORT = 44  # Two sides with fewer characters than this share a line.

Row = TypeVar("Row")


def evidence_fields(outcome: Outcome) -> list[Field]:
    proof, probe = outcome.proof, outcome.probe
    shows_value = outcome.value is not None and not outcome.digits
    fields = {
        "Reason" if outcome.reason else "Evidence": _overview(outcome),
        "Proof": _proof(proof) if proof else [],
        "Given": [paragraph(sentence(given)) for given in proof.givens] if proof else [],
        "Except": [block for step in proof.excluded for block in _step(step)] if proof else [],
        "Witness": _witness(outcome.witness),
        "Compared": _comparisons(outcome.sides),
        "Digits": _digits(outcome.digits),
        "Value": value_blocks(outcome.value or "") if shows_value else [],
        "Remarks": [paragraph(sentence(remark)) for remark in outcome.remarks],
        "Hints": [paragraph(sentence(hint)) for hint in outcome.hints],
        "Weakened": _trials(probe.dropped) if probe else [],
        "Mutants": _trials(probe.mutants) if probe else [],
    }
    return [Field(label, tuple(blocks)) for label, blocks in fields.items() if blocks]


def _overview(outcome: Outcome) -> list[Block]:
    line, asides = evidence_line(outcome), []
    if outcome.method and outcome.method.casefold() not in line.casefold():
        asides.append(sentence(f"Method: {outcome.method}"))
    sampling = outcome.sampling
    if sampling and (sampling.cases or sampling.agreements or sampling.skipped):
        asides.append(sentence(sampling_text(sampling)))
    if not asides:
        return [paragraph(sentence(line))] if line else []
    return [paragraph(line and sentence(line) + " ", Aside(" ".join(asides)))]


def _proof(proof: Proof) -> list[Block]:
    blocks: list[Block] = []
    if proof.scope:
        blocks.append(paragraph(Strong(f"For {proof.scope} only.")))
    steps = [Item((Aside(f"{n}."),), tuple(_step(step))) for n, step in enumerate(proof.steps, 1)]
    if len(steps) > 1:
        return [*blocks, Items(tuple(steps))]
    return [*blocks, *(steps[0].blocks if steps else [paragraph(sentence(proof.method))])]


def _step(step: Step) -> list[Block]:
    blocks: list[Block] = [paragraph(step.text)] if step.text else []
    if len(step.latex) > LONGEST_FORMULA:
        return [*blocks, left_out("This formula is too long to set")]
    return [*blocks, Formula(step.latex)] if step.latex else blocks


def _witness(witness: Mapping[str, str]) -> list[Block]:
    """Typeset where all of it is plain numbers, and always as a line to paste into a claim."""
    if not witness:
        return []
    values = [_literal_latex(text) for text in witness.values()]
    blocks = listing(witness_line(witness))
    if all(values) and all(name.isidentifier() for name in witness):
        named = zip(map(name_latex, witness), values, strict=True)
        typeset = side_by_side(f"{name} = {value}" for name, value in named)
        return [typeset, *blocks] if len(typeset.latex) <= LONGEST_FORMULA else blocks
    return blocks


def _literal_latex(text: str) -> str | None:
    if len(text) > LONGEST_FORMULA or not re.fullmatch(r"\[{0,2}[-0-9][-0-9./, \[\]]*", text):
        return None
    try:
        return value_latex(json.loads(re.sub(r"[-0-9./]+", r'"\g<0>"', text)))
    except (ValueError, RecursionError):
        return None


def _chosen(rows: Sequence[Row], fine: Sequence[bool]) -> list[Row]:
    """The failing rows, then others while there is room, in their own order."""
    failing = [index for index, ok in enumerate(fine) if not ok][:_MOST_FAILING]
    others = [index for index, ok in enumerate(fine) if ok][: max(0, _MOST_ROWS - len(failing))]
    return [rows[index] for index in sorted(failing + others)]


def _selection(shown: int, fine: Sequence[bool], what: str) -> list[Block]:
    if shown == len(fine):
        return []
    failing = fine.count(False)
    return [left_out(f"{shown} of {len(fine)} {what} ({failing or 'none'} failing in all)")]


def _comparisons(comparisons: Sequence[Sides]) -> list[Block]:
    fine = [sides.holds for sides in comparisons]
    chosen = _chosen(comparisons, fine)
    blocks = [block for sides in chosen for block in _sides(sides)]
    return blocks + _selection(len(chosen), fine, "comparisons")


def _sides(sides: Sides) -> list[Block]:
    left, right = sides.left, sides.right
    relation = _RELATIONS.get(sides.relation, sides.relation)
    label = f"{sides.label}: " if sides.label else ""
    result: Line = (" holds" if sides.holds else Strong(" fails"),)
    result += (Aside(f" ({sides.error})"),) if sides.error else ()
    if isinstance(left, str) and isinstance(right, str):
        if len(left) + len(right) <= _SHORT:
            return [paragraph(label, _short(left), f" {relation} ", _short(right), *result)]
        marks = first_difference(left, right) if relation == "=" else (None, None)
        rows = (
            ((Aside("left"),), (Number(left, marks[0]),)),
            ((Aside("right"),), (Number(right, marks[1]),)),
        )
        return [paragraph(label, f"left {relation} right", *result), Table("ll", (), rows)]
    return [paragraph(label, f"left {relation} right", *result), *_arrays(left, right)]


def _short(number: str) -> Span:
    latex = value_latex(number)
    return Math(latex) if latex else number


def _arrays(left: Shown, right: Shown) -> list[Block]:
    sides = {"left": left, "right": right}
    typeset = {name: value_latex(value) for name, value in sides.items()}
    if all(typeset.values()):
        return [side_by_side(rf"\text{{{name}}} = {latex}" for name, latex in typeset.items())]
    items = (Item((Aside(name),), tuple(value_blocks(value))) for name, value in sides.items())
    return [Items(tuple(items))]


def _digits(numbers: Sequence[Digits]) -> list[Block]:
    if not numbers:
        return []
    fine = [row.agrees for row in numbers]
    chosen = _chosen(numbers, fine)
    columns: dict[str, list[Line]] = {
        "Entry": [(row.label,) if row.label else () for row in chosen],
        "Printed": [(_marked(row)[0],) for row in chosen],
        "Computed": [(_marked(row)[1],) for row in chosen],
        "Rounded inputs allow": [
            (Number(row.allowed[0]), " to ", Number(row.allowed[1])) if row.allowed else ()
            for row in chosen
        ],
        "": [("agrees",) if row.agrees else (Strong("differs"),) for row in chosen],
    }
    columns = {head: cells for head, cells in columns.items() if any(cells)}
    table = Table("l" * len(columns), tuple(columns), tuple(zip(*columns.values(), strict=True)))
    return [table, *_selection(len(chosen), fine, "numbers")]


def _marked(row: Digits) -> tuple[Number, Number]:
    marks = (None, None) if row.agrees else first_difference(row.printed, row.computed)
    return Number(row.printed, marks[0]), Number(row.computed, marks[1])


def _trials(trials: Sequence[Trial]) -> list[Block]:
    blocks: list[Block] = []
    for trial in trials:
        blocks.append(paragraph(f"{trial.edit}: ", Badge(trial.verdict)))
        if trial.witness and trial.verdict is Verdict.REFUTED:
            blocks += listing(witness_line(trial.witness))
    return blocks
