"""Ψ̂(z) = ∫ e^(-za) M(a) L(a) da and its derivatives, in balls.

On each piece of age, Ψ is a Taylor polynomial with a bounded rest. Its coefficients are computed
once; Ψ̂(z) is then a matrix product of them with scalar weights. No inverse of Q - z is taken, so
an eigenvalue of Q is a point like any other.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq

from ..errors import LimitExceeded, NeedsPrecision
from ..real import AtPrecision
from .balls import Balls, flow_bound, frobenius_bound, norm_bound, plus_minus, series_length
from .schedule import Schedule, is_zero, remembered

MAX_PIECES = 5000
MAX_TABLE_MB = 300  # While the table is built, about three times as much is in use.
_PIECE_SIZE = 2  # The most that a piece's width times the norm of Q may be.
# Summing the series of L widens it by e to the integral of that norm. Past this, it is not done.
_MAX_WIDENING = 8


@dataclass
class _Piece:
    """width Ψ(start + width s) = Σ terms[j] s^j on [0, 1], but for at most `rest` an entry."""

    start: fmpq
    width: fmpq
    terms: list[arb_mat]
    rest: arb
    factors: tuple[arb_mat, arb_mat, arb_mat]  # M, width Q and L at the start.

    @cached_property
    def peak(self) -> arb:
        """A bound of the Frobenius norm of width Ψ on the piece."""
        return sum(map(frobenius_bound, self.terms), self.rest * self.terms[0].nrows())

    @cached_property
    def slope(self) -> arb:
        """A bound of the norm of width Ψ' on the piece."""
        fertility, step, alive = self.factors
        # Q commutes with its exponential, and Q L is small where fast moves have come to balance.
        early = norm_bound(fertility * step) * norm_bound(alive)
        return early.min(norm_bound(fertility) * norm_bound(step * alive)) * flow_bound(step)

    def mean_discount(self, x: arb) -> arb:
        """A bound, for y >= x, of the mean of e^(-ya) over the piece."""
        low = x.lower()
        mean = arb(1) if low.is_zero() else (-low * self.width).expm1() / (-low * self.width)
        return ((-low * self.start).exp() * mean).upper()


class _Stack:
    """Pieces of one width, which share the integrals of powers of s against e^(-z width s)."""

    def __init__(self, pieces: list[_Piece], order: int) -> None:
        self._width, self._starts = pieces[0].width, [arb(piece.start) for piece in pieces]
        self._length, self._size = max(len(piece.terms) for piece in pieces), order**2
        entries: list[arb | int] = []
        for j in range(self._length):
            for piece in pieces:
                entries += piece.terms[j].entries() if j < len(piece.terms) else [0] * self._size
        # Row j holds term j of every piece.
        self._tables: dict[type, Balls] = {
            arb_mat: arb_mat(self._length, len(pieces) * self._size, entries)
        }
        self._powers: dict[int, list[list[arb]]] = {}

    def taylor(self, z: arb | acb, count: int) -> Balls:
        """Row m is this stack's share of the m-th Taylor coefficient of Ψ̂ at z."""
        kind: Balls = acb_mat if isinstance(z, acb) else arb_mat
        if kind not in self._tables:
            self._tables[kind] = acb_mat(self._tables[arb_mat])
        if count not in self._powers:
            ages = (*self._starts, arb(self._width))
            self._powers[count] = [_exponential_terms(-age, count) for age in ages]
        *outer, inner = self._powers[count]
        moments = _power_moments(z * self._width, self._length + count - 1)
        hankel = kind([[x * inner[i] for x in moments[i : i + self._length]] for i in range(count)])
        # Each piece's own series, with ages from its start; then times that of e^(-z start).
        pieces = len(outer)
        local = kind(count * pieces, self._size, (hankel * self._tables[kind]).entries())
        discounts = [(-z * start).exp() for start in self._starts]
        delays = [
            discount * powers[lag]
            for lag in reversed(range(count))
            for discount, powers in zip(discounts, outer, strict=True)
        ]
        delays += [type(z)(0)] * (pieces * (count - 1))
        rows = [delays[lag * pieces : (lag + count) * pieces] for lag in reversed(range(count))]
        return kind(rows) * local


class Transform:
    """Ψ̂ for a schedule, at the working precision that it was made at."""

    def __init__(self, schedule: Schedule) -> None:
        self.order, self.end = len(schedule.newborn), schedule.end
        self._edges: list[tuple[fmpq, arb_mat, arb_mat]] = []  # Age, the change in M, and L.
        self._pieces = self._expand(schedule)
        self._rest = sum((piece.rest for piece in self._pieces), arb(0))
        self._stacks = [
            _Stack([piece for piece in self._pieces if piece.width == width], self.order)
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

    def taylor_bound(self, x: arb, power: int) -> arb:
        """A bound, for Re z >= x, of the Frobenius norm of that Taylor coefficient of Ψ̂ at z."""
        bound = arb(0)
        for piece in self._pieces:
            bound += piece.peak * piece.mean_discount(x) * (piece.start + piece.width) ** power
        return (bound / math.factorial(power)).upper()

    def decay_bound(self, x: arb) -> arb:
        """A number C with |Ψ̂(z)| <= C / |z| for Re z >= x, from integrating by parts."""
        jumps = sum((size * (-x * age).exp() for age, size in self._jumps), arb(0))
        slopes = (piece.slope * piece.mean_discount(x) for piece in self._pieces)
        return sum(slopes, jumps).upper()

    @cached_property
    def _jumps(self) -> list[tuple[fmpq, arb]]:
        return [(age, norm_bound(change * alive)) for age, change, alive in self._edges]

    def _expand(self, schedule: Schedule) -> list[_Piece]:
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
                piece, survivors = _expand_piece(start, width / parts, rates, fertility, alive)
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
            parts = max(1, math.ceil(size / _PIECE_SIZE))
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


def _expand_piece(
    start: fmpq, width: fmpq, rates: arb_mat, fertility: arb_mat, alive: arb_mat
) -> tuple[_Piece, arb_mat]:
    """The piece, and the survivors at its end."""
    step, births = rates * width, fertility * width
    size = norm_bound(step)
    terms, powers, term = [], [], alive
    for j in range(1, series_length(float(size), ctx.prec) + 1):
        terms.append(births * term)
        powers.append(term)
        term = step * term * (1 / arb(j))
    # The terms left out sum to at most e^size times the norm of the first of them.
    rest = norm_bound(term) * size.exp()
    count = alive.nrows() * alive.ncols()
    tail = arb_mat(alive.nrows(), alive.ncols(), [plus_minus(rest)] * count)
    survivors = sum(reversed(powers), tail)  # Smallest first, so that only the last sums round.
    return _Piece(
        start, width, terms, rest * norm_bound(births), (fertility, step, alive)
    ), survivors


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
    if size > 4 * _PIECE_SIZE:
        moments = [(1 - decay) / w]
        for l in range(1, count):
            moments.append((l * moments[-1] - decay) / w)
        return moments
    # Start so high that a crude bound fades; complex balls widen by up to √2 a product.
    crude = plus_minus(decay.abs_upper().max(arb(1)))
    moment, moments = acb(crude, crude) if isinstance(w, acb) else crude, []
    for l in range(max(series_length(1.5 * size, ctx.prec), count) + 4, 0, -1):
        moment = (w * moment + decay) / l
        moments.append(moment)
    return moments[: -count - 1 : -1]


def _exponential_terms(x: arb, count: int) -> list[arb]:
    terms = [arb(1)]
    for j in range(1, count):
        terms.append(terms[-1] * x / j)
    return terms
