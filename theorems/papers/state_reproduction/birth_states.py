"""Section 2.2: models in which children are born into only some of the states."""

from collections.abc import Callable
from itertools import product
from typing import Any

import sympy
from flint import arb_mat

from ....numeric import rates
from ....numeric.matrices import spectral_radius
from ....numeric.matrix import Matrix
from ....numeric.rates.balls import advance, joined
from ....numeric.rates.plain_data import rate_model
from ...check import Check
from ...procedure import Basis, procedure
from .models import for_each, random_model
from .quadrature import AgeIntegrals

# Example 2.1 up to age 1: all marry at the rate 1, and only the married have daughters.
_MARRIAGE = rate_model(
    [0, 1],
    mortality=[[0, 0], [1, 1]],
    fertility=[[[0, 1], [0, 0]], [0, 0]],
    moves=[[[0, 0], [1, 0]]] * 2,
    population=[[1, 0], [0, 0]],
)
_SIZES = ((2, 1), (3, 1), (3, 2), (4, 2))  # States, and birth states among them.


@procedure(Basis.SAMPLES, twins={"the columns": {"vanishes": lambda i, j, k: j >= k}})
def zero_entries(
    check: Check, vanishes: Callable[[int, int, int], bool] = lambda i, j, k: i >= k
) -> None:
    drawn = ((random_model(check.random, n, k), k) for n, k in _SIZES * 3)
    for model, k in [(_MARRIAGE, 1), *drawn]:
        n = len(model.states)
        with check.case(f"n = {n}", model=model, k=k):
            # Integrated from M and L, since the kernel's K takes its zeros from their pattern.
            terms = [g.fertility @ _years_lived(model, i) for i, g in enumerate(model.groups[:-1])]
            K = sum(terms[1:], terms[0])
            entries = [K[i, j] for i, j in product(range(n), range(n)) if vanishes(i, j, k)]
            check.compare("these entries of K are zero", entries, "==", 0)


zero_entries_as_printed = zero_entries.variant(vanishes=lambda i, j, k: max(i, j) >= k)


@procedure(Basis.SAMPLES, twins={"one state fewer": {"block": lambda k: max(k - 1, 1)}})
def reduced_equation(check: Check, block: Callable[[int], int] = lambda k: k) -> None:
    time = 30
    for n, k in _SIZES:
        model, kept = random_model(check.random, n, k), range(block(k))

        def fertility(group: int, model: rates.RateModel = model) -> Matrix:
            return model.groups[group].fertility

        with check.case(f"n = {n}", model=model, k=k):
            integrals = AgeIntegrals(model, time)
            leading = Matrix.diagonal([int(state in kept) for state in range(n)])
            reduced = integrals.of_the_founders(fertility) + integrals.of_the_born(
                fertility, leading
            )
            births = leading @ rates.births(model, time)
            check.compare("projected births, against (2.11)", births, "==", leading @ reduced)
            K = rates.net_reproduction_matrix(model)
            radii = spectral_radius(K), spectral_radius(K.submatrix(kept, kept))
            check.compare("r(K) = r(K*)", radii[0], "==", radii[1])


@procedure(
    Basis.PROOF,
    twins={"ℓ₁₂ for ℓ₂₁": {"daughters": lambda M, L: M[0, 0] * L[0, 0] + M[0, 1] * L[0, 1]}},
)
def single_and_married(
    check: Check,
    daughters: Callable[[Any, Any], Any] = lambda M, L: M[0, 0] * L[0, 0] + M[0, 1] * L[1, 0],
) -> None:
    age = sympy.Symbol("a", nonnegative=True)

    def functions(stem: str) -> Any:
        return sympy.Matrix(2, 2, lambda i, j: sympy.Function(f"{stem}_{i + 1}{j + 1}")(age))

    L, Q = functions("ell"), functions("q")
    M = sympy.Matrix([[sympy.Function(f"beta_{j}")(age) for j in (1, 2)], [0, 0]])
    check.identity(
        "The first column of L′ = QL is an equation of its own", (Q * L)[:, 0], Q * L[:, 0]
    )
    check.identity("The second row of Ψ = ML is zero", (M * L)[1, :], sympy.zeros(1, 2))
    check.identity("The first entry of Ψ is the printed integrand", (M * L)[0, 0], daughters(M, L))
    check.lemma(
        "The radius of the integral of Ψ is then its first entry",
        "spectral_radius([[k_11, k_12], [0, 0]]) == k_11",
        variables={"k_11": "nonnegative", "k_12": "nonnegative"},
    )
    check.given("L is nonnegative, as stated after (2.2).")

    def test(model: rates.RateModel) -> None:
        terms = [
            daughters(g.fertility, _years_lived(model, i)) for i, g in enumerate(model.groups[:-1])
        ]
        R_0 = rates.net_reproduction_rate(model)
        check.compare("R₀, against a cohort's daughters", R_0, "==", sum(terms[1:], terms[0]))

    for_each(check, [_MARRIAGE, *(random_model(check.random, 2, 1) for _ in range(4))], test)


def _years_lived(model: rates.RateModel, group: int) -> Matrix:
    """∫ L(a) da over one closed age group."""
    n, alive = len(model.states), rates.survival(model, model.ages[group])

    def enclose() -> arb_mat:
        change, width = model.groups[group].transitions.ball(), model.widths[group]
        starts = (alive.submatrix(range(n), [j]).ball() for j in range(n))
        return joined([[advance(change, x, arb_mat(n, 1), width)[1] for x in starts]])

    return Matrix.lazy(n, n, enclose)
