"""What it takes to declare a function of the claims language."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any, Literal

from ..tree import Expr


class Takes(Enum):
    """What a parameter accepts. A 1×1 matrix passes for a number, and a number for one."""

    REAL = "a number"
    SCALAR = "a number, which may be infinite or complex"
    WHOLE = "a whole number"
    NUMERIC = "a number or a matrix"
    MATRIX = "a matrix"
    SQUARE = "a square matrix"
    VECTOR = "a vector"
    STATES = "a list of states, counted from 1"  # Evaluators get them counted from 0.
    RATES = "a rate model"
    FUNCTION = "a function"
    LAZY = "any expression"  # Evaluators get a thunk, and call it only if they need the value.


class Gives(Enum):
    SCALAR = "a number"
    TRUTH = "true or false"
    SAME = "the shape of the first argument"
    TRANSPOSED = "the shape of the first argument, transposed"
    VECTOR = "a vector with an entry for each class or state of the first argument"
    SQUARE = "a square matrix with a row for each class or state of the first argument"
    MATRIX = "a matrix"
    RATES = "a rate model"


@dataclass(frozen=True)
class Function:
    """One form of a vocabulary function; a name may have forms with different argument counts.

    `latex` holds #1, #2, ... for the typeset arguments; if empty, the name is set upright.
    `evaluate` takes and returns `numeric` values. `symbolic` takes the prover's translation
    context and the translated arguments; without it the prover treats the call as unknown.
    For `diff` it may give its `slope`, the tree of d f(u, v) from those of u, v, du and dv, or an
    `expansion`, the tree of f(u, v) in other functions. A function of one argument may give
    `analytic`, its value on a complex Arb ball under Arb's `analytic` flag, for quadrature.
    """

    name: str
    parameters: Mapping[str, Takes]
    gives: Gives
    doc: str
    evaluate: Callable[..., Any]
    latex: str = ""
    symbolic: Callable[..., Any] | None = None
    slope: Callable[..., Expr] | None = None
    expansion: Callable[..., Expr] | None = None
    analytic: Callable[[Any, bool], Any] | None = None
    repeats: bool = False  # The last parameter may be given any further number of times.
    same_order: bool = False  # All matrices and vectors passed have the same number of rows.
    binds: Literal["", "variable", "derivative"] = ""  # Written f(body, x, ...): see `tree`.

    def accepts(self, count: int) -> bool:
        return count == len(self.parameters) or (self.repeats and count > len(self.parameters))

    def takes(self, count: int) -> list[Takes]:
        """What each of `count` arguments must be."""
        kinds = list(self.parameters.values())
        return kinds + kinds[-1:] * (count - len(kinds))
