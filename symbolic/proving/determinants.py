"""Determinants, adjugates and minors of matrices of quotients, with no division by a pivot."""

from functools import cache
from itertools import combinations

from .quotient import ONE, ZERO, Quotient, total
from .stops import TooLarge
from .values import Grid

_LARGEST_EXPANDED = 7
_LARGEST_ADJUGATE = 12
_LARGEST_WITH_ALL_MINORS = 7


def determinant(matrix: Grid) -> Quotient:
    common = common_denominator(matrix)
    cleared = matrix.scaled(common)
    value = _expanded(cleared) if matrix.rows <= _LARGEST_EXPANDED else _eliminated(cleared)
    return value / common**matrix.rows


def common_denominator(matrix: Grid) -> Quotient:
    common = ONE
    for entry in matrix.entries:
        common *= (entry * common).bottom
    return common


def adjugate(matrix: Grid) -> Grid:
    if matrix.rows > _LARGEST_ADJUGATE:
        raise TooLarge("a matrix is too large to invert entry by entry")

    def cofactor(column: int, row: int) -> Quotient:
        rows, columns = ([k for k in range(matrix.rows) if k != gone] for gone in (row, column))
        return determinant(matrix.part(rows, columns)) * (-1) ** (row + column)

    return Grid.build(matrix.rows, matrix.rows, cofactor)


def leading_minors(matrix: Grid) -> list[Quotient]:
    return [determinant(matrix.part(range(k), range(k))) for k in range(1, matrix.rows + 1)]


def principal_minors(matrix: Grid) -> list[Quotient]:
    """All of them, the determinant last."""
    if matrix.rows > _LARGEST_WITH_ALL_MINORS:
        raise TooLarge("a matrix has too many principal minors")
    order = matrix.rows
    subsets = (rows for k in range(1, order + 1) for rows in combinations(range(order), k))
    return [determinant(matrix.part(rows, rows)) for rows in subsets]


def _expanded(matrix: Grid) -> Quotient:
    """Laplace's expansion, which keeps the polynomials short when each entry is an unknown."""

    @cache
    def minor(columns: tuple[int, ...]) -> Quotient:
        if not columns:
            return ONE
        row = matrix.rows - len(columns)
        return total(
            matrix[row, column] * (-1) ** k * minor(columns[:k] + columns[k + 1 :])
            for k, column in enumerate(columns)
            if matrix[row, column]
        )

    return minor(tuple(range(matrix.rows)))


def _eliminated(matrix: Grid) -> Quotient:
    """Bareiss's elimination: every division is exact, so the result is a polynomial identity."""
    rows = [[matrix[i, j] for j in range(matrix.rows)] for i in range(matrix.rows)]
    previous, side = ONE, 1
    while rows:
        place = next((k for k, row in enumerate(rows) if row[0]), None)
        if place is None:
            return ZERO
        pivot, *top = rows.pop(place)
        rows = [
            [(pivot * x - first * y) / previous for x, y in zip(rest, top, strict=True)]
            for first, *rest in rows
        ]
        previous, side = pivot, side * (-1) ** place
    return previous * side
