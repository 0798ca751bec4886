"""Theorem 5.2 for a differentiable Ψ, as the text asks: its formulas against a simulation.

There is one state, with death rate 1. Below age 1, Ψ(a) = 3 R0 (1 - a)² and φ = m = 1.
"""

import math
from collections.abc import Callable

import numpy as np

from ...check import Check
from .simulation import System, against_simulation

_YEARS = 10  # By then the transients are far below the error of the scheme.


def fertility(a: float, R0: float = 1) -> float:
    return 3 * R0 * max(0, 1 - a) ** 2 * math.exp(a)


def births_settle(check: Check, sign: int) -> None:
    """For r0 of this sign."""
    from scipy.integrate import quad
    from scipy.optimize import brentq

    R0 = 1 + sign / 2

    def born_to(density: Callable[[float], float]) -> float:
        return quad(lambda a: fertility(a, R0) * density(a), 0, 1)[0]

    def G_hat(z: float) -> float:
        return born_to(lambda a: -math.expm1(-(1 + z) * a) / (1 + z))

    root = brentq(
        lambda r: born_to(lambda a: math.exp(-(1 + r) * a)) - 1, -10, 10, full_output=True
    )
    r0 = root[1].root
    mean_age, H = born_to(lambda a: a * math.exp(-(1 + r0) * a)), G_hat(0)
    system = System(lambda _: -1, lambda a: fertility(a, R0), lambda _: 1, lambda _: 1, 1)

    def observed(cells: int) -> np.ndarray:
        *_, before, last = system.births(_YEARS, cells)
        return last if sign < 0 else last - before if sign == 0 else last * math.exp(-r0 * _YEARS)

    if sign < 0:
        limit = H / (1 - R0)
    elif sign == 0:
        limit = H / mean_age
    else:
        limit = (G_hat(r0) + G_hat(r0) / r0) / mean_age
    with check.case("differentiable Ψ"):
        against_simulation(check, "the limit holds for Ψ = 3 R₀ (1 − a)²", limit, observed)
