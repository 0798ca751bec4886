"""Pieces of messages that quote the user's text."""

from collections.abc import Iterable
from difflib import get_close_matches


def printable(text: str) -> str:
    """One character for each of the text's, none of which can steer a terminal."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "�" for c in text)


def quoted(text: str) -> str:
    return f'"{printable(text if len(text) <= 60 else text[:57] + "...")}"'


def listed(words: Iterable[str]) -> str:
    """The words with commas between, and without the middle of a long list."""
    words = [printable(word[:40]) for word in words]
    return ", ".join(words if len(words) <= 16 else [*words[:6], "...", *words[-3:]])


def nearest(word: str, choices: Iterable[str]) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word[:100].casefold(), by_folded, n=1, cutoff=0.7)
    return by_folded[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str], introduction: str) -> str:
    """The choice that was probably meant, or else all of them."""
    choices = list(choices)
    if match := nearest(word, choices):
        return f"Did you mean {quoted(match)}?"
    return f"{introduction} {listed(choices)}." if choices else ""
