"""The fertility 0 ≤ β(t) ≤ β_max that keeps the population nearest a target p*, in floats.

The cost J = ∫∫ (p − p*)² da dt is summed over the scheme's cells after the start. Its gradient
comes from the adjoint of the scheme. Steepest descent, projected on the bounds, takes the step
lengths of Barzilai and Borwein and shortens them until J is below its recent worst.
"""

from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InvalidInput
from .scheme import Array, Scheme, advance, check_size, checked_array, simulate, whole
from .system import nonnegative

_MEMORY = 10
_SUFFICIENT_FALL = 1e-4
_HALVINGS = 40


@dataclass(frozen=True, eq=False)
class Optimum:
    """A stationary point of J if `converged`; with crowding it need not be the global minimum."""

    fertility: Array  # β in each step.
    densities: Array  # One row for the start and one for each step.
    cost: float
    final_error: float  # |p(T) − p*| / |p*| in the Euclidean norm.
    iterations: int
    converged: bool


def optimal_fertility(
    scheme: Scheme,
    start: Any,
    target: Any,
    years: int,
    *,
    max_fertility: Any = None,
    guess: Any = None,
    tolerance: float = 1e-6,
    max_iterations: int = 2000,
) -> Optimum:
    """Minimise J over `years`, with β at most `max_fertility` (the critical one unless given).

    Descent begins at the constant β `guess`, or halfway to the bound. It has converged when, to
    first order, no admissible change lowers J by more than `tolerance` times J.
    """
    steps = round(whole(years, "years") / scheme.step)
    check_size(scheme, steps)
    start = checked_array(start, "start", len(scheme.ages))
    target = checked_array(target, "target", len(scheme.ages))
    if not target.any():
        raise InvalidInput("target is zero at every age")
    bound = scheme.critical_fertility
    if max_fertility is not None:
        bound = float(nonnegative(max_fertility, "max_fertility"))
    level = bound / 2 if guess is None else min(bound, float(nonnegative(guess, "guess")))
    tolerance = float(nonnegative(tolerance, "tolerance"))
    limit = whole(max_iterations, "max_iterations")

    beta = np.full(steps, level)
    path = simulate(scheme, start, beta)
    recent = deque([cost(scheme, path, target)], maxlen=_MEMORY)
    gradient = adjoint_gradient(scheme, path, beta, target)
    # Where the target can be met, J tends to 0 and is no yardstick.
    floor = tolerance * cost(scheme, 0 * path, target)
    length, iterations = bound / (abs(gradient).max() or 1), 0
    while True:
        promise = (gradient * (beta - np.where(gradient > 0, 0, bound))).sum()
        converged = bool(promise <= tolerance * max(recent[-1], floor))
        if converged or iterations == limit:
            break
        move = np.clip(beta - length * gradient, 0, bound) - beta
        for _ in range(_HALVINGS):
            trial = np.clip(beta + move, 0, bound)
            trial_path = advance(scheme, start, trial)
            value = cost(scheme, trial_path, target)
            if value < max(recent) + _SUFFICIENT_FALL * (gradient * move).sum():
                break
            move /= 2
        else:
            break  # Rounding hides any further fall.
        slope = adjoint_gradient(scheme, trial_path, trial, target)
        curvature = (move * (slope - gradient)).sum()
        length = (move * move).sum() / curvature if curvature > 0 else 2 * length
        beta, path, gradient, iterations = trial, trial_path, slope, iterations + 1
        recent.append(value)
    error = np.sqrt(((path[-1] - target) ** 2).sum() / (target**2).sum())
    return Optimum(beta, path, float(recent[-1]), float(error), iterations, converged)


def cost(scheme: Scheme, path: Array, target: Array) -> Any:
    misses = path[1:] - target
    return (misses * misses).sum() * scheme.step * scheme.step


def adjoint_gradient(scheme: Scheme, path: Array, fertility: Array, target: Array) -> Array:
    """∂J/∂β for each step, from one sweep backwards along the path of this fertility.

    The adjoint q is the change in J for one more person in a cell. It is the grid's form of
    −q_t − q_a = −(μ + 2δp) q + β k h q(0, t) + 2 (p − p*), and the gradient is q(0, t) ∫ k h p da.
    """
    crowded = 1 + scheme.crowding * path[1:-1, :-1]
    slopes, mothers = scheme.survival / (crowded * crowded), scheme.maternity[1:]
    adjoint = 2 * (path[1:] - target) * scheme.step * scheme.step
    for t in range(len(fertility) - 1, 0, -1):
        later = adjoint[t]
        adjoint[t - 1, :-1] += slopes[t - 1] * (later[1:] + mothers * (later[0] * fertility[t]))
    return adjoint[:, 0] * (path[1:, 1:] * mothers).sum(axis=1)
