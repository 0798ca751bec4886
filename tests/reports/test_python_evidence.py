"""What a Python claim records, as the reader of a report meets it."""

import pytest
import sympy
from lotkacheck.theorems import Basis, Settings
from lotkacheck.theorems.checker import check_body
from lotkacheck.theorems.procedure import Procedure
from lotkacheck.theorems.python_values import written
from lotkacheck.theorems.sympy_latex import formula_latex

a, t = sympy.symbols("a t")
f = sympy.Function("f")


def outcome(function, basis=Basis.SAMPLES):
    return check_body(Procedure(function, basis), Settings())


@pytest.mark.parametrize(
    ("value", "verdict"), [(1.5, "tested"), (2.5, "undecided"), (float("nan"), "undecided")]
)
def test_a_bound_on_floats_shows_both_sides_and_never_refutes(value, verdict):
    found = outcome(lambda check: check.at_most("small", value, 2, why="floats"), Basis.INSTANCE)
    assert found.verdict == verdict
    assert [(s.left, s.relation, s.right) for s in found.sides] == [(str(value), "<=", "2")]


def test_sides_that_sympy_has_already_merged_are_shown_once():
    def steps(check):
        check.identity("At 0", (a + t).subs(t, 0), a)
        check.identity("Expand", a * (a + 1), a**2 + a)
        check.fact("at a point", True)

    merged, apart = outcome(steps, Basis.PROOF).proof.steps
    assert (merged.text, merged.latex) == ("At 0. Both sides come to:", "a")
    assert apart.latex.endswith(" = a^{2} + a")


def test_only_numbers_from_the_failing_case_stand_beside_a_witness():
    def cases(check):
        check.compare("general", 0, "<", 1)
        for n in (1, 5):
            with check.case(n=n):
                check.compare("positive", n, ">", 0)
                check.compare("small", n, "<", 3)
                if n == 1:
                    check.compare("first only", n, "==", 1)

    found = outcome(cases)
    assert found.summary == "the check “small” fails at the witness"
    assert {s.label: s.left for s in found.sides} == {"small": "5", "general": "0", "positive": "5"}


def test_words_alone_are_a_remark_and_no_proof():
    found = outcome(lambda check: (check.step("Let n be 1."), check.compare("n", 1, "<", 2)))
    assert (found.proof, found.remarks) == (None, ("Let n be 1.",))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ([0.5, 2], "[0.5, 2]"),
        (object(), "(object, which has no written form)"),
        (outcome, "(outcome, which has no written form)"),
    ],
)
def test_a_witness_never_holds_an_address(value, text):
    assert written(value) == text


def test_derivatives_of_one_variable_take_primes():
    assert formula_latex(f(a - t).diff(a, 2)) == r"{f}''{\left(a - t \right)}"
    assert r"\partial" in formula_latex(f(a, t).diff(a))
