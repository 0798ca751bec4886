import math

import mpmath
import numpy as np
import pytest
from flint import arb, arb_mat, ctx, fmpq
from lotkacheck.numeric import varying
from lotkacheck.numeric.errors import InvalidInput, LimitExceeded
from lotkacheck.numeric.rates import public as stable
from lotkacheck.numeric.varying.taylor import Calculus, bounds, constant
from scipy.integrate import solve_ivp
from scipy.linalg import expm

AGES, STARTS = [0, 1, 2, 3], [0, 0.5, 2]
HEADS = [[1, 2], [3, 0], [1, 1], [2, 2]]


def arrays(seed):
    """Deaths, moves and fertility by age group. The first group is fertile too."""
    random = np.random.default_rng(seed)
    moves = random.integers(0, 7, (4, 2, 2)) / 10 * (1 - np.eye(2))
    fertility = random.integers(0, 6, (4, 2, 2)) / 10
    fertility[-1] = 0
    return random.integers(0, 4, (4, 2)) / 10, moves, fertility


def table(seed):
    deaths, moves, fertility = arrays(seed)
    return stable.rate_model(
        AGES, mortality=deaths, moves=moves, fertility=fertility, population=HEADS
    )


PERIODS = [arrays(seed) for seed in range(3)]
RATES = varying.varying_rates({start: table(seed) for seed, start in enumerate(STARTS)})


def rates_at(time, age):
    period = PERIODS[max(np.searchsorted(STARTS, time, side="right") - 1, 0)]
    deaths, moves, fertility = (part[min(int(age), 3)] for part in period)
    return moves - np.diag(deaths + moves.sum(axis=0)), fertility


def floats(results):
    return np.array(results, dtype=float)


def assert_same(first, second, digits):
    for x, y in zip(np.ravel(first), np.ravel(second), strict=True):
        with mpmath.workdps(digits + 30):
            assert abs(x.value - y.value) <= x.radius + y.radius
            assert x.radius <= abs(x.value) / 10**digits


def along_cohort(born, low, high, frozen=False):
    """Survival and daughters from one age to another, by SciPy's Runge–Kutta method."""
    edges = sorted(
        {low, high, *(a for a in [*AGES, *(t - born for t in STARTS)] if low < a < high)}
    )
    state = np.vstack([np.eye(2), np.zeros((2, 2))]).ravel()
    for k in range(len(edges) - 1):
        age = (edges[k] + edges[k + 1]) / 2
        both = np.vstack(rates_at(born if frozen else born + age, age))
        state = solve_ivp(
            lambda _, y, both=both: (both @ y[:4].reshape(2, 2)).ravel(),
            edges[k : k + 2],
            state,
            rtol=1e-11,
            atol=1e-13,
        ).y[:, -1]
    return state.reshape(2, 2, 2)


def stepped(parts, years):
    """Heads by age group from a cohort-component projection, whose error is of first order."""
    h = 1 / parts
    people = np.zeros(((4 + years) * parts, 2))
    people[: 4 * parts] = np.repeat(HEADS, parts, axis=0) * h
    for step in range(years * parts):
        births = np.zeros(2)
        for group, cells in enumerate(np.split(people, [parts, 2 * parts, 3 * parts])):
            Q, M = rates_at((step + 0.5) * h, group)
            births += h * M @ cells.sum(axis=0)
            cells[:] = cells @ expm(Q * h).T
        people = np.vstack([births, people[:-1]])
    return np.array([x.sum(axis=0) for x in np.split(people, [parts, 2 * parts, 3 * parts])])


@pytest.mark.parametrize("born", [-4, -0.75, 0.3, 5])
def test_life_tables_agree_with_integration_along_the_cohort(born):
    survival = varying.survival(RATES, 3.1, born + 0.4, 0.4, digits=15)
    assert floats(survival) == pytest.approx(along_cohort(born, 0.4, 3.5)[0], abs=1e-9)
    for frozen, matrix, rate in (
        (False, varying.cohort_net_reproduction_matrix, varying.cohort_net_reproduction_rate),
        (True, varying.period_net_reproduction_matrix, varying.period_net_reproduction_rate),
    ):
        K = along_cohort(born, 0, 3, frozen)[1]
        assert floats(matrix(RATES, born, digits=15)) == pytest.approx(K, abs=1e-9)
        assert float(rate(RATES, born, digits=15)) == pytest.approx(max(np.linalg.eigvals(K)))


def test_a_cohort_component_projection_converges_to_the_population():
    heads = floats(varying.Projection(RATES, digits=15).population_by_group(4))
    coarse, middle, fine = (stepped(parts, 4) for parts in (8, 16, 32))
    assert abs(middle - heads).max() / abs(fine - heads).max() == pytest.approx(2, abs=0.1)
    errors = [abs(2 * b - a - heads).max() for a, b in ((coarse, middle), (middle, fine))]
    assert errors[0] / errors[1] == pytest.approx(4, abs=0.4)


@pytest.mark.parametrize("time", [0, 2, 4.3])
def test_unchanging_rates_give_the_stable_theory(time):
    P = table(1)
    projection = varying.Projection(varying.varying_rates({0: P, 0.5: P}), digits=30)
    assert_same(projection.births(time), stable.births(P, time), 30)
    assert_same(projection.population_by_group(time), stable.population_by_group(P, time), 30)
    for age in (0.6, 3.2, 4.9):
        expected = stable.population_density(P, age=age, t=time)
        assert_same(projection.density(time, age), expected, 30)


def test_generations_add_up_to_the_births():
    projection = varying.Projection(RATES, digits=20)
    parts = [floats(projection.births(2.7, generation=n)) for n in range(1, 16)]
    assert sum(parts) == pytest.approx(floats(projection.births(2.7)), rel=1e-11)


def test_closed_forms_for_one_state():
    def model(fertility):
        return stable.rate_model([0, 10], mortality=[0.1, 0], fertility=[fertility, 0])

    V = varying.varying_rates({2000: model(0.3), 2002: model(0.05)})
    barren = varying.Projection(V, [0, 7])
    assert [float(x) for x in barren.births(2003)] == [0]
    first = varying.Projection(V, [10, 0], start=2002, digits=20).generation_size(1)[0]
    # A woman aged a has 0.05 (1 - e^(-0.1 (10 - a))) / 0.1 daughters to come.
    assert float(first) == pytest.approx(0.5 * (10 - 10 * (1 - math.exp(-1))), rel=1e-14)


def test_total_births_are_the_integral_of_births():
    projection = varying.Projection(RATES, digits=15)
    nodes, weights = np.polynomial.legendre.leggauss(8)
    total = sum(
        w * (high - low) / 2 * floats(projection.births(low + (x + 1) * (high - low) / 2))
        for low, high in ((0, 0.5), (0.5, 1), (1, 1.2))
        for x, w in zip(nodes, weights, strict=True)
    )
    assert floats(projection.total_births(1.2)) == pytest.approx(total, rel=1e-12)


@pytest.mark.parametrize("terms", [1, 2, 4, 8])
def test_a_short_series_still_encloses_the_function(terms):
    with ctx.workprec(64):
        calculus, Q = Calculus(fmpq(2), terms), arb_mat([[-1, 0.5], [0.75, -0.625]])
        flow, start = calculus.exponential(Q), arb_mat([[1], [2]])
        twice = calculus.apply(flow, calculus.apply(flow, constant(start.entries())))
        for s in (fmpq(0), fmpq(3, 7), fmpq(2)):
            with ctx.workprec(200):
                value = (Q * (2 * s)).exp() * start
                area = (Q * 2).inv() * (value - start)
            for balls, exact in (
                (calculus.at(twice, s), value),
                (bounds(twice), value),
                (calculus.at(calculus.running(twice), s), area),
            ):
                assert all(map(arb.overlaps, balls, exact.entries()))


def single(**changes):
    rates = {"ages": [0, 1], "mortality": [0.1, 0.1], "fertility": [1, 0], "population": [1, 1]}
    return stable.rate_model(**rates | changes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: varying.varying_rates([single()]), "a dict from times"),
        (lambda: varying.varying_rates({}), "at least one period"),
        (lambda: varying.varying_rates({5: single(), 1: single()}), "1 follows 5"),
        (lambda: varying.varying_rates({0: "rates.csv"}), "made by rate_model"),
        (lambda: varying.varying_rates({0: single(), 1: table(0)}), "age groups and states"),
        (lambda: varying.varying_rates({0: single(immigration=[1, 0])}), "must be closed"),
        (lambda: varying.Projection(single()), "made by varying_rates"),
        (lambda: varying.Projection(RATES, [[1, 2]]), "4 age groups"),
        (lambda: varying.Projection(RATES, [[1, -2]] * 4), "cannot be negative"),
        (lambda: varying.Projection(RATES).births(-1), "before the start"),
        (lambda: varying.Projection(RATES).generation_size(0), "the first to have is 1"),
        (lambda: varying.Projection(RATES).generation_size(1.5), "whole number"),
        (lambda: varying.survival(RATES, -1, 0, 0), "span is -1"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(InvalidInput, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: varying.Projection(RATES, start=0.00001), "no common step"),
        (lambda: varying.Projection(RATES).births(10**6), "steps times age cells"),
        (lambda: varying.Projection(RATES).generation_size(101), "limit of 100"),
        (
            lambda: varying.Projection(
                varying.varying_rates({0: single(mortality=[50, 0])})
            ).births(1),
            "narrower age groups",
        ),
    ],
)
def test_limits_are_named(call, message):
    with pytest.raises(LimitExceeded, match=message):
        call()
