"""Piecewise linear schedules and shifts to try, and exact facts about such functions."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any

from flint import fmpq
from hypothesis import strategies as st

from ....numeric.piecewise import End, Exact, Piecewise
from ....numeric.real import sign
from ....numeric.tempo.shifts import period_total, period_total_curve
from ...check import Check

TENT = Piecewise.through([(1, 0), (2, 1), (3, 0)])
SKEWED = Piecewise.through([(2, 0), (3, 2), (5, 1), (8, 0)])
IDENTITY = Piecewise.polynomial(0, 1)

_CASES = 30


def fractions(low: int, high: int, parts: int) -> st.SearchStrategy[fmpq]:
    """The numbers from low/parts to high/parts."""
    return st.integers(low, high).map(lambda k: fmpq(k, parts))


@st.composite
def schedules(draw: st.DrawFn, *, one_peak: bool = False) -> Piecewise:
    """Continuous, and positive exactly between two positive ages."""
    heights = draw(st.lists(fractions(1, 20, 10), min_size=1, max_size=4, unique=one_peak))
    if one_peak:
        rising = draw(st.integers(0, len(heights)))
        heights = sorted(heights[:rising]) + sorted(heights[rising:], reverse=True)
    count = len(heights) + 2
    ages = accumulate(draw(st.lists(fractions(1, 12, 4), min_size=count, max_size=count)))
    return Piecewise.through(zip(ages, [0, *heights, 0], strict=True))


@st.composite
def shifts(draw: st.DrawFn, slopes: st.SearchStrategy[fmpq]) -> Piecewise:
    """Continuous, and zero up to cohort 0."""
    points = [(fmpq(0), fmpq(0))]
    for run, slope in draw(st.lists(st.tuples(fractions(1, 8, 2), slopes), min_size=1, max_size=3)):
        points.append((points[-1][0] + run, points[-1][1] + run * slope))
    return Piecewise.through(points)


def sample(
    check: Check, test: Callable[..., None], examples: Sequence[Mapping[str, Any]], **drawn: Any
) -> None:
    """The examples first, so that a failing formula has the same witness under every seed."""
    for example in examples:
        with check.case(**example):
            test(**example)
    check.for_all(test, cases=_CASES, **drawn)


def fertile_ages(m: Piecewise) -> tuple[fmpq, fmpq]:
    """α and β."""
    return m.breaks[0], m.breaks[-1]


def checked_curve(check: Check, m: Piecewise, f: Piecewise) -> Piecewise:
    """F at all times. Each of its pieces is compared with the integral of (3) over age."""
    curve = period_total_curve(m, f)
    times = [_inside(start, end)[0] for start, end, _ in curve.segments()]
    if times:
        with check.cross_check():
            by_age = [period_total(m, f, t) for t in times]
            check.compare("F by cohort is F by age", [curve(t) for t in times], "==", by_age)
    return curve


def roots(g: Piecewise, low: Exact, high: Exact) -> list[fmpq]:
    """The zeros of a piecewise linear g in an open interval; a flat stretch gives two or more."""
    found = set()
    for start, end, line in g.segments(low, high):
        if line.is_zero():
            found.update(_inside(start, end))
        elif line.degree() == 1:
            found.add(-line[0] / line[1])
    return sorted(x for x in found if low < x < high and g(x) == 0)


def signs(g: Piecewise, low: Exact, high: Exact) -> set[int]:
    """Every sign that a continuous, piecewise quadratic g takes in an open interval."""
    (least, _), (most, _) = g.extremes(low, high)
    turns = (-p[1] / p[2] / 2 for _, _, p in g.segments(low, high) if p.degree() == 2)
    # A zero with no change of sign is at a break or a turning point, unless g is zero throughout.
    touches = any(low < x < high and g(x) == 0 for x in (*g.breaks, *turns))
    has_zero = touches or least < 0 < most or least == most == 0
    return ({sign(least), sign(most)} - {0}) | ({0} if has_zero else set())


def _inside(start: End, end: End) -> tuple[fmpq, fmpq]:
    low = fmpq((end or 0) - 3 if start is None else start)
    third = fmpq(1) if end is None else (end - low) / 3
    return low + third, low + 2 * third
