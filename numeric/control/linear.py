"""The linear system under constant fertility: growth, replacement and the support ratio.

Crowding is ignored here; this is also the nonlinear system while its population is small.
"""

from collections.abc import Iterable
from typing import Any

from flint import acb, arb, fmpq

from ..certified import DEFAULT_DIGITS, Certified, certify
from ..elementary import exp
from ..errors import InvalidInput, Undefined
from ..real import Number, Real, ball, certain_sign, reciprocal, sign, total
from .crossing import zero_of_falling
from .system import ControlledSystem, Span, nonnegative


def critical_fertility(system: ControlledSystem, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """β_cr = 1 / ∫ k h l da, at which the linear system neither grows nor shrinks."""
    return certify(reciprocal(unit_reproduction(system)), digits)


def growth_rate(system: ControlledSystem, beta: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The real r with β ∫ k h l exp(−ra) da = 1."""
    return certify(_rate(system, beta), digits)


def stable_support_ratio(
    system: ControlledSystem, beta: Any, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """Ages 15 to under 65 over ages from 65, in the stable population of this fertility."""
    rate = _rate(system, beta)
    if certain_sign(rate + system.spans[-1].mortality, "r plus the last death rate") <= 0:
        raise Undefined("births fall faster than the oldest die, so no age distribution is stable")
    return certify(Real(lambda: _support_ratio(system, ball(rate))), digits)


def rate_for_support_ratio(
    system: ControlledSystem, ratio: Any, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The one r for which the age distribution l(a) exp(−ra) has this support ratio."""
    return certify(_rate_for(system, ratio), digits)


def fertility_for_support_ratio(
    system: ControlledSystem, ratio: Any, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The one constant β whose stable population has this support ratio."""
    rate = _rate_for(system, ratio)
    return certify(Real(lambda: 1 / unit_transform(system, acb(ball(rate))).real), digits)


def unit_reproduction(system: ControlledSystem) -> Number:
    """∫ k h l da."""
    return total(span.maternity * span.lived for span in system.fertile)


def unit_transform(system: ControlledSystem, s: acb) -> acb:
    """An enclosure of ∫ k h l exp(−sa) da at the working precision."""
    return sum((ball(span.maternity) * _discounted(span, s) for span in system.fertile), acb(0))


def _discounted(span: Span, s: acb) -> acb:
    """∫ l exp(−sa) da over the span; for the open one, Re s must exceed −μ."""
    at_start, decay = ball(span.survival) * (-s * span.start).exp(), s + ball(span.mortality)
    if span.width is None:
        return at_start / decay
    z = -decay * span.width
    # ₁F₁(1; 2; z) is (exp z − 1) / z without its hole at 0.
    return at_start * span.width * (z.expm1() / z if abs(z) > 2**-20 else z.hypgeom_1f1(1, 2))


def _support_ratio(system: ControlledSystem, rate: arb) -> arb:
    def heads(spans: Iterable[Span]) -> arb:
        return sum((_discounted(span, acb(rate)).real for span in spans), arb(0))

    return heads(system.working) / heads(system.old)


def _rate(system: ControlledSystem, beta: Any) -> Number:
    fertility = nonnegative(beta, "beta")
    if not sign(fertility):
        raise Undefined("without births there is no growth rate")
    reproduction = fertility * unit_reproduction(system)
    if isinstance(reproduction, fmpq) and reproduction == 1:
        return fmpq(0)
    return zero_of_falling(lambda r: (ball(fertility) * unit_transform(system, acb(r)).real).log())


def _rate_for(system: ControlledSystem, ratio: Any) -> Number:
    wanted, last = nonnegative(ratio, "ratio"), system.spans[-1].mortality
    if not sign(wanted):
        raise InvalidInput("ratio must be positive")

    # The old are older than every worker, so the ratio rises from 0 to ∞ with x = log(r + μ).
    def shortfall(x: arb) -> arb:
        return (ball(wanted) / _support_ratio(system, x.exp() - ball(last))).log()

    return exp(zero_of_falling(shortfall)) - last
