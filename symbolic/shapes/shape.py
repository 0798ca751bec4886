"""The kinds and sizes that a value may have."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from ..statement import Domain, Functions, Sized

Size: TypeAlias = int | str | None


@dataclass(frozen=True)
class Shape:
    """A function has the size of its values, and a rate model a row for each state."""

    kind: Literal["scalar", "truth", "function", "rates", "matrix", "unknown"]
    rows: Size = 1
    columns: Size = 1

    @staticmethod
    def matrix(rows: Size, columns: Size) -> Shape:
        return Shape("matrix", rows, columns)

    @property
    def is_number(self) -> bool:
        return self.kind in ("scalar", "matrix") and self.rows == self.columns == 1

    @property
    def may_be_number(self) -> bool:
        return self.may_be_numeric and sizes_fit(self.rows, 1) and sizes_fit(self.columns, 1)

    @property
    def may_be_vector(self) -> bool:
        return self.may_be_numeric and (sizes_fit(self.rows, 1) or sizes_fit(self.columns, 1))

    @property
    def may_be_square(self) -> bool:
        return self.may_be_numeric and sizes_fit(self.rows, self.columns)

    @property
    def may_be_numeric(self) -> bool:
        return self.kind in ("scalar", "matrix", "unknown")

    @property
    def length(self) -> Size:
        """The number of entries of a vector; the number of rows of anything else."""
        return self.columns if self.rows == 1 else self.rows

    def __str__(self) -> str:
        if self.kind != "matrix":
            return _KINDS[self.kind]
        if self.rows is None or self.columns is None:
            return "a vector" if 1 in (self.rows, self.columns) else "a matrix"
        return f"a matrix of size {self.rows}×{self.columns}"


_KINDS = {
    "scalar": "a number",
    "truth": "a truth value",
    "function": "a function",
    "rates": "a rate model",
    "unknown": "a value",
}

SCALAR = Shape("scalar")
TRUTH = Shape("truth")
FUNCTION = Shape("function")
RATES = Shape("rates", None, None)
UNKNOWN = Shape("unknown", None, None)  # Of a name whose own fault is reported: it fits anywhere.


def shape_of_domain(domain: Domain) -> Shape:
    match domain:
        case Functions():
            return FUNCTION
        case Sized("rates", size):
            return Shape("rates", size, size)
        case Sized("vector", size):
            return Shape.matrix(size, 1)
        case Sized("states"):
            return Shape.matrix(None, 1)
        case Sized(_, size):
            return Shape.matrix(size, size)
    return SCALAR


def sizes_fit(a: Size, b: Size) -> bool:
    if a is None or b is None or a == b:
        return True
    return 1 not in (a, b) and (isinstance(a, str) or isinstance(b, str))


def same_size(a: Shape, b: Shape) -> bool:
    return sizes_fit(a.rows, b.rows) and sizes_fit(a.columns, b.columns)


def value_of(shape: Shape) -> Shape:
    if shape.kind != "function":
        return shape
    return SCALAR if shape == FUNCTION else replace(shape, kind="matrix")
