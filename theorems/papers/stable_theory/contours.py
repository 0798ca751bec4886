"""Proven bounds of (I - Ψ̂)^-1 along lines, and enclosures of integrals round its poles."""

from collections.abc import Callable
from itertools import pairwise

from flint import acb, acb_mat, arb, ctx, fmpq

from ....numeric import rates
from ....numeric.errors import Unresolved
from ....numeric.precision import FIRST_BITS
from ....numeric.rates import RateModel
from ....numeric.rates.balls import identity, plus_minus
from ....numeric.real import Number, ball
from .enclosures import norm

_MAX_STEPS = 20_000
_SHRINK_BITS = 32  # The circle of integration is this much smaller than the square that bounds it.


def characteristic_matrix(model: RateModel, z: acb | arb) -> acb_mat:
    return acb_mat(identity(len(model.states))) - rates.maternity_transform_ball(model, z)


def resolvent(model: RateModel, z: acb | arb) -> acb_mat:
    return characteristic_matrix(model, z).inv(nonstop=True)


def later_births_transform(model: RateModel, z: acb | arb) -> acb_mat:
    """Ĵ(z) by (3.16)."""
    return resolvent(model, z) * first_generation(model, z)


def first_generation(model: RateModel, z: acb | arb) -> acb_mat:
    """Ψ̂(z) Ĝ(z). No entry exceeds in modulus its value at a real point further left."""
    return rates.maternity_transform_ball(model, z) * rates.initial_births_transform_ball(model, z)


def variation(model: RateModel, x: fmpq) -> arb:
    """V with |Ψ̂(z)| <= V / |z| for Re z >= x: by parts, the damped jumps and slopes of Ψ."""
    bound, before = arb(0), model.groups[-1].fertility
    for group, age, width in zip(model.groups, model.ages, model.widths, strict=True):
        alive, damping = rates.survival(model, age).ball(), arb(-x * age).exp()
        bound += norm((group.fertility - before).ball() * alive) * damping
        slope = norm((group.fertility @ group.transitions).ball()) * norm(alive)
        bound += slope * width * damping.max(arb(-x * (age + width)).exp())
        before = group.fertility
    return bound


def ceiling_on_line(model: RateModel, x: fmpq) -> arb:
    """A bound of |(I - Ψ̂)^-1| on Re z = x. The lower half mirrors the upper one."""
    with ctx.workprec(FIRST_BITS):
        # From this height on |Ψ̂| <= 4/5.
        top = (variation(model, x) * fmpq(5, 4)).upper()
        # Integration by parts once more, for a Ψ(a). A norm is at most the sum of the entries.
        entries = rates.maternity_transform_ball(model, arb(x)).entries()
        decay = variation(model, x) * model.schedule.end + sum(map(abs, entries), arb(0))
        return _ceiling(model, acb(x), acb(arb(x), top), decay).max(arb(5))


def round_pole(
    model: RateModel,
    pole: Number,
    reach: fmpq,
    weight: Callable[[acb | arb], acb_mat],
) -> Callable[[int], acb_mat]:
    """Power -> (1 / 2πi) ∮ (z - pole)^power (I - Ψ̂)^-1 weight dz round a real root.

    This is the trapezoid rule with Cauchy's bound of its error, so no residue formula is used.
    The weight is a Laplace transform of something nonnegative, or a constant.
    """
    roots = rates.roots_in_box(model, pole - 2 * reach, pole + 2 * reach, -2 * reach, 2 * reach)
    if len(roots) != 1 or roots[0].is_cluster:
        raise Unresolved("the contour does not enclose just one characteristic root")
    order = roots[0].count
    with ctx.workprec(FIRST_BITS):
        centre = acb(ball(pole))
        corners = [centre + acb(*step) * reach for step in ((1, 0), (1, 1), (-1, 1), (-1, 0))]
        most = max(_ceiling(model, a, b).upper() for a, b in pairwise(corners))
        most *= norm(weight(ball(pole - reach))).upper()

    def integral(power: int) -> acb_mat:
        points = ctx.prec // _SHRINK_BITS + order + abs(power) + 1
        with ctx.workprec(ctx.prec + _SHRINK_BITS * (2 * order + abs(power) + 2)):
            ratio, centre, terms = arb(2) ** -_SHRINK_BITS, ball(pole), []
            for k in range(points):
                w = acb(fmpq(2 * k, points)).exp_pi_i() * ratio * reach
                terms.append(resolvent(model, centre + w) * weight(centre + w) * w ** (power + 1))
            mean = sum(terms[1:], terms[0]) / points
            # The Laurent coefficient of w^m, m >= 0, is below (4/π) most / reach^m.
            error = plus_minus(2 * most * reach ** (power + 1) * ratio**points)
            return acb_mat([[x + acb(error, error) for x in row] for row in mean.tolist()])

    return integral


def _ceiling(model: RateModel, start: acb, end: acb, decay: arb | None = None) -> arb:
    """A bound of |(I - Ψ̂)^-1| on a segment, in steps over which it at most grows fivefold.

    On a segment that leads upwards, |Ψ̂'(z)| may be known to be at most `decay` / Im z.
    """
    length = abs(end - start).upper()
    slope = norm(rates.maternity_transform_ball(model, start.real.min(end.real), 1)).upper()
    most, share = arb(0), arb(0)
    for _ in range(_MAX_STEPS):
        z = start + (end - start) * share
        here = norm(resolvent(model, z)).upper()
        if not here.is_finite():
            break
        if decay is not None and z.imag > 0:
            slope = slope.min(decay / z.imag).upper()
        most = most.max(5 * here)
        share = (share + fmpq(4, 5) / (here * slope * length)).lower()
        if share >= 1:
            return most.upper()
    raise Unresolved("a characteristic root lies too near the path of integration")
