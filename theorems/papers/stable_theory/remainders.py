"""Proven bounds of what is left of B(t) once the poles right of a line are taken out.

They rest on Cauchy's theorem and use no formula for a residue or a limit. So a claimed limit that
misses the projected population by more than the bound is false.
"""

from dataclasses import dataclass
from functools import cached_property

from flint import arb, ctx, fmpq

from ....numeric import rates
from ....numeric.errors import Unresolved
from ....numeric.precision import FIRST_BITS
from ....numeric.rates import RateModel
from ....numeric.rates.schedule import remembered
from ....numeric.real import ball
from .cells import Cells, Functions, Time
from .contours import ceiling_on_line
from .enclosures import greatest_fertility, initial_heads, least_mortality, near, norm

_SHARE_OF_GAP = fmpq(4, 5)  # Nearer the next root the rate is better and the constant worse.


def squares(function: Cells, x: fmpq) -> list[list[arb]]:
    """For each entry, the integral of the square of e^(-xt) times it."""
    return [[z.real for z in row] for row in function.damped(x).squared().integral().tolist()]


def product_bound(model: RateModel, x: fmpq) -> arb:
    """A bound of (1/2π) ∫ |Ψ̂ Ĝ| along Re z = x, by Schwarz's inequality and Parseval's identity."""
    with ctx.workprec(FIRST_BITS):
        f = Functions(model)
        G = [row[0] for row in squares(f.initial_births(), x)]
        products = (psi * g for row in squares(f.Psi, x) for psi, g in zip(row, G, strict=True))
        return sum((product.abs_upper().sqrt() for product in products), arb(0)).upper()


@dataclass(frozen=True, eq=False)
class Remainder:
    """For the line Re z = δ, which is not 0 if there is immigration."""

    model: RateModel
    delta: fmpq

    @cached_property
    def constant(self) -> arb:
        """At least M(δ) of (3.22). Immigrants add Ĥ, which is Ĝ of their density over z."""
        forcing = product_bound(rates.without_immigration(self.model), self.delta)
        with ctx.workprec(FIRST_BITS):
            if rates.has_immigration(self.model):
                forcing += product_bound(arrivals_as_heads(self.model), self.delta) / abs(
                    self.delta
                )
            return (ceiling_on_line(self.model, self.delta) * forcing).upper()

    def at(self, time: Time) -> arb:
        """For J at any time, and so for B from β on."""
        return self.constant * arb(self.delta * time).exp()

    def of_heads(self, time: Time, leading: arb | None = None) -> arb:
        """For the integral of |p(a, t) - leading term| over all ages, in a closed population.

        `leading` bounds the residue at r0, if that lies right of the line; it needs r0 > -μ.
        """
        return self.heads_factor(time, leading) * arb(self.heads_rate * time).exp()

    @property
    def heads_rate(self) -> fmpq:
        mu = least_mortality(self.model)
        assert isinstance(mu, fmpq)
        return max(self.delta, -mu)

    def heads_factor(self, time: Time, leading: arb | None) -> arb:
        """Cohorts born since time 0, the initial ones, and the leading term at ages past t."""
        model, heads = self.model, ball(initial_heads(self.model))
        early = ball(greatest_fertility(model)) * heads  # G, which ends at β.
        always = self.constant + early * arb(-self.delta * model.schedule.end).exp().max(arb(1))
        if leading is None:
            return always * time + heads
        return always * time + heads + leading / decay_of_stable_ages(model)


def decay_of_stable_ages(model: RateModel) -> arb:
    """r0 + μ."""
    return ball(rates.intrinsic_rate(model) + least_mortality(model))


def leading_size(model: RateModel) -> arb:
    return norm(rates.birth_limit(model).ball())


@remembered
def arrivals_as_heads(model: RateModel) -> RateModel:
    """The closed population that starts as one year's immigrants."""
    return rates.with_counts(model, [group.immigration for group in model.groups])


@remembered
def past_dominant_root(model: RateModel) -> Remainder:
    """On a line between r0 and the next root."""
    r0, second = rates.intrinsic_rate(model), rates.characteristic_root(model, 2).re
    return Remainder(model, line_between(model, near(r0), near(second), 1))


@remembered
def past_zero(model: RateModel) -> Remainder:
    """On a line between 0 and a negative r0."""
    return Remainder(model, line_between(model, fmpq(0), near(rates.intrinsic_rate(model)), 0))


def line_between(model: RateModel, right: fmpq, left: fmpq, passed: int) -> fmpq:
    """A line most of the way from right to left, with just so many roots on its right."""
    delta = right - _SHARE_OF_GAP * (right - left)
    if rates.root_count(model, delta) != passed or delta == 0:
        raise Unresolved("two roots are too close for a line between them")
    return delta
