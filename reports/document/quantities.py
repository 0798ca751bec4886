"""The chapters of the analysis of one model: warnings first, then numbers, arrays and figures."""

from collections.abc import Sequence

from ...theorems.analysis.record import Analysis, Quantity
from ..wording import counted, sentence, shown_text
from .cards import Gallery
from .model import (
    Aside,
    Block,
    Chapter,
    Item,
    Items,
    Line,
    Number,
    Strong,
    Subheading,
    Table,
    paragraph,
)
from .values import ordinals, value_blocks

# Lists that may be as long as the list of classes, and yet are not indexed by class.
_UNLABELLED = ("eigenvalues", "characteristic_roots", "ages")
_BY_AGE_AND_STATE = ("stable_age_distribution", "reproductive_value")


def analysis_chapters(analysis: Analysis) -> list[Chapter]:
    warnings = tuple(
        Item((f"{number}.",), (paragraph(sentence(warning)),))
        for number, warning in enumerate(analysis.warnings, 1)
    )
    blocks: list[Block] = [paragraph(_opening(analysis))]
    if rows := tuple(_row(q) for q in analysis.quantities if not isinstance(q.value, list)):
        blocks.append(Table("ll", ("Quantity", "Value"), rows))
    for quantity in analysis.quantities:
        if isinstance(quantity.value, list):
            blocks.append(Subheading(quantity.name, sentence(quantity.definition)))
            blocks += value_blocks(quantity.value, *_axes(quantity, analysis))
    chapters = [
        Chapter("warnings", "Warnings", (Items(warnings) if warnings else paragraph("None."),)),
        Chapter("quantities", "Quantities", tuple(blocks)),
    ]
    if pictures := Gallery().add(analysis.figures):
        chapters.append(Chapter("figures", "Figures", pictures))
    return chapters


def _opening(analysis: Analysis) -> str:
    precision = f"Values are given to at most {analysis.digits} significant digits."
    labels = list(analysis.labels)
    if not labels:
        return precision
    one, many = ("class", "classes") if analysis.kind == "matrix" else ("state", "states")
    names = "" if labels == ordinals(len(labels)) else f": {', '.join(labels)}"
    return f"The model has {counted(len(labels), one, many)}{names}. {precision}"


def _row(quantity: Quantity) -> tuple[Line, ...]:
    value = quantity.value
    shown = sentence(f"None: {quantity.reason}") if value is None else Number(shown_text(value))
    return (Strong(sentence(quantity.name)), " ", Aside(sentence(quantity.definition))), (shown,)


def _axes(quantity: Quantity, analysis: Analysis) -> tuple[Sequence[str], Sequence[str]]:
    """The names of its rows and of its columns."""
    if quantity.key in _UNLABELLED:
        return (), ()
    if analysis.kind == "rates" and quantity.key in _BY_AGE_AND_STATE:
        ages = next((q.value for q in analysis.quantities if q.key == "ages"), None) or []
        return [f"age {shown_text(age)}" for age in ages], analysis.labels
    return analysis.labels, analysis.labels
