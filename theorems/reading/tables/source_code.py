"""Matrices written as code: MATLAB's and COMPADRE's strings, nested lists, and R's matrix()."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isqrt

from .. import limits
from .grid import Grid, Row, check_size

_COMMENT = re.compile(r"(?m)(?:#|(?<!\d)%).*")
_ASSIGNMENT = r"\s*+(?:>+\s*+)?(?:[\w.$]++\s*+(?:=|<-)\s*+)?[\"']?"
_BRACKETS = re.compile(_ASSIGNMENT + r"(?:(?:\w+\.)?(?:array|[mM]atrix)\(\s*+)?(?=\[)(?!\[,\d)")
_R_VECTOR_PRINT = re.compile(r"\s*+\[1,?\][ \t]++[^\s;]")
_R_CALL = re.compile(_ASSIGNMENT + r"(matrix\(\s*+(?:data\s*+=\s*+)?)?c\(")
_R_ARGUMENT = re.compile(r"(?:(nrow|ncol|byrow)=)?(\d{1,4})L?|byrow=(T|TRUE|F|FALSE)")
_TOKEN = re.compile(r"\.\.\.[ \t]*+\n|[\[\]();,\n]|[^\s\[\]();,]+")
_ONE_MATRIX = "Keep one matrix of plain numbers in the file."


def source_code_grid(text: str, file: str, *, as_vector: bool) -> Grid | None:
    """None if the text is not such code."""
    grid = Grid(file, [], text.split("\n"), " ", bounded=True)
    code = _COMMENT.sub("", text)
    if opening := _R_CALL.match(code):
        rows = _r_call(grid, code, opening)
    elif (opening := _BRACKETS.match(code)) and not _R_VECTOR_PRINT.match(code):
        rows = _bracketed(grid, code, opening, as_vector)
    else:
        return None
    return replace(grid, rows=rows, labelled=False)


def _tokens(grid: Grid, code: str, start: int) -> Iterator[tuple[str, int, int]]:
    """Each token with its line and its end."""
    words = len(code.split(maxsplit=limits.TABLE_CELLS))
    check_size(grid.file, code.count(";") + code.count("]"), max(words, code.count(",")))
    line = code.count("\n", 0, start) + 1
    for token in _TOKEN.finditer(code, start):
        word = token[0]
        if not (word.startswith("...") and word.endswith("\n")):
            yield word, line, token.end()
        line += word.endswith("\n")


def _bracketed(grid: Grid, code: str, opening: re.Match[str], as_vector: bool) -> list[Row]:
    rows: list[Row] = []
    cells: list[str] = []
    depth, nested, commas, previous, line = 0, False, False, "", 1
    for word, line, end in _tokens(grid, code, opening.end()):
        depth += (word == "[") - (word == "]")
        nested |= depth == 2
        commas |= word == ","
        if depth > 2 or word in "()" or (word == "," and previous in ",["):
            raise grid.fault(Row(line, [word]), None, f'"{word}" is out of place', _ONE_MATRIX)
        if word in ";[]" or (word == "\n" and not nested):
            cells = [] if cells else cells
        elif word not in ",\n":
            if not cells:
                rows.append(Row(line, cells))
            cells.append(word)
        previous = previous if word == "\n" else word
        if depth == 0:
            _check_end(grid, code[end:], line, opening[0])
            break
    else:
        raise grid.fault(Row(line, []), None, "the bracket [ is never closed", "End it with ].")
    if len(rows) != 1 or nested:
        return rows
    entries, order = rows[0].cells, isqrt(len(rows[0].cells))
    # COMPADRE writes a square matrix row by row, with nothing but spaces between entries.
    width = order if order**2 == len(entries) and not (commas or as_vector) else 1
    return [Row(rows[0].line, entries[i : i + width]) for i in range(0, len(entries), width)]


def _check_end(grid: Grid, rest: str, line: int, opening: str) -> None:
    """What follows may change the matrix: a transposing ', a factor, a second matrix."""
    allowed = ';," \t\n' + ")" * ("(" in opening) + "'" * ("'" in opening)
    if extra := rest.lstrip(allowed):
        line += rest.count("\n", 0, len(rest) - len(extra))
        raise grid.fault(Row(line, []), None, "more follows the end of the matrix", _ONE_MATRIX)


def _r_call(grid: Grid, code: str, opening: re.Match[str]) -> list[Row]:
    entries: list[Row] = []
    previous, line = ",", 1
    for word, line, end in _tokens(grid, code, opening.end()):
        if word == "\n":
            continue
        if word == ")" and previous != ",":
            rest = code[end:]
            break
        if word in "[]();" or (word == ",") == (previous == ","):
            raise grid.fault(Row(line, [word]), 0, f'"{word[:40]}" is out of place', _ONE_MATRIX)
        if word != ",":
            entries.append(Row(line, [word]))
        previous = word
    else:
        raise grid.fault(Row(line, []), None, "c( is never closed", "End it with ).")
    if not opening[1]:
        _check_end(grid, rest, line, "")
        return entries
    arguments, _, rest = rest.partition(")")
    _check_end(grid, rest, line + arguments.count("\n"), "")
    return _r_matrix(grid, entries, "".join(arguments.split()).split(","))


def _r_matrix(grid: Grid, entries: Sequence[Row], arguments: Sequence[str]) -> list[Row]:
    mend = "Write matrix(c(...), nrow = 3, byrow = TRUE), with as many numbers as places."
    given: dict[str, int] = {}
    unnamed = []
    for argument in arguments[1:]:
        if arguments[0] or not (match := _R_ARGUMENT.fullmatch(argument)):
            raise grid.fault(entries[-1], None, "these arguments of matrix() are not read", mend)
        if match[3]:
            given["byrow"] = match[3].startswith("T")
        elif match[1]:
            given[match[1]] = int(match[2])
        else:
            unnamed.append(int(match[2]))
    given |= zip(
        [key for key in ("nrow", "ncol", "byrow") if key not in given], unnamed, strict=False
    )
    height = given.get("nrow") or len(entries) // (given.get("ncol") or 1)
    width = given.get("ncol") or len(entries) // height
    if arguments[0] or height * width != len(entries):
        cause = f"{len(entries)} numbers do not fill {height}×{width} places"
        raise grid.fault(entries[-1], None, cause, mend)
    # Unless told otherwise R fills a matrix column by column.
    rows = [
        entries[i * width : (i + 1) * width] if given.get("byrow") else entries[i::height]
        for i in range(height)
    ]
    return [Row(row[0].line, [entry[0] for entry in row]) for row in rows]
