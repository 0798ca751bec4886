"""Enclosures of smooth matrix functions on [0, 1], and of solutions of y' = A y + u among them.

A curve is a list of derivatives: all but the last at 0, and the last over the whole of [0, 1].
By Taylor's theorem with Lagrange's rest, that encloses the function at every point.
"""

from functools import cached_property
from typing import TypeAlias

from flint import arb, arb_mat, arb_poly, fmpq

Curve: TypeAlias = list[arb_mat]


def constant(value: arb_mat, degree: int) -> Curve:
    return [value] + [arb_mat(value.nrows(), value.ncols())] * degree


def value_at(curve: Curve, s: fmpq | int) -> arb_mat:
    value, point = curve[-1], arb(s)
    for j in range(len(curve) - 1, 0, -1):
        value = curve[j - 1] + value * (point / j)
    return value


def polynomials(curve: Curve) -> list[arb_poly]:
    """For each entry, row by row, a polynomial whose values on [0, 1] enclose it."""
    scale, rows = arb(1), []
    for j, derivative in enumerate(curve):
        rows.append((derivative * scale).entries())
        scale /= j + 1
    return [arb_poly(list(coefficients)) for coefficients in zip(*rows, strict=True)]


class Flow:
    """Solves y' = rates y + u on [0, 1], to curves of one degree."""

    def __init__(self, rates: arb_mat, degree: int) -> None:
        self._rates, self._degree = rates, degree
        self._unit = arb(0).union(arb(1))
        self._reach = (rates * self._unit).exp()

    def solve(self, start: arb_mat, forcing: Curve | None = None) -> Curve:
        rates, curve = self._rates, [start]
        for j in range(self._degree):
            curve.append(rates * curve[j] + forcing[j] if forcing else rates * curve[j])
        # The last derivative solves the same equation, forced by the last derivative of u.
        curve[-1] = self._reach * curve[-1]
        if forcing:
            curve[-1] += self._reach * forcing[-1] * self._unit
        return curve

    def end(self, start: arb_mat, forcing: Curve | None = None) -> arb_mat:
        """y(1). In the alternating series, errors in `start` grow as fast as here they fade."""
        carried = self._passage * start
        return carried + value_at(self.solve(start * 0, forcing), 1) if forcing else carried

    @cached_property
    def _passage(self) -> arb_mat:
        return self._rates.exp()
