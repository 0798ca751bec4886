from fractions import Fraction
from random import Random

import mpmath
import numpy as np
import pytest
from flint import fmpq
from lotkacheck.numeric import tempo
from lotkacheck.numeric.errors import InvalidInput, LimitExceeded, Undefined
from lotkacheck.numeric.piecewise import Piecewise
from lotkacheck.numeric.tempo import shifts

TENT = tempo.linear([20, 30, 40], [0, 0.065, 0])
GROUPS = tempo.steps([15, 20, 25, 30, 35], [0.02, 0.08, 0.07, 0.03, 0])


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("m", [TENT, GROUPS])
def test_the_curve_by_cohort_is_the_integral_over_age(m, seed):
    random, points = Random(seed), [(-10, 3)]
    for _ in range(4):
        # At the slope -1 a run of cohorts moves as one, and below it they overtake one another.
        run, slope = random.randint(1, 15), fmpq(random.choice([-4, -2, -1, 0, 1, 3]), 2)
        points.append((points[-1][0] + run, points[-1][1] + run * slope))
    f = Piecewise.through(points)
    curve = shifts.period_total_curve(m, f)
    for t in (fmpq(k, 7) for k in range(-139, 800, 21)):
        assert curve(t) == shifts.period_total(m, f, t)


def test_the_period_total_agrees_with_a_sum_over_small_age_steps():
    cohorts, delays = [1950, 1960, 1975, 1980], [0, 2.5, 1, 4]
    ages = (np.arange(60_000) + 0.5) / 1000
    rates = np.interp(ages - np.interp(1993 - ages, cohorts, delays), [20, 30, 40], [0, 0.065, 0])
    total = tempo.period_total_fertility(TENT, tempo.linear(np.array(cohorts), delays), 1993)
    assert float(total) == pytest.approx(rates.sum() / 1000, abs=1e-8)


def test_a_long_postponement_divides_the_total_by_one_plus_its_pace():
    extremes = tempo.period_extremes(TENT, tempo.ramp(0.25, 10))
    assert (extremes.lowest, extremes.lowest_at) == (Fraction(13, 20) / Fraction(5, 4), 40)
    assert extremes.highest == tempo.total_fertility(TENT) == Fraction(13, 20)


def test_a_cohort_loses_what_is_advanced_to_before_birth():
    schedule = tempo.cohort_schedule(TENT, tempo.ramp(-0.5, -30), 100)
    assert tempo.total_fertility(schedule) == Fraction(13, 40)


@pytest.mark.parametrize("scale", ["1/100", "1", "1.55", "40"])
def test_the_intrinsic_rate_solves_the_closed_form_of_the_tent(scale):
    m = tempo.linear([20, 30, 40], [0, Fraction(scale) * Fraction(13, 200), 0])
    rate = tempo.intrinsic_rate(m, mortality=tempo.steps([0], [0.001]))
    with mpmath.workdps(80):
        total = mpmath.mpmathify(Fraction(scale) * Fraction(13, 20))

        def transform(r):
            z = r + mpmath.mpf(1) / 1000
            return total * mpmath.exp(-30 * z) * (mpmath.sinh(5 * z) / (5 * z)) ** 2

        slack = rate.radius + mpmath.mpf(10) ** -70
        assert transform(rate.value - slack) > 1 > transform(rate.value + slack)
        assert rate.radius <= abs(rate.value) / 10**50


def test_net_reproduction_under_either_kind_of_life_table():
    by_survival = tempo.net_reproduction_rate(TENT, survival=tempo.linear([0, 100], [1, 0]))
    assert float(by_survival) == pytest.approx(0.65 * 0.7, abs=1e-15)
    by_rates = tempo.net_reproduction_rate(GROUPS, mortality=tempo.steps([0, 22], [0.01, 0.03]))
    expected = mpmath.fp.quad(
        lambda a: (
            [0.02, 0.08, 0.07, 0.03, 0][int(a // 5) - 3] * np.exp(-0.01 * a - 0.02 * max(a - 22, 0))
        ),
        [15, 20, 22, 25, 30, 35],
    )
    assert float(by_rates) == pytest.approx(expected, abs=1e-12)


def test_exact_replacement_has_the_rate_zero():
    rate = tempo.intrinsic_rate(GROUPS, survival=tempo.linear([0], [1]))
    assert (rate.value, rate.radius) == (0, 0)


def test_a_barren_population_has_no_rate():
    with pytest.raises(Undefined, match="nobody gives birth"):
        tempo.intrinsic_rate(tempo.steps([0], [0]), survival=tempo.linear([0], [1]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tempo.linear([1, 2], [0]), "2 ages or cohorts, but 1 values"),
        (lambda: tempo.steps([2, 2], [1, 0]), "must rise"),
        (lambda: tempo.linear([1, 2], [0, float("nan")]), "not a finite"),
        (lambda: tempo.ramp(0.1, -2), "both must be positive"),
        (lambda: tempo.total_fertility([0.1, 0.2]), "must be made by linear"),
        (lambda: tempo.total_fertility(tempo.steps([15], [0.1])), "never ends"),
        (lambda: tempo.total_fertility(tempo.linear([15, 20], [0.1, 0])), "before age 0"),
        (lambda: tempo.total_fertility(tempo.steps([1, 2], [-1, 0])), "cannot be negative"),
        (lambda: tempo.intrinsic_rate(TENT), "either survival= or mortality="),
        (lambda: tempo.intrinsic_rate(TENT, survival=tempo.linear([0], [1e5])), "radix"),
        (lambda: tempo.intrinsic_rate(TENT, mortality=TENT), "constant within age groups"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(InvalidInput, match=message):
        call()


def test_too_many_points_are_refused():
    with pytest.raises(LimitExceeded, match="limit of 500"):
        tempo.linear(list(range(501)), [0] * 501)
