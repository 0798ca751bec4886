"""Generated LaTeX as MathML.

latex2mathml's own serialiser unescapes its output, so its tree is written out here instead,
with known elements and attributes only.
"""

import html
import re
import unicodedata
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from .text import html_text

_TOKENS = {"mi", "mn", "mo", "mtext"}
_LAYOUT = {"mrow", "mfrac", "msqrt", "mroot", "mspace", "mstyle", "mpadded", "mphantom"}
_LAYOUT |= {"msub", "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd"}
_ATTRIBUTES = {"mathvariant", "stretchy", "fence", "form", "largeop", "movablelimits", "accent"}
_ATTRIBUTES |= {"columnalign"}
_ATTRIBUTES |= {"width", "lspace", "rspace", "minsize", "maxsize", "linethickness", "displaystyle"}
_SIGNS = set("=≠<≤>≥+−∧∨⇒⟹⇔⟺")
_TEXT_ESCAPES = {
    r"\textbackslash{}": "\\",
    r"\textasciicircum{}": "^",
    r"\textasciitilde{}": "~",
    r"\ ": " ",
} | {f"\\{character}": character for character in "#$%&_{}"}
_MATRIX_BEGIN, _MATRIX_END = r"\begin{bmatrix}", r"\end{bmatrix}"
_ESCAPE = "|".join(map(re.escape, _TEXT_ESCAPES))
_TEXT = re.compile(rf"\\(?:text(?:tt|rm|sf|it)?|operatorname)\{{((?:{_ESCAPE}|[^\\{{}}])*)\}}")


def to_mathml(latex: str) -> Markup:
    """The formula in pieces, since browsers break no line inside one.

    A formula that cannot be converted is shown as its source.
    """
    texts: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        texts.append(re.sub(_ESCAPE, lambda escape: _TEXT_ESCAPES[escape[0]], found[1]))
        return rf"\text{{{len(texts) - 1}}}"

    try:
        # Without a group of its own, a matrix's brackets stretch to its tallest neighbour.
        grouped = _TEXT.sub(set_aside, latex).replace(_MATRIX_BEGIN, "{" + _MATRIX_BEGIN)
        root = convert_to_element(grouped.replace(_MATRIX_END, _MATRIX_END + "}"), display="block")
        pieces = _pieces(list(root[0]))
        bodies = [Markup().join(_written(child, texts) for child in piece) for piece in pieces]
    except Exception:  # Its errors share no base class.
        return Markup("<code>{}</code>").format(html_text(latex))
    whole = Markup('<math displaystyle="true">{}</math>')
    return Markup("<wbr>").join(whole.format(body) for body in bodies)


def _pieces(children: list[Element]) -> list[list[Element]]:
    """Cut after each wide space, and after each sign that stands between two operands."""
    pieces: list[list[Element]] = [[]]
    for child in children:
        is_sign = child.tag == "mo" and html.unescape(child.text or "") in _SIGNS
        is_infix = is_sign and bool(pieces[-1])
        pieces[-1].append(child)
        if is_infix:
            child.set("form", "infix")  # At the end of a piece it would lose its spacing.
        if is_infix or (child.tag == "mspace" and child.get("width") in ("1em", "2em")):
            pieces.append([])
    return [piece for piece in pieces if piece]


def _written(element: Element, texts: list[str]) -> Markup:
    tag = element.tag if element.tag in _TOKENS | _LAYOUT else "mrow"
    text = html.unescape(element.text or "")
    if tag == "mtext" and text.isdecimal():
        text = texts[int(text)].replace(" ", "\xa0")
    elif len(text) > 1 and text.startswith("\\"):
        raise ValueError(f"{text} is unknown to the converter")
    attributes = {name: value for name, value in element.items() if name in _ATTRIBUTES}
    if tag == "mi" and len(text) == 1 and unicodedata.name(text, "").startswith("GREEK CAPITAL"):
        attributes["mathvariant"] = "normal"
    if tag == "mo" and text == "/":
        attributes |= {"lspace": "0", "rspace": "0"}
    listed = Markup().join(Markup(' {}="{}"').format(*pair) for pair in attributes.items())
    inside = html_text(text) + Markup().join(_written(child, texts) for child in element)
    return Markup("<{0}{1}>{2}</{0}>").format(tag, listed, inside)
