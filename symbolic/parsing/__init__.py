"""Read formulas, domains and names. A text is read whole, or refused with a `FormulaError`."""

import re
from bisect import bisect
from collections.abc import Mapping

from ..errors import FormulaError
from ..shapes import Shape
from ..statement import Domain
from ..tree import Expr
from .alphabet import NAME
from .building import MAX_DEPTH, MAX_LENGTH, checked_shape, too_deep
from .domains import read_domain
from .latex import latex_name
from .names import plain_name
from .plain import read_plain

__all__ = ["canonical_name", "parse", "parse_domain"]

_MAX_NAME_LENGTH = 100
_MAX_DOMAIN_LENGTH = 5000

# What is left of \frac, \beta, \theta, \rho or \nu once TOML has read its escapes.
_EATEN_BACKSLASH = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f]"
    r"|(\t(heta|au|imes|ext[a-z]*|frac|ilde|op?|ag)|\r[a-z]+|\n(u|eq|eg|e(?=[\s\d\\])))(?![a-z])"
)


def parse(text: str, scope: Mapping[str, Shape]) -> Expr:
    """The tree of a formula over the names in `scope`, with its shapes and limits checked."""
    _screen(text, "formula", MAX_LENGTH)
    expr = read_plain(text, scope)
    checked_shape(expr, scope)
    return expr


def parse_domain(text: str, scope: Mapping[str, Shape]) -> Domain:
    """The domain of a variable; `scope` holds the earlier variables, which may give a size."""
    _screen(text, "domain", _MAX_DOMAIN_LENGTH)
    return read_domain(text, scope)


def canonical_name(text: str) -> str:
    r"""The plain spelling of a declared name: `R₀` and `\mathcal{R}_0` both give `R_0`."""
    _screen(text, "name", _MAX_NAME_LENGTH)
    key = text.strip()
    name = plain_name(key) if NAME.fullmatch(key) else latex_name(text.replace("$", " "))
    if name is None or not NAME.fullmatch(name):
        mend = "Start with a letter and go on with letters, digits and _, or write it in LaTeX."
        raise FormulaError(f"{key!r} cannot be a name", 0, mend)
    if name in ("and", "or", "not"):
        raise FormulaError(f"`{name}` is a word of the language", 0, "Choose another name.")
    return name


def _screen(text: str, what: str, limit: int) -> None:
    if len(text) > limit:
        mend = "Put a large matrix in a file of its own." if what == "formula" else ""
        raise FormulaError(f"the {what} passes the limit of {limit:,} characters", 0, mend)
    if not text.strip():
        raise FormulaError(f"the {what} is empty")
    dollars = [sign.start() for sign in re.finditer(r"\$", text)]
    depth = 0
    for bracket in re.finditer(r"[()]", text):
        depth += 1 if bracket[0] == "(" else -1
        if depth > MAX_DEPTH:
            raise too_deep(bracket.start())
    for found in _EATEN_BACKSLASH.finditer(text):
        if found[0][0] not in "\t\r\n" or what == "name" or bisect(dollars, found.start()) % 2:
            cause = "in double quotes, TOML has turned a backslash into a control character"
            raise FormulaError(cause, found.start(), "Put LaTeX in single quotes: '$\\theta$'.")
