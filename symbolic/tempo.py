"""Period total fertility under a cohort shift, derived for an unspecified schedule m.

The cohort born at c ≥ 0 has fertility m(a - f(c)) at age a, earlier cohorts have m(a), and m is
continuous and zero at ages up to 0. The period total F(t) is the integral over age at time t. Under
the ramp, f rises at the pace ε > 0 until cohort T and then stays at h = εT.

Every argument may be left out, or be a SymPy object: m and f functions, the others expressions.
"""

from collections.abc import Callable
from typing import Any

import sympy

__all__ = [
    "ramp_total_fertility",
    "ramp_total_fertility_derivative",
    "ramp_total_fertility_minimum",
    "shifted_total_fertility",
]

Schedule = Callable[[Any], Any]

M: Any = sympy.Function("m")
SHIFT: Any = sympy.Function("f")
AGE, COHORT = sympy.symbols("a x", real=True)
TIME, TURN, PACE, DURATION = sympy.symbols("t r epsilon T", positive=True)


def shifted_total_fertility(m: Schedule = M, f: Schedule = SHIFT, t: Any = TIME) -> Any:
    """F(t) for any shift f, with the shifted part as an integral over the cohorts x."""
    by_age = sympy.Integral(M(AGE - SHIFT(TIME - AGE)), (AGE, 0, TIME))
    by_cohort = by_age.transform(AGE, (TIME - COHORT, COHORT))
    return _applied(by_cohort + _unshifted(), {M: m, SHIFT: f}, {TIME: t})


def ramp_total_fertility(
    m: Schedule = M, t: Any = TIME, epsilon: Any = PACE, T: Any = DURATION
) -> Any:
    """F(t) under the ramp, piecewise for t ≤ T and t > T, in integrals of m from age 0."""
    return _by_phase(_ramp_totals(), m, t, epsilon, T)


def ramp_total_fertility_derivative(
    m: Schedule = M, t: Any = TIME, epsilon: Any = PACE, T: Any = DURATION
) -> Any:
    """F'(t) under the ramp, piecewise for t ≤ T and t > T."""
    return _by_phase([sympy.factor(F.diff(TIME)) for F in _ramp_totals()], m, t, epsilon, T)


def ramp_total_fertility_minimum(
    m: Schedule = M, r: Any = TURN, epsilon: Any = PACE, T: Any = DURATION
) -> Any:
    """F(r) under the ramp for r > T, as F(0) less a loss.

    It is the minimum where m(r - T - εT) = m(r) > 0, if m rises to one peak and then falls.
    """
    during, after = _ramp_totals()
    initial = from_age_zero(during.subs(TIME, 0))
    loss = sympy.factor(initial - after)
    return _applied(initial - loss, {M: m}, {TIME: r, PACE: epsilon, DURATION: T})


def from_age_zero(expression: Any) -> Any:
    """Write each integral of m at an affine argument through integrals of m(a) from age 0.

    The slope of the argument must be known not to be zero; other integrals are left as they are.
    """

    def substituted(integral: Any) -> Any:
        variable, low, high = integral.limits[0]
        factor, integrand = integral.function.as_independent(variable, as_Add=False)
        if integrand.func != M or len(integral.limits) > 1:
            return integral
        age = integrand.args[0]
        slope = age.diff(variable)
        if slope.has(variable) or not slope.is_nonzero:
            return integral
        start = age.subs(variable, 0)
        return factor * (_up_to(start + slope * high) - _up_to(start + slope * low)) / slope

    return expression.replace(lambda part: isinstance(part, sympy.Integral), substituted)


def _up_to(age: Any) -> Any:
    age = sympy.expand(age)
    return sympy.S.Zero if age.is_extended_nonpositive else sympy.Integral(M(AGE), (AGE, 0, age))


def _unshifted() -> Any:
    return sympy.Integral(M(AGE), (AGE, TIME, sympy.oo))


def _ramp_totals() -> list[Any]:
    """F(t) for t ≤ T and for t > T, from the definition: each age has its own cohort's shift."""

    def born(first: Any, last: Any, shift: Any) -> Any:
        fertility = M(AGE - shift.subs(COHORT, TIME - AGE))
        return sympy.Integral(fertility, (AGE, TIME - last, TIME - first))

    during = born(0, TIME, PACE * COHORT)
    after = born(0, DURATION, PACE * COHORT) + born(DURATION, TIME, PACE * DURATION)
    totals = [sympy.expand_mul(from_age_zero(part + _unshifted())) for part in (during, after)]
    return [
        sympy.collect(F, sorted(F.atoms(sympy.Integral), key=str), sympy.factor) for F in totals
    ]


def _by_phase(values: list[Any], m: Schedule, t: Any, epsilon: Any, T: Any) -> Any:
    both = sympy.Piecewise((values[0], TIME <= DURATION), (values[1], True))
    return _applied(both, {M: m}, {TIME: t, PACE: epsilon, DURATION: T})


def _applied(expression: Any, functions: dict[Any, Schedule], values: dict[Any, Any]) -> Any:
    """The caller's functions and values in place of ours, without capturing their symbols."""
    placeholder = sympy.Dummy("a", real=True)
    bodies = {name: _expression(function(placeholder)) for name, function in functions.items()}
    values = {name: _expression(value) for name, value in values.items()}
    taken = {
        s.name for x in (*bodies.values(), *values.values()) for s in x.free_symbols - {placeholder}
    }
    renamed = {s: sympy.Dummy(s.name, real=True) for s in (AGE, COHORT) if s.name in taken}
    # Our functions step aside first, since the caller's own may have the same names.
    held = {name: sympy.Function(f"_{name}") for name in functions}
    expression = expression.xreplace(renamed)
    for name, stand_in in held.items():
        expression = expression.replace(name, stand_in)
    expression = expression.xreplace(values)
    for name, body in bodies.items():
        expression = expression.replace(held[name], sympy.Lambda(placeholder, body))
    return expression


def _expression(value: Any) -> Any:
    if isinstance(value, str):
        raise TypeError(f"{value!r} is text, but a number or a SymPy expression is needed")
    return sympy.S.One * value
