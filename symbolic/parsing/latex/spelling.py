"""The plain name of a decorated letter: letter, accents, subscript, marks, then other labels."""

from itertools import pairwise
from typing import NamedTuple

from ..alphabet import MARK_WORDS, SIGN_WORDS
from ..names import plain_name
from .atoms import Atom, Row

_LABEL_WORDS = {**SIGN_WORDS, **MARK_WORDS, ",": "_", r"\_": "_", r"\to": "to"}


class Spelling(NamedTuple):
    """`name` leaves out `exponent`: what remains of the superscript after marks such as *."""

    name: str
    exponent: Row

    @property
    def labelled(self) -> str | None:
        """The name if the exponent is only a label, as in R^{V} or x^{(1)}."""
        kind, row = "sup", self.exponent
        if len(row) == 1 and row[0].is_one_of("(") and row[0].closer == ")":
            kind, row = "par", row[0].parts[0]
        label = _label(row)
        return f"{self.name}_{kind}_{label}" if label else None


def spell(atom: Atom) -> Spelling | None:
    """None for what cannot be a name, such as a letter with a fraction for its subscript."""
    sub, left_sub = _label(atom.sub), _label(atom.left_sub)
    if not atom.word or sub is None or left_sub is None:
        return None
    count = 0
    while count < len(atom.sup) and atom.sup[count].is_one_of(*MARK_WORDS):
        count += 1
    marks = (MARK_WORDS[mark.symbol] for mark in atom.sup[:count])
    parts = (plain_name(atom.word), *atom.accents, sub, *marks, left_sub and f"pre_{left_sub}")
    return Spelling("_".join(filter(None, parts)), atom.sup[count:])


def name_of(row: Row) -> str | None:
    """The name that a whole row spells, if it spells one."""
    if not row or not all(a.runs_into(b) for a, b in pairwise(row)):
        return None
    spelling = spell(joined(row)) if row[-1].word else None
    return spelling and (spelling.labelled if spelling.exponent else spelling.name)


def joined(letters: Row) -> Atom:
    """Letters in a row as one word, with the decorations of the last."""
    symbol = "".join(letter.word for letter in letters)
    return letters[-1]._replace(symbol=symbol, at=letters[0].at)


def _label(row: Row) -> str | None:
    pieces = []
    for atom in row:
        if atom.is_bare and (atom.symbol in _LABEL_WORDS or atom.symbol.isdecimal()):
            pieces.append(_LABEL_WORDS.get(atom.symbol, atom.symbol))
        elif (spelling := spell(atom)) and not spelling.exponent:
            pieces.append(spelling.name)
        else:
            return None
    return "".join(pieces)
