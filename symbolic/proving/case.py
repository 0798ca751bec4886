"""One case of a proof.

A statement is translated once for each case, as if it were evaluated at an arbitrary point. Where
the value depends on a condition, `decide` picks an outcome that is possible and leaves the other
for a later run. So within a case there are no conditional values, and every condition for being
defined that was reached may be used as a fact.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal

from .formulas import Formula, Junction, Test, compare, map_tests, negated, test, values_in
from .knowledge import Knowledge
from .questions import Question
from .quotient import Quotient
from .solver import Solver
from .stops import Impossible, Unsupported, spend

Tape = list[tuple[int, bool]]  # Each outcome so far, and whether it was one of several.

_DEEPEST_BINDER = 5


class Varies(Unsupported):
    """The sign of this value is not known to be the same over the range of a bound variable."""

    def __init__(self, value: Quotient) -> None:
        super().__init__("a condition, or a pole, may lie within the range of a bound variable")
        self.value = value


@dataclass(frozen=True)
class Remark:
    """A part of the record. `parts` fill the gaps {} in the text, once there is a proof to show."""

    role: Literal["case", "step", "excluded", "given"]
    text: str
    parts: tuple[Any, ...] = ()


@dataclass
class Binder:
    """A bound variable. It runs over a range, unless `sign` gives signs close to some place.

    `at_point` is there if that place itself belongs to the neighbourhood, as for a derivative.
    """

    variable: Quotient
    sign: Callable[[Quotient], int] | None = None
    at_point: Callable[[Quotient], Quotient] | None = None
    definitions: dict[str, Any] = field(default_factory=dict)


class Case:
    def __init__(self, solver: Solver, tape: Tape) -> None:
        self.solver = solver
        self.knowledge = Knowledge()
        self.atoms = self.knowledge.atoms
        self.binders: list[Binder] = []
        self.record: list[Remark] = []
        self.other_cases: list[Tape] = []
        self._tape, self._position = list(tape), 0
        self._chosen: dict[Hashable, int] = {}
        self._obliged = False
        self.used_solver = False

    def note(self, text: str, *parts: Any) -> None:
        self.record.append(Remark("step", text, parts))

    def given(self, text: str) -> None:
        self.record.append(Remark("given", text))

    def assume(self, formula: Formula) -> None:
        """Add what is true at every point of this case."""
        simple = self.knowledge.simplified(formula)
        if simple is False:
            raise Impossible
        if simple is not True:
            self.knowledge.add(simple, solve=self._binder_of(simple) is None)

    def require(self, formula: Formula, without_it: str) -> None:
        """State what the value being translated needs in order to be defined."""
        binder = self._binder_of(formula)
        if self._obliged or (binder and not binder.at_point):
            self.ensure(formula, without_it)
        elif binder and (at_point := binder.at_point):
            self.require(map_tests(formula, lambda t: test(at_point(t.value), t.signs)), without_it)
            self.ensure(formula, without_it)
        else:
            simple = self.knowledge.simplified(formula)
            if not self.entails(simple):
                self.record.append(Remark("excluded", without_it, (negated(formula),)))
            self.assume(simple)

    def ensure(self, formula: Formula, without_it: str) -> None:
        """State what a rule of ours needs; where that fails, the rule is given up."""
        if not self.decide(formula):
            raise Unsupported(f"{without_it} is not ruled out")

    @contextmanager
    def obliged(self) -> Iterator[None]:
        """For values of our own making: that they are defined must be shown, not assumed."""
        before, self._obliged = self._obliged, True
        try:
            yield
        finally:
            self._obliged = before

    def entails(self, formula: Formula) -> bool:
        """True only if the formula follows from the facts."""
        doubt = negated(self.knowledge.simplified(formula))
        if isinstance(doubt, bool):
            return not doubt
        return bool(self._outcome(lambda: [int(not self._is_possible(doubt))])[0])

    def decide(self, formula: Formula) -> bool:
        """Whether the formula holds in this case, which is split if need be."""
        simple = self.knowledge.simplified(formula)
        if isinstance(simple, bool):
            return simple
        binder = self._binder_of(simple)
        if binder is None:
            shown = simple if self._binder_of(formula) else formula
            return self._pick([shown, negated(shown)]) == 0
        if isinstance(simple, Junction):
            return self._decide_by_parts(simple)
        if binder.sign:
            side = binder.sign(simple.value)
            self.assume(Test(simple.value, frozenset({side})))
            return side in simple.signs
        for outcome, version in ((True, simple), (False, negated(simple))):
            if self.entails(version):
                self.assume(version)
                return outcome
        raise Varies(simple.value)

    def _decide_by_parts(self, junction: Junction) -> bool:
        """One part may settle it even though another cannot be decided."""
        failure = None
        for part in junction.parts:
            try:
                if self.decide(part) != junction.is_every:
                    return not junction.is_every
            except Unsupported as error:
                failure = failure or error
        if failure:
            raise failure
        return junction.is_every

    def sign(self, value: Quotient) -> int:
        sides = [compare(value, relation) for relation in (">", "<", "==")]
        if self.is_bound(value):
            return 1 if self.decide(sides[0]) else -self.decide(sides[1])
        return (1, -1, 0)[self._pick(sides)]

    def choose(self, question: Hashable, count: int) -> int:
        """Split into `count` cases by a question that no formula expresses, once for each."""
        if question not in self._chosen:
            self._chosen[question] = self._outcome(lambda: list(range(count)))[0]
        return self._chosen[question]

    def is_bound(self, *values: Quotient) -> bool:
        if not self.binders:
            return False
        below = self.atoms.below(values)
        return any(binder.variable.index in below for binder in self.binders)

    @contextmanager
    def binder(self) -> Iterator[Binder]:
        """Facts about the variable are dropped at the end. Some value of it must meet them all."""
        if len(self.binders) >= _DEEPEST_BINDER:
            raise Unsupported("limits, integrals and derivatives are nested too deeply")
        binder = Binder(self.atoms.get("bound", len(self.binders)))
        self.binders.append(binder)
        try:
            yield binder
        finally:
            self.binders.pop()
            self.knowledge.forget(binder.variable)

    def _binder_of(self, formula: Formula) -> Binder | None:
        below = self.atoms.below(values_in(formula)) if self.binders else ()
        return next((b for b in reversed(self.binders) if b.variable.index in below), None)

    def _pick(self, alternatives: Sequence[Formula]) -> int:
        """Exactly one of the alternatives holds at each point."""
        simple = [self.knowledge.simplified(formula) for formula in alternatives]
        if True in simple:
            if any(
                v.generators & self.knowledge.criteria.keys() for v in values_in(alternatives[0])
            ):
                self.note("By the signs of the minors, {}.", alternatives[simple.index(True)])
            return simple.index(True)

        def possible() -> list[int]:
            *others, last = [k for k, formula in enumerate(simple) if formula is not False] or [0]
            found = [k for k in others if self._is_possible(simple[k])]
            return [*found, last] if not found or self._is_possible(simple[last]) else found

        outcome, is_split = self._outcome(possible)
        shown = (alternatives[outcome],)
        if is_split:
            self.record.append(Remark("case", "{}", shown))
        else:
            self.used_solver = True
            self.note("It follows, in real arithmetic, that {}.", *shown)
        self.assume(simple[outcome])
        return outcome

    def _outcome(self, possible: Callable[[], list[int]]) -> tuple[int, bool]:
        spend()
        if self._position == len(self._tape):
            first, *others = possible()
            self.other_cases += [[*self._tape, (other, True)] for other in reversed(others)]
            self._tape.append((first, bool(others)))
        self._position += 1
        return self._tape[self._position - 1]

    def _is_possible(self, formula: Formula) -> bool:
        question = Question(self.knowledge, formula, whole=False)
        return question.quickly(self.solver) != "none"
