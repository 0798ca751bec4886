"""Brackets of every kind: grouping, rows of entries, absolute values and inner products."""

from ... import tree
from ...errors import FormulaError
from .atoms import Atom, is_just
from .commands import RELATIONS
from .cursor import Cursor, ambiguous
from .environments import read_cases, row_vector
from .functions import is_bracket

_LOOSE_SIGNS = ("+", "-", *RELATIONS)


def read_brackets(cursor: Cursor, atom: Atom) -> tree.Expr:
    inside, pair = atom.parts[0], (atom.symbol, atom.closer)
    if not inside:
        raise FormulaError("these brackets are empty", atom.at)
    if is_just(inside, r"\begin") and inside[0].closer in ("array", "matrix"):
        if pair == (r"\{", "."):
            return read_cases(cursor, inside[0])
        if pair == (r"\lvert", r"\rvert"):
            return tree.Call("det", (cursor.read(inside, atom.at),), at=atom.at)
    if atom.symbol == ".":
        mend = "For a derivative at a point, write diff(x -> f, point) outside the $ signs."
        raise FormulaError("\\left. cannot be read here", atom.at, mend)
    items = cursor.read_list(inside, atom.at)
    match pair, items:
        case _, (item,) if is_bracket(atom):
            return item
        case ("(", ")") | ("[", "]"), _:
            return tree.Brackets((row_vector(cursor, list(items), atom.at),), at=atom.at)
        case (r"\{", r"\}"), _:
            return row_vector(cursor, list(items), atom.at)
        case (r"\lvert", r"\rvert"), (item,):
            return absolute_value(cursor, item, atom.at)
        case (r"\lfloor", r"\rfloor"), (_,):
            return tree.Call("floor", items, at=atom.at)
        case (r"\lceil", r"\rceil"), (item,):
            below = tree.Call("floor", (tree.Negation(item, at=atom.at),), at=atom.at)
            return tree.Negation(below, at=atom.at)
        case (r"\langle", r"\rangle"), (_, _):
            return tree.Call("dot", items, at=atom.at)
    cause = f"{atom.symbol} ... {atom.closer} cannot be read here"
    raise FormulaError(cause, atom.at, "Check that the brackets match.")


def absolute_value(cursor: Cursor, inside: tree.Expr, at: int) -> tree.Expr:
    if not cursor.shape(inside).may_be_number:
        mend = "Write \\det(A), \\operatorname{abs}(A) for each entry, or \\operatorname{sum}(v)."
        raise ambiguous("|...| round a matrix or a vector", at, mend)
    return tree.Call("abs", (inside,), at=at)


def read_braces(cursor: Cursor, group: Atom) -> tree.Expr:
    """Braces do not show on the page, so they are read only where page and source agree."""
    inside = group.parts[0]
    before = cursor.row[cursor.place - 2].symbol if cursor.place > 1 else "+"
    is_apart = before in ("+", *RELATIONS) and (
        cursor.is_done or cursor.peek().symbol in _LOOSE_SIGNS
    )
    is_loose = any(atom.symbol in (*_LOOSE_SIGNS, "/") for atom in inside)
    value = cursor.read(inside, group.at)
    is_product = len(inside) > 1 and isinstance(value, tree.Binary) and value.operator == "*"
    if (is_loose and not (is_apart and group.is_bare)) or (
        is_product and (before == "/" or not group.is_bare)
    ):
        raise ambiguous("a group in braces", group.at, "Use brackets, which show on the page.")
    return value
