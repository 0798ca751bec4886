"""How far a projection can still be from its limit.

Once the initial population has had its last birth, each ratio Bᵢ(t) / (exp(λ₀t) u₀ᵢ) is a weighted
mean of the ratios at earlier times within one fertile span. Their range over one such span thus
holds all later ratios and their limit, with no use of (2.7).
"""

import math
from functools import reduce

from flint import arb, arb_mat, ctx, fmpq

from ....numeric import rates
from ....numeric.matrix import Matrix
from ....numeric.precision import FIRST_BITS
from ....numeric.rates.curves import Flow, polynomials
from ....numeric.rates.projection import Plan, Projection
from ....numeric.real import ball
from ...check import Check

_SPANS = 7
# The range is taken term by term, and a second root close to the third may beat against it.
_ALLOWANCE = 20


class Settling:
    """`low` and `high` bound the ratios from `time` on, and `spread` is their relative distance."""

    def __init__(self, model: rates.RateModel) -> None:
        self._model, self._plan = model, Plan.of(model)
        self._span = model.schedule.end
        self.time = _SPANS * self._span
        with ctx.workprec(FIRST_BITS + self._plan.guard_bits(self.time)):
            self._projection = Projection(model, self._plan)
            self._projection.run_to(int(self.time / self._plan.step))
            self._early = self._range(self._span)
            self.low, self.high = self._range(self.time - self._span)
        self.spread = (self.high - self.low) / self.high

    def heads(self) -> tuple[fmpq, Matrix]:
        """A time by which all closed age groups were born within the bounds, and their heads."""
        model = self._model
        time = self.time + model.ages[-1]
        closed, states = range(len(model.groups) - 1), range(len(model.states))
        return time, rates.population_by_group(model, time).submatrix(closed, states)

    def check_pace(self, check: Check) -> None:
        """The range must have shrunk as fast as the second root demands."""
        model = self._model
        gap = float(rates.intrinsic_rate(model) - rates.characteristic_root(model, 2).re)
        first = float((self._early[1] - self._early[0]) / self.high)
        due = _ALLOWANCE * first * math.exp(-gap * float(self.time - 2 * self._span))
        why = f"{_ALLOWANCE} times the first range, shrunk at the gap to the second root"
        check.at_most("the range of the ratios shrinks as due", self.spread, due, why=why)

    def _range(self, start: fmpq) -> tuple[fmpq, fmpq]:
        h, rate = self._plan.step, ball(rates.intrinsic_rate(self._model))
        shares = rates.stable_births(self._model).ball().entries()
        discounting = Flow(arb_mat([[-rate * h]]), self._projection.degree)
        ratios = []
        for step in range(int(start / h), int((start + self._span) / h)):
            (discount,) = polynomials(discounting.solve(arb_mat([[(-rate * h * step).exp()]])))
            for births, share in zip(
                polynomials(self._projection.births[step]), shares, strict=True
            ):
                ratios.append((births * discount)(arb(0).union(arb(1))) / share)
        hull = reduce(arb.union, ratios)
        return hull.lower().fmpq(), hull.upper().fmpq()
