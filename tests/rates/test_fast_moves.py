"""Rates far above those of fertility, such as moves in and out of work, must cost no accuracy."""

from fractions import Fraction

import mpmath
import pytest
from flint import ctx, fmpq
from lotkacheck import numeric
from lotkacheck.numeric import rates as kernel
from lotkacheck.numeric.real import ball

AGES = [0, 15, 45]


@pytest.fixture(scope="module")
def mixed():
    """Two states that differ only in their moves, so that their total is the model `pooled`."""
    return numeric.rate_model(
        AGES,
        mortality=[[0.01, 0.01]] * 3,
        fertility=[[0, 0], [0.05, 0.05], [0, 0]],
        moves=[[[0, 1], [2, 0]]] * 3,
        population=[[1, 2]] * 3,
        immigration=[[1, 0]] * 3,
    )


@pytest.fixture(scope="module")
def pooled():
    return numeric.rate_model(
        AGES, mortality=[0.01] * 3, fertility=[0, 0.05, 0], population=[3] * 3, immigration=[1] * 3
    )


def test_the_lowest_precision_encloses_the_rate_and_the_births(mixed, pooled, distance):
    assert distance(kernel.intrinsic_rate(mixed), kernel.intrinsic_rate(pooled), 64) < 1e-12
    assert distance(kernel.births(mixed, 70).total(), kernel.births(pooled, 70), 64) < 1e-12
    # Each of two newborns has half the value of the pooled model's one.
    values = [kernel.total_reproductive_value(model, 40) for model in (mixed, pooled)]
    assert distance(2 * values[0], values[1], 64) < 1e-12


def test_the_roots_are_those_of_the_total(mixed, pooled, distance):
    line = fmpq(-1, 20)
    assert kernel.root_count(mixed, line) == kernel.root_count(pooled, line) == 5
    assert distance(*(kernel.characteristic_root(model, 2) for model in (mixed, pooled))) < 1e-40


def test_high_mortality_at_the_fertile_ages_leaves_an_intrinsic_rate():
    model = numeric.rate_model(AGES, mortality=[0, 8, 1], fertility=[0, 0.04, 0])
    with mpmath.workdps(40):
        r = numeric.intrinsic_rate(model, digits=30).value
        births = mpmath.exp(-15 * r) * -mpmath.expm1(-30 * (r + 8)) / (25 * (r + 8))
        assert abs(births - 1) < 1e-28


def test_roots_are_sought_where_the_lowest_precision_does_not_enclose_the_rate(distance):
    model = numeric.rate_model(
        [0, 20, 40],
        mortality=[[0.01, 0.01]] * 3,
        fertility=[[0, 0], [0.07, 0.06], [0, 0]],
        moves=[[[0, Fraction(1, 10**60)], [Fraction(1, 10**30), 0]]] * 3,
    )
    rate = kernel.intrinsic_rate(model)
    with ctx.workprec(64):
        assert not ball(rate).rad() < 1e-6
    assert distance(kernel.characteristic_root(model, 1).re, rate, 512) < 1e-40
