from fractions import Fraction

import mpmath
import pytest
from flint import ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st
from lotkacheck.numeric import InvalidInput, LimitExceeded, Undefined, Unresolved
from lotkacheck.numeric.certified import certify, decimal_string
from lotkacheck.numeric.coercion import as_matrix, as_number
from lotkacheck.numeric.elementary import PI, exp, log, power, sqrt
from lotkacheck.numeric.errors import Indistinguishable
from lotkacheck.numeric.matrix import Matrix
from lotkacheck.numeric.real import Real, compare, sign

positive = st.builds(fmpq, st.integers(1, 500), st.integers(1, 50))


@given(positive, positive)
def test_algebraic_equalities_are_decided_and_their_twins_too(a, b):
    left, right = power(sqrt(a) + sqrt(b), 2), a + b + 2 * sqrt(a * b)
    assert compare(left, right) == 0
    assert compare(left, right + fmpq(1, 10**300)) == -1


def test_transcendental_equality_is_only_an_agreement():
    with pytest.raises(Indistinguishable):
        compare(exp(log(fmpq(2))), 2)


def test_an_interval_that_never_narrows_is_no_agreement():
    tiny = fmpq(1, 10**400)
    with pytest.raises(Unresolved) as raised:
        sign(Real.between(-tiny, tiny))
    assert not isinstance(raised.value, Indistinguishable)


def test_division_by_a_hidden_zero_is_undefined():
    with pytest.raises(Undefined):
        1 / (sqrt(fmpq(2)) * sqrt(fmpq(2)) - 2)


def test_a_tower_of_powers_is_refused():
    with pytest.raises(LimitExceeded):
        power(fmpq(9), 9**9)


@given(positive, st.integers(1, 120))
def test_results_contain_the_value_and_are_tight_at_any_global_precision(x, digits):
    with ctx.workprec(10), mpmath.workdps(3):
        result = certify(exp(sqrt(x)), digits)
    with mpmath.workdps(digits + 60):
        truth = mpmath.exp(mpmath.sqrt(mpmath.mpf(int(x.p)) / int(x.q)))
        assert abs(result.value - truth) <= result.radius <= truth / 10**digits


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (fmpq(2, 3), 4, "0.6667"),
        (fmpq(5, 4), 10, "1.25"),
        (fmpq(9999, 10000), 3, "1.00"),
        (fmpq(-1, 3 * 10**9), 4, "-3.333e-10"),
        (fmpq(1000), 10, "1000"),
        (fmpq(123456), 3, "1.23e5"),
        (PI, 12, "3.14159265359"),
        (sqrt(fmpq(2)) * sqrt(fmpq(2)) - 2, 5, "0"),
    ],
)
def test_decimals_are_correctly_rounded(value, digits, text):
    assert decimal_string(value, digits) == text


def test_floats_are_read_as_the_decimals_that_they_print_as():
    assert as_number(0.1) == as_number("1/10") == as_number(Fraction(1, 10))
    for bad in (float("nan"), "1/0", "two", None):
        with pytest.raises(InvalidInput):
            as_number(bad)


def test_small_algebraic_matrices_invert_exactly():
    a = as_matrix([[sqrt(fmpq(2)), 1], [0.1, 2]])
    pairs = zip((a @ a.inverse()).entries, Matrix.identity(2).entries, strict=True)
    assert [compare(x, y) for x, y in pairs] == [0, 0, 0, 0]
