"""Section 2.2: births generation by generation."""

from collections.abc import Callable
from itertools import accumulate, pairwise

from flint import fmpq
from hypothesis import strategies as st

from ....numeric import rates
from ....numeric.coercion import as_matrix
from ....numeric.matrices import is_primitive
from ....numeric.matrix import Matrix
from ...check import Check
from ...procedure import Basis, procedure
from ...strategies import primitive_matrices, vectors
from .models import for_each, random_step_model
from .splines import first_generation, maternity, repeated

Step = Callable[[Matrix, Matrix], Matrix]

_HORIZON = 5
_ROUNDS = 8
_TRANSPOSED = {"next_total": lambda K, X: K.transpose() @ X}


def _compare_totals(check: Check, model: rates.RateModel, next_total: Step) -> None:
    Psi, K = maternity(model), rates.net_reproduction_matrix(model)
    generations = accumulate(range(3), lambda B, _: Psi * B, initial=first_generation(model))
    for X, following in pairwise(B.integral() for B in generations):
        check.compare("Xₙ₊₁ = KXₙ", following, "==", next_total(K, X))


@procedure(Basis.SAMPLES, twins={"K transposed": _TRANSPOSED})
def totals(check: Check, next_total: Step = Matrix.__matmul__) -> None:
    models = (random_step_model(check.random, n) for n in (1, 2, 3, 4) * 3)
    for_each(check, models, lambda model: _compare_totals(check, model, next_total))


@procedure(Basis.SAMPLES, twins={"K transposed": _TRANSPOSED, "from the second": {"skipped": 1}})
def expansion(check: Check, next_total: Step = Matrix.__matmul__, skipped: int = 0) -> None:
    def test(model: rates.RateModel) -> None:
        Psi, G = maternity(model), first_generation(model)
        B = repeated(Psi, Psi * G if skipped else G, _HORIZON)
        for time in (fmpq(1, 3), fmpq(check.random.randint(10, 10 * _HORIZON), 10)):
            projected = rates.births(model, time)
            check.compare("projected births are the sum of generations", projected, "==", B(time))
        _compare_totals(check, model, next_total)

    for_each(check, (random_step_model(check.random, n) for n in (1, 2, 3, 4)), test)


def _multiple(u: Matrix, v: Matrix, X: Matrix) -> fmpq:
    return (v.transpose() @ X)[0, 0] / (v.transpose() @ u)[0, 0]


@procedure(
    Basis.SAMPLES,
    twins={"no weights v₀": {"multiple": lambda u, v, X: X.total() / u.total()}},
)
def asymptotics(
    check: Check,
    multiple: Callable[[Matrix, Matrix, Matrix], fmpq] = _multiple,
    admits: Callable[[Matrix], bool] = is_primitive,
) -> None:
    def test(K: Matrix, R_0: fmpq, u: Matrix, X_1: Matrix) -> None:
        n, step = K.rows, K.scaled(1 / R_0)
        second = step @ X_1
        if (step @ second).entries == X_1.entries:
            label = "Xₙ/R₀ⁿ⁻¹, which repeats every two generations, does not move"
            check.compare(label, second, "==", X_1)
        # In units of u₀ a generation takes means, and Wielandt's power shrinks their range.
        units = Matrix.diagonal(u.entries).inverse()
        means = units @ step.power((n - 1) ** 2 + 1) @ units.inverse()
        shrinking = 1 - sum(map(min, means.transpose().tolist()))
        first, late = units @ X_1, means.power(_ROUNDS) @ units @ X_1
        bound = (max(first.entries) - min(first.entries)) * shrinking**_ROUNDS
        v = Matrix.column((Matrix.identity(n) - step).cofactor(i, 0) for i in range(n))
        C = multiple(u, v, X_1)
        check.compare("C is positive", C, ">", 0)
        gap = max(abs(ratio - C) for ratio in late.entries)
        check.compare("Xₙ/R₀ⁿ⁻¹ nears Cu₀ as fast as Dobrushin's bound demands", gap, "<=", bound)

    def with_perron_pair(A: Matrix, R_0: fmpq, u: Matrix, X_1: Matrix) -> None:
        # Any irreducible matrix is some A with its rows scaled like this.
        rows = [R_0 * x / y for x, y in zip(u.entries, (A @ u).entries, strict=True)]
        test(Matrix.diagonal(rows) @ A, R_0, u, X_1)

    start, u = as_matrix([1, 0]), as_matrix([2, 1])
    for K in map(as_matrix, ([[0, 4], [1, 0]], [[1, 2], [fmpq(1, 4), fmpq(3, 2)]])):
        if admits(K):
            with check.case("n = 2", K=K, X_1=start):
                test(K, fmpq(2), u, start)
    growth = st.integers(1, 30).map(lambda k: fmpq(k, 10))
    for n in (2, 3, 4):
        positive = vectors(n).map(lambda v: v.map(lambda x: x + 1))
        drawn = {"A": primitive_matrices(n), "u": positive, "X_1": vectors(n)}
        check.for_all(with_perron_pair, cases=15, R_0=growth, **drawn)


asymptotics_as_printed = asymptotics.variant(admits=lambda K: True)
