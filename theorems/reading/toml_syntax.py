"""Parse TOML so that numbers keep their digits, and explain every fault of syntax."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from . import limits
from .toml_places import ESCAPE, tokens

_MOST_SYNTAX_FAULTS = 20
_SECTION = re.compile(r"^[ \t]*\[\[?[ \t]*(claim|let)[ \t]*\]", re.MULTILINE)
_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)
_SINGLE_QUOTES = (
    "Put the text in single quotes, which keep backslashes as they are: '$\\frac{\\theta}{2}$'."
)


@dataclass(frozen=True)
class Unquoted:
    """A TOML float, as it was typed."""

    text: str


@dataclass(frozen=True)
class Slip:
    offset: int
    cause: str
    mend: str


@dataclass
class Parsed:
    """`data` is what could be read of `text`, in which unreadable claims are blanked out."""

    text: str
    data: dict[str, Any] | None = None
    slips: list[Slip] = field(default_factory=list)
    spoilt: set[int] = field(default_factory=set)  # Offsets of strings whose content is lost.


def parse_toml(text: str) -> Parsed:
    parsed = Parsed(text)
    if slip := _past_limits(text):
        parsed.slips.append(slip)
        return parsed
    _blank_bad_escapes(parsed)
    complete = True
    for _ in range(_MOST_SYNTAX_FAULTS):
        try:
            data = tomllib.loads(parsed.text, parse_float=lambda t: Unquoted(t.replace("_", "")))
        except tomllib.TOMLDecodeError as error:
            slip = _explained(str(error), parsed.text)
            parsed.slips.append(slip)
            start, end, is_claim = _section_at(parsed.text, slip.offset)
            # Without the file's own names, every claim that uses one would seem faulty too.
            complete &= is_claim
            blank = re.sub(r"[^\n]", " ", parsed.text[start:end])
            parsed.text = parsed.text[:start] + blank + parsed.text[end:]
        else:
            parsed.data = data if complete else None
            break
    return parsed


def _past_limits(text: str) -> Slip | None:
    """`tomllib` recurses on brackets, and takes quadratic time on dotted keys and integers."""
    depth = dots = 0
    for count, token in enumerate(tokens(text)):
        word = token[0]
        if count > limits.TOML_TOKENS:
            cause = f"the file is past the limit of {limits.TOML_TOKENS:,} keys, values and marks"
            return Slip(token.start(), cause, "Put large matrices in files of their own.")
        if token.lastgroup == "mark":
            depth = max(0, depth + (word in "[{") - (word in "]}"))
            dots = dots + 1 if word == "." else 0
        if max(depth, dots) > limits.NESTING:
            cause = f"nested deeper than the limit of {limits.NESTING}"
            return Slip(token.start(), cause, "Check that every bracket is closed.")
        if token.lastgroup == "bare" and len(word) > limits.NUMBER_DIGITS:
            cause = f"this is longer than the limit of {limits.NUMBER_DIGITS} digits"
            return Slip(token.start(), cause, "Give fewer digits.")
    return None


def _blank_bad_escapes(parsed: Parsed) -> None:
    def mended() -> Iterator[str]:
        done = 0
        for token in tokens(parsed.text):
            if token.lastgroup == "basic" and (slip := _bad_escape(token[0], token.start())):
                parsed.slips.append(slip)
                parsed.spoilt.add(token.start())
                yield parsed.text[done : token.start()]
                yield ESCAPE.sub(lambda m: re.sub(r"[^\n]", "?", m[0]), token[0])
                done = token.end()
        yield parsed.text[done:]

    parsed.text = "".join(mended())


def _bad_escape(string: str, start: int) -> Slip | None:
    has_latex = "$" in string
    for escape in ESCAPE.finditer(string):
        letter = escape[0][1]
        if len(escape[0]) > 2 or letter in '"\\\n':
            continue
        word = re.split(r"[^A-Za-z]", string[escape.start() + 1 : escape.start() + 20])[0]
        if letter not in "btnfr":
            cause = f"inside double quotes TOML does not allow \\{word or letter}"
        elif letter in "bf" or (
            len(word) > 1 and (letter != "n" or has_latex or word in ("nu", "neq", "nabla"))
        ):
            cause = f"inside double quotes TOML turns \\{word} into a control character"
        else:
            continue
        return Slip(start + escape.start(), cause, _SINGLE_QUOTES)
    return None


def _section_at(text: str, offset: int) -> tuple[int, int, bool]:
    start, is_claim = 0, False
    for header in _SECTION.finditer(text):
        if header.start() > offset:
            return start, header.start(), is_claim
        start, is_claim = header.start(), header[1] == "claim"
    return start, len(text), is_claim


def _explained(message: str, text: str) -> Slip:
    position = _POSITION.fullmatch(message)
    reason = position[1] if position else message
    offset = len(text.rstrip())
    if position and position[2]:
        lines = text.split("\n")[: int(position[2]) - 1]
        offset = sum(len(line) + 1 for line in lines) + int(position[3]) - 1
    if unclosed := _unclosed_string(text, offset):
        return unclosed
    start = text.rfind("\n", 0, offset) + 1
    line = text[start:].partition("\n")[0]
    here = text[offset : offset + 1]
    if here and here in "“”„‘’‚«»＂":
        cause = f"{here} is a word processor's curly quote"
        return Slip(offset, cause, "Type straight quotes (\" or ') in a plain-text editor.")
    if here and here.isspace() and here not in " \t\n":
        cause = "this is a non-breaking or wide space, as word processors and web pages make"
        return Slip(offset, cause, "Type an ordinary space in its place.")
    if re.match(r"\s*\[\[?\s*claim\s*\]", line) and reason.startswith("Cannot"):
        cause = "[claim] with single brackets can stand for one claim only"
        return Slip(start, cause, "Begin each claim with [[claim]].")
    if reason.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        mend = "Give each key once. If a new claim starts here, put [[claim]] above it."
        return Slip(start, "this key or table is given twice", mend)
    return Slip(offset, f"not valid TOML: {reason[:1].lower()}{reason[1:100]}", _mend(reason, line))


def _unclosed_string(text: str, offset: int) -> Slip | None:
    """`tomllib` may notice an open quote only many lines further down."""
    for token in tokens(text):
        word = token[0]
        if token.start() >= offset:
            break
        if token.lastgroup in ("basic", "literal"):
            quote = word[0] * 3 if word.startswith(word[0] * 3) else word[0]
            if len(word) < 2 * len(quote) or not word.endswith(quote):
                mend = f"End the text with a straight {quote}. For several lines use three quotes."
                return Slip(token.start(), "this quote is never closed", mend)
    return None


def _mend(reason: str, line: str) -> str:
    if line.startswith("```"):
        return "Remove the ``` lines that came with the pasted text."
    if line.count("{") > line.count("}"):
        return "Close { } on the same line, or write a table of several lines under [claim.let]."
    if "array" in reason:
        return "Put commas between the items of a list, and close it with ]."
    if "key" in reason or "statement" in reason.replace("after a statement", ""):
        return 'Write key = value, with quotes round a key in other letters: "λ" = "1.02".'
    return 'Put formulas, text and numbers such as 57% in quotes: holds = "x > 0".'
