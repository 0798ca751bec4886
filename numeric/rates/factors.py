"""Split det(I - Ψ̂) exactly into factors, so that the usual multiple roots are known to be so.

It is the product over the blocks of K. Within a block, if swapping states i and j changes no rate,
then e_i - e_j is an eigenvector of every Q and M, and splits off a model with one state. Exact
rates are split further, along any subspace that they all leave invariant.
"""

from dataclasses import dataclass

from flint import arb, ctx, fmpq

from ..matrix import Matrix
from ..precision import FIRST_BITS
from ..real import total
from .building import identity_of
from .exact import exact_candidates, exact_transform
from .growth import block_rate
from .laplace import characteristic_series
from .schedule import Schedule, remembered
from .structure import blocks, fingerprint
from .subspaces import diagonal_blocks


@dataclass(eq=False)
class Factor:
    """det(I - Ψ̂) of `schedule`, whose rates may be negative, to the power `copies`."""

    schedule: Schedule
    copies: int
    exact_roots: list[fmpq]


@remembered
def factors(schedule: Schedule) -> list[Factor]:
    found: dict[object, Factor] = {}
    for block in blocks(schedule):
        symmetric = [(_split_exactly(part), copies) for part, copies in _split(block.schedule)]
        # The Perron vector is unique, hence symmetric: its root belongs to the first part.
        rate = block_rate(block.schedule)
        holder = _holder_of(rate, symmetric[0][0]) if isinstance(rate, fmpq) else None
        for part, copies in ((piece, copies) for pieces, copies in symmetric for piece in pieces):
            if not part.widths:
                continue
            factor = found.setdefault(fingerprint(part), Factor(part, 0, _exact_roots(part)))
            factor.copies += copies
            if part is holder and isinstance(rate, fmpq):
                factor.exact_roots.append(rate)
    return list(found.values())


def _holder_of(root: fmpq, pieces: list[Schedule]) -> Schedule | None:
    """The piece that has this root of their product, if enclosures rule out all the others."""
    if len(pieces) > 1:
        with ctx.workprec(2 * FIRST_BITS):
            values = [characteristic_series(piece, arb(root), 1)[0].det() for piece in pieces]
        pieces = [piece for piece, det in zip(pieces, values, strict=True) if det.contains(0)]
    return pieces[0] if len(pieces) == 1 else None


def _split_exactly(schedule: Schedule) -> list[Schedule]:
    count, matrices = len(schedule.widths), (*schedule.transitions, *schedule.fertility)
    exact = [matrix.exact for matrix in matrices if matrix.exact is not None]
    if not count or len(exact) < len(matrices) or len(schedule.newborn) < schedule.states:
        return [schedule]
    pieces = [list(map(Matrix.from_exact, piece)) for piece in diagonal_blocks(exact)]
    if len(pieces) == 1:
        return [schedule]
    return [Schedule(schedule.ages, p[:count], p[count:], range(p[0].rows)) for p in pieces]


def _exact_roots(schedule: Schedule) -> list[fmpq]:
    values = ((z, exact_transform(schedule, z)) for z in exact_candidates(schedule))
    return [z for z, value in values if value is not None and (value**0 - value).det() == 0]


@remembered
def _split(schedule: Schedule) -> list[tuple[Schedule, int]]:
    classes: list[list[int]] = []
    for state in range(schedule.states):
        alike = next((c for c in classes if _are_exchangeable(schedule, c[0], state)), None)
        if alike is None:
            classes.append([state])
        else:
            alike.append(state)
    if len(classes) == schedule.states:
        return [(schedule, 1)]

    def lumped(matrix: Matrix) -> Matrix:
        return Matrix.from_rows(
            [[total(matrix[to[0], j] for j in source) for source in classes] for to in classes]
        )

    def difference(matrix: Matrix, i: int, j: int) -> Matrix:
        return Matrix(1, 1, [matrix[i, i] - matrix[i, j]])

    rates = (schedule.transitions, schedule.fertility)
    transitions, fertility = ([lumped(matrix) for matrix in side] for side in rates)
    parts = [(Schedule(schedule.ages, transitions, fertility, range(len(classes))), 1)]
    for i, j, *others in (c for c in classes if len(c) > 1):
        transitions, fertility = ([difference(m, i, j) for m in side] for side in rates)
        parts.append((Schedule(schedule.ages, transitions, fertility, [0]), len(others) + 1))
    return parts


def _are_exchangeable(schedule: Schedule, i: int, j: int) -> bool:
    if schedule.newborn != tuple(range(schedule.states)):
        return False
    swap = {i: j, j: i}
    return all(
        identity_of(matrix[a, b]) == identity_of(matrix[swap.get(a, a), swap.get(b, b)])
        for matrix in (*schedule.transitions, *schedule.fertility)
        for other in range(schedule.states)
        for a, b in ((i, other), (other, i))
    )
