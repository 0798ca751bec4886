"""(4.10) to (4.13): the adjoint of the population operator, and its eigenfunctions."""

from itertools import pairwise
from typing import Any

import sympy
from flint import acb, acb_mat, fmpq

from ....numeric import rates
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel
from ....numeric.rates.balls import advance, identity
from ....numeric.rates.cohorts import stretches
from ....numeric.scalars import Complex
from ...check import Check
from ...procedure import Basis, procedure
from .calculus import Calculus, Unknown, vector
from .cells import Functions
from .contours import characteristic_matrix
from .eigenfunctions import null_vector, survival_balls
from .enclosures import agree
from .fisher import adjoint_solution, births_ahead
from .models import case, short_lived


def _adjoint(Q: Any, M: Any, y: Any, slope: Any, at_birth: Any) -> Any:
    """(4.10)."""
    return slope + Q.T * y + M.T * at_birth


@procedure(
    Basis.PROOF,
    twins={
        "Q not transposed": {"adjoint": lambda Q, *others: _adjoint(Q.T, *others)},
        "y(a) for y(0)": {"adjoint": lambda Q, M, y, slope, _: _adjoint(Q, M, y, slope, y)},
    },
)
def pairing(check: Check, adjoint: Unknown = _adjoint) -> None:
    a = sympy.Symbol("a", positive=True)
    for model in short_lived(check, drawn=2):
        with case(check, model):
            _pair_polynomials(check, model, adjoint, a)
    calculus = Calculus()
    x, y, Q, M = calculus.function("x"), calculus.function("y"), calculus.Q(a), calculus.M(a)
    slope = calculus.derivative
    check.given("x is integrable with its derivative and y is bounded, so ⟨y, x⟩ tends to 0")
    check.identity(
        "The integrands differ by a derivative and a term in y(0)",
        y(a).T * (Q * x(a) - slope(x(a), a)) - adjoint(Q, M, y(a), slope(y(a), a), y(0)).T * x(a),
        -slope(y(a).T * x(a), a) - y(0).T * M * x(a),
    )
    check.step(
        "These integrate to ⟨y(0), x(0)⟩ and −⟨y(0), ∫ M x da⟩, which cancel as x(0) = ∫ M x da."
    )


def _pair_polynomials(check: Check, model: RateModel, adjoint: Unknown, a: Any) -> None:
    """Exactly, for polynomials x and y that end at the last group's first age."""
    n, ages = len(model.states), [_symbolic(Matrix.column([age]))[0] for age in model.ages]
    bands = [(_symbolic(g.transitions), _symbolic(g.fertility)) for g in model.groups[:-1]]

    def integral(integrand: Unknown) -> Any:
        result = 0 * integrand(*bands[0])
        for band, (low, high) in zip(bands, pairwise(ages), strict=True):
            primitive = integrand(*band).applyfunc(lambda f: sympy.Poly(f, a).integrate().as_expr())
            result += primitive.subs(a, high) - primitive.subs(a, low)
        return result

    def drawn() -> Any:
        parts = [check.random.randint(1, 9) + check.random.randint(1, 9) * a for _ in range(n)]
        return sympy.Matrix(parts) * (ages[-1] - a)

    y, shape = drawn(), drawn()
    # What is added lives below age 1, where nobody gives birth, and mends the value at age 0.
    lack = integral(lambda _, M: M * shape) - shape.subs(a, 0)

    def x(M: Any) -> Any:
        return shape + lack * (1 - a) if M is bands[0][1] else shape

    left = integral(lambda Q, M: y.T * (Q * x(M) - x(M).diff(a)))
    right = integral(lambda Q, M: adjoint(Q, M, y, y.diff(a), y.subs(a, 0)).T * x(M))
    check.compare("∫ ⟨y, A x⟩ da = ∫ ⟨A* y, x⟩ da", left[0], "==", right[0])


def _symbolic(matrix: Matrix) -> Any:
    entries = [sympy.Rational(int(x.p), int(x.q)) for x in matrix.entries]
    return sympy.Matrix(*matrix.shape, entries)


@procedure(
    Basis.PROOF,
    twins={
        "L not transposed": {"f": lambda L, ahead, exp, z, a: L(a).inv() * ahead(a) * exp(z * a)},
        "discounted to birth": {
            "f": lambda L, ahead, exp, z, a: adjoint_solution(L, ahead, exp, 0 * z, a)
        },
    },
)
def eigenfunctions(check: Check, f: Unknown = adjoint_solution) -> None:
    def test(model: RateModel, root: Complex, age: fmpq) -> None:
        def w() -> acb_mat:
            return null_vector(characteristic_matrix(model, root.ball()).transpose())

        def formula() -> acb_mat:
            Psi = Functions(model).Psi.damped(root.ball())
            return f(
                survival_balls(model),
                lambda a: Psi.integral(a).transpose() * w(),
                acb.exp,
                root.ball(),
                age,
            )

        def backwards() -> acb_mat:
            value, unit = w() * 0, acb_mat(identity(len(model.states)))
            for k, _, years in reversed(list(stretches(model, age, model.schedule.end))):
                Q, M = (
                    x.transpose().ball()
                    for x in (model.groups[k].transitions, model.groups[k].fertility)
                )
                value, _ = advance(acb_mat(Q) - unit * root.ball(), value, M * w(), years)
            return value

        agree(check, "(4.13) solves A* f = z f backwards from β", formula, backwards)
        if age == 0:
            agree(check, "f(0) = w", formula, w)

    for model in short_lived(check, drawn=2):
        with case(check, model):
            for k, age in ((1, 1), (2, 0), (3, 2)):
                test(model, rates.characteristic_root(model, k), fmpq(age))
    a, z, w, calculus = sympy.Symbol("a", positive=True), sympy.Symbol("z"), vector("w"), Calculus()
    ahead = births_ahead(calculus, z, w)
    here, at_birth = (f(calculus.L, ahead, sympy.exp, z, age) for age in (a, 0))
    check.step(
        "Write T(a) for the integral of e^(−zs) Ψ(s)ᵀ w over s > a. It vanishes from β on, and "
        "T(0) = Ψ̂(z)ᵀ w = w. Then (4.13) is",
        here,
    )
    check.identity("It starts at w", at_birth, w)
    applied = _adjoint(calculus.Q(a), calculus.M(a), here, calculus.derivative(here, a), at_birth)
    check.identity("By L′ = Q L it is an eigenfunction", applied, z * here)
