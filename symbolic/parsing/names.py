"""The one plain spelling of each name, and what a name stands for."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping

from ..errors import FormulaError
from ..shapes import Shape
from ..tree import Constant, Expr, Name
from ..vocabulary import FUNCTIONS
from .alphabet import ACCENTS, GREEK, SUBSCRIPTS

_SPELLED = str.maketrans({**GREEK, "+": "plus", "−": "minus", "'": "_prime", "′": "_prime"})
_MENDS = {
    "e": "For the exponential write exp(x).",
    "I": 'For the unit matrix write identity(n), or put I = "identity(n)" under `let`.',
    **dict.fromkeys(("inf", "Inf", "infinity"), "Infinity is written oo."),
}


def plain_name(text: str) -> str:
    """The canonical spelling of a text that matches `alphabet.NAME`: λ₁ is lambda_1."""
    text = re.sub(f"_?([{SUBSCRIPTS}]+)", r"_\1", text).replace("ℓ", "ell")
    text = unicodedata.normalize("NFKD", text).replace("\u0305", "\u0304")
    if text[1:2] in ACCENTS and not text[2:3].isalpha():
        text = f"{text[0]}_{ACCENTS[text[1]]}{text[2:]}"
    return unicodedata.normalize("NFC", text).translate(_SPELLED)


def resolve(name: str, at: int, scope: Mapping[str, Shape]) -> Expr:
    """The declared name, or else the constant, that is spelled so."""
    if name in scope:
        return Name(name, at=at)
    if name in ("oo", "pi"):
        return Constant(name, at=at)
    mend = _MENDS.get(name) or did_you_mean(name, scope)
    if not mend and name in FUNCTIONS:
        mend = f"To call the function, write {name}(...)."
    raise FormulaError(f"{name} is not declared", at, mend or "Declare it under `for` or `let`.")


def did_you_mean(name: str, known: Iterable[str]) -> str:
    by_outline = {_outline(candidate): candidate for candidate in sorted(known)}
    close = difflib.get_close_matches(_outline(name[:100]), by_outline, n=1, cutoff=0.7)
    return f"Did you mean {by_outline[close[0]]}?" if close else ""


def _outline(name: str) -> str:
    return name.replace("_", "").lower()
