import datetime
import io
import zipfile

import openpyxl
import pytest
from lotkacheck.theorems.reading import limits

MATRIX = [["Table 1"], [], [None, None, "a", "b"], [None, "a", 0, 1.5], [None, "b", 0.25, None]]


def workbook(formats=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in formats:
            sheet[cell].number_format = number_format
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def with_sheet_xml(data, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return stream.getvalue()


def test_the_one_sheet_with_numbers_is_found(table, digits):
    data = workbook(notes=[["Read me"]], model=MATRIX)
    assert digits(data) == [["0", "1.5"], ["0.25", "0"]]
    assert table(data).labels == ("a", "b")


def test_sheet_and_range_settle_which_matrix(digits, refusal):
    data = workbook(north=MATRIX, south=[[1, 2, None, 5, 6], [3, 4, None, 7, 8]])
    assert 'sheet = "north"' in str(refusal(digits, data))
    assert 'Did you mean "south"' in str(refusal(digits, data, sheet="suth"))
    assert "range =" in str(refusal(digits, data, sheet="south"))
    assert digits(data, sheet="South", range="D1:E2") == [["5", "6"], ["7", "8"]]
    assert digits(data, sheet="2", range="$A$1:$B$2") == [["1", "2"], ["3", "4"]]


def test_shown_zeros_are_printed_digits_and_hidden_digits_stay(digits):
    formats = [("A1", "0.00"), ("B1", "0.00"), ("A2", "0.0%")]
    data = workbook(formats, model=[[0.5, 0.123456], [0.57, 1e-7]])
    assert digits(data) == [["0.50", "0.123456"], ["0.570", "1e-7"]]


def test_stored_numbers_do_not_settle_the_mark_of_text_cells(digits, refusal):
    assert digits(workbook(model=[[1.234, "0,5"], [0, 1]])) == [["1.234", "0.5"], ["0", "1"]]
    assert "decimal =" in str(refusal(digits, workbook(model=[[0.5, "1,234"], [0, 1]])))


@pytest.mark.parametrize("cell", ["=1/4", "#DIV/0!", True, datetime.date(2020, 5, 1)])
def test_a_cell_without_a_number_is_never_zero(digits, refusal, cell):
    assert '"model", B2' in str(refusal(digits, workbook(model=[[0, 2], [0.5, cell]])))


def test_a_formula_gives_the_value_that_was_saved(digits):
    data = workbook(model=[[0, 2], [0.5, "=1/4"]])
    saved = with_sheet_xml(data, lambda xml: xml.replace(b"<v />", b"<v>0.25</v>"))
    assert digits(saved)[1] == ["0.5", "0.25"]


def test_a_workbook_that_swells_is_refused(digits, refusal, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_EXPANDED_BYTES", limits.MEGABYTE)
    data = workbook(model=MATRIX)
    padded = with_sheet_xml(data, lambda xml: xml + b" " * limits.MEGABYTE)
    assert "expands past" in str(refusal(digits, padded))
    entities = with_sheet_xml(data, lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml)
    assert "entities" in str(refusal(digits, entities))
    far_cell = with_sheet_xml(data, lambda xml: xml.replace(b'<row r="5"', b'<row r="999999999"'))
    monkeypatch.setattr(limits, "TABLE_ROWS", 1000)
    assert "limit" in str(refusal(digits, far_cell))


def test_a_damaged_workbook_is_explained(digits, refusal):
    assert "damaged" in str(refusal(digits, workbook(model=MATRIX)[:-200]))
