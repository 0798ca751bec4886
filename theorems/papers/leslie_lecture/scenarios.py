"""The three scenarios with 100 one-year classes.

Class i has age i, a band of ages includes both its ends, and survival is that of the age reached.
This reading is inferred from the four printed eigenvalues.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import TypeAlias

from flint import fmpq

from ....numeric import matrices
from ....numeric.coercion import as_number
from ....numeric.matrix import Matrix
from ....numeric.projection import Trajectory, project_changing
from ....numeric.real import rational
from ...check import Check
from ...figure import Figure, Plot, Series
from ...procedure import Basis, Procedure, procedure
from . import cohorts, tables

Bands: TypeAlias = Sequence[tuple[int, int, str]]  # First age, last age, rate.

_AGES = range(1, 101)
_SURVIVAL = (1, 5, "0.95"), (6, 20, "0.98"), (21, 50, "0.99"), (51, 100, "0.98"), (101, 101, "0.8")
_FIRST = (20, 30, "0.15"), (31, 40, "0.1")
_SECOND = (30, 40, "0.15"), (41, 50, "0.1")
_THIRD_EARLY = (20, 30, "0.2"), (31, 40, "0.1")
_THIRD_LATE = (20, 30, "0.1"), (31, 40, "0.05")
_YEARS = 100


def _matrix(fertility: Bands, *, survival_of_age_reached: bool = True) -> Matrix:
    def column(bands: Bands, shift: int) -> Matrix:
        rates = {age: rate for first, last, rate in bands for age in range(first, last + 1)}
        return Matrix.column(as_number(rates.get(age + shift, 0)) for age in _AGES)

    return matrices.leslie(column(fertility, 0), column(_SURVIVAL, survival_of_age_reached))


def _eigenvalue(fertility: Bands, printed: str, yearly_growth: str = "") -> Procedure:
    @procedure(Basis.INSTANCE, twins={"survival of the age left": {"age_reached": False}})
    def eigenvalue(check: Check, age_reached: bool = True) -> None:
        A = _matrix(fertility, survival_of_age_reached=age_reached)
        growth = matrices.spectral_radius(A)
        check.value(growth)
        if yearly_growth:
            check.printed("growth a year", growth - 1, yearly_growth)
        if check.printed("λ", growth, printed):
            half = fmpq(1, 2 * 10 ** len(printed.partition(".")[2]))
            centre = rational(Fraction(printed))
            below, above = (cohorts.euler_lotka_sum(A, centre + side * half) for side in (-1, 1))
            with check.cross_check():
                check.compare("the Euler–Lotka sum half a digit below", below, ">", 1)
                check.compare("the Euler–Lotka sum half a digit above", above, "<", 1)

    return eigenvalue


first_eigenvalue = _eigenvalue(_FIRST, "1.013", "1.3%")
second_eigenvalue = _eigenvalue(_SECOND, "1.0072", "0.72%")
third_early_eigenvalue = _eigenvalue(_THIRD_EARLY, "1.021")
third_late_eigenvalue = _eigenvalue(_THIRD_LATE, "0.9957")


@procedure(Basis.INSTANCE, twins={"high fertility for fifty years": {"early_years": 50}})
def projections(check: Check, early_years: int = 5) -> None:
    decades = tables.THOUSAND_WOMEN.entries
    start = [decades[(age - 1) // 10] / 10 for age in _AGES]
    start[-1] += decades[-1]
    early, late = _matrix(_THIRD_EARLY), _matrix(_THIRD_LATE)
    schedules = (
        [_matrix(_FIRST)] * _YEARS,
        [_matrix(_SECOND)] * _YEARS,
        [early] * early_years + [late] * (_YEARS - early_years),
    )
    runs = [project_changing(schedule, start) for schedule in schedules]
    first, second, third = (run.totals for run in runs)
    check.compare("scenario 1 ends above scenario 2", first[-1], ">", second[-1])
    check.compare("scenario 2 ends above its start", second[-1], ">", second[0])
    check.compare("scenario 3 ends below its start", third[-1], "<", third[0])
    check.compare("the year in which scenario 3 peaks", third.index(max(third)), "==", 5)
    with check.cross_check():
        for schedule, run in zip(schedules, runs, strict=True):
            by_cohort = reduce(lambda n, A: cohorts.aged(A, n), schedule, start)
            check.compare("the final total, cohort by cohort", sum(by_cohort), "==", run.totals[-1])
    check.figure(lambda: _figure(runs))


def _figure(runs: Sequence[Trajectory[Fraction]]) -> Figure:
    totals, structures = [], []
    for number, run in enumerate(runs, 1):
        label, final = f"Scenario {number}", run.populations[-1]
        totals.append(Series(label, range(_YEARS + 1), [float(x / 1000) for x in run.totals]))
        # The open last class holds many ages, and would show as a spike.
        shares = [float(100 * x / run.totals[-1]) for x in final[:-1]]
        structures.append(Series(label, _AGES[:-1], shares))
    return Figure(
        "leslie-scenarios",
        "The three scenarios from a stand-in start: the women of 2000, spread evenly over each "
        "decade of age.",
        [
            Plot("Years from 2000", "Women (millions)", totals, "Total"),
            Plot("Age", "Share of all women (%)", structures, f"After {_YEARS} years"),
        ],
    )
