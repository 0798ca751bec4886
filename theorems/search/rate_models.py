"""Build closed rate models with irreducible K and a population that will give birth."""

from flint import fmpq

from ...numeric import rates
from ...numeric.matrix import Matrix
from .choices import Choices
from .matrices import Rows, column_stochastic, connected_cells


def rate_model(choose: Choices, n: int) -> rates.RateModel:
    """Childhood, one or two fertile groups, old age and the open group, on a five-year grid."""
    widths = [choose.pick((15, 10, 20, 5))]
    widths += [choose.pick((10, 15, 5, 20)) for _ in range(choose.between(1, 2))]
    fertile = range(1, len(widths))
    widths.append(choose.pick((20, 40)))
    ages = [fmpq(sum(widths[:group])) for group in range(len(widths) + 1)]

    # Without deaths or moves until childbearing ends, K is rational and can be exactly critical.
    critical = choose.one_in(6)
    transitions = [
        _zeros(n)
        if critical and group <= fertile[-1]
        else _transitions(choose, n, group in fertile)
        for group in range(len(ages))
    ]
    fertility = [_zeros(n) for _ in ages]
    cells = connected_cells(choose, n)
    for group in fertile:
        shares = [
            [fmpq(choose.between(1, 4) * ((i, j) in cells)) for j in range(n)] for i in range(n)
        ]
        level = fmpq(1) if critical else choose.pick((1, 2, fmpq(1, 2), fmpq(3, 2), fmpq(1, 10), 6))
        per_year = fmpq(1, widths[group] * len(fertile)) * level
        fertility[group] = Matrix.from_rows(column_stochastic(shares)).scaled(per_year)

    population = [[fmpq(100 * choose.below(4)) for _ in range(n)] for _ in widths]
    population[choose.below(fertile[-1] + 1)][choose.below(n)] += 100
    if choose.one_in(5):  # Mostly past childbearing.
        population[-1] = [heads + 100_000 for heads in population[-1]]
    heads = [Matrix.column(row) for row in [*population, [fmpq(0)] * n]]
    return rates.build_model(ages, transitions, fertility, heads)


def _zeros(n: int) -> Matrix:
    return Matrix.diagonal([0] * n)


def _transitions(choose: Choices, n: int, young: bool) -> Matrix:
    moves = choose.below(3)
    rows: Rows = [
        [fmpq(choose.below(4) if moves and i != j else 0, 100) for j in range(n)] for i in range(n)
    ]
    for j in range(n):
        mortality = fmpq(choose.pick((10, 2, 1, 20) if young else (10, 20, 50, 2)), 1000)
        rows[j][j] = -mortality - sum((row[j] for row in rows), fmpq(0))
    return Matrix.from_rows(rows)
