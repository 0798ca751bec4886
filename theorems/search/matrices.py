"""Build nonnegative matrices of each family, reaching the edges by construction."""

from collections.abc import Callable
from itertools import product

from flint import fmpq

from ...numeric.matrix import Matrix
from .choices import Choices

Cells = set[tuple[int, int]]
Rows = list[list[fmpq]]

_ZERO = fmpq(0)
_COLUMN_SUMS = (fmpq(1, 2), fmpq(3, 4), fmpq(9, 10), fmpq(1, 10), fmpq(999, 1000))


def nonnegative(choose: Choices, n: int) -> Matrix:
    kind = choose.below(4)
    if kind == 3:
        return irreducible(choose, n)
    cells = _some_cells(choose, n, choose.pick((2, 3, 1)))
    if kind == 2:  # Reducible: no way back across the cut, and perhaps nilpotent.
        cut, strict = choose.below(n), choose.below(2)
        cells = {(i, j) for i, j in cells if (i > j if strict else not i < cut <= j)}
    return _weighted(choose, n, cells)


def positive(choose: Choices, n: int) -> Matrix:
    return _weighted(choose, n, set(product(range(n), range(n))))


def irreducible(choose: Choices, n: int) -> Matrix:
    return _weighted(choose, n, connected_cells(choose, n))


def primitive(choose: Choices, n: int) -> Matrix:
    order = choose.shuffled(range(n))
    if n > 2 and choose.one_in(3):  # Cycles of lengths n and n - 1, with an empty diagonal.
        return _weighted(choose, n, _cycle(order) | {(order[1], order[-1])})
    return _weighted(choose, n, connected_cells(choose, n) | {(order[0], order[0])})


def leslie(choose: Choices, n: int) -> Matrix:
    size, parts = _sizes(choose), choose.pick((1, 2, 4, 10, 1000))
    survival = [fmpq(parts - choose.below(parts), parts) for _ in range(n - 1)]
    sparse = choose.below(2)
    fertile = {age for age in range(n) if not sparse or choose.one_in(3)} or {choose.below(n)}
    if choose.one_in(10):  # The last two ages: of primitive patterns, the slowest to mix.
        fertile = {n - 2, n - 1}
    fertility = [size() if age in fertile else _ZERO for age in range(n)]
    if choose.one_in(4):
        alive, daughters = fmpq(1), _ZERO
        for births, survives in zip(fertility, [*survival, _ZERO], strict=True):
            alive, daughters = alive * survives, daughters + alive * births
        scale = _near_one(choose) / daughters
        fertility = [births * scale for births in fertility]
    below = [[survival[i] if j == i else _ZERO for j in range(n)] for i in range(n - 1)]
    return Matrix.from_rows([fertility, *below])


def survival(choose: Choices, n: int) -> Matrix:
    rows = nonnegative(choose, n).tolist()
    for j in range(n):
        column = sum((row[j] for row in rows), _ZERO)
        if column >= 1:
            kept = choose.pick(_COLUMN_SUMS)
            for row in rows:
                row[j] *= kept / column
    return Matrix.from_rows(rows)


def vector(choose: Choices, n: int) -> Matrix:
    size, sure, sparse = _sizes(choose), choose.below(n), choose.below(2)
    entries = [size() if i == sure or not sparse or choose.one_in(3) else _ZERO for i in range(n)]
    whole = Matrix.column(entries)
    return whole.scaled(1 / sum(entries, _ZERO)) if choose.one_in(6) else whole


def states(choose: Choices, n: int) -> Matrix:
    chosen = choose.shuffled(range(1, n + 1))[: choose.between(1, n - 1)]
    return Matrix.column(sorted(chosen))


def connected_cells(choose: Choices, n: int) -> Cells:
    """The positive cells of an irreducible matrix: dense, sparse, tree-like or periodic."""
    kind = choose.below(5)
    if kind == 4 or n == 1:
        return set(product(range(n), range(n)))
    order = choose.shuffled(range(n))
    if kind == 3:
        period = choose.between(2, n)
        phase = {state: place % period for place, state in enumerate(order)}
        return {(i, j) for i in order for j in order if phase[i] == (phase[j] + 1) % period}
    if kind == 2:  # Each state joins by one way in and one way out.
        cells = {(order[k], choose.pick(order[:k])) for k in range(1, n)}
        cells |= {(choose.pick(order[:k]), order[k]) for k in range(1, n)}
    else:
        cells = _cycle(order)
    return cells | _some_cells(choose, n, 2 if kind == 1 else 5)


def column_stochastic(rows: Rows) -> Rows:
    """Columns scaled to sum to 1, so that the spectral radius is 1 unless one is empty."""
    sums = [sum(column, _ZERO) or 1 for column in zip(*rows, strict=True)]
    return [[x and x / total for x, total in zip(row, sums, strict=True)] for row in rows]


def _cycle(order: list[int]) -> Cells:
    return set(zip([*order[1:], order[0]], order, strict=True))


def _some_cells(choose: Choices, n: int, rarity: int) -> Cells:
    return {cell for cell in product(range(n), range(n)) if choose.one_in(rarity)}


def _sizes(choose: Choices) -> Callable[[], fmpq]:
    """Positive numbers of one style: plain fractions, or spread over many powers of ten."""
    parts, most = choose.pick(((1, 3), (2, 4), (4, 4), (10, 9), (1, 9), (10, 30), (100, 60)))
    if choose.one_in(8):
        powers = (0, 0, 1, -1, 3, -3, 9, -9)
        return lambda: choose.between(1, most) * fmpq(10) ** choose.pick(powers)
    return lambda: fmpq(1 + choose.below(most), parts)


def _near_one(choose: Choices) -> fmpq:
    offsets = (0, 0, 0, 0, fmpq(-1, 2), 1, fmpq(1, 10**6), fmpq(-1, 10**6))
    return fmpq(1) + choose.pick(offsets)


def _weighted(choose: Choices, n: int, cells: Cells) -> Matrix:
    size, shape = _sizes(choose), choose.below(8)
    rows = [[size() if (i, j) in cells else _ZERO for j in range(n)] for i in range(n)]
    if shape == 2 and choose.one_in(3):  # Nearly a multiple of the identity.
        faint = fmpq(1, 10 ** choose.pick((3, 14)))
        rows = [
            [(max(rows[0]) or x) if i == j and x else x * faint for j, x in enumerate(rows[i])]
            for i in range(n)
        ]
    elif shape == 3:  # Symmetric.
        rows = [[max(rows[i][j], rows[j][i]) for j in range(n)] for i in range(n)]
    elif shape == 4:  # Nearly reducible.
        cut, faint = choose.below(n), fmpq(1, 10 ** choose.pick((3, 14)))
        rows = [[x * faint if i < cut <= j else x for j, x in enumerate(rows[i])] for i in range(n)]
    elif shape >= 5:  # Critical or nearly so, and then a diagonal similarity hides the column sums.
        rows, factor = column_stochastic(rows), _near_one(choose)
        d = [choose.between(1, 3) if shape > 5 else 1 for _ in range(n)]
        left = [factor * weight for weight in d]
        rows = [[x and x * left[i] / d[j] for j, x in enumerate(rows[i])] for i in range(n)]
    return Matrix(n, n, [x for row in rows for x in row])
