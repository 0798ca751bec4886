"""An immutable matrix of `Number`s. A vector is a matrix with one column; indices count from 0."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from flint import arb_mat, fmpq, fmpq_mat

from .errors import InvalidInput, Undefined
from .real import AtPrecision, Number, Real, ball, certain_sign, reciprocal, total

# Up to this order, inexact algebra goes entry by entry and so keeps algebraic numbers exact.
_ENTRYWISE_ORDER = 5


class Matrix:
    """Exact matrices compute in FLINT's `fmpq_mat`, the others in lazy enclosures.

    Entries may be infinite or complex for display and comparison, but not for matrix algebra.
    """

    def __init__(self, rows: int, columns: int, entries: Iterable[Any]) -> None:
        self.rows, self.columns = rows, columns
        self.entries = tuple(entries)
        if not set(map(type, self.entries)) <= {fmpq}:
            self.entries = tuple(fmpq(x) if isinstance(x, int) else x for x in self.entries)
        if len(self.entries) != rows * columns:
            raise InvalidInput(f"{len(self.entries)} entries do not fill {rows}×{columns} places")

    @staticmethod
    def from_rows(rows: Sequence[Sequence[Any]]) -> Matrix:
        for number, row in enumerate(rows, 1):
            if len(row) != len(rows[0]):
                raise InvalidInput(
                    f"row {number} has {len(row)} entries, but row 1 has {len(rows[0])}"
                )
        return Matrix(len(rows), len(rows[0]) if rows else 0, chain.from_iterable(rows))

    @staticmethod
    def column(entries: Iterable[Any]) -> Matrix:
        entries = tuple(entries)
        return Matrix(len(entries), 1, entries)

    @staticmethod
    def from_exact(exact: fmpq_mat) -> Matrix:
        matrix = object.__new__(Matrix)
        matrix.rows, matrix.columns, matrix.exact = exact.nrows(), exact.ncols(), exact
        return matrix

    @staticmethod
    def lazy(rows: int, columns: int, enclose: Callable[[], arb_mat]) -> Matrix:
        """From one routine that encloses all entries at the working precision."""
        shared = AtPrecision(enclose)
        cells = ((i, j) for i in range(rows) for j in range(columns))
        return Matrix(rows, columns, (Real(lambda cell=cell: shared()[cell]) for cell in cells))

    @staticmethod
    def diagonal(entries: Sequence[Any]) -> Matrix:
        n = len(entries)
        return Matrix(n, n, (entries[i] if i == j else 0 for i in range(n) for j in range(n)))

    @staticmethod
    def identity(order: int) -> Matrix:
        return Matrix.diagonal([1] * order)

    @cached_property
    def entries(self) -> tuple[Any, ...]:
        """All entries, row by row."""
        assert self.exact is not None
        return tuple(self.exact.entries())

    @cached_property
    def exact(self) -> fmpq_mat | None:
        """The FLINT matrix, if every entry is a fraction. Never change it in place."""
        if set(map(type, self.entries)) <= {fmpq}:
            return fmpq_mat(self.rows, self.columns, self.entries)
        return None

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    def ball(self) -> arb_mat:
        """An enclosure at the working precision."""
        if self.exact is not None:
            return arb_mat(self.exact)
        return arb_mat(self.rows, self.columns, [ball(x) for x in self._real_entries()])

    def __getitem__(self, cell: tuple[int, int]) -> Any:
        return self.entries[cell[0] * self.columns + cell[1]]

    def tolist(self) -> list[list[Any]]:
        width = self.columns
        return [list(self.entries[i * width : (i + 1) * width]) for i in range(self.rows)]

    def map(self, function: Callable[[Any], Any]) -> Matrix:
        return Matrix(self.rows, self.columns, map(function, self.entries))

    def submatrix(self, rows: Sequence[int], columns: Sequence[int]) -> Matrix:
        entries, width = self.entries, self.columns
        return Matrix(
            len(rows), len(columns), [entries[i * width + j] for i in rows for j in columns]
        )

    def transpose(self) -> Matrix:
        cells = (self[i, j] for j in range(self.columns) for i in range(self.rows))
        return Matrix(self.columns, self.rows, cells)

    def scaled(self, factor: Number | int) -> Matrix:
        if self.exact is not None and isinstance(factor, fmpq | int):
            return Matrix.from_exact(self.exact * factor)
        return self.map(lambda x: x * factor)

    def total(self) -> Number:
        return total(self._real_entries())

    def __neg__(self) -> Matrix:
        return self.scaled(-1)

    def __add__(self, other: Matrix) -> Matrix:
        if self.shape != other.shape:
            raise InvalidInput(f"cannot add a {self._size()} and a {other._size()} matrix")
        if self.exact is not None and other.exact is not None:
            return Matrix.from_exact(self.exact + other.exact)
        pairs = zip(self.entries, other.entries, strict=True)
        return Matrix(self.rows, self.columns, (x + y for x, y in pairs))

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __matmul__(self, other: Matrix) -> Matrix:
        if self.columns != other.rows:
            raise InvalidInput(f"cannot multiply a {self._size()} by a {other._size()} matrix")
        if self.exact is not None and other.exact is not None:
            return Matrix.from_exact(self.exact * other.exact)
        for factor in (self, other):
            factor._real_entries()
        if min(self.rows, self.columns, other.columns) > _ENTRYWISE_ORDER:
            return Matrix.lazy(self.rows, other.columns, lambda: self.ball() * other.ball())
        cells = (
            total(self[i, k] * other[k, j] for k in range(self.columns))
            for i in range(self.rows)
            for j in range(other.columns)
        )
        return Matrix(self.rows, other.columns, cells)

    def power(self, exponent: int) -> Matrix:
        result = Matrix.identity(self.order())
        base = self if exponent >= 0 else self.inverse()
        for bit in bin(abs(exponent))[2:]:
            result = result @ result @ base if bit == "1" else result @ result
        return result

    def order(self) -> int:
        """The number of rows of a square matrix; refuses any other."""
        if self.rows != self.columns:
            raise InvalidInput(f"a square matrix is needed, but this one is {self._size()}")
        return self.rows

    def det(self) -> Number:
        order = self.order()
        if self.exact is not None:
            return self.exact.det()
        if order > _ENTRYWISE_ORDER:
            return Real(lambda: self.ball().det())
        return total(x * self.cofactor(0, j) for j, x in enumerate(self._real_entries()[:order]))

    def cofactor(self, row: int, column: int) -> Number:
        rows = [i for i in range(self.rows) if i != row]
        columns = [j for j in range(self.columns) if j != column]
        return self.submatrix(rows, columns).det() * (-1) ** (row + column)

    def inverse(self) -> Matrix:
        order, determinant = self.order(), self.det()
        if certain_sign(determinant, "a determinant") == 0:
            raise Undefined("the matrix is singular")
        if self.exact is not None:
            return Matrix.from_exact(self.exact.inv())
        if order > _ENTRYWISE_ORDER:
            return Matrix.lazy(order, order, lambda: self.ball().inv(nonstop=True))
        scale = reciprocal(determinant)
        cells = (self.cofactor(j, i) * scale for i in range(order) for j in range(order))
        return Matrix(order, order, cells)

    def _real_entries(self) -> tuple[Number, ...]:
        if not all(isinstance(x, fmpq | Real) for x in self.entries):
            raise InvalidInput("matrix algebra needs finite real entries")
        return self.entries

    def _size(self) -> str:
        return f"{self.rows}×{self.columns}"

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix, (self.rows, self.columns, self.entries)

    def __repr__(self) -> str:
        return f"Matrix({self.tolist()})"
