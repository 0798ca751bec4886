"""Where each key and value stands in a TOML text, which `tomllib` does not tell."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

KeyPath: TypeAlias = tuple[str | int, ...]

_TOKEN = re.compile(
    r"(?P<skip>[ \t]+|#[^\n]*)"
    r'|(?P<basic>"""(?:[^"\\]++|\\.|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]++|\\[^\n])*+"?)'
    r"|(?P<literal>'''(?:[^']++|'(?!''))*+(?:'{3,5})?|'[^'\n]*+'?)"
    r"|(?P<mark>[\[\]{}=,.\n])"
    r"""|(?P<bare>[^\[\]{}=,.\n \t#"']+)""",
    re.DOTALL,
)
ESCAPE = re.compile(r"\\(?:u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[ \t]*\n[ \t\n]*|.)", re.DOTALL)


@dataclass(frozen=True)
class Place:
    key: int  # Offsets in the text.
    value: int


def tokens(text: str) -> Iterator[re.Match[str]]:
    """Strings, marks and bare words of any text, valid or not; `lastgroup` tells which."""
    return (token for token in _TOKEN.finditer(text) if token.lastgroup != "skip")


def find_places(text: str) -> dict[KeyPath, Place]:
    """The place of every table, key and array item. The text must be valid TOML."""
    return _Walk(text).document()


def offset_in_string(text: str, start: int, index: int) -> int:
    """The offset of character `index` of the string value whose quote is at `start`."""
    quote = text[start : start + 1]
    if quote not in ('"', "'"):
        return start
    offset = start + 1
    if text.startswith(quote * 3, start):
        offset = start + 3 + text.startswith("\n", start + 3)
    while offset < len(text):
        escape = ESCAPE.match(text, offset) if quote == '"' else None
        if not (escape and "\n" in escape[0]):
            if index <= 0:
                break
            index -= 1
        offset = escape.end() if escape else offset + 1
    return offset


class _Walk:
    def __init__(self, text: str) -> None:
        self._tokens = tokens(text)
        self._places: dict[KeyPath, Place] = {}
        self._lengths: dict[KeyPath, int] = {}  # Of each array of tables so far.
        self._word, self._at = "", 0
        self._advance()

    def document(self) -> dict[KeyPath, Place]:
        table: KeyPath = ()
        while self._word:
            if self._word == "\n":
                self._advance()
            elif self._word == "[":
                table = self._header()
            else:
                self._pair(table)
        return self._places

    def _advance(self) -> None:
        token = next(self._tokens, None)
        self._word, self._at = (token[0], token.start()) if token else ("", self._at)

    def _header(self) -> KeyPath:
        place, brackets = Place(self._at, self._at), 0
        while self._word == "[":
            brackets += 1
            self._advance()
        path: KeyPath = ()
        keys = self._key()
        for depth, key in enumerate(keys, 1):
            path = (*path, key)
            self._places.setdefault(path, place)
            if brackets == 2 and depth == len(keys):
                self._lengths[path] = self._lengths.get(path, 0) + 1
            if path in self._lengths:
                path = (*path, self._lengths[path] - 1)
                self._places.setdefault(path, place)
        while self._word == "]":
            self._advance()
        return path

    def _key(self) -> list[str]:
        keys = []
        while self._word not in ("=", "]", ""):
            if self._word[0] in "\"'":
                keys.append(tomllib.loads(f"key = {self._word}")["key"])
            elif self._word != ".":
                keys.append(self._word)
            self._advance()
        return keys

    def _pair(self, table: KeyPath) -> None:
        start, keys = self._at, self._key()
        self._advance()
        for depth in range(1, len(keys) + 1):
            self._places.setdefault((*table, *keys[:depth]), Place(start, self._at))
        self._value((*table, *keys))

    def _value(self, path: KeyPath) -> None:
        closing = {"[": "]", "{": "}"}.get(self._word)
        self._advance()
        if closing is None:
            while self._word not in (",", "]", "}", "\n", ""):
                self._advance()
            return
        index = 0
        while self._word not in (closing, ""):
            if self._word in (",", "\n"):
                self._advance()
            elif closing == "}":
                self._pair(path)
            else:
                self._places[*path, index] = Place(self._at, self._at)
                self._value((*path, index))
                index += 1
        self._advance()
