"""Ψ = M L on a short piece of age, as a Taylor polynomial with a bounded rest."""

import math
from dataclasses import dataclass
from functools import cached_property

from flint import arb, arb_mat, ctx, fmpq

from ..matrix import Matrix
from .balls import flow_bound, frobenius_bound, norm_bound, plus_minus, series_length

PIECE_SIZE = 2  # The most that a piece's width times the norm of Q may be.
_FEWEST_FOLDED_STATES = 4  # With fewer, a term costs no more than its coefficients would.


@dataclass
class Piece:
    """width Ψ(start + width s) = Σ T_j s^j on [0, 1], but for at most `rest` an entry.

    T_j is `terms[j]`; or, where there is a `folding`, Σ_i folding[j, i] terms[i].
    """

    start: fmpq
    width: fmpq
    terms: list[arb_mat]
    folding: arb_mat | None
    rest: arb
    factors: tuple[arb_mat, arb_mat, arb_mat]  # M, width Q and L at the start.

    @property
    def length(self) -> int:
        """The number of the T_j."""
        return len(self.terms) if self.folding is None else self.folding.nrows()

    @cached_property
    def peak(self) -> arb:
        """A bound of the Frobenius norm of width Ψ on the piece."""
        later = [] if self.folding is None else self.folding.tolist()[len(self.terms) :]
        terms = [*self.terms, *(_combined(row, self.terms) for row in later)]
        return sum(map(frobenius_bound, terms), self.rest * self.terms[0].nrows())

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


def expand_piece(
    start: fmpq, width: fmpq, rates: Matrix, fertility: arb_mat, alive: arb_mat
) -> tuple[Piece, arb_mat]:
    """The piece, and the survivors at its end."""
    step, births = rates.ball() * width, fertility * width
    size = norm_bound(step)
    length = series_length(float(size), ctx.prec)
    is_folded = _is_worth_folding(rates, float(size), length)
    powers = [alive]
    for j in range(1, rates.rows if is_folded else length + 1):
        powers.append(step * powers[-1] * (1 / arb(j)))
    if is_folded:
        *rows, last = _folding(rates, width, length + 1)
        folding, left_out = arb_mat(rows), _combined(last, powers)
        later = [
            _combined([sum(c[::-1], arb(0)) for c in zip(*rows[rates.rows :], strict=True)], powers)
        ]
    else:
        folding, left_out, later = None, powers.pop(), []
    # The terms left out sum to at most e^size times the norm of the first of them.
    rest = norm_bound(left_out) * size.exp()
    count = alive.nrows() * alive.ncols()
    tail = arb_mat(alive.nrows(), alive.ncols(), [plus_minus(rest)] * count)
    # Smallest first, so that only the last sums round.
    survivors = sum(reversed(powers + later), tail)
    terms, factors = [births * power for power in powers], (fertility, step, alive)
    return Piece(start, width, terms, folding, rest * norm_bound(births), factors), survivors


def _is_worth_folding(rates: Matrix, size: float, length: int) -> bool:
    """Whether it saves work and loses no accuracy, as it would with interval rates."""
    n = rates.rows
    if rates.exact is None or not _FEWEST_FOLDED_STATES <= n <= length / 2:
        return False
    # About the size of what is folded back, and so of what may cancel.
    return (2 * size) ** n / math.factorial(n) < 0.25


def _folding(rates: Matrix, width: fmpq, count: int) -> list[list[arb]]:
    """Row j writes S^j / j! in the first n of these, for S = width Q, by Cayley-Hamilton."""
    n = rates.rows
    with ctx.workprec(ctx.prec + 32):  # Balls widen along the recurrence.
        polynomial = (rates.ball() * width).charpoly().coeffs()
        # Row i is S times S^i / i!.
        shift = arb_mat(n, n)
        for i in range(n):
            shift[n - 1, i] = -polynomial[i] * math.factorial(i) / math.factorial(n - 1)
            if i:
                shift[i - 1, i] = i
        rows = arb_mat(n, n, 1).tolist()
        row = arb_mat(rows[-1:])
        for j in range(n, count):
            row = row * shift / arb(j)
            rows.append(row.entries())
    return rows


def _combined(weights: list[arb], matrices: list[arb_mat]) -> arb_mat:
    first, *others = (matrix * weight for weight, matrix in zip(weights, matrices, strict=True))
    return sum(others, first)
