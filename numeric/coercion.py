"""Turn what Python users hold (lists, NumPy, SymPy, strings) into exact numbers and matrices."""

import numbers
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import chain, compress, count, repeat
from operator import mul
from typing import Any

from flint import fmpq, fmpq_mat, fmpz

from . import elementary
from .errors import InvalidInput, Undefined
from .matrix import Matrix
from .real import Number, Real, rational, total

_NUMERAL = re.compile(r"[+-]?(\d+/\d*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?)", re.ASCII)
_ZERO, _TEN = fmpq(0), fmpq(10)
_POWERS_OF_TEN = [fmpz(10) ** k for k in range(25)]  # More decimals than a float's repr has.
_SYMPY_RULES: dict[str, Callable[..., Number]] = {
    "Add": lambda *terms: total(terms),
    "Mul": lambda *factors: reduce(mul, factors),
    "Pow": elementary.power,
    "exp": elementary.exp,
    "log": elementary.log,
    "Pi": lambda: elementary.PI,
    "Exp1": lambda: elementary.exp(fmpq(1)),
}


def as_number(value: Any, name: str = "the value") -> Number:
    """Read a float as the decimal that it prints as, so that 0.1 is 1/10."""
    if isinstance(value, fmpq | Real):
        return value
    if isinstance(value, int | fmpz):
        return fmpq(value)
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    if hasattr(value, "man_exp") and hasattr(value, "_mpf_") and value * 0 == 0:
        return dyadic(value)  # An mpmath number would print at the global precision.
    if isinstance(value, str | Decimal | numbers.Real):
        text = str(value).strip()
        if _NUMERAL.fullmatch(text):
            return rational(Fraction(text))
    with suppress(Undefined):
        if getattr(value, "is_number", False) and (number := _from_sympy(value, name)) is not None:
            return number
    raise InvalidInput(f"{name} is {value!r}, which is not a finite real number")


def dyadic(x: Any) -> fmpq:
    """The exact value of a finite mpmath real."""
    negative, mantissa, exponent, _ = x._mpf_
    return (-1) ** negative * int(mantissa) * fmpq(2) ** int(exponent)


def as_matrix(value: Any, name: str = "the matrix") -> Matrix:
    """A flat sequence becomes a column."""
    if isinstance(value, Matrix):
        return value
    if isinstance(value, fmpq_mat):
        return Matrix.from_exact(fmpq_mat(value))
    rows = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(rows, list | tuple) or not rows:
        raise InvalidInput(f"{name} is {value!r}, but a list of rows is needed")
    rows = [row.tolist() if getattr(row, "ndim", 0) else row for row in rows]
    rows = [row if isinstance(row, list | tuple) else [row] for row in rows]
    if len(set(map(len, rows))) == 1:
        entries = _from_plain(list(chain.from_iterable(rows)))
        if entries is not None:
            return Matrix(len(rows), len(rows[0]), entries)
    return Matrix.from_rows([_as_row(row, i, name) for i, row in enumerate(rows, 1)])


def as_vector(value: Any, name: str = "the vector") -> Matrix:
    matrix = as_matrix(value, name)
    if min(matrix.shape) != 1:
        raise InvalidInput(f"{name} is {matrix.rows}×{matrix.columns}, but a vector is needed")
    return Matrix.column(matrix.entries)


def _from_sympy(value: Any, name: str) -> Number | None:
    """By the names of SymPy's classes, so that other users need not import it."""
    rule = _SYMPY_RULES.get(type(value).__name__)
    return rule(*(as_number(part, name) for part in value.args)) if rule else None


def _as_row(row: Sequence[Any], number: int, name: str) -> list[Number]:
    return _from_plain(row) or [
        as_number(x, f"entry ({number}, {j}) of {name}") for j, x in enumerate(row, 1)
    ]


def _from_plain(items: Sequence[Any]) -> list[Number] | None:
    """Quickly, if all are finite floats or whole numbers. If not, the slow way names the entry."""
    if set(map(type, items)) <= {float, int}:
        with suppress(ValueError):
            values = _from_reprs(map(repr, filter(None, items)))
            if len(values) == len(items):
                return values
            entries: list[Number] = [_ZERO] * len(items)
            for place, value in zip(compress(count(), items), values, strict=True):
                entries[place] = value
            return entries
    return None


def _from_reprs(texts: Iterable[str]) -> list[Number]:
    return [
        _with_exponent(whole + point + decimals)
        if "e" in (digits := whole + decimals)
        else fmpq(int(digits), _POWERS_OF_TEN[len(decimals)])
        for whole, point, decimals in map(str.partition, texts, repeat("."))
    ]


def _with_exponent(text: str) -> Number:
    mantissa, _, exponent = text.partition("e")
    return _from_reprs([mantissa])[0] * _TEN ** int(exponent)
