import subprocess
import sys

import pytest


@pytest.fixture
def lotkacheck(tmp_path):
    """Run the command as a whole process, in an empty folder."""

    def run(*arguments):
        command = [sys.executable, "-P", "-m", "lotkacheck.cli", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.fixture(autouse=True)
def utf8_pipes(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")
