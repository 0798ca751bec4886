"""Plain text as HTML in which nothing acts and nothing is hidden."""

import unicodedata

from markupsafe import Markup, escape

from ..wording import code_point


def visible(text: str) -> str:
    """The text with code points in place of controls and of characters that leave no mark."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or _is_space(c) else f"[{code_point(c)}]" for c in text)


def html_text(text: str) -> Markup:
    return escape(visible(text))


def _is_space(character: str) -> bool:
    return character in "\t\r\n" or unicodedata.category(character) == "Zs"
