"""Ψ̂(z) = ∫ e^(-za) M(a) L(a) da and its derivatives, in balls.

On each piece of age, Ψ is a Taylor polynomial with a bounded rest. Its coefficients are computed
once; Ψ̂(z) is then a matrix product of them with scalar weights. No inverse of Q - z is taken, so
an eigenvalue of Q is a point like any other.
"""

import math
from functools import cached_property

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq

from ..errors import LimitExceeded, NeedsPrecision
from ..real import AtPrecision
from .balls import Balls, norm_bound, plus_minus, series_length
from .pieces import PIECE_SIZE, Piece, expand_piece
from .schedule import Schedule, is_zero, remembered
from .stacks import Stack

MAX_PIECES = 5000
MAX_TABLE_MB = 300  # While the table is built, about three times as much is in use.
# Summing the series of L widens it by e to the integral of that norm. Past this, it is not done.
_MAX_WIDENING = 8


class Transform:
    """Ψ̂ for a schedule, at the working precision that it was made at."""

    def __init__(self, schedule: Schedule) -> None:
        self.order, self.end = len(schedule.newborn), schedule.end
        self._edges: list[tuple[fmpq, arb_mat, arb_mat]] = []  # Age, the change in M, and L.
        self._pieces = self._expand(schedule)
        self._rest = sum((piece.rest for piece in self._pieces), arb(0))
        self._stacks = [
            Stack([piece for piece in self._pieces if piece.width == width], self.order)
            for width in dict.fromkeys(piece.width for piece in self._pieces)
        ]

    def taylor(self, z: arb | acb, count: int) -> list[Balls]:
        """The first `count` Taylor coefficients of Ψ̂ at z; real matrices for a real z."""
        if not z.is_finite():
            raise NeedsPrecision("the argument of a transform is not yet enclosed")
        n, is_complex = self.order, isinstance(z, acb)
        kind: Balls = acb_mat if is_complex else arb_mat
        rows: Balls = sum((stack.taylor(z, count) for stack in self._stacks), kind(count, n * n))
        low, first = z.real.lower(), self._pieces[0].start if self._pieces else 0
        discount = (-low * (self.end if low < 0 else first)).exp()
        error = plus_minus(self._rest * discount)
        coefficients = []
        for m, row in enumerate(rows.tolist()):
            slack = acb(error, error) if is_complex else error
            coefficients.append(kind(n, n, [entry + slack for entry in row]))
            error = error * self.end / (m + 1)
        return coefficients

    def estimate(self, z: complex, count: int) -> np.ndarray:
        """The same coefficients in floats, for finding starting values only."""
        zero = np.zeros((count, self.order**2), dtype=complex)
        rows = sum((stack.estimate(z, count) for stack in self._stacks), zero)
        return rows.reshape(count, self.order, self.order)

    def taylor_bound(self, x: arb, power: int, origin: fmpq | int = 0) -> arb:
        """A bound, for Re z >= x, of the Frobenius norm of that Taylor coefficient of Ψ̂ at z.

        With an origin, it is the coefficient in w of e^(origin w) Ψ̂(z + w).
        """
        bound = arb(0)
        for piece in self._pieces:
            furthest = max(piece.start + piece.width - origin, origin - piece.start)
            bound += piece.peak * piece.mean_discount(x) * furthest**power
        return (bound / math.factorial(power)).upper()

    def decay_bound(self, x: arb) -> arb:
        """A number C with |Ψ̂(z)| <= C / |z| for Re z >= x, from integrating by parts."""
        jumps = sum((size * (-x * age).exp() for age, size in self._jumps), arb(0))
        slopes = (piece.slope * piece.mean_discount(x) for piece in self._pieces)
        return sum(slopes, jumps).upper()

    @cached_property
    def _jumps(self) -> list[tuple[fmpq, arb]]:
        return [(age, norm_bound(change * alive)) for age, change, alive in self._edges]

    def _expand(self, schedule: Schedule) -> list[Piece]:
        states, pieces, cuts = schedule.states, [], _cuts(schedule)
        alive = arb_mat([[int(i == j) for j in schedule.newborn] for i in range(states)])
        before, widening = arb_mat(self.order, states), 0.0
        for k, width in enumerate(schedule.widths):
            rates, fertility = schedule.transitions[k].ball(), schedule.fertility[k].ball()
            self._edges.append((schedule.ages[k], fertility - before, alive))
            before = fertility
            if is_zero(schedule.fertility[k]):
                alive = (rates * width).exp() * alive
                continue
            parts, size = cuts[k]
            widening += size
            passage = (rates * (width / parts)).exp() if widening > _MAX_WIDENING else None
            for part in range(parts):
                start = schedule.ages[k] + width * part / parts
                piece, survivors = expand_piece(
                    start, width / parts, schedule.transitions[k], fertility, alive
                )
                alive = survivors if passage is None else passage * alive
                pieces.append(piece)
        self._edges.append((schedule.end, -before, alive))
        return pieces


def transform_of(schedule: Schedule) -> Transform:
    """The transform at the working precision."""
    return _transforms(schedule)()


def characteristic_series(schedule: Schedule, z: arb | acb, count: int) -> list[Balls]:
    """The first `count` Taylor coefficients of A = I - Ψ̂ at z."""
    value, *later = transform_of(schedule).taylor(z, count)
    return [1 - value, *(-coefficient for coefficient in later)]


@remembered
def _transforms(schedule: Schedule) -> AtPrecision[Transform]:
    return AtPrecision(lambda: Transform(schedule))


def _cuts(schedule: Schedule) -> dict[int, tuple[int, float]]:
    """Each fertile band's number of pieces and width times norm; refuses too large a table."""
    cuts, pieces, terms = {}, 0, 0
    for k, width in enumerate(schedule.widths):
        if not is_zero(schedule.fertility[k]):
            size = float(norm_bound(schedule.transitions[k].ball()) * width)
            parts = max(1, math.ceil(size / PIECE_SIZE))
            cuts[k] = parts, size
            pieces += parts
            terms += parts * series_length(size / parts, ctx.prec)
    if pieces > MAX_PIECES:
        raise LimitExceeded(
            f"the rates are so high that the fertile ages need {pieces:,} pieces, "
            f"past the limit of {MAX_PIECES:,}"
        )
    megabytes = terms * len(schedule.newborn) ** 2 * (64 + ctx.prec / 8) / 1e6
    if megabytes > MAX_TABLE_MB:
        raise LimitExceeded(
            f"{schedule.states} states at {int(0.3 * ctx.prec)} working digits need a table of "
            f"{megabytes:,.0f} MB, past the limit of {MAX_TABLE_MB} MB; ask for fewer digits"
        )
    return cuts
