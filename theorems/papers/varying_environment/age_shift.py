"""The example Ψ(t, a) = Φ(a - k(t - a)). Every entry of Φ behaves alike, so one is enough."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import fmpq
from hypothesis import strategies as st

from ....numeric.piecewise import Piecewise
from ....numeric.tempo.shifts import cohort_schedule, period_total, period_total_curve
from ....symbolic.tempo import AGE, M, from_age_zero
from ...check import Check
from ...procedure import Basis, Procedure, procedure

_BOX = Piecewise.steps([1, 2], [fmpq(11, 10), 0])
_QUARTER = fmpq(1, 4)
_PHI = sympy.Function("Phi")

_quarters = st.integers(0, 16).map(lambda k: k * _QUARTER)
_schedules = st.builds(
    lambda start, heights: Piecewise.steps(range(len(heights) + 1), [*heights, 0]).delayed(start),
    _quarters,
    st.lists(st.integers(1, 20).map(lambda k: fmpq(k, 10)), min_size=1, max_size=4),
)


def _linear(k: fmpq) -> Piecewise:
    return Piecewise.polynomial(0, k)


def _prove(check: Check, name: str, age: Any, value: Callable[[Any], Any]) -> None:
    """The integral of Φ(age) over a ≥ 0 is that function of the integral of Φ."""
    integral, whole = (sympy.Integral(M(x), (AGE, 0, sympy.oo)) for x in (age, AGE))
    check.given("Φ is integrable, and zero at negative ages")
    check.step(f"By its definition, each entry of {name} is", integral.replace(M, _PHI))
    sides = (side.replace(M, _PHI) for side in (from_age_zero(integral), value(whole)))
    check.identity("Substitute for the argument of Φ, which is at most 0 at age 0", *sides)


def _cohort_cases(
    check: Check,
    admits: Callable[[Piecewise, fmpq, fmpq], bool],
    value: Callable[[Any, Any], Any],
    paces: st.SearchStrategy[fmpq],
) -> None:
    def test(Phi: Piecewise, k: fmpq, tau: fmpq) -> None:
        if admits(Phi, k, tau):
            total = cohort_schedule(Phi, _linear(k), tau).integral()
            check.compare("K(τ) is the integral of Φ", total, "==", value(Phi.integral(), k))

    for k in (_QUARTER, fmpq(-1, 3), fmpq(-1, 2)):
        with check.case(Phi=_BOX, k=k, tau=3):
            test(_BOX, k, fmpq(3))
    check.for_all(test, Phi=_schedules, k=paces, tau=_quarters)


@procedure(Basis.PROOF, twins={"divided by 1 + k": {"value": lambda K, k: K / (1 + k)}})
def cohort_matrix(check: Check, value: Callable[[Any, Any], Any] = lambda K, k: K) -> None:
    _cohort_cases(check, lambda Phi, k, tau: k >= 0, value, _quarters)
    k, tau = sympy.symbols("k tau", nonnegative=True)
    t = AGE + tau
    _prove(check, "K(τ)", AGE - k * (t - AGE), lambda K: value(K, k))


def _printed_proviso(Phi: Piecewise, k: fmpq, tau: fmpq) -> bool:
    # The left side rises with age, so it is enough that it is positive at age 0.
    return -k * tau > 0 or k >= 0


@procedure(Basis.PROOF, twins={"the printed proviso": {"admits": _printed_proviso}})
def proviso(
    check: Check,
    admits: Callable[[Piecewise, fmpq, fmpq], bool] = lambda Phi, k, tau: (
        Phi.breaks[0] + k * tau >= 0
    ),
) -> None:
    _cohort_cases(check, admits, lambda K, k: K, _quarters.map(lambda k: k - 1))
    check.step("Count the argument of Φ from the start α of its support, and put d = α + kτ ≥ 0.")
    alpha, margin = sympy.symbols("alpha d", nonnegative=True)
    _prove(check, "K(τ)", AGE - (margin - alpha) - alpha, lambda K: K)


proviso_as_printed: Procedure = proviso.variant(admits=_printed_proviso)


def _period_range(check: Check, k: fmpq) -> tuple[fmpq, fmpq]:
    """The least and the greatest period value of the box schedule over all t ≥ 0."""
    (least, t1), (greatest, t2) = period_total_curve(_BOX, _linear(k)).extremes(0)
    with check.cross_check():
        for t in (t1, t2, fmpq(7, 3), fmpq(100)):
            by_age = period_total(_BOX, _linear(k), t)
            check.fact("integrals over age lie in that range", least <= by_age <= greatest)
    return least, greatest


@procedure(Basis.INSTANCE)
def period_varies_as_printed(check: Check) -> None:
    with check.case(Phi=_BOX, k=_QUARTER):
        least, greatest = _period_range(check, _QUARTER)
        check.compare("over t ≥ 0, the least Kₚ(t) is below the greatest", least, "<", greatest)


@procedure(
    Basis.PROOF,
    twins={"K itself": {"value": lambda K, k: K}, "K (1 - k)": {"value": lambda K, k: K * (1 - k)}},
)
def period_matrix(
    check: Check, value: Callable[[Any, Any], Any] = lambda K, k: K / (1 + k)
) -> None:
    def test(Phi: Piecewise, k: fmpq, t: fmpq) -> None:
        total = period_total(Phi, _linear(k), t)
        check.compare("Kₚ(t) = K/(1 + k)", total, "==", value(Phi.integral(), k))

    with check.case(Phi=_BOX, k=_QUARTER, t=3):
        test(_BOX, _QUARTER, fmpq(3))
    check.for_all(test, Phi=_schedules, k=_quarters, t=_quarters)
    k, t = sympy.symbols("k t", nonnegative=True)
    check.step("Survival does not change, so Lₚ(t, a) = L(a; t − a, 0) and M Lₚ = Ψ.")
    _prove(check, "Kₚ(t)", AGE - k * (t - AGE), lambda K: value(K, k))


@procedure(Basis.INSTANCE, twins={"a slow postponement": {"k": fmpq(1, 20)}})
def period_below_cohort_above(check: Check, k: fmpq = _QUARTER) -> None:
    with check.case(Phi=_BOX, k=k):
        # What a cohort loses is the part of Φ below -kτ, as a function of τ.
        totals = _BOX.antiderivative().of(_linear(-k)) * -1 + _BOX.integral()
        (least, _), _ = totals.extremes(0)
        check.compare("the least K(τ) over τ ≥ 0 is above 1", least, ">", 1)
        check.compare(
            "the greatest Kₚ(t) over t ≥ 0 is below 1", _period_range(check, k)[1], "<", 1
        )
        with check.cross_check():
            by_age = cohort_schedule(_BOX, _linear(k), 7).integral()
            check.compare("K(7) by integration over age", by_age, "==", totals(7))
