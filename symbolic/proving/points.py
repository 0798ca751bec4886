"""From the solver's models to points, as trees that the evaluator can try."""

import math
import random
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import reduce

from ..statement import Functions, Sized, Statement
from ..tree import Binary, Brackets, Expr, Lambda, Name, Numeral, call
from .axioms import value_in
from .exploration import Outcome
from .formulas import Formula, compare
from .questions import Question
from .quotient import Quotient
from .solver import Irrational, Model, Solver, approximate
from .values import Grid, Value

Point = Mapping[str, Expr]

_SMALL = [
    Fraction(p, q) for p, q in ((1, 2), (1, 3), (2, 3), (1, 4), (1, 5), (3, 2), (2, 1), (3, 1))
]
_MOST_TRIES = 36


def candidate(statement: Statement, outcome: Outcome) -> Point | None:
    """The open case's suspected counterexample, in numbers as simple as the solver allows."""
    if outcome.doubt is None:
        return None
    question, model = outcome.doubt
    solver, pins, tries = outcome.context.case.solver, [], _MOST_TRIES
    for index in _unknowns(outcome, model):
        for value in _simpler(model[index]):
            if value != model[index]:
                tries -= 1
                found = _pinned(question, solver, [*pins, _pin(index, value)], tries)
                if found is None:
                    continue
                model = found
            pins.append(_pin(index, value))
            break
    return _point(statement, outcome, model)


def instances(
    statement: Statement, outcome: Outcome, count: int, solver: Solver
) -> list[Point] | None:
    """The solver's own point, often on an edge, then inner ones; None for an empty case."""
    case = outcome.context.case
    question = Question(case.knowledge, True, whole=True)
    model = question.thoroughly(solver) if question.has_axioms_for_exp else question.quickly(solver)
    if isinstance(model, str):
        return None if model == "none" else []
    models, chance, tries = [model], random.Random(0), _MOST_TRIES
    for _ in range(count - 1):
        pins: list[Formula] = []
        for index in _unknowns(outcome, model):
            tries -= 1
            pin = _pin(index, _SMALL[int(chance.random() * len(_SMALL))])
            if (found := _pinned(question, solver, [*pins, pin], tries)) is not None:
                model = found
                pins.append(pin)
        models.append(model)
    points = (_point(statement, outcome, model) for model in models)
    return [point for point in points if point is not None]


def _unknowns(outcome: Outcome, model: Model) -> list[int]:
    atoms = outcome.context.case.atoms
    return sorted(index for index in model if atoms[index].kind == "variable")


def _pin(index: int, value: Fraction) -> Formula:
    return compare(Quotient.generator(index) - value, "==")


def _pinned(question: Question, solver: Solver, pins: list[Formula], tries: int) -> Model | None:
    answer = question.quickly(solver, *pins) if tries >= 0 and solver.steps_left > 0 else "unknown"
    return None if isinstance(answer, str) else answer


def _simpler(value: Fraction | Irrational) -> Iterator[Fraction]:
    near = approximate(value)
    yield from dict.fromkeys(near.limit_denominator(most) for most in (16, 10**4, 10**12))
    if isinstance(value, Fraction):
        yield value


def _point(statement: Statement, outcome: Outcome, model: Model) -> Point | None:
    point = {}
    for variable in statement.variables:
        if isinstance(variable.domain, Functions):
            point[variable.name] = _function(variable.name, outcome, model)
        elif isinstance(value := outcome.variables.get(variable.name), Quotient | Grid):
            tree = _tree(value, model)
            is_scalar = not isinstance(variable.domain, Sized)
            point[variable.name] = (
                tree if is_scalar or isinstance(value, Grid) else Brackets((tree,))
            )
        else:
            return None
    return point


def _tree(value: Value, model: Model) -> Expr:
    if isinstance(value, Grid):
        rows = [value.part([i], range(value.columns)).entries for i in range(value.rows)]
        items = [tuple(_tree(entry, model) for entry in row) for row in rows]
        return Brackets(tuple(row[0] if len(row) == 1 else Brackets(row) for row in items))
    number = value.constant if value.constant is not None else model.get(value.index, Fraction(1))
    if isinstance(number, Fraction) or len(number.polynomial) != 3:
        return Numeral.of(approximate(number))
    c, b, a = number.polynomial
    middle = -b / (2 * a)
    root = call("sqrt", Numeral.of(middle * middle - c / a))
    return Binary("+" if number.near > middle else "-", Numeral.of(middle), root)


def _function(name: str, outcome: Outcome, model: Model) -> Expr:
    """Newton's polynomial through the values that the model gives the function."""
    atoms, nodes = outcome.context.case.atoms, {}
    for index, value in sorted(model.items()):
        if (atoms[index].kind, atoms[index].label) == ("apply", name):
            nodes[value_in(atoms[index].arguments[0], model)] = approximate(value)
    nodes.pop(None, None)
    x, places, weights = Name("x"), list(nodes), []
    if not nodes:
        return Lambda("x", Binary("+", Numeral.of(1), Binary("^", x, Numeral.of(2))))
    for k, place in enumerate(places):
        spans = [math.prod(place - earlier for earlier in places[:j]) for j in range(k + 1)]
        weights.append((nodes[place] - sum(map(Fraction.__mul__, weights, spans))) / spans[k])

    def nested(inner: Expr, k: int) -> Expr:
        step = Binary("*", Binary("-", x, Numeral.of(places[k])), inner)
        return Binary("+", Numeral.of(weights[k]), step)

    return Lambda("x", reduce(nested, reversed(range(len(places) - 1)), Numeral.of(weights[-1])))
