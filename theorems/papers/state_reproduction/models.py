"""Our own rate models, on which the general statements are tried."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from random import Random
from typing import Any

from flint import fmpq

from ....numeric.coercion import as_matrix
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel, build_model
from ....numeric.rates.plain_data import rate_model
from ...check import Check

# Wide fertile ages keep the second root well to the left, so that short projections settle.
_AGES = (0, 10, 20, 40, 60)
_FERTILE = (1, 2)

TOWN_AND_COUNTRY = rate_model(
    _AGES,
    mortality=[["0.01", "0.02"], ["0.002", "0.004"], ["0.005", "0.01"], ["0.03", "0.04"], [1, 1]],
    fertility=[[0, 0], ["0.02", "0.08"], ["0.04", "0.07"], [0, 0], [0, 0]],
    moves=[[[0, out], [back, 0]] for out, back in [("0.01", "0.01"), ("0.04", "0.005")] * 2]
    + [[[0, 0], [0, 0]]],
    population=[[100, 300], [200, 100], [500, 100], [200, 200], [0, 0]],
)


def random_rates(random: Random, n: int) -> Matrix:
    """Q for n states, with some death in each and a move between any two."""
    rows = [[fmpq(random.randint(1, 4), 200) for _ in range(n)] for _ in range(n)]
    for j in range(n):
        rows[j][j] = -sum((row[j] for row in rows), fmpq(0))
    return Matrix.from_rows(rows)


def random_model(random: Random, n: int, birth_states: int | None = None) -> RateModel:
    """People move between all states, and children are born into the first so many."""
    born = n if birth_states is None else birth_states

    def fertility(group: int) -> Matrix:
        cells = product(range(n), range(n))
        shares = (random.randint(1, 8) * (i < born and group in _FERTILE) for i, _ in cells)
        return Matrix(n, n, shares).scaled(fmpq(1, 100 * born))

    return build_model(
        _AGES,
        [random_rates(random, n) for _ in _AGES],
        [fertility(group) for group in range(len(_AGES))],
        _random_heads(random, n),
    )


def periodic_model(random: Random) -> RateModel:
    """Nobody moves, and daughters are born into the other of two states."""
    crossed = (
        [[0, fmpq(random.randint(2, 8), 100)], [fmpq(random.randint(2, 8), 100), 0]]
        if group in _FERTILE
        else [0, 0]
        for group in range(len(_AGES))
    )
    heads = [column.entries for column in _random_heads(random, 2)]
    deaths = [["0.01", "0.02"]] * len(_AGES)
    return rate_model(_AGES, mortality=deaths, fertility=list(crossed), population=heads)


def step_model(ages: Sequence[int], fertility: Sequence[Any], heads: Sequence[Any]) -> RateModel:
    """No deaths or moves before the last age, so that Ψ is the step function M."""
    births = [as_matrix(rates) for rates in fertility]
    zero = births[0].scaled(0)
    counts = [as_matrix(column) for column in heads]
    dying = -Matrix.identity(zero.rows)
    return build_model(
        ages, [*[zero] * len(births), dying], [*births, zero], [*counts, counts[0].scaled(0)]
    )


def random_step_model(random: Random, n: int) -> RateModel:
    """Childhood lasts one unit of time, so each generation comes at least that much later."""
    ages = [0, 1, *sorted(random.sample(range(2, 5), 2))]
    fertility = [
        Matrix(n, n, (fmpq(random.randint(0, 4) * fertile, 6) for _ in range(n * n)))
        for fertile in (0, 1, 1)
    ]
    return step_model(ages, fertility, [[random.randint(1, 5) for _ in range(n)] for _ in ages[1:]])


def for_each(check: Check, models: Iterable[RateModel], test: Callable[[RateModel], None]) -> None:
    for model in models:
        with check.case(f"n = {len(model.states)}", model=model):
            test(model)


def _random_heads(random: Random, n: int) -> list[Matrix]:
    living = [Matrix.column(100 * random.randint(1, 5) for _ in range(n)) for _ in _AGES[1:]]
    return [*living, Matrix.column([0] * n)]
