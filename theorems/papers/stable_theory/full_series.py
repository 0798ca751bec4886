"""(3.27): a model with bounded support in which the sum over all roots is not B(t)."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from ....numeric import rates
from ....numeric.coercion import as_matrix
from ....numeric.matrix import Matrix
from ...check import Check
from ...procedure import Basis, procedure
from .models import case, flat

# All ones plus a nilpotent part. Nobody dies or moves, and births end at age 1.
_FERTILITY = as_matrix([[3, 2, 2, 1], [1, 2, 2, 3], [2, 3, 1, 2], [2, 1, 3, 2]]).scaled(fmpq(1, 2))
_FOUNDERS = (1, 0, 0, 0)


def _generations(count: int, time: fmpq) -> list[fmpq]:
    """g_k(time), where generation k is born at the rate g_k(t) M^(k+1) φ. Each is a spline."""
    year, share = int(time.floor()), time - time.floor()
    pieces, values = [fmpq_poly([1, -1]), *[fmpq_poly()] * year], []
    for _ in range(count):
        values.append(pieces[year](share))
        sums = [piece.integral() for piece in pieces]
        before = [fmpq_poly(), *sums[:-1]]
        pieces = [now + last(1) - last for now, last in zip(sums, before, strict=True)]
    return values


@procedure(
    Basis.INSTANCE,
    twins={"total births": {"weights": (1, 1, 1, 1)}, "at t = 5/2": {"time": "5/2"}},
)
def misses_births(check: Check, weights: Sequence[int] = (1, -1, -1, 1), time: str = "3/2") -> None:
    model, n, t = flat(_FERTILITY, _FOUNDERS), len(weights), fmpq(time)
    w, founders = Matrix(1, n, weights), Matrix.column(_FOUNDERS)
    check.step(
        "Here Ψ̂ = g M with an entire scalar g. If wᵀM⁴ = 0, then wᵀ(I − Ψ̂)⁻¹ is a polynomial in g. "
        "It has no poles, so w takes every term of the series to zero."
    )
    with case(check, model, w=list(weights), t=t):
        check.compare("wᵀM⁴ = 0", w @ _FERTILITY.power(n), "==", 0)
    with case(check, model, w=list(weights), t=t):
        # The same identity ends the sum over generations.
        terms = (
            (w @ _FERTILITY.power(k + 1) @ founders)[0, 0] * g
            for k, g in enumerate(_generations(n, t))
        )
        value = sum(terms, fmpq(0))
        check.compare("wᵀB(t) = 1/8", value, "==", fmpq(1, 8))
        with check.cross_check():
            check.compare("the projection gives the same", w @ rates.births(model, t), "==", value)
            series = rates.birth_expansion(model, -2).at(t)
            check.compare("the roots right of −2 give zero", w @ series, "==", 0)
    check.value(value)
