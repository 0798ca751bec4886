"""Vector functions on one time step, enclosed by polynomials with ball coefficients.

The variable u runs over [-1, 1], and the time into the step is s = width (1 + u)/2. The guarantee
is pointwise: at every u, the ball that the polynomial gives contains the function's value. Sums,
products, u ↦ -u and integration keep that, and dropped terms go into the constant's radius.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add
from typing import TypeAlias

from flint import arb, arb_mat, arb_poly, fmpq

from ..rates.balls import plus_minus

Profile: TypeAlias = list[arb_poly]  # One function for each state.
Transfer: TypeAlias = list[Profile]  # The rows of a matrix of functions.

_MINUS_U = arb_poly([0, -1])
_EVERYWHERE = arb(0, 1)


def constant(values: Iterable[arb]) -> Profile:
    return [arb_poly([value]) for value in values]


def constant_transfer(matrix: arb_mat) -> Transfer:
    return [constant(row) for row in matrix.tolist()]


def added(*profiles: Profile) -> Profile:
    return [reduce(add, parts) for parts in zip(*profiles, strict=True)]


def negated(profile: Profile) -> Profile:
    return [-f for f in profile]


def mirrored(profile: Profile) -> Profile:
    """s ↦ profile(width - s)."""
    return [f(_MINUS_U) for f in profile]


def bounds(profile: Profile, parts: int = 8) -> list[arb]:
    """For each state, a ball that contains all its values on the step."""
    pieces = [arb(fmpq(2 * k + 1 - parts, parts)) + _EVERYWHERE / parts for k in range(parts)]
    hulls = [f(pieces[0]) for f in profile]
    for piece in pieces[1:]:
        hulls = [hull.union(f(piece)) for hull, f in zip(hulls, profile, strict=True)]
    return hulls


class Calculus:
    """The operations that need the step's width, or the number of terms that are kept."""

    def __init__(self, width: fmpq, terms: int) -> None:
        self.width, self._terms, self._half = width, terms, arb(width / 2)

    def at(self, profile: Profile, s: fmpq) -> list[arb]:
        u = arb(2 * s / self.width - 1)
        return [f(u) for f in profile]

    def running(self, profile: Profile) -> Profile:
        """s ↦ the integral from 0 to s."""
        primitives = [f.integral() * self._half for f in profile]
        return [f - f(arb(-1)) for f in primitives]

    def total(self, profile: Profile) -> list[arb]:
        """The integral over the step."""
        return [f(arb(1)) for f in self.running(profile)]

    def apply(self, transfer: Sequence[Profile], profile: Profile) -> Profile:
        zero = arb_poly()
        sums = (sum((a * f for a, f in zip(row, profile, strict=True)), zero) for row in transfer)
        terms = self._terms
        return [f.truncate(terms) + plus_minus(f.right_shift(terms)(_EVERYWHERE)) for f in sums]

    def exponential(self, rates: arb_mat) -> Transfer:
        """s ↦ exp(rates s)."""
        scaled, n = rates * self._half, rates.nrows()
        series = [scaled.exp()]
        for k in range(1, self._terms + 1):
            series.append(series[-1] * scaled / k)
        # The rest is the first term left out times a series that e^|scaled| bounds entry by entry,
        # so flows that cannot occur stay exactly zero.
        rest = _moduli(series.pop()) * _moduli(scaled).exp()
        series[0] += arb_mat(n, n, [plus_minus(x) for x in rest.entries()])
        return [[arb_poly([term[i, j] for term in series]) for j in range(n)] for i in range(n)]


def _moduli(matrix: arb_mat) -> arb_mat:
    return arb_mat(matrix.nrows(), matrix.ncols(), [x.abs_upper() for x in matrix.entries()])
