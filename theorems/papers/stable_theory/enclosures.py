"""The text's norm and constants, and comparisons of quantities that are given as Arb matrices."""

from collections.abc import Callable
from functools import reduce

from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq

from ....numeric.elementary import maximum, minimum
from ....numeric.matrix import Matrix
from ....numeric.precision import FIRST_BITS
from ....numeric.rates import RateModel
from ....numeric.rates.balls import Balls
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
    check.compare(label, _parts(left), "==", _parts(right))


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


def _parts(enclose: Enclose) -> Matrix:
    """All real parts, then all imaginary parts, as one lazy column."""

    def column() -> arb_mat:
        entries = acb_mat(enclose()).entries()
        return arb_mat([[x.real] for x in entries] + [[x.imag] for x in entries])

    shared = AtPrecision(column)
    with ctx.workprec(FIRST_BITS):
        return Matrix.lazy(shared().nrows(), 1, shared)
