"""A whole run: its settings, each claim with its outcome, and what that means for the caller."""

from dataclasses import dataclass

from .claim import Claim, Source
from .outcome import Outcome, Verdict


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Only `seed`, `cases` and `digits` bear on verdicts; time and memory are backstops."""

    seed: int = 0
    cases: int | None = None  # None: as many as suit the cost of each claim.
    digits: int = 50
    timeout: float = 120
    memory_mb: int = 2048
    jobs: int | None = None  # None: all cores.
    probe: bool = False
    figures: bool = False


@dataclass(frozen=True)
class Result:
    claim: Claim
    outcome: Outcome

    @property
    def unexpected(self) -> bool:
        """A verdict other than `expect`, or a refutation where nothing was expected."""
        if self.claim.expect:
            return self.outcome.verdict not in self.claim.expect
        return self.outcome.verdict is Verdict.REFUTED


@dataclass(frozen=True)
class Section:
    source: Source
    results: tuple[Result, ...]


@dataclass(frozen=True)
class Run:
    sections: tuple[Section, ...]
    settings: Settings

    @property
    def results(self) -> tuple[Result, ...]:
        return tuple(result for section in self.sections for result in section.results)

    @property
    def exit_status(self) -> int:
        """1 if anything was unexpected, else 3 if anything is undecided, else 0."""
        if any(result.unexpected for result in self.results):
            return 1
        return 3 if any(r.outcome.verdict is Verdict.UNDECIDED for r in self.results) else 0
