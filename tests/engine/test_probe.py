import pytest

POSITIVE = dict.fromkeys(("k_12", "k_21", "x"), "positive")


@pytest.mark.parametrize(
    ("holds", "variables", "edit"),
    [
        ("(x + 1)*(x - 1) == x^2 + 1", POSITIVE, "x^2 - 1"),
        ("(k_12/x)*(k_21/x) == k_12*k_21/x", POSITIVE, "/x^2"),
        ("det([[1, k_12], [k_21, 1]]) == 1 - k_12*k_12", POSITIVE, "k_21"),
        ("(x - 1)^2 > 0", POSITIVE, ">= 0"),
        (
            "dot(v, A*w) == dot(A*v, w)",
            {"A": "matrix(2)", "v": "vector(2)", "w": "vector(2)"},
            "transpose(A)",
        ),
    ],
)
def test_a_single_edit_repairs_a_formula(judge, holds, variables, edit):
    outcome = judge(holds, variables, probe=True)
    assert outcome.verdict == "refuted"
    assert any(edit in hint and "proved" in hint for hint in outcome.hints), outcome.hints


def test_assumptions_are_dropped_in_turn_and_mutants_are_counted(judge):
    outcome = judge("x^2 > x", {"x": "real"}, ["x > 1", "x != 5"], probe=True)
    assert [(trial.edit, trial.verdict) for trial in outcome.probe.dropped] == [
        ("without x > 1", "refuted"),
        ("without x != 5", "proved"),
    ]
    verdicts = {trial.edit: trial.verdict for trial in outcome.probe.mutants}
    assert verdicts["x^2 > x → x^2 < x"] == "refuted"
    assert verdicts["x^2 > x → x^2 >= x"] == "proved"


def test_a_printed_number_is_shown_to_be_able_to_fail(judge_toml):
    outcome = judge_toml('value = "2/3"\nprinted = "0.667"', probe=True)
    assert [trial.verdict for trial in outcome.probe.mutants] == ["refuted", "refuted"]


def test_edits_that_have_no_value_are_not_counted_as_mutants(judge):
    outcome = judge("trace(A*identity(n)) >= A[1, 1]", {"n": "2..3", "A": "matrix(n)"}, probe=True)
    assert {trial.verdict for trial in outcome.probe.mutants} == {"refuted", "proved"}
