"""Hand a model's rates, and nothing computed from them, to the independent mpmath route."""

from typing import Any

from flint import fmpq

from ..certified import DEFAULT_DIGITS, certify, validate_digits
from ..matrix import Matrix
from ..real import fraction
from .model import RateModel
from .mpmath_route import MpmathModel


def mpmath_model(model: RateModel, digits: int = DEFAULT_DIGITS) -> MpmathModel:
    """Raises `Unresolved` for interval rates, which have no digits to hand over."""
    validate_digits(digits)

    def rows(matrix: Matrix) -> list[list[Any]]:
        return [
            [fraction(x) if isinstance(x, fmpq) else certify(x, digits + 20).value for x in row]
            for row in matrix.tolist()
        ]

    return MpmathModel(
        [fraction(age) for age in model.ages],
        [rows(group.transitions) for group in model.groups],
        [rows(group.fertility) for group in model.groups],
        digits,
    )
