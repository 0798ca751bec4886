"""Step the population through time, without any use of transforms or characteristic roots.

Each age group is a delay line: what enters at its first age leaves one width later, times the
group's survival, with the immigrants who joined. Its heads N obey N' = Q N + inflow - outflow +
arrivals, and B = Σ M N. The time step divides every width, so all of these are smooth within a
step and are held as `Curve`s.
"""

import math
from collections import deque
from dataclasses import dataclass
from functools import reduce

from flint import arb_mat, ctx, fmpq

from ..errors import LimitExceeded
from ..precision import FIRST_BITS
from .balls import advance, norm_bound, series_length
from .curves import Curve, Flow, constant, value_at
from .model import RateModel
from .schedule import is_zero

MAX_STEPS = 20_000
MAX_GROUP_STEPS = 200_000
_BRISK = 0.25  # The norm of Q from which damping the rounding errors is cheaper than more bits.


@dataclass(frozen=True)
class Plan:
    """What a projection follows, and its time step."""

    groups: int  # The first so many age groups are followed.
    counts_all: bool  # Heads are kept for all of them, not only for the fertile ones.
    renews: bool  # Newborns enter the population.
    step: fmpq
    speed: float  # A bound of the rates at which anything changes.
    drift: float  # The same for the fertile ages, in which rounding errors can feed on themselves.
    damps: bool  # Errors are carried from step to step by e^Q, and not by its series.

    @staticmethod
    def of(model: RateModel, *, counts_all: bool = False, renews: bool = True) -> "Plan":
        count = len(model.groups) if counts_all else len(model.schedule.widths)
        with ctx.workprec(FIRST_BITS):
            norms = [
                (float(norm_bound(g.transitions.ball())), float(norm_bound(g.fertility.ball())))
                for g in model.groups[:count]
            ]
        fertile = norms[: len(model.schedule.widths)]
        damps = any(moving > _BRISK for moving, _ in fertile)
        speed = max(map(sum, norms))
        drift = max((min(moving, _BRISK) + bearing for moving, bearing in fertile), default=0)
        grid = reduce(fmpq.gcd, model.widths[:count])
        step = grid / max(1, math.ceil(speed * float(grid) / 2))
        return Plan(count, counts_all, renews, step, speed, drift, damps)

    def locate(self, time: fmpq) -> tuple[int, fmpq]:
        """The step that holds this time, and the share of it that has passed."""
        index = max(int((time / self.step).ceil()) - 1, 0)
        most = min(MAX_STEPS, MAX_GROUP_STEPS // self.groups)
        if index > most:
            raise LimitExceeded(
                f"time {time} takes {index + 1:,} steps of {self.step} years, past the limit of "
                f"{most:,} steps for {self.groups} age groups"
            )
        return index, time / self.step - index

    def guard_bits(self, time: fmpq) -> int:
        """Room for the growth of rounding errors, coarse so that nearby times share their work."""
        return 32 * math.ceil((12 + min(1.5 * self.drift * float(time), 400)) / 32)


class Group:
    """One age group during a projection. Curves run over the latest step."""

    def __init__(self, model: RateModel, index: int, plan: Plan, degree: int) -> None:
        group, width, n = model.groups[index], model.widths[index], len(model.states)
        self.is_open = index == len(model.groups) - 1
        self.is_fertile = not is_zero(group.fertility)
        self.is_counted = self.is_fertile or plan.counts_all
        self.fertility = group.fertility.ball()
        self.delay = int(width / plan.step)
        self.inflows: deque[Curve] = deque(maxlen=self.delay + 1)
        self.heads: Curve = constant(group.population.ball(), degree)
        self._step, self._next_heads = plan.step, group.population.ball()
        rates, self._arrivals = group.transitions.ball(), group.immigration.ball()
        self._survival, self._damps = (rates * width).exp(), plan.damps
        self._joined, self._joining = arb_mat(n, 1), None
        if not is_zero(group.immigration):
            self._joined = advance(rates, self._joined, self._arrivals / width, width)[0]
            self._joining = constant(self._arrivals * (plan.step / width), degree)
        self._initial = group.population.ball() / width
        self._flow = self._heads_flow = Flow(rates * plan.step, degree)
        if index == 0 and plan.renews and self.is_fertile:
            # The first group's own children enter it at once.
            self._heads_flow = Flow((rates + self.fertility) * plan.step, degree)

    def outflow(self, step: int) -> Curve:
        """The density at the group's upper end. Call it once a step, before the inflow is added."""
        if step < self.delay:
            curve = self._flow.solve(self._initial, self._joining)
            self._initial = (
                self._flow.end(self._initial, self._joining) if self._damps else value_at(curve, 1)
            )
            return curve
        curve = [self._survival * derivative for derivative in self.inflows[-self.delay]]
        curve[0] += self._joined
        return curve

    def count(self, inflow: Curve, outflow: Curve | None) -> None:
        """Move `heads` on to the next step."""
        net = [a - b for a, b in zip(inflow, outflow, strict=True)] if outflow else list(inflow)
        net[0] = net[0] + self._arrivals
        forcing = [derivative * self._step for derivative in net]
        start = self._next_heads
        self.heads = self._heads_flow.solve(start, forcing)
        if self.is_fertile and not self._damps:
            self._next_heads = value_at(self.heads, 1)
        else:
            self._next_heads = self._heads_flow.end(start, forcing)


class Projection:
    """A population on its way through time, at the working precision that it was made at."""

    def __init__(self, model: RateModel, plan: Plan) -> None:
        self.degree = series_length(max(plan.speed * float(plan.step), 1e-3), ctx.prec - 8)
        self.groups = [Group(model, k, plan, self.degree) for k in range(plan.groups)]
        self.births: list[Curve] = []
        self._renews = plan.renews
        self._nothing = constant(arb_mat(len(model.states), 1), self.degree)

    def run_to(self, step: int) -> None:
        while len(self.births) <= step:
            self._take_step()

    def _take_step(self) -> None:
        step, (first, *later) = len(self.births), self.groups
        outflows = [None if group.is_open else group.outflow(step) for group in self.groups]
        births = self._nothing
        for group, inflow, outflow in zip(later, outflows, outflows[1:], strict=False):
            assert inflow is not None
            group.inflows.append(inflow)
            if group.is_counted:
                group.count(inflow, outflow)
            births = _with_children(births, group)
        if first.is_counted:
            first.count(births if self._renews else self._nothing, outflows[0])
        births = _with_children(births, first)
        first.inflows.append(births if self._renews else self._nothing)
        self.births.append(births)


def _with_children(births: Curve, group: Group) -> Curve:
    if not group.is_fertile:
        return births
    return [b + group.fertility * heads for b, heads in zip(births, group.heads, strict=True)]
