"""Whether a formula can hold together with what is known: the questions put to the solver."""

from collections.abc import Iterable
from fractions import Fraction

from . import axioms
from .formulas import SIGNS, Formula, Test, map_tests, test, values_in
from .knowledge import Knowledge, times
from .solver import Answer, Solver

_QUICK_STEPS = 40_000
_THOROUGH_STEPS = (150_000, 150_000, 150_000, 600_000)
_SPACINGS = [Fraction(1, 2**k) for k in (0, 0, 1, 2, 2, 3, 4, 4, 6, 8)]


class Question:
    """The formula with the facts and axioms that bear on it; with `whole`, with every fact."""

    def __init__(self, knowledge: Knowledge, formula: Formula, *, whole: bool) -> None:
        self._knowledge = knowledge
        self.present = self._atoms_in(formula)
        facts: list[Formula] = []
        waiting = [(fact, self._atoms_in(fact)) for fact in knowledge.facts]
        while bearing := [pair for pair in waiting if whole or pair[1] & self.present]:
            waiting = [pair for pair in waiting if not (whole or pair[1] & self.present)]
            facts += [fact for fact, _ in bearing]
            self.present.update(*(atoms for _, atoms in bearing))
        self.formulas: list[Formula] = []
        self._extend([formula, *facts, *axioms.basic_axioms(knowledge, self.present)])

    @property
    def has_axioms_for_exp(self) -> bool:
        return any(self._knowledge.atoms[index].kind in ("exp", "log") for index in self.present)

    def quickly(self, solver: Solver, *more: Formula) -> Answer:
        return solver.solve([*self.formulas, *more], _QUICK_STEPS)

    def thoroughly(self, solver: Solver) -> Answer:
        """As long as a model misjudges an exponential, add axioms that it breaks."""
        answer = self._in_several_orders(solver)
        pairs = axioms.exponentials_among(self._knowledge, self.present)
        if not pairs or answer == "none":
            return answer
        for finer in (axioms.series_axioms(pairs), axioms.convexity_axioms(pairs)):
            more = [self._cleared(axiom) for axiom in finer]
            if more and solver.solve([*self.formulas, *more], _THOROUGH_STEPS[0]) == "none":
                return "none"
        for spacing in _SPACINGS:
            if isinstance(answer, str) or solver.steps_left <= 0:
                break
            if not (near := list(axioms.axioms_near(pairs, answer, spacing))):
                break
            self._extend(near)
            if (better := self.quickly(solver)) == "unknown":
                break
            answer = better
        return answer

    def _in_several_orders(self, solver: Solver) -> Answer:
        for order, steps in enumerate(_THOROUGH_STEPS):
            if (answer := solver.solve(self.formulas, steps, order=order)) != "unknown":
                return answer
        return "unknown"

    def _extend(self, formulas: Iterable[Formula]) -> None:
        self.formulas += [self._cleared(formula) for formula in formulas if formula is not True]

    def _atoms_in(self, formula: Formula) -> set[int]:
        atoms, lemmas = self._knowledge.atoms, self._knowledge.lemmas
        found = atoms.below(values_in(formula))
        return found | atoms.below(v for i in found & lemmas.keys() for v in values_in(lemmas[i]))

    def _cleared(self, formula: Formula) -> Formula:
        def cleared(given: Test) -> Formula:
            value = given.value
            if value.denominator.is_one():
                return given
            below = self._knowledge.signs(value.bottom) - SIGNS["=="]
            if len(below) == 1 or given.signs in (SIGNS["=="], SIGNS["!="]):
                return test(value.top, times(given.signs, below))
            return test(value.top * value.bottom, given.signs)

        return map_tests(formula, cleared)
