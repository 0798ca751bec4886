"""Figures of a projection matrix, as data. One whose quantity does not exist is left out."""

import cmath
from collections.abc import Iterator

from ...numeric import matrices
from ...numeric.matrix import Matrix
from ...numeric.scalars import Complex
from ..figure import Figure, Heatmap, Plot, Series
from .loading import MatrixModel
from .matrix_quantities import elasticities, reference_class
from .measuring import attempt

_CIRCLE_POINTS = 180


def matrix_figures(model: MatrixModel) -> Iterator[Figure]:
    for draw in (_spectrum, _stable_structure, _elasticities):
        if figure := attempt(lambda draw=draw: draw(model)):
            yield figure


def _spectrum(model: MatrixModel) -> Figure:
    values = [complex(Complex.of(z)) for z in matrices.eigenvalues(model.matrix)]
    turns = (cmath.tau * k / _CIRCLE_POINTS for k in range(_CIRCLE_POINTS + 1))
    circle = [cmath.rect(abs(values[0]), angle) for angle in turns]
    series = [
        Series("modulus λ", [z.real for z in circle], [z.imag for z in circle], "dashed"),
        Series("eigenvalues", [z.real for z in values], [z.imag for z in values], "points"),
    ]
    plot = Plot("real part", "imaginary part", series, equal_axes=True)
    caption = "The eigenvalues. The nearer the others lie to the circle, the slower waves fade."
    return Figure("spectrum", caption, [plot])


def _stable_structure(model: MatrixModel) -> Figure:
    A = model.matrix
    panels = [_bars("stable share", matrices.stable_distribution(A))]
    caption = "The stable distribution"
    reference = reference_class(A)
    if values := attempt(lambda: matrices.reproductive_value(A, reference)):
        panels.append(_bars("reproductive value", values))
        caption += f", and reproductive values with {model.named([reference])} as the unit"
    return Figure("stable-structure", f"{caption}.", panels)


def _elasticities(model: MatrixModel) -> Figure:
    values = [[float(x) for x in row] for row in elasticities(model.matrix).tolist()]
    caption = "The elasticity of λ to each entry of the matrix."
    return Figure("elasticities", caption, [Heatmap("from class", "to class", values)])


def _bars(label: str, vector: Matrix) -> Plot:
    classes = [float(k + 1) for k in range(vector.rows)]
    return Plot("class", label, [Series(label, classes, list(map(float, vector.entries)), "bars")])
