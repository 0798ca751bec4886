"""A population after a number of steps, and its size in the long run."""

import math
from typing import Any

from flint import arb_mat, ctx, fmpq_mat, fmpq_poly

from ..elementary import MAX_NUMBER_BITS, power
from ..errors import InvalidInput, LimitExceeded, Undefined, Unresolved
from ..matrix import Matrix
from ..real import AtPrecision, Number, Real, certain_sign, minimal_polynomial, total
from ..scalars import INFINITY, Infinity
from .eigenvectors import dot, eigenvector, limit_pair
from .flows import ZERO, Flows, all_positive, flows_of, nonzero, vector_entries
from .graph import cycle_divisor
from .growth import damping_ratio, dominant_classes, radius
from .limits import GUARD_BITS, MAX_STEPS

# Bit operations, roughly, that an exact projection may take.
_EXACT_WORK = 10**10
_MAX_ALGEBRAIC_WORK = 100
_MAX_PERIOD = 60


def project(A: Matrix, n0: Matrix, steps: int) -> Matrix:
    """A^steps n0: in fractions while they stay short enough, else in enclosures."""
    flows = flows_of(A)
    start = Matrix.column(vector_entries(n0, "the population", flows.order))
    if steps < 0:
        raise InvalidInput(f"steps={steps} must not be negative")
    if steps > MAX_STEPS:
        raise LimitExceeded(f"{steps:,} steps are past the limit of {MAX_STEPS:,}")
    if steps == 0:
        return start
    if A.exact is not None and start.exact is not None:
        integers, denominator = A.exact.numer_denom()
        size = max(abs(x) for x in [denominator, *integers.entries()]) * flows.order
        bits = steps * size.bit_length()
        if bits <= MAX_NUMBER_BITS and bits * steps * flows.order**2 <= _EXACT_WORK:
            population, scale = start.exact.numer_denom()
            return Matrix.from_exact(
                fmpq_mat(_advanced(integers, population, steps)) / (scale * denominator**steps)
            )

    def enclose() -> arb_mat:
        with ctx.workprec(ctx.prec + GUARD_BITS):
            return _advanced(flows.dense(flows.balls()), start.ball(), steps)

    def annihilator(state: int) -> fmpq_poly | None:
        if steps * flows.order**2 > _MAX_ALGEBRAIC_WORK:
            return None
        return minimal_polynomial((A.power(steps) @ start)[state, 0])

    shared = AtPrecision(enclose)
    return Matrix.column(
        Real(lambda i=i: shared()[i, 0], lambda i=i: annihilator(i)) for i in range(flows.order)
    )


def inertia(A: Matrix, n0: Matrix) -> Number | Infinity:
    """The limit of the total at time t over λ^t times the total at time 0."""
    flows = flows_of(A)
    start = list(vector_entries(n0, "the population", flows.order))
    size = total(start)
    if certain_sign(size, "the initial total") == 0:
        raise Undefined("the initial population is zero")
    if certain_sign(radius(flows), "the spectral radius") == 0:
        raise Undefined("the growth rate is zero")
    if flows.nonnegative:
        return _limit(flows, start) / size
    v, w = limit_pair(flows)
    ratio = damping_ratio(A) if flows.order > 1 else INFINITY
    if isinstance(ratio, Infinity) or certain_sign(ratio - 1, "the gap between two moduli") > 0:
        return dot(v, start) * total(w) / size
    raise Unresolved("with negative entries, no other eigenvalue may have the largest modulus")


def _limit(flows: Flows, start: list[Number]) -> Number | Infinity:
    """The limit of the total over λ^t, for nonnegative flows."""
    present = nonzero(start)
    reached = flows.downstream(present)
    leading = [k for k in dominant_classes(flows) if flows.classes[k][0] in reached]
    heads = {flows.classes[k][0] for k in leading}
    if any(len(heads & flows.downstream(flows.classes[k])) > 1 for k in leading):
        # One dominant class feeds another, which then grows like t λ^t.
        if not all_positive(present.values()):
            raise Unresolved("with negative numbers in the population, growth may cancel")
        return INFINITY
    if not leading:
        return ZERO
    if len(reached) < flows.order:
        states = sorted(reached)
        return _limit(flows.restricted(states), [start[state] for state in states])
    cycle = math.lcm(*(cycle_divisor(flows.blocks[k].rows) for k in leading))
    if cycle > 1:
        return _limit_over_cycle(flows, start, cycle)
    terms = []
    for k in leading:
        v, w = eigenvector(flows, k, left=True), eigenvector(flows, k, left=False)
        terms.append(dot(v, start) * total(w) / dot(v, w))
    return total(terms)


def _limit_over_cycle(flows: Flows, start: list[Number], cycle: int) -> Number | Infinity:
    """Each phase of the cycle has a limit of its own, and they must agree."""
    if cycle > _MAX_PERIOD:
        raise Unresolved(f"a cycle of {cycle} steps is too long to compare its phases")
    A, population = flows.matrix(), Matrix.column(start)
    whole_cycle = flows_of(A.power(cycle))
    first = _limit(whole_cycle, start)
    for phase in range(1, cycle):
        population = A @ population
        gap = _limit(whole_cycle, list(population.entries)) - first * power(radius(flows), phase)
        assert not isinstance(gap, Infinity)
        if certain_sign(gap, "the swing of the total over a cycle") != 0:
            raise Undefined(f"the total swings for ever, in a cycle of {cycle} steps")
    return first


def _advanced(matrix: Any, population: Any, steps: int) -> Any:
    # Squaring costs as much as `order` single steps.
    while steps > 2 * matrix.nrows():
        if steps % 2:
            population = matrix * population
        matrix, steps = matrix * matrix, steps // 2
    for _ in range(steps):
        population = matrix * population
    return population
