"""Try a statement at one point."""

from enum import StrEnum
from typing import NamedTuple

from ...numeric.errors import InvalidInput, LimitExceeded, Undefined, Unresolved
from ...symbolic.evaluation import Evaluator, Program
from .domains import Point, contains


class Status(StrEnum):
    HOLDS = "holds"
    AGREES = "holds as far as precision reaches"
    FAILS = "fails"
    SEEMS_FALSE = "fails as far as precision reaches"
    OUTSIDE = "misses the assumptions"
    UNDEFINED = "has no value"
    OPEN = "could not be decided"


class Finding(NamedTuple):
    status: Status
    point: Point
    evaluator: Evaluator
    reason: str = ""
    unmet: int | None = None  # The index of the first assumption that is false.
    certain: bool = True  # For OUTSIDE: that assumption is false beyond doubt.


def try_point(
    program: Program, point: Point, *, trusted: bool = True, begun: Evaluator | None = None
) -> Finding:
    """A point that was not built inside the domains is not `trusted`, and is checked first.

    `begun` is an evaluator at this point whose work need not be repeated.
    """
    evaluator, statement, certain = begun or program.at(point), program.statement, True
    try:
        if not trusted and (stray := _stray_variable(evaluator, program)):
            return Finding(Status.OUTSIDE, point, evaluator, f"{stray} is outside its domain")
        for index, assumption in enumerate(statement.assumptions):
            met = evaluator.truth(assumption)
            if not met.value:
                reason = "an assumption is false"
                return Finding(Status.OUTSIDE, point, evaluator, reason, index, met.certain)
            certain &= met.certain
        evaluator.comparisons.clear()
        evaluator.met_threshold = False
        truth = evaluator.truth(statement.conclusion)
    except (Unresolved, LimitExceeded) as error:
        return Finding(Status.OPEN, point, evaluator, str(error))
    except (Undefined, InvalidInput) as error:
        return Finding(Status.UNDEFINED, point, evaluator, str(error))
    if certain and truth.certain:
        return Finding(Status.HOLDS if truth.value else Status.FAILS, point, evaluator)
    return Finding(Status.AGREES if truth.value else Status.SEEMS_FALSE, point, evaluator)


def _stray_variable(evaluator: Evaluator, program: Program) -> str:
    values: Point = {}
    for variable in program.statement.variables:
        values[variable.name] = value = evaluator.named(variable.name)
        if not contains(variable.domain, value, values):
            return variable.name
    return ""
