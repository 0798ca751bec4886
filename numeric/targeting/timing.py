"""When a newborn's first descendants in the target states are born. States count from 0.

Let X(t) be the births at time t in a line of descent that is cut at every target birth. Then
X = Ψ + Ψ * (I − P) X, and the target kernel A₊ is P X. Each fertile age group is a delay line, as
in `rates.projection`; the founder is followed apart, since she is a point mass.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import count

from flint import arb_mat, ctx, fmpq

from ..matrix import Matrix
from ..rates import RateModel, survival
from ..rates.balls import identity, series_length
from ..rates.curves import Curve, Flow, constant, value_at
from ..rates.projection import Plan
from ..rates.schedule import is_zero
from ..real import AtPrecision
from .lifetime import scaling


def first_target_births(
    model: RateModel, targets: Sequence[int], times: Sequence[fmpq]
) -> list[Matrix]:
    """A₊ at each time; at a jump, the value just after it."""
    n = len(model.states)
    if not model.schedule.widths or not times:
        return [Matrix.diagonal([0] * n) for _ in times]
    plan, last = Plan.of(model), max(times)
    plan.locate(last)  # Refuses a time that takes too many steps.
    elsewhere = scaling(n, targets, 0)

    def enclose() -> dict[fmpq, arb_mat]:
        with ctx.workprec(ctx.prec + plan.guard_bits(last)):
            keep, values = elsewhere.ball(), {}
            curves, step, curve = _births_by_step(model, plan, keep), -1, []
            for time in sorted(times):
                while step + 1 <= time / plan.step:
                    step, curve = step + 1, next(curves)
                values[time] = (identity(n) - keep) * value_at(curve, time / plan.step - step)
            return values

    shared = AtPrecision(enclose)
    return [Matrix.lazy(n, n, lambda time=time: shared()[time]) for time in times]


def _births_by_step(model: RateModel, plan: Plan, keep: arb_mat) -> Iterator[Curve]:
    schedule, h, n = model.schedule, plan.step, len(model.states)
    degree = series_length(max(plan.speed * float(h), 1e-3), ctx.prec - 8)
    nothing = constant(arb_mat(n, n), degree)
    edges = [int(age / h) for age in schedule.ages]
    reaching = [survival(model, age).ball() * keep * h for age in schedule.ages]
    fertility = [rates.ball() for rates in schedule.fertility]
    ageing = [Flow(rates.ball() * h, degree) for rates in schedule.transitions]
    # The first group's own children enter it at once.
    youngest = Flow((schedule.transitions[0].ball() + keep * fertility[0]) * h, degree)
    heads = {k: nothing[0] for k, rates in enumerate(schedule.fertility) if not is_zero(rates)}
    history: deque[Curve] = deque(maxlen=edges[-1])
    founder = identity(n)

    def passing(edge: int) -> Curve:
        delay = edges[edge]
        return _times(reaching[edge], history[-delay]) if delay <= len(history) else nothing

    for step in count():
        births = nothing
        if step < edges[-1]:
            group = model.group_at(step * h)
            alive = ageing[group].solve(founder)
            founder, births = value_at(alive, 1), _times(fertility[group], alive)
        for k in reversed(heads):
            entering = passing(k) if k else _times(reaching[0], births)
            net = [a - b for a, b in zip(entering, passing(k + 1), strict=True)]
            present = (ageing[k] if k else youngest).solve(heads[k], net)
            heads[k] = value_at(present, 1)
            births = [b + fertility[k] * x for b, x in zip(births, present, strict=True)]
        history.append(births)
        yield births


def _times(matrix: arb_mat, curve: Curve) -> Curve:
    return [matrix * derivative for derivative in curve]
