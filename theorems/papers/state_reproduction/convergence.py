"""Section 3: when the descent through non-target states adds up to a finite number."""

from collections.abc import Callable
from itertools import accumulate

import sympy
from flint import fmpq, fmpq_poly

from ....numeric import rates
from ....numeric.coercion import as_matrix
from ....numeric.matrices import is_irreducible, spectral_radius, type_reproduction, without
from ....numeric.matrix import Matrix
from ....numeric.real import compare
from ....numeric.targeting.lifetime import scaling
from ...check import Check
from ...figure import Figure, Plot, Series
from ...procedure import Basis, procedure
from ...strategies import irreducible_matrices, state_sets
from .models import step_model
from .two_states import ROGERS

# From the sign of a spectral radius less 1, whether the series is said to be finite.
Finite = Callable[[int], bool]

_PRINGSHEIM = (
    "A power series with nonnegative coefficients has a singularity at its radius of convergence "
    "(Pringsheim), so a rational one converges at 1 unless it has a pole in (0, 1]."
)
_CRITICAL_TOO = {"finite": lambda side: side <= 0}


def _converges(left: Matrix, A: Matrix, right: Matrix) -> bool:
    """Whether Σ left Aʲ right is finite, from the poles of its generating function."""
    assert A.exact is not None
    powers = accumulate(range(A.rows - 1), lambda x, _: A @ x, initial=right)
    series = fmpq_poly([sum((left @ x).entries, fmpq(0)) for x in powers])
    below = fmpq_poly(A.exact.charpoly().coeffs()[::-1])
    above = fmpq_poly((series * below).coeffs()[: A.rows])
    poles = (below // below.gcd(above)).numer().coeffs()
    return sympy.Poly([int(c) for c in reversed(poles)], sympy.Dummy()).count_roots(0, 1) == 0


@procedure(Basis.SAMPLES, twins={"r(K₂₂) ≤ 1": _CRITICAL_TOO})
def integrable_resolvent(check: Check, finite: Finite = lambda side: side < 0) -> None:
    check.given("Φ₋ is a sum of nonnegative terms, whose integrals are the powers of K₋.")
    check.given(_PRINGSHEIM)
    check.given("By (3.11), the zeros are those of the non-target block.")
    for n, level in [(n, fmpq(k, 10)) for k in (10, 5, 9, 11, 30) for n in (1, 2)]:
        draws = Matrix(n, n, (check.random.randint(1, 5) for _ in range(n * n)))
        sums = Matrix.diagonal([sum(column) for column in draws.transpose().tolist()])
        K_22, I = (draws @ sums.inverse()).scaled(level), Matrix.identity(n)
        start, width = check.random.randint(1, 3), check.random.randint(1, 3)
        fertility = [K_22.scaled(0), K_22.scaled(fmpq(1, width))]
        block = step_model([0, start, start + width], fertility, [[1] * n] * 2)
        with check.case(f"order {n}", non_target_model=block):
            claimed = finite(compare(spectral_radius(K_22), 1))
            check.fact("Φ₋ is integrable just if r(K₂₂) < 1", _converges(I, K_22, K_22) == claimed)
            has_zero = (I - K_22).det() == 0 or rates.root_count(block, 0) > 0
            check.fact("no zero has Re λ ≥ 0 just if r(K₂₂) < 1", has_zero != claimed)


@procedure(
    Basis.SAMPLES,
    twins={"r(K₋) ≤ 1": _CRITICAL_TOO, "K reducible": {"admits": lambda K: True}},
)
def target_series(
    check: Check,
    finite: Finite = lambda side: side < 0,
    admits: Callable[[Matrix], bool] = is_irreducible,
) -> None:
    def test(K: Matrix, S: list[int]) -> None:
        rest = scaling(K.rows, [state - 1 for state in S], 0)
        P, side = Matrix.identity(K.rows) - rest, compare(spectral_radius(rest @ K), 1)
        if side > 0:
            check.compare("r(K) > 1 where r(K₋) > 1", spectral_radius(K), ">", 1)
        converges = _converges(P @ K, rest @ K, P)
        check.fact("the series is finite just if r(K₋) < 1", converges == finite(side))

    check.given(_PRINGSHEIM)
    check.given("If a rising irreducible matrix has an unbounded entry, its radius is unbounded.")
    for K in filter(admits, (ROGERS, as_matrix([["1/2", 0], [0, 2]]))):
        with check.case("n = 2", K=K, S=[1]):
            test(K, [1])
    for n in (2, 3, 4, 6):
        targets = state_sets(n).map(lambda S: [int(state) for state in S.entries])
        check.for_all(test, K=irreducible_matrices(n), S=targets)
    check.figure(_threshold_figure)


def _threshold_figure() -> Figure:
    radius, top = float(spectral_radius(ROGERS)), 4

    def curve(label: str, target: int) -> Series:
        scaled = (ROGERS.scaled(fmpq(k, 200)) for k in range(260))
        below = [K for K in scaled if compare(spectral_radius(without(K, [target])), 1) < 0]
        points = [(float(spectral_radius(K)), float(type_reproduction(K, [target]))) for K in below]
        x, y = zip(*(point for point in points if point[1] <= top), strict=True)
        return Series(label, x, y)

    printed = Series("Example 4.1", [radius], [float(type_reproduction(ROGERS, [1]))], "points")
    series = [curve("urban target", 0), curve("rural target", 1), printed]
    return Figure(
        "target-number-against-radius",
        "T₊ against r(K) as all fertility in Rogers's model is scaled. For either target both "
        "pass 1 together (Theorem 3.2), and T₊ grows without bound as the other state comes to "
        "replace itself.",
        [Plot("r(K)", "T₊", series, horizontal=[1], vertical=[1])],
    )
