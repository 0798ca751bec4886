"""Every claim of the source texts, as a test named by its id."""

import pytest
from lotkacheck.theorems import Settings, Verdict
from lotkacheck.theorems.catalogue import catalogue
from lotkacheck.theorems.checker import false_twins, resolved
from lotkacheck.theorems.claim import Assertion, PrintedValue
from lotkacheck.theorems.evidence import DISAGREEMENT
from lotkacheck.theorems.probing.probe import assertion_mutants, printed_mutants

SETTINGS = Settings()
PAPERS = catalogue()
CLAIMS = {claim.id: claim for paper in PAPERS for claim in paper.claims}
HOLDING = [name for name, claim in CLAIMS.items() if all(v.holds for v in claim.expect)]


@pytest.mark.parametrize("name", [name for name in CLAIMS if not name.endswith("/repaired")])
def test_claim(name, outcome_of):
    claim, found = CLAIMS[name], outcome_of(CLAIMS[name])
    assert found.verdict in claim.expect, found.summary
    assert claim.says and claim.where
    assert (found.verdict is Verdict.REFUTED) == (claim.cause is not None)
    if claim.cause:
        assert claim.note
        assert found.witness or found.sides or found.digits
    # The damaged life table has no full repair.
    if claim.cause and "/life-table-" not in name:
        repair = outcome_of(CLAIMS[f"{name}/repaired"])
        assert repair.verdict.holds, repair.summary


@pytest.mark.parametrize("name", HOLDING)
def test_the_check_can_fail(name):
    body = resolved(CLAIMS[name].body)
    if isinstance(body, Assertion | PrintedValue):
        mutants = assertion_mutants if isinstance(body, Assertion) else printed_mutants
        assert any(trial.verdict is Verdict.REFUTED for trial in mutants(body, SETTINGS))
        return
    twins = dict(false_twins(body, SETTINGS))
    assert twins
    for twin, found in twins.items():
        # Floats cannot refute; where no certified route exists, they must at least disagree.
        assert found.verdict is Verdict.REFUTED or found.method == DISAGREEMENT, twin
