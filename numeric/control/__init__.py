"""An age-structured population steered by its total fertility β(t):

    (∂/∂a + ∂/∂t) p = −(μ(a) + δ p) p,        p(0, t) = β(t) ∫ k(a) h(a) p(a, t) da.

p counts both sexes per year of age, k is the female share, the pattern h has integral 1, and δ = 0
is the linear system. l(a) is survival from birth and L(a) its integral. The model is that of
A. Mimura, Control of Age-Dependent Population Systems.

For constant β, results are certified. Simulation and optimal control use a first-order `Scheme`
in floats.
"""

from .descent import Optimum, optimal_fertility
from .feedback import Stability, stability, transfer_function
from .linear import (
    critical_fertility,
    fertility_for_support_ratio,
    growth_rate,
    rate_for_support_ratio,
    stable_support_ratio,
)
from .nonlinear import Equilibrium, equilibrium
from .scheme import Scheme, discretise, simulate
from .system import ControlledSystem, controlled_system

__all__ = [
    "ControlledSystem",
    "Equilibrium",
    "Optimum",
    "Scheme",
    "Stability",
    "controlled_system",
    "critical_fertility",
    "discretise",
    "equilibrium",
    "fertility_for_support_ratio",
    "growth_rate",
    "optimal_fertility",
    "rate_for_support_ratio",
    "simulate",
    "stability",
    "stable_support_ratio",
    "transfer_function",
]
