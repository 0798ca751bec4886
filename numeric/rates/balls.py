"""Small tools on Arb matrices, and linear flows x' = A x + f with constant coefficients."""

import math
from typing import Any, TypeAlias

import numpy as np
from flint import acb_mat, arb, arb_mat, fmpq

from ..errors import NeedsPrecision

# An arb_mat or an acb_mat: FLINT's type stubs do not let one stand for the other.
Balls: TypeAlias = Any


def identity(order: int) -> arb_mat:
    return arb_mat(order, order, 1)


def norm_bound(matrix: Balls) -> arb:
    """An upper bound of the greatest absolute column sum."""
    entries, width = [x.abs_upper() for x in matrix.entries()], matrix.ncols()
    bound = arb(0)
    for j in range(width):
        bound = bound.max(sum(entries[j::width], arb(0)))
    if not bound.is_finite():
        raise NeedsPrecision("a matrix is not yet enclosed")
    return bound.upper()


def flow_bound(rates: arb_mat) -> arb:
    """An upper bound of the same norm of e^(rates s) for s in [0, 1], by the logarithmic norm."""
    growth = arb(0)
    for j, column in enumerate(rates.transpose().tolist()):
        growth = growth.max(sum((x if i == j else abs(x) for i, x in enumerate(column)), arb(0)))
    return growth.exp().upper()


def frobenius_bound(matrix: Balls) -> arb:
    """An upper bound of the root of the sum of squared moduli."""
    moduli = [x.abs_upper() for x in matrix.entries()]
    row = arb_mat(1, len(moduli), moduli)
    return (row * row.transpose())[0, 0].upper().sqrt().upper()


def plus_minus(bound: arb) -> arb:
    return arb(0, 1) * bound.abs_upper()


def series_length(size: float, bits: int) -> int:
    """How many terms of the series of e^size leave a rest below 2^-bits."""
    count, log_term = 0, 0.0
    while size > 0 and (log_term > -bits or count < size):
        count += 1
        log_term += math.log2(size / count)
    return max(count, 1)


def exponential_terms(x: arb, count: int) -> list[arb]:
    """x^j / j! for j below `count`."""
    terms = [arb(1)]
    for j in range(1, count):
        terms.append(terms[-1] * x / j)
    return terms


def floats(matrix: Balls) -> np.ndarray:
    """The midpoints, for finding starting values only."""
    convert: Any = complex if isinstance(matrix, acb_mat) else float
    return np.array([convert(x) for x in matrix.entries()]).reshape(matrix.nrows(), -1)


def joined(blocks: list[list[Balls]]) -> Balls:
    """One matrix from rows of blocks; complex if any block is."""
    kind = acb_mat if any(isinstance(b, acb_mat) for row in blocks for b in row) else arb_mat
    lines = (line for row in blocks for line in zip(*(b.tolist() for b in row), strict=True))
    return kind([[x for part in line for x in part] for line in lines])


def advance(rates: Balls, start: Balls, forcing: Balls, time: fmpq) -> tuple[Balls, Balls]:
    """x(time) and ∫ x up to then, where x' = rates x + forcing and x(0) = start.

    Both are read off one larger exponential, which needs no inverse of `rates`.
    """
    n = rates.nrows()
    # A forcing of modest size keeps the exponential from being squared more often than needed.
    size = norm_bound(forcing)
    scale = size if size > 0 else arb(1)
    generator = joined(
        [
            [rates, arb_mat(n, n), forcing / scale],
            [identity(n), arb_mat(n, n), arb_mat(n, 1)],
            [arb_mat(1, 2 * n + 1)],
        ]
    )
    first = joined([[start], [arb_mat(n, 1)], [arb_mat([[scale]])]])
    last = (generator * time).exp() * first
    entries: list[Any] = last.entries()
    return type(last)(n, 1, entries[:n]), type(last)(n, 1, entries[n : 2 * n])
