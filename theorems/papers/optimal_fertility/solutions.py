"""Closed forms that the study's method needs, derived from equations (1) to (4).

L is an arbitrary function with L(0) = 0 and L′(0) = 1. Then l = L′ and μ = −l′/l, so no
mortality is left out.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import sympy
from flint import acb, fmpq
from scipy.integrate import solve_ivp

from ....numeric import control
from ....numeric.coercion import as_number
from ....numeric.elementary import absolute
from ....numeric.real import ball
from ....numeric.scalars import Complex
from ...check import Check
from ...procedure import Basis, procedure
from ...python_values import exact
from . import stand_in
from .second_routes import births_from, scheme_tends_to, settled

Formula = Callable[..., Any]

a, t, x, s, epsilon = sympy.symbols("a t x s epsilon")
B, beta, delta = sympy.symbols("B beta delta", positive=True)
L, inflow, start, k, h = (sympy.Function(name) for name in ("L", "u", "p_0", "k", "h"))
l = L(a).diff(a)
mu = -l.diff(a) / l

_NEGLIGIBLE = fmpq(1, 10**30)
_NOTATION = "L is arbitrary with L(0) = 0 and L′(0) = 1; then l = L′ and μ = −l′/l."
_UNIQUENESS = "along each cohort the equation is an ordinary one, with a unique solution"


def _along_cohort(p: Any) -> Any:
    return p.diff(a) + p.diff(t)


def _at_birth(p: Any) -> Any:
    return p.subs(l, 1).subs(L(a), 0).subs(a, 0)


def _concrete(formula: Any) -> Any:
    """With rational functions for the arbitrary ones, so that values are exact."""
    choices = {L: x / (1 + x), inflow: 2 + x**2, start: 3 / (1 + x**2)}
    for function, choice in choices.items():
        formula = formula.replace(function, sympy.Lambda(x, choice))
    return formula.doit()


def _holds_at_points(check: Check, label: str, left: Any, right: Any, *, young: bool) -> None:
    sides = _concrete(left), _concrete(right)
    for _ in range(3):
        lesser, gap, crowding = (sympy.Rational(check.random.randint(1, 40), 8) for _ in range(3))
        age, time = (lesser, lesser + gap) if young else (lesser + gap, lesser)
        point = {a: age, t: time, delta: crowding, B: 2}
        with check.case(a=age, t=time, delta=crowding, L="x -> x / (1 + x)"):
            check.compare(label, sides[0].subs(point), "==", sides[1].subs(point))


def _agree(check: Check, label: str, left: Any, right: Any) -> bool:
    gap = Complex.of(exact(left)) - Complex.of(exact(right))
    distance = absolute(gap.re) + absolute(gap.im)
    return check.compare(f"{label}, to 30 decimals", distance, "<", _NEGLIGIBLE)


def _point(z: complex) -> acb:
    return acb(ball(as_number(z.real)), ball(as_number(z.imag)))


@procedure(
    Basis.PROOF,
    twins={
        "no mortality in the kernel": {"kernel": lambda l, wave: wave},
        "exp(+sa)": {"kernel": lambda l, wave: l / wave},
    },
)
def open_loop(check: Check, kernel: Formula = lambda l, wave: l * wave) -> None:
    check.step(_NOTATION)
    response = inflow(t - a) * l
    check.identity("u(t − a) l(a) solves (1)", _along_cohort(response), -mu * response)
    check.identity("Its inflow is u(t)", _at_birth(response), inflow(t))
    check.identity(
        "For u = exp(st), the integrand of (3) is u(t) times that of G(s)",
        beta * k(a) * h(a) * response.replace(inflow, sympy.Lambda(x, sympy.exp(s * x))),
        sympy.exp(s * t) * beta * k(a) * h(a) * kernel(l, sympy.exp(-s * a)),
    )
    check.step("So the loop closes, with births equal to the inflow, just when G(s) = 1.")
    check.given(_UNIQUENESS)
    check.given("a convolution's transfer function is the factor by which it multiplies exp(st)")
    system, fertility = stand_in.system(), stand_in.FERTILITY_2000
    for z in (0.05j, 0.2j, -0.03 + 1j):
        formula = births_from(lambda a, l, _, z=z: kernel(l, (-_point(z) * a).exp()))
        with check.case(beta=fertility, re_s=str(z.real), im_s=str(z.imag)):
            loop = control.transfer_function(system, fertility, z)
            _agree(
                check, "quadrature of G(s) is the loop's gain", formula * as_number(fertility), loop
            )

    def driven(scheme: control.Scheme) -> complex:
        times = scheme.ages - scheme.ages[0]
        density = np.zeros(len(times))
        phases = []
        for wave in (np.cos, np.sin):
            for value in wave(0.05 * times) * scheme.survivors[0]:
                density = np.append(value, scheme.survival * density[:-1])
            phases.append((scheme.maternity * density).sum() / scheme.survivors[0])
        return float(fertility) * complex(*phases) / np.exp(0.05j * times[-1])

    loop = control.transfer_function(system, fertility, 0.05j)
    scheme_tends_to(check, "gain and phase of cohorts fed a sine wave, ω = 0.05", loop, driven)


@procedure(
    Basis.PROOF,
    twins={
        "age in place of L(a)": {"born": lambda B, l, L, a: B * l / (1 + delta * B * a)},
        "L(a) not counted from the start": {
            "present": lambda p, l, L, l0, L0: p * l / (l0 + delta * p * L)
        },
    },
)
def nonlinear_closed_form(
    check: Check,
    born: Formula = lambda B, l, L, a: B * l / (1 + delta * B * L),
    present: Formula = lambda p, l, L, l0, L0: p * l / (l0 + delta * p * (L - L0)),
) -> None:
    check.step(_NOTATION)
    young = born(inflow(t - a), l, L(a), a)
    old = present(start(a - t), l, L(a), L(x).diff(x).subs(x, a - t), L(a - t))
    for name, p in (("a < t", young), ("a > t", old)):
        sides = _along_cohort(p), -(mu + delta * p) * p
        check.identity(f"The form for {name} solves (4)", *sides)
        _holds_at_points(check, f"the two sides of (4) for {name}", *sides, young=p is young)
    check.identity("At age 0 it is the inflow u(t)", _at_birth(young), inflow(t))
    check.identity("At time 0 it is p₀(a)", old.subs(t, 0).doit(), start(a))
    _holds_at_points(check, "it starts from p₀", old.subs(t, 0).doit(), start(a), young=False)
    check.step("Both denominators are positive for nonnegative data, and δ = 0 turns (4) into (1).")
    check.given(_UNIQUENESS)
    with check.cross_check():
        # The cohort born at time 1, for μ = 2/(1 + a) and δ = 1/2.
        run = solve_ivp(
            lambda a, p: -(2 / (1 + a) + p / 2) * p, (0, 4), [3], rtol=1e-10, atol=1e-13
        )
        value = _concrete(young).subs({a: 4, t: 5, delta: sympy.S.Half})
        check.close(
            "a cohort integrated numerically",
            run.y[0, -1],
            float(value),
            error=1e-8,
            why="a hundred times the solver's tolerance",
        )


@procedure(
    Basis.PROOF,
    twins={"δ pₑ in place of 2δ pₑ": {"factor": 1}, "denominator not squared": {"exponent": 1}},
)
def linearisation(check: Check, factor: int = 2, exponent: int = 2) -> None:
    check.step(_NOTATION)
    crowded = 1 + delta * B * L(a)
    rest, u = B * l / crowded, sympy.Function("v")(a, t)
    response = inflow(t - a) * l / crowded**exponent
    decay = mu + factor * delta * rest
    nearby = rest + epsilon * u
    first_order = (-(mu + delta * nearby) * nearby).diff(epsilon).subs(epsilon, 0)
    check.identity("The equilibrium pₑ is stationary", rest.diff(a), -(mu + delta * rest) * rest)
    check.identity("The first-order part of (4) at pₑ + εv", first_order, -decay * u)
    _holds_at_points(check, "that first-order part", (first_order / u).cancel(), -decay, young=True)
    sides = _along_cohort(response), -decay * response
    check.identity("An inflow u(t) is carried on as u(t − a) l/(1 + δBL)²", *sides)
    _holds_at_points(check, "the two sides of the linearised equation", *sides, young=True)
    check.identity("Its inflow is u(t)", _at_birth(response), inflow(t))
    check.identity(
        "Its kernel falls short of the equilibrium condition's by a positive amount",
        l / crowded - l / crowded**exponent,
        delta * B * L(a) * l / crowded**2,
    )
    check.step("That condition has integral 1, and |G(iω)| ≤ G(0), so the gain is below 1.")
    check.identity("At B = 0 the linear system returns", decay.subs(B, 0), mu)
    check.given(_UNIQUENESS)
    _linearised_stand_in(check, exponent)


def _linearised_stand_in(check: Check, exponent: int) -> None:
    system, fertility = stand_in.system(crowded=True), stand_in.HIGH_FERTILITY
    pressure = exact(control.equilibrium(system, fertility).births) * as_number(stand_in.CROWDING)

    def loop(z: complex) -> Complex:
        def kernel(a: acb, l: acb, L: acb) -> acb:
            return l * (-_point(z) * a).exp() / (1 + ball(pressure) * L) ** exponent

        return births_from(kernel) * as_number(fertility)

    gain = control.stability(system, fertility, about="equilibrium").gain
    check.printed("the stand-in's gain at β = 2.2", gain, "0.916866")
    _agree(check, "quadrature gives that gain", loop(0j), gain)
    on_locus = control.transfer_function(system, fertility, 0.2j, about="equilibrium")
    _agree(check, "and the locus at ω = 0.2", loop(0.2j), on_locus)

    def extra_births(scheme: control.Scheme) -> float:
        """Per extra birth a year, when a slightly larger inflow is kept up."""
        inflow = settled(scheme, fertility, years=6000)[-1, 0] * (1 + 1e-20j)
        density = [inflow]
        for survival, crowding in zip(scheme.survival, scheme.crowding, strict=True):
            density.append(survival * density[-1] / (1 + crowding * density[-1]))
        return float(fertility) * (scheme.maternity * density).sum().imag / inflow.imag

    scheme_tends_to(check, "the gain of a simulated equilibrium", gain, extra_births, crowded=True)
