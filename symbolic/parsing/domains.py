"""Read the domain of a variable: `positive`, `(0, 1]`, `2..6`, `irreducible(n)`."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, get_args

from ..errors import FormulaError
from ..shapes import Shape
from ..statement import Domain, Family, Functions, Integers, Interval, Sized
from ..vocabulary.operations import MAX_ORDER
from .alphabet import NAME, NUMBER
from .building import numeral
from .names import did_you_mean, plain_name

NAMED_DOMAINS: Mapping[str, Domain] = {
    "real": Interval(),
    "positive": Interval(Fraction(0), None, low_open=True),
    "nonnegative": Interval(Fraction(0)),
    "function": Functions(),
}

_FAMILIES = get_args(Family)
_CHOICES = "Write real, positive, nonnegative, function, (0, 1], 2..6 or a family like leslie(3)."
_INFINITY = ("oo", "∞", "inf", "Inf", r"\infty")


def read_domain(text: str, scope: Mapping[str, Shape]) -> Domain:
    at = len(text) - len(text.lstrip())
    text = text.replace("−", "-").strip()
    if text in NAMED_DOMAINS:
        return NAMED_DOMAINS[text]
    if found := re.fullmatch(r"(-?[0-9]{1,18})\s*\.\.\s*(-?[0-9]{1,18})", text):
        low, high = int(found[1]), int(found[2])
        if low > high:
            raise FormulaError(f"the range {text} is empty", at, "Put the smaller end first.")
        return Integers(low, high)
    if found := re.fullmatch(r"([(\[])([^,]*),([^,]*)([)\]])", text):
        return _interval(found, at)
    found = re.fullmatch(r"(\w+)\s*\((.*)\)", text)
    word = found[1] if found else text
    if word not in _FAMILIES:
        mend = did_you_mean(word, {*NAMED_DOMAINS, *_FAMILIES} - {word}) or _CHOICES
        raise FormulaError(f"{text[:40]!r} is not a domain", at, mend)
    if not found:
        raise FormulaError(f"{word} needs a size", at, f"Write {word}(3) or {word}(n).")
    family: Any = word
    return Sized(family, _size(found[2].strip(), family, at + found.start(2), scope))


def _interval(found: re.Match[str], at: int) -> Interval:
    low = _end(found[2].strip(), "-", at + found.start(2))
    high = _end(found[3].strip(), "+", at + found.start(3))
    low_open, high_open = found[1] == "(", found[4] == ")"
    if low is not None and high is not None:  # noqa: SIM102
        if low > high or (low == high and (low_open or high_open)):
            raise FormulaError("this interval is empty", at, "Put the smaller end first.")
    return Interval(low, high, low_open and low is not None, high_open and high is not None)


def _end(text: str, infinite_sign: str, at: int) -> Fraction | None:
    sign, size = (text[0], text[1:].strip()) if text.startswith(("+", "-")) else ("+", text)
    if size in _INFINITY and sign == infinite_sign:
        return None
    parts = [part.strip() for part in size.split("/")]
    if len(parts) > 2 or not all(map(NUMBER.fullmatch, parts)):
        mend = "Write a number, a fraction or oo; state any other bound under `assume`."
        raise FormulaError(f"{text[:40]!r} cannot be this end of an interval", at, mend)
    top, bottom = (numeral(part, at).value for part in [*parts, "1"][:2])
    if bottom == 0:
        raise FormulaError("this end of the interval divides by zero", at)
    return top / bottom if sign == "+" else -top / bottom


def _size(text: str, family: Family, at: int, scope: Mapping[str, Shape]) -> int | str:
    least = 2 if family == "states" else 1  # One state has no proper nonempty subset.
    if re.fullmatch("[0-9]{1,18}", text) and least <= int(text) <= MAX_ORDER:
        return int(text)
    if not NAME.fullmatch(text):
        cause = f"the size must be a name, or a whole number from {least} to the limit {MAX_ORDER}"
        raise FormulaError(cause, at)
    name = plain_name(text)
    if name not in scope or scope[name].kind not in ("scalar", "unknown"):
        mend = f'Declare it first, as in {name} = "2..6".'
        raise FormulaError(f"the size {name} is not an earlier whole-number variable", at, mend)
    return name
