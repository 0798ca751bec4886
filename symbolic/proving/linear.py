"""Linear algebra on matrices of either kind: entry by entry, or of any size."""

from . import patterns
from .blocks import Blocks
from .case import Case
from .determinants import adjugate, determinant, leading_minors
from .formulas import Formula, compare
from .quotient import ONE, ZERO, Quotient, total
from .stops import TooLarge, Unsupported
from .values import AnyStates, Block, Grid, Value, finite_grid, grid, square, states, vector, whole
from .words import Words

_HIGHEST_POWER = 1000


class Linear:
    def __init__(self, case: Case, blocks: Blocks) -> None:
        self._case, self._blocks = case, blocks

    def _is_any_size(self, size: Quotient) -> bool:
        return bool(self._blocks.letters) and size != ONE

    def identity(self, size: Quotient) -> Value:
        if self._is_any_size(size):
            return Block(Words.of(), self._declared(size), size)
        return Grid.identity(self._order(size))

    def ones(self, size: Quotient) -> Value:
        if self._is_any_size(size):
            return self._blocks.ones(self._declared(size))
        return Grid.build(self._order(size), 1, lambda i, j: ONE)

    def projector(self, size: Quotient, chosen: Value) -> Value:
        if isinstance(chosen, AnyStates) and chosen.projector.rows == size:
            return chosen.projector
        order = self._order(size)
        kept = states(chosen, order)
        return Grid.build(order, order, lambda i, j: ONE if i == j and i in kept else ZERO)

    def _declared(self, size: Quotient) -> Quotient:
        if all(letter.rows != size for letter in self._blocks.letters):
            raise Unsupported("a size is not that of any declared matrix")
        return size

    @staticmethod
    def _order(size: Quotient) -> int:
        if whole(size) < 1:
            raise Unsupported("a matrix has no rows")
        return whole(size)

    def diagonal(self, value: Value) -> Grid:
        entries = vector(value).entries
        return Grid.build(len(entries), len(entries), lambda i, j: entries[i] if i == j else ZERO)

    def transpose(self, value: Value) -> Value:
        if isinstance(value, Block):
            return self._blocks.transposed(value)
        return grid(value).transposed()

    def inverse(self, value: Value) -> Value:
        if isinstance(value, Block):
            return self._blocks.inverse(value)
        matrix = square(value)
        size = determinant(matrix)
        self._case.require(compare(size, "!="), "a singular matrix to invert")
        return adjugate(matrix).scaled(1 / size)

    def power(self, value: Value, exponent: Value) -> Value:
        if isinstance(value, Block):
            return self._blocks.power(value, exponent)
        count = whole(exponent)
        if abs(count) > _HIGHEST_POWER:
            raise TooLarge("a matrix power is too high")
        base = self.inverse(value) if count < 0 else square(value)
        result = Grid.identity(base.rows)
        for bit in bin(abs(count))[2:]:
            result = result @ result @ base if bit == "1" else result @ result
        return result

    def project(self, matrix: Value, start: Value, steps: Value) -> Value:
        if whole(steps) < 0:
            raise Unsupported("a projection has a negative number of steps")
        if isinstance(matrix, Block):
            return self._blocks.multiply(self.power(matrix, steps), self._column(start))
        return self.power(matrix, steps) @ vector(start)

    def det(self, value: Value) -> Quotient:
        if isinstance(value, Block):
            return self._blocks.determinant(value)
        return determinant(square(value))

    def trace(self, value: Value) -> Quotient:
        if isinstance(value, Block):
            return self._blocks.trace(value)
        matrix = square(value)
        return total(matrix[k, k] for k in range(matrix.rows))

    def dot(self, left: Value, right: Value) -> Value:
        if isinstance(left, Block):
            return self._blocks.multiply(self.transpose(self._column(left)), self._column(right))
        return vector(left).transposed() @ vector(right)

    def sum(self, value: Value) -> Value:
        if not isinstance(value, Block):
            return total(finite_grid(value).entries)
        if value.columns != ONE:
            value = self._blocks.multiply(value, self._blocks.ones(value.columns))
        return self.dot(self._blocks.ones(value.rows), value) if isinstance(value, Block) else value

    def _column(self, value: Value) -> Block:
        if not isinstance(value, Block) or ONE not in (value.rows, value.columns):
            raise Unsupported("a vector of any size is needed")
        return value if value.columns == ONE else self._blocks.transposed(value)

    def leading_minors(self, value: Value) -> Grid:
        return Grid.column(leading_minors(square(value)))

    def without(self, value: Value, chosen: Value) -> Grid:
        matrix = square(value)
        gone = states(chosen, matrix.rows)
        others = [k for k in range(matrix.rows) if k not in gone]
        return matrix.part(others, others)

    def leslie(self, fertility: Value, survival: Value) -> Grid:
        births, rates = vector(fertility).entries, vector(survival).entries
        order = len(births)
        if len(rates) not in (order - 1, order):
            raise Unsupported("fertility and survival do not fit one Leslie matrix")
        entries = [*births, *[ZERO] * (order * (order - 1))]
        for age, rate in enumerate(rates):
            entries[min(age + 1, order - 1) * order + age] += rate
        return Grid(order, order, entries)

    def is_irreducible(self, value: Value) -> Formula:
        return patterns.irreducible(square(value))

    def is_primitive(self, value: Value) -> Formula:
        return patterns.primitive(square(value))
