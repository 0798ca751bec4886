"""Claims written in Python: a function that gathers evidence, and what that evidence can show."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from typing import Any


class Basis(Enum):
    """How the evidence bears on the claim, and so the strongest verdict that it can reach."""

    PROOF = "symbolic steps cover every case, and numbers check them again"
    INSTANCE = "the claim has no free variables, and exact comparisons decide it"
    SAMPLES = "the claim is general, and cases sample it"


@dataclass(frozen=True)
class Procedure:
    """`function` takes a `Check`. Each twin names keyword arguments that make the claim false."""

    function: Callable[..., None]
    basis: Basis
    twins: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def variant(self, **arguments: Any) -> Procedure:
        """The same check of another formula: an erratum as printed, or a false twin."""
        return Procedure(partial(self.function, **arguments), self.basis)


def procedure(
    basis: Basis, *, twins: Mapping[str, Mapping[str, Any]] | None = None
) -> Callable[[Callable[..., None]], Procedure]:
    """Decorate a function whose first argument is a `Check`."""
    return lambda function: Procedure(function, basis, twins or {})
