"""Names, numbers and domains in LaTeX. A name undoes the spelling of `parsing`: a_bar is ā."""

import re
from fractions import Fraction

from ..parsing.alphabet import ACCENTS, GREEK_NAMES, MARK_WORDS, SIGN_WORDS
from ..statement import Domain, Functions, Integers, Sized
from .text import fraction_text

_MARKS = {word: mark for mark, word in MARK_WORDS.items()}
_SIGNS = {word: sign for sign, word in SIGN_WORDS.items()}
_LABEL = "[A-Za-z0-9]+"
_DECORATED = re.compile(
    rf"""(?P<letter>{_LABEL}) (?P<accents>(?:_(?:{"|".join(ACCENTS.values())}))*)
    (?P<sub>(?:_{_LABEL})*?) (?P<marks>(?:_(?:{"|".join(_MARKS)}))*)
    (?:_pre_(?P<left>{_LABEL}))? (?:_(?P<kind>sup|par)_(?P<sup>{_LABEL}))?""",
    re.VERBOSE,
)
_SIGNED = re.compile(r"([0-9]*|[A-Za-z])(plus|minus|pm)([0-9]*|[A-Za-z])")


def name_latex(name: str) -> str:
    """Safe for any text. Only a letter with no ASCII spelling stays as it is, inside \\text."""
    stem = name.rstrip("′")
    found = _DECORATED.fullmatch(stem + "_prime" * (len(name) - len(stem)))
    if not found or _is_phrase(found["letter"], found["sub"]):
        return spelled_out(name, r"\mathit")
    latex = _letters(found["letter"], r"\mathit")
    for accent in found["accents"].split("_")[1:]:
        latex = rf"\{accent}{{{latex}}}"
    if found["left"]:
        latex = f"{{}}_{{{_label(found['left'])}}}{latex}"
    if found["sub"]:
        latex += f"_{{{','.join(map(_label, found['sub'].split('_')[1:]))}}}"
    above = [_MARKS[mark] for mark in found["marks"].split("_")[1:]]
    if found["sup"]:
        above.append(
            _label(found["sup"]) if found["kind"] == "sup" else f"({_label(found['sup'])})"
        )
    return f"{latex}^{{{' '.join(above)}}}" if above else latex


def spelled_out(name: str, command: str) -> str:
    if re.fullmatch(r"\w+", name, re.ASCII):
        return command + "{" + name.replace("_", r"\_") + "}"
    return r"\text{" + re.sub(r"[^\w .-]", "?", name).replace("_", r"\_") + "}"


def _is_phrase(first: str, rest: str) -> bool:
    """net_maternity is two words, and not a letter with a subscript."""
    is_word = len(first) > 1 and first not in GREEK_NAMES
    return is_word and bool(re.search("[A-Za-z]{3}", rest)) and first.islower()


def _letters(word: str, font: str) -> str:
    if word in GREEK_NAMES:
        return r"\varepsilon" if word == "epsilon" else "\\" + word
    if re.fullmatch("Delta[A-Za-z]", word):
        return rf"\Delta {word[-1]}"
    return word if len(word) == 1 else f"{font}{{{word}}}"


def _label(word: str) -> str:
    if signed := _SIGNED.fullmatch(word):
        return f"{signed[1]}{_SIGNS[signed[2]]}{' ' * (signed[2] == 'pm')}{signed[3]}"
    if word.isdigit() or (len(word) == 2 and word not in GREEK_NAMES):
        return word
    return _SIGNS.get(word) or _letters(word, r"\mathrm")


def domain_latex(domain: Domain) -> str:
    r"""The set, to stand after \in."""
    match domain:
        case Functions():
            return r"C(-\infty, \infty)"
        case Integers(low, high):
            members = range(low, high + 1) if high - low < 3 else (low, r"\dots", high)
            return rf"\{{{', '.join(map(str, members))}\}}"
        case Sized(family, size):
            order = name_latex(size) if isinstance(size, str) else size
            return spelled_out(family, r"\operatorname") + f"({order})"
    left = "(" if domain.low_open or domain.low is None else "["
    right = ")" if domain.high_open or domain.high is None else "]"
    return left + _end(domain.low, r"-\infty") + ", " + _end(domain.high, r"\infty") + right


def _end(value: Fraction | None, infinite: str) -> str:
    return infinite if value is None else fraction_text(value)
