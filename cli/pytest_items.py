"""The pytest items that stand for claims."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from rich.console import Console

from ..reports.terminal import print_subject
from ..theorems.claim import Claim, Source
from ..theorems.faults import InputError
from ..theorems.outcome import Verdict
from ..theorems.pool import Worker
from ..theorems.reading import read_claims
from ..theorems.run import Result, Run, Section, Settings

_WORKER = pytest.StashKey[Worker]()


class ClaimsFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        try:
            claims = read_claims(self.path).claims
        except InputError as error:
            yield Unusable.from_parent(self, name="faults", message=str(error))
        else:
            yield from (ClaimItem.from_parent(self, name=c.id, claim=c) for c in claims)


class Unusable(pytest.Item):
    """Fails as a test, so that the faults of one file do not stop the collection of others."""

    def __init__(self, *, message: str, **keywords: Any) -> None:
        super().__init__(**keywords)
        self._message = message

    def runtest(self) -> None:
        pytest.fail(self._message, pytrace=False)


class ClaimItem(pytest.Item):
    """Passes as the command would with status 0: an undecided claim is no pass."""

    def __init__(self, *, claim: Claim, **keywords: Any) -> None:
        super().__init__(**keywords)
        self._claim = claim

    def runtest(self) -> None:
        claim, settings = self._claim, Settings()
        if _WORKER not in self.config.stash:
            self.config.stash[_WORKER] = Worker()
            self.config.add_cleanup(self.config.stash[_WORKER].close)
        result = Result(claim, self.config.stash[_WORKER].check(claim.body, settings))
        if result.unexpected or (result.outcome.verdict is Verdict.UNDECIDED and not claim.expect):
            source = Source(self.path.name, "", (claim,))
            text = io.StringIO()
            print_subject(Run((Section(source, (result,)),), settings), Console(file=text))
            pytest.fail(text.getvalue(), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, max(self._claim.line - 1, 0), self._claim.id
