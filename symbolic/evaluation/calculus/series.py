"""Infinite sums of terms c k^n z^k, and the geometric series of a nonnegative matrix."""

from math import comb

from flint import fmpq

from ....numeric import elementary
from ....numeric.errors import Unresolved
from ....numeric.matrices import spectral_radius
from ....numeric.matrix import Matrix
from ....numeric.real import Number, certain_sign, compare, total
from ....numeric.scalars import Infinity
from ...tree import Binary, Expr, Name
from ..values import Value, matrix, operate
from .curve import Curve
from .exponential import NotExponential, Term, exponential_form


def infinite_sum(curve: Curve, first: int) -> Value:
    if (geometric := _geometric(curve, curve.body, first)) is not None:
        return geometric
    try:
        form = exponential_form(curve)
    except NotExponential:
        raise Unresolved("no method is known for this infinite sum") from None
    if all(certain_sign(term.rate, "a rate") < 0 for term in form.terms):
        return total(_sum_of_term(term, first) for term in form.terms)
    last = form.at(Infinity())
    if isinstance(last, Infinity) or certain_sign(last, "the limit of the terms"):
        return Infinity() * last
    raise Unresolved("no method is known for this infinite sum")


def _geometric(curve: Curve, node: Expr, first: int) -> Value | None:
    """Exactly, for constants times one convergent power, of a number or of a matrix."""
    match node:
        case Binary("^", base, Name()) if not curve.varies(base):
            ratio = matrix(value := curve.constant(base))
            if compare(spectral_radius(ratio), 1) >= 0:
                return None
            series = ratio.power(first) @ (Matrix.identity(ratio.rows) - ratio).inverse()
            return series if isinstance(value, Matrix) else series[0, 0]
        case Binary("*", left, right) if curve.varies(left) != curve.varies(right):
            sides = [
                _geometric(curve, side, first) if curve.varies(side) else curve.constant(side)
                for side in (left, right)
            ]
            return None if any(side is None for side in sides) else operate("*", *sides)
    return None


def _sum_of_term(term: Term, first: int) -> Number:
    """Shifting the index by one gives (1 - z) S_n = first^n z^first + z Σ C(n, j) S_j, j < n."""
    z = elementary.exp(term.rate)
    sums: list[Number] = []
    for n in range(term.degree + 1):
        head = fmpq(first) ** n * elementary.power(z, first)
        sums.append((head + z * total(sums[j] * comb(n, j) for j in range(n))) / (1 - z))
    return term.coefficient * sums[-1]
