"""Matrices, cases and aligned equations."""

from ... import tree
from ...errors import FormulaError
from .atoms import Atom, Row, check_length, split, without_punctuation
from .commands import RELATIONS
from .cursor import Cursor

_MATRICES = ("matrix", "pmatrix", "bmatrix", "Bmatrix", "smallmatrix", "psmallmatrix", "array")
_DISPLAYS = ("equation", "displaymath", "aligned", "align", "split", "eqnarray", "multline")
_CONDITION_WORDS = ("if", "for", "when", "where")
_CONTINUATIONS = (*RELATIONS, "+", "-", r"\times", r"\cdot", r"\iff", r"\implies")


def read_environment(cursor: Cursor, atom: Atom) -> tree.Expr:
    if atom.closer in ("cases", "dcases"):
        return read_cases(cursor, atom)
    if atom.closer in _MATRICES:
        return _matrix(cursor, atom)
    if atom.closer == "vmatrix":
        return tree.Call("det", (_matrix(cursor, atom),), at=atom.at)
    mend = "Use pmatrix, bmatrix, vmatrix, array or cases; aligned may enclose the whole formula."
    raise FormulaError(f"the environment {atom.closer} cannot be read here", atom.at, mend)


def is_display(atom: Atom) -> bool:
    return atom.is_one_of(r"\begin") and atom.closer in _DISPLAYS


def displayed_row(display: Atom) -> Row:
    """One formula that runs over several lines, as a single row."""
    check_length(display.parts[0])
    atoms: list[Atom] = []
    for cells in _lines(display):
        line = without_punctuation(tuple(atom for cell in cells for atom in cell))
        breaks = [cell for cell in cells[1:] if cell] if not atoms or cells[0] else cells[2:]
        for piece in (line, *breaks) if atoms else breaks:
            if piece and piece[0].symbol not in _CONTINUATIONS and not _follows_sign(piece, line):
                mend = "Give one formula at a time; a line that goes on starts with = or +."
                raise FormulaError("a second formula seems to start here", piece[0].at, mend)
        atoms += line
    return tuple(atoms)


def _follows_sign(piece: Row, line: Row) -> bool:
    earlier = [atom for atom in line if atom.at < piece[0].at]
    return bool(earlier) and earlier[-1].symbol in _CONTINUATIONS


def _lines(environment: Atom) -> list[list[Row]]:
    lines = split(environment.parts[0], "\\\\")
    if len(lines) > 1 and not lines[-1]:
        lines.pop()
    return [split(line, "&") for line in lines]


def _matrix(cursor: Cursor, environment: Atom) -> tree.Expr:
    rows = []
    for number, cells in enumerate(_lines(environment), 1):
        at = next((cell[0].at for cell in cells if cell), environment.at)
        if not all(cells):
            raise FormulaError(f"row {number} has an empty cell", at, "Write 0 where 0 is meant.")
        rows.append(row_vector(cursor, [cursor.read(cell, at) for cell in cells], at))
    if all(len(row.items) == 1 for row in rows):
        return tree.Brackets(tuple(row.items[0] for row in rows), at=environment.at)
    return tree.Brackets(tuple(rows), at=environment.at)


def row_vector(cursor: Cursor, entries: list[tree.Expr], at: int) -> tree.Brackets:
    for entry in entries:
        if not isinstance(entry, tree.Numeral) and not (shape := cursor.shape(entry)).may_be_number:
            cause = f"an entry must be a number, but this is {shape}"
            raise FormulaError(cause, entry.at, "Write out the entries of each block.")
    return tree.Brackets(tuple(entries), at=at)


def read_cases(cursor: Cursor, environment: Atom) -> tree.Expr:
    arguments = []
    lines = _lines(environment)
    for number, cells in enumerate(lines, 1):
        value, *others = map(without_punctuation, cells if cells[1:] else _parted(cells[0]))
        at = value[0].at if value else environment.at
        others = [cell for cell in others if cell]
        if others and others[0][0].is_one_of(","):
            others[0] = others[0][1:]
        if others and others[0] and others[0][0].is_one_of(*_CONDITION_WORDS):
            others[0] = others[0][1:]
        if len(conditions := [cell for cell in others if cell]) != 1:
            mend = "Write each line as: value & condition \\\\."
            raise FormulaError(f"case {number} needs one condition", at, mend)
        arguments.append(cursor.read(value, at))
        if number == 1 or number < len(lines) or not _says_otherwise(conditions[0]):
            arguments.append(cursor.read(conditions[0], at))
    return tree.Call("piecewise", tuple(arguments), at=environment.at)


def _parted(line: Row) -> list[Row]:
    """A case written without &, cut at the word that opens its condition."""
    for place, atom in enumerate(line):
        if atom.is_one_of(*_CONDITION_WORDS, "otherwise"):
            return [line[:place], line[place:]]
    return [line]


def _says_otherwise(condition: Row) -> bool:
    if len(condition) == 1 and condition[0].is_one_of("("):
        condition = condition[0].parts[0]
    return "".join(atom.symbol for atom in condition) in ("otherwise", "else", "elsewhere")
