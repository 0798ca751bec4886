"""What superscripts and subscripts do to a value: powers, inverses, transposes and entries."""

from ... import tree
from ...errors import FormulaError
from .atoms import Atom, Row, is_just, split
from .cursor import Cursor, ambiguous


def with_scripts(cursor: Cursor, base: tree.Expr, atom: Atom) -> tree.Expr:
    if atom.sub:
        base = entry(cursor, base, atom)
    return raised(cursor, base, atom.sup)


def raised(cursor: Cursor, base: tree.Expr, exponent: Row) -> tree.Expr:
    if not exponent:
        return base
    first = exponent[0]
    if len(exponent) == 1 and first.is_bare and _transposes(cursor, base, first):
        return tree.Call("transpose", (base,), at=base.at)
    if _is_minus_one(exponent) and not cursor.shape(base).may_be_number:
        return tree.Call("inverse", (base,), at=base.at)
    return tree.Binary("^", base, power_of(cursor, exponent), at=first.at)


def power_of(cursor: Cursor, exponent: Row) -> tree.Expr:
    first = exponent[0]
    if is_just(exponent, "-", "+"):
        mend = "Put the whole exponent in braces, as in x^{-1}, or declare the name with its sign."
        raise FormulaError("this superscript is only a sign", first.at, mend)
    if is_just(exponent, "(") and len(first.parts[0]) == 1 and not first.parts[0][0].parts:
        mend = "For a power leave out the brackets; for a label declare the name with it."
        raise ambiguous("a superscript in brackets", first.at, mend)
    return cursor.read(exponent, first.at)


def entry(cursor: Cursor, base: tree.Expr, atom: Atom) -> tree.Expr:
    """K_{12}, K_{ij}, K_{i,j+1} or v_{12}: the shape of the base says how many indices."""
    at, shape = atom.sub[0].at, cursor.shape(base)
    indices = split(atom.sub, ",")
    if len(indices) == 1 and shape.kind != "scalar" and 1 not in (shape.rows, shape.columns):
        indices = _run_together(atom.sub)
    if len(indices) == 1 < len(atom.sub) and all(letter.word for letter in atom.sub):
        raise FormulaError("a vector has one index", at, "Write \\cdot for a product.")
    if len(indices) == 2 and atom.sup and (atom.sup[0].at < at or _is_minus_one(atom.sup)):
        mend = "Write (K^2)_{ij} for an entry of the power, or (K_{ij})^2 for a power of the entry."
        raise ambiguous("a power with two indices", atom.sup[0].at, mend)
    return tree.Index(base, tuple([cursor.read(index, at) for index in indices]), at=base.at)


def _run_together(subscript: Row) -> list[Row]:
    first = subscript[0]
    if len(subscript) == 2 and all(atom.word or atom.is_number for atom in subscript):
        return [subscript[:1], subscript[1:]]
    if len(subscript) > 1 or (first.is_number and len(first.symbol) > 2):
        raise ambiguous("this subscript", first.at, "Put a comma between row and column.")
    if first.is_bare and len(first.symbol) == 2 and first.symbol.isalnum():
        return [(first._replace(symbol=character),) for character in first.symbol]
    return [subscript]


def _is_minus_one(row: Row) -> bool:
    return len(row) == 2 and row[0].is_one_of("-") and row[1].is_one_of("1")


def _transposes(cursor: Cursor, base: tree.Expr, mark: Atom) -> bool:
    if mark.symbol not in (r"\top", r"\prime", "T"):
        return False
    shape = cursor.shape(base)
    if shape.kind not in ("matrix", "unknown"):
        return False
    if mark.symbol != "T" or mark.font == "upright" or cursor.kind_of("T") != "scalar":
        return True
    if shape.kind == "matrix" and shape.may_be_square:
        mend = "Write ^\\top for the transpose, or ^{1 \\cdot T} for the power."
        raise ambiguous("T is declared, so ^T", mark.at, mend)
    return True
