import pytest
from lotkacheck.symbolic.stating import parse_statement
from lotkacheck.theorems import Settings
from lotkacheck.theorems.checker import check_body, probe_body
from lotkacheck.theorems.claim import Assertion
from lotkacheck.theorems.reading import read_claims


def _outcome(body, settings):
    outcome = check_body(body, settings)
    return probe_body(body, outcome, settings) if settings.probe else outcome


@pytest.fixture(scope="session")
def judge():
    """The outcome of a statement; `variables` is a dict as in `for`."""

    def run(holds, variables=None, assume=(), let=None, **settings):
        statement = parse_statement(holds, variables or {}, let or {}, assume)
        return _outcome(Assertion(statement), Settings(**settings))

    return run


@pytest.fixture
def judge_toml(tmp_path):
    """The outcome of one claim, given as the lines that follow its id."""

    def run(lines, **settings):
        path = tmp_path / "claims.toml"
        path.write_text(f'[[claim]]\nid = "a"\n{lines}', encoding="utf-8")
        return _outcome(read_claims(path).claims[0].body, Settings(**settings))

    return run
