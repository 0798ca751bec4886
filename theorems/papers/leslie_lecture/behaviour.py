"""The slide on behaviour: products of matrices, the long run, and density dependence."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import sympy
from flint import arb, fmpq
from hypothesis import strategies as st

from ....numeric import matrices
from ....numeric.coercion import as_matrix, as_vector
from ....numeric.elementary import power
from ....numeric.errors import Unresolved
from ....numeric.matrix import Matrix
from ....numeric.projection import project_changing, project_density_dependent
from ....numeric.real import Number, Real, ball, compare, reciprocal
from ....numeric.scalars import Infinity
from ... import strategies
from ...check import Check
from ...procedure import Basis, procedure
from ...python_values import exact
from . import cohorts, tables

Example = tuple[Matrix, Matrix]

# Births in the third class alone, so that A³ = I.
_CYCLE: Example = as_matrix([[0, 0, 6], ["1/2", 0, 0], [0, "1/3", 0]]), as_vector([1, 0, 0])
_JAPAN: Example = tables.JAPAN, tables.THOUSAND_WOMEN
_SHARP = fmpq(1, 10**12)
_LATEST_STEP = 2**14


@procedure(Basis.PROOF, twins={"latest matrix on the right": {"extend": lambda A, P: P @ A}})
def product_solution(check: Check, extend: Callable[[Any, Any], Any] = lambda A, P: A @ P) -> None:
    order = sympy.Symbol("omega", integer=True, positive=True)
    latest, earlier = (sympy.MatrixSymbol(name, order, order) for name in ("A_t", "Pi_t"))
    start = sympy.MatrixSymbol("n_0", order, 1)
    first = sympy.MatrixSymbol("A_0", order, order)
    check.identity("At t = 1 the product is A(0)", extend(first, sympy.Identity(order)), first)
    check.identity(
        "If n(t) = Π n(0), then the next product gives A(t) n(t), as matrix products associate",
        extend(latest, earlier) @ start,
        latest @ (earlier @ start),
    )
    check.given("induction on t")

    def test(A0: Matrix, A1: Matrix, A2: Matrix, n0: Matrix) -> None:
        schedule = A0, A1, A2
        product = reduce(lambda so_far, A: extend(A, so_far), schedule)
        by_cohort = reduce(lambda n, A: cohorts.aged(A, n), schedule, list(n0.entries))
        check.compare("the product gives the cohorts' n(3)", product @ n0, "==", by_cohort)
        with check.cross_check():
            stepped = project_changing(schedule, n0).populations[-1]
            check.compare("so does the step-by-step projection", stepped, "==", by_cohort)

    size = st.shared(st.integers(2, 6), key="order")
    A = strategies.leslie_matrices(size)
    check.for_all(test, A0=A, A1=A, A2=A, n0=strategies.vectors(size))


def _stationary_structure(A: Matrix) -> Matrix:
    alive = Matrix.column(cohorts.survivorship(A))
    return alive.scaled(reciprocal(alive.total()))


_LONG_RUN_TWINS = {
    "the limit has the shape of the life table": {"structure": _stationary_structure},
    "fertile classes with a common divisor": {"examples": [_CYCLE]},
}


@procedure(Basis.SAMPLES, twins=_LONG_RUN_TWINS)
def proportions_converge(
    check: Check,
    structure: Callable[[Matrix], Matrix] = matrices.stable_distribution,
    examples: Sequence[Example] = (_JAPAN,),
) -> None:
    def test(A: Matrix, n0: Matrix) -> None:
        if _stays_put_if_it_returns(check, A, n0):
            step, bound, limit = _long_run(A, n0, structure(A))
            late = matrices.project(A, n0, step)
            # Dividing by the total at most doubles a relative error in the sum norm.
            check.compare(
                "the proportions are as near w as the second eigenvalue demands",
                _norm(late.scaled(reciprocal(late.total())) - structure(A)),
                "<=",
                2 * bound / limit.total(),
            )

    _sample(check, test, examples)


proportions_converge_as_printed = proportions_converge.variant(examples=[_CYCLE])


@procedure(Basis.SAMPLES, twins=_LONG_RUN_TWINS)
def exponential_in_the_end(
    check: Check,
    structure: Callable[[Matrix], Matrix] = matrices.stable_distribution,
    examples: Sequence[Example] = (_JAPAN,),
) -> None:
    def test(A: Matrix, n0: Matrix) -> None:
        if _stays_put_if_it_returns(check, A, n0):
            step, bound, limit = _long_run(A, n0, structure(A))
            shrink = power(matrices.spectral_radius(A), -step)
            check.compare("the limit is positive in every class", limit, ">", 0)
            check.compare(
                "n(t)/λ^t is as near its limit as the second eigenvalue demands",
                _norm(matrices.project(A, n0, step).scaled(shrink) - limit),
                "<=",
                bound,
            )

    _sample(check, test, examples)


def _sample(
    check: Check, test: Callable[[Matrix, Matrix], None], examples: Sequence[Example]
) -> None:
    for A, n0 in examples:
        with check.case(f"n = {A.rows}", A=A, n0=n0):
            test(A, n0)
    size = st.shared(st.integers(2, 6), key="order")
    corners = st.sampled_from([fmpq(0), fmpq(1, 5), fmpq(4, 5)])

    def where_admissible(A: Matrix, n0: Matrix) -> None:
        if _meets_hypotheses(A, n0):
            test(A, n0)

    opened = st.builds(_with_corner, strategies.leslie_matrices(size), corners)
    check.for_all(where_admissible, cases=40, A=opened, n0=strategies.vectors(size))


def _with_corner(A: Matrix, staying: fmpq) -> Matrix:
    return Matrix(A.rows, A.rows, [*A.entries[:-1], staying])


def _meets_hypotheses(A: Matrix, n0: Matrix) -> bool:
    fertile = [age for age in range(1, A.rows + 1) if A[0, age - 1] > 0]
    return (
        math.gcd(*fertile) == 1
        and any(n0.entries[: fertile[-1]])
        and compare(A.entries[-1], matrices.spectral_radius(A)) < 0
    )


def _stays_put_if_it_returns(check: Check, A: Matrix, n0: Matrix) -> bool:
    """Proportions that come back exactly repeat for ever, so they converge only if constant."""
    shares = [n0.scaled(reciprocal(n0.total()))]
    for step in range(1, A.rows + 1):
        following = A @ shares[-1]
        shares.append(following.scaled(reciprocal(following.total())))
        if shares[-1].entries == shares[0].entries:
            label = f"the proportions, which repeat every {step} steps, do not move"
            return step == 1 or check.compare(label, shares[1], "==", shares[0])
    return True


def _long_run(A: Matrix, n0: Matrix, structure: Matrix) -> tuple[int, Number, Matrix]:
    """A late step t, a bound on |n(t)/λ^t − u| in the sum norm, and the claimed limit u.

    The true remainder has only the other eigenvalues of A/λ, of modulus at most θ. Newton's
    interpolation of x^t at them bounds it by Σ_k C(t, k) θ^(t−k) (|A|/λ + θ)^k times its start.
    """
    inertia, damping = matrices.inertia(A, n0), matrices.damping_ratio(A)
    if isinstance(inertia, Infinity):
        raise Unresolved("the total outgrows λ^t")
    limit = structure.scaled(inertia * n0.total())
    theta = fmpq(0) if isinstance(damping, Infinity) else reciprocal(damping)
    column_sums = (Matrix(1, A.rows, [1] * A.rows) @ A).entries
    stretch = max(column_sums) * reciprocal(matrices.spectral_radius(A))
    size = n0.total() + limit.total()

    def bound(t: int) -> Number:
        def enclose() -> arb:
            slow = ball(theta).max(
                arb(1) / 16
            )  # A larger θ is still a bound, and keeps it above 0.
            wide = ball(stretch) + slow
            terms = (math.comb(t, k) * slow ** (t - k) * wide**k for k in range(A.rows - 1))
            return sum(terms, arb(0))

        return size * Real(enclose)

    step = 8
    while compare(bound(step), _SHARP * limit.total()) > 0:
        if (step := step * 3 // 2) > _LATEST_STEP:
            raise Unresolved("the second eigenvalue is too near the first in modulus")
    return step, bound(step), limit


def _norm(vector: Matrix) -> Number:
    """As enclosures alone: the minimal polynomial of a tiny remainder is costly and not needed."""
    return Real(lambda: sum(map(abs, vector.ball().entries()), arb(0)))


@procedure(Basis.INSTANCE, twins={"equilibrium (2, 1)": {"equilibrium": ("2", "1")}})
def crowded_fertility_settles(check: Check, equilibrium: Sequence[str] = ("4/3", "2/3")) -> None:
    young, old = classes = sympy.symbols("n_1 n_2")
    following = sympy.Matrix([2 * (young + old) / (1 + young + old), young / 2])
    at_rest = dict(zip(classes, map(sympy.Rational, equilibrium), strict=True))
    rest = as_vector(list(equilibrium))
    if not check.compare(
        "the equilibrium is fixed", as_vector(following.subs(at_rest)), "==", rest
    ):
        return
    jacobian = following.jacobian(classes)
    when_rare = matrices.spectral_radius(as_matrix(jacobian.subs({young: 0, old: 0})))
    check.compare("a small population grows", when_rare, ">", 1)
    slowest, fastest = matrices.eigenvalues(as_matrix(jacobian.subs(at_rest)))
    contraction = matrices.spectral_radius(as_matrix(jacobian.subs(at_rest)))
    check.compare("the equilibrium attracts", contraction, "<", 1)
    with check.cross_check():
        orbit = project_density_dependent([[2, 2], ["1/2", 0]], [[1, 1], [0, 0]], ["1/100", 0], 41)
        before, after = (exact(orbit.totals[t]) - rest.total() for t in (40, 41))
        check.close(
            "the gap from a start at (0.01, 0) shrinks by the Jacobian's leading eigenvalue",
            after / before,
            contraction,
            error=abs(complex(fastest) / complex(slowest)) ** 25,
            why="the ratio of the two eigenvalues, over the last 25 steps",
        )
