"""The integrals of the pieces' polynomials against e^(-za), as a few matrix products."""

import math
from functools import cached_property, lru_cache, reduce

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx

from .balls import Balls, exponential_terms, floats, plus_minus, series_length
from .pieces import PIECE_SIZE, Piece


class Stack:
    """Pieces of one width, which share the integrals of powers of s against e^(-z width s)."""

    def __init__(self, pieces: list[Piece], order: int) -> None:
        self._width, self._length = pieces[0].width, max(piece.length for piece in pieces)
        self._size = order**2
        plain = [piece for piece in pieces if piece.folding is None]
        folded = [piece for piece in pieces if piece.folding is not None]
        self._starts = [arb(piece.start) for piece in plain + folded]
        # The product of a chain has term j in row j: of all plain pieces, or of one folded piece.
        chains = [[self._side_by_side(plain)]] if plain else []
        self._chains: dict[type, list[list[Balls]]] = {
            arb_mat: chains + [self._factored(piece) for piece in folded]
        }
        self._powers: dict[tuple[type, int], tuple[list[list[Balls]], Balls]] = {}

    def taylor(self, z: arb | acb, count: int) -> Balls:
        """Row m is this stack's share of the m-th Taylor coefficient of Ψ̂ at z."""
        kind: Balls = acb_mat if isinstance(z, acb) else arb_mat
        if kind not in self._chains:
            self._chains[kind] = [list(map(kind, chain)) for chain in self._chains[arb_mat]]
        if (kind, count) not in self._powers:
            self._powers[kind, count] = self._age_powers(kind, count)
        outer, inner = self._powers[kind, count]
        moments = _power_moments(z * self._width, self._length + count - 1)
        hankel = inner * kind([moments[i : i + self._length] for i in range(count)])
        # Each piece's own series, with ages from its start; then times that of e^(-z start).
        series = [_product(hankel, chain).entries() for chain in self._chains[kind]]
        entries: list[Balls] = []
        for i in range(count):
            for part in series:
                entries += part[i * len(part) // count : (i + 1) * len(part) // count]
        pieces, back = len(outer), -z
        discounts = [(back * start).exp() for start in self._starts]
        delays = [
            discount * powers[lag]
            for lag in reversed(range(count))
            for discount, powers in zip(discounts, outer, strict=True)
        ]
        delays += [type(z)(0)] * (pieces * (count - 1))
        rows = [delays[lag * pieces : (lag + count) * pieces] for lag in reversed(range(count))]
        return kind(rows) * kind(count * pieces, self._size, entries)

    def estimate(self, z: complex, count: int) -> np.ndarray:
        """`taylor` in floats."""
        orders, starts = np.arange(count), np.array([float(start) for start in self._starts])
        factorials = np.array([float(math.factorial(j)) for j in range(count)])
        moments = _power_moments(acb(z) * self._width, self._length + count - 1)
        hankel = np.array(list(map(complex, moments)))[np.add.outer(orders, range(self._length))]
        hankel *= ((-float(self._width)) ** orders / factorials)[:, None]
        local = (hankel @ self._float_table).reshape(count, len(starts), self._size)
        delays = np.exp(-z * starts) * (-starts) ** orders[:, None] / factorials[:, None]
        lags = np.subtract.outer(orders, orders)
        return np.tensordot(delays[lags] * (lags >= 0)[:, :, None], local, 2)

    @cached_property
    def _float_table(self) -> np.ndarray:
        return np.hstack([reduce(np.matmul, map(floats, chain)) for chain in self._chains[arb_mat]])

    def _side_by_side(self, pieces: list[Piece]) -> arb_mat:
        entries: list[arb | int] = []
        for j in range(self._length):
            for piece in pieces:
                entries += piece.terms[j].entries() if j < piece.length else [0] * self._size
        return arb_mat(self._length, len(pieces) * self._size, entries)

    def _factored(self, piece: Piece) -> list[arb_mat]:
        assert piece.folding is not None
        n = len(piece.terms)
        weights = piece.folding.entries() + [0] * (n * (self._length - piece.length))
        return [arb_mat(self._length, n, weights), arb_mat([t.entries() for t in piece.terms])]

    def _age_powers(self, kind: Balls, count: int) -> tuple[list[list[Balls]], Balls]:
        """The series of e^(-z start) for each piece, and that of e^(-z width) as a diagonal."""
        diagonal = kind(count, count)
        for i, term in enumerate(exponential_terms(-arb(self._width), count)):
            diagonal[i, i] = term
        return kind([exponential_terms(-age, count) for age in self._starts]).tolist(), diagonal


def _product(weights: Balls, chain: list[Balls]) -> Balls:
    *foldings, table = chain
    for folding in foldings:
        with ctx.workprec(ctx.prec + 16):  # So that folding adds no rounding of its own.
            weights = weights * folding
    return weights * table


def _power_moments(w: Balls, count: int) -> list[Balls]:
    """∫ s^l e^(-ws) ds over [0, 1] for l below `count`."""
    # The recurrences would magnify the radius of w; a bound of the derivative does not.
    spread = (w - w.mid()).abs_upper() * (-w.real.lower()).exp().max(arb(1))
    with ctx.workprec(ctx.prec + 16):
        moments = _moments_at(w.mid(), count)
    if spread.is_zero():
        return moments
    error = plus_minus(spread)
    slack = acb(error, error) if isinstance(w, acb) else error
    return [moment + slack / (l + 2) for l, moment in enumerate(moments)]


def _moments_at(w: Balls, count: int) -> list[Balls]:
    """By parts, upwards or downwards in l, whichever is stable."""
    decay, size = (-w).exp(), float(w.abs_upper())
    if size > 4 * PIECE_SIZE:
        moments = [(1 - decay) / w]
        for l in range(1, count):
            moments.append((l * moments[-1] - decay) / w)
        return moments
    # Start so high that a crude bound fades; complex balls widen by up to √2 a product.
    crude = plus_minus(decay.abs_upper().max(arb(1)))
    moment, moments = acb(crude, crude) if isinstance(w, acb) else crude, []
    for l in _countdown(type(w), max(_fading(math.ceil(24 * size), ctx.prec), count) + 4):
        moment = (w * moment + decay) / l
        moments.append(moment)
    return moments[: -count - 1 : -1]


@lru_cache(maxsize=1024)
def _fading(sixteenths: int, bits: int) -> int:
    return series_length(sixteenths / 16, bits)


@lru_cache(maxsize=64)
def _countdown(kind: type, first: int) -> list[Balls]:
    """Exact balls, since converting a whole number costs as much as dividing by it."""
    return [kind(l) for l in range(first, 0, -1)]
