"""The Perron root of a nonnegative matrix: its enclosure, and its exact place beside a fraction."""

from flint import arb, arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly

from ..precision import FIRST_BITS
from ..real import Real
from .flows import ONE, ZERO, End, Flows, lower_end, upper_end, whole
from .limits import GUARD_BITS, MAX_SPECTRUM_ORDER, SMALL_ORDER

# The characteristic polynomial in balls costs the fourth power of the order.
_MAX_BALL_POLYNOMIAL_ORDER = 60


def enclose_root(block: Flows) -> arb:
    """The root of an irreducible block. It rises with every entry, so the ends bound it."""
    bits = ctx.prec
    with ctx.workprec(bits + GUARD_BITS):
        if block.exact:
            return _root_at(block, whole, bits)
        return _root_at(block, lower_end, bits).union(_root_at(block, upper_end, bits))


def small_versus(polynomial: fmpq_poly, q: fmpq) -> int:
    """The sign of the root minus q, from the characteristic polynomial of any such matrix.

    If the root is at most q, all eigenvalues of A - q lie in the closed left half plane, and its
    polynomial has no negative coefficient. If not, the polynomial has a positive root.
    """
    shifted = polynomial(fmpq_poly([q, 1])).numer().coeffs()
    if min(shifted) < 0:
        return 1
    return -1 if shifted[0] else 0


def block_versus(block: Flows, root: Real, q: fmpq) -> int:
    """The sign of the root minus q, for an exact irreducible block of any order."""
    if block.order <= SMALL_ORDER:
        return small_versus(block.polynomial, q)
    for lines in (block.columns, block.rows):
        if all(sum(line.values()) == q for line in lines):
            return 0
    return separated(root, q) or _versus_by_returns(block, q)


def separated(x: Real, q: fmpq) -> int | None:
    """The sign of x - q if enclosures show it soon, which spares exact work at a large order."""
    for bits in (FIRST_BITS, 4 * FIRST_BITS + 2 * q.height_bits()):
        with ctx.workprec(bits):
            gap = x.ball() - q
        if gap > 0 or gap < 0:
            return 1 if gap > 0 else -1
    return None


def _versus_by_returns(block: Flows, q: fmpq) -> int:
    # Seek x > 0 with Ax = qx in all rows but the last; one exists unless the root exceeds q.
    # The last row then decides, by the Collatz–Wielandt bounds.
    last = block.order - 1
    system = -block.restricted(range(last)).fractions
    for i in range(last):
        system[i, i] += q
    try:
        solution = system.solve(fmpq_mat(last, 1, [row.get(last, ZERO) for row in block.rows[:-1]]))
    except ZeroDivisionError:
        return 1
    x = [*solution.entries(), ONE]
    if min(x) <= 0:
        return 1
    returns = sum(flow * x[j] for j, flow in block.rows[last].items())
    return (returns > q) - (returns < q)


def _root_at(block: Flows, end: End, bits: int) -> arb:
    if block.order > SMALL_ORDER:
        from .refinement import perron_bounds

        bounds = perron_bounds(block, block.balls(end), bits)
        reach = MAX_SPECTRUM_ORDER if block.exact else _MAX_BALL_POLYNOMIAL_ORDER
        if bounds.rel_accuracy_bits() >= bits or block.order > reach:
            return bounds
    with ctx.workprec(ctx.prec + 2 * block.order):
        if block.exact:
            return _largest_root(arb_poly(block.polynomial), bits)
        return _largest_root(block.dense(block.balls(end)).charpoly(), bits)


def _largest_root(p: arb_poly, bits: int) -> arb:
    """Newton's method from above, for a monic p whose root of largest modulus is positive.

    Above that root r, p'/p is a sum of n terms with real parts in (0, 1/(x - r)], one of them
    1/(x - r). So every step gives proven bounds: x - n p/p' ≤ r ≤ x - p/p'.
    """
    degree, slope = p.degree(), p.derivative()
    sizes = [(c.abs_upper(), degree - k) for k, c in enumerate(p.coeffs()[:-1])]
    if not all(size.is_finite() for size, _ in sizes):
        return arb.nan()
    # Fujiwara's bound, which is within a factor 2n of the root.
    high = 2 * max((size.root(k).upper() for size, k in sizes if size > 0), default=arb(0))
    low, tolerance = arb(0), arb(2) ** -(bits + GUARD_BITS // 2)
    for _ in range(degree * (bits + 20)):
        step = p(high) / slope(high)
        if not step.is_finite():
            break
        low = max(low, (high - degree * step).lower())
        if not step > high * tolerance:
            break
        high = (high - step).upper()
    return low.union(high)
