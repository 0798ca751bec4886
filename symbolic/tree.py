"""The expression tree that is parsed, evaluated, proved, mutated and typeset.

`Lambda` is the only node that binds a name. The parser writes `integral(f, x, a, b)` as
`Call("integral", (Lambda("x", f), a, b))`, and likewise `limit(f, x, a)`, `sum(f, k, a, b)` and
`product(f, k, a, b)`. `diff(f, x)` becomes `Call("diff", (Lambda("x", f), Name("x")))`: the
derivative of the function, taken at the point given second.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from ..numeric.rates.model import RateModel
    from ..numeric.real import Number

Operator: TypeAlias = Literal["+", "-", "*", "/", "^"]
Relation: TypeAlias = Literal["==", "!=", "<", "<=", ">", ">="]


@dataclass(frozen=True)
class Expr:
    """Any node. `at` is the offset in the formula's text, for messages."""

    at: int = field(default=0, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Numeral(Expr):
    """An exact number and how it was written: "0.50", "3.0e-9", "57%", or in a table "-1/3"."""

    value: Fraction
    text: str

    @staticmethod
    def of(value: Fraction | int) -> Numeral:
        return Numeral(Fraction(value), str(value))

    @property
    def unit(self) -> Fraction:
        """The worth of one unit in the last printed digit; 0 for a fraction, which is exact."""
        if "/" in self.text:
            return Fraction(0)
        exponent = int(Decimal(self.text.removesuffix("%")).as_tuple().exponent)
        return Fraction(10) ** (exponent - 2 * self.text.endswith("%"))

    @property
    def is_decimal(self) -> bool:
        """Whether it may have been rounded: not zero, not a plain integer, not a fraction."""
        return self.value != 0 and any(mark in self.text for mark in ".eE%")


@dataclass(frozen=True)
class Name(Expr):
    """A declared name: a variable, a definition, or the parameter of an enclosing `Lambda`."""

    name: str


@dataclass(frozen=True)
class Constant(Expr):
    name: Literal["oo", "pi"]


@dataclass(frozen=True)
class Negation(Expr):
    operand: Expr


@dataclass(frozen=True)
class Binary(Expr):
    operator: Operator
    left: Expr
    right: Expr


@dataclass(frozen=True)
class Comparison(Expr):
    """A chain such as 0 < x <= 1, with one more operand than relations."""

    operands: tuple[Expr, ...]
    relations: tuple[Relation, ...]


@dataclass(frozen=True)
class Logic(Expr):
    """`not` has one operand, `implies` and `iff` two, `and` and `or` two or more."""

    connective: Literal["and", "or", "not", "implies", "iff"]
    operands: tuple[Expr, ...]


@dataclass(frozen=True)
class Call(Expr):
    """A function of the vocabulary."""

    function: str
    arguments: tuple[Expr, ...]


@dataclass(frozen=True)
class Lambda(Expr):
    """A function of one variable, written `x -> body`."""

    parameter: str
    body: Expr


@dataclass(frozen=True)
class Apply(Expr):
    """A declared function at a point: m(a)."""

    function: Expr
    argument: Expr


@dataclass(frozen=True)
class Index(Expr):
    """v[i] or K[i, j], counted from 1."""

    base: Expr
    indices: tuple[Expr, ...]


@dataclass(frozen=True)
class Brackets(Expr):
    """[a, b] is a column; [[a, b], [c, d]] is a matrix by rows."""

    items: tuple[Expr, ...]


@dataclass(frozen=True)
class MatrixTable(Expr):
    """A matrix read from the file `source`, with its numbers as printed there."""

    source: str
    rows: tuple[tuple[Numeral, ...], ...]
    labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class RateTable(Expr):
    """A rate model read from `source`. `build` makes it from one value for each of `cells`."""

    source: str
    cells: tuple[Numeral, ...]
    build: Callable[[Sequence[Number]], RateModel] = field(compare=False, repr=False)


_LEAVES = (Numeral, Name, Constant, MatrixTable, RateTable)


def map_children(node: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The node with `change` applied to each direct subexpression, from left to right."""
    if isinstance(node, _LEAVES):
        return node
    changes = {}
    for slot in fields(node):
        value = getattr(node, slot.name)
        if isinstance(value, Expr):
            changes[slot.name] = change(value)
        elif isinstance(value, tuple) and value and isinstance(value[0], Expr):
            changes[slot.name] = tuple(map(change, value))
    return replace(node, **changes)


def children(node: Expr) -> Iterator[Expr]:
    if not isinstance(node, _LEAVES):
        for slot in fields(node):
            value = getattr(node, slot.name)
            parts = value if isinstance(value, tuple) else (value,)
            yield from (part for part in parts if isinstance(part, Expr))


def walk(node: Expr) -> Iterator[Expr]:
    """The node and all below it, parents first."""
    yield node
    for child in children(node):
        yield from walk(child)


def free_names(node: Expr) -> set[str]:
    if isinstance(node, Name):
        return {node.name}
    names = set().union(*map(free_names, children(node)))
    return names - {node.parameter} if isinstance(node, Lambda) else names


def substitute(node: Expr, replacements: Mapping[str, Expr]) -> Expr:
    """Replace free names, renaming a bound one where it would capture a name brought in."""
    if isinstance(node, Name):
        return replacements.get(node.name, node)
    if not isinstance(node, Lambda):
        return map_children(node, lambda child: substitute(child, replacements))
    inner = {name: replacements[name] for name in free_names(node) if name in replacements}
    brought_in = set().union(*map(free_names, inner.values()))
    parameter = node.parameter
    if parameter in brought_in:
        while parameter in brought_in | free_names(node.body):
            parameter += "_"
        inner[node.parameter] = Name(parameter)
    return Lambda(parameter, substitute(node.body, inner), at=node.at)


def call(function: str, *arguments: Expr) -> Call:
    return Call(function, arguments)


def times(first: Expr, *others: Expr) -> Expr:
    return reduce(lambda left, right: Binary("*", left, right), others, first)
