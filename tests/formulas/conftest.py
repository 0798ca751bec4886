import pytest
from lotkacheck.symbolic.errors import FormulaError
from lotkacheck.symbolic.parsing import canonical_name, parse
from lotkacheck.symbolic.shapes import FUNCTION, SCALAR, UNKNOWN, Shape

NUMBERS = r"""a b c f n p q s t x y N alpha beta gamma lambda mu sigma theta omega epsilon period
R_0 S_0 N_0 s_1 k_11 k_12 k_21 k_22 T_c TFR T_{+2} \epsilon^* \bar{a} {}_nq_x {}_nm_x \sigma_a^2
R_{\text{eff}} \beta^{H} Δt"""


@pytest.fixture(scope="session")
def scope():
    return {
        **{canonical_name(key): SCALAR for key in NUMBERS.split()},
        **dict.fromkeys(("l", "m", "B"), FUNCTION),
        **dict.fromkeys(("A", "F", "I", "U", "V", "K_plus", "Psi_hat"), Shape.matrix("n", "n")),
        **dict.fromkeys(("v", "w"), Shape.matrix("n", 1)),
        "K": Shape.matrix(2, 2),
        "L": Shape.matrix(3, 3),
        "u": Shape.matrix(2, 1),
        "P": Shape("rates", 2, 2),
        "broken": UNKNOWN,
    }


@pytest.fixture(scope="session")
def assert_refused(scope):
    """Check a refusal's words and its place, which ‸ marks in the text."""

    def check(marked, words, **declared):
        with pytest.raises(FormulaError) as caught:
            parse(marked.replace("‸", ""), scope | declared)
        assert words in str(caught.value)
        assert caught.value.at == marked.index("‸")

    return check
