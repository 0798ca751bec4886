import os
import pickle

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
def outcome_of(tmp_path_factory):
    """Check a catalogue claim once in a run, for its own test and for the report's."""
    folder = tmp_path_factory.getbasetemp()
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        folder = folder.parent  # This run's own, and shared by its workers.

    def outcome(claim):
        path = folder / f"{claim.id.replace('/', '--')}.pickle"
        if not path.exists():
            draft = path.with_suffix(f".{worker}")
            draft.write_bytes(pickle.dumps(check_body(claim.body, Settings(figures=True))))
            draft.replace(path)
        return pickle.loads(path.read_bytes())

    return outcome
