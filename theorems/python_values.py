"""Bring the values that Python claims pass into the forms that the engine decides and shows."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq

from ..numeric.certified import Certified
from ..numeric.coercion import as_matrix, as_number, dyadic
from ..numeric.errors import InvalidInput
from ..numeric.matrix import Matrix
from ..numeric.rates.model import RateModel
from ..numeric.real import Real
from ..numeric.scalars import INFINITY, Complex, Infinity
from ..symbolic.evaluation import Value, expression_of
from ..symbolic.tree import Numeral
from ..symbolic.writing import to_text
from .claim import Printed


def exact(value: Any) -> Value:
    """A `Certified` result counts as the whole of its ball. Floats are refused."""
    if isinstance(value, fmpq | Real | Complex | Infinity | Matrix):
        return value
    if isinstance(value, Certified):
        return _ball_of(value)
    plain = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(plain, list | tuple):
        items = [exact(item) for item in plain]
        if any(isinstance(item, Matrix) for item in items):
            return Matrix.from_rows([as_matrix(item).entries for item in items])
        return Matrix.column(items)
    if isinstance(plain, float | complex) or hasattr(plain, "_mpf_") or hasattr(plain, "_mpc_"):
        raise InvalidInput(f"{value!r} is a float, which decides nothing; compare it with close()")
    return as_number(plain)


def floats(value: Any) -> Any:
    if isinstance(value, Matrix):
        return floats(value.entries if value.columns == 1 else value.tolist())
    if isinstance(value, list | tuple):
        return [floats(item) for item in value]
    if hasattr(value, "dtype"):
        return value
    inner = value.value if isinstance(value, Certified) else value
    if isinstance(inner, Complex | complex) or hasattr(inner, "_mpc_"):
        return complex(inner)
    return float(inner)


def numerals(printed: Any) -> Printed:
    if isinstance(printed, list | tuple):
        return tuple(map(numerals, printed))
    if not isinstance(printed, str):
        raise InvalidInput(f"the printed number {printed!r} must be a string, to keep its digits")
    return Numeral(Fraction(printed.removesuffix("%")) / (100 if "%" in printed else 1), printed)


def written(value: Any) -> str:
    """As `let` accepts it, where the value has such a form."""
    if isinstance(value, str):
        return value
    try:
        return to_text(expression_of(value if isinstance(value, RateModel) else exact(value)))
    except InvalidInput:
        return _described(value)


def _described(value: Any) -> str:
    """Never a default repr, which may run to pages or hold an address that differs between runs."""
    plain = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(plain, list | tuple):
        return f"[{', '.join(map(written, plain))}]"
    if isinstance(plain, float | complex | None) or type(plain).__str__ is not object.__str__:
        return str(plain)
    return f"({getattr(plain, '__name__', type(plain).__name__)}, which has no written form)"


def size_of(case: Mapping[str, Any]) -> str:
    for value in case.values():
        if isinstance(value, RateModel):
            return f"n = {len(value.states)}"
        if isinstance(value, Matrix) and value.columns > 1:
            return f"n = {value.rows}"
    return ""


def _ball_of(result: Certified) -> Value:
    radius = dyadic(result.radius)

    def around(centre: Any) -> Value:
        middle = dyadic(centre)
        return Real.between(middle - radius, middle + radius) if radius else middle

    if hasattr(result.value, "_mpc_"):
        return Complex(around(result.value.real), around(result.value.imag))
    if result.value in (float("inf"), float("-inf")):
        return INFINITY if result.value > 0 else -INFINITY
    return around(result.value)
