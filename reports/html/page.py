"""The document as one HTML file that loads nothing from anywhere."""

import base64
import hashlib
import re
from collections import Counter
from functools import cache
from pathlib import Path

from jinja2 import Environment
from markupsafe import Markup

from ...theorems.outcome import Verdict
from ..document.model import Document, Picture
from ..templating import template_environment
from .mathml import to_mathml
from .text import html_text

_FOLDER = Path(__file__).parent


def render_html(document: Document) -> str:
    style, script = ((_FOLDER / name).read_text("utf-8") for name in ("report.css", "filter.js"))
    counts = Counter(card.verdict for card in document.cards)
    return (
        _environment()
        .get_template("report.html.jinja")
        .render(
            document=document,
            counts={verdict: counts[verdict] for verdict in Verdict if counts[verdict]},
            style=Markup(style),
            script=Markup(script),
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
    )


@cache
def _environment() -> Environment:
    environment = template_environment(_FOLDER, autoescape=True)
    environment.filters.update(text=html_text, math=to_mathml, panels=_panels)
    return environment


def _panels(picture: Picture) -> Markup:
    from ..drawing import (
        draw_svgs,
    )  # Matplotlib is slow to import, and many reports have no figure.

    images = enumerate(draw_svgs(picture.figure), 1)
    return Markup().join(_inline(svg.decode(), f"f{picture.number}-{n}-") for n, svg in images)


def _inline(svg: str, prefix: str) -> Markup:
    """The image as part of a page, where ids must be unique and a style sheet would leak."""

    def renamed(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{prefix}", tag[0])

    svg = re.sub(r"(?s)<style.*?</style>|<!--.*?-->", "", svg[svg.index("<svg") :])
    return Markup(re.sub(r"<[^>]+>", renamed, svg))
