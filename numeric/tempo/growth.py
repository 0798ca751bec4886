"""Net reproduction and the Euler–Lotka root of a piecewise polynomial schedule.

Survival is l(a) = exp(-∫μ). With a table of l(a), multiply the schedule by it and pass no μ.
"""

import math

from flint import arb, arb_mat, ctx, fmpq, fmpq_poly

from ..errors import Undefined
from ..piecewise import Exact, Piecewise
from ..rates.crossing import Crossing
from ..real import Number, Real

NO_MORTALITY = Piecewise.polynomial()
_GUARD_BITS = 32


def euler_lotka(births: Piecewise, mortality: Piecewise, rate: Exact) -> Number:
    """∫ births(a) l(a) e^(-rate a) da, for a force of mortality that is constant in pieces."""
    stretches = _stretches(births, mortality)
    if all((hazard + fmpq_poly([0, rate])).is_zero() for *_, hazard in stretches):
        return births.integral()
    return Real(lambda: _discounted(stretches, arb(rate), 0))


def net_reproduction(births: Piecewise, mortality: Piecewise = NO_MORTALITY) -> Number:
    return euler_lotka(births, mortality, 0)


def intrinsic_rate(births: Piecewise, mortality: Piecewise = NO_MORTALITY) -> Number:
    """The r at which `euler_lotka` is 1, for births that are nowhere negative."""
    stretches = _stretches(births, mortality)
    if not stretches:
        raise Undefined("nobody gives birth, so there is no intrinsic rate")
    hazard = stretches[0][-1]
    if births.integral() == 1 and hazard[0] == 0 and all(s[-1] == hazard for s in stretches):
        return -hazard[1]

    def taylor(r: arb, count: int) -> list[arb_mat]:
        return [arb_mat([[_discounted(stretches, r, k) / math.factorial(k)]]) for k in range(count)]

    return Real(Crossing(taylor).enclose)


_Stretch = tuple[fmpq, fmpq, fmpq_poly, fmpq_poly]  # Start, end, births and ∫μ.


def _stretches(births: Piecewise, mortality: Piecewise) -> list[_Stretch]:
    hazard, stretches = mortality.antiderivative(), []
    for low, high, piece in births.segments():
        if not piece.is_zero():
            if low is None or high is None:
                raise Undefined("childbearing must start and end at some age")
            stretches += [(start, end, piece, h) for start, end, h in hazard.segments(low, high)]
    return stretches


def _discounted(stretches: list[_Stretch], rate: arb, order: int) -> arb:
    """That derivative of the Euler–Lotka integral in the rate."""
    total = arb(0)
    with ctx.workprec(ctx.prec + _GUARD_BITS):
        for start, end, births, hazard in stretches:
            width = end - start
            weight = (births * fmpq_poly([0, -1]) ** order)(fmpq_poly([start, width]))
            scale = (-rate * start - hazard(start)).exp() * width
            exponent = -(rate + hazard[1]) * width
            # ∫ u^k e^(zu) du over [0, 1] is 1F1(k+1; k+2; z)/(k+1), with no trouble at z = 0.
            for k, coefficient in enumerate(weight.coeffs()):
                total += scale * exponent.hypgeom_1f1(k + 1, k + 2) * (coefficient / (k + 1))
    return total
