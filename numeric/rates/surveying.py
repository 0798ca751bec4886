"""Find every root of one factor in a region, with a proof that none is missed.

Disjoint boxes inside a rectangle each hold at least so many roots. If these add up to the count
along its edge, then each holds exactly so many and there are no others.
"""

import math
from dataclasses import dataclass

import numpy as np
from flint import acb, arb, ctx

from ..errors import LimitExceeded, NeedsPrecision, Unresolved
from ..precision import FIRST_BITS
from .isolating import Isolated, isolate
from .laplace import transform_of
from .locating import locate
from .schedule import Schedule, remembered
from .winding import count_zeros, is_right_edge

MAX_ROOTS = 20_000
MAX_TILES = 20_000
MAX_DEPTH = 300  # How far left a line may be, in units of 1 / β.
# The side of a tile in units of 1 / β, and the working precision, for each try.
_TRIES = ((8.0, FIRST_BITS), (4.3, 2 * FIRST_BITS), (1.9, 4 * FIRST_BITS))


@dataclass(frozen=True)
class _Survey:
    left: float
    top: float
    roots: list[Isolated]


def survey(schedule: Schedule, x: float, height: float = math.inf) -> list[Isolated]:
    """All roots with Re z >= x and 0 <= Im z <= height, and perhaps some more."""
    earlier = _surveys(schedule)
    for known in earlier:
        if known.left < x and (known.top > height or known.top == math.inf):
            return known.roots
    if x * float(schedule.end) < -MAX_DEPTH:
        raise LimitExceeded(
            f"the line Re z = {x:g} is past the limit of {-MAX_DEPTH / float(schedule.end):g} "
            "for these ages; move it to the right"
        )
    failure = ""
    for side, bits in _TRIES:
        with ctx.workprec(bits):
            try:
                earlier.append(_attempt(schedule, x, height, side / float(schedule.end)))
                return earlier[-1].roots
            except NeedsPrecision as shortfall:
                failure = str(shortfall)
    raise Unresolved(f"the roots right of {x:g} could not all be certified: {failure}")


def next_line(schedules: list[Schedule], x: float) -> float:
    """A line left of x, right of which a survey is about twice as much work."""

    def work(line: float) -> float:
        with ctx.workprec(FIRST_BITS):
            return sum(1 + float(transform_of(s).decay_bound(arb(line)) * s.end) for s in schedules)

    stride, enough = 0.25 / max(float(s.end) for s in schedules), 2 * work(x)
    for _ in range(4 * MAX_DEPTH):
        x -= stride
        if work(x) > enough:
            break
    return x


@remembered
def _surveys(_: Schedule) -> list[_Survey]:
    return []


def _attempt(schedule: Schedule, x: float, height: float, side: float) -> _Survey:
    unit = 1 / float(schedule.end)
    margin = unit / 4
    if is_right_edge(schedule, x - margin / 8):
        return _Survey(x - margin / 8, math.inf, [])
    right, stride = x + unit, unit
    while not is_right_edge(schedule, right):
        right, stride = right + stride, 1.3 * stride
        if not math.isfinite(right):
            raise NeedsPrecision("the rates are not yet enclosed")
    # Above this height the norm of Ψ̂ is below 1, so there is no root.
    ceiling = 1.02 * float(transform_of(schedule).decay_bound(arb(x - margin))) + unit
    top = min(ceiling, height + unit)
    expected = top * len(schedule.newborn) / (math.pi * unit)
    if expected > MAX_ROOTS or (top / side + 1) * (right - x) / side > MAX_TILES:
        raise LimitExceeded(
            f"up to {expected:.2g} roots lie right of {x:g}, and the search is limited to "
            f"{MAX_ROOTS:,} roots and {MAX_TILES:,} tiles; move the line to the right"
        )
    coarse = ctx.prec - 24  # Guessing and counting need fewer bits than isolating.
    with ctx.workprec(coarse):
        guesses = locate(schedule, x - 1.5 * margin, right, top + margin, side)
    left = _clear_of([guess.place.real for guess in guesses], x - margin, x - margin / 8)
    if top < ceiling:
        top = _clear_of([guess.place.imag for guess in guesses], height + margin / 8, top)
    roots = [
        root
        for place, count in guesses
        if place.real > left and place.imag < top
        for root in isolate(schedule, acb(place), count)
    ]
    _check_apart(roots, left, top)
    found = sum(root.count * (1 if root.is_on_axis else 2) for root in roots)
    with ctx.workprec(coarse):
        counted = count_zeros(schedule, left, right, top)
    if found != counted:
        raise NeedsPrecision(f"{counted} were counted, but {found} were found")
    return _Survey(left, math.inf if top == ceiling else top, roots)


def _clear_of(places: list[float], low: float, high: float) -> float:
    """A point from low to high that is far from all the places."""
    trials = np.linspace(high, low, 64)
    if not places:
        return high
    return float(trials[np.argmax(np.abs(trials[:, None] - np.array(places)).min(axis=1))])


def _check_apart(roots: list[Isolated], left: float, top: float) -> None:
    passed: list[Isolated] = []
    for root in sorted(roots, key=lambda root: root.home.imag.lower()):
        re, im = root.home.real, root.home.imag
        if not (re > left and im < top and im > -top and (root.is_on_axis or im > 0)):
            raise NeedsPrecision("a root is too near the contour")
        passed = [other for other in passed if not other.home.imag < im]
        if any(other.home.overlaps(root.home) for other in passed):
            raise NeedsPrecision("two guesses led to the same root")
        passed.append(root)
