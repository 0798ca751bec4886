"""The birth loop as a feedback system: its transfer function, gain and stability.

Cut at the birth boundary, the system turns an inflow exp(st) into births G(s) exp(st), where

    G(s) = β ∫ k h l exp(−sa) / (1 + c L)² da,

with c = 0 about the zero state and c = δ B about the positive equilibrium. The kernel is
nonnegative, so |G(iω)| is greatest at ω = 0 and the small-gain condition G(0) < 1 is exact.
"""

import numbers
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from flint import acb, arb, ctx, fmpq

from ..certified import DEFAULT_DIGITS, Certified, certify
from ..coercion import as_number
from ..errors import InvalidInput, Unresolved
from ..precision import precisions
from ..real import Number, ball, certain_sign, total
from ..scalars import Complex
from .linear import unit_transform
from .nonlinear import equilibrium_pressure
from .system import ControlledSystem, Span, nonnegative

State: TypeAlias = Literal["zero", "equilibrium"]

_MAX_LOCUS_POINTS = 20_000


@dataclass(frozen=True)
class Stability:
    """`encirclements` of +1 by the locus G(iω) count the roots of G(s) = 1 with Re s > 0."""

    gain: Certified
    verdict: Literal["stable", "marginal", "unstable"]
    encirclements: int


def transfer_function(
    system: ControlledSystem,
    beta: Any,
    s: Any,
    *,
    about: State = "zero",
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """G(s) for a real or complex s, as a complex number. The frequency locus is s = iω."""
    fertility = nonnegative(beta, "beta")
    pressure = _pressure(system, fertility, about)
    is_complex = isinstance(s, numbers.Complex) and not isinstance(s, numbers.Real)
    point = Complex(
        *(as_number(part, "s") for part in ((s.real, s.imag) if is_complex else (s, 0)))
    )

    def enclose() -> acb:
        if about == "zero":
            return ball(fertility) * unit_transform(system, point.ball())
        parts = (_crowded_transform(span, ball(pressure), point.ball()) for span in system.fertile)
        return ball(fertility) * sum(parts, acb(0))

    return certify(Complex.lazy(enclose), digits)


def stability(
    system: ControlledSystem, beta: Any, *, about: State = "zero", digits: int = DEFAULT_DIGITS
) -> Stability:
    """The greatest gain over all frequencies, and what follows from it, with certainty."""
    fertility = nonnegative(beta, "beta")
    c = _pressure(system, fertility, about)
    gain = fertility * total(
        span.maternity
        * span.lived
        / ((1 + c * span.lived_before) * (1 + c * (span.lived_before + span.lived)))
        for span in system.fertile
    )
    side = certain_sign(gain - 1, "the gain less 1")
    if side <= 0:
        return Stability(certify(gain, digits), "marginal" if side == 0 else "stable", 0)
    # Only the zero state gets here: about an equilibrium the gain is below 1.
    for bits in precisions():
        with ctx.workprec(bits):
            if (turns := _encirclements(system, ball(fertility), ball(gain))) is not None:
                return Stability(certify(gain, digits), "unstable", turns)
    raise Unresolved("the frequency locus passes too near +1 for its turns to be counted")


def _pressure(system: ControlledSystem, beta: Number, about: State) -> Number:
    if about not in ("zero", "equilibrium"):
        raise InvalidInput(f"about is {about!r}, but it must be 'zero' or 'equilibrium'")
    return fmpq(0) if about == "zero" else equilibrium_pressure(system, beta)


def _crowded_transform(span: Span, pressure: arb, s: acb) -> acb:
    assert span.width is not None  # The open span has no births.
    survival, before, rate = ball(span.survival), ball(span.lived_before), ball(span.mortality)

    # Meromorphic, so a pole shows as a ball that is not finite and the flag can be ignored.
    def kernel(x: acb, _analytic: bool) -> acb:
        alive = (-rate * x).exp()
        lived = x if rate.is_zero() else -(-rate * x).expm1() / rate
        crowded = 1 + pressure * (before + survival * lived)
        return survival * alive * (-s * (x + span.start)).exp() / (crowded * crowded)

    return ball(span.maternity) * acb.integral(kernel, 0, span.width)


def _encirclements(system: ControlledSystem, beta: arb, gain: arb) -> int | None:
    """Follow the argument of 1 − G(iω) from ω = 0, where it is π, or give None."""
    fertile = system.fertile
    # |G'(iω)| is at most the gain times the last fertile age.
    speed = gain * system.end_of_childbearing
    # By parts, |G(iω)| is at most the total variation of the kernel over ω.
    variation = 2 * beta * sum((ball(span.maternity * span.survival) for span in fertile), arb(0))
    frequency, here, angle = arb(0), acb(1 - gain), arb.pi()
    for _ in range(_MAX_LOCUS_POINTS):
        if frequency > variation:
            # From here on |G| < 1, so the argument returns to 0 without another turn.
            turns = ((here.arg() - angle) / arb.pi() + 1).unique_fmpz()
            return None if turns is None else int(turns)
        # The step stays in a disc that leaves out 0, so the principal argument is the true turn.
        step = (abs(here) / speed * 0.75).lower()
        if not step > 0:
            return None
        frequency = (frequency + step).lower()
        there = 1 - beta * unit_transform(system, acb(0, frequency))
        here, angle = there, angle + (there / here).arg()
    raise Unresolved(f"the frequency locus needs more than {_MAX_LOCUS_POINTS:,} points")
