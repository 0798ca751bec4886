"""The order in which the methods are tried, and what is handed back."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from ..proof import Attempt
from ..statement import Integers, Sized, Statement
from ..tree import Comparison, Numeral
from . import points
from .exploration import Outcome, explore
from .record import Covered, write_proof
from .solver import Solver
from .stops import TooLarge, allowing

_SOLVER_STEPS = 2_500_000
_OPERATIONS = 300_000
_MOST_CANDIDATES = 3
_MOST_CASES_WITH_INSTANCES = 4
_TRUE = Comparison((Numeral.of(0), Numeral.of(0)), ("==",))
_OUT_OF_ROOM = (TooLarge, RecursionError)


def attempt_proof(statement: Statement) -> Attempt:
    """Try to show that the statement holds wherever it is defined. This never refutes it."""
    statement = statement.with_open_derivatives()
    search = _Search(statement)
    if not search.prove_at_once():
        search.prove_for_each_integer()
    if not (search.covered or statement.assumptions):
        return Attempt(candidates=tuple(search.candidates), reason=search.reason)
    instances, is_empty = _instances(statement, search.covered if search.is_enumerated else [])
    if is_empty:
        vacuous = _instances(replace(statement, conclusion=_TRUE), [])[1]
        lacks = "" if vacuous else " with both sides defined"
        return Attempt(vacuous=vacuous, reason=f"nothing meets the assumptions{lacks}")
    proof = None
    if any(outcome.state == "closed" for _, outcomes in search.covered for outcome in outcomes):
        proof = write_proof(statement, search.covered, search.scope)
    return Attempt(proof, tuple(search.candidates), tuple(instances), reason=search.reason)


class _Search:
    def __init__(self, statement: Statement) -> None:
        self._statement = statement
        self.covered: list[Covered] = []
        self.candidates: list[points.Point] = []
        self.is_enumerated = False
        self.scope = self.reason = ""

    def prove_at_once(self) -> bool:
        """With the integers as real numbers and the matrices as letters, if there are any."""
        domains = [variable.domain for variable in self._statement.variables]
        if not any(isinstance(domain, Integers | Sized) for domain in domains):
            return False
        outcomes: list[Outcome] = []
        with suppress(*_OUT_OF_ROOM), allowing(_OPERATIONS // 3):
            solver = Solver(_SOLVER_STEPS // 6)
            for outcome in explore(self._statement, {}, solver, any_size=True):
                if outcome.state == "open":
                    return False
                outcomes.append(outcome)
            self.covered = [({}, outcomes)]
        return bool(self.covered)

    def prove_for_each_integer(self) -> None:
        self.is_enumerated = True
        solver = Solver(_SOLVER_STEPS)
        try:
            with allowing(_OPERATIONS):
                for fixed in _assignments(self._statement):
                    if (outcomes := self._cases(fixed, solver)) is None:
                        break
                    self.covered.append((fixed, outcomes))
                else:
                    return
        except _OUT_OF_ROOM as error:
            self.reason = self.reason or _why(error)
        self._keep_what_is_complete()

    def _cases(self, fixed: Mapping[str, int], solver: Solver) -> list[Outcome] | None:
        """All the cases, unless one stays open; a few more are then searched for candidates."""
        outcomes, failures = [], 0
        for outcome in explore(self._statement, fixed, solver):
            outcomes.append(outcome)
            if outcome.state == "open":
                failures += 1
                self.reason = self.reason or outcome.reason
                point = points.candidate(self._statement, outcome)
                if point is not None and point not in self.candidates:
                    self.candidates.append(point)
                if failures == _MOST_CANDIDATES or outcome.doubt is None:
                    break
        return None if failures else outcomes

    def _keep_what_is_complete(self) -> None:
        """The values of the first integer for which all those of the others are covered."""
        if not self.covered:
            return
        (name, first), *others = _ranges(self._statement).items()
        each = math.prod(values.stop - values.start for _, values in others)
        done = first[: len(self.covered) // each]
        del self.covered[len(done) * each :]
        listed = ", ".join(map(str, done)) if len(done) <= 4 else f"{done[0]}..{done[-1]}"
        self.scope = f"{name} = {listed}"
        self.reason = f"for {name} = {done.stop}, {self.reason}"


def _why(error: Exception) -> str:
    return str(error) if isinstance(error, TooLarge) else "the formulas are nested too deeply"


def _ranges(statement: Statement) -> dict[str, range]:
    """The integer variables, sizes first."""
    sizes = {v.domain.size for v in statement.variables if isinstance(v.domain, Sized)}
    return {
        v.name: range(v.domain.low, v.domain.high + 1)
        for v in sorted(statement.variables, key=lambda v: v.name not in sizes)
        if isinstance(v.domain, Integers)
    }


def _assignments(statement: Statement) -> Iterator[dict[str, int]]:
    def extended(ranges: list[tuple[str, range]]) -> Iterator[dict[str, int]]:
        # itertools.product would list each range first, however long.
        if not ranges:
            yield {}
            return
        (name, values), *others = ranges
        yield from ({name: value, **rest} for value in values for rest in extended(others))

    return extended(list(_ranges(statement).items()))


def _instances(statement: Statement, covered: Sequence[Covered]) -> tuple[list[points.Point], bool]:
    """Points that seem to lie in the statement, and whether it is certain that none does."""
    solver, found, inhabited = Solver(_SOLVER_STEPS // 5), [], 0
    unexplored = islice(_assignments(statement), len(covered), None)
    groups = chain(
        (outcomes for _, outcomes in covered),
        (explore(statement, fixed, solver, prove=False) for fixed in unexplored),
    )
    with suppress(*_OUT_OF_ROOM), allowing(_OPERATIONS // 5):
        for outcomes in groups:
            for outcome in outcomes:
                if outcome.state != "empty":
                    count = 3 if statement.assumptions and not inhabited else 1
                    new = points.instances(statement, outcome, count, solver)
                    inhabited += new is not None
                    found += [point for point in new or () if point not in found]
                if inhabited == _MOST_CASES_WITH_INSTANCES:
                    return found, False
            if found:
                break
        return found, not inhabited
    return found, False
