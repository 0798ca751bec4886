"""Collect `*.claims.toml` files and Python claims as tests, one test a claim.

pytest loads this module in every run, so all else is imported only once a claim is found.
"""

from pathlib import Path
from typing import Any

import pytest


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if not file_path.name.endswith(".claims.toml"):
        return None
    from .pytest_items import ClaimsFile

    return ClaimsFile.from_parent(parent, path=file_path)


def pytest_pycollect_makeitem(collector: pytest.Collector, obj: Any) -> pytest.Item | None:
    if (type(obj).__module__, type(obj).__name__) != ("lotkacheck.theorems.claim", "Claim"):
        return None
    from .pytest_items import ClaimItem

    return ClaimItem.from_parent(collector, name=obj.id, claim=obj)
