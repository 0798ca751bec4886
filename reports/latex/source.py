"""The document as LaTeX source: ASCII mathematics, standard packages, any engine."""

import re
from functools import cache
from pathlib import Path

from jinja2 import Environment

from ..console_text import console_text
from ..document.model import (
    Aside,
    Badge,
    Code,
    Document,
    Line,
    Link,
    Math,
    Number,
    Script,
    Span,
    Strong,
)
from ..templating import template_environment
from .escaping import escape, escape_in_math
from .tables import columns, is_long, length, row_gap

SIGNATURE = "% A report by lotkacheck. A new run replaces this file: edit a copy."
_LINE = 92


def render_latex(document: Document, folder: str, *, fragment: bool = False) -> str:
    """The source, which takes each picture from `folder`/NAME.pdf."""
    template = _environment().get_template("report.tex.jinja")
    return template.render(document=document, folder=folder, fragment=fragment, signature=SIGNATURE)


@cache
def _environment() -> Environment:
    environment = template_environment(
        Path(__file__).parent,
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<%#",
        comment_end_string="#%>",
    )
    environment.filters.update(
        text=escape,
        code=_code,
        math=escape_in_math,
        line=_line,
        wrap=_wrap,
        bookmark=_bookmark,
        columns=columns,
        row_gap=row_gap,
        heading_cell=lambda cell: rf"\textsf{{\lcaside{{{cell}}}}}" if cell else "",
        widest_label=lambda items: max((item.label for item in items.items), key=length),
    )
    environment.tests.update(long=is_long)
    return environment


def _line(line: Line) -> str:
    return "".join(map(_span, line))


def _span(span: Span) -> str:
    match span:
        case str():
            return escape(span)
        case Math(latex):
            return f"${escape_in_math(latex)}$"
        case Code(text) | Number(text, None):
            return rf"\texttt{{{_code(text)}}}"
        case Number(text, mark):
            at = mark or 0
            marked = rf"\lcmark{{{_code(text[at])}}}"
            return rf"\texttt{{{_code(text[:at])}{marked}\allowbreak{{}}{_code(text[at + 1 :])}}}"
        case Strong(text):
            return rf"\lcstrong{{{escape(text)}}}"
        case Aside(text):
            return rf"\lcaside{{{escape(text)}}}"
        case Script(text, raised):
            return rf"\text{'super' if raised else 'sub'}script{{{escape(text)}}}"
        case Badge(verdict):
            return rf"\lcverdict{{{verdict}}}"
        case Link(anchor, text):
            return rf"\lclink{{{anchor}}}{{{escape(text)}}}"


def _code(text: str) -> str:
    return escape(text, code=True)


def _wrap(latex: str) -> str:
    """Short lines, for the person who edits them and for TeX's input buffer."""
    lines = [""]
    for piece in re.split(r"(?<=[^\\\s] )(?=\S)|(?<=\\allowbreak\{\})(?=\S)", latex):
        if lines[-1] and len(lines[-1]) + len(piece) > _LINE:
            lines[-1] = lines[-1][:-1] if lines[-1].endswith(" ") else lines[-1] + "%"
            lines.append("")
        lines[-1] += piece
    return "\n".join(lines)


def _bookmark(text: str) -> str:
    """ASCII without special characters, which hyperref takes under any engine."""
    spelled = re.sub(r"<U\+\w+>", " ", console_text(text[:200], "ascii"))
    return " ".join(re.sub(r"[^A-Za-z0-9.,:;()/+-]", " ", spelled).split())
