"""Routes that follow cohorts one by one and never multiply by a matrix."""

from collections.abc import Sequence
from itertools import accumulate
from operator import mul

from flint import fmpq

from ....numeric.matrix import Matrix


def survival_rates(A: Matrix) -> list[fmpq]:
    return [A[age + 1, age] for age in range(A.rows - 1)]


def survivorship(A: Matrix) -> list[fmpq]:
    """The chance of reaching each class from the first."""
    return list(accumulate(survival_rates(A), mul, initial=fmpq(1)))


def euler_lotka_sum(A: Matrix, growth: fmpq) -> fmpq:
    """Σ f_i l_i / growth^i, which falls through 1 at λ if the last class is barren or closed."""
    terms = (A[0, age] * alive / growth ** (age + 1) for age, alive in enumerate(survivorship(A)))
    return sum(terms, fmpq(0))


def aged(A: Matrix, population: Sequence[fmpq]) -> list[fmpq]:
    """One step: births enter, each cohort moves up, and survivors of the last class stay."""
    births = sum((A[0, age] * heads for age, heads in enumerate(population)), fmpq(0))
    following = [births, *map(mul, survival_rates(A), population)]
    following[-1] += A[A.rows - 1, A.rows - 1] * population[-1]
    return following


def renewal_totals(A: Matrix, start: Sequence[fmpq], steps: int) -> list[fmpq]:
    """Totals from the scalar renewal recurrence, for a closed last class."""
    alive = survivorship(A)
    maternity = [A[0, age] * share for age, share in enumerate(alive)]
    # Each initial cohort counts as the births that it has survived from; the latest come first.
    births = [heads / share for heads, share in zip(start, alive, strict=True)]
    totals = [sum(map(mul, alive, births), fmpq(0))]
    for _ in range(steps):
        births.insert(0, sum(map(mul, maternity, births), fmpq(0)))
        totals.append(sum(map(mul, alive, births), fmpq(0)))
    return totals
