"""The values that expressions are translated to, apart from quotients and formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from .quotient import ONE, ZERO, Quotient, total
from .stops import TooLarge, Unsupported
from .words import Words

# A Quotient, a Formula, one of the classes below, or a Python function of one value.
Value: TypeAlias = Any
Function: TypeAlias = Callable[[Quotient], Value]

_MOST_ENTRIES = 1600


@dataclass(frozen=True)
class Infinite:
    direction: int = 1

    def __neg__(self) -> Infinite:
        return Infinite(-self.direction)


Extended: TypeAlias = Quotient | Infinite


@dataclass(frozen=True)
class Unknown:
    """A number that may be infinite or complex, and so can only be compared."""

    atom: Quotient


@dataclass(frozen=True)
class RateModel:
    atom: Quotient
    states: Quotient


@dataclass(frozen=True)
class Block:
    """A matrix of any size. `factors` are square ones of which it is the product, if known."""

    words: Words
    rows: Quotient
    columns: Quotient
    factors: tuple[Block, ...] = ()


@dataclass(frozen=True)
class AnyStates:
    """Some set of states in a model of any size."""

    projector: Block


class Grid:
    """A matrix entry by entry. Only `life_expectancy` and brackets make infinite entries."""

    def __init__(self, rows: int, columns: int, entries: Iterable[Any]) -> None:
        if rows * columns > _MOST_ENTRIES:
            raise TooLarge("a matrix is too large to treat entry by entry")
        self.rows, self.columns = rows, columns
        self.entries: tuple[Any, ...] = tuple(entries)
        if len(self.entries) != rows * columns:
            raise Unsupported("the rows of a matrix differ in length")

    @staticmethod
    def build(rows: int, columns: int, entry: Callable[[int, int], Any]) -> Grid:
        return Grid(rows, columns, (entry(i, j) for i in range(rows) for j in range(columns)))

    @staticmethod
    def column(entries: Iterable[Any]) -> Grid:
        entries = tuple(entries)
        return Grid(len(entries), 1, entries)

    @staticmethod
    def identity(order: int, scale: Quotient = ONE) -> Grid:
        return Grid.build(order, order, lambda i, j: scale if i == j else ZERO)

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    def __getitem__(self, cell: tuple[int, int]) -> Any:
        return self.entries[cell[0] * self.columns + cell[1]]

    def map(self, change: Callable[[Any], Any]) -> Grid:
        return Grid(self.rows, self.columns, map(change, self.entries))

    def part(self, rows: Sequence[int], columns: Sequence[int]) -> Grid:
        return Grid(len(rows), len(columns), (self[i, j] for i in rows for j in columns))

    def transposed(self) -> Grid:
        return Grid.build(self.columns, self.rows, lambda i, j: self[j, i])

    def scaled(self, factor: Quotient) -> Grid:
        return self.map(lambda entry: entry * factor)

    def __add__(self, other: Grid) -> Grid:
        if self.shape != other.shape:
            raise Unsupported("matrices of different shapes are added")
        return Grid.build(self.rows, self.columns, lambda i, j: self[i, j] + other[i, j])

    def __sub__(self, other: Grid) -> Grid:
        return self + other.scaled(-ONE)

    def __matmul__(self, other: Grid) -> Grid:
        if self.columns != other.rows:
            raise Unsupported("the shapes in a matrix product do not fit")
        inner = range(self.columns)
        return Grid.build(
            self.rows,
            other.columns,
            lambda i, j: total(self[i, k] * other[k, j] for k in inner if self[i, k]),
        )


def collapsed(value: Value) -> Value:
    """A 1×1 matrix as its entry, which is how the translation holds it."""
    return value.entries[0] if isinstance(value, Grid) and value.shape == (1, 1) else value


def finite(value: Value) -> Quotient:
    if not isinstance(value, Quotient):
        raise Unsupported("a value is not known to be a finite real number")
    return value


def extended(value: Value) -> Extended:
    return value if isinstance(value, Infinite) else finite(value)


def whole(value: Value) -> int:
    number = finite(value).constant
    if number is None or number.denominator != 1:
        raise Unsupported("a size, an index or a count is not a known whole number")
    return int(number)


def grid(value: Value) -> Grid:
    return value if isinstance(value, Grid) else Grid.column([extended(value)])


def finite_grid(value: Value) -> Grid:
    return grid(value).map(finite)


def square(value: Value) -> Grid:
    matrix = finite_grid(value)
    if matrix.rows != matrix.columns:
        raise Unsupported("a matrix is not square")
    return matrix


def vector(value: Value) -> Grid:
    matrix = finite_grid(value)
    if min(matrix.shape) > 1:
        raise Unsupported("a matrix stands where a vector is needed")
    return Grid.column(matrix.entries)


def states(value: Value, order: int) -> list[int]:
    """Counted from 0."""
    found = sorted({whole(entry) - 1 for entry in grid(value).entries})
    if not set(found) <= set(range(order)):
        raise Unsupported("a state lies outside the matrix")
    return found


def entrywise(change: Callable[[Any], Any], value: Value) -> Value:
    return value.map(change) if isinstance(value, Grid) else change(extended(value))
