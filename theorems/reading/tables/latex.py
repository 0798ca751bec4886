"""LaTeX's matrix, array and tabular environments."""

import re
from dataclasses import replace

from .grid import Grid, Row, check_size

_WIDEST_SPAN = 50
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_BEGIN = re.compile(r"\\begin\s*+\{((?:[pbB]|small)?matrix\*?|array|tabular[x*]?|longtable)\}")
_PREAMBLE = re.compile(rf"\s*+(?:\[[a-z]\])?\s*+(?:{_BRACED})?")
_COMMENT = re.compile(r"(?<!\\)%.*")
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]\n]{0,20}\])?|\\cr\b|\\tabularnewline\b")
_SPACING = re.compile(
    r"\\(?:hline|toprule|midrule|bottomrule|addlinespace|displaystyle|q?quad|bf|rm|it)\b"
    r"|\\(?:cline|cmidrule(?:\(\w*+\))?|h?phantom|hspace\*?)\{[^{}]*+\}|\\[,;:! ]|[$~]|\\[()]"
)
_FONT = re.compile(r"\\(?:text(?:bf|it|rm)?|math(?:bf|rm|it)|boldsymbol|emph|num)\{([^{}]*+)\}")
_FRACTION = re.compile(r"([-+]?) ?\\[dt]?frac ?(?:\{ ?(\d+) ?\}|(\d)) ?(?:\{ ?(\d+) ?\}|(\d))")
_SPAN = re.compile(r"\\multicolumn\{(\d{1,3})\}\{[^{}]*+\}\{(.*)\}")
_WRAPPING = re.compile(
    r"\\(?:begin|end|label|tag)\{[^{}]*+\}|\\(?:left|right|[bB]igg?[lr]?)\b|\\[\[\](),;! ]"
    r"|\\(?:nonumber|notag|displaystyle|q?quad)\b|[$()\[\]&\s]"
)


def latex_grid(text: str, file: str) -> Grid | None:
    """None if the text has no such environment."""
    if "\\begin" not in text:
        return None
    grid = Grid(file, [], text.split("\n"), "&", bounded=True)
    code = _COMMENT.sub("", text)
    begin = _BEGIN.search(code)
    if begin is None:
        return None

    def line_at(offset: int) -> Row:
        return Row(code.count("\n", 0, offset) + 1, [])

    if second := _BEGIN.search(code, begin.end()):
        cause = "a second matrix or table begins here"
        raise grid.fault(line_at(second.start()), None, cause, "Keep one in each file.")
    name, start = begin[1], begin.end()
    closing = f"\\end{{{name}}}"
    if (end := code.find(closing, start)) < 0:
        raise grid.fault(line_at(start), None, f"{name} is never closed", f"Add {closing}.")
    is_matrix = "matrix" in name
    for _ in range(2 if name in ("tabular*", "tabularx") else name.endswith("*") or not is_matrix):
        preamble = _PREAMBLE.match(code, start, end)
        start = preamble.end() if preamble else start
    if (is_matrix or name == "array") and not _stands_alone(
        code[: begin.start()], code[end + len(closing) :]
    ):
        cause = "something beside the matrix may change it, such as a factor or a transpose"
        mend = "Leave only A = and the matrix, or put the whole formula in a let between $ signs."
        raise grid.fault(line_at(begin.start()), None, cause, mend)
    check_size(file, code.count("\\\\"), code.count("&") + _WIDEST_SPAN * code.count("multicolumn"))
    rows = _rows(code[start:end], line_at(start).line)
    return replace(grid, rows=rows, labelled=not is_matrix)


def _stands_alone(before: str, after: str) -> bool:
    before = re.split(r"\\begin\{(?:equation|align|displaymath)\*?\}|\\\[|\$", before)[-1]
    after = re.split(r"\\end\{(?:equation|align|displaymath)\*?\}|\\\]|\$", after)[0]
    before, after = _WRAPPING.sub("", before), _WRAPPING.sub("", after)
    return before[-1:] in ("", "=") and not after.strip(".,;")


def _rows(body: str, line: int) -> list[Row]:
    rows = []
    for piece in _ROW_END.split(body):
        plain = _SPACING.sub(" ", piece)
        if plain.strip():
            first = line + plain.count("\n", 0, len(plain) - len(plain.lstrip()))
            parts = re.split(r"(?<!\\)&", plain)
            rows.append(Row(first, [cell for part in parts for cell in _cells(part)]))
        line += piece.count("\n")
    return rows


def _cells(text: str) -> list[str]:
    text = " ".join(text.split())
    if "\\" not in text and "{" not in text:
        return [text]
    text = _FONT.sub(r"\1", text.replace("{,}", ",").replace("\\_", "_")).strip()
    if span := _SPAN.fullmatch(text):
        # A number across several columns belongs to none, so it is left to be refused.
        is_label = span[1] == "1" or not re.match(r"[-\d.]", span[2])
        return [span[2], *[""] * min(int(span[1]) - 1, _WIDEST_SPAN)] if is_label else [text]
    text = re.sub(r"^\{([^{}]*)\}$", r"\1", text).strip()
    if match := _FRACTION.fullmatch(text):
        return [f"{match[1]}{match[2] or match[3]}/{match[4] or match[5]}"]
    return [text]
