from fractions import Fraction

import pytest
import sympy
from lotkacheck.numeric import tempo
from lotkacheck.symbolic import tempo as derive
from lotkacheck.symbolic.proving.normal_form import vanishes

m = sympy.Function("m")
a = sympy.Symbol("a", real=True)
t, r, epsilon, T = sympy.symbols("t r epsilon T", positive=True)
HALF = sympy.Rational(1, 2)
SCHEDULE = tempo.linear([2, 3, 5, 8], [0, 2, 1, 0])
RAMP = tempo.ramp("1/2", 1)


def evaluated(expression):
    """With the exact values and integrals of SCHEDULE for those of m."""

    def integral(node):
        _, low, high = node.limits[0]
        ends = (None if x.is_infinite else int(x) for x in (low, high))
        return sympy.Rational(str(SCHEDULE.integral(*ends)))

    number = expression.replace(lambda node: isinstance(node, sympy.Integral), integral)
    return Fraction(str(number.replace(m, lambda x: sympy.Rational(str(SCHEDULE(int(x)))))))


@pytest.mark.parametrize("time", [1, 2, 4, 7, 9, 12])
def test_the_ramp_total_is_the_integral_over_age(time):
    derived = derive.ramp_total_fertility(m, time, HALF, 2)
    assert evaluated(derived) == tempo.period_total_fertility(SCHEDULE, RAMP, time)


@pytest.mark.parametrize("time", [4, 7, 9])
def test_the_derivative_is_the_difference_quotient(time):
    before, after = (tempo.period_total_fertility(SCHEDULE, RAMP, time + d) for d in (-0.5, 0.5))
    assert evaluated(derive.ramp_total_fertility_derivative(m, time, HALF, 2)) == after - before


def test_the_minimum_is_the_printed_one_and_no_other():
    def printed(lag):
        loss = epsilon / (1 + epsilon) * sympy.Integral(m(a), (a, r - lag, r))
        return derive.from_age_zero(sympy.Integral(m(a), (a, 0, sympy.oo)) - loss)

    assert vanishes(derive.ramp_total_fertility_minimum() - printed(T + epsilon * T))
    assert not vanishes(derive.ramp_total_fertility_minimum() - printed(T))


def test_a_schedule_and_a_shift_of_ones_own():
    total = derive.shifted_total_fertility(lambda age: sympy.exp(-age), lambda x: -x / 2, t)
    assert sympy.expand(total.doit() - (2 * sympy.exp(-t / 2) - sympy.exp(-t))) == 0


def test_the_callers_names_are_not_captured():
    f = sympy.Function("f")
    assert a in derive.ramp_total_fertility(lambda age: a * m(age)).free_symbols
    assert a in derive.ramp_total_fertility(t=a).args[0].expr.free_symbols
    exchanged = derive.shifted_total_fertility(f, m)
    x = sympy.Symbol("x", real=True)
    assert exchanged.has(f(t - x - m(x)))
    slope = derive.ramp_total_fertility_derivative(lambda age: t * m(age), r).args[0].expr
    assert vanishes(slope + epsilon * t * m(r) / (1 + epsilon))


def test_an_integral_whose_slope_may_be_zero_is_left_alone():
    integral = sympy.Integral(m(sympy.Symbol("k", real=True) * a), (a, 0, 1))
    assert derive.from_age_zero(integral) == integral


def test_text_is_never_read_as_a_formula():
    with pytest.raises(TypeError, match="is text"):
        derive.ramp_total_fertility(t="1 + 1")
