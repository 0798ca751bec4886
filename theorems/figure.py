"""A figure as computed data. All text in it is plain text; the reports do the drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Series:
    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "points", "steps", "bars"] = "line"


@dataclass(frozen=True)
class Plot:
    x_label: str
    y_label: str
    series: Sequence[Series]
    title: str = ""
    log_y: bool = False
    equal_axes: bool = False
    horizontal: Sequence[float] = ()  # Guide lines.
    vertical: Sequence[float] = ()


@dataclass(frozen=True)
class Heatmap:
    """A matrix, drawn with row 1 at the top."""

    x_label: str
    y_label: str
    values: Sequence[Sequence[float]]
    title: str = ""


@dataclass(frozen=True)
class Figure:
    name: str  # Lower-case words and hyphens; part of the file name.
    caption: str
    panels: Sequence[Plot | Heatmap]
