"""Section II, (3) to (8): the totals under a general shift."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import fmpq, fmpq_poly

from ....numeric.piecewise import Piecewise
from ....numeric.tempo.shifts import cohort_schedule, period_total, ramp
from ....symbolic.tempo import (
    AGE,
    COHORT,
    SHIFT,
    TIME,
    M,
    from_age_zero,
    shifted_total_fertility,
)
from ...check import Check
from ...procedure import Basis, procedure
from .cases import (
    IDENTITY,
    SKEWED,
    TENT,
    checked_curve,
    fertile_ages,
    fractions,
    sample,
    schedules,
    shifts,
)

Hypothesis = Callable[[Piecewise, Piecewise], bool]

_ANY_SLOPE = fractions(-8, 8, 4)
_TIMES = fractions(1, 80, 4)
_THERE_AND_BACK = Piecewise.through([(0, 0), (2, -1), (6, -1), (7, 0)])
_PAST_BIRTH = ramp(fmpq(-1, 2), -2)


def _lowest(f: Piecewise) -> fmpq:
    return f.extremes()[0][0]


def _highest(f: Piecewise) -> fmpq:
    return f.extremes()[1][0]


@procedure(Basis.PROOF, twins={"shifts down to -2α": {"admits": lambda s, alpha: s >= -2 * alpha}})
def cohort_total(
    check: Check, admits: Callable[[fmpq, fmpq], bool] = lambda s, alpha: s >= -alpha
) -> None:
    def test(m: Piecewise, f: Piecewise, c: fmpq) -> None:
        if admits(f(c), fertile_ages(m)[0]):
            total = cohort_schedule(m, f, c).integral()
            check.compare("the cohort's total is that of m", total, "==", m.integral())

    examples = [{"m": TENT, "f": _PAST_BIRTH, "c": fmpq(c)} for c in (2, 4)]
    sample(check, test, examples, m=schedules(), f=shifts(fractions(-2, 8, 4)), c=_TIMES)
    alpha, margin = sympy.Symbol("alpha", positive=True), sympy.Symbol("d", nonnegative=True)
    check.step("Count ages from α, so that the schedule is m(a − α), and put f(c) = d − α, d ≥ 0.")
    shift = margin - alpha
    totals = [sympy.Integral(M(AGE - alpha - s), (AGE, 0, sympy.oo)) for s in (shift, 0)]
    check.step("The two totals are", sympy.Tuple(*totals))
    check.identity("Substitute in each; m is zero at negative ages", *map(from_age_zero, totals))


cohort_total_as_printed = cohort_total.variant(admits=lambda s, alpha: True)


@procedure(
    Basis.PROOF,
    twins={
        "the shift added": {"age": lambda t, x, shift: t - x + shift},
        "the cohort for the age": {"age": lambda t, x, shift: x - shift},
    },
)
def period_total_by_cohort(
    check: Check, age: Callable[..., Any] = lambda t, x, shift: t - x - shift
) -> None:
    def test(m: Piecewise, f: Piecewise, t: fmpq) -> None:
        formula = m.of(age(Piecewise.polynomial(t), IDENTITY, f)).integral(0, t) + m.integral(t)
        check.compare("(6) is the integral of (3) over age", formula, "==", period_total(m, f, t))

    examples = [{"m": SKEWED, "f": ramp(fmpq(1, 2), 1), "t": fmpq(5)}]
    sample(check, test, examples, m=schedules(), f=shifts(_ANY_SLOPE), t=_TIMES)
    earlier = sympy.Integral(M(AGE), (AGE, TIME, sympy.oo))
    shifted = sympy.Integral(M(AGE - SHIFT(TIME - AGE)), (AGE, 0, TIME))
    check.step("By (3) only ages up to t are shifted, which gives (5).", shifted + earlier)
    printed = sympy.Integral(M(age(TIME, COHORT, SHIFT(COHORT))), (COHORT, 0, TIME)) + earlier
    check.identity("Substitute x = t − a", shifted_total_fertility(), printed)


def _jacobian(f: Piecewise) -> Piecewise:
    """1/(1 + f'), by cohort."""
    slopes = f.derivative()
    return Piecewise(slopes.breaks, tuple(fmpq_poly([1 / (1 + p[0])]) for p in slopes.pieces))


def _over_s(m: Piecewise, f: Piecewise, t: fmpq) -> fmpq:
    cohorts = [t, *(x for x in reversed(f.breaks) if 0 < x < t), fmpq(0)]
    cohort_at = Piecewise.through((t - x - f(x), x) for x in cohorts)
    return (m * _jacobian(f).of(cohort_at)).integral(-f(t), t)


def _over_x(m: Piecewise, f: Piecewise, t: fmpq) -> fmpq:
    return (m.of(Piecewise.polynomial(t, -1) - f) * _jacobian(f)).integral(-f(t), t)


@procedure(
    Basis.SAMPLES,
    twins={
        "dx for ds": {"right": _over_x},
        "no factor 1/(1 + f')": {"right": lambda m, f, t: m.integral(-f(t), t)},
    },
)
def substitution(
    check: Check, right: Callable[[Piecewise, Piecewise, fmpq], fmpq] = _over_s
) -> None:
    def test(m: Piecewise, f: Piecewise, t: fmpq) -> None:
        left = period_total(m, f, t) - m.integral(t)
        check.compare("the two integrals of (7) are equal", left, "==", right(m, f, t))

    examples = [{"m": TENT, "f": ramp(1, 3), "t": fmpq(3)}]
    sample(check, test, examples, m=schedules(), f=shifts(fractions(-3, 8, 4)), t=_TIMES)


substitution_as_printed = substitution.variant(right=_over_x)


def _extreme(check: Check, m: Piecewise, f: Piecewise, *, highest: bool) -> fmpq:
    """The extreme of F over all t ≥ 0, integrated over age at the time that the curve gives."""
    _, t = checked_curve(check, m, f).extremes(0)[highest]
    return period_total(m, f, t)


@procedure(Basis.SAMPLES, twins={"any f ≥ 0": {"admits": lambda m, f: _lowest(f) >= 0}})
def postponement_bound(
    check: Check, admits: Hypothesis = lambda m, f: _lowest(f.derivative()) >= 0
) -> None:
    def test(m: Piecewise, f: Piecewise) -> None:
        if admits(m, f):
            highest = _extreme(check, m, f, highest=True)
            check.compare("the greatest F(t) is at most F(0)", highest, "<=", m.integral())

    examples = [{"m": TENT, "f": f} for f in (ramp(1, 1), _THERE_AND_BACK * fmpq(-1, 2))]
    sample(check, test, examples, m=schedules(), f=shifts(fractions(0, 8, 4)))


@procedure(
    Basis.SAMPLES,
    twins={
        "f need not fall": {"admits": lambda m, f: -fertile_ages(m)[0] <= _lowest(f) <= 0},
        "f may pass -α": {"admits": lambda m, f: _highest(f.derivative()) <= 0},
    },
)
def advance_bound(
    check: Check,
    admits: Hypothesis = lambda m, f: (
        _highest(f.derivative()) <= 0 and _lowest(f) >= -fertile_ages(m)[0]
    ),
) -> None:
    def test(m: Piecewise, f: Piecewise, t: fmpq) -> None:
        if admits(m, f):
            check.compare("F(t) is at least F(0)", period_total(m, f, t), ">=", m.integral())
            lowest = _extreme(check, m, f, highest=False)
            check.compare("the least F(t) is at least F(0)", lowest, ">=", m.integral())

    tried = ((_THERE_AND_BACK, 8), (_PAST_BIRTH, 10), (ramp(-1, -1), 2))
    examples = [{"m": TENT, "f": f, "t": fmpq(t)} for f, t in tried]
    late = schedules().map(lambda m: m.delayed(12))  # So that most advances stay after birth.
    sample(check, test, examples, m=late, f=shifts(fractions(-6, 0, 4)), t=_TIMES)


advance_bound_as_printed = advance_bound.variant(admits=lambda m, f: _highest(f) <= 0)
