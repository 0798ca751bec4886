"""Points that a check must not drop, and edges that the search must reach."""

import pytest

SMALL = {"k": "-1..1"}


@pytest.mark.parametrize(
    "holds",
    [
        "diff(abs(k)^2, k) != 0",
        "diff(det([[k, 0], [0, k]]), k) != 0",
        "log(6) + k != log(2) + log(3) and 1/k^2 > 0",
        "(2*k^2 - 1)^(log(4)/log(2)) == k^2",
        "limit(piecewise(k^2, x > 5 - 5*k^2), x, oo) == 1",
    ],
)
def test_a_point_where_a_method_fails_is_not_taken_for_one_without_a_value(judge, holds):
    """Each is false at 0 alone."""
    assert judge(holds, SMALL).verdict != "proved"
    assert judge(holds, SMALL, ["k != 0"]).verdict.holds


def test_an_assumption_that_only_seems_false_does_not_exclude_a_point(judge):
    assert judge("k != 0", SMALL, ["k^2 + cos(exp(-9000)) != 1"]).verdict != "proved"
    assert judge("k != 0", SMALL, ["k^2 + cos(0) != 1"]).verdict == "proved"


def test_a_proof_by_every_case_lists_the_points_without_a_value(judge):
    (excluded,) = judge("k/k == 1", SMALL).proof.excluded
    assert "k = 0" in excluded.text


def test_a_branch_of_an_integrand_needs_a_value_only_where_it_is_reached(judge):
    integral = "integral(piecewise(5, k == 0, a*(1/k)), a, 0, 1)"
    assert judge(f"{integral} < 1", SMALL).witness == {"k": "0"}
    assert judge(f"{integral} < 6", SMALL).verdict == "proved"


@pytest.mark.parametrize(
    ("holds", "let"),
    [
        ("diff(integral(x^3*exp(-x^2*t), t, 0, oo), x) == 1", {"x": "0"}),
        ("diff(sum(x^3*exp(-x^2*k), k, 0, oo), x) == 1", {"x": "0"}),
        ("limit(integral(x^2*exp(-x^2*t), t, 0, oo), x, 0) == 1", {}),
    ],
)
def test_nothing_enters_a_tail_that_does_not_converge_uniformly(judge, holds, let):
    assert judge(holds, let=let).verdict != "refuted"


def test_a_derivative_enters_a_tail_that_does(judge):
    slope = "diff(integral(exp(-(1 + x)*t), t, 0, oo), x)"
    assert judge(f"{slope} == -1", let={"x": "0"}).verdict == "confirmed"
    assert judge(f"{slope} == 1", let={"x": "0"}).verdict == "refuted"


@pytest.mark.parametrize(
    ("value", "verdict"),
    [
        ("limit(1/3 + 10^-100*sin(x), x, oo)", "undecided"),
        ("limit(1/3 + sin(x)/x, x, oo)", "confirmed"),
        ("integral(sqrt(a - 10^-30), a, 0, 1)", "undecided"),
        ("integral(sqrt(a + 10^-30), a, 0, 1)", "confirmed"),
    ],
)
def test_what_only_just_fails_to_exist_is_not_confirmed(judge, value, verdict):
    assert judge(f"{value} > 0").verdict == verdict


@pytest.mark.parametrize(
    ("holds", "variables", "assume"),
    [
        (
            "iff(net_reproduction(U, F) >= 1, spectral_radius(U + F) > 1)",
            {"U": "survival(4)", "F": "positive_matrix(4)"},
            [],
        ),
        ("trace(A) < 5*spectral_radius(A)", {"A": "positive_matrix(6)"}, []),
        ("integral(a*m(a), a, 0, 1) <= 1", {"m": "function"}, ["integral(m(a), a, 0, 1) == 1"]),
        ("R > 2", {"R": "positive", "z": "(0, 1)"}, ["1 - z == exp(-R*z)"]),
        ("(n - 77777)^2 > 0", {"n": "1..1000000"}, []),
        ("x*y < 1.31", {"x": "positive", "y": "positive"}, ["x^3 + y^3 == 3"]),
        ("log(exp(r) + 1) == r + log(1 + exp(-r)) + 10^-400", {"r": "positive"}, []),
        ("log(6) == log(2) + log(3) + 10^-1000", {}, []),
    ],
)
def test_the_search_reaches(judge, holds, variables, assume):
    assert judge(holds, variables, assume).verdict == "refuted"
