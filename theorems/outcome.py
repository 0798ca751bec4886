"""What checking a claim found: the verdict and its evidence, as plain data for the reports."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TypeAlias

from ..symbolic.proof import Proof
from .figure import Figure


class Verdict(StrEnum):
    PROVED = "proved"
    CONFIRMED = "confirmed"
    TESTED = "tested"
    ROUNDING = "rounding"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    NOT_CHECKABLE = "not-checkable"

    @property
    def holds(self) -> bool:
        return self in (Verdict.PROVED, Verdict.CONFIRMED, Verdict.TESTED)


# Decimal strings or exact fractions, nested like the value.
Shown: TypeAlias = "str | list[Shown]"


@dataclass(frozen=True)
class Sides:
    """One comparison with the values of both sides. `relation` is the one that was claimed."""

    label: str
    left: Shown
    relation: str
    right: Shown
    holds: bool
    error: str = ""  # For uncertified numerics and agreements: the error allowed, and why.


@dataclass(frozen=True)
class Digits:
    """One printed number beside the computed one, which is in the same notation but longer."""

    label: str  # Such as "[2, 1]"; empty for a lone number.
    printed: str
    computed: str
    agrees: bool
    allowed: tuple[str, str] | None = None  # Bounds on the value over all roundings of the inputs.


@dataclass(frozen=True)
class Sampling:
    cases: int  # Met the assumptions and were decided.
    agreements: int = 0  # Met them, but the sides only agreed to the working precision.
    skipped: int = 0  # Missed the assumptions, were undefined, or stayed open.
    sizes: Mapping[str, int] = field(default_factory=dict)  # Such as {"n = 2": 40}.
    ties: int = 0  # Decided cases in which a threshold was met exactly.


@dataclass(frozen=True)
class Trial:
    """An edited claim and its verdict."""

    edit: str
    verdict: Verdict
    witness: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Probe:
    dropped: tuple[Trial, ...] = ()  # Each assumption dropped, or domain widened, in turn.
    mutants: tuple[Trial, ...] = ()  # Small edits, or the false twins of a Python claim.


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    method: str = ""  # A few words, such as "exact arithmetic".
    summary: str = ""  # The evidence in one line.
    reason: str = ""  # For `undecided` and `not-checkable`.
    value: Shown | None = None
    witness: Mapping[str, str] = field(default_factory=dict)  # Expressions that `let` accepts.
    sides: tuple[Sides, ...] = ()
    digits: tuple[Digits, ...] = ()
    sampling: Sampling | None = None
    proof: Proof | None = None
    remarks: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()
    probe: Probe | None = None
    figures: tuple[Figure, ...] = ()


def undecided(reason: str) -> Outcome:
    return Outcome(Verdict.UNDECIDED, summary=reason, reason=reason)


def with_unfinished_probe(outcome: Outcome, reason: str) -> Outcome:
    return replace(outcome, remarks=(*outcome.remarks, f"The probe did not finish: {reason}."))
