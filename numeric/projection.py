"""Step-by-step projection of an age-structured population, n(t+1) = A n(t), and its momentum.

Entry (i, j) is the flow from class j to class i, so a Leslie matrix has fertility in its first row.
Matrices and vectors are lists, NumPy arrays or SymPy matrices; a float is read as the decimal that
it prints as. Constant and changing matrices give exact fractions, and density dependence gives
certified numbers, since there the length of a fraction can double at every step.
"""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import repeat
from typing import Any, Generic, Literal, TypeVar

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from . import matrices as kernel
from .certified import DEFAULT_DIGITS, Certified, certify, certify_matrix, validate_digits
from .coercion import as_matrix, as_vector
from .errors import InvalidInput, LimitExceeded, Undefined
from .matrix import Matrix
from .real import fraction, reciprocal, sign
from .scalars import Infinity

__all__ = [
    "Trajectory",
    "momentum",
    "project_changing",
    "project_constant",
    "project_density_dependent",
]

MAX_STEPS = 2000
MAX_FRACTION_BITS = 100_000

_LAWS: dict[str, Callable[[arb], arb]] = {
    "beverton-holt": lambda pressure: 1 / (1 + pressure),
    "ricker": lambda pressure: (-pressure).exp(),
}
_BITS_LOST_A_STEP = 3  # Enclosures widen even where the true map contracts.

T = TypeVar("T", Fraction, Certified)


@dataclass(frozen=True)
class Trajectory(Generic[T]):
    """`populations[t]` lists the classes after t steps, from t = 0; `totals[t]` is their sum."""

    populations: list[list[T]]
    totals: list[T]


def project_constant(A: Any, n0: Any, steps: int) -> Trajectory[Fraction]:
    """n(0), ..., n(steps) under one matrix, exactly."""
    matrix = _nonnegative(as_matrix(A, "A"), "A")
    return project_changing(repeat(matrix, _step_count(steps)), n0)


def project_changing(matrices: Iterable[Any], n0: Any) -> Trajectory[Fraction]:
    """One step for each matrix, the earliest first, exactly."""
    if not isinstance(matrices, Iterable):
        raise InvalidInput(f"matrices is {matrices!r}, but one matrix for each step is needed")
    states = [_fractions(as_vector(n0, "n0"), "n0")]
    previous, matrix = object(), states[0]
    for step, given in enumerate(matrices, 1):
        _step_count(step)
        # A list or an array may have been changed in place since the last step; a Matrix cannot.
        if given is not previous or not isinstance(given, Matrix):
            name = f"the matrix of step {step}"
            square = _of_order(as_matrix(given, name), states[0].nrows(), name)
            previous, matrix = given, _fractions(square, name)
        states.append(matrix * states[-1])
        if max(x.height_bits() for x in states[-1].entries()) > MAX_FRACTION_BITS:
            raise LimitExceeded(
                f"at step {step} the fractions pass the limit of {MAX_FRACTION_BITS:,} bits; "
                "round the rates or take fewer steps"
            )
    return Trajectory(
        [[fraction(x) for x in state.entries()] for state in states],
        [fraction(sum(state.entries(), fmpq(0))) for state in states],
    )


def project_density_dependent(
    A: Any,
    crowding: Any,
    n0: Any,
    steps: int,
    *,
    law: Literal["beverton-holt", "ricker"] = "beverton-holt",
    weights: Any = None,
    digits: int = DEFAULT_DIGITS,
) -> Trajectory[Certified]:
    """Project with each entry a of A lowered to a / (1 + cN), or under "ricker" to a exp(-cN).

    c is the matching entry of the matrix `crowding`, and N is the total before the step, each class
    counted with its weight (1 unless given). Every digit is proven, also on a chaotic orbit.
    """
    validate_digits(digits)
    if law not in _LAWS:
        raise InvalidInput(f"law is {law!r}, but it must be one of {', '.join(map(repr, _LAWS))}")
    start = _nonnegative(as_vector(n0, "n0"), "n0")
    order, count = start.rows, _step_count(steps)
    rates = _nonnegative(_of_order(as_matrix(A, "A"), order, "A"), "A")
    strengths = _of_order(as_matrix(crowding, "crowding"), order, "crowding")
    _nonnegative(strengths, "crowding")
    counted = as_vector([1] * order if weights is None else weights, "weights")
    if _nonnegative(counted, "weights").rows != order:
        raise InvalidInput(f"there are {counted.rows} weights, but n0 has {order} classes")
    flows = [divmod(k, order) for k, rate in enumerate(rates.entries) if sign(rate)]

    def enclose() -> arb_mat:
        with ctx.workprec(ctx.prec + _BITS_LOST_A_STEP * count):
            a, c, weight = rates.ball(), strengths.ball(), counted.ball().entries()
            rows = [start.ball().entries()]
            for _ in range(count):
                now, following = rows[-1], [arb(0)] * order
                size = sum(map(operator.mul, weight, now))
                for i, j in flows:
                    following[i] += a[i, j] * _LAWS[law](c[i, j] * size) * now[j]
                rows.append(following)
            return arb_mat([[*row, sum(row)] for row in rows])

    table = certify_matrix(Matrix.lazy(count + 1, order + 1, enclose), digits)
    return Trajectory([row[:-1] for row in table], [row[-1] for row in table])


def momentum(A: Any, n0: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The final total over the present one, if fertility moves to replacement at once.

    The first row of A is taken as fertility and is divided by the net reproduction number R₀.
    """
    validate_digits(digits)
    start = _nonnegative(as_vector(n0, "n0"), "n0")
    order = start.rows
    entries = _nonnegative(_of_order(as_matrix(A, "A"), order, "A"), "A").entries
    fertility = Matrix(order, order, [*entries[:order], *[0] * (order * order - order)])
    survival = Matrix(order, order, [*[0] * order, *entries[order:]])
    r0 = kernel.net_reproduction(survival, fertility)
    if isinstance(r0, Infinity) or sign(r0) == 0:
        size = "infinite" if isinstance(r0, Infinity) else "zero"
        raise Undefined(f"R₀ is {size}, so no multiple of the fertility gives replacement")
    return certify(kernel.inertia(survival + fertility.scaled(reciprocal(r0)), start), digits)


def _step_count(steps: Any) -> int:
    if isinstance(steps, bool) or not hasattr(steps, "__index__") or steps < 0:
        raise InvalidInput(f"steps is {steps!r}, but a whole number from 0 is needed")
    if steps > MAX_STEPS:
        raise LimitExceeded(f"{steps:,} steps are past the limit of {MAX_STEPS:,}")
    return operator.index(steps)


def _of_order(matrix: Matrix, order: int, name: str) -> Matrix:
    if matrix.shape != (order, order):
        raise InvalidInput(
            f"{name} is {matrix.rows}×{matrix.columns}, but n0 has {order} classes, "
            f"so it must be {order}×{order}"
        )
    return matrix


def _nonnegative(matrix: Matrix, name: str) -> Matrix:
    for place, entry in enumerate(matrix.entries):
        if sign(entry) < 0:
            row, column = divmod(place, matrix.columns)
            raise InvalidInput(
                f"entry ({row + 1}, {column + 1}) of {name} is {float(entry):g}, "
                "but it cannot be negative"
            )
    return matrix


def _fractions(matrix: Matrix, name: str) -> fmpq_mat:
    if matrix.exact is None:
        raise InvalidInput(f"{name} must consist of whole numbers, decimals or fractions")
    _nonnegative(matrix, name)
    return matrix.exact
