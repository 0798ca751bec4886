"""(4.7) to (4.9): the exponential solutions, and which of them are integrable."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import acb, acb_mat, arb, fmpq

from ....numeric import rates
from ....numeric.rates import RateModel
from ....numeric.rates.balls import advance, identity
from ....numeric.rates.cohorts import stretches
from ....numeric.real import Real, ball, certain_sign
from ....numeric.scalars import Complex
from ...check import Check
from ...procedure import Basis, procedure
from .calculus import Calculus, Unknown, vector
from .cells import Functions
from .contours import characteristic_matrix
from .enclosures import agree, least_mortality, norm
from .models import case, flat, short_lived


def null_vector(singular: acb_mat) -> acb_mat:
    """With first entry 1. The other rows and columns must form a regular matrix."""
    _, *rows = singular.tolist()
    if not rows:
        return acb_mat([[1]])
    rest = acb_mat([row[1:] for row in rows]).solve(
        acb_mat([[-row[0]] for row in rows]), nonstop=True
    )
    return acb_mat([[1], *rest.tolist()])


def survival_balls(model: RateModel) -> Unknown:
    return lambda age: acb_mat(rates.survival(model, age).ball())


def _eigenfunction(L: Unknown, exp: Unknown, z: Any, v: Any, a: Any) -> Any:
    return L(a) * v * exp(-z * a)


def _enclosed(formula: Unknown, model: RateModel, root: Complex, a: fmpq) -> acb_mat:
    z = root.ball()
    return formula(
        survival_balls(model), acb.exp, z, null_vector(characteristic_matrix(model, z)), a
    )


@procedure(
    Basis.PROOF,
    twins={
        "e^(za)": {"u": lambda L, exp, z, v, a: L(a) * v * exp(z * a)},
        "L transposed": {"u": lambda L, exp, z, v, a: L(a).transpose() * v * exp(-z * a)},
    },
)
def exponential_solutions(check: Check, u: Unknown = _eigenfunction) -> None:
    def test(model: RateModel, root: Complex, age: fmpq) -> None:
        def start() -> acb_mat:
            return _enclosed(u, model, root, fmpq(0))

        def solved() -> acb_mat:
            state, unit = start(), acb_mat(identity(len(model.states)))
            for k, _, years in stretches(model, fmpq(0), age):
                flow = acb_mat(model.groups[k].transitions.ball()) - unit * root.ball()
                state, _ = advance(flow, state, state * 0, years)
            return state

        def births() -> acb_mat:
            return Functions(model).Psi.damped(root.ball()).integral() * start()

        agree(check, "(4.9) solves u′ = (Q − z) u", lambda: _enclosed(u, model, root, age), solved)
        agree(check, "u(0) = ∫ M u da", start, births)

    for model in short_lived(check, drawn=2):
        with case(check, model):
            for k in (1, 2, 3):
                test(model, rates.characteristic_root(model, k), fmpq(7, 2))
    a, t, h = sympy.symbols("a t h", positive=True)
    z, v, calculus = sympy.Symbol("z"), vector("v"), Calculus()
    L, Q, M = calculus.L, calculus.Q, calculus.M
    here = u(L, sympy.exp, z, v, a)
    check.identity(
        "The differential equation", Q(a) * here - calculus.derivative(here, a), z * here
    )
    label = "M u is the integrand of Ψ̂(z) v, and Ψ̂(z) v = v by hypothesis"
    check.identity(label, M(a) * here, sympy.exp(-z * a) * M(a) * L(a) * v)
    check.identity("That is also u(0)", u(L, sympy.exp, z, v, 0), v)
    p = sympy.exp(z * (t + h)) * u(L, sympy.exp, z, v, a + h)
    check.identity(
        "Along a cohort, e^(zt) u(a) obeys (2.3a)", calculus.derivative(p, h), Q(a + h) * p
    )


def _outlived(model: RateModel, root: Complex) -> bool:
    return certain_sign(root.re + least_mortality(model), "Re z + μ") > 0


def _any_root(model: RateModel, root: Complex) -> bool:
    return True


@procedure(Basis.SAMPLES, twins={"every root": {"admits": _any_root}})
def integrable(check: Check, admits: Callable[[RateModel, Complex], bool] = _outlived) -> None:
    def test(model: RateModel, root: Complex) -> None:
        def size(age: fmpq) -> Real:
            return Real(lambda: norm(_enclosed(_eigenfunction, model, root, age)))

        last = model.ages[-1]
        if len(model.states) == 1:
            label = "past β, where |u| is one exponential, it falls with age"
            check.compare(label, size(last + 1), "<", size(last))
            return
        for age in (last, 10 * last):

            def envelope(age: fmpq = age) -> arb:
                return size(fmpq(0)).ball() * (-ball(root.re + least_mortality(model)) * age).exp()

            label = "|u(a)| ≤ |v| e^(−(Re z + μ)a), which is integrable"
            check.compare(label, size(age), "<=", Real(envelope))

    one_state = [flat([[fertility]], [1], 1) for fertility in ("1/2", "3/2", "12")]
    for model in [*one_state, *short_lived(check, fmpq(20))]:
        for k in (1, 2, 3):
            root = rates.characteristic_root(model, k)
            if admits(model, root):
                with case(check, model, z=f"characteristic_root(P, {k})"):
                    test(model, root)


integrable_as_printed = integrable.variant(admits=_any_root)
