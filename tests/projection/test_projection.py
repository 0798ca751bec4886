from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lotkacheck.numeric.errors import InvalidInput, LimitExceeded, Undefined
from lotkacheck.numeric.projection import (
    momentum,
    project_changing,
    project_constant,
    project_density_dependent,
)

A = [[0, 1.5, 1], [0.5, 0, 0], [0, 0.4, 0]]
PAIR = [[2, 2], [0.5, 0]]
IN_FERTILITY = [[1, 1], [0, 0]]

triples = st.lists(st.integers(0, 9).map(lambda k: Fraction(k, 7)), min_size=3, max_size=3)


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(st.lists(st.lists(triples, min_size=3, max_size=3), max_size=4), triples)
def test_changing_matrices_act_in_the_order_given(matrices, start):
    expected = [start]
    for matrix in matrices:
        expected.append(list(np.array(matrix) @ np.array(expected[-1])))
    run = project_changing(matrices, start)
    assert run.populations == expected
    assert run.totals == [sum(row) for row in expected]


def test_floats_are_read_as_decimals():
    run = project_constant(np.array(A), np.array([10, 0, 0]), 3)
    assert run.totals == [10, 5, Fraction(19, 2), Fraction(23, 4)]


def test_an_array_changed_in_place_is_read_again():
    def rising():
        matrix = np.zeros((1, 1))
        for _ in range(3):
            matrix += 1
            yield matrix

    assert project_changing(rising(), [1]).totals == [1, 1, 2, 6]


def test_beverton_holt_encloses_the_exact_orbit():
    young, old = Fraction(1, 100), Fraction(0)
    for _ in range(8):
        size = young + 3 * old
        young, old = 2 * (young + old) / (1 + size), young / 2
    run = project_density_dependent(PAIR, IN_FERTILITY, [0.01, 0], 8, weights=[1, 3], digits=40)
    with mpmath.workdps(80):
        for result, value in zip(run.populations[-1], (young, old), strict=True):
            error = abs(result.value - mpmath.mpf(value.numerator) / value.denominator)
            assert error <= result.radius <= result.value / 10**40


def test_a_chaotic_ricker_orbit_keeps_its_digits():
    with mpmath.workdps(300):
        size = mpmath.mpf(1) / 2
        for _ in range(300):
            size *= 20 * mpmath.exp(-size)
        last = project_density_dependent([[20]], [[1]], [0.5], 300, law="ricker").totals[-1]
        assert abs(last.value - size) <= last.radius <= size / 10**50


def test_momentum_is_the_limit_of_the_projection_at_replacement():
    r0 = Fraction(3, 4) + Fraction(1, 5)
    replacing = [[Fraction(str(f)) / r0 for f in A[0]], *A[1:]]
    totals = project_constant(replacing, [5, 3, 1], 400).totals
    assert float(momentum(A, [5, 3, 1])) == pytest.approx(float(totals[-1] / totals[0]), rel=1e-14)


def test_a_stationary_shape_has_no_momentum():
    assert float(momentum(A, [10, 5, 2])) == 1


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: project_constant(A, [1, 1], 2), InvalidInput, "must be 2×2"),
        (lambda: project_constant(A, [1, -1, 0], 2), InvalidInput, r"\(2, 1\) of n0"),
        (lambda: project_constant(A, [1, 1, 1], 2.5), InvalidInput, "whole number"),
        (lambda: project_constant(A, [1, 1, 1], 10**6), LimitExceeded, "steps"),
        (lambda: project_constant([["1e-9000"]], [1], 9), LimitExceeded, "bits"),
        (lambda: project_changing(3, [1]), InvalidInput, "each step"),
        (lambda: project_changing([[[1]], [[-1]]], [1]), InvalidInput, "step 2"),
        (lambda: project_density_dependent(PAIR, [[1]], [1, 1], 2), InvalidInput, "crowding"),
        (lambda: project_density_dependent(A, A, [1] * 3, 2, law="x"), InvalidInput, "ricker"),
        (lambda: project_density_dependent(A, A, [1] * 3, 2, weights=[1]), InvalidInput, "weights"),
        (lambda: momentum([[0, 0], [1, 0]], [1, 1]), Undefined, "zero"),
        (lambda: momentum([[0, 1], [1, 1]], [1, 1]), Undefined, "infinite"),
        (lambda: momentum([[0, 4], [0.5, 0]], [1, 0]), Undefined, "swings"),
    ],
)
def test_refusals_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
