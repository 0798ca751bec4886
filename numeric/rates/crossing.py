"""Where the spectral radius of a falling family of irreducible nonnegative matrices passes 1.

Floats and Newton's method find the place r and a positive vector x. Then A(r - δ) x > x and
A(r + δ) x < x prove, by the Collatz-Wielandt bounds, that the crossing is within δ of r.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

import numpy as np
from flint import arb, arb_mat, ctx

from ..errors import NeedsPrecision
from ..precision import FIRST_BITS
from .balls import floats, identity, joined, norm_bound

# The first `count` Taylor coefficients of A at a point. Each entry must be log-convex.
Family: TypeAlias = Callable[[arb, int], list[arb_mat]]

_MAX_STEPS = 200


class Crossing:
    def __init__(self, family: Family) -> None:
        self._family = family
        self._start: tuple[arb, arb_mat] | None = None

    def enclose(self) -> arb:
        # A rough start at few bits pays for its own table only if steps at full precision are dear.
        if self._start is None and ctx.prec > 4 * FIRST_BITS:
            with ctx.workprec(FIRST_BITS), suppress(NeedsPrecision):
                self._start = self._polish(*self._estimate())[:2]
        r, x, slope = self._polish(*(self._start or self._estimate()))
        self._start = self._start or (r, x)
        # Ratios that miss 1 by a gap are put right by moving r by about gap / slope.
        delta = abs(r) * arb(2) ** -ctx.prec
        for ratio, rate in zip(self._ratios(r, x), slope, strict=True):
            delta = delta.max((ratio - 1).abs_upper() / rate.abs_upper())
        delta = (delta * 1.25 + arb(2) ** (-2 * ctx.prec)).upper()
        for _ in range(12):
            low, high = (r - delta).lower(), (r + delta).upper()
            if all(q > 1 for q in self._ratios(low, x)) and all(
                q < 1 for q in self._ratios(high, x)
            ):
                return low.union(high)
            delta *= 3
        raise NeedsPrecision("the intrinsic rate is not yet bracketed")

    def _ratios(self, r: arb, x: arb_mat) -> list[arb]:
        return _quotients(self._family(r, 1)[0] * x, x)

    def _estimate(self) -> tuple[arb, arb_mat]:
        """Newton's method on the logarithm of the radius, which is convex: any start will do."""
        r, x = arb(0), arb_mat(0, 0)
        for _ in range(_MAX_STEPS):
            value, slope = self._family(r, 2)
            scale = norm_bound(value)
            radius, right, left = _perron_estimate(floats(value / scale))
            with np.errstate(all="ignore"):
                rate = left @ floats(slope / scale) @ right / (left @ right * radius)
            if not np.isfinite(rate) or rate >= 0:
                raise NeedsPrecision("the rates are too far apart in size")
            gap = (scale * radius).log()
            r, x = (r - gap / float(rate)).mid(), arb_mat([[float(v)] for v in right])
            if gap.mid().abs_upper() < 1e-5:
                break
        return r, x

    def _polish(self, r: arb, x: arb_mat) -> tuple[arb, arb_mat, list[arb]]:
        """Newton's method on A(r) x = x; also how fast each ratio (A x)_i / x_i changes with r."""
        n = x.nrows()
        change = x
        for _ in range(ctx.prec // 8 + 20):
            value, slope = self._family(r, 2)
            change = slope * x
            system = joined([[value - identity(n), change], [x.transpose(), arb_mat(1, 1)]])
            residual = joined([[x - value * x], [arb_mat(1, 1)]])
            try:
                *dx, dr = system.mid().solve(residual.mid(), algorithm="approx").entries()
            except ZeroDivisionError:
                break
            step = arb_mat(n, 1, dx)
            r, x = (r + dr).mid(), arb_mat(n, 1, [abs(v.mid()) for v in (x + step).entries()])
            moved = _quotients(step + change * dr, x) + _quotients(step, x)
            if all(v.abs_upper() < arb(2) ** (-ctx.prec // 2) for v in moved):
                break
        if not all(v > 0 for v in x.entries()):
            raise NeedsPrecision("the Perron vector is not yet positive")
        return r, x, _quotients(change, x)


def _quotients(top: arb_mat, bottom: arb_mat) -> list[arb]:
    return [a / b for a, b in zip(top.entries(), bottom.entries(), strict=True)]


def _perron_estimate(matrix: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    if not np.isfinite(matrix).all():
        raise NeedsPrecision("the rates are not yet enclosed")
    if len(matrix) == 1:
        return abs(float(matrix[0, 0])), np.ones(1), np.ones(1)
    vectors, radius = [], 0.0
    for side in (matrix, matrix.T):
        values, basis = np.linalg.eig(side)
        index = np.argmax(np.real(values))
        radius = float(values[index].real)
        vectors.append(np.maximum(np.abs(basis[:, index]), 1e-150))
    return radius, vectors[0], vectors[1]
