"""The value of an expression at one point of a statement's variables."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any, NamedTuple

from flint import fmpq

from ...numeric.elementary import PI
from ...numeric.errors import InvalidInput
from ...numeric.matrix import Matrix
from ...numeric.real import rational
from ...numeric.scalars import INFINITY
from .. import tree
from ..statement import Definition, Statement
from ..tree import Expr, Relation
from ..vocabulary import Gives, Takes, form_of
from . import values
from .closure import Closure
from .truth import Truth, conjunction, relate
from .values import Failed, Known, Value

Bound = Mapping[str, Value]  # The parameters of the enclosing functions.


class RecordedComparison(NamedTuple):
    """One link of a chain of comparisons, with the values that it had."""

    expression: tree.Comparison
    left: Value
    relation: Relation
    right: Value
    truth: Truth


class Program:
    """A statement made ready to evaluate at many points, which share its constant definitions."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement.with_open_derivatives()
        self.definitions = {d.name: d.expression for d in self.statement.definitions}
        self.varying = {variable.name for variable in statement.variables}
        for name, expression in self.definitions.items():
            if tree.free_names(expression) & self.varying:
                self.varying.add(name)
        self.constants: dict[str, Value] = {}

    def at(self, point: Mapping[str, Value] | None = None) -> Evaluator:
        """A point's values may also be trees, which is how functions are given."""
        return Evaluator(self, point or {})


class Evaluator:
    """Raises the errors of `numeric.errors` where an expression has no value, or none is found."""

    def __init__(self, program: Program, point: Mapping[str, Value]) -> None:
        self._program = program
        self._names = dict(point)
        # Equal calls give the very same object, which saves work and makes f(x) - f(x) exactly 0.
        self._calls: dict[tuple[Any, ...], tuple[list[Value], Value]] = {}
        self.comparisons: list[RecordedComparison] = []
        self.met_threshold = False  # An inequality or a sign was exactly on its edge.

    def value(self, node: Expr, bound: Bound | None = None) -> Value:
        return _RULES[type(node)](self, node, bound)

    def truth(self, node: Expr, bound: Bound | None = None) -> Truth:
        result = self.value(node, bound)
        if not isinstance(result, Truth):
            raise InvalidInput("a statement is needed here, but this is a value")
        return result

    def named(self, name: str) -> Value:
        """The value of a variable or a definition."""
        program = self._program
        store = self._names if name in program.varying else program.constants
        value = store[name] if name in store else program.definitions[name]
        if isinstance(value, Expr):
            value = store[name] = self.value(value)
        return value

    def _name(self, node: tree.Name, bound: Bound | None) -> Value:
        return bound[node.name] if bound and node.name in bound else self.named(node.name)

    def _binary(self, node: tree.Binary, bound: Bound | None) -> Value:
        left, right = self.value(node.left, bound), self.value(node.right, bound)
        if isinstance(left, fmpq) and isinstance(right, fmpq) and node.operator != "^":
            return values.operate(node.operator, left, right)
        return self._shared(node.operator, [left, right], partial(values.operate, node.operator))

    def _negation(self, node: tree.Negation, bound: Bound | None) -> Value:
        return self._shared("negation", [self.value(node.operand, bound)], lambda x: -x)

    def _shared(
        self, operation: str, arguments: list[Value], compute: Callable[..., Value]
    ) -> Value:
        key = (operation, *[(a.p, a.q) if type(a) is fmpq else id(a) for a in arguments])
        if (known := self._calls.get(key)) is None:
            # Holding on to the arguments keeps their ids unique.
            known = self._calls[key] = arguments, compute(*arguments)
        return known[1]

    def _comparison(self, node: tree.Comparison, bound: Bound | None) -> Truth:
        sides = [self.value(operand, bound) for operand in node.operands]
        links = len(node.relations)

        def link(i: int) -> Truth:
            relation = node.relations[i]
            truth = relate(sides[i], relation, sides[i + 1])
            self.met_threshold |= truth.tie
            if not bound:
                pair = tree.Comparison(node.operands[i : i + 2], (relation,)) if links > 1 else node
                record = RecordedComparison(pair, sides[i], relation, sides[i + 1], truth)
                self.comparisons.append(record)
            return truth

        return conjunction(map(link, range(links))) if links > 1 else link(0)

    def _logic(self, node: tree.Logic, bound: Bound | None) -> Truth:
        parts = (self.truth(operand, bound) for operand in node.operands)
        match node.connective:
            case "and":
                return conjunction(parts)
            case "or":
                return conjunction(part.negated() for part in parts).negated()
            case "not":
                return next(parts).negated()
            case "implies":
                failure = (part.negated() if i else part for i, part in enumerate(parts))
                return conjunction(failure).negated()
        return relate(next(parts), "==", next(parts))

    def _call(self, node: tree.Call, bound: Bound | None) -> Value:
        compute, is_lazy = _evaluator_of(node.function, len(node.arguments))
        if is_lazy:
            return compute(*(partial(self.value, a, bound) for a in node.arguments))
        arguments = [self.value(argument, bound) for argument in node.arguments]
        result = self._shared(node.function, arguments, compute)
        if node.function == "sign" and isinstance(result, fmpq) and result == 0:
            self.met_threshold = True
        return result

    def _lambda(self, node: tree.Lambda, bound: Bound | None) -> Closure:
        return Closure(node, dict(bound or {}), self.value)

    def _apply(self, node: tree.Apply, bound: Bound | None) -> Value:
        return self.value(node.function, bound)(self.value(node.argument, bound))

    def _index(self, node: tree.Index, bound: Bound | None) -> Value:
        indices = [values.whole(self.value(index, bound)) for index in node.indices]
        return values.entry(self.value(node.base, bound), indices)

    def _brackets(self, node: tree.Brackets, bound: Bound | None) -> Matrix:
        items = [self.value(item, bound) for item in node.items]
        return self._shared("brackets", items, lambda *parts: values.bracketed(parts))


@cache
def _evaluator_of(name: str, count: int) -> tuple[Callable[..., Value], bool]:
    """A vocabulary function on values, and whether it takes thunks instead."""
    form = form_of(name, count)
    assert form is not None, "the parser admits only declared functions"
    if (wanted := form.takes(count))[0] is Takes.LAZY:
        return form.evaluate, True
    converters, gives_truth = (
        [values.CONVERTERS.get(takes) for takes in wanted],
        form.gives is Gives.TRUTH,
    )

    def compute(*arguments: Value) -> Value:
        pairs = zip(converters, arguments, strict=True)
        result = form.evaluate(*[convert(x) if convert else x for convert, x in pairs])
        if gives_truth:
            return Truth(result)
        return fmpq(result) if isinstance(result, int) else result

    return compute, False


_RULES: dict[type, Callable[[Evaluator, Any, Bound | None], Value]] = {
    tree.Numeral: lambda _, node, __: rational(node.value),
    tree.Name: Evaluator._name,
    tree.Constant: lambda _, node, __: PI if node.name == "pi" else INFINITY,
    tree.Negation: Evaluator._negation,
    tree.Binary: Evaluator._binary,
    tree.Comparison: Evaluator._comparison,
    tree.Logic: Evaluator._logic,
    tree.Call: Evaluator._call,
    tree.Lambda: Evaluator._lambda,
    tree.Apply: Evaluator._apply,
    tree.Index: Evaluator._index,
    tree.Brackets: Evaluator._brackets,
    tree.MatrixTable: lambda _, node, __: Matrix.from_rows(
        [[rational(cell.value) for cell in row] for row in node.rows]
    ),
    tree.RateTable: lambda _, node, __: node.build([rational(cell.value) for cell in node.cells]),
    Known: lambda _, node, __: node.value,
    Failed: lambda _, node, __: node.fail(),
}


def evaluate(expression: Expr, definitions: tuple[Definition, ...] = ()) -> Value:
    """The value of an expression that has no variables."""
    program = Program(Statement(expression, definitions=definitions))
    return program.at().value(program.statement.conclusion)
