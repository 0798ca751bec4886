from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import ctx
from lotkacheck.numeric import matrices as kernel
from lotkacheck.numeric.errors import InvalidInput, LimitExceeded
from lotkacheck.numeric.matrices import public as lc

A = [[0, 2.5], [0.1, 0]]


def test_every_kernel_function_is_public():
    assert lc.__all__ == kernel.__all__


@pytest.mark.parametrize("kind", [list, np.array, sympy.Matrix])
def test_floats_are_read_as_decimals_from_every_container(kind):
    root = lc.spectral_radius(kind(A), digits=80)
    assert abs(mpmath.fsub(root.value, 0.5, exact=True)) <= root.radius < 1e-80


@pytest.mark.parametrize("x", [0.1, -0.0, -1.5e-7, 1e22, 5e-324, 1.2345678901234567e-4, -(10**30)])
def test_a_float_is_the_decimal_that_it_prints_as(x):
    assert lc.without([[x]], []) == [[Fraction(repr(x))]]


def test_states_count_from_one():
    K = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
    assert lc.without(K, np.array([1, 3])) == [[5]]
    assert lc.strong_components([[0, 1], [0, 0]]) == [[2], [1]]
    assert [float(x) for x in lc.reproductive_value([[0.5, 1], [0, 2]], reference=2)] == [0, 1]


def test_leslie_puts_a_last_survival_rate_in_the_corner():
    assert lc.leslie([1, 2], [3]) == [[1, 2], [3, 0]]
    assert lc.leslie([1, 2], [3, 4]) == [[1, 2], [3, 4]]
    assert (lc.leslie([2], []), lc.leslie([2], [1])) == ([[2]], [[3]])


def test_results_do_not_depend_on_global_precision():
    usual = lc.elasticity([[1, 2], [3, 4]])
    with mpmath.workdps(3), ctx.workprec(8):
        assert lc.elasticity([[1, 2], [3, 4]]) == usual


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lc.spectral_radius([[1, 2]]), "square"),
        (lambda: lc.spectral_radius([[1, float("nan")], [1, 1]]), r"entry \(1, 2\)"),
        (lambda: lc.spectral_radius([[1, 1], [float("inf"), 1]]), r"entry \(2, 1\)"),
        (lambda: lc.spectral_radius(A, digits=0), "digits"),
        (lambda: lc.without(A, [0]), "no state 0"),
        (lambda: lc.without(A, [1.5]), "whole number"),
        (lambda: lc.without(A, 1), "a list"),
        (lambda: lc.reproductive_value(A, reference=3), "no state 3"),
        (lambda: lc.type_reproduction(A, []), "at least one state"),
        (lambda: lc.leslie([1, 2, 3], [1]), "need 2 survival rates"),
        (lambda: lc.net_reproduction(A, [[1]]), "order 2"),
        (lambda: lc.project(A, [1, 1, 1], 2), "3 entries"),
        (lambda: lc.project(A, [1, 1], -1), "negative"),
        (lambda: lc.lotka_rate([1, 2], [1, -1]), "number 2 is negative"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, message):
    with pytest.raises(InvalidInput, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda: lc.spectral_radius(np.broadcast_to(1.0, (10**5, 10**5))), "order 2000"),
        (lambda: lc.spectral_radius(A, digits=5001), "5000 digits"),
        (lambda: lc.eigenvalues(np.roll(np.eye(301), 1, axis=0)), "limit of 300"),
        (lambda: lc.sensitivity(np.eye(501)), "250,000"),
        (lambda: lc.project(A, [1, 1], 10**7), "1,000,000"),
    ],
)
def test_a_limit_is_named_when_it_is_passed(call, limit):
    with pytest.raises(LimitExceeded, match=limit):
        call()


def test_a_large_array_is_read_exactly_as_its_floats_print():
    rng = np.random.default_rng(0)
    edges = np.concatenate([2.0 ** np.arange(-30, 60), [float(f"1e{k}") for k in range(-9, 20)]])
    spread = rng.normal(size=6000) * 10.0 ** rng.integers(-9, 18, 6000)
    short = [float(f"{x:.{k % 17}e}") for k, x in enumerate(spread)]
    ties = rng.integers(1, 2**50, 2000) / 2.0 ** rng.integers(1, 12, 2000)
    values = [edges, np.nextafter(edges, 0), np.nextafter(edges, np.inf), spread, short, ties, [0]]
    array = np.resize(np.concatenate(values), (120, 120)).T
    assert lc.without(array, []) == [[Fraction(repr(x)) for x in row] for row in array.tolist()]
    array[2, 4] = np.nan
    with pytest.raises(InvalidInput, match=r"entry \(3, 5\)"):
        lc.spectral_radius(array)
