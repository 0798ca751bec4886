"""Turn guesses into boxes that provably hold roots, and tighten those boxes on demand."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx

from ..errors import NeedsPrecision
from .balls import Balls, floats, joined, plus_minus
from .clusters import centre_of, determinant_series, ring_around, spread_of
from .laplace import characteristic_series
from .locating import grouped
from .schedule import Schedule

_MAX_STEPS = 30
_CLUSTER_BITS = 128  # Roots that agree to about this many bits are left as one cluster.


@dataclass(frozen=True, eq=False)
class Isolated:
    """At least `count` zeros of det(I - Ψ̂) in `box`, which lies within the wider `home`.

    Once a count along a contour shows that `home` holds no others, `enclose` is valid.
    """

    schedule: Schedule
    count: int
    is_on_axis: bool  # The box is symmetric about the real axis, so a single root in it is real.
    box: acb
    home: acb
    bits: int

    def enclose(self) -> acb:
        """The same roots at the working precision."""
        if ctx.prec <= self.bits:
            return self.box
        try:
            if self.count == 1:
                box, _ = _simple_root(self.schedule, self.box.mid())
            else:
                with ctx.workprec(self.count * ctx.prec):
                    centre = centre_of(self.schedule, self.box.mid(), self.count)
                    box = _cluster_box(self.schedule, centre, self.count, 1)
        except NeedsPrecision:
            return self.box
        return box if self.home.contains(box) else self.box


def isolate(schedule: Schedule, place: acb, count: int, depth: int = 6) -> list[Isolated]:
    """Boxes for the roots near a place; if that is real, only for those with Im >= 0."""
    is_on_axis, bits = place.imag.is_zero(), ctx.prec
    if count == 1:
        return [Isolated(schedule, 1, is_on_axis, *_simple_root(schedule, place), bits)]
    with ctx.workprec(max(bits, count * _CLUSTER_BITS)):
        centre = centre_of(schedule, place, count)
        # Further terms keep a multiple root within the cluster from seeming to split.
        series = determinant_series(schedule, centre, count + 5)
        if depth == 0 or all(term.contains(0) for term in series[: count - 1]):
            box, home = (_cluster_box(schedule, centre, count, scale) for scale in (1, 2))
            return [Isolated(schedule, count, is_on_axis, box, home, _CLUSTER_BITS // 2)]
        spread = spread_of(series, count)
        scaled = [complex(c * spread ** (j - count) / series[count]) for j, c in enumerate(series)]
        # Solved for the reciprocals, so that the vanishing high terms do no harm.
        shift = 0.31 + 0.43j
        shifted = np.polynomial.Polynomial(scaled)(np.polynomial.Polynomial([shift, 1]))
        reciprocals = sorted(np.roots(shifted.coef), key=abs)[-count:]
        offsets = [shift + 1 / complex(x) for x in reciprocals]
        found = []
        for offset, size in grouped(offsets, [0] * count, 0.01, is_mirrored=is_on_axis):
            nearer = (centre + acb(offset) * spread / schedule.end).mid()
            found += isolate(schedule, nearer, size, depth - 1)
        return found


def simple_residue(schedule: Schedule, root: acb) -> acb_mat:
    """The residue of A^-1 at a simple zero of det A that is known to lie in this ball."""
    value, slope = characteristic_series(schedule, root, 2)
    border = _Border(value)
    right = border.solve(value, arb_mat(value.nrows(), 1), 1)[0]
    left = _Border(value.transpose()).solve(value.transpose(), arb_mat(value.nrows(), 1), 1)[0]
    return right * left.transpose() / (left.transpose() * slope * right)[0, 0]


class _Border:
    """A row and a column that make a matrix of rank n - 1 regular.

    The corner g of the bordered inverse is det A over a function without zeros.
    """

    def __init__(self, value: Balls) -> None:
        midpoints = floats(value)
        if not np.isfinite(midpoints).all():
            raise NeedsPrecision("Newton's method left the range of floats")
        left, _, right = np.linalg.svd(midpoints)
        self._column = type(value)(left[:, -1:].tolist())
        self._row = type(value)(right[-1:].tolist())

    def solve(self, value: Balls, top: Balls, bottom: int) -> tuple[Balls, Any]:
        return self._solved(self._system(value), top, bottom)

    def corner(self, value: Balls, slope: Balls) -> tuple[Any, Any]:
        """g and its derivative."""
        system = self._system(value)
        vector, corner = self._solved(system, arb_mat(value.nrows(), 1), 1)
        return corner, self._solved(system, -slope * vector, 0)[1]

    def _system(self, value: Balls) -> Balls:
        return joined([[value, self._column], [self._row, arb_mat(1, 1)]])

    @staticmethod
    def _solved(system: Balls, top: Balls, bottom: int) -> tuple[Balls, Any]:
        side = type(system)(system.nrows(), 1, [*top.entries(), bottom])
        *vector, corner = system.solve(side, nonstop=True).entries()
        return type(system)(len(vector), 1, vector), corner


def _simple_root(schedule: Schedule, start: acb) -> tuple[acb, acb]:
    """Interval Newton on g: a box with a simple root, and a wider box that holds no other."""
    z: Any = start.real if start.imag.is_zero() else start
    border, close = None, arb(2) ** (-ctx.prec // 2 - 4) / schedule.end
    for _ in range(_MAX_STEPS):
        value, slope = characteristic_series(schedule, z, 2)
        border = border or _Border(value)
        corner, derivative = border.corner(value, slope)
        step = corner / derivative
        if not step.abs_upper() * schedule.end < 4:
            break
        if step.contains(0) or step.abs_upper() < close:
            least = (z.abs_upper() + 1 / schedule.end) * arb(2) ** (4 - ctx.prec)
            reach = plus_minus(2 * step.abs_upper() + least)
            home = z + (acb(reach, reach) if isinstance(z, acb) else reach)
            _, slopes = border.corner(*characteristic_series(schedule, home, 2))
            box = z - corner / slopes
            if box.is_finite() and home.contains_interior(box):
                return acb(box), acb(home)
            if step.contains(0):
                break
        z = (z - step).mid()
    raise NeedsPrecision("Newton's method did not settle on a simple root")


def _cluster_box(schedule: Schedule, centre: acb, count: int, scale: int) -> acb:
    reach = plus_minus(ring_around(schedule, centre, count).inner * scale / schedule.end)
    return centre + acb(reach, reach)
