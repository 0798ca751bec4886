"""Faults in what the user gave us, each with its place, its cause and its mend."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    file: str
    line: int  # From 1; 0 if the fault is in no one line.
    cause: str
    mend: str = ""
    excerpt: str = ""  # The text of that line.
    column: int | None = None  # Offset in the excerpt to point at.

    def __str__(self) -> str:
        lines = [f"{self.file}{f':{self.line}' if self.line else ''}: {self.cause}"]
        if self.excerpt:
            start = max(0, (self.column or 0) - 60)
            lines.append(f"{self.line:>5} | {self.excerpt[start : start + 100]}")
            if self.column is not None:
                lines.append(f"{'':>5} | {' ' * (self.column - start)}^")
        return "\n".join([*lines, self.mend] if self.mend else lines)


class InputError(ValueError):
    """Input that cannot be used. `faults` lists everything found wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.faults))
