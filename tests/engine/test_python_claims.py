import os
import time
from fractions import Fraction

import pytest
import sympy
from lotkacheck import numeric
from lotkacheck.theorems import Basis, Settings, check_claims, python_claim, strategies
from lotkacheck.theorems.checker import check_body
from lotkacheck.theorems.procedure import Procedure

x = sympy.Symbol("x")


def outcome(function, basis):
    return check_body(Procedure(function, basis), Settings())


def cross_checked(check, other):
    check.compare("exact", 1, "<", 2)
    with check.cross_check():
        check.close("float", 1.0, other, error=1e-9, why="rounding")


def identity_and_number(check, right, holds=True):
    check.identity("square", (x + 1) ** 2, right)
    check.fact("at a point", holds)


@pytest.mark.parametrize(
    ("function", "basis", "verdict"),
    [
        (lambda c: c.compare("a", "1/3", "<", Fraction(1, 2)), Basis.INSTANCE, "confirmed"),
        (lambda c: c.compare("a", 1, "<", 2), Basis.SAMPLES, "tested"),
        (lambda c: c.compare("a", 1, "<", 2), Basis.PROOF, "tested"),
        (lambda c: c.compare("a", [1, 3], "<", 2), Basis.INSTANCE, "refuted"),
        (lambda c: c.compare("a", 0.1, "<", 2), Basis.INSTANCE, "undecided"),
        (
            lambda c: c.compare("a", numeric.spectral_radius([[1, 1], [1, 0]]), ">", "1.6"),
            Basis.INSTANCE,
            "confirmed",
        ),
        (lambda c: c.close("a", 1.0, 1.0, error=0.1, why="b"), Basis.INSTANCE, "tested"),
        (lambda c: c.close("a", 1.0, 2.0, error=0.1, why="b"), Basis.INSTANCE, "undecided"),
        (lambda c: c.close("a", 1.0, float("nan"), error=0.1, why="b"), Basis.SAMPLES, "undecided"),
        (lambda c: c.printed("a", "2/3", "0.666"), Basis.INSTANCE, "rounding"),
        (lambda c: c.printed("a", "2/3", "0.669"), Basis.INSTANCE, "refuted"),
        (lambda c: cross_checked(c, 1.0), Basis.INSTANCE, "confirmed"),
        (lambda c: cross_checked(c, 2.0), Basis.INSTANCE, "undecided"),
        (lambda c: identity_and_number(c, x**2 + 2 * x + 1), Basis.PROOF, "proved"),
        (lambda c: identity_and_number(c, x**2 + 1), Basis.PROOF, "undecided"),
        (lambda c: identity_and_number(c, x**2 + 1, False), Basis.PROOF, "refuted"),
        (lambda c: c.identity("no numbers", x, x), Basis.PROOF, "undecided"),
        (lambda c: c.lemma("a", "x^2 >= 0", variables={"x": "real"}), Basis.PROOF, "proved"),
        (lambda c: c.lemma("a", "x^2 > 0", variables={"x": "real"}), Basis.PROOF, "refuted"),
        (lambda c: None, Basis.INSTANCE, "undecided"),
        (lambda c: 1 / 0, Basis.INSTANCE, "undecided"),
    ],
)
def test_the_verdict_follows_from_the_evidence(function, basis, verdict):
    assert outcome(function, basis).verdict == verdict


def bounded_entries(check, bound=10**12):
    def test(A):
        check.compare("the entries are bounded", A, "<=", bound)

    check.for_all(test, A=strategies.matrices(2))


def test_a_twin_is_refuted_with_a_witness_in_a_worker():
    claim = python_claim("a", Basis.SAMPLES, twins={"low": {"bound": 1}})(bounded_entries)
    (result,) = check_claims([claim], Settings(probe=True)).results
    assert result.outcome.verdict == "tested"
    (twin,) = result.outcome.probe.mutants
    assert twin.verdict == "refuted"
    assert twin.witness["A"].startswith("[[")


def hog(check):
    kept = b"x" * 700 * 2**20
    time.sleep(len(kept))


def chatty(check):
    print("noise")
    check.fact("fine", True)


@pytest.mark.parametrize(
    ("function", "limits", "reason"),
    [
        (lambda check: time.sleep(600), {"timeout": 4}, "time limit"),
        (lambda check: os._exit(1), {}, "crashed"),
        (hog, {"memory_mb": 500}, "memory limit"),
    ],
)
def test_a_claim_that_goes_wrong_costs_only_itself(function, limits, reason):
    claims = [python_claim(f.__name__, Basis.INSTANCE)(f) for f in (function, chatty)]
    run = check_claims(claims, Settings(jobs=1, **limits))
    assert [result.outcome.verdict for result in run.results] == ["undecided", "confirmed"]
    assert reason in run.results[0].outcome.reason
    assert run.exit_status == 3
