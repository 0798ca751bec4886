import numpy as np
import pytest
import sympy
from lotkacheck.numeric import InvalidInput, Undefined, spectral_radius, type_reproduction
from lotkacheck.symbolic import reproduction

THREE = [[0.5, 0.25, 1], [0.75, 0.25, 0.5], [0.5, 2, 0.25]]


@pytest.mark.parametrize("K", [[[0, 4], [1, 0]], [[1, 0], [0, 3]], [[0.2, 0.7], [0.4, 0.1]]])
def test_two_state_formula_is_the_spectral_radius(K):
    formula = reproduction.two_state_reproduction_formula(K)
    assert float(formula) == pytest.approx(float(spectral_radius(K)))


@pytest.mark.parametrize("states", [[3], [1, 3], (3, 2)])
def test_state_formula_agrees_with_the_certified_number(states):
    formula = reproduction.state_reproduction_formula(np.array(THREE), states)
    assert float(formula) == pytest.approx(float(type_reproduction(THREE, states)))


def test_symbols_may_change_places():
    k_11, k_12, k_21, k_22 = reproduction.TWO_STATES
    formula = reproduction.two_state_reproduction_formula([[k_12, k_11], [0, k_22]])
    assert formula.subs({k_12: 5, k_11: 9, k_22: 2}) == 5
    rural = reproduction.target_matrix_formula(states=[2])[1, 1]
    assert sympy.cancel(rural - k_22 - k_12 * k_21 / (1 - k_11)) == 0


def test_married_formula_for_japan():
    assert reproduction.married_state_reproduction_formula(0.05, "0.65") == sympy.Rational(247, 387)


def test_states_that_replace_themselves_have_no_formula():
    with pytest.raises(Undefined):
        reproduction.target_matrix_formula([[1, 1], [1, 1]], [1])
    with pytest.raises(Undefined):
        reproduction.state_reproduction_formula([[1, 1], [1, 2]], [1])
    with pytest.raises(Undefined):
        reproduction.married_state_reproduction_formula(0.5, 2)
    with pytest.raises(Undefined):
        reproduction.married_state_reproduction_formula(0.5, 3)


@pytest.mark.parametrize(
    ("K", "states", "message"),
    [
        ([["x + 1", 0], [0, 0]], [1], "not a finite real number"),
        ([[1, 2]], [1], "square"),
        ([[-1, 0], [0, 0]], [1], "negative"),
        (THREE, [4], "1 to 3"),
        (THREE, [1, 2, 3], "one or two states"),
    ],
)
def test_bad_input_is_named(K, states, message):
    with pytest.raises(InvalidInput, match=message):
        reproduction.state_reproduction_formula(K, states)
