"""Matrix population models, for exact, lazy or interval entries.

Entry (i, j) is the flow from j to i, and states count from 0. Results are lazy, and every enclosure
holds for all values that the entries may take. `public` has the same functions for Python users.
"""

from .eigenvectors import elasticity, reproductive_value, sensitivity, stable_distribution
from .euler_lotka import lotka_rate
from .generations import (
    generation_time,
    life_expectancy,
    mean_age_of_mothers,
    net_reproduction,
    type_reproduction,
)
from .growth import damping_ratio, spectral_radius
from .projection import inertia, project
from .spectrum import eigenvalues
from .structure import is_irreducible, is_primitive, leslie, period, strong_components, without

__all__ = [
    "damping_ratio",
    "eigenvalues",
    "elasticity",
    "generation_time",
    "inertia",
    "is_irreducible",
    "is_primitive",
    "leslie",
    "life_expectancy",
    "lotka_rate",
    "mean_age_of_mothers",
    "net_reproduction",
    "period",
    "project",
    "reproductive_value",
    "sensitivity",
    "spectral_radius",
    "stable_distribution",
    "strong_components",
    "type_reproduction",
    "without",
]
