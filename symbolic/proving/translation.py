"""From an expression tree to its value in one case."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from .. import tree
from ..statement import Statement
from ..tree import Expr
from ..vocabulary import Takes, form_of
from .context import Context, truth
from .domains import declare
from .formulas import Formula, every, iff, negated, some
from .quotient import Quotient
from .stops import Unsupported, spend
from .values import Grid, Infinite, Value, collapsed, extended, finite, grid, whole

Bound = Mapping[str, Value]

_CONVERSIONS: dict[Takes, Callable[[Value], Value]] = {
    Takes.REAL: finite,
    Takes.WHOLE: finite,
    Takes.SCALAR: extended,
}


class Translation:
    def __init__(self, context: Context, statement: Statement) -> None:
        self._context, self._case, self._statement = context, context.case, statement
        self._definitions = {d.name: d.expression for d in statement.definitions}
        self._claimed = set(map(id, _comparisons_in(statement.conclusion)))
        self._defined: dict[str, Value] = {}
        self.variables: dict[str, Value] = {}
        self.equations: list[tuple[Value, Value]] = []  # The sides of those in the conclusion.

    def declare(self, fixed: Mapping[str, int], *, any_size: bool) -> None:
        """`fixed` gives values to integer variables; the others stay symbols."""
        for variable in self._statement.variables:
            if variable.name in fixed:
                value = Quotient.of(fixed[variable.name])
            else:
                value = declare(self._context, variable, self.variables, any_size=any_size)
            self.variables[variable.name] = value

    def truth(self, node: Expr, bound: Bound) -> Formula:
        return truth(self.value(node, bound))

    def value(self, node: Expr, bound: Bound) -> Value:
        spend()
        arithmetic = self._context.arithmetic
        match node:
            case tree.Numeral(value):
                return Quotient.of(value)
            case tree.Name(name):
                return bound[name] if name in bound else self._named(name)
            case tree.Constant(name):
                return self._context.real.pi() if name == "pi" else Infinite()
            case tree.Negation(operand):
                return arithmetic.negative(self.value(operand, bound))
            case tree.Binary(operator, left, right):
                return collapsed(arithmetic.operate(operator, *self._all([left, right], bound)))
            case tree.Comparison(operands, relations):
                sides = self._all(operands, bound)
                links = list(zip(sides, relations, sides[1:], strict=False))
                if id(node) in self._claimed:
                    self.equations += [(x, y) for x, relation, y in links if relation == "=="]
                return every(arithmetic.relate(*link) for link in links)
            case tree.Logic():
                return self._logic(node, bound)
            case tree.Call():
                return collapsed(self._call(node, bound))
            case tree.Lambda(parameter, body):
                return lambda x: self.value(body, {**bound, parameter: x})
            case tree.Apply(function, argument):
                applied, point = self._all([function, argument], bound)
                return applied(point)
            case tree.Index(base, indices):
                table, *cell = self._all([base, *indices], bound)
                return _entry(grid(table), [whole(index) for index in cell])
            case tree.Brackets(items):
                return collapsed(_bracketed(self._all(items, bound)))
            case tree.MatrixTable(rows=rows):
                entries = (Quotient.of(cell.value) for row in rows for cell in row)
                return collapsed(Grid(len(rows), len(rows[0]), entries))
        raise Unsupported("no rule for a table of rates is known")

    def _named(self, name: str) -> Value:
        if name in self.variables:
            return self.variables[name]
        # What is worked out under a binder may be written in its atoms, and must not outlive it.
        stores = [self._defined, *(binder.definitions for binder in self._case.binders)]
        for store in stores:
            if name in store:
                return store[name]
        value = stores[-1][name] = self.value(self._definitions[name], {})
        return value

    def _all(self, nodes: Sequence[Expr], bound: Bound) -> list[Value]:
        """Goes on past an operand without a rule, since a later one may turn out undefined."""
        values, failure = [], None
        for node in nodes:
            try:
                values.append(self.value(node, bound))
            except Unsupported as error:
                failure = failure or error
        if failure:
            raise failure
        return values

    def _logic(self, node: tree.Logic, bound: Bound) -> Formula:
        if node.connective == "not":
            return negated(self.truth(node.operands[0], bound))
        if node.connective == "iff":
            return iff(*map(truth, self._all(node.operands, bound)))
        # All are read as `or`: a disjunction is settled by the first part that holds.
        is_and, so_far = node.connective == "and", False
        for place, operand in enumerate(node.operands):
            if so_far is True or not self._is_always_defined(operand, bound):
                if self._case.decide(so_far):
                    return not is_and
                so_far = False
            part = self.truth(operand, bound)
            is_negated = is_and or (node.connective == "implies" and place == 0)
            so_far = some([so_far, negated(part) if is_negated else part])
        return negated(so_far) if is_and else so_far

    def _is_always_defined(self, node: Expr, bound: Bound) -> bool:
        match node:
            case tree.Name(name):
                return isinstance(bound.get(name, self.variables.get(name)), Quotient)
            case tree.Binary("/", left, tree.Numeral(value)) if value:
                return self._is_always_defined(left, bound)
            case tree.Binary("^", left, tree.Numeral(value)) if value.denominator == 1 <= value:
                return self._is_always_defined(left, bound)
            case tree.Binary("+" | "-" | "*") | tree.Negation() | tree.Comparison() | tree.Logic():
                return all(self._is_always_defined(child, bound) for child in tree.children(node))
        return isinstance(node, tree.Numeral)

    def _call(self, node: tree.Call, bound: Bound) -> Value:
        form = form_of(node.function, len(node.arguments))
        assert form is not None, "the parser admits only declared functions"
        takes = form.takes(len(node.arguments))
        if Takes.LAZY in takes:
            if form.symbolic is None:
                raise Unsupported(f"no rule for {form.name} is known")
            arguments = [partial(self.value, argument, bound) for argument in node.arguments]
        else:
            pairs = zip(self._all(node.arguments, bound), takes, strict=True)
            arguments = [_CONVERSIONS[t](x) if t in _CONVERSIONS else x for x, t in pairs]
        self._context.calling = form, node
        return (form.symbolic or Context.unknown)(self._context, *arguments)


def _comparisons_in(node: Expr) -> list[Expr]:
    if isinstance(node, tree.Logic):
        return [found for operand in node.operands for found in _comparisons_in(operand)]
    return [node]


def _bracketed(items: list[Value]) -> Grid:
    rows = [grid(item) for item in items]
    if any(min(row.shape) > 1 or len(row.entries) != len(rows[0].entries) for row in rows):
        raise Unsupported("the rows of a matrix are not lists of one length")
    width = len(rows[0].entries) if rows else 1
    return Grid(len(rows), width, (entry for row in rows for entry in row.entries))


def _entry(table: Grid, cell: list[int]) -> Value:
    if len(cell) == 1 and min(table.shape) == 1:
        cell = [cell[0], 1] if table.columns == 1 else [1, cell[0]]
    if len(cell) != 2 or not all(1 <= i <= n for i, n in zip(cell, table.shape, strict=True)):
        raise Unsupported("an index lies outside its matrix")
    return table[cell[0] - 1, cell[1] - 1]
