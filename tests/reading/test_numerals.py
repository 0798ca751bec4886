from fractions import Fraction

import pytest
from lotkacheck.theorems.reading.numerals import NumeralError, read_printed


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("0.640", "16/25", "1/1000"),
        (".50", "1/2", "1/100"),
        ("57%", "57/100", "1/100"),
        ("5.7 \\%", "57/1000", "1/1000"),
        ("3.0e-9", "3e-9", "1e-10"),
        ("3.0 × 10^-9", "3e-9", "1e-10"),
        ("3.0×10⁻⁹", "3e-9", "1e-10"),
        ("3.0 \\times 10^{-9}", "3e-9", "1e-10"),
        ("1.2E+03", "1200", "100"),
        ("−0.5", "-1/2", "1/10"),
        ("+2", "2", "1"),
        ("5/4", "5/4", "0"),
        ("−5 / 4", "-5/4", "0"),
        ("1,234,567", "1234567", "1"),
        ("1,234.5", "2469/2", "1/10"),
        ("1.234,5", "2469/2", "1/10"),
        ("12\u202f345", "12345", "1"),
        ("1.025 441", "1.025441", "1e-6"),
        ("0,896", "0.896", "1/1000"),
        ("1.234", "1.234", "1/1000"),
        ("０．５", "1/2", "1/10"),
    ],
)
def test_a_printed_number_keeps_its_value_and_its_last_digit(text, value, unit):
    numeral = read_printed(text)
    assert (numeral.value, numeral.unit) == (Fraction(value), Fraction(unit))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,234", "thousands or decimals"),
        ("12,34,56", "not a number"),
        ("1 2", "not a number"),
        ("0.5*", "not a number"),
        ("2²", "not a number"),
        ("1 1/2", "not a number"),
        (".", "not a number"),
        ("", "not a number"),
        ("1/0", "zero"),
        ("1e999999999", "limit"),
        ("9" * 5000, "limit"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_one_number_is_refused(text, cause):
    with pytest.raises(NumeralError, match=cause):
        read_printed(text)
