"""Figures drawn with Matplotlib, as the same bytes on every run. Their text is never markup."""

import io
import math
import textwrap
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager, ticker
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure as Canvas

from ..theorems.figure import Figure, Heatmap, Plot, Series
from .wording import code_point

# Told apart also by readers who confuse red and green.
_COLOURS = ("#0b5c99", "#d1600f", "#12886b", "#a8498a", "#b58a00", "#4da3d9", "#333333", "#8a8a8a")
_MARKERS = "osD^vP"
_PANEL = (3.2, 2.35)  # Inches; two panels fill the width of a page.
_LONE_PANEL = (4.6, 2.5)
_MOST_IN_LEGEND = 12
_LARGEST = 1e300  # Beyond this Matplotlib's own arithmetic overflows.
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans"],
    "font.size": 7.5,
    "axes.titlesize": 8,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.2,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "lotkacheck",
}


def draw_pdf(figure: Figure) -> bytes:
    """All panels on one page, two abreast."""
    count = len(figure.panels)
    columns, rows = min(count, 2), math.ceil(count / 2)
    width, height = _LONE_PANEL if count == 1 else _PANEL
    with _own_style():
        canvas = Canvas(figsize=(width * columns, height * rows), layout="constrained")
        for place, panel in enumerate(figure.panels, 1):
            _draw(canvas.add_subplot(rows, columns, place), panel)
        return _saved(canvas, "pdf", ("Creator", "Producer", "CreationDate"))


def draw_svgs(figure: Figure) -> list[bytes]:
    """An image for each panel, so that a narrow screen can stack them."""
    images = []
    with _own_style():
        for panel in figure.panels:
            size = _LONE_PANEL if len(figure.panels) == 1 else _PANEL
            canvas = Canvas(figsize=size, layout="constrained")
            _draw(canvas.add_subplot(), panel)
            images.append(_saved(canvas, "svg", ("Creator", "Date", "Format", "Type")))
    return images


@contextmanager
def _own_style() -> Iterator[None]:
    """Set the user's matplotlibrc aside: it might send the labels through TeX."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        # A cramped layout or an empty axis still gives a figure, and the user can mend neither.
        warnings.filterwarnings("ignore", "constrained_layout not applied|Data has no positive")
        yield


def _saved(canvas: Canvas, form: str, omitted: Sequence[str]) -> bytes:
    stream = io.BytesIO()
    canvas.savefig(stream, format=form, metadata=dict.fromkeys(omitted))
    return stream.getvalue()


@cache
def _glyphs() -> frozenset[int]:
    path = font_manager.findfont(font_manager.FontProperties(family="DejaVu Sans"))
    return frozenset(font_manager.get_font(path).get_charmap())


def _label(text: str, width: int = 44) -> str:
    """The text on a few lines, with code points for characters that the font lacks."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    shown = (c if c.isprintable() and ord(c) in _glyphs() else f"[{code_point(c)}]" for c in text)
    return textwrap.fill("".join(shown), width, max_lines=3, placeholder="…")


def _finite(values: Any) -> np.ndarray:
    array = np.asarray(values, dtype=float)
    return np.where(np.abs(array) < _LARGEST, array, np.nan)


def _draw(axes: Axes, panel: Plot | Heatmap) -> None:
    if isinstance(panel, Plot):
        _plot(axes, panel)
    else:
        _heatmap(axes, panel)
    axes.set_title(_label(panel.title), loc="left")
    axes.set_xlabel(_label(panel.x_label))
    axes.set_ylabel(_label(panel.y_label, 34))


def _plot(axes: Axes, plot: Plot) -> None:
    guide: dict[str, Any] = {"color": "#999999", "linewidth": 0.6, "linestyle": ":", "zorder": 1}
    for y in plot.horizontal:
        axes.axhline(y, **guide)
    for x in plot.vertical:
        axes.axvline(x, **guide)
    handles = [_series(axes, plot, index) for index in range(len(plot.series))]
    if all(float(x).is_integer() for series in plot.series for x in series.x) and not (
        plot.equal_axes
    ):
        axes.xaxis.set_major_locator(ticker.MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if plot.log_y:
        axes.set_yscale("log", nonpositive="mask")
        low, high = axes.get_ylim()
        # The stock labels of a logarithmic axis are mathtext, which is switched off.
        axes.yaxis.set_major_formatter(ticker.FuncFormatter(_power_of_ten))
        axes.yaxis.set_minor_formatter("{x:g}" if high < 10 * low else ticker.NullFormatter())
    if plot.equal_axes:
        axes.set_aspect("equal", adjustable="datalim")
    named = [(h, _label(s.label, 36)) for h, s in zip(handles, plot.series, strict=True) if s.label]
    if named and [series.label for series in plot.series] != [plot.y_label]:
        _legend(axes, named, _label(plot.x_label))


def _legend(axes: Axes, named: list[tuple[Any, str]], below: str) -> None:
    """Under the axes and the label `below` them, where it hides no data."""
    title = f"first {_MOST_IN_LEGEND} of {len(named)}" if len(named) > _MOST_IN_LEGEND else None
    handles, labels = zip(*named[:_MOST_IN_LEGEND], strict=True)
    longest = max(len(line) for label in labels for line in label.split("\n"))
    axes.legend(
        handles,
        labels,
        title=title,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=4.2 + 1.3 * below.count("\n"),
        borderpad=0,
        ncols=max(1, 52 // (longest + 7)),
        columnspacing=1.2,
        handlelength=1.6,
        labelspacing=0.25,
    )


def _series(axes: Axes, plot: Plot, index: int) -> Any:
    series = plot.series[index]
    x, y, colour = _finite(series.x), _finite(series.y), _COLOURS[index % len(_COLOURS)]
    if series.style == "bars":
        return _bars(axes, plot, series, colour)
    styles: dict[str, dict[str, Any]] = {
        "line": {},
        "dashed": {"linestyle": "--"},
        "points": {"linestyle": "", "marker": _MARKERS[index % len(_MARKERS)]},
        "steps": {"drawstyle": "steps-post"},
    }
    return axes.plot(x, y, color=colour, **styles[series.style])[0]


def _bars(axes: Axes, plot: Plot, series: Series, colour: str) -> Any:
    """Several series of bars stand side by side."""
    group = [other for other in plot.series if other.style == "bars"]
    place = next(i for i, other in enumerate(group) if other is series)
    x = _finite(series.x)
    gaps = np.diff(np.unique(x[~np.isnan(x)]))
    width = 0.8 * (gaps.min() if gaps.size else 1) / len(group)
    shift = (place - (len(group) - 1) / 2) * width
    return axes.bar(x + shift, _finite(series.y), width, color=colour, linewidth=0)


def _power_of_ten(value: float, _: int) -> str:
    if not 0 < value < math.inf:
        return ""
    exponent = round(math.log10(value))
    if abs(exponent) <= 2 or not math.isclose(math.log10(value), exponent):
        return f"{value:g}"
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def _heatmap(axes: Axes, heatmap: Heatmap) -> None:
    values = np.ma.masked_invalid(np.atleast_2d(_finite(heatmap.values)))
    if not values.count():
        return
    rows, columns = values.shape
    reach = float(np.abs(values).max()) or 1
    signed = values.min() < 0
    colours: dict[str, Any] = {
        # With 50 shades or more, Matplotlib would turn the colour bar into pixels.
        "cmap": matplotlib.colormaps["RdBu" if signed else "Blues"].resampled(47),
        "norm": Normalize(-reach if signed else 0, reach),
    }
    if values.size <= 1600:
        edges = np.arange(columns + 1) + 0.5, np.arange(rows + 1) + 0.5
        image = axes.pcolormesh(*edges, values, **colours)
        axes.invert_yaxis()
        axes.set_aspect("equal")
    else:  # One pixel an entry loses nothing, where a path for each would take megabytes.
        extent = (0.5, columns + 0.5, rows + 0.5, 0.5)
        image = axes.imshow(values, interpolation="none", extent=extent, **colours)
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(ticker.MaxNLocator(6, integer=True, min_n_ticks=1))
    axes.spines[:].set_visible(True)
    axes.figure.colorbar(image, cax=axes.inset_axes((1.05, 0, 0.05, 1)))
