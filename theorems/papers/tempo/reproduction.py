"""Section III: what a lasting postponement does to net reproduction and to the growth rate."""

import math
from collections.abc import Callable
from itertools import accumulate
from typing import Any

import mpmath
from flint import fmpq
from hypothesis import strategies as st

from ....numeric.certified import decimal_string
from ....numeric.piecewise import Piecewise
from ....numeric.real import Number, certain_sign
from ....numeric.tempo.growth import euler_lotka, intrinsic_rate, net_reproduction
from ....numeric.tempo.shifts import period_schedule, ramp
from ....symbolic.tree import Relation
from ...check import Check
from ...procedure import Basis, procedure
from .cases import SKEWED, fertile_ages, fractions, sample, schedules

# From the least and the greatest of r₀ + μ(a), how the new rate compares with the old, if at all.
Direction = Callable[[Number, Number], Relation | None]

_LINEAR_SURVIVAL = Piecewise.through([(0, 1), (40, 0)])
_LOW_FERTILITY = Piecewise.through([(20, 0), (30, fmpq(13, 200)), (40, 0)])
_LOW_MORTALITY = Piecewise.steps([0], [fmpq(1, 1000)])
_AGES = range(0, 50, 10)

_survival_curves = st.lists(fractions(1, 20, 100), min_size=4, max_size=4).map(
    lambda deaths: Piecewise.through(
        zip(_AGES, (1 - dead for dead in accumulate(deaths, initial=fmpq(0))), strict=True)
    )
)
_mortalities = st.lists(fractions(1, 40, 200), min_size=3, max_size=3).map(
    lambda rates: Piecewise.steps([0, 3, 7], rates)
)


@procedure(Basis.SAMPLES, twins={"it recovers": {"relation": "=="}, "it rises": {"relation": ">"}})
def net_reproduction_falls(check: Check, relation: Relation = "<") -> None:
    def test(m: Piecewise, l: Piecewise, h: fmpq) -> None:
        old, new = (m * l).integral(), (m.delayed(h) * l).integral()
        check.compare("net reproduction after the shift, against before", new, relation, old)
        with check.cross_check():
            lost = (m * (l - l.delayed(-h))).integral()
            check.compare("the loss is the births of those who die waiting", old - new, "==", lost)

    examples = [{"m": SKEWED, "l": _LINEAR_SURVIVAL, "h": fmpq(1)}]
    sample(check, test, examples, m=schedules(), l=_survival_curves, h=fractions(1, 40, 4))


@procedure(Basis.SAMPLES, twins={"from β + T": {"settled": lambda beta, T, h: beta + T}})
def period_net_reproduction(
    check: Check, settled: Callable[[fmpq, fmpq, fmpq], fmpq] = lambda beta, T, h: beta + T + h
) -> None:
    def test(m: Piecewise, l: Piecewise, epsilon: fmpq, T: fmpq) -> None:
        h = epsilon * T
        f, end = ramp(epsilon, h), settled(fertile_ages(m)[1], T, h)
        rates = [(period_schedule(m, f, end * k / 6) * l).integral() for k in range(1, 8)]
        check.compare("it stays at or below its first value", max(rates), "<=", (m * l).integral())
        final = (m.delayed(h) * l).integral()
        check.compare("it settles at the cohorts' value", rates[-2:], "==", [final] * 2)

    examples = [{"m": SKEWED, "l": _LINEAR_SURVIVAL, "epsilon": fmpq(1, 2), "T": fmpq(2)}]
    ramps = {"epsilon": fractions(1, 20, 10), "T": fractions(1, 20, 4)}
    sample(check, test, examples, m=schedules(), l=_survival_curves, **ramps)


def _by_sign(least: Number, greatest: Number) -> Relation | None:
    if certain_sign(least, "r₀ + μ") > 0:
        return "<"
    return ">" if certain_sign(greatest, "r₀ + μ") < 0 else None


def _compare_rates(
    check: Check, m: Piecewise, mu: Piecewise, h: fmpq, direction: Direction
) -> tuple[Number, Number]:
    old, new = intrinsic_rate(m, mu), intrinsic_rate(m.delayed(h), mu)
    alpha, beta = fertile_ages(m)
    (least, _), (greatest, _) = mu.extremes(alpha, beta + h)
    if relation := direction(old + least, old + greatest):
        label = f"the growth rate after the shift is {'lower' if relation == '<' else 'higher'}"
        check.compare(label, new, relation, old)
    return old, new


@procedure(
    Basis.SAMPLES,
    twins={
        "it always falls": {"direction": lambda least, greatest: "<"},
        "it always rises": {"direction": lambda least, greatest: ">"},
    },
)
def growth_rate_direction(check: Check, direction: Direction = _by_sign) -> None:
    def test(m: Piecewise, mu: Piecewise, h: fmpq) -> None:
        _compare_rates(check, m, mu, h, direction)

    examples = [{"m": _LOW_FERTILITY * k, "mu": _LOW_MORTALITY, "h": fmpq(5)} for k in (1, 2)]
    either_side = st.builds(
        lambda m, total: m * (total / m.integral()), schedules(), fractions(1, 20, 10)
    )
    sample(check, test, examples, m=either_side, mu=_mortalities, h=fractions(1, 20, 4))


@procedure(Basis.INSTANCE)
def growth_rate_as_printed(check: Check) -> None:
    m, mu, h, between = _LOW_FERTILITY, _LOW_MORTALITY, fmpq(5), fmpq(-7, 500)
    with check.case(m=m, l=f"x -> exp(-{mu(0)}*x)", h=h):
        rates = _compare_rates(check, m, mu, h, lambda least, greatest: "<")
        both = (m, m.delayed(h))
        with check.cross_check():
            before, after = (euler_lotka(schedule, mu, between) for schedule in both)
            check.compare(
                f"before, the Euler–Lotka integral at {between} is below 1", before, "<", 1
            )
            check.compare("afterwards it is above 1", after, ">", 1)
            by_quadrature = [
                _quadrature(s, float(r + mu(0))) for s, r in zip(both, rates, strict=True)
            ]
            why = "quadrature of smooth pieces, in double precision"
            check.close("both rates solve Euler–Lotka", by_quadrature, 1, error=1e-12, why=why)
        old, new = (decimal_string(r, 6) for r in rates)
        net = [decimal_string(net_reproduction(schedule, mu), 5) for schedule in both]
        check.remark(
            f"The growth rate goes from {old} to {new}, and net reproduction from {net[0]} to "
            f"{net[1]}. A declining population declines more slowly when its generations lengthen."
        )


def _quadrature(m: Piecewise, decay: float) -> Any:
    def integrand(a: float) -> float:
        return float(m(fmpq(*float(a).as_integer_ratio()))) * math.exp(-decay * a)

    return mpmath.fp.quad(integrand, [float(a) for a in m.breaks])
