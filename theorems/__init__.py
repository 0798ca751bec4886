"""Claims and their verdicts: check a claims file, the catalogue, or claims written in Python."""

from typing import TYPE_CHECKING

from ..numeric.lazy_exports import exports_from

if TYPE_CHECKING:
    from .api import check_claims, check_file, python_claim, read_matrix, read_rates, reproduce
    from .check import Check
    from .faults import InputError
    from .outcome import Outcome, Verdict
    from .procedure import Basis
    from .run import Result, Run, Settings

__all__ = [
    "Basis",
    "Check",
    "InputError",
    "Outcome",
    "Result",
    "Run",
    "Settings",
    "Verdict",
    "check_claims",
    "check_file",
    "python_claim",
    "read_matrix",
    "read_rates",
    "reproduce",
]

__getattr__ = exports_from(
    __name__, __all__, ".outcome", ".run", ".faults", ".procedure", ".api", ".check"
)
