"""The condition of Hawkins and Simon.

The prover takes it as known, so it is held here against the characteristic polynomial's roots.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any

from flint import arb, fmpq
from hypothesis import strategies as st

from ....numeric.matrix import Matrix
from ....numeric.real import Real, certain_sign
from ...check import Check
from ...procedure import Basis, procedure
from ...strategies import irreducible_matrices, matrices


def _dies_out(K: Matrix) -> bool:
    assert K.exact is not None
    polynomial: Any = K.exact.charpoly()
    # The spectral radius of K >= 0 is a root, so it can be 1 only in this case.
    if polynomial(1) == 0:
        return False
    radius = Real(lambda: reduce(arb.max, (abs(z) for z, _ in polynomial.complex_roots())))
    return certain_sign(radius - 1, "F(0) − 1") < 0


@procedure(
    Basis.SAMPLES,
    twins={
        "the determinant alone": {"holds": lambda minors: minors[-1] > 0},
        "minors may be zero": {"holds": lambda minors: min(minors) >= 0},
    },
)
def condition(
    check: Check, holds: Callable[[list[Any]], bool] = lambda minors: min(minors) > 0
) -> None:
    def test(K: Matrix) -> None:
        rest = Matrix.identity(K.rows) - K
        minors = [rest.submatrix(range(k + 1), range(k + 1)).det() for k in range(K.rows)]
        check.fact("the minors are positive just if F(0) < 1", holds(minors) == _dies_out(K))

    half = fmpq(1, 2)
    for K in map(Matrix.from_rows, ([[2, half], [half, 2]], [[half, half], [half, half]])):
        with check.case("n = 2", K=K):
            test(K)
    sizes = st.integers(1, 6)
    check.for_all(test, cases=200, K=matrices(sizes) | irreducible_matrices(sizes))
