"""Make any text safe for a console: no escape sequences, nothing outside its encoding."""

import re
import unicodedata

from .wording import code_point

_SPELLED = {
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "→": "->",
    "⇒": "=>",
    "⇔": "<=>",
    "∞": "oo",
    "−": "-",
    "–": "-",
    "—": "--",
    "·": "*",
    "×": "x",
    "±": "+/-",
    "‖": "||",
    "′": "'",
    "∫": "integral ",
    "∑": "sum ",
    "√": "sqrt",
    "∂": "d",
    "∈": "in",
    "λ": "lambda",  # Unicode spells it without the b.
    "Λ": "Lambda",
    "\u0302": "^",
}


def can_show(character: str, encoding: str) -> bool:
    """False also for controls and for invisible marks, such as those that reorder a line."""
    try:
        character.encode(encoding)
    except (UnicodeError, LookupError):
        return character.isascii() and character.isprintable()
    return character.isprintable()


def console_text(text: str, encoding: str) -> str:
    """One line. What the console cannot show is spelled out, or given by its code point."""
    text = re.sub(r"[ \t]*(?:\r?\n|\t)\s*", " ", text)
    return "".join(c if can_show(c, encoding) else _spelled(c) for c in text)


def _spelled(character: str) -> str:
    if character in _SPELLED:
        return _SPELLED[character]
    kind, *_ = unicodedata.decomposition(character).split() or [""]
    mark = {"<sub>": "_", "<super>": "^"}.get(kind, "")
    plain = unicodedata.normalize("NFKC", character)
    if plain != character:
        return mark + "".join(c if c.isascii() else _spelled(c) for c in plain)
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if greek:
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    return f"<{code_point(character)}>"
