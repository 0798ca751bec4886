import pytest


def claim(value, printed, more=""):
    return f'value = "{value}"\nprinted = {printed!r}\n{more}'


@pytest.mark.parametrize(
    ("value", "printed", "verdict"),
    [
        ("2/3", "0.667", "confirmed"),
        ("2/3", "0.666", "rounding"),
        ("-2/3", "-0.666", "rounding"),
        ("-0.0007", "0.000", "rounding"),
        ("2/3", "0.668", "refuted"),
        ("0.6384", "0.640", "refuted"),
        ("0.125", "0.12", "confirmed"),
        ("0.125", "0.13", "confirmed"),
        ("0.13", "0.12", "refuted"),
        ("140/247", "57%", "confirmed"),
        ("2.96e-9", "3.0e-9", "confirmed"),
        ("sqrt(2)^2/8", "1/4", "confirmed"),
        ("log(4)/log(2)", "2/1", "confirmed"),
        ("1.2500001", "5/4", "refuted"),
        ("type_reproduction([[1, 4], [1, 1]], [1])", "5", "refuted"),
        ("stable_distribution(identity(2))", ["0.5", "0.5"], "undecided"),
        ("[1/3, 2/3]", ["0.33", "0.66"], "rounding"),
        # A class that leaves no descendants has elasticity exactly 0, not a tiny number.
        ("elasticity([[1, 0], [0.2, 0.5]])[2, 1]", "2.37e-181", "refuted"),
    ],
)
def test_digits(judge_toml, value, printed, verdict):
    assert judge_toml(claim(value, printed)).verdict == verdict


CHAIN = 'let = { f = "2.0", s = "0.50", A = "[[0, f], [s, 0]]" }\n'


@pytest.mark.parametrize(
    ("printed", "rounded", "verdict"),
    [
        ("1.017", ["A"], "rounding"),
        ("1.018", ["A"], "refuted"),
        ("1.010000000000000000000", ["f", "s"], "rounding"),
        ("1.010", ["s"], "refuted"),
        ("0.983", ["A"], "rounding"),
    ],
)
def test_rounded_inputs_through_a_chain_of_lets(judge_toml, printed, rounded, verdict):
    outcome = judge_toml(claim("spectral_radius(A)", printed, f"{CHAIN}rounded = {rounded}"))
    assert outcome.verdict == verdict
    low, high = map(float, outcome.digits[0].allowed)
    assert 0.98 < low < 1 < high < 1.02


def test_the_inputs_that_explain_a_number_do_give_it(judge_toml):
    found = judge_toml(claim("spectral_radius(A)", "1.0123", f'{CHAIN}rounded = ["A"]')).witness
    assert judge_toml(claim(f"sqrt({found['f']}*{found['s']})", "1.0123")).verdict == "confirmed"


@pytest.mark.parametrize(
    ("printed", "verdict"), [(["3.04", "1.04"], "rounding"), (["3.08", "1.08"], "refuted")]
)
def test_one_input_must_explain_all_entries_together(judge_toml, printed, verdict):
    more = 'let = { a = "2.0", b = "1.0" }\nrounded = ["a", "b"]'
    assert judge_toml(claim("[a + b, a - b]", printed, more)).verdict == verdict


def test_a_value_that_peaks_inside_the_box_is_bounded_by_splitting(judge_toml):
    more = 'let = { p = "0.5" }\nrounded = ["p"]'
    assert judge_toml(claim("p*(1 - p)", "0.252", more)).verdict == "refuted"
    assert judge_toml(claim("p*(1 - p)", "0.248", more)).verdict == "rounding"


def test_a_rate_table_may_be_rounded(judge_toml, tmp_path):
    (tmp_path / "p.csv").write_text("age,mortality,fertility\n0,0.010,0\n20,0.010,0.07\n40,0.1,0\n")
    more = 'let = { P = { rates = "p.csv" } }\nrounded = ["P"]'
    assert judge_toml(claim("intrinsic_rate(P)", "0.0030", more)).verdict == "rounding"
    assert judge_toml(claim("intrinsic_rate(P)", "0.0090", more)).verdict == "refuted"


U, F = "[[0, 0], [0.5, 0.5]]", "[[0, 3], [0, 0]]"


@pytest.mark.parametrize(
    ("value", "printed", "word"),
    [
        ("stable_distribution([[1, 0.5], [4, 0]])", ["0.80", "0.20"], "transpose"),
        ("log(spectral_radius([[0, 8], [0.5, 0]]))", "0.1386", "five-year"),
        ("log(spectral_radius([[0, 3], [0.5, 0]]))", "1.2247", "in place of r"),
        ("sqrt(2)", "1.441", "swapped"),
        ("[1/4, 3/4]", ["0.75", "0.25"], "reverse order"),
        (f"life_expectancy({U})[2]", "1.50", "middle of a step"),
        ("1/8", "12.5", "percentage"),
        ("reproductive_value([[1, 4], [0.5, 0]])", ["0.333", "0.667"], "sum to 1"),
        (f"generation_time({U}, {F})", "2.500", "mothers"),
        (f"generation_time({U}, {F})", "3.000", "cohort"),
        (f"net_reproduction({U}, {F})", "1.500", "λ is printed"),
        ("net_reproduction([[0, 0], [0.5, 0]], [[0, 3], [0, 1]])", "2.00", "all offspring"),
    ],
)
def test_common_slips_are_hinted_at(judge_toml, value, printed, word):
    outcome = judge_toml(claim(value, printed))
    assert outcome.verdict == "refuted"
    assert any(word in hint for hint in outcome.hints), outcome.hints


def test_an_arbitrary_wrong_number_gets_no_hint(judge_toml):
    assert judge_toml(claim("spectral_radius([[0, 3], [0.5, 0]])", "1.3579")).hints == ()


def test_a_loss_over_a_whole_step_is_the_only_hint(judge_toml):
    outcome = judge_toml(claim("1 - 0.89616^(1/10)", "10.4%"))
    assert outcome.hints == ("The printed value results if it is the loss over a ten-year step.",)
