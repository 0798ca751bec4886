"""Each method proves a true statement and fails on a false one that is much like it."""

from pathlib import Path

import pytest
from lotkacheck.symbolic.proving import attempt_proof


def twins():
    section = ""
    lines = Path(__file__).with_name("twins.txt").read_text(encoding="utf-8").splitlines()
    for number, line in enumerate(lines, 1):
        if line.startswith("##"):
            section = line[3:].replace(" ", "-")
        elif line.strip() and not line.startswith("#"):
            yield pytest.param(*map(str.strip, line.split("|")), id=f"{section}-{number}")


@pytest.mark.parametrize(("variables", "assume", "true", "false"), list(twins()))
def test_the_statement_is_proved_and_its_twin_is_not(statement, variables, assume, true, false):
    attempt = attempt_proof(statement(variables, true, assume))
    assert attempt.proof, attempt.reason
    assert attempt.proof.steps and not attempt.proof.scope and attempt.instances

    twin = attempt_proof(statement(variables, false, assume))
    assert twin.proof is None or twin.proof.scope
    assert twin.reason
