"""Counts of verdicts. Repairs are ours, so they are counted apart from the authors' claims."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..theorems.claim import Cause
from ..theorems.outcome import Verdict
from ..theorems.run import Result, Section
from .wording import counted

SUBSTANCE = (Cause.WRONG, Cause.MISSING_HYPOTHESIS)


@dataclass(frozen=True)
class Entry:
    """A claim with the corrected statement that belongs under it."""

    result: Result
    repair: "Entry | None" = None

    @property
    def repairs(self) -> tuple[Result, ...]:
        """The repair, the repair of that, and so on."""
        return (self.repair.result, *self.repair.repairs) if self.repair else ()


def entries(section: Section) -> tuple[Entry, ...]:
    """The claims in order. A repair whose erratum is not in the run stands as a claim."""
    by_id = {result.claim.id: result for result in section.results}
    nested = {f"{name}/repaired" for name in by_id}

    def entry(result: Result) -> Entry:
        repair = by_id.get(f"{result.claim.id}/repaired")
        return Entry(result, entry(repair) if repair else None)

    return tuple(entry(result) for result in section.results if result.claim.id not in nested)


@dataclass(frozen=True)
class Tally:
    claims: Counter[Verdict]
    repairs: Counter[Verdict]
    causes: Counter[Cause | None]  # Of the refuted claims.
    unexpected: int

    @staticmethod
    def of(sections: Iterable[Section]) -> "Tally":
        found = [entry for section in sections for entry in entries(section)]
        claims = [entry.result for entry in found]
        repairs = [repair for entry in found for repair in entry.repairs]
        return Tally(
            Counter(result.outcome.verdict for result in claims),
            Counter(result.outcome.verdict for result in repairs),
            Counter(r.claim.cause for r in claims if r.outcome.verdict is Verdict.REFUTED),
            sum(map(against_expectation, claims + repairs)),
        )

    def sentences(self) -> list[str]:
        """The counts in words, with matters of substance first among the refutations."""
        if not self.claims:
            return ["No claims."]
        said = [f"{counted(self.claims.total(), 'claim')}: {_listed(self.claims)}."]
        if any(self.causes):
            said.append(f"Of the {self.causes.total()} refuted: {self._causes()}.")
        if self.repairs:
            repairs = counted(self.repairs.total(), "corrected statement")
            said.append(f"{repairs}, counted apart: {_listed(self.repairs)}.")
        if self.unexpected:
            said.append(f"{counted(self.unexpected, 'verdict')} other than expected.")
        return said

    def _causes(self) -> str:
        wrong, missing = (self.causes[cause] for cause in SUBSTANCE)
        kinds = _nonzero([(wrong, "wrong"), (missing, "missing a hypothesis")])
        parts = [counted(wrong + missing, "matter of substance", "matters of substance")]
        if kinds:
            parts[0] += f" ({kinds})"
        if self.causes[None]:
            parts.append(f"{self.causes[None]} with no cause given")
        if self.causes[Cause.MISPRINT]:
            parts.append(counted(self.causes[Cause.MISPRINT], "misprint"))
        if self.causes[Cause.READING]:
            parts.append(
                counted(self.causes[Cause.READING], "matter of reading", "matters of reading")
            )
        return "; ".join(parts)


def against_expectation(result: Result) -> bool:
    """Whether the claim states an expectation and its verdict is another."""
    return bool(result.claim.expect) and result.unexpected


def _listed(counts: Counter[Verdict]) -> str:
    return _nonzero([(counts[verdict], verdict.value) for verdict in Verdict])


def _nonzero(counts: Sequence[tuple[int, str]]) -> str:
    return ", ".join(f"{count} {what}" for count, what in counts if count)
