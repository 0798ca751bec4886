"""Cut LaTeX into the tokens of `layout.lark`, with synonyms merged and brackets matched."""

import re
import unicodedata
from collections.abc import Iterator

from lark import Token

from ...errors import FormulaError
from ..alphabet import SUBSCRIPTS, SUPERSCRIPTS
from ..building import too_deep
from . import commands

MAX_NESTING = 25

_PIECE = re.compile(
    rf"""(?P<blank> [\s\u200b\u2060\ufeff]+ | \\(?:label|tag|[hv]space)\*?\s*\{{[^{{}}]*\}} )
    | (?P<doubtful> [0-9.]{{1,50}}[eE][-+]?[0-9] | \{{,\}} )
    | (?P<number> (?:[0-9]{{1,3}}(?:\\,[0-9]{{3}})+(?![0-9]) | [0-9]+ | (?=\.[0-9]))
        (?:\.[0-9]+)? (?:(?:\ |\\,)?\\%)? )
    | \\begin\s*\{{ (?P<begin> [A-Za-z]+ ) \*?\}}
        (?: (?: (?<=\*\}}) | (?<=array\}}) | (?<=aligned\}}) ) \[[lcrtb]\] )?
        (?P<columns> (?<=y\}}|[ctb]\]) \s*\{{ (?: [lcr|\s] | @\{{\}} )* \}} )?
    | \\end\s*\{{ (?P<end> [A-Za-z]+ ) \*?\}}
    | (?P<break> \\\\ (?:\[[-0-9.]+\s*(?:pt|ex|em|mm|cm)\])? )
    | (?P<sized> \\(?:left|right|middle|[bB]igg?[lrm]?) (?![A-Za-z]) ) \s*
        (?P<delimiter> \\[A-Za-z]+ | \\?. )
    | (?P<degree> \\sqrt\s*\[ )
    | (?P<lowered> [{SUBSCRIPTS}]+ ) | (?P<raised> [{SUPERSCRIPTS}ᵀ]+ )
    | \\not= | \\[A-Za-z]+ | \\. | [:=<>]= | =: | \.\.\. | .""",
    re.VERBOSE | re.DOTALL,
)
_KINDS = {
    **dict.fromkeys(commands.OPENERS, "OPEN"),
    **dict.fromkeys(commands.CLOSERS, "CLOSE"),
    **dict.fromkeys((*commands.FONTS, *commands.ACCENT_COMMANDS), "STYLE"),
    **{"{": "LBRACE", "}": "RBRACE", "_": "SUB", "^": "SUP", "'": "PRIME"},
    **{r"\frac": "FRAC", r"\sqrt": "SQRT"},
}
_CLOSED_BY = {"OPEN": "CLOSE", "DEGREE": "CLOSE", "LBRACE": "RBRACE", "BEGIN": "END"}
_BEFORE_AN_OPERAND = (*commands.RELATIONS, "+", "-", "/", "&", ",", r"\cdot", r"\times")


def tokens_of(text: str, offset: int) -> list[Token]:
    tokens: list[Token] = []
    unclosed: list[Token] = []
    for kind, value, place in _pieces(text, offset):
        token = Token(kind, value, start_pos=place)
        tokens.append(token)
        if kind in _CLOSED_BY:
            unclosed.append(token)
            if len(unclosed) > MAX_NESTING:
                raise too_deep(place, MAX_NESTING)
        elif kind in ("CLOSE", "RBRACE", "END"):
            if not any(_CLOSED_BY[opener.type] == kind for opener in unclosed):
                raise FormulaError(f"this {_shown(token)} closes nothing", place)
            opener = unclosed.pop()
            if _CLOSED_BY[opener.type] != kind or (kind == "END" and opener.value != value):
                raise _not_closed(opener)
    if unclosed:
        raise _not_closed(unclosed[-1])
    return tokens


def _shown(token: Token) -> str:
    if token == ".":
        return r"\left." if token.type == "OPEN" else r"\right."
    return f"\\{token.type.lower()}{{{token}}}" if token.type in ("BEGIN", "END") else str(token)


def _not_closed(opener: Token) -> FormulaError:
    return FormulaError(f"this {_shown(opener)} is not closed", opener.start_pos or 0)


def _pieces(text: str, offset: int) -> Iterator[tuple[str, str, int]]:
    last_kind, last_value = "OPEN", ""
    for found in _PIECE.finditer(text):
        at = offset + found.start()
        value = commands.SYNONYMS.get(found[0], found[0])
        if found["blank"] or value in commands.IGNORED:
            continue
        if value in commands.SPACES or value[1:].isspace():
            last_value = " "
            continue
        pieces = _classified(found, value, at)
        if found["number"] and last_kind == "FRAC" and value.isdigit() and len(value) > 1:
            pieces = [("SYMBOL", value[0]), ("SYMBOL", value[1:])]  # As in \frac12.
        elif pieces[0][0] == "SUB" and (
            last_kind in _CLOSED_BY or last_value in (" ", *_BEFORE_AN_OPERAND)
        ):
            pieces = [("LBRACE", "{"), ("RBRACE", "}"), *pieces]  # The left subscript of _nq_x.
        for last_kind, last_value in pieces:
            yield last_kind, last_value, at


def _classified(found: re.Match[str], value: str, at: int) -> list[tuple[str, str]]:
    if found["doubtful"]:
        mend = "Write numbers as 1234.5 or 3 \\times 10^{-5}."
        raise FormulaError("this number can be read in two ways", at, mend)
    if found["number"]:
        return [("SYMBOL", re.sub(r"\\,|[ \\]", "", value))]
    if found["begin"] and (found["begin"] == "array") != bool(found["columns"]):
        raise FormulaError("these columns cannot be read", at, "Write \\begin{array}{ccc}.")
    if found["begin"] or found["end"]:
        return [("BEGIN", found["begin"]) if found["begin"] else ("END", found["end"])]
    if value in (r"\dd", r"\diff"):
        return [("STYLE", r"\mathrm"), ("SYMBOL", "d")]
    if found["degree"]:
        return [("DEGREE", "[")]
    if found["lowered"] or found["raised"]:
        script = unicodedata.normalize("NFKC", value).replace("−", "-")
        symbols = [("SYMBOL", part) for part in re.findall("[0-9]+|.", script)]
        sign = ("SUB", "_") if found["lowered"] else ("SUP", "^")
        return [sign, ("LBRACE", "{"), *symbols, ("RBRACE", "}")]
    if found["break"]:
        value = "\\\\"
    elif size := found["sized"]:
        value = commands.SYNONYMS.get(found["delimiter"], found["delimiter"])
        if size == r"\left" or size.endswith("l"):
            value = {"|": r"\lvert", "<": r"\langle"}.get(value, value)
        elif size == r"\right" or size.endswith("r"):
            value = {"|": r"\rvert", ">": r"\rangle"}.get(value, value)
        if value == ".":
            return [("OPEN" if size == r"\left" else "CLOSE", ".")]
    return [(_KINDS.get(value, "SYMBOL"), value)]
