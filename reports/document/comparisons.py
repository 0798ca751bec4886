"""Two sides of a comparison, or printed against computed digits, with the first difference."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from ...theorems.outcome import Digits, Shown, Sides
from ..wording import capitalised, first_difference, is_fact, shown_text
from .cutting import decisive_sides
from .model import (
    Aside,
    Block,
    Formula,
    Item,
    Items,
    Line,
    Math,
    Number,
    Span,
    Strong,
    Table,
    paragraph,
)
from .statements import inline_math
from .values import left_out, value_blocks, value_latex

_RELATIONS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_RELATIONS_LATEX = {"≠": r"\ne", "≤": r"\le", "≥": r"\ge"}
_MOST_FAILING, _MOST_ROWS = 40, 12
_SHORT = 50  # Two sides with fewer characters than this share a line.

_Row = TypeVar("_Row")


def comparison_blocks(comparisons: Sequence[Sides], labels: Mapping[str, Line]) -> list[Block]:
    """`labels` has the typeset form of those labels that are formulas of the statement."""
    fine = [sides.holds for sides in comparisons]
    chosen = _chosen(comparisons, fine)
    blocks = [block for sides in chosen for block in _sides(sides, labels)]
    return blocks + _selection(len(chosen), fine, "comparisons")


def digit_blocks(numbers: Sequence[Digits], heading: str) -> list[Block]:
    """`heading` names the numbers that are held against the computed ones."""
    fine = [row.agrees for row in numbers]
    chosen = _chosen(numbers, fine)
    if not chosen:
        return []
    is_wide = any(len(row.printed) + len(row.computed) > _SHORT + 10 for row in chosen)
    table = (_stacked if is_wide or len(chosen) == 1 else _abreast)(chosen, heading)
    return [table, *_selection(len(chosen), fine, "numbers")]


def _chosen(rows: Sequence[_Row], fine: Sequence[bool]) -> list[_Row]:
    """The failing rows, then others while there is room, in their own order."""
    failing = [index for index, ok in enumerate(fine) if not ok][:_MOST_FAILING]
    others = [index for index, ok in enumerate(fine) if ok][: max(0, _MOST_ROWS - len(failing))]
    return [rows[index] for index in sorted(failing + others)]


def _selection(shown: int, fine: Sequence[bool], what: str) -> list[Block]:
    if shown == len(fine):
        return []
    failing = fine.count(False)
    return [left_out(f"{shown} of {len(fine)} {what} ({failing or 'none'} failing in all)")]


def _sides(sides: Sides, labels: Mapping[str, Line]) -> list[Block]:
    relation = _RELATIONS.get(sides.relation, sides.relation)
    label = labels.get(sides.label, (capitalised(sides.label),) if sides.label else ())
    label += (": ",) if label else ()
    result: Line = ("holds" if sides.holds else Strong("fails"),)
    if sides.error:
        result += (Aside(f" ({'to within ' * sides.error[0].isdigit()}{sides.error})"),)
    if is_fact(sides):
        return [paragraph(*label, *result)]
    left, right = map(_unwrapped, decisive_sides(sides))
    heading = paragraph(*label, f"left {relation} right ", *result)
    first, second = value_latex(left), value_latex(right)
    is_shared = sides.holds and relation == "=" and left == right
    if is_shared and first and (isinstance(left, list) or len(left) > _SHORT // 5):
        lead, error = (*label, "holds, with both sides "), result[1:]
        if inline := inline_math(first):
            return [paragraph(*lead, inline, *error)]
        return [paragraph(*label, "holds", *error, ", with both sides"), Formula(first)]
    if not (isinstance(left, str) and isinstance(right, str)):
        is_long = max(len(shown_text(left)), len(shown_text(right))) > 3 * _SHORT // 2
        if sides.holds and relation != "≠" and (is_long or not (first and second)):
            return [paragraph(*label, "holds in every entry", *result[1:])]
        if not (first and second):
            return [heading, _named(left, right)]
        both = f"{first} {_RELATIONS_LATEX.get(relation, relation)} {second}"
        if inline := inline_math(both):
            return [paragraph(*label, inline, " ", *result)]
        return [paragraph(*label, *result), Formula(both)]
    if len(left) + len(right) <= _SHORT:
        return [paragraph(*label, _short(left), f" {relation} ", _short(right), " ", *result)]
    marks = (None, None) if sides.holds else first_difference(left, right)
    rows = (
        ((Aside("left"),), (Number(left, marks[0]),)),
        ((Aside("right"),), (Number(right, marks[1]),)),
    )
    return [heading, Table("ll", (), rows)]


def _unwrapped(value: Shown) -> Shown:
    """An array with one entry is that entry."""
    if isinstance(value, str) or len(value) != 1:
        return value
    entry = _unwrapped(value[0])
    return entry if isinstance(entry, str) else value


def _short(number: str) -> Span:
    latex = value_latex(number)
    return Math(latex) if latex else number


def _named(left: Shown, right: Shown) -> Block:
    sides = {"left": left, "right": right}
    return Items(tuple(Item((Aside(name),), tuple(value_blocks(x))) for name, x in sides.items()))


def _cells(row: Digits, heading: str) -> dict[str, Line]:
    marks = (None, None) if row.agrees else first_difference(row.printed, row.computed)
    low, high = row.allowed or ("", "")
    return {
        "Entry": (row.label,) if row.label else (),
        heading: (Number(row.printed, marks[0]),),
        "Computed": (Number(row.computed, marks[1]),),
        "Inputs allow": (Number(low), " to ", Number(high)) if row.allowed else (),
        "": ("agrees",) if row.agrees else (Strong("differs"),),
    }


def _abreast(numbers: Sequence[Digits], heading: str) -> Table:
    rows = [_cells(row, heading) for row in numbers]
    head = tuple(name for name in rows[0] if any(row[name] for row in rows))
    return Table("l" * len(head), head, tuple(tuple(row[name] for name in head) for row in rows))


def _stacked(numbers: Sequence[Digits], heading: str) -> Table:
    """Each computed number under the printed one, so that digit stands under digit."""
    rows: list[tuple[Line, ...]] = []
    for cells in (_cells(row, heading) for row in numbers):
        rows.append((cells["Entry"], (Aside(heading.lower()),), cells[heading], cells[""]))
        for name in "Computed", "Inputs allow":
            rows += [((), (Aside(name.lower()),), cells[name], ())] if cells[name] else []
    first = 0 if any(row.label for row in numbers) else 1
    return Table("llll"[first:], (), tuple(row[first:] for row in rows))
