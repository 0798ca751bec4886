"""The record of closed cases as a proof that a reader can follow."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..proof import Proof, Step
from ..statement import Statement
from ..writing import to_latex, to_text
from .case import Remark
from .exploration import Outcome
from .formulas import Test
from .notation import Notation, TooLong
from .values import Value

Covered = tuple[Mapping[str, int], Sequence[Outcome]]  # Values of the integers, and their cases.

_MOST_CASES_SHOWN = 8
_MOST_STEPS_A_CASE = 14


def write_proof(statement: Statement, covered: Sequence[Covered], scope: str = "") -> Proof:
    taken = {v.name for v in statement.variables} | {d.name for d in statement.definitions}
    cases = [(fixed, outcome) for fixed, outcomes in covered for outcome in outcomes]
    closed = [(fixed, outcome) for fixed, outcome in cases if outcome.state == "closed"]
    steps: list[Step] = []
    excluded: dict[Step, None] = {}
    for number, (fixed, outcome) in enumerate(closed[:_MOST_CASES_SHOWN], 1):
        writer, record = (
            _Writer(Notation(outcome.context, taken), outcome),
            outcome.context.case.record,
        )
        if len(closed) > 1:
            conditions = [f"{name} = {value}" for name, value in fixed.items()]
            conditions += dict.fromkeys(writer.text(r) for r in record if r.role == "case")
            steps.append(Step(f"Case {number}: {'; '.join(conditions) or 'the general one'}."))
        written = list(dict.fromkeys(writer.step(r) for r in record if r.role == "step"))
        if len(written) > _MOST_STEPS_A_CASE:
            left_out = len(written) - _MOST_STEPS_A_CASE
            written[6 : 6 + left_out] = [
                Step(f"({left_out} steps of the same kinds are left out.)")
            ]
        steps += written
    if (more := len(closed) - _MOST_CASES_SHOWN) > 0:
        steps.append(Step(f"The other {more} of the {len(closed)} cases were closed the same way."))
    if len(cases) > len(closed):
        steps.append(Step("In the remaining cases an assumption fails or a side is undefined."))
    for _, outcome in cases[: 4 * _MOST_CASES_SHOWN]:
        writer = _Writer(Notation(outcome.context, taken), outcome)
        for remark in outcome.context.case.record:
            if remark.role == "excluded" and len(excluded) < 2 * _MOST_CASES_SHOWN:
                excluded[writer.exclusion(remark)] = None
    givens = (r.text for _, o in cases for r in o.context.case.record if r.role == "given")
    method = _method([outcome for _, outcome in cases], is_enumerated=any(f for f, _ in covered))
    return Proof(method, tuple(steps), tuple(dict.fromkeys(givens)), tuple(excluded), scope)


def _method(outcomes: Sequence[Outcome], *, is_enumerated: bool) -> str:
    cases = [outcome.context.case for outcome in outcomes]
    methods = {
        "noncommuting symbols, for any size": any(o.context.blocks.letters for o in outcomes),
        "calculus": any(atom.kind == "bound" for case in cases for atom in case.atoms.table),
        "normal form": True,
        "real arithmetic (z3)": any(case.used_solver for case in cases),
        "enumeration of the integers": is_enumerated,
    }
    return ", ".join(name for name, is_used in methods.items() if is_used)


class _Writer:
    def __init__(self, notation: Notation, outcome: Outcome) -> None:
        self._notation, self._atoms = notation, outcome.context.case.atoms

    def _written(self, value: Value) -> tuple[str, str]:
        """As text and as LaTeX."""
        if isinstance(value, Test) and value.value.is_atom:
            atom = self._atoms[value.value.index]
            if atom.kind == "differentiable":
                has = "has a" if 1 in value.signs else "has no"
                return f"{atom.label} {has} derivative at {self._written(atom.arguments[0])[0]}", ""
        try:
            tree = self._notation.of(value)
        except TooLong:
            return "(a formula too long to print)", ""
        return to_text(tree), to_latex(tree)

    def text(self, remark: Remark) -> str:
        return remark.text.format(*(self._written(part)[0] for part in remark.parts))

    def step(self, remark: Remark) -> Step:
        """A formula that ends the sentence is displayed after it."""
        if remark.text.endswith(" {}.") and (latex := self._written(remark.parts[-1])[1]):
            lead_in = replace(remark, text=remark.text.removesuffix(" {}.").rstrip(",:") + ":")
            return Step(self.text(lead_in), latex)
        return Step(self.text(remark))

    def exclusion(self, remark: Remark) -> Step:
        if isinstance(remark.parts[0], bool):
            return Step(f"Points with {remark.text}.")
        return Step(f"Points with {remark.text}: {self._written(remark.parts[0])[0]}.")
