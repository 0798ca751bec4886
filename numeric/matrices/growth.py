"""The spectral radius, the classes that attain it, and the damping ratio."""

import math
from functools import reduce

from flint import arb, ctx, fmpq, fmpq_poly

from .. import annihilators
from ..elementary import absolute, sqrt
from ..errors import Undefined
from ..matrix import Matrix
from ..precision import FIRST_BITS
from ..real import Number, Real, ball, certain_sign, compare, minimal_polynomial
from ..scalars import INFINITY, Infinity
from . import perron
from .flows import ONE, ZERO, Flows, flows_of, remembered
from .graph import cycle_divisor
from .limits import SMALL_ORDER
from .spectrum import check_spectrum_order, near_modulus, ranked_modulus


def spectral_radius(A: Matrix) -> Number:
    """The largest modulus of an eigenvalue of any real square matrix; 0 for an empty one."""
    return radius(flows_of(A))


def damping_ratio(A: Matrix) -> Number | Infinity:
    """The largest modulus of an eigenvalue over the next, ties counted; infinite if that is 0."""
    flows = flows_of(A)
    if flows.order < 2:
        raise Undefined("a matrix of order 1 has no second eigenvalue")
    largest = radius(flows)
    if certain_sign(largest, "the spectral radius") == 0:
        raise Undefined("all eigenvalues are zero")
    if _has_tied_moduli(flows):
        return ONE
    second = ranked_modulus(flows, 1)
    if certain_sign(second, "the second eigenvalue") == 0:
        return INFINITY
    return largest / second


@remembered
def radius(flows: Flows) -> Number:
    if flows.order <= 1:
        entry = flows.rows[0].get(0, ZERO) if flows.order else ZERO
        return entry if flows.nonnegative else absolute(entry)
    if flows.exact and flows.nonnegative and flows.order <= SMALL_ORDER:
        # Comparisons with fractions need no look at the structure.
        return Real(
            lambda: _largest_ball(flows),
            lambda: flows.polynomial,
            lambda q: perron.small_versus(flows.polynomial, q),
        )
    if len(flows.classes) == 1:
        return _block_radius(flows)
    roots = [radius(block) for block in flows.blocks]

    def annihilator() -> fmpq_poly | None:
        factors = [minimal_polynomial(roots[k]) for k in _contenders(flows)]
        known = [factor for factor in factors if factor is not None]
        return math.prod(known, start=fmpq_poly([1])) if len(known) == len(factors) else None

    def versus(q: fmpq) -> int:
        return max(compare(root, q) for root in roots)

    decidable = flows.exact and flows.nonnegative
    return Real(lambda: _largest_ball(flows), annihilator, versus if decidable else None)


@remembered
def dominant_classes(flows: Flows) -> list[int]:
    """The places in `flows.classes` of those whose own radius is that of the whole."""
    best, *others = _contenders(flows)
    tied = [best]
    for k in others:
        side = _compare_radii(flows.blocks[k], flows.blocks[tied[0]])
        if side >= 0:
            tied = [k] if side else [*tied, k]
    return tied


def _block_radius(block: Flows) -> Real:
    if not block.nonnegative:
        return ranked_modulus(block, 0)

    def annihilator() -> fmpq_poly | None:
        if block.exact:
            return block.polynomial if block.order <= annihilators.MAX_DEGREE else None
        if block.order > 2:
            return None
        a, b, c, d = block.matrix().entries
        return minimal_polynomial((a + d + sqrt((a - d) * (a - d) + 4 * b * c)) / 2)

    def versus(q: fmpq) -> int:
        return perron.block_versus(block, root, q)

    root = Real(lambda: perron.enclose_root(block), annihilator, versus if block.exact else None)
    return root


def _largest_ball(flows: Flows) -> arb:
    if len(flows.classes) == 1:
        return perron.enclose_root(flows)
    balls = [ball(radius(block)) for block in flows.blocks]
    if not all(each.is_finite() for each in balls):
        return arb.nan()
    floor = max(each.lower() for each in balls)
    return reduce(arb.max, (each for each in balls if not each < floor))


def _contenders(flows: Flows) -> list[int]:
    if len(flows.classes) == 1:
        return [0]
    with ctx.workprec(2 * FIRST_BITS):
        largest = _largest_ball(flows)
        return [k for k, block in enumerate(flows.blocks) if not ball(radius(block)) < largest]


def _compare_radii(a: Flows, b: Flows) -> int:
    if _same_entries(a, b):
        return 0
    x, y = radius(a), radius(b)
    if a.exact and b.exact and a.nonnegative and b.nonnegative:
        # A Perron root is the largest real root of its minimal polynomial.
        p, q = minimal_polynomial(x), minimal_polynomial(y)
        if p is not None and q is not None and (p % q).is_zero():
            return 0
    return certain_sign(x - y, "the gap between the growth rates of two groups of classes")


def _same_entries(a: Flows, b: Flows) -> bool:
    return [row.keys() for row in a.rows] == [row.keys() for row in b.rows] and all(
        x is y or (isinstance(x, fmpq) and isinstance(y, fmpq) and x == y)
        for x, y in zip(a.values(), b.values(), strict=True)
    )


def _has_tied_moduli(flows: Flows) -> bool:
    """True only where it is certain; for an exact nonnegative matrix False is certain too."""
    decidable = flows.exact and flows.nonnegative
    leading = dominant_classes(flows) if decidable else _contenders(flows)
    # The spectrum of a class of period p is unchanged by a turn through 1/p of the circle.
    if all(cycle_divisor(flows.blocks[k].rows) > 1 for k in leading):
        return True
    if decidable:
        return len(leading) > 1
    if not flows.exact:
        return False
    check_spectrum_order(flows)
    return all(len(z.listed()) > 1 for z in near_modulus(flows, radius(flows)))
