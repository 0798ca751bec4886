"""Plain Unicode text as LaTeX that every engine sets alike, and that can run no command.

Greek and symbols go to math mode, and raised or lowered characters become real scripts.
A character with no known form is shown by its code point.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from ..wording import code_point
from .symbols import ACCENTS, ALPHABETS, MATH, ONLY_UNDER, TEXT

_LONGEST_WORD = 18  # Longer words get places to break, so that they fit narrow columns.
_MOST_ACCENTS = 3
_JOINING = {TEXT.get(mark, mark) for mark in "-–',<>‘’!?"}  # Fonts make one glyph of two of these.


class _Piece(NamedTuple):
    mode: Literal["text", "math", "sub", "super", "japanese"]
    latex: str


def escape(text: str, *, code: bool = False) -> str:
    """The text for use in a paragraph. In `code`, quotes stay straight."""
    words = re.split(r"[ \t\r\n]+", unicodedata.normalize("NFC", text))
    latex = " ".join(r"\allowbreak{}".join(_set(part, code) for part in _parts(w)) for w in words)
    # After \\ or \item these would be read as an option.
    return "{}" + latex if latex.lstrip().startswith(("[", "*")) else latex


def escape_in_math(latex: str) -> str:
    """Generated mathematics, with whatever is not ASCII made safe in it."""
    unsafe = r"(?:(?<![\\A-Za-z])[A-Za-z](?=[\u0300-\u036f]))?[^\n -~]+"
    return re.sub(unsafe, lambda found: rf"\text{{{_set(found[0], False)}}}", latex)


def _parts(word: str) -> list[str]:
    """The word cut where a line may break: after punctuation, or else every few characters."""
    if len(word) <= _LONGEST_WORD:
        return [word]
    parts, length = [""], 0
    for cluster in _clusters(word):
        after_mark = parts[-1].endswith(("/", "-", "_", ",", "=", "+", "*")) and length > 2
        if after_mark or length >= _LONGEST_WORD - 4:
            parts.append("")
            length = 0
        parts[-1] += cluster
        length += 1
    return parts


def _clusters(text: str) -> Iterator[str]:
    """Each character with the accents on it."""
    cluster = ""
    for character in text:
        if cluster and not (character in ACCENTS and len(cluster) <= _MOST_ACCENTS):
            yield cluster
            cluster = ""
        cluster += character
    if cluster:
        yield cluster


def _set(text: str, code: bool) -> str:
    if text.isascii() and text.isalnum():
        return text
    pieces = []
    for mode, group in groupby(map(_piece, _clusters(text)), key=lambda piece: piece.mode):
        parts = [piece.latex for piece in group]
        joined = "".join(parts)
        if mode == "math":
            # Braces keep TeX from adding space that the text does not have.
            pieces.append(f"${joined if len(parts) == 1 else ''.join(f'{{{p}}}' for p in parts)}$")
        elif mode == "japanese":
            points = " ".join(rf"\lcmissing{{{code_point(c)}}}" for c in joined)
            pieces.append(rf"\lcjapanese{{{joined}}}{{{points}}}")
        elif mode != "text":
            pieces.append(rf"\text{mode}script{{{_set(joined, code)}}}")
        else:
            pieces.append(_without_ligatures(parts, code))
    return "".join(pieces)


def _without_ligatures(parts: list[str], code: bool) -> str:
    latex = ""
    for previous, part in zip(["", *parts], parts, strict=False):
        if code and part == "'":
            latex += r"\textquotesingle{}"
        else:
            latex += r"\kern0pt" + part if {previous, part} <= _JOINING else part
    return latex


def _piece(cluster: str) -> _Piece:
    if len(cluster) == 1 and (known := _known(cluster)):
        return known
    base, *marks = unicodedata.normalize("NFD", cluster)
    piece = _known(base)
    if piece and piece.mode in ("text", "math") and all(mark in ACCENTS for mark in marks):
        accented = _accented(piece, marks)
        if accented:
            return accented
    if len(cluster) > 1:
        return _Piece("text", "".join(_set(character, False) for character in cluster))
    if _is_japanese(cluster):
        return _Piece("japanese", cluster)
    return _Piece("text", rf"\lcmissing{{{code_point(cluster)}}}")


def _known(character: str) -> _Piece | None:
    if character in TEXT:
        return _Piece("text", TEXT[character])
    if character in MATH:
        return _Piece("math", MATH[character])
    if " " <= character <= "~" or (character.isalpha() and "À" <= character <= "ÿ"):
        return _Piece("text", character)
    if unicodedata.category(character) == "Zs":
        return _Piece("text", r"\ ")
    kind = unicodedata.decomposition(character).partition(" ")[0]
    plain = unicodedata.normalize("NFKC", character)
    if kind in ("<sub>", "<super>"):
        return _Piece("sub" if kind == "<sub>" else "super", plain)
    if kind == "<fraction>":
        above, _, below = plain.partition("⁄")
        return _Piece("text", rf"\textsuperscript{{{above}}}/\textsubscript{{{below}}}")
    if kind == "<font>":
        name = unicodedata.name(character)
        alphabet = next((tex for words, tex in ALPHABETS.items() if words in name), None)
        if alphabet is not None and (plain.isascii() or plain in MATH) and plain.isalnum():
            return _Piece("math", f"{alphabet}{{{MATH.get(plain, plain)}}}")
    if kind in ("<compat>", "<wide>", "<narrow>") and plain.isascii():
        return _Piece("text", _set(plain, False))
    return None


def _accented(piece: _Piece, marks: list[str]) -> _Piece | None:
    latex = piece.latex
    if any(latex not in ONLY_UNDER.get(mark, latex) for mark in marks):
        return None
    is_letter = latex.isascii() and latex.isalpha()
    if piece.mode == "text" and is_letter and len(marks) == 1 and ACCENTS[marks[0]][0]:
        return _Piece("text", f"{ACCENTS[marks[0]][0]}{{{latex}}}")
    if piece.mode == "text":
        latex = rf"\text{{{latex}}}"
    for mark in marks:
        in_text, in_math = ACCENTS[mark]
        if in_math:
            latex = f"{in_math}{{{latex}}}"
        elif is_letter and mark == marks[0]:
            latex = rf"\text{{{in_text}{{{piece.latex}}}}}"
        else:
            return None
    return _Piece("math", latex)


def _is_japanese(character: str) -> bool:
    """Whether it is a kana, a kanji or their punctuation in JIS X 0208, as every font has them."""
    try:
        character.encode("shift_jis")
    except UnicodeError:
        return False
    return "\u3001" <= character <= "\u9fff"
