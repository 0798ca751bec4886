"""Read a large array of floats as the decimals that they print as, without printing them.

A float prints as the shortest decimal that rounds back to it, and of those the nearest. Decimals
of 15 digits or fewer all round to different floats, so it is the nearest decimal of 15, 16 or 17
digits. Wherever that is a close call, the float is printed after all.
"""

import numpy as np
from flint import fmpq, fmpz

from ..coercion import as_number
from ..matrix import Matrix
from .flows import ZERO

_EXACT_POWERS = 23  # 10^0 to 10^22 are floats.
_POWERS = np.array([float(10**k) for k in range(_EXACT_POWERS)])
_DENOMINATORS = np.array([fmpz(10) ** k for k in range(_EXACT_POWERS)], dtype=object)
_DECADES = np.array([float(f"1e{k}") for k in range(-6, 15)])
_CLOSE = 1e-6


def is_plain_and_finite(array: object) -> bool:
    """A masked array, say, is not plain: its hidden entries must not be read."""
    return type(array) is np.ndarray and bool(np.isfinite(array).all())


def decimal_matrix(array: np.ndarray) -> Matrix:
    """For a two-dimensional array of finite float64."""
    (rows, columns), flat = array.shape, array.ravel()
    places = np.flatnonzero(flat)
    values = flat[places]
    numerators, decimals, sure = _shortest_decimals(np.abs(values))
    numerators = np.where(values < 0, -numerators, numerators)
    fractions: list[object] = list(map(fmpq, numerators.tolist(), _DENOMINATORS[decimals]))
    for k in np.flatnonzero(~sure).tolist():
        fractions[k] = as_number(float(values[k]))
    if len(fractions) == len(flat):
        return Matrix(rows, columns, fractions)
    entries: list[object] = [ZERO] * len(flat)
    for place, fraction in zip(places.tolist(), fractions, strict=True):
        entries[place] = fraction
    return Matrix(rows, columns, entries)


def _shortest_decimals(x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Numerators and numbers of decimals of positive floats, and where they are certain."""
    in_range = (x > 1e-6) & (x < 1e14)
    x = np.where(in_range, x, 1.0)
    leading = np.searchsorted(_DECADES, x, side="right") - 7
    numerators, decimals = np.zeros(len(x), np.int64), np.zeros(len(x), np.int64)
    found, doubt = np.zeros(len(x), bool), ~in_range
    for digits in (15, 16, 17):
        count = digits - 1 - leading
        high, low = _exact_product(x, _POWERS[count])
        whole = np.rint(high)
        rest = high - whole + low
        miss = np.abs(rest - np.rint(rest))
        # Below a power of two the floats are twice as dense, so the two gaps may differ.
        wide, narrow = (np.spacing(y) / 2 * _POWERS[count] for y in (x, np.nextafter(x, 0)))
        fits = miss < narrow - _CLOSE
        doubt |= ~found & np.where(fits, miss > 0.5 - _CLOSE, miss < wide + _CLOSE)
        new = fits & ~found
        numerators[new] = (whole.astype(np.int64) + np.rint(rest).astype(np.int64))[new]
        decimals[new] = count[new]
        found |= fits
    return numerators, decimals, found & ~doubt


def _exact_product(a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rounded product and its rounding error (Dekker's method)."""

    def halves(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scaled = x * (2.0**27 + 1)
        top = scaled - (scaled - x)
        return top, x - top

    (a1, a2), (b1, b2), product = halves(a), halves(b), a * b
    return product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2
