"""Tell a file's format by its content, never by its name, and make a grid of it."""

import re
from collections.abc import Mapping

from ...faults import Fault, InputError
from ..decoding import decode_table
from ..files import Loaded
from .delimited import delimited_grid
from .grid import Grid, check_size
from .latex import latex_grid
from .source_code import source_code_grid


def grid_of(file: Loaded, options: Mapping[str, str]) -> Grid:
    if file.data.startswith(b"PK\x03\x04"):
        from .workbook import workbook_grid  # openpyxl takes a quarter of a second to import.

        grid = workbook_grid(file.data, file.shown, options.get("sheet"))
    elif "sheet" in options:
        cause = "a sheet is named, but this is not an .xlsx workbook"
        raise InputError([Fault(file.shown, 0, cause, "Leave out sheet.")])
    else:
        text = decode_table(file.data, file.shown, options.get("encoding"))
        check_size(file.shown, text.count("\n"), 0)
        if not re.search(r"\S", text):
            raise InputError([Fault(file.shown, 0, "the file is empty", "Save the table in it.")])
        grid = (
            latex_grid(text, file.shown)
            or source_code_grid(text, file.shown, as_vector="shape" in options)
            or delimited_grid(text, file.shown, options)
        )
    return grid.within(options["range"]) if "range" in options else grid
