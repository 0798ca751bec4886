"""Stepping through time agrees with the theory, which it does not use."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from flint import ctx, fmpq
from lotkacheck.numeric import rates
from lotkacheck.numeric.elementary import exp
from lotkacheck.numeric.matrix import Matrix
from lotkacheck.numeric.rates.public import rate_model
from lotkacheck.numeric.real import ball, rational, total


def integral(function, edges, nodes=10):
    """Gauss-Legendre between the edges, where the function is smooth; about 14 digits."""
    points, weights = np.polynomial.legendre.leggauss(nodes)
    result = 0
    with ctx.workprec(64):
        for a, b in pairwise(map(Fraction, edges)):
            for point, weight in zip(points, weights, strict=True):
                value = function(rational(a + (b - a) * (Fraction(point) + 1) / 2)).ball()
                result += np.array(value.entries(), dtype=float) * weight * float(b - a) / 2
    return result.tolist()


@pytest.mark.parametrize("seed", range(18))
def test_fisher(random_model, distance, seed):
    model = random_model(seed)
    first, rate = rates.total_reproductive_value(model, 0), rates.intrinsic_rate(model)
    # Out of order, on and off the grid of ages.
    for t in (fmpq(100 + 19 * seed, 7), fmpq(5), fmpq(1 + seed, 11)):
        assert distance(rates.total_reproductive_value(model, t), first * exp(rate * t)) < 1e-48


@pytest.mark.parametrize("seed", range(3))
def test_immigrants_add_their_value(random_model, distance, seed):
    model, t = random_model(seed, immigration=True), fmpq(83, 3)
    rate = rates.intrinsic_rate(model)
    arrivals = rates.with_counts(model, [group.immigration for group in model.groups])
    yearly, first = (rates.total_reproductive_value(m, 0) for m in (arrivals, model))
    expected = first * exp(rate * t) + yearly * (exp(rate * t) - 1) / rate
    assert distance(rates.total_reproductive_value(model, t), expected) < 1e-45
    assert distance(rates.total_reproductive_value(model, t), first * exp(rate * t)) > 1e-3


@pytest.mark.parametrize("seed", range(3, 6))
def test_densities_add_up_to_heads_births_and_value(random_model, distance, seed):
    model, t = random_model(seed, immigration=True), fmpq(25, 2)
    grid = [Fraction(5 * i, 2) for i in range(40)]

    def weighted(age):
        density = rates.population_density(model, age, t)
        children = model.groups[model.group_at(age)].fertility @ density
        value = rates.reproductive_value_at(model, age).transpose() @ density
        return Matrix.column([*density.entries, *children.entries, *value.entries])

    n, last = len(model.states), int(model.ages[-1] + model.widths[-1]) + 15
    sums = integral(weighted, [a for a in grid if a <= last], 7)
    heads = Matrix(1, len(model.groups), [1] * len(model.groups))
    assert distance(heads @ rates.population_by_group(model, t), sums[:n]) < 1e-11
    assert distance(rates.births(model, t), sums[n:-1]) < 1e-11
    assert distance(rates.total_reproductive_value(model, t), sums[-1]) < 1e-11


@pytest.mark.parametrize("seed", range(6, 9))
def test_renewal_equation(random_model, distance, seed):
    model, t = random_model(seed, immigration=True), fmpq(25, 2)

    def to_natives(age):
        mothers = rates.survival(model, age) @ rates.births(model, t - age)
        return model.groups[model.group_at(age)].fertility @ mothers

    others = rates.initial_births(model, t) + rates.immigrant_births(model, t)
    natives = integral(to_natives, [Fraction(5 * i, 2) for i in range(6)])
    assert distance(rates.births(model, t) - others, natives) < 1e-11 or not any(natives)
    assert distance(rates.births(model, t), others) > 1e-3 or not any(natives)


@pytest.mark.parametrize("order", [0, 2])
def test_transform_of_the_initial_births(random_model, distance, order):
    model, z = random_model(4), fmpq(-1, 30)
    edges = range(0, int(model.schedule.end) + 1, 5)
    truth = integral(
        lambda t: rates.initial_births(model, t).scaled((-t) ** order * exp(-z * t)), edges
    )
    assert distance(rates.initial_births_transform(model, z, order), truth) < 1e-12


@pytest.mark.parametrize("regime", ["stationary", "linear", "exponential"])
def test_three_regimes_under_immigration(random_model, distance, regime):
    scale = {"stationary": Fraction(1, 8), "linear": 1, "exponential": 6}[regime]
    model = random_model(1, immigration=True, fertility=scale)
    model = rates.at_replacement(model) if regime == "linear" else model
    limit, t = rates.long_run(model), 700

    def late(read):
        if regime == "linear":
            return read(t + 1) - read(t)
        return read(t).scaled(exp(-rates.intrinsic_rate(model) * t) if scale > 1 else 1)

    assert limit.regime == regime
    assert distance(late(lambda t: rates.births(model, t)), limit.births, 96) < 1e-8
    density = late(lambda t: rates.population_density(model, 17, t))
    assert distance(density, rates.long_run_density(model, 17), 96) < 1e-8


def test_the_population_becomes_stable(random_model, distance):
    model = random_model(5, fertility=3)
    heads = rates.population_by_group(model, 600)
    shares = heads.scaled(1 / total(heads.entries))
    assert distance(shares, rates.stable_age_distribution(model), 64) < 1e-9
    density = rates.population_density(model, 12, 600).scaled(1 / rates.births(model, 600).total())
    assert distance(density, rates.stable_density(model, 12), 64) < 1e-9
    assert distance(rates.reproductive_value_at(model, 0), rates.newborn_values(model)) < 1e-50


def test_momentum_is_the_limit_of_the_projection(random_model, distance):
    model = random_model(1, immigration=True, fertility=3)
    closed = rates.at_replacement(rates.without_immigration(model))
    ratio = rates.total_population(closed, 600) / rates.total_population(model, 0)
    assert distance(ratio, rates.momentum(model), 64) < 1e-9


def test_the_expansion_over_the_roots_closes_in_on_the_births(reference, distance):
    model = rates.without_immigration(reference.model)
    errors = [
        distance(rates.birth_expansion(model, x).at(300), rates.births(model, 300), 96)
        for x in (fmpq(-2, 100), fmpq(-6, 100))
    ]
    assert errors[1] < 1e-7
    assert errors[1] < errors[0] / 30


def test_births_by_hand(one_year, distance):
    # B' = 2 (B - 1) on the first year, and B(0) = 2.
    assert distance(rates.births(one_year([[2]]), fmpq(1, 2)), 1 + exp(fmpq(1))) < 1e-50
    assert rates.births(one_year([[2]]), 0).entries == (2,)


def test_single_years_give_the_same_as_groups_with_the_same_rates(distance):
    def model(width):
        ages = range(0, 51, width)
        return rate_model(
            ages,
            mortality=[[0.01, 0.002 * (1 + a // 10)] for a in ages],
            fertility=[[0.06, 0.04] if 20 <= a < 40 else [0, 0] for a in ages],
            moves=[[[0, 0.03], [0.01, 0]] for _ in ages],
            population=[[width * (5 - a // 10), 0] for a in ages],
        )

    fine, coarse, t = model(1), model(10), fmpq(473, 10)
    for function in (rates.births, rates.total_reproductive_value, rates.total_population):
        assert distance(function(fine, t), function(coarse, t), 128) < 1e-30
    assert distance(rates.momentum(fine), rates.momentum(coarse), 128) < 1e-30


def test_enclosures_at_low_precision_contain_those_at_high(random_model):
    model = random_model(2, immigration=True, fertility=10)
    for value in (*rates.births(model, 57).entries, rates.total_reproductive_value(model, 33)):
        with ctx.workprec(300):
            sharp = ball(value)
        for bits in (8, 20, 53):
            with ctx.workprec(bits):
                assert ball(value).contains(sharp)
