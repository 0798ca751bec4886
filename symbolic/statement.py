"""A mathematical statement: variables with domains, definitions, assumptions and a conclusion."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, TypeAlias

from .errors import FormulaError
from .tree import Call, Expr, Lambda, Name, free_names, map_children, substitute


@dataclass(frozen=True)
class Interval:
    """Real numbers; None is an infinite end. `positive` is Interval(0, None, low_open=True)."""

    low: Fraction | None = None
    high: Fraction | None = None
    low_open: bool = False
    high_open: bool = False


@dataclass(frozen=True)
class Integers:
    """low..high, both included."""

    low: int
    high: int


@dataclass(frozen=True)
class Functions:
    """Continuous real functions on the real line."""


Family: TypeAlias = Literal[
    "matrix",
    "positive_matrix",
    "irreducible",
    "primitive",
    "leslie",
    "survival",
    "vector",
    "states",
    "rates",
]


@dataclass(frozen=True)
class Sized:
    """A family such as irreducible(n). The size is a number, or an earlier integer variable."""

    family: Family
    size: int | str


Domain: TypeAlias = Interval | Integers | Functions | Sized


@dataclass(frozen=True)
class Variable:
    name: str
    domain: Domain


@dataclass(frozen=True)
class Definition:
    name: str
    expression: Expr


@dataclass(frozen=True)
class Statement:
    """For all values of the variables that meet the assumptions, the conclusion holds.

    All names are distinct, and a definition uses only variables and earlier definitions. A point
    at which an assumption or the conclusion is undefined is outside the statement. `and`, `or`
    and `implies` read from left to right and stop once settled, so the left can guard the right.
    """

    conclusion: Expr
    variables: tuple[Variable, ...] = ()
    definitions: tuple[Definition, ...] = ()
    assumptions: tuple[Expr, ...] = ()

    def with_open_derivatives(self) -> Statement:
        """Write out, inside each diff(f, x), the definitions through which f depends on x.

        Afterwards plain lexical scoping is right: evaluators and provers start from this form.
        Raises `FormulaError` where an integral or sum leaves open whether a definition runs too.
        """
        definitions: list[Definition] = []
        for definition in self.definitions:
            opened = open_derivatives(definition.expression, definitions)
            definitions.append(Definition(definition.name, opened))
        return replace(
            self,
            definitions=tuple(definitions),
            conclusion=open_derivatives(self.conclusion, definitions),
            assumptions=tuple(open_derivatives(a, definitions) for a in self.assumptions),
        )


def needed_definitions(
    definitions: Iterable[Definition], expressions: Iterable[Expr]
) -> tuple[Definition, ...]:
    """Those definitions that the expressions use, directly or not, in their order."""
    wanted = set().union(*map(free_names, expressions))
    kept = []
    for definition in reversed(tuple(definitions)):
        if definition.name in wanted:
            kept.append(definition)
            wanted |= free_names(definition.expression)
    return tuple(reversed(kept))


def open_derivatives(node: Expr, definitions: Sequence[Definition]) -> Expr:
    """One expression's part of `Statement.with_open_derivatives`, given opened definitions."""
    match node:
        case Call("diff", (Lambda(x, body), point)):
            body = open_derivatives(body, definitions)
            written_out: dict[str, Expr] = {}
            for definition in _depending_on(x, definitions, body):
                written_out[definition.name] = substitute(definition.expression, written_out)
            body = substitute(body, written_out)
            if isinstance(body, Name) and body.name != x:
                raise FormulaError(
                    f"`{body.name}` does not depend on `{x}`, so this derivative would be 0",
                    node.at,
                    f"Define {body.name} through {x} under `let`, or declare it a function.",
                )
            return replace(node, arguments=(Lambda(x, body), open_derivatives(point, definitions)))
    node = map_children(node, lambda child: open_derivatives(child, definitions))
    if isinstance(node, Lambda) and (
        clash := _depending_on(node.parameter, definitions, node.body)
    ):
        name, x = clash[-1].name, node.parameter
        raise FormulaError(
            f"`{name}` is defined through `{x}`, and here `{x}` is also a running variable",
            node.at,
            f"If {name} runs with it, define {name} as `{x} -> ...` and write {name}({x}); "
            "if not, give the running variable another name.",
        )
    return node


def _depending_on(x: str, definitions: Sequence[Definition], body: Expr) -> list[Definition]:
    found: list[Definition] = []
    for definition in needed_definitions(definitions, [Lambda(x, body)]):
        uses = free_names(definition.expression)
        if definition.name != x and uses & {x, *(earlier.name for earlier in found)}:
            found.append(definition)
    return found
