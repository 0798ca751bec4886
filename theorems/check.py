"""What a Python claim uses to record evidence. It never names a verdict."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from random import Random
from typing import Any

from ..numeric.errors import InvalidInput, Unresolved
from ..symbolic.evaluation import relate
from ..symbolic.proof import Step
from ..symbolic.stating import parse_statement
from ..symbolic.tree import Relation
from ..symbolic.writing import to_latex
from .assertions import check_assertion
from .claim import Assertion
from .evidence import Evidence
from .figure import Figure
from .outcome import Sides, Verdict
from .printed.digits import Fit, entries
from .python_values import exact, floats, numerals, size_of, written
from .run import Settings
from .showing import decimals, sides_of

_SHRINKS = 60
_LONGEST_IDENTITY = 450  # Characters of LaTeX; beyond them only the shorter side is shown.


class Settled(BaseException):
    """A case has refuted the claim, so the procedure need not go on."""


class Check:
    """Labels and texts are plain text. A label says what is claimed, as in "V(t) = e^(rt) V(0)".

    `compare`, `fact`, `printed` and `lemma` are certain, and a failure refutes the claim: pass
    them only what the claim implies. `close`, `at_most` and `identity` can never refute.
    """

    def __init__(self, settings: Settings, evidence: Evidence, *, shrink: bool = True) -> None:
        self.digits = settings.digits
        self.random = Random(settings.seed)
        self._settings, self._evidence, self._shrink = settings, evidence, shrink
        self._cross_checking = False
        self._witness: Mapping[str, Any] = {}
        self._in_case: dict[str, Callable[[], Sides]] | None = None  # What has passed in it.

    def compare(self, label: str, left: Any, relation: Relation, right: Any) -> bool:
        """Exactly or by enclosure; entry by entry on matrices. Floats are refused.

        Sides that agree to the precision cap count as an agreement, which at best gives `tested`.
        """
        left, right = exact(left), exact(right)
        truth = relate(left, relation, right)
        if not truth.value and not truth.certain:
            raise Unresolved(f"the two sides could not be told apart: {label}")
        return self._record(
            label, truth.value, truth.certain, lambda: sides_of(label, left, relation, right, truth)
        )

    def fact(self, label: str, holds: bool) -> bool:
        """Something that the procedure has itself decided in exact arithmetic."""
        if not isinstance(holds, bool):
            raise InvalidInput(f"{label}: a fact must be True or False, not {holds!r}")
        sides = Sides(label, str(holds).lower(), "==", "true", holds)
        return self._record(label, holds, True, lambda: sides)

    def printed(self, label: str, value: Any, printed: str | Sequence[Any]) -> bool:
        """The value rounds to the printed digits: "0.896", "57%", "5/4", or lists of them."""
        fits = []
        for entry in entries(exact(value), numerals(printed)):
            fits.append(fit := entry.fit())
            row = replace(entry.digits(fit), label=f"{label} {entry.label}".strip())
            self._evidence.digits.append(row)
            self._evidence.truncated |= fit is Fit.TRUNCATED
            sides = Sides(row.label, row.computed, "==", row.printed, False)
            holds = fit is not Fit.WRONG
            self._record(
                label, holds, fit is not Fit.SEEMS_RIGHT, None if holds else lambda s=sides: s
            )
        return max(fits) <= Fit.SEEMS_RIGHT

    def close(self, label: str, left: Any, right: Any, *, error: float, why: str) -> bool:
        """Uncertified numbers or arrays differ by at most `error`, which `why` justifies."""
        import numpy

        a, b = numpy.broadcast_arrays(*(numpy.asarray(floats(x)) for x in (left, right)))
        gaps = numpy.nan_to_num(abs(a - b), nan=numpy.inf)
        worst, holds = int(gaps.argmax()), bool(gaps.max() <= error)
        first, second = (f"{x.flat[worst]:.8g}".replace("j", "i") for x in (a, b))
        sides = Sides(label, first, "==", second, holds, f"{error:.2g}: {why}")
        return self._record(label, holds, False, lambda: sides)

    def at_most(self, label: str, value: Any, bound: Any, *, why: str) -> bool:
        """An uncertified number does not exceed a bound; `why` says how both were found."""
        left, right = floats(value), floats(bound)
        holds = bool(left <= right)
        sides = Sides(label, f"{left:.8g}", "<=", f"{right:.8g}", holds, f"uncertified: {why}")
        return self._record(label, holds, False, lambda: sides)

    def identity(self, label: str, left: Any, right: Any) -> bool:
        """Two SymPy expressions have the same normal form: one step of a proof."""
        from ..symbolic.proving.normal_form import vanishes

        holds = vanishes(left - right)
        if holds:
            self._evidence.proofs += 1
            self._evidence.steps.append(_identity_step(label, left, right))
        else:
            self._evidence.open.append(f"an identity was not established: {label}")
        return holds

    def lemma(
        self,
        label: str,
        holds: str,
        *,
        variables: Mapping[str, str] | None = None,
        let: Mapping[str, str] | None = None,
        assume: Sequence[str] = (),
    ) -> bool:
        """A statement of the claims language, proved or searched like any other."""
        statement = parse_statement(holds, variables or {}, let or {}, assume)
        outcome = check_assertion(Assertion(statement), self._settings, quick=not self._shrink)
        evidence = self._evidence
        if outcome.verdict is Verdict.REFUTED:
            evidence.failed += [
                replace(sides, label=f"{label}: {sides.label}") for sides in outcome.sides
            ]
            evidence.failed += [Sides(label, "false", "==", "true", False)] * (not outcome.sides)
            evidence.witness = evidence.witness or dict(outcome.witness)
        elif not outcome.verdict.holds:
            evidence.open.append(f"{label}: {outcome.reason}")
        else:
            evidence.exact += 1
            evidence.proofs += outcome.verdict is Verdict.PROVED
            evidence.sampled_lemma |= outcome.verdict is Verdict.TESTED
            text = f"{label} ({outcome.verdict}: {outcome.summary})"
            evidence.steps.append(Step(text, to_latex(statement.conclusion)))
            evidence.givens += outcome.proof.givens if outcome.proof else ()
        return outcome.verdict.holds

    def step(self, text: str, formula: Any = None) -> None:
        """A line of the argument, perhaps with a SymPy formula. It proves nothing by itself."""
        self._evidence.steps.append(_step(text, formula))

    def given(self, text: str) -> None:
        """A fact that the argument takes as known."""
        self._evidence.givens.append(text)

    def excludes(self, text: str, formula: Any = None) -> None:
        """Points that the argument leaves out, such as a zero denominator."""
        self._evidence.excluded.append(_step(text, formula))

    def remark(self, text: str) -> None:
        self._evidence.remarks.append(text)

    def value(self, value: Any) -> None:
        """The claim's main number, vector or matrix, for the report."""
        self._evidence.value = decimals(exact(value), self.digits)

    def figure(self, compute: Callable[[], Figure]) -> None:
        """`compute` is called only when a report with figures is wanted."""
        if self._settings.figures:
            self._evidence.figures.append(compute())

    @contextmanager
    def cross_check(self) -> Iterator[None]:
        """A second route: it may use floats without weakening the verdict, and can only veto it."""
        before, self._cross_checking = self._cross_checking, True
        try:
            yield
        finally:
            self._cross_checking = before

    @contextmanager
    def case(self, size: str = "", /, **witness: Any) -> Iterator[None]:
        """One case, of a size such as "n = 2". If it fails, the keywords are the witness.

        They are exact numbers, matrices, rate models, or strings that `let` accepts.
        """
        with self._counting(size, witness):
            yield
        if self._evidence.failed:
            raise Settled

    def for_all(self, test: Callable[..., None], /, *, cases: int = 25, **strategies: Any) -> None:
        """Call `test` on cases that Hypothesis draws for its keywords, and shrink one that fails.

        A case that raises `Unresolved` is skipped; if most do, the claim is undecided.
        """
        from hypothesis import strategies as st

        from .search.hunting import hunt

        evidence = self._evidence
        earlier, smallest = evidence.failed, []
        decided, skipped = evidence.cases + evidence.agreements, evidence.skipped

        def fails(case: dict[str, Any]) -> bool:
            nonlocal smallest
            evidence.failed = []
            try:
                with self._counting(size_of(case), case):
                    test(**case)
            except Unresolved:
                evidence.skipped += 1
            smallest = evidence.failed or smallest
            return bool(evidence.failed)

        cases = self._settings.cases or cases
        seed, shrinks = self.random.getrandbits(32), _SHRINKS * self._shrink
        hunt(st.fixed_dictionaries(strategies), fails, cases=cases, seed=seed, shrinks=shrinks)
        evidence.failed = earlier + smallest
        if smallest:
            raise Settled
        if evidence.cases + evidence.agreements - decided <= evidence.skipped - skipped:
            evidence.open.append("too few random cases could be decided")

    @contextmanager
    def _counting(self, size: str, witness: Mapping[str, Any]) -> Iterator[None]:
        evidence, outer = self._evidence, self._witness
        certain, approximate = evidence.exact, evidence.approximate
        failures, around = len(evidence.failed), self._in_case
        self._witness = {**outer, **witness}
        self._in_case = passed = dict(around or {})
        try:
            yield
        finally:
            self._witness, self._in_case = outer, around
        if evidence.failed and not failures:
            evidence.at_witness = {label: sides() for label, sides in passed.items()}
        if evidence.approximate > approximate:
            evidence.agreements += 1
        elif evidence.exact > certain:
            evidence.cases += 1
        else:
            return
        evidence.sizes.update([size] if size else [])

    def _record(
        self, label: str, holds: bool, certain: bool, sides: Callable[[], Sides] | None
    ) -> bool:
        evidence = self._evidence
        if holds:
            evidence.cross_checks += self._cross_checking
            evidence.exact += certain and not self._cross_checking
            evidence.approximate += not certain and not self._cross_checking
            if sides and label not in evidence.passed:
                evidence.passed[label] = sides()
                evidence.general.update([label] if self._in_case is None else [])
            if sides and self._in_case is not None:
                self._in_case.setdefault(label, sides)
        elif sides and certain and not self._cross_checking:
            if not evidence.failed:
                evidence.witness = {name: written(x) for name, x in self._witness.items()}
            evidence.failed.append(sides())
        elif sides and all(known.label != label for known in evidence.disagreements):
            evidence.disagreements.append(sides())
        return holds


def _step(text: str, formula: Any) -> Step:
    from .sympy_latex import formula_latex

    return Step(text, "" if formula is None else formula_latex(formula))


def _identity_step(label: str, left: Any, right: Any) -> Step:
    """SymPy often brings the sides to one form as it builds them, and x = x would say nothing."""
    first, second = (_step(label, side).latex for side in (left, right))
    if first != second and len(first + second) <= _LONGEST_IDENTITY:
        return Step(label, f"{first} = {second}")
    return Step(f"{label.removesuffix('.')}. Both sides come to:", min(second, first, key=len))
