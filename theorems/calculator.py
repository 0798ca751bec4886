"""The value of one expression, as `lotkacheck eval` prints it."""

from ..numeric.certified import decimal_strings
from ..numeric.errors import InvalidInput
from ..numeric.rates.model import RateModel
from ..symbolic.evaluation import Truth, evaluate
from ..symbolic.evaluation.closure import Closure
from ..symbolic.statement import Definition
from ..symbolic.tree import Expr
from .outcome import Shown


def calculate(expression: Expr, definitions: tuple[Definition, ...], digits: int) -> Shown:
    value = evaluate(expression, definitions)
    if isinstance(value, Truth):
        return "true" if value else "false"
    if isinstance(value, RateModel | Closure):
        raise InvalidInput(
            "a rate model or a function is no value to print; "
            "ask for one such as intrinsic_rate(P) or f(1)"
        )
    return decimal_strings(value, digits)
