"""Values that plain arithmetic gives. Reading has no time limit, so it calls no function."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

from ...symbolic.statement import Definition
from ...symbolic.tree import Binary, Brackets, Expr, MatrixTable, Name, Negation, Numeral

Rows: TypeAlias = list[list[Fraction]]  # A number is one row of one entry.

_MOST_BITS = 50_000


def exact_values(definitions: Iterable[Definition]) -> dict[str, Rows]:
    values: dict[str, Rows] = {}
    for definition in definitions:
        if rows := exact_value(definition.expression, values):
            values[definition.name] = rows
    return values


def exact_value(node: Expr, known: Mapping[str, Rows]) -> Rows | None:
    match node:
        case Numeral(value):
            return [[value]]
        case Name(name):
            return known.get(name)
        case MatrixTable(_, rows):
            return [[cell.value for cell in row] for row in rows]
        case Negation(operand):
            x = as_number(exact_value(operand, known))
            return None if x is None else [[-x]]
        case Binary(operator, left, right):
            x, y = as_number(exact_value(left, known)), as_number(exact_value(right, known))
            result = None if x is None or y is None else _operate(operator, x, y)
            return None if result is None else [[result]]
        case Brackets(items):
            rows = []
            for item in items:
                part = exact_value(item, known)
                if part is None or (isinstance(item, Name) and as_number(part) is None):
                    return None
                rows.append([entry for row in part for entry in row])
            return rows if len(set(map(len, rows))) == 1 else None
    return None


def as_number(rows: Rows | None) -> Fraction | None:
    return rows[0][0] if rows and len(rows) == len(rows[0]) == 1 else None


def _operate(operator: str, x: Fraction, y: Fraction) -> Fraction | None:
    if max(_bits(x), _bits(y)) > _MOST_BITS:
        return None
    match operator:
        case "+":
            return x + y
        case "-":
            return x - y
        case "*":
            return x * y
        case "/" if y != 0:
            return x / y
        case "^" if x != 0 and y.denominator == 1 and _bits(x) * abs(y) <= _MOST_BITS:
            return x**y.numerator
    return None


def _bits(x: Fraction) -> int:
    return x.numerator.bit_length() + x.denominator.bit_length()
