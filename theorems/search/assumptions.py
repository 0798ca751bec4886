"""Move a point that misses an assumption to one that meets it, by solving or by rescaling."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from ...numeric import rates
from ...numeric.errors import NumericError
from ...numeric.matrix import Matrix
from ...numeric.real import Real, as_rational
from ...symbolic.evaluation import Evaluator, Program, Value, expression_of
from ...symbolic.evaluation.values import operate, scalar
from ...symbolic.statement import Integers, Interval, Sized, Variable, needed_definitions
from ...symbolic.tree import (
    Comparison,
    Expr,
    Lambda,
    Logic,
    Name,
    free_names,
    times,
)
from .domains import Point, contains
from .isolating import isolated
from .trying import Finding, try_point

_SHRINKING = tuple(fmpq(1, k) for k in (2, 10, 100, 10**15))
_GROWING = tuple(map(fmpq, (2, 10, 10**4)))
_MOVES = 6


class Fitter:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._conditions = [list(_conditions(a)) for a in program.statement.assumptions]
        self._movable = {
            id(condition): [
                variable
                for variable in reversed(program.statement.variables)
                if variable.name in self._uses(condition) and _can_move(variable)
            ]
            for conditions in self._conditions
            for condition in conditions
        }

    def tried(self, point: Point) -> Finding:
        """The finding at this point, or at one near it that meets the assumptions."""
        finding = try_point(self._program, point)
        for _ in range(_MOVES):
            if (
                finding.unmet is None
                or (moved := self._moved(finding.point, finding.unmet)) is None
            ):
                break
            finding = try_point(self._program, moved[0], begun=moved[1])
        return finding

    def _moved(self, point: Point, unmet: int) -> tuple[Point, Evaluator] | None:
        conditions = self._conditions[unmet]
        condition = next(
            (c for c in conditions[:-1] if not _meets(c, self._program.at(point))), conditions[-1]
        )
        only_scales = not (isinstance(condition, Comparison) and condition.relations == ("==",))
        for variable, value in self._proposals(condition, point):
            moved = {**point, variable.name: value}
            evaluator = self._program.at(moved)
            is_safe = only_scales and _survives_scaling(variable)
            if _meets(condition, evaluator) and (is_safe or self._allowed(variable, moved)):
                return moved, evaluator
        return None

    def _proposals(self, condition: Expr, point: Point) -> Iterator[tuple[Variable, Value]]:
        movable = [v for v in self._movable[id(condition)] if not _is_formula(point[v.name])]
        match condition:
            case Comparison((left, right), ("==",)):
                for variable in movable:
                    with suppress(NumericError, ZeroDivisionError):
                        yield from (
                            (variable, x) for x in self._solved(variable, left, right, point)
                        )
                yield from self._isolated(movable, left, right, point)
            case _:
                too_large = isinstance(condition, Comparison) and "<" in condition.relations[0]
                for factor in _SHRINKING + _GROWING if too_large else _GROWING + _SHRINKING:
                    yield from ((v, _scaled(v, point[v.name], factor)) for v in movable)

    def _isolated(
        self, movable: list[Variable], left: Expr, right: Expr, point: Point
    ) -> Iterator[tuple[Variable, Expr]]:
        """Formulas for a number that occurs once, for equations without a rational solution."""
        if not any(_is_formula(value) for value in point.values()):
            used = needed_definitions(self._program.statement.definitions, [left, right])
            hidden = set().union(*(free_names(definition.expression) for definition in used))
            for variable in (v for v in movable if isinstance(v.domain, Interval)):
                for side, other in ((left, right), (right, left)):
                    is_free = variable.name not in hidden | free_names(other)
                    if is_free and (formula := isolated(variable.name, side, other)):
                        yield variable, formula

    def _solved(self, variable: Variable, left: Expr, right: Expr, point: Point) -> Iterator[Value]:
        """Values that may make the two sides equal."""
        name, current = variable.name, point[variable.name]
        for lone, other in ((left, right), (right, left)):
            if lone == Name(name) and name not in self._uses(other):
                value = self._program.at(point).value(other)
                exact = (
                    value.exact is not None
                    if isinstance(value, Matrix)
                    else isinstance(value, fmpq)
                )
                if exact or not any(
                    isinstance(point[n], Expr) for n in self._uses(other) & {*point}
                ):
                    yield value if exact else other
        if isinstance(current, Matrix) and current.rows == current.columns:
            yield current + current.transpose()

        def moved(step: fmpq) -> Value:
            return (
                current + step
                if isinstance(current, fmpq)
                else _scaled(variable, current, 1 + step)
            )

        def gap(step: fmpq) -> fmpq:
            evaluator = self._program.at({**point, name: moved(step)})
            difference = scalar(operate("-", evaluator.value(left), evaluator.value(right)))
            exact = as_rational(difference) if isinstance(difference, fmpq | Real) else None
            if exact is None:
                raise NumericError("the gap is not a fraction")
            return exact

        # Exact where the gap is linear in the step, or else a ratio of linear functions.
        h = fmpq(1, 1000)
        g0, g1 = gap(fmpq(0)), gap(h)
        yield moved(h * g0 / (g0 - g1))
        g2 = gap(2 * h)
        yield moved(2 * h * g0 * (g1 - g2) / (g0 * g1 - 2 * g0 * g2 + g1 * g2))

    def _allowed(self, variable: Variable, point: Point) -> bool:
        with suppress(NumericError):
            value = self._program.at(point).named(variable.name)
            if isinstance(value, rates.RateModel):
                return any(x > 0 for group in value.groups for x in group.fertility.entries)
            return contains(variable.domain, value, point)
        return False

    def _uses(self, expression: Expr) -> set[str]:
        used = needed_definitions(self._program.statement.definitions, [expression])
        return free_names(expression).union(*(free_names(d.expression) for d in used))


def _conditions(assumption: Expr) -> Iterator[Expr]:
    match assumption:
        case Logic("and", operands):
            for operand in operands:
                yield from _conditions(operand)
        case Comparison(operands, relations):
            for i, relation in enumerate(relations):
                yield Comparison(operands[i : i + 2], (relation,))
        case _:
            yield assumption


def _meets(condition: Expr, evaluator: Evaluator) -> bool:
    with suppress(NumericError):
        return evaluator.truth(condition).value
    return False


def _survives_scaling(variable: Variable) -> bool:
    """Whether a positive factor keeps every value in the domain."""
    return isinstance(variable.domain, Sized) and variable.domain.family != "survival"


def _can_move(variable: Variable) -> bool:
    domain = variable.domain
    return (
        domain.family != "states" if isinstance(domain, Sized) else not isinstance(domain, Integers)
    )


def _is_formula(value: Value) -> bool:
    """A number that was solved for, and so moves with the others."""
    return isinstance(value, Expr) and not isinstance(value, Lambda)


def _scaled(variable: Variable, value: Value, factor: fmpq) -> Value:
    """A rate model has its fertility scaled, and so has a Leslie matrix."""
    if isinstance(value, Lambda):
        return Lambda(value.parameter, times(expression_of(factor), value.body))
    if isinstance(value, rates.RateModel):
        groups = (replace(g, fertility=g.fertility.scaled(factor)) for g in value.groups)
        return rates.RateModel(tuple(groups), value.states)
    if isinstance(variable.domain, Sized) and variable.domain.family == "leslie":
        return Matrix.diagonal([factor] + [1] * (value.rows - 1)) @ value
    return value.scaled(factor) if isinstance(value, Matrix) else value * factor
