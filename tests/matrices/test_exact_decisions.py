"""Ties, zeros and divergence, which no enclosure alone can show."""

import random
import subprocess
import sys

import pytest
from flint import fmpq
from lotkacheck.numeric import matrices as m
from lotkacheck.numeric.coercion import as_matrix
from lotkacheck.numeric.elementary import sqrt
from lotkacheck.numeric.errors import Undefined, Unresolved
from lotkacheck.numeric.matrix import Matrix
from lotkacheck.numeric.real import compare
from lotkacheck.numeric.scalars import INFINITY

CYCLE = as_matrix([[0, 0, 8], [0.5, 0, 0], [0, 0.25, 0]])
HAIR = fmpq(1, 10**700)  # Finer than the precision cap.


def stationary(order, extra=0):
    """A Leslie matrix whose net maternity sums to 1, and whose rows and columns do not."""
    fertility = [fmpq(2**age, order) for age in range(order)]
    fertility[0] += extra
    return m.leslie(Matrix.column(fertility), Matrix.column([fmpq(1, 2)] * (order - 1)))


def first_row_apart(A):
    F = Matrix(A.rows, A.rows, [*A.entries[: A.rows], *[0] * (A.rows * (A.rows - 1))])
    return A - F, F


@pytest.mark.parametrize("order", [2, 8, 60])
@pytest.mark.parametrize("side", [-1, 0, 1])
def test_replacement_is_told_from_a_hair_beside_it(order, side):
    A = stationary(order, side * HAIR)
    assert compare(m.spectral_radius(A), 1) == side
    assert compare(m.type_reproduction(A, [0]), 1) == side
    assert compare(m.net_reproduction(*first_row_apart(A)), 1) == side


def test_a_large_reducible_matrix_is_compared_class_by_class():
    A = m.leslie(as_matrix([0, 2] + [0] * 58), as_matrix([0.5] * 60))
    assert [compare(m.spectral_radius(A), 1 + side * HAIR) for side in (-1, 0, 1)] == [1, 0, -1]


def test_a_periodic_matrix_has_exact_answers():
    assert (m.period(CYCLE), m.is_irreducible(CYCLE), m.is_primitive(CYCLE)) == (3, True, False)
    assert m.damping_ratio(CYCLE) == fmpq(1)
    share = m.stable_distribution(CYCLE)[0, 0]
    assert [compare(share, fmpq(8, 13) + side * HAIR) for side in (-1, 0, 1)] == [1, 0, -1]
    assert compare(m.inertia(CYCLE, as_matrix([8, 4, 1])), 1) == 0


@pytest.mark.parametrize("order", range(2, 9))
def test_identities_of_eigenvectors_hold_exactly(order):
    rng = random.Random(order)
    A = Matrix(order, order, [fmpq(rng.randint(1, 30), 7) for _ in range(order**2)])
    root, w = m.spectral_radius(A), m.stable_distribution(A)
    assert compare(m.elasticity(A).total(), 1) == 0
    assert compare(m.elasticity(A).total(), 1 + HAIR) == -1
    assert compare((A @ w)[1, 0], root * w[1, 0]) == 0
    assert compare(m.inertia(A, w), 1) == 0


def test_irrational_results_equal_their_closed_forms():
    A, golden = as_matrix([[1, 1], [1, 0]]), (1 + sqrt(fmpq(5))) / 2
    assert compare(m.spectral_radius(A), golden) == 0
    assert compare(m.damping_ratio(A), golden * golden) == 0
    assert compare(m.stable_distribution(A)[0, 0], 1 / golden) == 0
    assert compare(m.spectral_radius(A.scaled(1 / golden)), 1) == 0
    assert compare(m.spectral_radius(as_matrix([[1, -1], [1, 1]])), sqrt(fmpq(2))) == 0
    assert compare(m.eigenvalues(CYCLE)[1].im, sqrt(fmpq(3)) / 2) == 0


@pytest.mark.parametrize(
    "rows",
    [
        [[1, -1], [1, 1]],
        [[1, 2], [2, -1]],
        [[2, 0], [1, 2]],
        [[1, 1, 0, 0], [1, 0, 0, 0], [0, 1, 0, 2], [0, 0, 0.5, 1]],
    ],
)
def test_tied_moduli_give_a_damping_ratio_of_exactly_one(rows):
    assert compare(m.damping_ratio(as_matrix(rows)), 1) == 0


def test_a_matrix_of_rank_one_damps_at_once():
    assert m.damping_ratio(as_matrix([[1, 2], [2, 4]])) == INFINITY


def test_post_reproductive_classes_have_a_value_of_exactly_zero():
    A = m.leslie(as_matrix([0, 2, 2, 0, 0]), as_matrix([0.5] * 4))
    assert m.reproductive_value(A).entries[3:] == (fmpq(0), fmpq(0))
    assert m.elasticity(A)[3, 2] == fmpq(0)


def test_a_defective_root_has_one_structure_but_no_derivative():
    A = as_matrix([[2, 0], [1, 2]])
    assert m.stable_distribution(A).entries == (0, 1)
    assert m.reproductive_value(A).entries == (1, 0)
    assert m.inertia(A, as_matrix([1, 0])) == INFINITY
    assert m.inertia(A, as_matrix([0, 1])) == 1
    with pytest.raises(Undefined, match="multiple eigenvalue"):
        m.sensitivity(A)


@pytest.mark.parametrize(
    ("U", "F", "expected"),
    [
        ([[0, 0, 0], [0.5, 0, 0], [0, 0.5, 1]], [[0, 3, 0], [0, 0, 0], [0, 0, 0]], fmpq(3, 2)),
        ([[0.5, 0], [0, 2]], [[1, 1], [0, 0]], INFINITY),
        ([[0, 0], [0.5, 1]], [[0, 1], [0, 0]], INFINITY),
        ([[0, 0], [0.5, 1]], [[0, 0], [0, 0]], fmpq(0)),
    ],
    ids=["immortal but sterile", "never reached", "immortal and fertile", "no births"],
)
def test_a_series_diverges_only_where_a_lasting_class_yields(U, F, expected):
    assert m.net_reproduction(as_matrix(U), as_matrix(F)) == expected


def test_a_self_sustaining_rest_counts_only_if_it_feeds_the_targets():
    assert m.type_reproduction(as_matrix([[1, 4], [1, 1]]), [0]) == INFINITY
    assert m.type_reproduction(as_matrix([[3, 0], [1, 1]]), [0]) == 3
    assert m.type_reproduction(as_matrix([[3, 4], [0, 1]]), [0]) == INFINITY
    assert compare(m.type_reproduction(CYCLE, [0, 1, 2]), 1) == 0


def test_life_expectancy_is_infinite_only_on_the_way_to_an_immortal_class():
    U = as_matrix([[0, 0, 0], [0.5, 1, 0], [0.5, 0, 0.75]])
    assert m.life_expectancy(U).entries == (INFINITY, INFINITY, 4)


def test_generation_time_at_replacement_is_its_limit():
    U, F = as_matrix([[0, 0], [0.5, 0.5]]), as_matrix([[0, 1], [0, 0]])
    assert compare(m.generation_time(U, F), 3) == 0
    assert abs(float(m.generation_time(U, F.scaled(1 + fmpq(1, 10**30)))) - 3) < 1e-14


def test_lotka_rate_has_the_exact_sign_of_the_surplus():
    for side in (-1, 0, 1):
        maternity = Matrix.column([fmpq(1, 4), fmpq(3, 4) + side * HAIR])
        assert compare(m.lotka_rate(as_matrix([0, 30]), maternity), 0) == side


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (m.stable_distribution, [[[1, 0], [0, 1]]], "no single stable distribution"),
        (m.stable_distribution, [[[0, 2], [0.5, -0.01]]], "no eigenvalue of the largest modulus"),
        (m.stable_distribution, [[[2, -1], [-1, 2]]], "sums to zero"),
        (m.reproductive_value, [[[0.5, 1], [0, 2]]], "class 1 has no reproductive value"),
        (m.elasticity, [[[0, 0], [1, 0]]], "growth rate is zero"),
        (m.period, [[[0, 0], [1, 0]]], "no loop"),
        (m.damping_ratio, [[[0, 0], [1, 0]]], "all eigenvalues are zero"),
        (m.damping_ratio, [[[2]]], "no second eigenvalue"),
        (m.inertia, [[[2]], [0]], "initial population is zero"),
        (m.generation_time, [[[1]], [[1]]], "infinite"),
        (m.generation_time, [[[0.5]], [[0]]], "no lasting offspring"),
        (m.generation_time, [[[0, 0], [1, 1]], [[0.5, 0], [0, 0]]], "never dies"),
        (m.mean_age_of_mothers, [[[0.5]], [[0]]], "no births"),
        (m.lotka_rate, [[1, 2], [0, 0]], "no births after age 0"),
        (m.lotka_rate, [[0, 2], [1, 1]], "births at age 0 alone"),
    ],
)
def test_what_does_not_exist_is_refused_with_its_cause(function, arguments, cause):
    with pytest.raises(Undefined, match=cause):
        function(*map(as_matrix, arguments))


def test_negative_entries_never_make_a_series_provably_infinite():
    with pytest.raises(Unresolved, match="cancel"):
        m.net_reproduction(as_matrix([[-2]]), as_matrix([[1]]))


def test_small_matrices_do_not_import_numpy():
    program = (
        "import sys; from lotkacheck.numeric.matrices.public import elasticity, damping_ratio;"
        "A = [[1, 2], [3, 4]]; elasticity(A); damping_ratio(A); print('numpy' in sys.modules)"
    )
    output = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert output.stdout.strip() == "False", output.stderr
