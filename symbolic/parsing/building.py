"""Nodes that the plain syntax and LaTeX build alike, and the limits on both."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain, count

from ..errors import FormulaError
from ..shapes import Shape, shape_of
from ..tree import Apply, Binary, Expr, Lambda, Name, Negation, Numeral, children

MAX_LENGTH = 500_000
MAX_DEPTH = 100
MAX_DIGITS = 2000
MAX_EXPONENT = 9999

_TERMS_IN_A_RUN = 30


def numeral(text: str, at: int) -> Numeral:
    """The exact value of a text that matches `alphabet.NUMBER`."""
    text = text.replace("−", "-")
    digits = text.removesuffix("%")
    exponent = digits.lower().partition("e")[2]
    if len(digits) > MAX_DIGITS:
        raise FormulaError(f"this number passes the limit of {MAX_DIGITS} digits", at)
    if exponent and abs(int(exponent)) > MAX_EXPONENT:
        raise FormulaError(f"this exponent is too large: the limit is {MAX_EXPONENT}", at)
    if re.match("0[0-9]", digits):
        mend = "Write a decimal point, not a comma, and no separator for thousands."
        raise FormulaError("this number starts with a needless 0", at, mend)
    return Numeral(Fraction(digits) / (1 if digits == text else 100), text, at=at)


def signed_sum(terms: Sequence[tuple[bool, int, Expr]]) -> Expr:
    """Add up (is subtracted, offset of the sign, term), in runs so that the tree stays shallow."""
    if len(terms) > _TERMS_IN_A_RUN:
        runs = [terms[i : i + _TERMS_IN_A_RUN] for i in range(0, len(terms), _TERMS_IN_A_RUN)]
        return signed_sum([(False, run[0][1], signed_sum(run)) for run in runs])
    subtracted, at, total = terms[0]
    if subtracted:
        total = Negation(total, at=at)
    for subtracted, at, term in terms[1:]:
        total = Binary("-" if subtracted else "+", total, term, at=at)
    return total


def as_lambda(function: Expr, scope: Mapping[str, Shape]) -> Lambda:
    """m as x -> m(x), with a parameter that no definition can depend on."""
    if isinstance(function, Lambda):
        return function
    letters = chain("xuvw", (f"x_{i}" for i in count(1)))
    parameter = next(letter for letter in letters if letter not in scope)
    at = function.at
    return Lambda(parameter, Apply(function, Name(parameter, at=at), at=at), at=at)


def checked_shape(node: Expr, scope: Mapping[str, Shape]) -> Shape:
    """`shape_of`, for a tree that may still be too deep to walk recursively."""
    level = [node]
    for _ in range(MAX_DEPTH):
        level = [child for parent in level for child in children(parent)]
        if not level:
            return shape_of(node, scope)
    raise too_deep(level[0].at)


def too_deep(at: int, limit: int = MAX_DEPTH) -> FormulaError:
    cause = f"the formula is nested too deeply: the limit is {limit} levels"
    return FormulaError(cause, at, "Name some of its parts under `let`.")
