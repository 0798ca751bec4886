"""Momentum under the 11×11 matrix for Japan. One step is ten years; heads are in thousands."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from flint import fmpq

from ....numeric import matrices
from ....numeric.coercion import as_number
from ....numeric.elementary import power
from ....numeric.matrix import Matrix
from ....numeric.projection import project_constant
from ....numeric.real import Number, total
from ...check import Check
from ...figure import Figure, Plot, Series
from ...procedure import Basis, procedure
from ...python_values import exact
from . import cohorts
from .tables import DECADES, JAPAN, THOUSAND_WOMEN

_STEPS = 20
_YEARS = range(2000, 2001 + 10 * _STEPS, 10)


def _with_more_girls(factor: int) -> list[fmpq]:
    return [THOUSAND_WOMEN.entries[0] * factor, *THOUSAND_WOMEN.entries[1:]]


def _with_fertility_times(factor: str) -> Matrix:
    return Matrix.diagonal([as_number(factor), *[1] * (JAPAN.rows - 1)]) @ JAPAN


def _changes(totals: Sequence[Number | Fraction]) -> list[Number]:
    return [later - earlier for earlier, later in pairwise(exact(list(totals)).entries)]


def _rises_to_a_peak(check: Check, A: Matrix, start: list[fmpq], peak: int) -> list[Fraction]:
    totals = project_constant(A, start, _STEPS).totals
    check.compare("λ is below 1", matrices.spectral_radius(A), "<", 1)
    check.compare(f"the total rises up to step {peak}", _changes(totals)[:peak], ">", 0)
    check.compare("every later total is lower", max(totals[peak + 1 :]), "<", totals[peak])
    with check.cross_check():
        by_renewal = cohorts.renewal_totals(A, start, _STEPS)
        check.fact("the renewal recurrence gives these totals", by_renewal == [*map(exact, totals)])
    return totals


@procedure(Basis.INSTANCE, twins={"half the fertility": {"fertility": "0.5"}})
def from_2000(check: Check, fertility: str = "1") -> None:
    totals = _rises_to_a_peak(check, _with_fertility_times(fertility), _with_more_girls(1), peak=1)
    check.value(totals)
    landmarks = [totals[step] for step in (0, 1, 20)]
    check.printed("totals at steps 0, 1 and 20", landmarks, ["64734", "67301", "10567"])
    check.compare("at step 2 it is still above its start", totals[2], ">", totals[0])
    check.compare("at step 3 it is below", totals[3], "<", totals[0])
    check.figure(_figure)


@procedure(Basis.INSTANCE, twins={"the girls only doubled": {"factor": 2}})
def young_population(check: Check, factor: int = 10) -> None:
    totals = _rises_to_a_peak(check, JAPAN, _with_more_girls(factor), peak=4)
    check.value(totals)
    landmarks = [totals[step] for step in (0, 4, 20)]
    check.printed("totals at steps 0, 4 and 20", landmarks, ["117114", "146261", "35316"])


@procedure(Basis.INSTANCE, twins={"fertility doubled": {"factor": "2"}})
def after_fertility_rise(check: Check, factor: str = "1.5") -> None:
    A = _with_fertility_times(factor)
    check.compare("the new λ is above 1", matrices.spectral_radius(A), ">", 1)
    start = matrices.stable_distribution(JAPAN)
    totals = [matrices.project(A, start, step).total() for step in range(9)]
    falls = check.compare("the total falls for seven steps", _changes(totals)[:7], "<", 0)
    check.compare("it rises in the eighth", totals[8], ">", totals[7])
    if falls and check.printed("the low point over the start", totals[7], "0.7207"):
        growth = matrices.spectral_radius(JAPAN)
        shape = [alive * power(growth, -age) for age, alive in enumerate(cohorts.survivorship(A))]
        # The recurrence is linear, so each class of the start can be followed exactly.
        units = Matrix.identity(A.rows).tolist()
        left = [cohorts.renewal_totals(A, unit, 7)[-1] for unit in units]
        low = total(heads * share for heads, share in zip(shape, left, strict=True)) / total(shape)
        with check.cross_check():
            check.printed("the same from l_i/λ^i and the renewal recurrence", low, "0.7207")


def _figure() -> Figure:
    def millions(label: str, heads: Sequence[Fraction], *, dashed: bool = False) -> Series:
        return Series(
            label, _YEARS, [float(x / 1000) for x in heads], "dashed" if dashed else "line"
        )

    run = project_constant(JAPAN, THOUSAND_WOMEN, _STEPS)
    young = project_constant(JAPAN, _with_more_girls(10), _STEPS)
    growth = Fraction(float(matrices.spectral_radius(JAPAN)))
    at_once = [run.totals[0] * growth**step for step in range(_STEPS + 1)]
    totals = [
        millions("From the women of 2000", run.totals),
        millions("With ten times the girls", young.totals),
        millions("Falling by λ from the start", at_once, dashed=True),
    ]
    groups = [
        millions(f"Ages {age}–{age + 9}", [heads[k] for heads in run.populations])
        for k, age in enumerate(DECADES[:-1])
        if k % 2 == 0
    ]
    return Figure(
        "japan-momentum",
        "Momentum under the lecture's 11×11 matrix: the total rises before it falls, although "
        "λ < 1, while the large cohorts of 2000 pass through the age groups.",
        [
            Plot("Year", "Women (millions)", totals, "Total"),
            Plot("Year", "Women (millions)", groups, "Age groups, from the women of 2000"),
        ],
    )
