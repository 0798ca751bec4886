r"""Functions of the vocabulary in LaTeX: \log x, \max\{a, b\}, \operatorname{tr}(A)."""

from dataclasses import replace

from ... import tree
from ...errors import FormulaError
from ...vocabulary import FUNCTIONS
from .atoms import Atom, Row
from .commands import FUNCTION_SYNONYMS
from .cursor import Cursor, ambiguous
from .scripts import raised, with_scripts

BRACKETS = {"(": ")", "[": "]", r"\{": r"\}"}


def function_named(word: str) -> str | None:
    name = FUNCTION_SYNONYMS.get(word, word)
    return name if name in FUNCTIONS else None


def is_bracket(atom: Atom) -> bool:
    return BRACKETS.get(atom.symbol) == atom.closer


def function_power(cursor: Cursor, value: tree.Expr, exponent: Row) -> tree.Expr:
    """f^2(x) is a square, but f^{-1}(x) may be an inverse function."""
    is_whole = len(exponent) == 1 and exponent[0].symbol.isdecimal()
    if exponent and not is_whole and cursor.shape(value).is_number:
        mend = "For a power of the value, write it after the argument: f(x)^{-1}."
        raise ambiguous("this superscript on a function", exponent[0].at, mend)
    return raised(cursor, value, exponent)


def read_call(cursor: Cursor, name: str, head: Atom) -> tree.Expr:
    """The call of `name`, whose head has been taken."""
    if head.accents or head.left_sub or (head.sub and name != "log"):
        mend = f"Write {name}(v) for all entries of a vector, or list the numbers."
        cause = f"{name} takes no subscript or accent"
        raise FormulaError(cause, head.at, mend if name in ("min", "max") else "")
    bracket = cursor.take() if is_bracket(cursor.peek()) else None
    if bracket:
        arguments = cursor.read_list(bracket.parts[0], bracket.at)
    else:
        arguments = (_unbracketed_argument(cursor, head),)
    value: tree.Expr = tree.Call(name, arguments, at=head.at)
    if head.sub:
        base = tree.Call("log", (cursor.read(head.sub, head.at),), at=head.at)
        value = tree.Binary("/", value, base, at=head.at)
    value = function_power(cursor, value, head.sup)
    if bracket and bracket.sup and name == "log":
        mend = "Write (\\log(x))^2 or \\log((x)^2)."
        raise ambiguous("a power after the argument of a logarithm", bracket.sup[0].at, mend)
    return with_scripts(cursor, value, bracket) if bracket else value


def _unbracketed_argument(cursor: Cursor, head: Atom) -> tree.Expr:
    if cursor.peek().is_one_of("{"):
        group = cursor.take()
        return cursor.read(group.parts[0], group.at)
    inner = replace(cursor, is_tight=True)
    argument = inner.factor()
    cursor.place = inner.place
    following = cursor.peek()
    if following.symbol == "/" or (cursor.is_at_factor() and following.font != "operator"):
        mend = f"Put the argument in brackets: \\{head.symbol}(a) b or \\{head.symbol}(a b)."
        raise ambiguous(f"the argument of {head.symbol}", following.at, mend)
    return argument
