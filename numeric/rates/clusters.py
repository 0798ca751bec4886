"""det(I - Ψ̂) as a power series, and discs that provably hold a given number of its zeros.

Offsets from the centre are in units of 1 / β, where β is the end of the fertile ages.
"""

from dataclasses import dataclass

from flint import acb, arb, ctx, fmpq

from ..errors import NeedsPrecision
from .laplace import characteristic_series, transform_of
from .schedule import Schedule

_MAX_STEPS = 40


@dataclass(frozen=True)
class Ring:
    """Each circle of a radius ρ from `inner` to `outer` has exactly k zeros inside it.

    On such a circle, |det A| >= `floor` ρ^k and the 2-norm of A is at most `norm`.
    """

    inner: arb
    outer: arb
    floor: arb
    norm: arb


def determinant_series(schedule: Schedule, centre: acb, count: int) -> list[acb]:
    """The first `count` Taylor coefficients of det A."""
    series = characteristic_series(schedule, centre, count)
    # Cutting A short changes none of these, and leaves a polynomial that can be interpolated.
    points = len(schedule.newborn) * (count - 1) + 1
    values = []
    for index in range(points):
        w, value = unit_root(index, points) / schedule.end, series[-1]
        for term in reversed(series[:-1]):
            value = value * w + term
        values.append(value.det())
    return [coefficient / points for coefficient in acb.dft(values)[:count]]


def unit_root(index: int, count: int) -> acb:
    return acb(arb(fmpq(2 * index, count))).exp_pi_i()


def centre_of(schedule: Schedule, start: acb, count: int) -> acb:
    """The zero of derivative `count` - 1 of det A, which lies amid a cluster of that many roots."""
    centre, is_real = start, start.imag.is_zero()
    for _ in range(_MAX_STEPS):
        *_, before, last = determinant_series(schedule, centre, count + 1)
        step = before / (last * count * schedule.end)
        if not step.is_finite():
            break
        centre = (centre - (step.real if is_real else step)).mid()
        if step.contains(0) or step.abs_upper() < arb(2) ** (8 - ctx.prec) * centre.abs_upper():
            return centre
    raise NeedsPrecision("Newton's method did not settle on a cluster of roots")


def spread_of(series: list[acb], count: int) -> arb:
    """About how far the `count` nearest zeros are from the centre, at most."""
    spread = arb(2) ** -ctx.prec
    for j in range(count):
        ratio = (series[j].abs_upper() / series[count].abs_lower()).upper()
        if not ratio.is_finite():
            raise NeedsPrecision("a cluster of roots is not yet told from a larger one")
        if ratio > 0:
            spread = spread.max(ratio.root(count - j))
    return spread.upper()


def ring_around(schedule: Schedule, centre: acb, count: int) -> Ring:
    """Pellet's test: on these circles one term of the series outweighs all others threefold."""
    series = determinant_series(schedule, centre, count + 1)
    order = arb(len(schedule.newborn))
    bound = transform_of(schedule).taylor_bound(centre.real - 1 / schedule.end, 0)
    # Hadamard's bound of det A on the unit circle; by Cauchy's it bounds every coefficient.
    most = (1 + bound / order.sqrt()) ** len(schedule.newborn)
    lead = series[count].abs_lower()
    # The lower terms sum to at most a third of the leading one, and so do the higher.
    inner, outer = (4 * spread_of(series, count)).upper(), (lead / (6 * most)).lower()
    if not inner < outer < 0.5:
        raise NeedsPrecision("a cluster of roots is not yet told from its neighbours")
    return Ring(inner, outer, (lead / 3).lower(), 1 + bound)
