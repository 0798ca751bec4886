import pytest
from hypothesis import HealthCheck, settings
from lotkacheck.theorems import Settings
from lotkacheck.theorems.checker import check_body

pytest_plugins = ["pytester"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outcome_of():
    """Check a catalogue claim once in a session, for its own test and for the report's."""
    outcomes = {}

    def outcome(claim):
        if claim.id not in outcomes:
            outcomes[claim.id] = check_body(claim.body, Settings(figures=True))
        return outcomes[claim.id]

    return outcome
