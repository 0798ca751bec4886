import mpmath
import pytest
from lotkacheck.numeric import NumericError
from lotkacheck.numeric.certified import decimal_string
from lotkacheck.symbolic.errors import FormulaError
from lotkacheck.symbolic.evaluation import evaluate
from lotkacheck.symbolic.stating import parse_statement

mp = mpmath.mp.clone()
mp.dps = 40


def value(text, **let):
    statement = parse_statement(f"{text} == 0", {}, let, [])
    return evaluate(statement.conclusion.operands[0], statement.definitions)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("integral(a^2*exp(-a/3), a, 0, oo)", 54),
        ("integral(exp(0*a - 1), a, 0, 1)", mp.exp(-1)),
        ("integral(a, a, 2, 0)", -2),
        ("integral(max(0, 1 - abs(a - 2)), a, -oo, oo)", 1),
        ("integral(piecewise(1, 1 <= a < 2, 3, a > 5, 0), a, 0, 6)", 4),
        ("integral(integral(s, s, 0, a), a, 0, 3)", 4.5),
        ("integral(exp(-a^2), a, -oo, oo)", mp.sqrt(mp.pi)),
        ("integral(1/(1 + a^2), a, 0, oo)", mp.pi / 2),
        ("integral(a^(3/2)*exp(-a), a, 0, oo)", mp.gamma(2.5)),
        ("integral(exp(-(exp(a/10) - 1)/100), a, 0, oo)", 10 * mp.exp("0.01") * mp.e1("0.01")),
        ("integral(exp(-integral(s, s, 0, a)), a, 0, oo)", mp.sqrt(mp.pi / 2)),
        ("integral(abs(a^2 - 2), a, 0, 2)", (8 * mp.sqrt(2) - 4) / 3),
        ("integral(sqrt(a), a, 0, 1)", mp.mpf(2) / 3),
        ("limit((1 - exp(-3*r))/r, r, 0)", 3),
        ("limit((1 + x)^(1/x), x, 0)", mp.e),
        ("limit(1/x - 1/(exp(x) - 1), x, 0)", 0.5),
        ("limit(100/(1 + 9*exp(-t/2)), t, oo)", 100),
        ("limit((2*t + 1)/(3*t + 5), t, oo)", mp.mpf(2) / 3),
        ("limit(t^5*exp(t), t, -oo)", 0),
        ("sum(k*(1/2)^k, k, 1, oo)", 2),
        ("sum(k^2*exp(-k), k, 2, oo)", mp.nsum(lambda k: k**2 * mp.exp(-k), [2, mp.inf])),
        ("sum(sum([[1/2, 1/4], [0, 1/2]]^k, k, 0, oo))", 5),
        ("sum(k*(-1/2)^(2*k - 1)/3, k, 1, oo)", -mp.mpf(8) / 27),
        ("limit((1 + 2/n)^n, n, oo)", mp.e**2),
        ("sum(sum(k*[[1/2, 1/4], [0, 1/2]]^k, k, 0, oo))", 7),
        ("product(k, k, 1, 5)", 120),
    ],
)
def test_values_match_closed_forms(text, truth):
    assert mp.almosteq(mp.mpf(decimal_string(value(text), 25)), truth, 1e-24)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("diff(t^3/(1 + t), t)", mp.mpf(28) / 9),
        ("diff(F, t)", 4),
        ("diff(diff(F*t, t), t)", 12),
        ("diff(integral(m(t*a), a, 0, t), t)", 80 / mp.mpf(3)),
        ("diff(t^t, t)", 4 * (1 + mp.log(2))),
        ("diff(abs(1 - t), t)", 1),
        ("diff(spectral_radius([[0, 2*t], [1, 0]]), t)", 0.5),
        ("diff(det([[t, 1], [1, t]]), t)", 4),
        ("integral(diff(F, t), t, 0, 3)", 9),
    ],
)
def test_derivatives_see_through_definitions(text, truth):
    computed = value(text, t="2", F="t^2", m="x -> x^2")
    assert mp.almosteq(mp.mpf(decimal_string(computed, 25)), truth, 1e-24)


@pytest.mark.parametrize(
    "text",
    [
        "net_reproduction(U, F)",
        "type_reproduction(U + F, [1])",
        "life_expectancy(U)[1]",
        "generation_time(U, F)",
        "mean_age_of_mothers(U, F)",
        "stable_distribution(U + F)[1]",
        "reproductive_value(U + F)[2]",
        "sensitivity(U + F)[1, 2]",
        "lotka_rate([t, 3], [t^2, 1 + t])",
        "spectral_radius(leslie([t, 2], [t^2]))",
    ],
)
def test_demographic_slopes_match_difference_quotients(text):
    def at(formula, t):
        number = value(formula, t=t, U="[[0, 0], [t, t/3]]", F="[[t^2, 2], [0, t]]")
        return mp.mpf(decimal_string(number, 35))

    quotient = (at(text, "1/2 + 10^-12") - at(text, "1/2 - 10^-12")) * 10**12 / 2
    assert mp.almosteq(at(f"diff({text}, t)", "1/2"), quotient, 1e-18)


@pytest.mark.parametrize(
    "text",
    [
        "integral(exp(a/9), a, 0, oo)",
        "limit(1/x^2, x, 0)",
        "sum(1, k, 0, oo)",
        "integral(1/a, a, 1, oo)",
    ],
)
def test_divergence_is_infinite(text):
    assert decimal_string(value(text), 5) == "oo"


@pytest.mark.parametrize(
    "text",
    [
        "integral(1/a^2, a, -1, 1)",
        "integral(1/(a - 2), a, 1, oo)",
        "integral(sqrt(a), a, -1, 1)",
        "integral(sin(a), a, 0, oo)",
        "limit(1/x, x, 0)",
        "limit(abs(x)/x, x, 0)",
        "limit(sin(x), x, oo)",
        "sum((-1)^k, k, 0, oo)",
        "diff(abs(t), t)",
        "diff(piecewise(t, t > 0, 1), t)",
        "diff(log(t - 1), t)",
    ],
)
def test_what_does_not_exist_gets_no_value(text):
    with pytest.raises(NumericError):
        value(text, t="0")


def test_it_is_not_guessed_whether_a_definition_runs_with_an_integral():
    with pytest.raises(FormulaError, match="running variable"):
        value("integral(F, t, 0, 1)", t="2", F="t^2")
