"""From a file and its options to a matrix or a rate table."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path

from ....symbolic.tree import MatrixTable, RateTable
from ...claim import InputFile
from ...faults import InputError
from ..files import Loaded, load
from .formats import grid_of
from .grid import Grid
from .matrices import matrix_table
from .options import Kind, option_faults
from .rate_columns import is_rate_heading
from .rates import multistate_table
from .records import find_age_header
from .schedules import combined_table, is_life_table


def read_table(
    path: Path, options: Mapping[str, str], kind: Kind | None = None
) -> tuple[MatrixTable | RateTable, tuple[InputFile, ...]]:
    """The table and the files read for it. Without `kind`, the content tells which it is.

    A `fertility` file is looked for from the current folder, then beside the table.
    Raises InputError, with the line and the option that would settle any doubt.
    """

    def load_other(name: str) -> Loaded:
        return load(Path(name) if os.path.isfile(name) else path.parent / name)

    return table_in(load(path), options, kind, load_other)


def table_in(
    file: Loaded, options: Mapping[str, str], kind: Kind | None, load_other: Callable[[str], Loaded]
) -> tuple[MatrixTable | RateTable, tuple[InputFile, ...]]:
    if faults := list(option_faults(options, kind, file.shown)):
        raise InputError(faults)
    grid, source = grid_of(file, options), file.record.name
    kind = kind or _kind_of(grid, options)
    if faults := list(option_faults(options, kind, file.shown)):
        raise InputError(faults)
    if kind == "matrix":
        return matrix_table(grid, source, options), (file.record,)
    if "fertility" in options:
        other = load_other(options["fertility"])
        shared = {key: options[key] for key in options.keys() & {"encoding", "decimal"}}
        table = combined_table(grid, grid_of(other, shared), source, options)
        return table, (file.record, other.record)
    if (header := find_age_header(grid)) and is_life_table(header):
        cause = "a rate model needs both a life table and a fertility schedule"
        mend = (
            'Write { rates = "fltper_1x1.txt", fertility = "asfrRR.txt", year = 2000, '
            'daughters = 0.4886 }, or read one column with { matrix = "...", column = "lx" }.'
        )
        raise grid.fault(None, None, cause, mend)
    return multistate_table(grid, source, options), (file.record,)


def _kind_of(grid: Grid, options: Mapping[str, str]) -> Kind:
    if options.keys() & {"fertility", "daughters", "ignore"}:
        return "rates"
    header = None if "column" in options else find_age_header(grid)
    return "rates" if header and any(map(is_rate_heading, header.cells)) else "matrix"
