"""The characteristic roots: the zeros of det(I - Ψ̂(z))."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

from flint import acb, arb, ctx, fmpq

from ..errors import InvalidInput, LimitExceeded, Unresolved
from ..precision import FIRST_BITS, precisions
from ..real import Number, Real, ball, certain_sign
from ..scalars import Complex
from .factors import Factor, factors
from .growth import intrinsic_rate
from .isolating import Isolated
from .model import RateModel
from .surveying import next_line, survey

MAX_ROOT_NUMBER = 2000
_TELLING_APART = (FIRST_BITS, 4 * FIRST_BITS)


@dataclass(frozen=True, eq=False)
class Root:
    """`count` roots, with multiplicity, all inside every enclosure of `value`.

    Unless `is_cluster`, they are one root of exactly that multiplicity. In a cluster they could not
    be told apart, and may or may not coincide. `value.im` is the fraction 0 just if they are
    proved real; `is_own_mirror` says that they are their own conjugates as a set.
    """

    value: Complex
    count: int
    is_cluster: bool
    is_own_mirror: bool

    @property
    def is_real(self) -> bool:
        return isinstance(self.value.im, fmpq) and self.value.im == 0


def roots_right_of(model: RateModel, x: Number | int) -> list[Root]:
    """All roots with Re z > x, conjugates included, by falling real part."""
    return _with_conjugates(_merged(_right_of(model, x, math.inf)))


def roots_in_box(
    model: RateModel,
    re_min: Number | int,
    re_max: Number | int,
    im_min: Number | int,
    im_max: Number | int,
) -> list[Root]:
    """All roots strictly inside the rectangle, by falling real part."""
    if _upper(re_max) < _lower(re_min) or _upper(im_max) < _lower(im_min):
        raise InvalidInput("the box is empty: each lower bound must come before its upper bound")
    height = max(_upper(im_max), -_lower(im_min), 0.0)
    candidates = _with_conjugates(_merged(_candidates(model, _lower(re_min), height)))
    return [
        root
        for root in candidates
        if _all_positive(
            root.value.re - re_min,
            re_max - root.value.re,
            root.value.im - im_min,
            im_max - root.value.im,
        )
    ]


def root_count(model: RateModel, x: Number | int) -> fmpq:
    """The number of roots with Re z > x, conjugates and multiplicity counted."""
    roots = _right_of(model, x, math.inf)
    return fmpq(sum(root.count * (1 if root.is_own_mirror else 2) for root in roots))


def characteristic_root(model: RateModel, k: int | fmpq) -> Complex:
    """Root k, from 1, of those with Im z >= 0 by falling real part; a multiple root is repeated."""
    if fmpq(k).q != 1 or k < 1:
        raise InvalidInput(f"roots are numbered 1, 2, 3, ..., so there is no root {k}")
    if k > MAX_ROOT_NUMBER:
        raise LimitExceeded(f"root {k} is past the limit of {MAX_ROOT_NUMBER:,} roots")
    x = _lower(intrinsic_rate(model)) - 0.5 / float(model.schedule.end)
    while True:
        roots = _candidates(model, x, math.inf)
        with ctx.workprec(FIRST_BITS):
            if sum(_fewest_above(root) for root in roots if ball(root.value.re) > x) >= k:
                break
        x = next_line([factor.schedule for factor in factors(model.schedule)], x)
    contenders = _contenders(roots, int(k))
    return contenders[0].value if len(contenders) == 1 else _hull(contenders)


def _right_of(model: RateModel, x: Number | int, height: float) -> list[Root]:
    roots = _candidates(model, _lower(x), height)
    return [root for root in roots if _all_positive(root.value.re - x)]


def _candidates(model: RateModel, x: float, height: float) -> list[Root]:
    """At least the roots with Re z >= x and 0 <= Im z <= height."""
    return [
        _root(factor, isolated)
        for factor in factors(model.schedule)
        for isolated in survey(factor.schedule, x, height)
    ]


def _root(factor: Factor, isolated: Isolated) -> Root:
    memory = vars(isolated)
    if "value" not in memory:
        memory["value"] = Complex.lazy(isolated.enclose)
    value = memory["value"]
    if isolated.count == 1 and isolated.is_on_axis:
        with ctx.workprec(2 * isolated.bits):
            exact = [z for z in factor.exact_roots if isolated.home.contains(acb(arb(z)))]
        value = Complex(exact[0] if exact else value.re, fmpq(0))
    return Root(value, isolated.count * factor.copies, isolated.count > 1, isolated.is_on_axis)


def _fewest_above(root: Root) -> int:
    """How many of these roots certainly have Im >= 0: a cluster on the axis may hold pairs."""
    return (root.count + 1) // 2 if root.is_own_mirror and not root.is_real else root.count


def _contenders(roots: list[Root], k: int) -> list[Root]:
    """The roots that may be number k."""
    contenders, parts = roots, {}
    for bits in _TELLING_APART:
        with ctx.workprec(bits):
            parts.update({root: ball(root.value.re) for root in contenders})
            lows = [parts[root].lower() for root in roots for _ in range(_fewest_above(root))]
            highs = [parts[root].upper() for root in roots for _ in range(root.count)]
            low, high = sorted(lows)[-k], sorted(highs)[-k]
            contenders = [root for root in roots if not (parts[root] < low or parts[root] > high)]
            if len(contenders) == 1:
                return contenders
            is_one_place = all(
                a.value.ball().overlaps(contenders[0].value.ball()) for a in contenders
            )
        if bits == _TELLING_APART[-1] and not is_one_place:
            raise Unresolved(
                f"which root is number {k} is open: real parts could not be told apart, "
                "or a cluster on the real axis may be real roots or conjugate pairs"
            )
    return contenders


def _hull(roots: Sequence[Root]) -> Complex:
    def cover(parts: list[Number]) -> Number:
        if all(isinstance(part, fmpq) for part in parts) and len(set(parts)) == 1:
            return parts[0]
        return Real(lambda: reduce(arb.union, map(ball, parts)))

    return Complex(cover([r.value.re for r in roots]), cover([r.value.im for r in roots]))


def _merged(roots: list[Root]) -> list[Root]:
    """By falling real part, with roots of different factors joined where they seem to coincide."""
    with ctx.workprec(FIRST_BITS):
        boxes = {root: root.value.ball() for root in roots}
    groups: list[list[Root]] = []
    for root in sorted(roots, key=lambda root: boxes[root].real.mid(), reverse=True):
        for group in groups:
            if boxes[group[0]].overlaps(boxes[root]) and _seem_equal(group[0], root):
                group.append(root)
                break
        else:
            groups.append([root])
    return [group[0] if len(group) == 1 else _joined(group) for group in groups]


def _seem_equal(a: Root, b: Root) -> bool:
    with ctx.workprec(_TELLING_APART[-1]):
        return a.is_own_mirror == b.is_own_mirror and a.value.ball().overlaps(b.value.ball())


def _joined(roots: list[Root]) -> Root:
    value = _hull(roots)
    is_exact = isinstance(value.re, fmpq) and isinstance(value.im, fmpq)
    return Root(value, sum(root.count for root in roots), not is_exact, roots[0].is_own_mirror)


def _with_conjugates(roots: list[Root]) -> list[Root]:
    both = []
    for root in roots:
        both.append(root)
        if not root.is_own_mirror:
            both.append(replace(root, value=root.value.conjugate()))
    return both


def _all_positive(*gaps: Number) -> bool:
    with ctx.workprec(FIRST_BITS):
        if any(ball(gap) < 0 for gap in gaps):
            return False
    return all(certain_sign(gap, "the distance of a root from the boundary") > 0 for gap in gaps)


def _lower(x: Number | int) -> float:
    """A float that is at most x, within a range that no root can leave."""
    lows = []
    for bits in precisions():
        with ctx.workprec(bits):
            enclosure = ball(x)
            if enclosure.is_finite():
                lows.append(math.nextafter(float(enclosure.lower()), -math.inf))
            # A wide ball would put the line needlessly far left, among many more roots.
            if enclosure.rad() < 1e-6 or enclosure.rel_accuracy_bits() > 40 or len(lows) > 2:
                break
    if not lows:
        raise Unresolved("a bound of the region could not be enclosed")
    return min(max(lows), 1e12)


def _upper(x: Number | int) -> float:
    return -_lower(-x)
