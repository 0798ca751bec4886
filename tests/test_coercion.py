import mpmath
import pytest
import sympy
from lotkacheck import numeric


def test_sympy_matrices_may_hold_roots_and_exponentials():
    A = sympy.Matrix([[0, sympy.sqrt(2) * sympy.exp(2)], [sympy.sqrt(8) / sympy.E**2, 0]])
    assert abs(numeric.spectral_radius(A).value - 2) < 1e-49


@pytest.mark.parametrize("entry", [sympy.I, sympy.Symbol("x"), sympy.oo, sympy.sqrt(-2)])
def test_other_sympy_entries_are_refused(entry):
    with pytest.raises(numeric.InvalidInput, match=r"entry \(1, 1\)"):
        numeric.spectral_radius(sympy.Matrix([[entry]]))


def test_mpmath_numbers_are_read_whole_at_any_global_precision():
    root = numeric.spectral_radius([[0, 2], [1, 0]]).value
    with mpmath.workdps(5):
        assert numeric.spectral_radius([[root]], digits=70).value == root
    with pytest.raises(numeric.InvalidInput):
        numeric.spectral_radius([[mpmath.inf]])
