"""Whether a given value lies in its variable's domain. One that does not would refute nothing."""

from collections.abc import Iterator
from fractions import Fraction

from ...numeric.coercion import as_matrix
from ...numeric.matrices import is_irreducible, is_primitive
from ...symbolic.shapes import Shape
from ...symbolic.statement import Domain, Functions, Integers, Interval, Sized
from ...symbolic.tree import Comparison, Expr, Name, Negation, Numeral, call, times
from .exact import Rows, as_number


def size_of(domain: Sized, shape: Shape) -> int | None:
    """The size that a value of this shape gives its domain."""
    size = shape.length if domain.family == "vector" else shape.rows
    return size if isinstance(size, int) and domain.family != "states" else None


def objection(domain: Domain, shape: Shape, rows: Rows | None) -> str | None:
    """Why the value is certainly outside the domain. `rows` is the value, if it is known."""
    if shape.kind == "unknown":
        return None
    if isinstance(domain, Functions):
        return None if shape.kind == "function" else "it must be a function, such as a -> a^2"
    if isinstance(domain, Sized):
        return _sized_objection(domain, shape, rows)
    if not shape.may_be_number:
        return f"it must be a number, not {shape}"
    x = as_number(rows)
    if isinstance(domain, Integers):
        if x is None or x.denominator != 1 or not domain.low <= x <= domain.high:
            return f"it must be a whole number from {domain.low} to {domain.high}"
        return None
    if x is None:
        return None
    if domain.low is not None and (x <= domain.low if domain.low_open else x < domain.low):
        return f"it must be {'above' if domain.low_open else 'at least'} {domain.low}"
    if domain.high is not None and (x >= domain.high if domain.high_open else x > domain.high):
        return f"it must be {'below' if domain.high_open else 'at most'} {domain.high}"
    return None


def conditions(name: str, domain: Domain) -> Iterator[Expr]:
    """The domain as assumptions, for a value such as sqrt(2) that only the checker can compute."""
    value, zero = Name(name), Numeral.of(0)
    if isinstance(domain, Interval):
        if domain.low is not None:
            yield Comparison((value, _signed(domain.low)), (">" if domain.low_open else ">=",))
        if domain.high is not None:
            yield Comparison((value, _signed(domain.high)), ("<" if domain.high_open else "<=",))
    elif isinstance(domain, Sized) and domain.family == "rates":
        yield call("is_irreducible", call("net_reproduction_matrix", value))
        yield Comparison((call("total_reproductive_value", value, zero), zero), (">",))
    elif isinstance(domain, Sized):
        yield Comparison((value, zero), (">" if domain.family == "positive_matrix" else ">=",))
        if domain.family in ("irreducible", "primitive"):
            yield call(f"is_{domain.family}", value)
        elif domain.family == "vector":
            yield Comparison((value, zero), ("!=",))
        elif domain.family == "survival":
            size = Name(domain.size) if isinstance(domain.size, str) else Numeral.of(domain.size)
            column_sums = times(call("transpose", value), call("ones", size))
            yield Comparison((column_sums, Numeral.of(1)), ("<",))


def _signed(x: Fraction) -> Expr:
    return Negation(Numeral.of(-x)) if x < 0 else Numeral.of(x)


def _sized_objection(domain: Sized, shape: Shape, rows: Rows | None) -> str | None:
    family, size = domain.family, domain.size
    if family == "rates":
        if shape.kind != "rates":
            return f"it must be a rate model, not {shape}"
    elif family in ("vector", "states"):
        if not shape.may_be_vector:
            return f"it must be a list such as [1, 2], not {shape}"
    elif not shape.may_be_square:
        return f"it must be a square matrix, not {shape}"
    if isinstance(size, int) and size_of(domain, shape) not in (None, size):
        return f"its size must be {size}, not {size_of(domain, shape)}"
    if rows is None:
        return "it must be written in plain numbers" if family in ("leslie", "states") else None
    entries = [entry for row in rows for entry in row]
    if family == "states":
        most = size if isinstance(size, int) else max(entries) + 1
        proper = len(set(entries)) == len(entries) < most
        if not proper or not all(x.denominator == 1 and 1 <= x <= most for x in entries):
            return "it must list some states but not all, each once, counted from 1"
        return None
    if min(entries) < 0:
        return "it must have no negative entry"
    return _family_objection(family, rows, entries)


def _family_objection(family: str, rows: Rows, entries: list[Fraction]) -> str | None:
    match family:
        case "positive_matrix" if min(entries) == 0:
            return "every entry must be positive"
        case "vector" if max(entries) == 0:
            return "it must not be all zeros"
        case "survival" if any(sum(column) >= 1 for column in zip(*rows, strict=True)):
            return "every column must sum to less than 1"
        case "irreducible" if not is_irreducible(as_matrix(rows)):
            return "it must be irreducible"
        case "primitive" if not is_primitive(as_matrix(rows)):
            return "it must be primitive"
        case "leslie" if not _is_leslie(rows):
            return "it must have some fertility, survival in (0, 1] below the diagonal, and zeros"
    return None


def _is_leslie(rows: Rows) -> bool:
    return any(rows[0]) and all(
        0 < entry <= 1 if j == i else entry == 0
        for i, row in enumerate(rows[1:])
        for j, entry in enumerate(row)
    )
