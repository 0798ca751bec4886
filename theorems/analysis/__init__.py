"""Every standard quantity of one matrix or rate table, and what a referee should ask about it."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from types import MappingProxyType

from ...numeric.certified import validate_digits
from ...numeric.errors import InvalidInput
from ..faults import Fault, InputError
from .loading import MatrixModel, load_model
from .matrix_figures import matrix_figures
from .matrix_quantities import matrix_quantities
from .matrix_warnings import matrix_warnings
from .record import Analysis, Quantity

__all__ = ["Analysis", "Quantity", "analyze"]


def analyze(
    path: Path,
    *,
    fertility: Path | None = None,
    step: Fraction | None = None,
    digits: int = 15,
    figures: bool = False,
    options: Mapping[str, str] = MappingProxyType({}),
) -> Analysis:
    """Analyse the matrix or rate table in a file. Raises `InputError` if it cannot be used.

    `fertility` holds the fertility part of a matrix, or the schedule that goes with a life table.
    `step` is a matrix's step in years. `options` are those of `read_table`; `fertility_sheet` and
    `fertility_range` say where the fertility part lies in its workbook.
    """
    try:
        validate_digits(digits)
    except InvalidInput as error:
        raise InputError([Fault(str(path), 0, str(error))]) from None
    model, files = load_model(path, fertility, step, options)
    if isinstance(model, MatrixModel):
        return Analysis(
            "matrix",
            files,
            model.labels,
            digits,
            tuple(matrix_quantities(model, digits)),
            tuple(matrix_warnings(model)),
            tuple(matrix_figures(model)) if figures else (),
        )
    from .rate_figures import rate_figures
    from .rate_quantities import rate_quantities
    from .rate_warnings import rate_warnings

    return Analysis(
        "rates",
        files,
        model.states,
        digits,
        tuple(rate_quantities(model, digits)),
        tuple(rate_warnings(model, daughters_only="daughters" in options)),
        tuple(rate_figures(model)) if figures else (),
    )
