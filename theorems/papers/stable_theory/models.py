"""The models on which the claims are checked. The text has no numbers, so all of them are ours."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from random import Random
from typing import Any

from flint import fmpq

from ....numeric import rates
from ....numeric.coercion import as_matrix, as_vector
from ....numeric.matrix import Matrix
from ....numeric.precision import precision_cap
from ....numeric.rates import RateModel
from ....numeric.rates.plain_data import rate_model
from ...check import Check

GROWING, DECLINING = fmpq(3), fmpq(1, 3)  # Net reproduction rates, roughly.
LATE_BITS = 1024  # At late times a remainder is far smaller than the births it is taken from.
_EQUALITY_BITS = 128  # Equal sides are followed to about 38 digits.

# For each age group: its end, Q, M and the density φ. The last Q goes on for ever.
_REFERENCE = {
    "one state": [
        (15, "-0.004", "0", "120"),
        (25, "-0.002", "0.045", "100"),
        (35, "-0.003", "0.07", "90"),
        (50, "-0.005", "0.012", "70"),
        (90, "-0.05", "0", "30"),
    ],
    "two regions": [
        (15, "-0.009 0.012; 0.006 -0.017", "0 0; 0 0", "80 150"),
        (30, "-0.011 0.03; 0.01 -0.032", "0.04 0.003; 0.002 0.075", "110 90"),
        (45, "-0.018 0.008; 0.014 -0.014", "0.025 0.001; 0.004 0.035", "100 60"),
        (90, "-0.045 0.002; 0.005 -0.052", "0 0; 0 0", "45 20"),
    ],
    "three states": [
        (
            20,
            "-0.010 0.004 0.01; 0.006 -0.012 0.003; 0.002 0.005 -0.017",
            "0 0 0; 0 0 0; 0 0 0",
            "60 40 30",
        ),
        (
            30,
            "-0.021 0.02 0.035; 0.015 -0.034 0.01; 0.005 0.012 -0.048",
            "0.028 0.002 0; 0.001 0.04 0.003; 0 0.002 0.055",
            "90 45 20",
        ),
        (
            50,
            "-0.021 0.006 0.009; 0.011 -0.013 0.004; 0.007 0.003 -0.019",
            "0.017 0 0.001; 0.002 0.015 0; 0.001 0.001 0.014",
            "85 50 25",
        ),
        (
            90,
            "-0.052 0.001 0.002; 0.003 -0.053 0.001; 0.004 0.002 -0.063",
            "0 0 0; 0 0 0; 0 0 0",
            "40 30 18",
        ),
    ],
}


@cache
def reference_models() -> dict[str, RateModel]:
    """Closed populations with human ages: two that grow and one that declines."""
    return {name: _from_groups(groups) for name, groups in _REFERENCE.items()}


def _from_groups(groups: Sequence[tuple[int, str, str, str]]) -> RateModel:
    def matrix(text: str) -> Matrix:
        return as_matrix([row.split() for row in text.split(";")])

    ends, transitions, fertility, densities = zip(*groups, strict=True)
    ages = [0, *ends]
    heads = [
        as_vector(density.split()).scaled(end - start)
        for density, (start, end) in zip(densities, pairwise(ages), strict=True)
    ]
    return rates.build_model(
        ages,
        [*map(matrix, transitions), matrix(transitions[-1])],
        [*map(matrix, fertility), matrix(fertility[0]).scaled(0)],
        [*heads, heads[0].scaled(0)],
    )


def random_model(random: Random, n: int, level: fmpq = GROWING) -> RateModel:
    """Births at ages 1 to 3, with R0 near `level`. Every flow is positive, so K is irreducible."""

    def column(low: int, high: int) -> list[fmpq]:
        return [fmpq(random.randint(low, high), 20) for _ in range(n)]

    def moves() -> list[list[fmpq]]:
        return [[x * int(i != j) for j, x in enumerate(column(1, 6))] for i in range(n)]

    model = rate_model(
        range(4),
        mortality=[column(4, 9) for _ in range(4)],
        moves=[moves() for _ in range(4)],
        fertility=[[0] * n, *([column(2, 20) for _ in range(n)] for _ in range(2)), [0] * n],
        population=[column(1, 60) for _ in range(4)],
    )
    factor = fmpq(round(100 / float(rates.net_reproduction_rate(model))), 100)
    return rates.scale_fertility(model, factor * level)


@cache
def fixed_model(level: fmpq = GROWING) -> RateModel:
    return random_model(Random(1987), 2, level)


def short_lived(check: Check, level: fmpq = GROWING, drawn: int = 1) -> list[RateModel]:
    """A fixed model first, so that a false formula fails under every seed; then random ones."""
    sizes = (check.random.randint(1, 3) for _ in range(drawn))
    return [fixed_model(level), *(random_model(check.random, n, level) for n in sizes)]


def flat(fertility: Any, population: Any, mortality: Any = 0, years: int = 1) -> RateModel:
    """The same rates at all ages below `years`, no moves, and everyone below age 1 at first."""
    births = as_matrix(fertility)
    nobody = [0] * births.rows
    return rate_model(
        range(years + 1),
        mortality=[[mortality] * births.rows] * (years + 1),
        fertility=[*[births.tolist()] * years, nobody],
        population=[population, *[nobody] * years],
    )


def with_arrivals(model: RateModel, random: Random) -> RateModel:
    """The same population, with immigrants into every age group and state."""
    arrivals = [
        Matrix.column(fmpq(random.randint(1, 20), 20) for _ in model.states) for _ in model.groups
    ]
    return rates.with_counts(model, [group.population for group in model.groups], arrivals)


@contextmanager
def case(
    check: Check,
    model: RateModel,
    bits: int = _EQUALITY_BITS,
    *,
    critical: bool = False,
    **more: Any,
) -> Iterator[RateModel]:
    """One case, whose witness is the closed model P and its arrivals m by group and state.

    It gives the model to check: if `critical`, with fertility divided by R0, so that r0 = 0.
    """
    if rates.has_immigration(model):
        more["m"] = Matrix.from_rows([group.immigration.entries for group in model.groups])
    if critical:
        more["fertility_divisor"] = "spectral_radius(net_reproduction_matrix(P))"
    size, closed = f"n = {len(model.states)}", rates.without_immigration(model)
    with check.case(size, P=closed, **more), precision_cap(bits):
        yield rates.at_replacement(model) if critical else model
