"""Definite integrals: in closed form piece by piece where possible, and otherwise by quadrature."""

from functools import reduce

from flint import fmpq

from ....numeric.scalars import Complex, Infinity, Scalar
from ...tree import Name, Negation, substitute
from ...vocabulary.operations import real
from ..truth import relate
from .curve import Curve
from .derivatives import without_inner_derivatives
from .exponential import NotExponential, exponential_form
from .pieces import End, pieces
from .quadrature import quadrature


def integral(curve: Curve, a: Scalar, b: Scalar) -> End:
    low, high = (real(end) if isinstance(end, Complex) else end for end in (a, b))
    if relate(low, "==", high):
        return fmpq(0)
    if relate(low, ">", high):
        return -integral(curve, high, low)
    smooth = curve.of(without_inner_derivatives(curve.body))
    return reduce(lambda x, y: x + y, (_over_piece(*piece) for piece in pieces(smooth, low, high)))


def mirrored(curve: Curve) -> Curve:
    return curve.of(substitute(curve.body, {curve.variable: Negation(Name(curve.variable))}))


def _over_piece(curve: Curve, low: End, high: End) -> End:
    try:
        primitive = exponential_form(curve).antiderivative()
        return primitive.at(high) - primitive.at(low)
    except NotExponential:
        if not isinstance(low, Infinity):
            return quadrature(curve, low, high)
    if isinstance(high, Infinity):
        return quadrature(mirrored(curve), fmpq(0), high) + quadrature(curve, fmpq(0), high)
    return quadrature(mirrored(curve), -high, -low)
