"""Laurent coefficients of (I - Ψ̂)^-1 at its poles, and the expansion of B(t) over them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq

from ..errors import NeedsPrecision
from ..matrix import Matrix
from ..real import AtPrecision, Number
from ..scalars import Complex
from .balls import frobenius_bound, identity, plus_minus
from .building import checked_time
from .clusters import Ring, ring_around, unit_root
from .cohorts import initial_births_transform_ball
from .growth import lazy_complex
from .isolating import simple_residue
from .laplace import characteristic_series
from .model import RateModel
from .schedule import Schedule, remembered
from .spectrum import Root, roots_right_of
from .stable import dominant_mode
from .structure import lineage

Weight = Callable[[acb], acb_mat]

_GAP_BITS = 16  # The circle of integration is this far, in ratio, from both ends of its ring.


@remembered
def residue(model: RateModel) -> Matrix:
    """The residue of (I - Ψ̂(z))^-1 at r0."""
    mode = dominant_mode(model)
    if mode.is_simple_pole():
        return mode.residue()
    root = Root(Complex.of(mode.rate), len(mode.blocks), is_cluster=False, is_own_mirror=True)
    return laurent_coefficients(model, root)[0]


def laurent_coefficients(model: RateModel, root: Root) -> list[Matrix]:
    """The coefficients of (z - root)^-1, ..., (z - root)^-count in (I - Ψ̂(z))^-1.

    They are the integrals of (z - root)^j (I - Ψ̂)^-1 / 2πi round the root, for j from 0; that is
    also what they mean for a cluster. The entries are `Complex` unless the root is real.
    """
    n = len(model.states)
    zero = fmpq(0) if root.is_real else Complex.of(0)
    related = lineage(model.schedule).flatten()
    return [
        Matrix(n, n, (x if linked else zero for x, linked in zip(c.entries, related, strict=True)))
        for c in _coefficients(model, root, n, lambda _: acb_mat(identity(n)))
    ]


def birth_coefficients(model: RateModel, root: Root) -> list[Matrix]:
    """The same for (I - Ψ̂)^-1 Ĝ: the c_j of the term e^(root t) Σ c_j t^j / j! of B(t)."""
    return _coefficients(model, root, 1, lambda z: initial_births_transform_ball(model, z))


@dataclass(frozen=True, eq=False)
class BirthExpansion:
    """The part of B(t), without immigration, that is due to some roots and their conjugates."""

    model: RateModel
    terms: tuple[tuple[Root, list[Matrix]], ...]  # Each root with its `birth_coefficients`.

    def at(self, time: Number | int) -> Matrix:
        t, n = checked_time(time, "the time"), len(self.model.states)

        def enclose() -> arb_mat:
            return sum((self._term(*term, t) for term in self.terms), acb_mat(n, 1)).real

        return Matrix.lazy(n, 1, enclose)

    def _term(self, root: Root, coefficients: list[Matrix], t: fmpq) -> acb_mat:
        if root.is_cluster:
            # Distinct roots would give more than `count` powers of t, so integrate afresh.
            def weight(z: acb) -> acb_mat:
                return initial_births_transform_ball(self.model, z) * (z * t).exp()

            return _integrals(self.model.schedule, root, weight)[0]
        term, factor = acb_mat(len(self.model.states), 1), (root.value.ball() * t).exp()
        for j, vector in enumerate(coefficients):
            term += acb_mat([[Complex.of(x).ball()] for x in vector.entries]) * factor
            factor = factor * t / (j + 1)
        return term


def birth_expansion(model: RateModel, x: Number | int) -> BirthExpansion:
    """The terms of B(t), without immigration, from all roots with Re z > x."""
    roots = roots_right_of(model, x)
    return BirthExpansion(model, tuple((root, birth_coefficients(model, root)) for root in roots))


def _coefficients(model: RateModel, root: Root, columns: int, weight: Weight) -> list[Matrix]:
    n, shared = len(model.states), AtPrecision(lambda: _integrals(model.schedule, root, weight))
    if root.is_real:
        return [Matrix.lazy(n, columns, lambda j=j: shared()[j].real) for j in range(root.count)]
    return [lazy_complex(n, columns, lambda j=j: shared()[j]) for j in range(root.count)]


def _integrals(schedule: Schedule, root: Root, weight: Weight) -> list[acb_mat]:
    """(1 / 2πi) ∮ (z - root)^j A(z)^-1 weight(z) dz for j below the count; `weight` is entire."""
    k, bits = root.count, ctx.prec
    if k == 1:
        place = root.value.ball()
        return [simple_residue(schedule, place) * weight(place)]
    place = root.value.ball()
    with ctx.workprec(k * bits):
        outer = ring_around(schedule, place.mid(), k).outer
    # Near a pole of order k, the inverse loses so many bits.
    with ctx.workprec(bits + (2 * k + 1) * (2 * _GAP_BITS + _bits_of(1 / outer))):
        place = root.value.ball()
        ring = ring_around(schedule, place.mid(), k)
        return _trapezoid_rule(schedule, place, k, ring, weight, bits)


def _trapezoid_rule(
    schedule: Schedule, place: acb, k: int, ring: Ring, weight: Weight, bits: int
) -> list[acb_mat]:
    centre, unit, gap = place.mid(), 1 / schedule.end, arb(2) ** -_GAP_BITS
    radius, inner = ring.outer * gap, ring.outer * gap * gap
    if not (ring.inner < inner and (place - centre).abs_upper() < inner * unit):
        raise NeedsPrecision("a cluster of roots is too wide to integrate round")
    # Cauchy's bounds on the ring's two circles give the aliasing error of the rule.
    reach = plus_minus(ring.outer * unit)
    most = frobenius_bound(weight(centre + acb(reach, reach))) * (1 + arb(unit)) ** k
    most *= ring.norm ** (len(schedule.newborn) - 1) / (ring.floor * inner ** (k - 1))
    points = (bits + _bits_of(most + 1)) // _GAP_BITS + 2
    error = plus_minus(4 * most * gap**points)
    sums: list[acb_mat] = []
    for index in range(points):
        w = unit_root(index, points) * radius * unit
        (value,) = characteristic_series(schedule, centre + w, 1)
        term = value.solve(weight(centre + w), nonstop=True) * (w / points)
        for j in range(k):
            sums[j : j + 1] = [sums[j] + term if index else term]
            term = term * (centre + w - place)
    slack = acb(error, error)
    return [acb_mat([[x + slack for x in row] for row in total.tolist()]) for total in sums]


def _bits_of(x: arb) -> int:
    if not x.is_finite():
        raise NeedsPrecision("a bound is not yet finite")
    return max(0, math.ceil(float(x.upper().log()) / math.log(2)))
