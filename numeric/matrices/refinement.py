"""Large nonnegative matrices: floats find a positive vector, and balls prove bounds with it.

The search is Newton's method on the logarithms of the vector. There the equations are convex, and
the Jacobian is I - P for a stochastic P however badly the matrix is scaled. The last Jacobian then
refines the vector against residuals at full precision. No bound rests on a float.
"""

from functools import reduce
from itertools import chain

import numpy as np
from flint import arb, arb_mat

from .flows import Flows

_NEWTON_STEPS = 100
# Keeps the Jacobian regular where P is reducible as far as floats can see.
_RIDGE = 2.0**-46


def perron_bounds(block: Flows, balls: list[arb], bits: int) -> arb:
    """The Collatz–Wielandt bounds on the root, from a vector that is good to about `bits`."""
    _, ratios, _ = _positive_vector(block, balls, block.dense(balls), bits)
    return reduce(arb.union, ratios)


def busiest_state(block: Flows) -> int:
    """The state with about the largest product of stable share and reproductive value."""
    _, inverse = _float_vector(block, block.balls())
    return int(np.argmax(inverse[-1]))


def fed_solution(fed: Flows, balls: list[arb], bits: int) -> list[arb] | None:
    """Enclose x = Bx + b, given the flows [[B, b], [0, 1]], whose last state feeds all others.

    If u > 0 and (I - B)u > 0, then I - B has a nonnegative inverse, and a residual of at most
    c (I - B)u means an error of at most c u. Returns None if floats find no such u.
    """
    matrix = fed.dense(balls)
    x, _, inverse = _positive_vector(fed, balls, matrix, bits)
    waits = inverse[:-1, :-1].sum(axis=1).tolist()
    u = [(entry * wait).mid() for entry, wait in zip(x, waits, strict=False)]
    margins = [a - b for a, b in zip(u, _times(matrix, [*u, arb(0)]), strict=False)]
    if not all(value > 0 for value in chain(u, margins)):
        return None
    residuals = (image - entry for image, entry in zip(_times(matrix, x), x, strict=True))
    excess = reduce(
        arb.max, ((r / m).abs_upper() for r, m in zip(residuals, margins, strict=False))
    )
    spread = arb(0, 1) * excess
    return [entry + spread * bound for entry, bound in zip(x, u, strict=False)]


def _positive_vector(
    flows: Flows, balls: list[arb], matrix: arb_mat, bits: int
) -> tuple[list[arb], list[arb], np.ndarray]:
    """About the Perron vector x with last entry 1, the ratios Ax/x, and the inverse Jacobian."""
    logs, inverse = _float_vector(flows, balls)
    x = [arb(value).exp().mid() for value in logs.tolist()]
    goal, previous = arb(2) ** -(bits + 16), arb(1)
    while True:
        ratios = _ratios(matrix, x)
        residuals = [(ratio - ratios[-1]).mid() for ratio in ratios]
        largest = max(map(abs, residuals))
        size = (largest / ratios[-1]).mid()
        if not goal < size < previous / 2:
            return x, ratios, inverse
        previous = size
        steps = inverse @ np.array([float(r / largest) for r in residuals])
        steps[-1] = 0
        if not size * float(np.abs(steps).max()) < 0.5:  # The vector must stay positive.
            return x, ratios, inverse
        x = [(a + a * size * step).mid() for a, step in zip(x, steps.tolist(), strict=True)]


def _float_vector(flows: Flows, balls: list[arb]) -> tuple[np.ndarray, np.ndarray]:
    """The logarithms of the vector, and the inverse Jacobian. No row of `flows` may be empty."""
    order = flows.order
    counts = np.array([len(row) for row in flows.rows])
    starts, rows = np.cumsum(counts) - counts, np.repeat(np.arange(order), counts)
    columns = np.fromiter(chain.from_iterable(flows.rows), int, len(balls))
    entries, logs = _logarithms(balls), np.zeros(order)
    jacobian, diagonal = np.zeros((order, order)), np.diag_indices(order)
    with np.errstate(all="ignore"):
        try:
            for _ in range(_NEWTON_STEPS):
                terms = entries + logs[columns] - logs[rows]
                largest = np.maximum.reduceat(terms, starts)
                weights = np.exp(terms - largest[rows])
                sums = np.add.reduceat(weights, starts)
                growth = largest + np.log(sums)
                jacobian[:, -1] = 0
                # Subnormal numbers would slow LAPACK a hundredfold.
                jacobian[rows, columns] = np.where(weights > 1e-40, -weights / sums[rows], 0)
                jacobian[diagonal] = 0
                jacobian[diagonal] = _RIDGE - jacobian.sum(axis=1)
                jacobian[:, -1] = 1  # The last entry is fixed, and log λ is unknown in its place.
                if np.ptp(growth) < 1e-11:
                    break
                logs[:-1] += np.linalg.solve(jacobian, growth - growth[-1])[:-1]
            if np.isfinite(logs).all():
                return logs, np.linalg.inv(jacobian)
        except np.linalg.LinAlgError:
            pass  # Any positive vector gives valid bounds, only wide ones.
    return np.zeros(order), np.zeros((order, order))


def _logarithms(balls: list[arb]) -> np.ndarray:
    with np.errstate(all="ignore"):
        logs = np.log(np.fromiter(map(float, balls), float, len(balls)))
    for k in np.flatnonzero(~(np.abs(logs) < 700)):
        logs[k] = float(balls[k].mid().log())
    return logs


def _times(matrix: arb_mat, x: list[arb]) -> list[arb]:
    return (matrix * arb_mat(len(x), 1, x)).entries()


def _ratios(matrix: arb_mat, x: list[arb]) -> list[arb]:
    return [image / entry for image, entry in zip(_times(matrix, x), x, strict=True)]
