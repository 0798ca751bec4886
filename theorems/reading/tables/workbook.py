"""Excel workbooks. Formulas are never run: only the values that Excel saved are read."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import openpyxl

from ...faults import Fault, InputError
from .. import limits
from ..wording import listed, quoted, suggestion
from .grid import Grid, Row, Stored, check_size

_RESAVE = "Open it in a spreadsheet program and save it as .xlsx or CSV."


def workbook_grid(data: bytes, file: str, sheet: str | None) -> Grid:
    try:
        has_formulas = _inspect_archive(data, file)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which we do not read.
            return _read_sheet(data, file, sheet, has_formulas)
    except InputError:
        raise
    except Exception:  # On a damaged file openpyxl lets through whatever its parsers raise.
        cause = "this is not an .xlsx workbook, or it is damaged"
        raise InputError([Fault(file, 0, cause, _RESAVE)]) from None


def _inspect_archive(data: bytes, file: str) -> bool:
    """Refuse what would swell in memory, and say whether any cell has a formula."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > limits.WORKBOOK_EXPANDED_BYTES:
            megabytes = limits.WORKBOOK_EXPANDED_BYTES // limits.MEGABYTE
            cause = f"the workbook expands past the limit of {megabytes} MB"
            raise InputError([Fault(file, 0, cause, "Save the one sheet that is needed as CSV.")])
        has_formulas = False
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile  # zipfile bounds its output for these two only.
            with archive.open(member) as stream:
                content = stream.read(member.file_size).replace(b"\0", b"")
            if b"<!ENTITY" in content:
                cause = "the workbook declares XML entities, which no spreadsheet program does"
                raise InputError([Fault(file, 0, cause, _RESAVE)])
            has_formulas |= bool(re.search(rb"[<:]f[\s>/]", content))
        return has_formulas


def _read_sheet(data: bytes, file: str, name: str | None, has_formulas: bool) -> Grid:
    def opened(*, values: bool) -> Any:
        return openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=values, keep_links=False
        )

    sheet = _chosen_sheet(opened(values=True), file, name)
    rows = [[_text(cell) for cell in row] for row in _sheet_rows(sheet, file)]
    if has_formulas:
        for cells, row in zip(
            rows, _sheet_rows(opened(values=False)[sheet.title], file), strict=True
        ):
            for column, cell in enumerate(row):
                if cell.data_type == "f" and cells[column] is None:
                    cells[column] = "#UNCALCULATED!"
    width = max(map(len, rows), default=0)
    check_size(file, len(rows), width * sum(map(any, rows)))
    grid_rows = [
        Row(line, [cell or "" for cell in cells] + [""] * (width - len(cells)))
        for line, cells in enumerate(rows, 1)
        if any(cells)
    ]
    return Grid(file, grid_rows, sheet=sheet.title)


def _chosen_sheet(workbook: Any, file: str, name: str | None) -> Any:
    sheets = {sheet.title: sheet for sheet in workbook.worksheets}
    if name is None:
        filled = [
            title
            for title, sheet in sheets.items()
            if any(_is_numeric(cell) for row in _sheet_rows(sheet, file) for cell in row)
        ]
        if len(filled) > 1:
            cause = f"several sheets hold numbers: {listed(filled)}"
            raise InputError([Fault(file, 0, cause, f"Name one: sheet = {quoted(filled[0])}.")])
        return sheets[(filled or list(sheets))[0]]
    for title, sheet in sheets.items():
        if title.strip().casefold() == name.strip().casefold():
            return sheet
    if re.fullmatch(r"[1-9]\d{0,3}", name, re.ASCII) and int(name) <= len(sheets):
        return list(sheets.values())[int(name) - 1]
    mend = suggestion(name, sheets, "The sheets are")
    raise InputError([Fault(file, 0, f"there is no sheet {quoted(name)}", mend)])


def _is_numeric(cell: Any) -> bool:
    return cell.value is not None and bool(re.fullmatch(r"[-\d.,eE+% ]+", str(cell.value)))


def _sheet_rows(sheet: Any, file: str) -> Iterator[Any]:
    sheet.reset_dimensions()  # The size that a sheet states may be wrong, or enormous.
    cells = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        check_size(file, line, cells := cells + len(row))
        yield row


def _text(cell: Any) -> str | None:
    value = cell.value
    if value is None:
        return "" if cell.data_type in ("s", "str") else None
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"a date, {value}".removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    return Stored(_with_shown_zeros(repr(value).removesuffix(".0"), cell.number_format or ""))


def _with_shown_zeros(text: str, number_format: str) -> str:
    """0.5 in a cell that shows 0.50 has two printed digits. Hidden digits are all kept."""
    shown = re.fullmatch(r"[#,]*0\.(0{1,30})(%?)", number_format)
    if not shown or not re.fullmatch(r"-?[\d.]+", text):
        return text
    decimals = len(shown[1]) + 2 * len(shown[2])
    return f"{Decimal(text):.{decimals}f}" if len(text.partition(".")[2]) <= decimals else text
