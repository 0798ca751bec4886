"""What an attempt hands back besides yes or no."""

import subprocess
import sys
from dataclasses import replace

import pytest
from lotkacheck.symbolic import vocabulary
from lotkacheck.symbolic.evaluation import Program
from lotkacheck.symbolic.proving import attempt_proof
from lotkacheck.symbolic.writing import to_text

MARRIED = "type_reproduction([[theta*R, (1-theta)*R/p], [p, 0]], [2]) == (1-theta)*R/(1-theta*R)"


def truths(claim, point):
    program = Program(claim)
    evaluator = program.at(point)
    parts = (*program.statement.assumptions, program.statement.conclusion)
    return [bool(evaluator.truth(part)) for part in parts]


@pytest.mark.parametrize(
    ("variables", "conclusion", "assume"),
    [
        ("x: (0, 1)", "(x - 1/7)^2 > 10^-20", ""),
        ("x: positive", "x^2 != 2", ""),
        ("x: real; y: real", "x < y", "x^2 + y^2 == 1; x*y == 12/25"),
        ("theta: (0, 1); R: positive; p: (0, 1]", MARRIED, ""),
        ("n: 2..5; A: positive_matrix(n)", "det(A) == 0 or n < 4", ""),
        ("m: function", "m(1) > m(0)", "m(2) == 7"),
        ("A: matrix(1)", "A != 3", ""),
        (
            "n: 2..6; K: irreducible(n); S: states(n)",
            "iff(type_reproduction(K, S) >= 1, spectral_radius(K) > 1)",
            "spectral_radius(without(K, S)) < 1",
        ),
    ],
)
def test_the_first_candidate_is_a_counterexample(statement, variables, conclusion, assume):
    claim = statement(variables, conclusion, assume)
    point = attempt_proof(claim).candidates[0]
    assert set(point) == {variable.name for variable in claim.variables}
    *assumed, concluded = truths(claim, point)
    assert all(assumed) and not concluded


def test_a_candidate_is_as_simple_as_it_can_be(statement):
    attempt = attempt_proof(statement("x: (0, 1)", "(x - 1/7)^2 > 10^-20"))
    assert to_text(attempt.candidates[0]["x"]) == "1/7"


@pytest.mark.parametrize(
    ("variables", "conclusion", "assume"),
    [
        ("a: positive; b: positive", "a < 1", "a + 3*b == 1"),
        ("x: real", "x > 1", "1000 < x < 1000.000001"),
        ("n: 2..9; A: positive_matrix(n); w: vector(n)", "A^2*w == 4*w", "A*w == 2*w"),
    ],
)
def test_instances_meet_narrow_assumptions(statement, variables, conclusion, assume):
    claim = statement(variables, conclusion, assume)
    attempt = attempt_proof(claim)
    assert attempt.proof and attempt.instances
    assert all(all(truths(claim, point)) for point in attempt.instances)


@pytest.mark.parametrize(
    ("variables", "assume"),
    [
        ("x: (0, 1)", "x > 3"),
        ("x: real", "exp(x) < x"),
        ("x: 1..9", "x^2 == 2"),
        ("x: real; n: 2..3; A: matrix(n)", "A == A + identity(n)"),
    ],
)
def test_assumptions_that_nothing_meets_give_no_proof(statement, variables, assume):
    attempt = attempt_proof(statement(variables, "x == 2", assume))
    assert attempt.vacuous and attempt.proof is None


def test_a_conclusion_that_is_defined_nowhere_gives_no_proof(statement):
    attempt = attempt_proof(statement("x: positive", "log(-x) == 2"))
    assert attempt.proof is None and not attempt.vacuous
    assert "both sides defined" in attempt.reason


def test_a_proof_of_some_sizes_says_which(statement):
    attempt = attempt_proof(statement("n: 2..6; A: positive_matrix(n)", "det(A) == 0 or n < 4"))
    assert attempt.proof.scope == "n = 2, 3"
    assert attempt.reason.startswith("for n = 4")


def test_the_record_has_the_steps_the_givens_and_the_excluded_points(statement):
    proof = attempt_proof(statement("x: real", "log(x^2)/(x - 1) == 2*log(abs(x))/(x - 1)")).proof
    assert [step.text for step in proof.excluded] == [
        "Points with the logarithm of a number that is not positive: x^2 <= 0.",
        "Points with a division by zero: x == 1.",
    ]
    assert any(r"\log" in step.latex for step in proof.steps)
    assert any("logarithms" in given for given in proof.givens)


def test_a_derivative_sees_through_definitions(statement):
    let = "y: x^2; z: y + x"
    assert attempt_proof(statement("x: real", "diff(z, x) == 2*x + 1", let=let)).proof
    assert not attempt_proof(statement("x: real", "diff(z, x) == 1", let=let)).proof


def test_a_definition_excludes_points_only_where_it_is_reached(statement):
    claim = statement("x: real", "x != 0 and y != 0", let="y: 1/x")
    assert attempt_proof(claim).proof is None


def test_a_function_without_a_symbolic_form_is_unknown(statement, monkeypatch):
    (form,) = vocabulary.FUNCTIONS["exp"]
    monkeypatch.setitem(vocabulary.FUNCTIONS, "exp", (replace(form, symbolic=None),))
    assert attempt_proof(statement("x: real", "exp(2*x - x) == exp(x)")).proof
    assert not attempt_proof(statement("x: real", "exp(x) > 0")).proof


@pytest.mark.parametrize(
    ("variables", "conclusion"),
    [
        ("a: real; b: real; c: real; d: real", "(a + b + c + d)^900 == a"),
        ("A: positive_matrix(60)", "A[1, 1] > 1"),
        ("n: 1..1000000000", "floor(n/2) < 10^8"),
    ],
)
def test_work_is_bounded(statement, variables, conclusion):
    attempt = attempt_proof(statement(variables, conclusion))
    assert attempt.proof is None or attempt.proof.scope
    assert "too" in attempt.reason


def test_the_result_does_not_depend_on_earlier_attempts(statement):
    claim = statement("A: matrix(2); B: matrix(2)", "spectral_radius(A + B) <= 2*trace(A)")
    first = attempt_proof(claim)
    attempt_proof(statement("x: real; y: real", "exp(x*y) > x^2"))
    assert first.candidates and attempt_proof(claim) == first


def test_the_prover_does_not_load_sympy():
    code = "import sys, lotkacheck.symbolic.proving; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
