"""A TOML file whose every value knows its place, so that a fault can point at it."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from ..faults import Fault, InputError
from . import limits
from .toml_places import KeyPath, Place, find_places, offset_in_string
from .toml_syntax import Unquoted, parse_toml
from .wording import printable, quoted, suggestion

_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f]")
_EXCERPT = 200  # Characters kept on each side of the caret; one line may be megabytes long.


class Unusable(Exception):
    """This value cannot be used, and the reason is already among the document's faults."""


class Document:
    def __init__(self, text: str, file: str) -> None:
        self.file, self._text = file, text
        self._line_starts = [0, *(match.end() for match in re.finditer("\n", text))]
        self._faults: dict[Fault, int] = {}  # With the offset by which each is sorted.
        parsed = parse_toml(text)
        self.spoilt, self.is_whole = parsed.spoilt, not parsed.slips
        for slip in parsed.slips:
            self.report(slip.offset, slip.cause, slip.mend)
        self.places = {} if parsed.data is None else find_places(parsed.text)
        self.root = None if parsed.data is None else Entry(self, (), parsed.data)

    @property
    def faults(self) -> list[Fault]:
        return sorted(self._faults, key=self._faults.__getitem__)

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def report(self, offset: int, cause: str, mend: str = "") -> None:
        line = self.line_of(offset)
        start = max(self._line_starts[line - 1], offset - _EXCERPT)
        excerpt = printable(self._text[start : offset + _EXCERPT].partition("\n")[0])
        fault = Fault(self.file, line, printable(cause), printable(mend), excerpt, offset - start)
        self.adopt(offset, [fault])

    def adopt(self, offset: int, faults: Iterable[Fault]) -> None:
        """List the faults, which may be another file's, as if they stood at this offset."""
        for fault in faults:
            self._faults.setdefault(fault, offset)
        if len(self._faults) >= limits.FAULTS_A_FILE:
            rest = Fault(self.file, 0, "reading stopped here; there may be more faults")
            raise InputError([*self.faults, rest])

    def offset_in_string(self, start: int, index: int) -> int:
        return offset_in_string(self._text, start, index)


@dataclass(frozen=True)
class Entry:
    """One value. Its readers report what is wrong with it, and then raise `Unusable`."""

    document: Document
    path: KeyPath
    value: Any
    context: str = ""  # Put before each cause, such as 'claim "growth": '.

    @property
    def key(self) -> str:
        return next((part for part in reversed(self.path) if isinstance(part, str)), "")

    @property
    def place(self) -> Place:
        return self.document.places.get(self.path, Place(0, 0))

    @property
    def line(self) -> int:
        return self.document.line_of(self.place.key)

    def fault(self, cause: str, mend: str = "", at: int | None = None) -> Unusable:
        """Point at the value, or at character `at` of a string."""
        start = self.place.value
        offset = start if at is None else self.document.offset_in_string(start, at)
        self.document.report(offset, self.context + cause, mend)
        return Unusable()

    def key_fault(self, cause: str, mend: str = "") -> Unusable:
        self.document.report(self.place.key, self.context + cause, mend)
        return Unusable()

    def text(self) -> str:
        """A string, or a number as it was typed."""
        if self.place.value in self.document.spoilt:
            raise Unusable
        if isinstance(self.value, Unquoted):
            return self.value.text
        if isinstance(self.value, bool) or not isinstance(self.value, str | int):
            raise self.fault(f"{self.key} must be text here", "Put it in quotes.")
        if control := _CONTROL.search(text := str(self.value)):
            cause = f"{self.key} holds a control character"
            raise self.fault(cause, "Remove it, or use single quotes.", control.start())
        return text

    def items(self) -> list[Entry]:
        """The items of a list; any other value stands for a list of one."""
        if not isinstance(self.value, list):
            return [self]
        return [self._child(index, item) for index, item in enumerate(self.value)]

    def table(self, example: str, known: Collection[str] | None = None) -> dict[str, Entry]:
        """The entries of a table. Keys that are not `known` are reported and left out."""
        if not isinstance(self.value, dict):
            raise self.fault(f"{self.key} must be a table", f"Write {example}.")
        entries = {}
        for key, value in self.value.items():
            entry = self._child(key, value)
            if known is None or key in known:
                entries[key] = entry
            else:
                entry.key_fault(
                    f"unknown key {quoted(key)}", suggestion(key, known, "The keys are")
                )
        return entries

    def _child(self, key: str | int, value: Any) -> Entry:
        return replace(self, path=(*self.path, key), value=value)
