"""Going through all cases of a statement, and closing each or finding why it stays open."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from ..statement import Statement
from ..tree import Expr, Logic
from .case import Case, Tape
from .context import Context
from .formulas import Formula, conjuncts, negated
from .questions import Question
from .quotient import Quotient
from .solver import Model, Solver
from .stops import Impossible, Unsupported, spend
from .translation import Translation
from .values import Block, Grid, Value, grid


@dataclass
class Outcome:
    """A case is `closed` if the conclusion holds in it, and `empty` if no point lies in it."""

    state: Literal["closed", "empty", "open"]
    context: Context
    variables: Mapping[str, Value]
    reason: str = ""
    doubt: tuple[Question, Model] | None = None  # A point at which an open case may fail.


def explore(
    statement: Statement,
    fixed: Mapping[str, int],
    solver: Solver,
    *,
    any_size: bool = False,
    prove: bool = True,
) -> Iterator[Outcome]:
    """The outcome of each case. Without `prove`, all that are not plainly empty count as closed."""
    waiting: list[Tape] = [[]]
    while waiting:
        case = Case(solver, waiting.pop())
        spend(300)
        context = Context(case)
        translation = Translation(context, statement)
        outcome = Outcome("closed", context, translation.variables)
        try:
            translation.declare(fixed, any_size=any_size)
            goal = _goal(statement, translation, case)
            if prove:
                _close(outcome, translation, goal)
        except Impossible:
            outcome.state = "empty"
        except (Unsupported, ZeroDivisionError) as error:
            outcome.reason = str(error) or "a denominator vanishes"
            if prove:
                _refute_doubt(outcome, True)
        waiting += case.other_cases
        yield outcome


def _goal(statement: Statement, translation: Translation, case: Case) -> Formula:
    for assumption in statement.assumptions:
        _assume(assumption, translation, case)
    return translation.truth(statement.conclusion, {})


def _assume(assumption: Expr, translation: Translation, case: Case) -> None:
    if isinstance(assumption, Logic) and assumption.connective == "and":
        for part in assumption.operands:
            _assume(part, translation, case)
        return
    try:
        formula = translation.truth(assumption, {})
    except Unsupported:
        return  # A proof that does without an assumption is still a proof.
    if not isinstance(formula, bool):
        case.note("By assumption, {}.", formula)
    for part in conjuncts(formula):
        case.assume(part)


def _close(outcome: Outcome, translation: Translation, goal: Formula) -> None:
    case = outcome.context.case
    shown = False
    for left, right in translation.equations:
        if isinstance(left, Quotient | Grid) and _is_identity(case, left, right):
            case.note("In lowest terms, both sides are {}.", grid(left).map(case.atoms.reduce))
            shown = True
        shown |= isinstance(left, Block)  # These have made their own note.
    simple = case.knowledge.simplified(goal)
    if simple is True and not shown:
        if goal is True:
            case.note("With these values the conclusion holds.")
        else:
            case.note("In lowest terms, and by the signs of factors and terms, {}.", goal)
    if simple is not True and not isinstance(goal, bool):
        case.note("It remains to show that {}.", goal)
    for part in conjuncts(simple):
        if part is not True and outcome.state == "closed":
            _refute_doubt(outcome, negated(part))


def _is_identity(case: Case, left: Value, right: Value) -> bool:
    if not isinstance(right, Quotient | Grid) or grid(left).shape != grid(right).shape:
        return False
    return all(
        type(x) is type(y) is Quotient and case.atoms.is_zero(x - y)
        for x, y in zip(grid(left).entries, grid(right).entries, strict=True)
    )


def _refute_doubt(outcome: Outcome, doubt: Formula) -> None:
    case = outcome.context.case
    question = Question(case.knowledge, doubt, whole=True)
    solver = case.solver
    answer = question.quickly(solver) if outcome.reason else question.thoroughly(solver)
    if answer == "none":
        case.used_solver = True
        if doubt is True:
            outcome.state = "empty"
        else:
            case.note("z3 finds no real numbers in this case with {}.", doubt)
        if question.has_axioms_for_exp:
            case.given(
                "exp is positive, rising and convex, and lies within its Taylor and Padé bounds; "
                "constants are enclosed by Arb."
            )
        return
    outcome.state = "open"
    if answer == "unknown":
        outcome.reason = outcome.reason or "the solver's budget of steps is spent"
    else:
        outcome.doubt = question, answer
        outcome.reason = outcome.reason or "the conclusion does not follow from what is known"
