"""Numbers as journals, spreadsheets and people print them, read exactly with their digits."""

import re
from fractions import Fraction
from typing import Literal, TypeAlias

from ...symbolic.tree import Numeral
from . import limits
from .wording import quoted

Mark: TypeAlias = Literal[".", ","]

_PLAIN_CHARACTERS = str.maketrans(
    {
        **dict.fromkeys("−–‐‑‒－﹣", "-"),
        **dict.fromkeys("\u00a0\u2007\u2009\u200a\u202f\u3000", " "),
        **dict(zip("０１２３４５６７８９．，＋％／⁄’", "0123456789.,+%//'", strict=True)),
    }
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_POWER = r"10 ?(?:\^|\*\*) ?(?:([+-]?\d+)|\{ ?([+-]?\d+) ?\}|\( ?([+-]?\d+) ?\))"
_FRACTION = re.compile(r"([+-]?) ?(\d+) ?/ ?(\d+)", re.ASCII)
_DECIMAL = re.compile(
    rf"([+-]?) ?([\d.,](?:[\d.,' ]*[\d.])?)"
    rf"(?:[eE]([+-]?\d+)| ?(?:[×xX*·⋅]|\\times|\\cdot) ?{_POWER})? ?(\\?%)?",
    re.ASCII,
)


def _digits_pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{other}' ])\d{{3}}(?:(?P=gap)\d{{3}})*"
    decimals = r"\d*|(?:\d{3} )+\d{1,3}"
    return re.compile(
        rf"(?=.*\d)(?P<whole>\d*|{grouped})(?:[{mark}](?P<decimals>{decimals}))?", re.ASCII
    )


_DIGITS: dict[Mark, re.Pattern[str]] = {
    ".": _digits_pattern(".", ","),
    ",": _digits_pattern(",", "."),
}
_ONLY_WITH_POINT = re.compile(r"0\.\d+|\d+\.(?:\d\d?|\d{4,})", re.ASCII)
_SIMPLE = re.compile(r"-?\d{1,30}(?:\.\d{1,30})?", re.ASCII)


class NumeralError(ValueError):
    def __init__(self, cause: str, mend: str = "") -> None:
        super().__init__(cause, mend)
        self.cause, self.mend = cause, mend


def possible_marks(text: str) -> tuple[Mark, ...]:
    """The decimal marks under which the text is a number; none if it is no number."""
    if _ONLY_WITH_POINT.fullmatch(text):
        return (".",)
    if len(text) > 2 * limits.NUMBER_DIGITS:
        return (".", ",") if text[:100].replace(".", "").isdigit() else ()
    text = _plain(text)
    if _FRACTION.fullmatch(text):
        return (".", ",")
    match = _DECIMAL.fullmatch(text)
    return tuple(mark for mark in _DIGITS if match and _DIGITS[mark].fullmatch(match[2]))


def read_numeral(text: str, mark: Mark = ".") -> Numeral:
    """The number, its text put in the plain notation that `Numeral.unit` understands."""
    if mark == "." and _SIMPLE.fullmatch(text):
        whole, _, decimals = text.partition(".")
        return Numeral(Fraction(int(whole + decimals), 10 ** len(decimals)), text)
    if len(text) > limits.NUMBER_DIGITS:
        raise NumeralError(
            f"{quoted(text)} is longer than the limit of {limits.NUMBER_DIGITS} digits",
            "Give fewer digits.",
        )
    plain = _plain(text)
    if match := _FRACTION.fullmatch(plain):
        if int(match[3]) == 0:
            raise NumeralError(f"{quoted(text)} divides by zero")
        plain = f"{match[1].strip('+')}{match[2]}/{match[3]}"
        return Numeral(Fraction(plain), plain)
    match = _DECIMAL.fullmatch(plain)
    digits = match and _DIGITS[mark].fullmatch(match[2])
    if not match or not digits:
        raise NumeralError(
            f"{quoted(text)} is not a number",
            "Write a number such as 0.896, 57%, 3.0e-9 or 5/4, with no unit or footnote mark.",
        )
    plain = match[1].strip("+") + (re.sub(r"\D", "", digits["whole"]) or "0")
    if digits["decimals"]:
        plain += "." + digits["decimals"].replace(" ", "")
    if exponent := next(filter(None, match.groups()[2:6]), None):
        if abs(int(exponent)) > limits.NUMBER_EXPONENT:
            raise NumeralError(
                f"the exponent of {quoted(text)} is past the limit of {limits.NUMBER_EXPONENT}",
                "Rescale the quantity.",
            )
        plain += f"e{int(exponent)}"
    return (
        Numeral(Fraction(plain) / 100, plain + "%") if match[7] else Numeral(Fraction(plain), plain)
    )


def read_printed(text: str) -> Numeral:
    """A lone number. A point is a decimal point; a comma is one only where nothing else fits."""
    marks = possible_marks(text)
    if len(marks) == 2 and "," in _plain(text):
        point, comma = (read_numeral(text, mark).text for mark in marks)
        raise NumeralError(
            f"the comma in {quoted(text)} may separate thousands or decimals",
            f'Write "{point}" or "{comma}".',
        )
    return read_numeral(text, marks[0] if marks else ".")


def _plain(text: str) -> str:
    if not text.isascii():
        text = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda m: "^" + m[0].translate(_RAISED), text)
        text = text.translate(_PLAIN_CHARACTERS)
    return text.strip()
