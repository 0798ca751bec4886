"""Count the zeros of det A, A = I - Ψ̂, in a rectangle by the argument principle.

The edge is covered by discs in each of which X = e^(sw) A(centre)^-1 A(centre + w) - I stays below
1 in the Frobenius norm. There A is regular, and log det(I + X) is within a known distance of
trace X. That is too coarse to add up, but it fixes the multiple of 2π in the argument at the next
centre. The age s is free: it takes out the turning that all of A shares, so that discs are larger.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from flint import acb, arb, fmpq

from ..errors import NeedsPrecision, Unresolved
from .balls import Balls, exponential_terms, frobenius_bound, plus_minus
from .laplace import characteristic_series, transform_of
from .schedule import Schedule

MAX_DISCS = 200_000
_TERMS = 6
_STRIDE = 0.85  # To the next centre, in radii of the last disc. From 1 on, no disc reaches back.
_REACH = 0.85  # The bound kept on X. With `_REST`, two discs' errors stay below π.
_REST = 0.3
_ORIGINS = 10  # s is a multiple of β over this, so that discs share their bounds of the rest.


@dataclass(frozen=True)
class _Disc:
    centre: complex
    radius: float
    determinant: acb
    traces: list[acb]
    error: arb

    def covers(self, point: complex) -> bool:
        return abs(self.centre - point) < 0.999 * self.radius

    def turn_to(self, point: complex) -> arb:
        """The change in the argument of det A from the centre to a point of the edge."""
        w, trace = acb(point) - acb(self.centre), acb(0)
        if not w.abs_upper() <= self.radius:
            raise NeedsPrecision("a step along the contour is too short to be resolved")
        for coefficient in reversed(self.traces):
            trace = (trace + coefficient) * w
        return trace.imag + self.error

    def argument(self, predicted: arb) -> arb:
        """The argument of det A at the centre, on the branch that lies in `predicted`."""
        offset = (self.determinant * acb(0, -predicted.mid()).exp()).arg()
        if not (predicted.rad() < 3 and offset.rad() < 0.1):
            raise NeedsPrecision("the argument of the determinant is not yet sharp")
        return predicted.mid() + offset


def is_right_edge(schedule: Schedule, x: float) -> bool:
    """Whether, from this real part on, det A has no zero and an argument below π/2 in size."""
    order = arb(len(schedule.newborn))
    return transform_of(schedule).taylor_bound(arb(x), 0) * order.sqrt() < 1


def count_zeros(schedule: Schedule, left: float, right: float, top: float) -> int:
    """The zeros with Re z > left and |Im z| < top, where `is_right_edge` holds for `right`.

    Raises `NeedsPrecision` if a zero is on the edge or too near it.
    """

    @cache
    def rest(lowest: float, origin: fmpq) -> arb:
        return transform_of(schedule).taylor_bound(arb(lowest), _TERMS, origin)

    argument, guess, budget = plus_minus(arb.pi() / 2), 1 / float(schedule.end), MAX_DISCS
    point = complex(right, top)
    # The lower half is the mirror image of the upper, and turns the argument as far.
    for corner, direction in ((complex(left, top), -1), (complex(left, 0), -1j)):
        ahead: list[_Disc] = []  # Too small to reach back to the point; kept until it comes near.
        while point != corner:
            if (budget := budget - 1) < 0:
                raise Unresolved(f"counting the roots took over {MAX_DISCS:,} steps")
            ahead = [d for d in ahead if ((d.centre - point) / direction).real > -d.radius / 2]
            disc = next((d for d in ahead if d.covers(point)), None)
            if disc is None:
                centre = _towards(point, corner, direction, _STRIDE * guess)
                lowest = max(left, centre.real - 2 * guess)
                disc = _disc_at(schedule, centre, 1.9 * guess, partial(rest, lowest))
                ahead.append(disc)
            guess = disc.radius
            if disc.covers(point):
                argument = disc.argument(argument - disc.turn_to(point))
                point = _towards(disc.centre, corner, direction, 0.999 * disc.radius)
                argument += disc.turn_to(point)
    count = (argument / arb.pi()).unique_fmpz()
    if count is None:
        raise NeedsPrecision("the winding number is not yet sharp")
    return int(count)


def _towards(point: complex, corner: complex, direction: complex, length: float) -> complex:
    return corner if abs(corner - point) <= length else point + direction * length


def _disc_at(
    schedule: Schedule, centre: complex, most: float, rest: Callable[[fmpq], arb]
) -> _Disc:
    value, *later = characteristic_series(schedule, acb(centre), _TERMS)
    n, inverse = value.nrows(), value.inv(nonstop=True)
    plain = [inverse * coefficient for coefficient in later]
    origin = _origin(-float(plain[0].trace().real) / n, schedule.end)
    *shift, beyond = exponential_terms(arb(origin), _TERMS + 1)
    terms: list[Balls] = [
        sum((plain[j - k] * shift[k] for k in range(1, j + 1)), term + shift[j + 1])
        for j, term in enumerate(plain)
    ]
    # The next coefficient of e^(sw) I and of e^(sw) Ψ̂ along the way, but for the factor |e^(sw)|.
    sizes = [*map(frobenius_bound, terms), frobenius_bound(inverse) * (beyond + rest(origin))]
    if not all(size.is_finite() for size in sizes):
        raise NeedsPrecision("the contour passes too near a root")
    spread = arb(n).sqrt()
    radius = _radius([float(size) for size in sizes], float(spread), float(origin), most)
    sizes[-1] *= (arb(radius) * origin).exp()
    reach = arb(0)
    for size in reversed(sizes):
        reach = (reach + size) * radius
    if not reach < 1 or radius < 1e-11 * max(abs(centre), 1 / float(schedule.end)):
        raise NeedsPrecision("the contour passes too near a root")
    # Σ |λ|^p <= reach^p over the eigenvalues of X for p >= 2, which bounds the rest of the log.
    error = -(-reach).log1p() - reach + spread * sizes[-1] * arb(radius) ** _TERMS
    traces = [term.trace() for term in terms]
    traces[0] -= n * origin  # The turning of det e^(sw) I is not that of det A.
    return _Disc(centre, radius, value.det(), traces, plus_minus(error))


def _origin(mean_age: float, end: fmpq) -> fmpq:
    share = min(mean_age / float(end), 1.0) if mean_age > 0 else 0.0
    return end * round(share * _ORIGINS) / _ORIGINS


def _radius(sizes: list[float], spread: float, origin: float, most: float) -> float:
    *known, last = sizes
    radius = min(most, _REACH / max(known[0], 1e-300))
    if last > 0:
        radius = min(radius, (_REST / (spread * last)) ** (1 / _TERMS))
    if origin > 0:
        radius = min(radius, 4 / origin)  # No disc is larger, and e^(sw) cannot overflow.
    while True:
        rest = last * math.exp(origin * radius) * radius**_TERMS
        reach = math.fsum(size * radius**j for j, size in enumerate(known, 1)) + rest
        if not (reach > _REACH or spread * rest > _REST):
            return radius
        radius *= 0.94
