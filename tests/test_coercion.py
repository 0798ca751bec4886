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
