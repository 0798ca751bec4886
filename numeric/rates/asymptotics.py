"""The long run: limits of births with and without immigration, and momentum."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from flint import fmpq

from ..elementary import exp
from ..errors import Undefined, Unresolved
from ..matrix import Matrix
from ..real import Number, certain_sign, total
from .building import checked_time
from .cohorts import (
    immigrant_births_limit,
    immigrant_births_transform,
    initial_births_transform,
    survival,
    surviving_immigrants,
)
from .growth import at_replacement, dominant_blocks, intrinsic_rate, net_reproduction_matrix
from .model import RateModel
from .schedule import remembered
from .stable import dominant_mode, mode_among, stable_heads
from .structure import blocks, moves, positive, states_of_descendants


@dataclass(frozen=True, eq=False)
class LongRun:
    """`births` is the limit of B(t), of B(t) / t or of e^(-r0 t) B(t), as r0 < 0, = 0 or > 0."""

    regime: Literal["stationary", "linear", "exponential"]
    births: Matrix


@remembered
def birth_limit(model: RateModel) -> Matrix:
    """The limit of e^(-r0 t) B(t) without immigration."""
    response = _response(model, [group.population for group in model.groups])
    return response @ initial_births_transform(model, dominant_mode(model).rate)


@remembered
def immigration_limit(model: RateModel) -> Matrix:
    """(I - K)^-1 H∞, the limit of B(t) in a population below replacement."""
    if _trend(model) >= 0:
        raise Undefined(
            "births settle at a level set by immigration only if the intrinsic rate is negative"
        )
    renewal = Matrix.identity(len(model.states)) - net_reproduction_matrix(model)
    return renewal.inverse() @ immigrant_births_limit(model)


@remembered
def long_run(model: RateModel) -> LongRun:
    """Which of the three regimes under constant immigration holds, with its limit."""
    trend = _trend(model)
    if trend < 0:
        return LongRun("stationary", immigration_limit(model))
    if trend == 0:
        response = _response(model, [group.immigration for group in model.groups])
        try:
            birth_limit(model)
        except Undefined:
            raise Unresolved(
                "B(t) / t is not computed when the initial population's births are unbounded too"
            ) from None
        return LongRun("linear", response @ immigrant_births_limit(model))
    rate = dominant_mode(model).rate
    forcing = initial_births_transform(model, rate) + immigrant_births_transform(model, rate)
    counts = [group.population + group.immigration for group in model.groups]
    return LongRun("exponential", _response(model, counts) @ forcing)


def long_run_density(model: RateModel, age: Number | int) -> Matrix:
    """The limit of p(a, t), of p(a, t) / t or of e^(-r0 t) p(a, t), by the regime."""
    years, limit = checked_time(age, "the age"), long_run(model)
    natives = survival(model, years) @ limit.births
    if limit.regime == "stationary":
        return natives + surviving_immigrants(model, years)
    return natives.scaled(exp(-dominant_mode(model).rate * years))


@remembered
def momentum(model: RateModel) -> Number:
    """The final population over the first, once all fertility is divided by R0; no immigration."""
    heads = total(group.population.total() for group in model.groups)
    if certain_sign(heads, "the initial population") == 0:
        raise Undefined("momentum is relative to the initial population, and the model has none")
    final = stable_heads(model, birth_limit(at_replacement(model)), fmpq(0)).total()
    if _some_live_for_ever(model):
        raise Unresolved("momentum is not computed when some people never die")
    return final / heads


def _trend(model: RateModel) -> int:
    if not blocks(model.schedule):
        return -1
    return certain_sign(intrinsic_rate(model), "the intrinsic rate")


def _response(model: RateModel, counts: list[Matrix]) -> Matrix:
    """The residue at r0 among the states in which these people have descendants."""
    n, mode = len(model.states), dominant_mode(model)
    if not mode.is_simple_pole() or len(mode.blocks[0].states) < n:
        reached = states_of_descendants(model.schedule, counts)
        leaders = [block for block in dominant_blocks(model) if reached[block.states[0]]]
        if not leaders:
            return Matrix(n, n, [0] * n * n)
        mode = mode_among(model, leaders, reached)
    if not mode.is_simple_pole():
        raise Undefined(
            "births have no such limit: one set of states feeds another with the same intrinsic "
            "rate, so they grow by a further power of t"
        )
    return mode.residue()


def _some_live_for_ever(model: RateModel) -> bool:
    """Whether the initial people or their descendants can reach a state with no way to die."""
    counts, n = [group.population for group in model.groups], len(model.states)
    present = states_of_descendants(model.schedule, counts)
    for group in model.groups:
        present = moves(group.transitions) @ (present | positive(group.population)[:, 0])
    last = model.groups[-1].transitions
    deaths = Matrix.column(-last.submatrix(range(n), [j]).total() for j in range(n))
    mortal = moves(last).T @ positive(deaths)[:, 0]
    return bool(np.any(present & ~mortal))
