from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from lotkacheck.numeric import InvalidInput, Undefined, intrinsic_rate, rate_model, targeting
from lotkacheck.theorems.strategies import irreducible_matrices

ROGERS = [["3/4", "1/2"], ["1/4", 1]]


def floats(rows):
    return np.array([[float(x) for x in row] for row in rows])


def radius(matrix):
    return max(abs(np.linalg.eigvals(matrix)))


def test_rogers_example_is_exact():
    assert targeting.state_reproduction_number(ROGERS, [2]).value == 1.5
    assert floats(targeting.target_matrix(ROGERS, [2])).tolist() == [[0, 0], [1, 1.5]]
    assert float(targeting.stationary_control(ROGERS).cut) == 0.2
    control = targeting.stationary_control(ROGERS, [2], digits=60)
    assert abs(Fraction(str(control.cut).split()[0]) - Fraction(1, 3)) < Fraction(1, 10**59)
    assert control.cut.radius < 1e-60


def test_rows_and_columns_take_the_same_factor_in_different_places():
    by_row, by_column = (
        targeting.stationary_control(ROGERS, [2], by=by) for by in ("row", "column")
    )
    assert floats(by_row.matrix) == pytest.approx(np.array([[3 / 4, 1 / 2], [1 / 6, 2 / 3]]))
    assert floats(by_column.matrix) == pytest.approx(np.array([[3 / 4, 1 / 3], [1 / 4, 2 / 3]]))


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.integers(1, 20), min_size=16, max_size=16),
    st.sets(st.integers(1, 4), min_size=1),
    st.sampled_from(["row", "column"]),
)
def test_control_gives_radius_one_and_the_target_matrix_is_its_series(entries, states, by):
    K = np.reshape(entries, (4, 4)) / 100
    control = targeting.stationary_control(K, states, by=by)
    assert radius(floats(control.matrix)) == pytest.approx(1)
    own = np.diag([state in states for state in range(1, 5)]) @ K
    series = sum(own @ np.linalg.matrix_power(K - own, j) for j in range(100))
    assert floats(targeting.target_matrix(K, states)) == pytest.approx(series)
    assert float(targeting.state_reproduction_number(K, states)) == pytest.approx(radius(series))


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(irreducible_matrices(3))
def test_uniform_control_divides_by_the_radius(K):
    expected = 1 / radius(floats(K.tolist()))
    assert float(targeting.stationary_control(K).factor) == pytest.approx(expected, rel=1e-4)


def test_the_factor_makes_a_rate_model_stationary():
    def model(factor):
        return rate_model(
            [0, 15, 45],
            mortality=[[0.002, 0.004]] * 2 + [[0.05, 0.05]],
            fertility=[[0, 0], [0.025, 0.06 * factor], [0, 0]],
            moves=[[[0, 0.02], [0.005, 0]]] * 3,
        )

    factor = float(targeting.stationary_control(model(1), [2]).factor)
    assert abs(float(intrinsic_rate(model(1)))) > 1e-3
    assert abs(float(intrinsic_rate(model(factor)))) < 1e-15


def test_sympy_input():
    assert targeting.state_reproduction_number(sympy.Matrix([[0, 2], [3, 0]]), [1]).value == 6


def test_others_that_replace_themselves_leave_no_control():
    assert float(targeting.state_reproduction_number(ROGERS, [1])) == float("inf")
    for function in (targeting.target_matrix, targeting.stationary_control):
        with pytest.raises(Undefined, match="self-reproduction number is 1,"):
            function(ROGERS, [1])


def test_targets_without_returning_descendants_leave_no_control():
    with pytest.raises(Undefined, match="no factor"):
        targeting.stationary_control([[0, 0], [1, 0.5]], [1])


@pytest.mark.parametrize(
    ("K", "states", "options", "message"),
    [
        ([[1, -1], [0, 0]], [1], {}, r"entry \(1, 2\) of K is negative"),
        ([[1, 1]], [1], {}, "square"),
        (ROGERS, [], {}, "a list such as"),
        (ROGERS, 2, {}, "a list such as"),
        (ROGERS, [1.5], {}, "a list such as"),
        (ROGERS, [0], {}, "no state 0"),
        (ROGERS, [2], {"by": "rows"}, '"row" or "column"'),
        (ROGERS, [2], {"digits": 0}, "digits"),
    ],
)
def test_bad_input_is_named(K, states, options, message):
    with pytest.raises(InvalidInput, match=message):
        targeting.stationary_control(K, states, **options)
