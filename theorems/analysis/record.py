"""What `analyze` found in one matrix or rate table, as plain data for the reports."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..claim import InputFile
from ..figure import Figure
from ..outcome import Shown


@dataclass(frozen=True)
class Quantity:
    key: str  # Its key in JSON: the vocabulary's name where there is one.
    name: str
    definition: str
    value: Shown | None  # None if it does not exist or stayed open, and then `reason` says why.
    reason: str = ""


@dataclass(frozen=True)
class Analysis:
    kind: Literal["matrix", "rates"]
    files: tuple[InputFile, ...]
    labels: tuple[str, ...]  # The classes or states.
    digits: int
    quantities: tuple[Quantity, ...]
    warnings: tuple[str, ...]
    figures: tuple[Figure, ...] = ()
