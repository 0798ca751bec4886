"""(4.2) to (4.4) and (4.14): total reproductive value, and Fisher's principle."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import fmpq

from ....numeric import rates
from ....numeric.elementary import exp
from ....numeric.matrix import Matrix
from ....numeric.precision import precision_cap
from ....numeric.rates import RateModel
from ....numeric.real import Number
from ...check import Check
from ...procedure import Basis, procedure
from .calculus import Calculus, Unknown, vector
from .figures import value_beside_population
from .models import case, fixed_model, reference_models, short_lived
from .residue import Perron, dot


def adjoint_solution(L: Unknown, ahead: Unknown, exp: Unknown, z: Any, a: Any) -> Any:
    """(4.3) and (4.13), where ahead(a) is the integral of e^(-zs) Ψ(s)^T w over s > a."""
    return L(a).inv().transpose() * ahead(a) * exp(z * a)


def births_ahead(calculus: Calculus, z: Any, w: Any) -> Unknown:
    """That integral as an unknown function. It starts at Ψ̂(z)^T w, which is w by hypothesis."""

    def slope(s: Any) -> Any:
        return -sympy.exp(-z * s) * (calculus.M(s) * calculus.L(s)).T * w

    return calculus.function("T", slope=slope, start=w)


@procedure(
    Basis.PROOF,
    twins={
        "growth by 1 + r₀ t": {"growth": lambda exp, r, t: 1 + r * t},
        "discounted in place of growing": {"growth": lambda exp, r, t: exp(-r * t)},
    },
)
def exponential_growth(
    check: Check, growth: Callable[..., Any] = lambda exp, r, t: exp(r * t)
) -> None:
    from hypothesis import strategies as st

    from ...strategies import rate_models

    def test(P: RateModel, t: fmpq) -> None:
        now, first = (rates.total_reproductive_value(P, time) for time in (t, 0))
        label = "V(t) of the projected population is e^(r₀t) V(0)"
        check.compare(label, now, "==", first * growth(exp, rates.intrinsic_rate(P), t))

    with case(check, fixed_model(), t=fmpq(7, 3)):
        test(fixed_model(), fmpq(7, 3))
    # Early times, while the age structure is still far from stable.
    times = st.integers(1, 240).map(lambda quarters: fmpq(quarters, 4))
    with precision_cap(128):
        check.for_all(test, cases=20, P=rate_models(st.integers(1, 4)), t=times)
    _derive(check, growth)
    check.figure(value_beside_population)


def _derive(check: Check, growth: Callable[..., Any]) -> None:
    a, t, r = sympy.symbols("a t r", real=True)
    calculus, w = Calculus(), vector("f")
    Q, M, ahead = calculus.Q, calculus.M, births_ahead(calculus, r, w)
    # One cohort, as a function of its age.
    p: Unknown = calculus.function("p", slope=lambda age: Q(age) * p(age))

    def value(age: Any) -> Any:
        return adjoint_solution(calculus.L, ahead, sympy.exp, r, age)

    check.given("Ψ̂(r₀) has a left eigenvector f for the eigenvalue 1 (Perron and Frobenius)")
    check.given("Fubini's theorem, to add up cohorts; all rates are bounded and M = 0 from age β")
    check.step(
        "Write r for r₀, and T(a) for the integral of e^(−rs) Ψ(s)ᵀ f over s > a. Then T(0) = f, "
        "T vanishes from β on, and (4.3) is",
        value(a),
    )
    held = value(a).T * p(a)
    check.identity(
        "Along a cohort p′ = Q p, so its value grows at the rate r, less the value of its births",
        calculus.derivative(held, a),
        r * held - w.T * M(a) * p(a),
    )
    born = vector("B")
    check.identity(
        "Over all cohorts that loss is fᵀB by (2.3b). The newborn bring the same value in, and "
        "none leaves at age β; so V′ = r V",
        value(0).T * born,
        w.T * born,
    )
    factor = growth(sympy.exp, r, t)
    check.identity("The claimed factor solves that linear equation", factor.diff(t), r * factor)
    check.identity("It starts at 1, so it is V(t) / V(0)", factor.subs(t, 0), sympy.S.One)


def _discounted_births(at: Perron, rate: Number | int) -> Matrix:
    return rates.initial_births_transform(at.model, rate)


@procedure(
    Basis.SAMPLES,
    twins={
        "ψ₀ for f₀": {"value": lambda at: dot(at.psi0, _discounted_births(at, at.r0))},
        "births not discounted": {"value": lambda at: dot(at.f0, _discounted_births(at, 0))},
    },
)
def initial_value(
    check: Check,
    value: Callable[[Perron], Number] = lambda at: dot(at.f0, _discounted_births(at, at.r0)),
) -> None:
    for model in [*short_lived(check, drawn=6), *reference_models().values()]:
        with case(check, model):
            # V(0) integrates values backwards from β; Ĝ follows the population forwards.
            backwards = rates.total_reproductive_value(model, 0)
            check.compare("V(0) = ⟨f₀, Ĝ(r₀)⟩", backwards, "==", value(Perron(model)))
