"""What the prover hands back."""

from collections.abc import Mapping
from dataclasses import dataclass

from .tree import Expr


@dataclass(frozen=True)
class Step:
    """A sentence in plain text and, where it helps, a formula in LaTeX that we generated."""

    text: str
    latex: str = ""


@dataclass(frozen=True)
class Proof:
    """The steps, the facts that they take as given, and the points that they leave out."""

    method: str
    steps: tuple[Step, ...]
    givens: tuple[str, ...] = ()
    excluded: tuple[Step, ...] = ()
    scope: str = ""  # Empty if the whole statement is covered; otherwise such as "n = 2, 3".


@dataclass(frozen=True)
class Attempt:
    """A prover never refutes: it offers candidates, which the evaluator then decides."""

    proof: Proof | None = None
    candidates: tuple[Mapping[str, Expr], ...] = ()  # Suspected counterexamples.
    instances: tuple[Mapping[str, Expr], ...] = ()  # Points that seem to meet the assumptions.
    vacuous: bool = False  # Nothing meets the assumptions.
    reason: str = ""  # Why there is no proof of the whole statement.
