"""Disjoint balls around the roots of an irreducible polynomial, by Aberth's iteration.

FLINT's own routine doubles its precision after a fixed number of steps, and so does not return
when roots lie hundreds of orders of magnitude apart, or as close together.
"""

import math
from itertools import combinations, pairwise

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from ..errors import NeedsPrecision
from .limits import GUARD_BITS

_MAX_EXTRA_BITS = 16_384


class Isolation:
    """`first` has one ball for each root, whose imaginary part is exactly 0 just if it is real."""

    def __init__(self, polynomial: fmpz_poly, bits: int) -> None:
        self._polynomial = polynomial
        with ctx.workprec(bits):
            points = _starting_points(polynomial)
        self.first, self._points, self._extra = self._isolate(points, bits, GUARD_BITS)

    def refined(self) -> list[acb]:
        """The same roots to the working precision, not always in the same order."""
        return self._isolate(self._points, ctx.prec, self._extra)[0]

    def _isolate(self, start: list[acb], bits: int, extra: int) -> tuple[list[acb], list[acb], int]:
        points = list(start)
        while extra <= _MAX_EXTRA_BITS:
            with ctx.workprec(bits + extra):
                p = acb_poly(self._polynomial)
                _iterate(p, points)
                balls = _balls(p, points, bits)
                if balls and not any(y.overlaps(z) for y, z in combinations(balls, 2)):
                    return [acb(z.real) if z.imag.contains(0) else z for z in balls], points, extra
            extra = 2 * extra + bits
        raise NeedsPrecision("the eigenvalues lie too close together to be told apart")


def _starting_points(polynomial: fmpz_poly) -> list[acb]:
    """On circles whose radii are the slopes of the Newton polygon."""
    hull: list[tuple[int, float]] = []
    for k, coefficient in enumerate(polynomial.coeffs()):
        if coefficient:
            height = math.log(abs(int(coefficient)))
            while len(hull) > 1 and _slope(hull[-2], hull[-1]) <= _slope(hull[-1], (k, height)):
                hull.pop()
            hull.append((k, height))
    return [
        acb(-_slope(a, b), math.tau * turn / (b[0] - a[0]) + a[0] + 0.7).exp().mid()
        for a, b in pairwise(hull)
        for turn in range(b[0] - a[0])
    ]


def _slope(a: tuple[int, float], b: tuple[int, float]) -> float:
    return (b[1] - a[1]) / (b[0] - a[0])


def _iterate(p: acb_poly, points: list[acb]) -> None:
    """Move each point until p there is lost in rounding."""
    slope, moving = p.derivative(), list(range(len(points)))
    least = arb(2) ** (8 - ctx.prec)
    for _ in range(ctx.prec):
        for i in list(moving):
            z = points[i]
            value = p(z)
            if value.contains(0):
                moving.remove(i)
                continue
            pull = slope(z).mid() / value.mid()
            # The other points only steer, so a few bits of their share are enough.
            with ctx.workprec(64):
                others = sum((z - y) ** -1 for j, y in enumerate(points) if j != i)
            step = 1 / (pull - others).mid()
            if step.is_finite():
                points[i] = (z - step).mid()
            if not abs(step) > least * abs(z):
                moving.remove(i)
        if not moving:
            return


def _balls(p: acb_poly, points: list[acb], bits: int) -> list[acb] | None:
    """A root lies within n |p/p'| of any point; so if the balls are disjoint, each holds one.

    A ball that meets the real axis is made symmetric about it, and its one root is then real.
    """
    slope, balls = p.derivative(), []
    for z in points:
        reach = len(points) * abs(p(z) / slope(z))
        if not reach * 2**bits < abs(z):
            return None
        spread = arb(0, 1) * reach
        ball = z + acb(spread, spread)
        balls.append(ball.union(ball.conjugate()) if ball.imag.contains(0) else ball)
    return balls
