"""Section II, (10), (11) and (14): the formulas under the ramp, for an unspecified schedule.

Each printed formula is written once, and read both with SymPy's symbols and with fractions.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import sympy
from flint import fmpq

from ....numeric.piecewise import Piecewise
from ....numeric.tempo.shifts import period_total, period_total_curve, ramp
from ....symbolic.tempo import (
    AGE,
    COHORT,
    DURATION,
    PACE,
    TIME,
    TURN,
    M,
    from_age_zero,
    ramp_total_fertility,
    ramp_total_fertility_derivative,
    ramp_total_fertility_minimum,
)
from ...check import Check
from ...procedure import Basis, procedure
from .cases import SKEWED, fractions, sample, schedules
from .ramp_course import sample_short_ramps, turning_points


class Ramp(NamedTuple):
    m: Callable[[Any], Any]
    integral: Callable[..., Any]  # Of m, from one age to another or without end.
    epsilon: Any
    T: Any

    @property
    def h(self) -> Any:
        return self.epsilon * self.T


Formula = Callable[[Ramp, Any], Any]

_SYMBOLS = Ramp(M, lambda a, b=sympy.oo: sympy.Integral(M(AGE), (AGE, a, b)), PACE, DURATION)
_PHASES = ("t ≤ T", "t > T")


def _total_during(s: Ramp, t: Any) -> Any:
    return s.integral(0, t) / (1 + s.epsilon) + s.integral(t)


def _total_after(s: Ramp, t: Any) -> Any:
    settled = t - s.T - s.h
    return s.integral(0, settled) + s.integral(settled, t) / (1 + s.epsilon) + s.integral(t)


def _slope_during(s: Ramp, t: Any) -> Any:
    return -s.epsilon / (1 + s.epsilon) * s.m(t)


def _slope_after(s: Ramp, t: Any) -> Any:
    return s.epsilon / (1 + s.epsilon) * (s.m(t - s.T - s.h) - s.m(t))


def _minimum(s: Ramp, r: Any) -> Any:
    return s.integral(0) - s.epsilon / (1 + s.epsilon) * s.integral(r - s.T - s.h, r)


def _sample_times(
    check: Check, test: Callable[[Ramp, Piecewise, Piecewise, fmpq, fmpq], None]
) -> None:
    """Test the middle of every stretch of time in which F is one polynomial, with its width."""

    def case(m: Piecewise, epsilon: fmpq, T: fmpq) -> None:
        s = Ramp(m, m.integral, epsilon, T)
        kinks = {fmpq(0), T, *m.breaks, *m.delayed(T + s.h).breaks}
        for start, end in pairwise(sorted({*kinks, max(kinks) + 1})):
            test(s, m, ramp(epsilon, s.h), (start + end) / 2, end - start)

    examples = [{"m": SKEWED, "epsilon": fmpq(1, 2), "T": fmpq(3)}]
    sample(
        check, case, examples, m=schedules(), epsilon=fractions(1, 30, 10), T=fractions(1, 40, 4)
    )


def _begin(check: Check) -> None:
    check.given("m is continuous and integrable, and zero at ages up to 0; h = εT")
    check.step(
        "Integrate (3) over age, one linear piece of f at a time, and substitute for the "
        "argument of m. That gives F(t).",
        ramp_total_fertility(),
    )


@procedure(
    Basis.PROOF,
    twins={
        "1 + 2ε": {"during": lambda s, t: _total_during(s._replace(epsilon=2 * s.epsilon), t)},
        "t - T for t - T - h": {
            "after": lambda s, t: _total_after(s._replace(T=s.T / (1 + s.epsilon)), t)
        },
    },
)
def total(check: Check, during: Formula = _total_during, after: Formula = _total_after) -> None:
    def test(s: Ramp, m: Piecewise, f: Piecewise, t: fmpq, _: fmpq) -> None:
        late = t > s.T
        label = f"(10) is the integral of (3) over age, for {_PHASES[late]}"
        check.compare(label, (after if late else during)(s, t), "==", period_total(m, f, t))

    _sample_times(check, test)
    _begin(check)
    t, x, T = TIME, COHORT, DURATION
    rising, level = M(t - x - PACE * x), M(t - x - _SYMBOLS.h)
    by_cohort = (
        sympy.Integral(rising, (x, 0, t)),
        sympy.Integral(rising, (x, 0, T)) + sympy.Integral(level, (x, T, t)),
    )
    derived = ramp_total_fertility().args
    for phase, (F, _), shifted, formula in zip(
        _PHASES, derived, by_cohort, (during, after), strict=True
    ):
        forms = {"first": shifted + _SYMBOLS.integral(t), "second": formula(_SYMBOLS, t)}
        for name, printed in forms.items():
            check.step(f"The {name} form of (10), for {phase}, is", printed)
            check.identity(
                "With its integrals taken from age 0 it is F(t)", from_age_zero(printed), F
            )


@procedure(
    Basis.PROOF,
    twins={
        "no factor 1/(1 + ε)": {"during": lambda s, t: -s.epsilon * s.m(t)},
        "the difference reversed": {"after": lambda s, t: -_slope_after(s, t)},
    },
)
def derivative(
    check: Check, during: Formula = _slope_during, after: Formula = _slope_after
) -> None:
    def test(s: Ramp, m: Piecewise, f: Piecewise, t: fmpq, width: fmpq) -> None:
        # F is quadratic here, so its central difference quotient is its derivative.
        rise = period_total(m, f, t + width / 2) - period_total(m, f, t - width / 2)
        late = t > s.T
        label = f"(11) is the exact difference quotient of F, for {_PHASES[late]}"
        check.compare(label, (after if late else during)(s, t), "==", rise / width)

    _sample_times(check, test)
    _begin(check)
    derived = ramp_total_fertility_derivative().args
    for phase, (slope, _), formula in zip(_PHASES, derived, (during, after), strict=True):
        check.identity(f"Its derivative is (11), for {phase}", slope, formula(_SYMBOLS, TIME))
    check.step("At t = T the two branches of F meet, and so do their slopes, since m(−h) = 0.")


@procedure(
    Basis.PROOF,
    twins={
        "the loss over all ages up to r": {
            "formula": lambda s, r: s.integral(0) - s.epsilon / (1 + s.epsilon) * s.integral(0, r)
        },
        "no factor 1/(1 + ε)": {
            "formula": lambda s, r: s.integral(0) - s.epsilon * s.integral(r - s.T - s.h, r)
        },
    },
)
def minimum(check: Check, formula: Formula = _minimum) -> None:
    def test(m: Piecewise, epsilon: fmpq, T: fmpq) -> None:
        s = Ramp(m, m.integral, epsilon, T)
        f, r = ramp(epsilon, s.h), turning_points(m, T + s.h)[0]
        label = "(14) is the integral of (3) over age at the root of (12)"
        check.compare(label, formula(s, r), "==", period_total(m, f, r))
        with check.cross_check():
            (lowest, _), _ = period_total_curve(m, f).extremes()
            check.compare("it is the least F(t)", formula(s, r), "==", lowest)

    sample_short_ramps(check, test)
    _begin(check)
    printed = formula(_SYMBOLS, TURN)
    check.step("The right side of (14) is", printed)
    derived = ramp_total_fertility_minimum()
    check.identity(
        "It is F(r) for every r > T, so also at the root", from_age_zero(printed), derived
    )
