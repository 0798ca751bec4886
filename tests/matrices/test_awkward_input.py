"""Where a value exists although the usual formula for it fails, and must not be denied."""

from fractions import Fraction

import pytest
import sympy
from lotkacheck import numeric
from lotkacheck.numeric import matrices as m
from lotkacheck.numeric.coercion import as_matrix
from lotkacheck.numeric.errors import InvalidInput, Undefined, Unresolved
from lotkacheck.numeric.real import compare

ROOT_TWO = sympy.sqrt(2)


def test_a_negative_dominant_eigenvalue_rules_out_eigenvectors_but_no_limit_or_derivative():
    A = [[-2, 0], [0, 1]]  # From [0, 1] the total over 2^t tends to 0, and λ = -a₁₁ is smooth.
    with pytest.raises(Undefined):
        numeric.stable_distribution(A)
    for quantity in (numeric.sensitivity, numeric.elasticity, lambda A: numeric.inertia(A, [0, 1])):
        with pytest.raises(Unresolved, match="do not give this quantity"):
            quantity(A)


def two_regions(first, second, factor=1):
    """Survival and fertility of two unconnected regions, each with two ages."""
    U = [[0, 0, 0, 0], [0.5, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0.5, 0]]
    F = [[*first, 0, 0], [0] * 4, [0, 0, *second], [0] * 4]
    return U, [[Fraction(x) * factor for x in row] for row in F]


def times_beside_replacement(*fertility):
    factors = (1 + side * Fraction(1, 10**20) for side in (-1, 1))
    return [float(numeric.generation_time(*two_regions(*fertility, c))) for c in factors]


def test_tied_stationary_regions_have_a_generation_time_just_if_both_limits_agree():
    early, late = [0.5, 1], [0, 2]
    assert times_beside_replacement(early, early) == pytest.approx([1.5, 1.5])
    assert float(numeric.generation_time(*two_regions(early, early))) == 1.5
    assert times_beside_replacement(early, late) == pytest.approx([2, 1.5])
    with pytest.raises(Undefined, match="from above and from below differ"):
        numeric.generation_time(*two_regions(early, late))


def test_rational_eigenvalues_are_ordered_exactly():
    largest, _ = numeric.eigenvalues([[1, 0], [0, -1 - Fraction(1, 10**200)]])
    assert float(largest) == -1


def test_irrational_entries_with_tied_moduli_are_ordered_by_real_part():
    turn = complex(-1, 3**0.5) / 2
    cycle = numeric.eigenvalues([[0, 0, 2 * ROOT_TWO], [1, 0, 0], [0, 1, 0]])
    assert list(map(complex, cycle)) == pytest.approx([2**0.5 * turn**k for k in range(3)])
    signs = numeric.eigenvalues([[-ROOT_TWO, 0], [0, ROOT_TWO]])
    assert list(map(complex, signs)) == pytest.approx([2**0.5, -(2**0.5)])


def test_an_expression_in_the_eigenvector_is_compared_with_the_growth_rate_from_either_side():
    A = as_matrix(numeric.leslie([0] * 5 + [0.2] * 15, [0.9] * 19))
    growth, total = m.spectral_radius(A), (A @ m.stable_distribution(A)).total()
    assert compare(total, growth) == compare(growth, total) == 0
    assert compare(total * total, growth) == compare(growth, 1) != 0


def test_a_matrix_of_fractions_is_refused_for_irrational_entries():
    with pytest.raises(InvalidInput, match="no fraction"):
        numeric.leslie([ROOT_TWO, 1], [0.5])
    with pytest.raises(InvalidInput, match="no fraction"):
        numeric.without([[ROOT_TWO, 1], [1, 1]], [2])
