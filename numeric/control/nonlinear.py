"""The positive equilibrium of the crowded system, pe(a) = B l(a) / (1 + δ B L(a)).

Since L' = l, every integral of pe is a logarithm. All of them depend on δ and B through the
pressure c = δ B alone.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from flint import arb

from ..certified import DEFAULT_DIGITS, Certified, certify
from ..elementary import exp
from ..errors import Undefined
from ..real import Number, Real, ball, certain_sign, sign
from .crossing import zero_of_falling
from .linear import unit_reproduction
from .system import ControlledSystem, Span, nonnegative


@dataclass(frozen=True)
class Equilibrium:
    births: Certified  # B, a year.
    total: Certified
    support_ratio: Certified


def equilibrium(
    system: ControlledSystem, beta: Any, *, digits: int = DEFAULT_DIGITS
) -> Equilibrium:
    """The one positive stationary state. Raises `Undefined` unless δ > 0 and β > β_cr."""
    pressure = equilibrium_pressure(system, nonnegative(beta, "beta"))
    births = pressure / system.crowding

    def heads(spans: Iterable[Span]) -> Number:
        return births * Real(lambda: sum((_lived(span, ball(pressure)) for span in spans), arb(0)))

    values = births, heads(system.spans), heads(system.working) / heads(system.old)
    return Equilibrium(*(certify(value, digits) for value in values))


def equilibrium_pressure(system: ControlledSystem, beta: Number) -> Number:
    """δ B: the c > 0 with β ∫ k h l / (1 + c L) da = 1."""
    if not sign(system.crowding):
        raise Undefined("without crowding there is no isolated positive equilibrium")
    if certain_sign(beta * unit_reproduction(system) - 1, "β − β_cr") <= 0:
        raise Undefined("fertility is not above the critical one, so only zero is stationary")

    def surplus(x: arb) -> arb:
        births = (ball(span.maternity) * _lived(span, x.exp()) for span in system.fertile)
        return ball(beta) * sum(births, arb(0)) - 1

    return exp(zero_of_falling(surplus))


def _lived(span: Span, pressure: arb) -> arb:
    """∫ l / (1 + c L) da over the span."""
    growth = pressure * ball(span.lived) / (1 + pressure * ball(span.lived_before))
    return growth.log1p() / pressure
