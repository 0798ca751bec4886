"""Text whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence

from ...faults import Fault, InputError
from ..wording import printable
from .console import unwrapped
from .grid import Grid, Row, check_size, is_entry, is_number

SEPARATORS = {",": ",", ";": ";", "|": "|", "\t": "\t", "tab": "\t", " ": " ", "space": " "}

_SAMPLE_LINES = 60
_WORD = re.compile(r'"([^"]*)"|([^ \t\u00a0\u3000]+)')
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
_RUN_TOGETHER = re.compile(r"[-+\d.,;|\seE]*\d[.,;|\s][-+\d.,;|\seE]*")
_RULE = re.compile(r"(?=.*---|.*===)[-=+|: ]+")


def delimited_grid(text: str, file: str, options: Mapping[str, str]) -> Grid:
    lines = (text if text.isascii() else _INVISIBLE.sub("", text)).split("\n")
    check_size(file, len(lines), 0)
    shown, lines = lines, ["" if _is_remark(line) else line for line in lines]
    separator = SEPARATORS.get(options.get("separator", ""))
    if excel_hint := re.fullmatch(r'"?sep=([,;|\t])"? *', lines[0], re.IGNORECASE):
        separator, lines[0] = separator or excel_hint[1], ""
    if separator is None:
        separator = _likely_separator(lines, file, options.get("decimal"))
    check_size(file, 0, text.count(separator) if separator != " " else 0)
    rows, cells = [], 0
    for row in _rows(lines, separator, file):
        rows.append(row)
        check_size(file, 0, cells := cells + len(row.cells))
    grid = Grid(file, rows, shown, separator)
    return unwrapped(grid) if separator == " " else grid


def _is_remark(line: str) -> bool:
    start = line.lstrip()[:2]
    if start.startswith("#"):
        return not re.match(r"\s*#[A-Z/0]+[!?]?([,;\t|]|$)", line)  # Excel's #N/A is a cell.
    return start.startswith("%") or bool(_RULE.fullmatch(line[:2000]))


def _rows(lines: Sequence[str], separator: str, file: str) -> Iterator[Row]:
    if separator == " ":
        for number, line in enumerate(lines, 1):
            check_size(file, 0, len(line) // 2)
            yield Row(number, [quoted or bare for quoted, bare in _WORD.findall(line)])
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if any(cell.count("\n") > 4 or _swallows_rows(cell, separator) for cell in cells):
                raise csv.Error
            yield Row(number, [_bare(cell) for cell in cells])
            number = reader.line_num + 1
    except csv.Error:
        cause = "a quote opened on this line is not closed, or a cell is far too long"
        mend, excerpt = "Close or remove the quote.", printable(lines[number - 1][:200])
        raise InputError([Fault(file, number, cause, mend, excerpt)]) from None


def _swallows_rows(cell: str, separator: str) -> bool:
    return "\n" in cell and any(map(is_number, cell.partition("\n")[2].split(separator)))


def _bare(cell: str) -> str:
    """Without spaces, and without the ="..." or ' by which Excel keeps a cell as text."""
    cell = cell.strip()
    if cell[:1] in ("=", "'"):
        wrapped = re.fullmatch(r"=\"(.*)\"|'(.*?)'?", cell)
        return (wrapped[1] or wrapped[2] or "") if wrapped else cell
    return cell


def _likely_separator(lines: Sequence[str], file: str, decimal: str | None) -> str:
    numbered = [(n, line) for n, line in enumerate(lines, 1) if re.search(r"\d", line)]
    sample = [line[:2000] for _, line in numbered[:_SAMPLE_LINES] or [(1, lines[0])]]
    fits = {mark: sum(_is_table_row(line, mark) for line in sample) for mark in "\t;|, "}
    if decimal == "," and not any('"' in line for line in sample):
        fits[","] = 0
    best = max("\t;|,", key=fits.__getitem__)
    # Spaces also part the words of a title, and the cells of a tab-separated line.
    if 2 * fits[best] < fits[" "] or not fits[best]:
        if fits[" "]:
            return " "
        # One column, then, or a table so faulty that it must be split to say where.
        counts = {mark: sum(mark in line for line in sample) for mark in "\t;|,"}
        best = max(counts, key=counts.__getitem__)
        return best if 2 * counts[best] > len(sample) and (best, decimal) != (",", ",") else "\t"
    if best == "," and decimal is None and _may_be_decimal_commas(lines):
        number, line = next((n, line) for n, line in numbered if "," in line)
        cause = "the commas may part two columns, or be the decimal marks of one"
        mend = 'Give separator = "," or decimal = ",".'
        raise InputError([Fault(file, number, cause, mend, printable(line[:200]))])
    return best


def _is_table_row(line: str, separator: str) -> bool:
    if separator == " ":
        cells = line.split()
        return (
            len(cells) > 1 and is_entry(cells[-1]) and sum(map(is_entry, cells)) * 2 >= len(cells)
        )
    cells = [
        _bare(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    ]
    return (
        len(cells) > 1
        and any(map(is_number, cells))
        and not any(_RUN_TOGETHER.fullmatch(cell[:100]) and not is_number(cell) for cell in cells)
    )


def _may_be_decimal_commas(lines: Sequence[str]) -> bool:
    with_comma = [line.strip() for line in lines if "," in line]
    if not all(re.fullmatch(r"[^,.]*\d,\d+", line) for line in with_comma):
        return False
    return len(with_comma) != 2 or any(re.search(r",0\d| \d", line) for line in with_comma)
