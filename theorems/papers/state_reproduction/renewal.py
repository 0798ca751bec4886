"""Section 2.1: survival between states, and the renewal equation."""

from collections.abc import Callable

from flint import arb, arb_mat, ctx, fmpq

from ....numeric import rates
from ....numeric.matrix import Matrix
from ....numeric.rates.balls import identity, norm_bound, plus_minus
from ...check import Check
from ...procedure import Basis, procedure
from .models import TOWN_AND_COUNTRY, for_each, random_model, random_rates
from .quadrature import AgeIntegrals

_SPAN = 40  # Years over which Q changes linearly.


def _solution(start: Matrix, slope: Matrix, years: int) -> Matrix:
    """L(years) by its power series, where L′ = (start + slope a) L and L(0) = I."""
    n = start.rows

    def enclose() -> arb_mat:
        first, second = start.ball() * years, slope.ball() * years**2
        before, term, total = arb_mat(n, n), identity(n), identity(n)
        for k in range(1, ctx.prec):
            before, term = term, (first * term + second * before) / k
            total += term
        # The series of exp(αs + βs²/2) is a majorant; Cauchy's estimate at s = 4 bounds its tail.
        tail = (4 * norm_bound(first) + 8 * norm_bound(second)).exp() * 2 / arb(4) ** ctx.prec
        return total + arb_mat(n, n, [plus_minus(tail)] * n**2)

    return Matrix.lazy(n, n, enclose)


@procedure(
    Basis.SAMPLES,
    twins={
        "L(a)⁻¹L(b)": {"passage": lambda late, early: early.inverse() @ late},
        "L(a)L(b)⁻¹": {"passage": lambda late, early: early @ late.inverse()},
    },
)
def survival_matrix(
    check: Check,
    passage: Callable[[Matrix, Matrix], Matrix] = lambda late, early: late @ early.inverse(),
) -> None:
    for n in (2, 3, 4) * 4:
        young, old = random_rates(check.random, n), random_rates(check.random, n)
        slope = (old - young).scaled(fmpq(1, _SPAN))
        a, b = sorted(check.random.sample(range(1, _SPAN + 1), 2))
        with check.case(f"n = {n}", Q_0=young, Q_slope=slope, a=a, b=b):
            early, late = _solution(young, slope, a), _solution(young, slope, b)
            check.compare("L(b) is nonnegative", late, ">=", 0)
            check.compare("L(b) is invertible", late.det(), "!=", 0)
            check.compare("its columns sum to at most 1", Matrix(1, n, [1] * n) @ late, "<=", 1)
            between = passage(late, early)
            check.compare("L(b, a) is nonnegative", between, ">=", 0)
            restarted = _solution(young + slope.scaled(a), slope, b - a)
            check.compare("L(b, a) is the solution started at age a", between, "==", restarted)


@procedure(
    Basis.SAMPLES,
    twins={
        "no G": {"combined": lambda founders, born: born},
        "no births to the born": {"combined": lambda founders, born: founders},
    },
)
def renewal_equation(
    check: Check,
    combined: Callable[[Matrix, Matrix], Matrix] = lambda founders, born: founders + born,
) -> None:
    def test(model: rates.RateModel) -> None:
        n = len(model.states)
        for time in (20, 70):  # Before and after the last birth to the initial population.
            integrals = AgeIntegrals(model, time)

            def total(weight: Callable[[int], Matrix], of: AgeIntegrals = integrals) -> Matrix:
                return combined(of.of_the_founders(weight), of.of_the_born(weight))

            births = total(lambda group: model.groups[group].fertility)
            check.compare(
                "projected births, against (2.4)", rates.births(model, time), "==", births
            )
            heads = rates.population_by_group(model, time).tolist()
            for k in (1, 2):
                counted = total(lambda group, k=k: Matrix.identity(n).scaled(int(group == k)))
                check.compare(
                    "projected heads of an age group, against (2.3)", heads[k], "==", counted
                )

    for_each(check, [TOWN_AND_COUNTRY, *(random_model(check.random, n) for n in (1, 2, 3))], test)
    check.remark("That the solution is unique is not tested.")
