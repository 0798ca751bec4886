"""The evidence that a Python claim has gathered, and the verdict that follows from it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from ..symbolic.proof import Proof, Step
from .figure import Figure
from .outcome import Digits, Outcome, Sampling, Shown, Sides, Verdict
from .procedure import Basis
from .showing import counted

DISAGREEMENT = "disagreement"  # The method of an outcome in which uncertified routes fell apart.
STEPS_SHOWN = "the steps shown"  # The scope of an argument that does not prove the claim.


@dataclass
class Evidence:
    steps: list[Step] = field(default_factory=list)
    givens: list[str] = field(default_factory=list)
    excluded: list[Step] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    digits: list[Digits] = field(default_factory=list)
    passed: dict[str, Sides] = field(default_factory=dict)  # One for each label.
    general: set[str] = field(default_factory=set)  # Labels that passed outside any case.
    at_witness: dict[str, Sides] | None = None  # What passed in the case that failed.
    failed: list[Sides] = field(default_factory=list)
    witness: dict[str, str] = field(default_factory=dict)
    disagreements: list[Sides] = field(default_factory=list)
    open: list[str] = field(default_factory=list)
    value: Shown | None = None
    proofs: int = 0
    exact: int = 0  # Comparisons decided with certainty.
    approximate: int = 0  # Those that rest on floats or on agreement.
    cross_checks: int = 0
    truncated: bool = False
    sampled_lemma: bool = False
    cases: int = 0
    agreements: int = 0
    skipped: int = 0
    sizes: Counter[str] = field(default_factory=Counter)

    def outcome(self, basis: Basis) -> Outcome:
        verdict, method, summary = self._verdict(basis)
        sampled = self.cases + self.agreements > 0 and verdict is not Verdict.REFUTED
        sizes = dict(sorted(self.sizes.items()))
        proof, remarks = None, list(self.remarks)
        only_words = verdict.holds and not any(step.latex for step in self.steps)
        if not self.steps or only_words:
            remarks[:0] = [step.text for step in self.steps]
            remarks += [f"Taken as given: {given}" for given in self.givens]
            remarks += [f"Left out: {step.text}" for step in self.excluded]
        else:
            scope = "" if verdict is Verdict.PROVED else STEPS_SHOWN
            steps, givens = tuple(self.steps), tuple(dict.fromkeys(self.givens))
            proof = Proof("symbolic identities", steps, givens, tuple(self.excluded), scope)
        return Outcome(
            verdict,
            method,
            summary,
            reason=summary if verdict is Verdict.UNDECIDED else "",
            value=self.value,
            witness=self.witness if verdict is Verdict.REFUTED else {},
            sides=(*self.failed, *self.disagreements, *self._passed()),
            digits=tuple(self.digits),
            sampling=Sampling(self.cases, self.agreements, self.skipped, sizes)
            if sampled
            else None,
            proof=proof,
            remarks=tuple(dict.fromkeys(remarks)),
            figures=tuple(self.figures),
        )

    def _passed(self) -> list[Sides]:
        """Beside a witness, numbers from the cases before it would mislead."""
        if self.at_witness is None:
            return list(self.passed.values())
        general = {label: sides for label, sides in self.passed.items() if label in self.general}
        return list((general | self.at_witness).values())

    def _verdict(self, basis: Basis) -> tuple[Verdict, str, str]:
        if self.disagreements and (not self.failed or basis is Basis.INSTANCE):
            return (
                Verdict.UNDECIDED,
                DISAGREEMENT,
                f"routes disagree: {self.disagreements[0].label}",
            )
        if self.failed:
            others = f" (and {len(self.failed) - 1} more)" * (len(self.failed) > 1)
            where = " at the witness" * bool(self.witness)
            label = self.failed[0].label
            summary = f"the check “{label}” fails{where}{others}"
            if any(row.label == label for row in self.digits):
                summary = f"the number given for “{label}” is wrong{others}"
            return Verdict.REFUTED, "exact witness", summary
        if self.open:
            return Verdict.UNDECIDED, "", self.open[0]
        numeric = self.exact + self.approximate + self.cross_checks
        if not numeric:
            return Verdict.UNDECIDED, "", "the procedure compared no numbers"
        if self.truncated:
            return Verdict.ROUNDING, "enclosure", "a printed number is truncated, not rounded"
        checks = counted(numeric, "comparison")
        if basis is Basis.PROOF and self.proofs and not self.sampled_lemma:
            summary = f"{counted(self.proofs, 'symbolic step')}, checked again in {checks}"
            return Verdict.PROVED, "symbolic identities", summary
        certain = self.exact and not self.approximate and not self.sampled_lemma
        if basis is Basis.INSTANCE and certain:
            summary = f"{counted(self.exact, 'comparison')} decided exactly or by enclosure"
            second = f"; {self.cross_checks:,} by a second route" * (self.cross_checks > 0)
            return Verdict.CONFIRMED, "exact arithmetic and enclosures", summary + second
        cases = self.cases + self.agreements
        summary = f"no counterexample in {counted(cases, 'case')} ({checks})" if cases else checks
        within = f"; {self.approximate:,} agree within a stated error" * (self.approximate > 0)
        return Verdict.TESTED, "independent routes", summary + within
