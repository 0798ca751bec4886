"""Closed forms that SymPy derives from the definitions, returned as SymPy expressions."""

from typing import TYPE_CHECKING

from ..numeric.lazy_exports import exports_from

if TYPE_CHECKING:
    from .tempo import (
        ramp_total_fertility,
        ramp_total_fertility_derivative,
        ramp_total_fertility_minimum,
        shifted_total_fertility,
    )

__all__ = [
    "ramp_total_fertility",
    "ramp_total_fertility_derivative",
    "ramp_total_fertility_minimum",
    "shifted_total_fertility",
]

__getattr__ = exports_from(__name__, __all__, ".tempo")
