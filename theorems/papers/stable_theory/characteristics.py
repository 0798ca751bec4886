"""(2.8), (5.6) and (5.7): the solution along the lines on which a - t is constant."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import sympy
from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq

from ....numeric import rates
from ....numeric.precision import FIRST_BITS
from ....numeric.rates import RateModel
from ....numeric.rates.balls import advance, floats, joined
from ....numeric.rates.cohorts import stretches
from ...check import Check
from ...procedure import Basis, procedure
from .calculus import Calculus, Unknown
from .enclosures import agree
from .models import case, short_lived
from .simulation import System, against_simulation

_SIMULATED_YEARS = 2


def _born_since(L: Unknown, B: Unknown, a: Any, t: Any) -> Any:
    return L(a) * B(t - a)


def _there_at_first(L: Unknown, phi: Unknown, a: Any, t: Any) -> Any:
    return L(a) * L(a - t).inv() * phi(a - t)


@procedure(
    Basis.PROOF,
    twins={
        "today's births": {"young": lambda L, B, a, t: L(a) * B(t)},
        "L(t) for L(a, a − t)": {"old": lambda L, phi, a, t: L(t) * phi(a - t)},
    },
)
def closed(check: Check, young: Unknown = _born_since, old: Unknown = _there_at_first) -> None:
    def test(model: RateModel) -> None:
        def L(a: fmpq) -> arb_mat:
            return rates.survival(model, a).ball()

        def p(a: fmpq, t: int) -> arb_mat:
            if a < t:
                return young(L, lambda u: rates.births(model, u).ball(), a, t)
            return old(L, lambda x: model.groups[model.group_at(x)].population.ball(), a, t)

        ages, t = [age + fmpq(1, 2) for age in model.ages], _SIMULATED_YEARS
        for a in ages:
            followed = rates.population_density(model, a, t)
            agree(
                check,
                "(2.8) is the cohort followed by p′ = Q p",
                lambda a=a: p(a, t),
                followed.ball,
            )
        with ctx.workprec(FIRST_BITS):
            profile = [floats(p(a, t))[:, 0] for a in ages]
        simulated = System.of(model).density
        against_simulation(check, "(2.8) is the simulated p", profile, lambda k: simulated(t, k))

    for model in short_lived(check, drawn=3):
        with case(check, model):
            test(model)
    a, t, h = sympy.symbols("a t h", positive=True)
    calculus = Calculus()
    L, B, phi = calculus.L, calculus.function("B"), calculus.function("\\varphi")
    check.given(
        "L is invertible (Abel and Jacobi), and ∂/∂a + ∂/∂t is the derivative along a cohort"
    )
    for name, formula, data in (("a < t", young, B), ("a ≥ t", old, phi)):
        p = formula(L, data, a + h, t + h)
        label = f"For {name}, the derivative of p(a + h, t + h) in h is Q p"
        check.identity(label, calculus.derivative(p, h), calculus.Q(a + h) * p)
    check.identity("At age 0 it is B", young(L, B, 0, t), B(t))
    check.identity("At time 0 it is φ", old(L, phi, a, 0), phi(a))


def _joined_at_age(L: Unknown, m: Unknown, a: Any, t: Any, s: Any) -> Any:
    """The integrand of (5.6)."""
    return L(a) * L(s).inv() * m(s, t - a + s)


def _joined_at_time(L: Unknown, m: Unknown, a: Any, t: Any, s: Any) -> Any:
    """The integrand of (5.7)."""
    return L(a) * L(a - t + s).inv() * m(a - t + s, s)


@procedure(
    Basis.PROOF,
    twins={
        "today's immigration": {"young": lambda L, m, a, t, s: L(a) * L(s).inv() * m(s, t)},
        "the factors exchanged": {
            "old": lambda L, m, a, t, s: L(a - t + s).inv() * L(a) * m(a - t + s, s)
        },
    },
)
def with_immigration(
    check: Check, young: Unknown = _joined_at_age, old: Unknown = _joined_at_time
) -> None:
    for model in short_lived(check, drawn=2):
        for name, integrand, a, t in (
            ("(5.6)", young, fmpq(5, 2), fmpq(10, 3)),
            ("(5.7)", old, fmpq(11, 4), fmpq(2)),
        ):
            with case(check, model, a=a, t=t):
                agree(
                    check,
                    f"the integral in {name} solves p′ = Q p + m, for m(a, t) = t φ(a)",
                    lambda P=model, f=integrand, a=a, t=t: _by_quadrature(P, f, a, t),
                    lambda P=model, a=a, t=t: _along_cohort(P, a, t),
                )
    a, t, h, s = sympy.symbols("a t h s", positive=True)
    calculus = Calculus()
    L, Q, m = calculus.L, calculus.Q, calculus.function("m")
    check.given("Leibniz's rule for an integral whose upper limit moves")
    check.given("The terms in B and φ solve the closed system (eq-2.8-characteristics)")
    check.step("The integrals are empty at age 0 and at time 0, so they keep both side conditions")
    for name, integrand, upper in (("(5.6)", young, a), ("(5.7)", old, t)):
        inside = integrand(L, m, a + h, t + h, s)
        label = f"Along a cohort, the integrand of {name} obeys the closed equation"
        check.identity(label, calculus.derivative(inside, h), Q(a + h) * inside)
        label = f"The upper limit of {name} moves at speed 1, and adds m"
        check.identity(label, integrand(L, m, a, t, upper), m(a, t))
    p: Unknown = calculus.function("p", slope=lambda x: Q(x) * p(x) + m(x, t - a + x))
    now = p(a) - L(a) * L(s).inv() * p(s)
    slope = calculus.derivative(now, a).subs({L(s): L(a), p(s): p(a)})
    check.identity("The limit (5.2) is the derivative of p − L(a, s) p(s) at s = a", slope, m(a, t))


def _by_quadrature(model: RateModel, integrand: Unknown, a: fmpq, t: fmpq) -> acb_mat:
    first = max(a - t, fmpq(0))
    edges = [first, *(age for age in model.ages if first < age < a), a]
    parts = [
        _over_group(
            model,
            model.group_at(low),
            lambda L, m, s: integrand(L, m, a, t, s),
            low - first,
            high - first,
        )
        for low, high in pairwise(edges)
    ]
    return sum(parts[1:], parts[0])


def _over_group(
    model: RateModel, k: int, integrand: Callable[..., acb_mat], low: fmpq, high: fmpq
) -> acb_mat:
    group = model.groups[k]
    rates_here, entering = group.transitions.ball(), rates.survival(model, model.ages[k]).ball()

    def L(age: Any) -> Any:
        if isinstance(age, fmpq):
            return acb_mat(rates.survival(model, age).ball())
        return (acb_mat(rates_here) * (age - model.ages[k])).exp() * entering

    def entry(i: int) -> acb:
        def value(s: acb, _: bool) -> acb:
            try:
                return integrand(L, lambda _, time: group.population.ball() * acb(time), s)[i, 0]
            except ZeroDivisionError:  # On a wide ball, L cannot be shown to be invertible.
                return acb(arb.nan())

        return acb.integral(value, low, high)

    return acb_mat([[entry(i)] for i in range(len(model.states))])


def _along_cohort(model: RateModel, a: fmpq, t: fmpq) -> arb_mat:
    """The cohort's immigrants, with time as one more state."""
    n, first = len(model.states), max(a - t, fmpq(0))
    state, clock = arb_mat(n + 1, 1), arb_mat(n + 1, 1)
    state[n, 0], clock[n, 0] = arb(t - a + first), 1
    for k, _, years in stretches(model, first, a):
        group = model.groups[k]
        flow = joined([[group.transitions.ball(), group.population.ball()], [arb_mat(1, n + 1)]])
        state, _ = advance(flow, state, clock, years)
    return arb_mat(n, 1, state.entries()[:n])
