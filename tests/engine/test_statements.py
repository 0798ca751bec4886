import pytest
from lotkacheck.theorems import InputError

MATRIX = {"n": "2..5", "K": "irreducible(n)"}
TARGET = MATRIX | {"S": "states(n)"}
SUBCRITICAL_REST = ["spectral_radius(without(K, S)) < 1"]
RATES = {"n": "1..2", "P": "rates(n)", "t": "[0, 60]"}


@pytest.mark.parametrize(
    ("holds", "verdict"),
    [
        ("0.1 + 0.2 == 0.3", "confirmed"),
        ("sqrt(2)*sqrt(3) == sqrt(6)", "confirmed"),
        ("log(6) == log(2) + log(3)", "confirmed"),
        ("exp(1) < 2.718281828459045235360287471352662497757", "refuted"),
        ("1/0 == 1", "undecided"),
        ("log(6) < log(2) + log(3)", "refuted"),
        ("cos(exp(-9000)) < 1", "undecided"),
        ("1 == 1 or 1/0 == 1", "confirmed"),
        ("[1, 2] != [1, 3]", "confirmed"),
        ("[1, 2] < [2, 2]", "refuted"),
    ],
)
def test_closed_statements(judge, holds, verdict):
    assert judge(holds).verdict == verdict


def test_the_threshold_theorem_is_tested_on_its_edge_and_proved_at_small_sizes(judge):
    holds = "sign(type_reproduction(K, S) - 1) == sign(spectral_radius(K) - 1)"
    outcome = judge(holds, TARGET, SUBCRITICAL_REST, cases=300)
    assert outcome.verdict == "tested"
    assert (outcome.sampling.cases, outcome.sampling.agreements) >= (300, 0)
    assert outcome.sampling.ties > 20
    assert list(outcome.sampling.sizes) == ["n = 2", "n = 3", "n = 4", "n = 5"]
    assert outcome.proof.scope == "n = 2, 3"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("holds", "variables", "assume"),
    [
        ("iff(type_reproduction(K, S) >= 1, spectral_radius(K) > 1)", TARGET, SUBCRITICAL_REST),
        ("damping_ratio(K) > 1", MATRIX, []),
        ("det(K) == 0 or n < 4", MATRIX, []),
        ("trace(K) < 1", MATRIX, ["spectral_radius(K) == 1"]),
        ("sqrt(x^2) == x", {"x": "real"}, []),
        ("(x - 1/7)^2 > 10^-20", {"x": "(0, 1)"}, []),
        ("x < 1", {"x": "real", "y": "positive"}, ["x == log(y)"]),
        ("integral(m(a), a, 0, t) >= 0", {"m": "function", "t": "positive"}, []),
        ("sum(births(P, t)) == exp(intrinsic_rate(P)*t)*sum(births(P, 0))", RATES, []),
    ],
)
def test_a_witness_is_found_and_replays_from_let(judge, holds, variables, assume, seed):
    outcome = judge(holds, variables, assume, seed=seed)
    assert outcome.verdict == "refuted"
    assert list(outcome.witness) == list(variables)
    assert outcome.sides
    assert judge(holds, assume=assume, let=outcome.witness).verdict == "refuted"


def test_a_witness_is_small(judge):
    assert judge("damping_ratio(K) > 1", MATRIX).witness == {"n": "2", "K": "[[0, 1], [1, 0]]"}


def test_agreements_are_counted_apart_and_a_tiny_offset_is_still_seen(judge):
    fisher = "total_reproductive_value(P, t) == exp(intrinsic_rate(P)*t)*V"
    let = {"V": "total_reproductive_value(P, 0)"}
    outcome = judge(fisher, RATES, let=let, cases=8)
    assert outcome.verdict == "tested"
    assert outcome.sampling.agreements > 0
    assert judge(f"{fisher} + 10^-150", RATES, let=let, cases=8).verdict == "refuted"


def test_equalities_among_the_assumptions_are_met_by_construction(judge):
    variables = {"n": "3..5", "v": "vector(n)", "x": "positive", "y": "positive"}
    assume = ["sum(v) == 3", "x/(1 + x) == y/(2 + 3*y)"]
    outcome = judge("max(v) <= 3 and x < 1", variables, assume, cases=100)
    assert outcome.verdict.holds
    assert outcome.sampling.cases >= 100 > 10 * outcome.sampling.skipped


def test_finite_domains_are_proved_by_trying_everything(judge):
    assert judge("sum(k, k, 1, n) == n*(n + 1)/2", {"n": "1..30"}).verdict == "proved"
    assert judge("n != 777", {"n": "1..1000"}).witness == {"n": "777"}


@pytest.mark.parametrize(
    ("holds", "assume", "reason"),
    [("x == 2", ["x > 3"], "assumptions"), ("log(-x) == 0", [], "value")],
)
def test_a_claim_about_nothing_is_undecided(judge, holds, assume, reason):
    outcome = judge(holds, {"x": "(0, 1)"}, assume)
    assert outcome.verdict == "undecided"
    assert reason in outcome.reason


def test_an_example_outside_the_domain_refutes_nothing(judge_toml):
    claim = 'for = { x = "positive" }\nholds = "x > 0"\nexamples = [{ x = "log(1/2)" }]'
    assert judge_toml(claim).verdict == "proved"


def test_a_proof_that_the_numbers_contradict_is_not_reported(judge, monkeypatch):
    from lotkacheck.symbolic.proof import Attempt, Proof
    from lotkacheck.symbolic.tree import Numeral
    from lotkacheck.theorems import assertions

    unsound = Attempt(Proof("wishing", ()), instances=({"x": Numeral.of(123457)},))
    monkeypatch.setattr(assertions, "_attempt_proof", lambda _: unsound)
    assert judge("x != 123456 + 1", {"x": "real"}).verdict == "undecided"


@pytest.mark.parametrize(
    ("domain", "value"),
    [("survival(2)", "[[sqrt(2), 0], [0, 0]]"), ("vector(2)", "[log(1), 0]")],
)
def test_a_replay_outside_the_domain_refutes_nothing(judge_toml, domain, value):
    claim = f'for = {{ A = "{domain}" }}\nlet = {{ A = "{value}" }}\nholds = "0 < max(A) < 1"'
    assert judge_toml(claim).verdict == "undecided"


@pytest.mark.parametrize(
    ("holds", "cause"),
    [("diff(S, t) == -S", "does not depend"), ("integral(F, t, 0, 1) == 1/3", "running variable")],
)
def test_calculus_with_two_readings_is_refused(judge_toml, holds, cause):
    claim = f'for = {{ S = "real", t = "real" }}\nlet = {{ F = "t^2" }}\nholds = "{holds}"'
    with pytest.raises(InputError, match=cause):
        judge_toml(claim)
