"""Hold values from mpmath against Arb's enclosures, digit for digit."""

from collections.abc import Sequence
from typing import Any

from flint import acb, arb, ctx, fmpq

from ....numeric.coercion import dyadic
from ....numeric.precision import bits_for
from ....numeric.real import Real
from ....numeric.scalars import Complex
from ...check import Check

DIGITS = 50


def same_digits(check: Check, what: str, found: Sequence[Any], enclosed: Sequence[Any]) -> None:
    """mpmath proves nothing, so a difference can only veto the verdict."""
    worst = arb(len(found) != len(enclosed))
    with ctx.workprec(bits_for(DIGITS + 15)):
        for x, exact in zip(found, enclosed, strict=False):
            true = Complex.of(exact).ball()
            gap = acb(arb(dyadic(x.real)), arb(dyadic(x.imag))) - true
            worst = worst.max(abs(gap) / abs(true)).upper()
    with check.cross_check():
        label = f"{what}: the relative difference of mpmath from Arb is below 1e-{DIGITS}"
        check.compare(label, Real(lambda: worst), "<", fmpq(1, 10**DIGITS))
