"""Closed forms that SymPy derives from the definitions, returned as SymPy expressions."""

from typing import TYPE_CHECKING

from ..numeric.lazy_exports import exports_from

if TYPE_CHECKING:
    from .reproduction import (
        married_state_reproduction_formula,
        state_reproduction_formula,
        target_matrix_formula,
        two_state_reproduction_formula,
    )
    from .tempo import (
        ramp_total_fertility,
        ramp_total_fertility_derivative,
        ramp_total_fertility_minimum,
        shifted_total_fertility,
    )

__all__ = [
    "married_state_reproduction_formula",
    "ramp_total_fertility",
    "ramp_total_fertility_derivative",
    "ramp_total_fertility_minimum",
    "shifted_total_fertility",
    "state_reproduction_formula",
    "target_matrix_formula",
    "two_state_reproduction_formula",
]

__getattr__ = exports_from(__name__, __all__, ".reproduction", ".tempo")
