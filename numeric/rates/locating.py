"""Floating-point guesses at the characteristic roots. Nothing here is trusted.

The region is cut into square tiles. On each, I - Ψ̂ is close to a matrix polynomial, whose zeros
are the eigenvalues of its companion matrix.
"""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import arb

from .laplace import transform_of
from .schedule import Schedule

_TERMS = 16


class Guess(NamedTuple):
    """About `size` roots near `place`, whose imaginary part is 0 if they straddle the axis."""

    place: complex
    size: int


def locate(schedule: Schedule, left: float, right: float, top: float, side: float) -> list[Guess]:
    """Guesses with Im >= 0 in the rectangle and a little beyond, from tiles of this side."""
    transform = transform_of(schedule)
    places: list[complex] = []
    tiles: list[complex] = []
    for column in range(math.ceil((right - left) / side)):
        x = left + column * side
        if transform.taylor_bound(arb(x), 0) < 1:
            break
        height = min(top, float(transform.decay_bound(arb(x))))
        # The first row reaches below the axis, so that real roots are well inside it.
        for row in range(math.ceil(height / side + 0.1)):
            centre = complex(x + side / 2, (row + 0.4) * side)
            found = _zeros_of_tile(schedule, centre, side)
            places += found
            tiles += [centre] * len(found)
    return grouped(places, tiles, side / 2000, is_mirrored=True)


def grouped(
    places: Sequence[complex], sources: Sequence[object], distance: float, *, is_mirrored: bool
) -> list[Guess]:
    """Join chains of near places. A root that several sources saw is counted once.

    If the places come in conjugate pairs, groups below the axis are left out.
    """
    points, guesses = np.array(places, dtype=complex), []
    is_free = np.ones(len(points), dtype=bool)
    for first in range(len(points)):
        members = [first] if is_free[first] else []
        is_free[first] = False
        for member in members:
            near = np.flatnonzero(is_free & (np.abs(points - points[member]) < distance))
            is_free[near] = False
            members += near.tolist()
        if not members:
            continue
        place = complex(points[members].mean())
        if is_mirrored and abs(place.imag) < distance / 2:
            place = complex(place.real, 0)
        if not is_mirrored or place.imag >= 0:
            guesses.append(Guess(place, max(Counter(sources[i] for i in members).values())))
    return guesses


def _zeros_of_tile(schedule: Schedule, centre: complex, side: float) -> list[complex]:
    terms = -transform_of(schedule).estimate(centre, _TERMS)
    terms[0] += np.eye(terms.shape[1])
    terms *= side ** np.arange(_TERMS)[:, None, None]
    # Times e^(wβ/2), ages count from the middle of life, which halves the rate of the series.
    half = side * float(schedule.end) / 2
    shift = np.array([half**j / math.factorial(j) for j in range(_TERMS)])
    lags = np.subtract.outer(range(_TERMS), range(_TERMS))
    terms = np.tensordot(np.tril(shift[lags]), terms, 1)
    n = terms.shape[1]
    companion = np.eye(n * (_TERMS - 1), k=-n, dtype=complex)
    try:
        companion[:n] = -np.linalg.solve(terms[0], np.hstack(list(terms[1:])))
        reciprocals = np.linalg.eigvals(companion)
    except np.linalg.LinAlgError:
        return []
    offsets = 1 / reciprocals[np.abs(reciprocals) > 1]
    inside = offsets[np.maximum(np.abs(offsets.real), np.abs(offsets.imag)) < 0.52]
    return [complex(centre + side * offset) for offset in inside]
