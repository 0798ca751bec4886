"""Write a tree in the plain syntax, with no more brackets than it needs to be read back."""

import re
from enum import IntEnum
from fractions import Fraction

from flint import fmpq

from .. import tree
from ..parsing.domains import NAMED_DOMAINS
from ..statement import Domain, Integers, Interval, Sized
from ..vocabulary import form_of

_READABLE = re.compile(r"-?(?!0\d)(\d+/[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?%?)", re.ASCII)


class Binding(IntEnum):
    """How tightly a piece holds together; a looser piece needs brackets inside a tighter one."""

    FUNCTION = 0
    OR = 1
    AND = 2
    NOT = 3
    COMPARISON = 4
    SUM = 5
    PRODUCT = 6
    SIGNED = 7
    POWER = 8
    ATOM = 9


def to_text(expr: tree.Expr) -> str:
    """Plain syntax that parses back to an equal value. A rate table is only named."""
    return _written(expr)[0]


def domain_text(domain: Domain) -> str:
    for name, named in NAMED_DOMAINS.items():
        if domain == named:
            return name
    match domain:
        case Integers(low, high):
            return f"{low}..{high}"
        case Sized(family, size):
            return f"{family}({size})"
    assert isinstance(domain, Interval)
    left = "(" if domain.low_open or domain.low is None else "["
    right = ")" if domain.high_open or domain.high is None else "]"
    low = "-oo" if domain.low is None else fraction_text(domain.low)
    high = "oo" if domain.high is None else fraction_text(domain.high)
    return f"{left}{low}, {high}{right}"


def fraction_text(value: Fraction) -> str:
    return str(fmpq(value.numerator, value.denominator))  # Python refuses to print long integers.


def numeral_text(numeral: tree.Numeral) -> str:
    """As it was written, if the plain syntax can read that."""
    return numeral.text if _READABLE.fullmatch(numeral.text) else fraction_text(numeral.value)


def _within(node: tree.Expr, least: int) -> str:
    text, binding = _written(node)
    return text if binding >= least else f"({text})"


def _listed(nodes: tuple[tree.Expr, ...]) -> str:
    return ", ".join(map(to_text, nodes))


def _written(node: tree.Expr) -> tuple[str, Binding]:
    match node:
        case tree.Numeral():
            text = numeral_text(node)
            if "/" in text:
                return text, Binding.PRODUCT
            return text, Binding.SIGNED if text.startswith("-") else Binding.ATOM
        case tree.Name(name) | tree.Constant(name):
            return name, Binding.ATOM
        case tree.Negation(operand):
            return f"-{_within(operand, Binding.POWER)}", Binding.SIGNED
        case tree.Binary("^", base, exponent):
            text = f"{_within(base, Binding.ATOM)}^{_within(exponent, Binding.SIGNED)}"
            return text, Binding.POWER
        case tree.Binary(operator, left, right):
            binding = Binding.SUM if operator in "+-" else Binding.PRODUCT
            sign = f" {operator} " if operator in "+-" else operator
            return f"{_within(left, binding)}{sign}{_within(right, binding + 1)}", binding
        case tree.Comparison(operands, relations):
            first, *rest = (_within(operand, Binding.SUM) for operand in operands)
            links = (f" {sign} {side}" for sign, side in zip(relations, rest, strict=True))
            return first + "".join(links), Binding.COMPARISON
        case tree.Logic("not", (operand,)):
            return f"not {_within(operand, Binding.NOT)}", Binding.NOT
        case tree.Logic("and" | "or" as word, operands):
            binding = Binding.AND if word == "and" else Binding.OR
            return f" {word} ".join(_within(part, binding + 1) for part in operands), binding
        case tree.Logic(word, operands):
            return f"{word}({_listed(operands)})", Binding.ATOM
        case tree.Call(name):
            return f"{name}({_listed(_as_written(node))})", Binding.ATOM
        case tree.Lambda(parameter, body):
            return f"{parameter} -> {to_text(body)}", Binding.FUNCTION
        case tree.Apply(function, argument):
            head = function.name if isinstance(function, tree.Name) else f"({to_text(function)})"
            return f"{head}({to_text(argument)})", Binding.ATOM
        case tree.Index(base, indices):
            return f"{_within(base, Binding.ATOM)}[{_listed(indices)}]", Binding.ATOM
        case tree.Brackets(items):
            return f"[{_listed(items)}]", Binding.ATOM
        case tree.MatrixTable(_, rows):
            return _written(tree.Brackets(tuple(map(tree.Brackets, rows))))
    assert isinstance(node, tree.RateTable)
    return f"<rates from {node.source}>", Binding.ATOM


def _as_written(call: tree.Call) -> tuple[tree.Expr, ...]:
    form = form_of(call.function, len(call.arguments))
    match form and form.binds, call.arguments:
        case "variable", (tree.Lambda(parameter, body), *rest):
            return (body, tree.Name(parameter), *rest)
        case "derivative", (tree.Lambda(parameter, body), tree.Name(point)) if point == parameter:
            return (body, tree.Name(parameter))
    return call.arguments
