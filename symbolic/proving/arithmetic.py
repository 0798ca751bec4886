"""Operators and comparisons on translated values."""

from ..tree import Operator, Relation
from .blocks import Blocks
from .case import Case
from .elementary import Elementary
from .formulas import SIGNS, Formula, compare, every, iff, negated
from .linear import Linear
from .quotient import ONE, ZERO, Quotient
from .stops import Unsupported
from .values import (
    Block,
    Extended,
    Grid,
    Infinite,
    Unknown,
    Value,
    collapsed,
    entrywise,
    extended,
    finite,
    finite_grid,
)


class Arithmetic:
    def __init__(self, case: Case, elementary: Elementary, linear: Linear, blocks: Blocks) -> None:
        self._case, self._elementary, self._linear, self._blocks = case, elementary, linear, blocks

    def negative(self, value: Value) -> Value:
        if isinstance(value, Block):
            return self._blocks.scaled(value, -ONE)
        return entrywise(lambda x: -x, value)

    def operate(self, operator: Operator, left: Value, right: Value) -> Value:
        if operator == "-":
            return self.operate("+", left, self.negative(right))
        if operator == "/":
            if isinstance(right, Infinite):
                return finite(left) * ZERO
            return self.operate("*", left, self._elementary.divide(ONE, finite(right)))
        if not isinstance(left, Grid | Block) and not isinstance(right, Grid | Block):
            return self._on_numbers(operator, extended(left), extended(right))
        if operator == "^":
            return self._linear.power(left, right)
        if operator == "*" and isinstance(right, Quotient):
            left, right = right, left
        if isinstance(left, Block) or isinstance(right, Block):
            if operator == "+":
                return self._blocks.add(left, right)
            if isinstance(left, Block) and isinstance(right, Block):
                return self._blocks.multiply(left, right)
            factor = finite(left)
            assert isinstance(right, Block)
            return self._blocks.scaled(right, factor)
        if operator == "+":
            return finite_grid(left) + finite_grid(right)
        if isinstance(left, Quotient):
            return finite_grid(right).scaled(left)
        left, right = finite_grid(left), finite_grid(right)
        return collapsed(left @ right)

    def _on_numbers(self, operator: Operator, left: Extended, right: Extended) -> Extended:
        if operator == "^":
            return self._elementary.power(left, finite(right))
        if isinstance(left, Quotient) and isinstance(right, Quotient):
            return left + right if operator == "+" else left * right
        if operator == "+":
            self._case.require(left != -right, "oo - oo")
            return left if isinstance(left, Infinite) else right
        direction = 1
        for factor in (left, right):
            if isinstance(factor, Quotient):
                self._case.require(compare(factor, "!="), "oo times zero")
            direction *= (
                factor.direction if isinstance(factor, Infinite) else self._case.sign(factor)
            )
        return Infinite(direction)

    def relate(self, left: Value, relation: Relation, right: Value) -> Formula:
        """Entry by entry; matrices are unequal if any entry is."""
        sides = (left, right)
        if relation == "!=":
            return negated(self.relate(left, "==", right))
        if any(isinstance(side, Formula) for side in sides):
            if relation != "==" or not all(isinstance(side, Formula) for side in sides):
                raise Unsupported("true or false is compared with a number")
            return iff(left, right)
        if any(isinstance(side, Block) for side in sides):
            if relation != "==":
                raise Unsupported("matrices of any size are compared entry by entry")
            return self._blocks.equal(left, right)
        if shapes := {side.shape for side in sides if isinstance(side, Grid)}:
            if len(shapes) > 1:
                raise Unsupported("matrices of different shapes are compared")
            rows, columns = shapes.pop()
            xs, ys = (s.entries if isinstance(s, Grid) else [s] * rows * columns for s in sides)
            return every(self.relate(x, relation, y) for x, y in zip(xs, ys, strict=True))
        if any(isinstance(side, Infinite) for side in sides):
            x, y = (s.direction if isinstance(extended(s), Infinite) else 0 for s in sides)
            return (x > y) - (x < y) in SIGNS[relation]
        x, y = (side.atom if isinstance(side, Unknown) else finite(side) for side in sides)
        return compare(x, relation, y)
