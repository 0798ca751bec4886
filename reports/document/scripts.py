"""Raise and lower what the catalogue writes as e^(−rt) and β_cr. Users' text stays as typed."""

import re
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from ... import theorems
from ...theorems.claim import Source
from .model import Line, Paragraph, Picture, Script, Span, Table

_PAPERS = Path(theorems.__file__).resolve().with_name("papers")
_SCRIPT = re.compile(
    r"\^\((?P<group>(?:[^()]|\([^()]*\))+)\)"
    r"|\^(?P<single>[0-9]+|[^\W\d_])"
    r"|(?<=\b[^\W\d_])_(?P<index>[^\W_]+)\b"  # After a lone letter, so not in a function's name.
)

_Part = TypeVar("_Part")


def with_scripts(part: _Part, source: Source) -> _Part:
    """A part of the document about that source, with scripts if it is in the catalogue."""
    is_ours = any(file.path.resolve().is_relative_to(_PAPERS) for file in source.files)
    return _rewritten(part) if is_ours else part


def _rewritten(part: Any) -> Any:
    if isinstance(part, Paragraph):
        return Paragraph(_line(part.line))
    if isinstance(part, Table):
        return replace(part, rows=tuple(tuple(map(_line, row)) for row in part.rows))
    if isinstance(part, tuple):
        return tuple(map(_rewritten, part))
    if is_dataclass(part) and not isinstance(part, type | Picture):
        return replace(part, **{f.name: _rewritten(getattr(part, f.name)) for f in fields(part)})
    return part


def _line(line: Line) -> Line:
    return tuple(s for span in line for s in (_spans(span) if isinstance(span, str) else [span]))


def _spans(text: str) -> list[Span]:
    spans: list[Span] = []
    end = 0
    for found in _SCRIPT.finditer(text):
        script = Script(found["group"] or found["single"] or found["index"], not found["index"])
        spans += [text[end : found.start()], script]
        end = found.end()
    return [*spans, text[end:]]
