"""The text's norm and constants, and comparisons of quantities that are given as Arb matrices."""

from collections.abc import Callable
from functools import reduce

from flint import acb, acb_mat, arb, ctx, fmpq

from ....numeric.elementary import maximum, minimum
from ....numeric.matrix import Matrix
from ....numeric.precision import FIRST_BITS
from ....numeric.rates import RateModel
from ....numeric.rates.balls import Balls
from ....numeric.rates.growth import lazy_complex
from ....numeric.real import AtPrecision, Number, Real, total
from ....numeric.scalars import Complex
from ...check import Check

Enclose = Callable[[], Balls]  # Called again at each precision.


def norm(matrix: Balls) -> arb:
    """|A|: the greatest sum of moduli in a column."""
    columns = zip(*matrix.tolist(), strict=True)
    return reduce(arb.max, (sum(map(abs, column), arb(0)) for column in columns))


def agree(check: Check, label: str, left: Enclose, right: Enclose) -> None:
    """Two enclosures of what should be the same real or complex matrix."""
    sides = [AtPrecision(lambda side=side: acb_mat(side())) for side in (left, right)]
    with ctx.workprec(FIRST_BITS):
        parts = [x.imag for side in sides for x in side().entries()]
    # Real quantities that passed through complex balls are shown as real ones.
    is_real = all(part.is_finite() and part.contains(0) for part in parts)
    check.compare(label, _lazy(sides[0], is_real), "==", _lazy(sides[1], is_real))


def within(
    check: Check, label: str, left: Enclose, right: Enclose, allowance: Callable[[], arb]
) -> None:
    """|left - right| is at most the allowance, which the caller has proved for a true claim."""
    check.compare(label, Real(lambda: norm(left() - right())), "<=", Real(allowance))


def scalar(x: arb | acb) -> acb_mat:
    return acb_mat([[x]])


def complex_ball(matrix: Matrix) -> acb_mat:
    return acb_mat([[Complex.of(x).ball() for x in row] for row in matrix.tolist()])


def column_sums(matrix: Matrix) -> list[Number]:
    return [total(column) for column in matrix.transpose().tolist()]


def death_rates(model: RateModel) -> list[Number]:
    return [-x for group in model.groups for x in column_sums(group.transitions)]


def least_mortality(model: RateModel) -> Number:
    return reduce(minimum, death_rates(model))


def greatest_fertility(model: RateModel) -> Number:
    return reduce(maximum, (x for group in model.groups for x in column_sums(group.fertility)))


def initial_heads(model: RateModel) -> Number:
    return total(group.population.total() for group in model.groups)


def near(x: Number | float) -> fmpq:
    """A fraction close to x, for choosing a line or a point."""
    return fmpq(round(float(x) * 4096), 4096)


def _lazy(enclose: Callable[[], acb_mat], is_real: bool) -> Matrix:
    with ctx.workprec(FIRST_BITS):
        shape = enclose().nrows(), enclose().ncols()
    return Matrix.lazy(*shape, lambda: enclose().real) if is_real else lazy_complex(*shape, enclose)
