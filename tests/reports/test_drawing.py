import math
from xml.etree import ElementTree

import pytest
from lotkacheck.reports.drawing import draw_pdf, draw_svgs
from lotkacheck.theorems.figure import Figure, Heatmap, Plot, Series

pytestmark = pytest.mark.filterwarnings("error")


def labels(panel):
    [svg] = draw_svgs(Figure("f", "", [panel]))
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_labels_are_never_mathtext_and_never_vanish():
    found = labels(Plot(r"$\nonsense{$ <b>", "人 R₀", [Series("_hidden", [0, 1], [0, 1])]))
    assert {r"$\nonsense{$ <b>", "[U+4EBA] R₀", "_hidden"} <= set(found)


def test_a_logarithmic_axis_has_readable_powers():
    found = labels(Plot("t", "error", [Series("", [0, 1], [1e-3, 1e-7])], log_y=True))
    assert "10⁻⁵" in found
    assert not any("$" in label for label in found)


def test_a_crowded_legend_says_that_it_is_cut():
    series = [Series(f"state {n}", [0, 1], [n, n]) for n in range(47)]
    assert "first 12 of 47" in labels(Plot("age", "share", series))


@pytest.mark.parametrize(
    "panel",
    [
        Plot("x", "y", []),
        Plot("x", "y", [Series("a", [1, 2, 3], [math.nan, math.inf, 1e308], "steps")]),
        Plot("x", "y", [Series("a", [1], [0], "bars")], log_y=True),
        Plot("x", "y", [Series("a", [1], [0], "points")], equal_axes=True, vertical=[0]),
        Heatmap("x", "y", []),
        Heatmap("x", "y", [[0]]),
        Heatmap("x", "y", [[row - column for column in range(100)] for row in range(100)]),
    ],
)
def test_degenerate_data_still_give_a_small_figure(panel):
    pdf = draw_pdf(Figure("f", "", [panel]))
    assert pdf.startswith(b"%PDF")
    assert len(pdf) < 50_000


def test_figures_are_vectors(figure):
    assert b"/Subtype /Image" not in draw_pdf(figure)
