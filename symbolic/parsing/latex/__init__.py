"""Read LaTeX as authors write it, in two steps: how it is set, then what that means.

`tokens` and `layout` give rows of atoms without looking at any declaration. `reader` and the
modules that it calls read those rows against the declared names, and refuse what stays ambiguous.
"""

import re
from collections.abc import Mapping

from ...errors import FormulaError
from ...shapes import Shape
from ...tree import Expr
from .atoms import Row, without_punctuation
from .environments import displayed_row, is_display
from .layout import lay_out
from .reader import Reader
from .spelling import name_of

__all__ = ["latex_name", "read_latex"]

_DISPLAY = re.compile(r"\s*\\[\[(](.*)\\[\])]\s*", re.DOTALL)


def read_latex(text: str, at: int, scope: Mapping[str, Shape]) -> Expr:
    """The tree of LaTeX that starts at the offset `at` of its formula."""
    if display := _DISPLAY.fullmatch(text):
        text, at = display[1], at + display.start(1)
    row = _without_ending(lay_out(text, at))
    while len(row) == 1 and is_display(row[0]):
        row = _without_ending(displayed_row(row[0]))
    if not row:
        raise FormulaError("there is no formula between these $ signs", at)
    return Reader(row, at, scope).whole()


def latex_name(text: str) -> str | None:
    """The plain spelling of a name written in LaTeX; None if it is not one."""
    try:
        return name_of(lay_out(text, 0))
    except FormulaError:
        return None


def _without_ending(row: Row) -> Row:
    r"""Leave out closing punctuation, and an equation number set off as \quad (3.17)."""
    row = without_punctuation(row)
    if len(row) > 1 and row[-1].after_gap and row[-1].is_one_of("("):
        label = "".join(atom.symbol for atom in row[-1].parts[0])
        if re.fullmatch(r"[A-Z]?[0-9.]+[a-z]?", label) and row[-2].symbol not in "+-/*=<>":
            return without_punctuation(row[:-1])
    return row
