"""From the files that a referee names to a matrix model or a rate model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from flint import fmpq

from ...numeric.errors import InvalidInput
from ...numeric.matrix import Matrix
from ...numeric.real import rational
from ...symbolic.tree import MatrixTable, RateTable
from ..claim import InputFile
from ..faults import Fault, InputError
from ..reading.files import load
from ..reading.tables import read_table
from ..reading.tables.formats import grid_of
from ..reading.tables.records import find_age_header
from ..reading.tables.schedules import is_life_table
from ..reading.wording import listed

if TYPE_CHECKING:
    from ...numeric.rates import RateModel

_OF_FERTILITY = {"fertility_sheet": "sheet", "fertility_range": "range"}
_OF_BOTH_FILES = ("encoding", "separator", "decimal", "blank")


@dataclass(frozen=True, eq=False)
class MatrixModel:
    matrix: Matrix
    labels: tuple[str, ...]
    step: fmpq | None
    fertility: Matrix | None
    fertility_is_inferred: bool

    @cached_property
    def survival(self) -> Matrix | None:
        return None if self.fertility is None else self.matrix - self.fertility

    def named(self, states: Iterable[int]) -> str:
        """Such as "class 2" or "classes seed, adult"."""
        names = [self.labels[state] for state in sorted(states)]
        return f"{'class' if len(names) == 1 else 'classes'} {listed(names)}"


def load_model(
    path: Path, fertility: Path | None, step: Fraction | None, options: Mapping[str, str]
) -> tuple[MatrixModel | RateModel, tuple[InputFile, ...]]:
    own = {key: value for key, value in options.items() if key not in _OF_FERTILITY}
    if step is not None and step <= 0:
        raise _refusal(path, f"the step is {step}", "Give its length in years, above 0.")
    if fertility is not None and ("daughters" in own or _holds_life_table(path, own)):
        own["fertility"] = str(fertility)
    table, files = read_table(path, own)
    if isinstance(table, RateTable):
        if step is not None:
            raise _refusal(path, "a rate table has no step", "Leave it out: rates are per year.")
        if fertility is not None and "fertility" not in own:
            cause = "this rate table has its own fertility, and a second file was given"
            raise _refusal(path, cause, "Leave out that file, or give the share of daughters.")
        return _rate_model(table, path), files
    matrix, part = _square(table, path), None
    if fertility is not None:
        chosen = {key: options[key] for key in _OF_BOTH_FILES if key in options}
        chosen |= {name: options[key] for key, name in _OF_FERTILITY.items() if key in options}
        other, more = read_table(fertility, chosen, "matrix")
        assert isinstance(other, MatrixTable)
        part, files = _square(other, fertility), tuple(dict.fromkeys((*files, *more)))
        if part.shape != matrix.shape:
            cause = f"the fertility part has order {part.rows}, but the matrix has {matrix.rows}"
            raise _refusal(fertility, cause, "Give all its rows, with zeros where none is born.")
    labels = table.labels or tuple(str(k + 1) for k in range(matrix.rows))
    years = None if step is None else rational(step)
    if part is None and _is_leslie(matrix):
        zeros = [fmpq(0)] * (matrix.rows * (matrix.rows - 1))
        first_row = Matrix(*matrix.shape, [*matrix.entries[: matrix.rows], *zeros])
        return MatrixModel(matrix, labels, years, first_row, True), files
    return MatrixModel(matrix, labels, years, part, False), files


def _holds_life_table(path: Path, options: Mapping[str, str]) -> bool:
    header = find_age_header(grid_of(load(path), options))
    return header is not None and is_life_table(header)


def _rate_model(table: RateTable, path: Path) -> RateModel:
    try:
        return table.build([rational(cell.value) for cell in table.cells])
    except InvalidInput as error:
        raise _refusal(path, str(error)) from None


def _square(table: MatrixTable, path: Path) -> Matrix:
    matrix = Matrix.from_rows([[rational(cell.value) for cell in row] for row in table.rows])
    if matrix.rows != matrix.columns:
        cause = f"the matrix is {matrix.rows}×{matrix.columns}, but a projection matrix is square"
        raise _refusal(path, cause, "Look for a missing row or column, or give the range of cells.")
    return matrix


def _is_leslie(matrix: Matrix) -> bool:
    """Every 2×2 matrix has the form, so there a first entry could as well be survival."""
    last = matrix.rows - 1
    if last < 2:
        return last == 1 and not matrix[0, 0]
    return all(
        not entry or i in (0, j + 1) or i == j == last
        for i, row in enumerate(matrix.tolist())
        for j, entry in enumerate(row)
    )


def _refusal(path: Path, cause: str, mend: str = "") -> InputError:
    return InputError([Fault(str(path), 0, cause, mend)])
