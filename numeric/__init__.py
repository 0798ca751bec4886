"""Certified numbers for matrix models and multistate rate models.

Each function takes nested lists, NumPy arrays or SymPy matrices, and `digits=`. A result is a
`Certified`: an mpmath value with a proven radius. Entry (i, j) is the flow from j to i.
"""

from typing import TYPE_CHECKING

from .lazy_exports import exports_from

if TYPE_CHECKING:
    from .certified import Certified
    from .errors import InvalidInput, LimitExceeded, NumericError, Undefined, Unresolved
    from .matrices.public import (
        damping_ratio,
        eigenvalues,
        elasticity,
        generation_time,
        inertia,
        is_irreducible,
        is_primitive,
        leslie,
        life_expectancy,
        lotka_rate,
        mean_age_of_mothers,
        net_reproduction,
        period,
        project,
        reproductive_value,
        sensitivity,
        spectral_radius,
        stable_distribution,
        strong_components,
        type_reproduction,
        without,
    )
    from .rates import mpmath_model
    from .rates.public import (
        CharacteristicRoot,
        RateModel,
        birth_limit,
        births,
        characteristic_root,
        characteristic_roots,
        immigration_limit,
        intrinsic_rate,
        long_run,
        maternity_transform,
        momentum,
        net_reproduction_matrix,
        population_by_group,
        population_density,
        rate_model,
        reproductive_value_at,
        residue,
        root_count,
        stable_age_distribution,
        survival,
        total_reproductive_value,
        without_immigration,
    )

__all__ = [
    "Certified",
    "CharacteristicRoot",
    "InvalidInput",
    "LimitExceeded",
    "NumericError",
    "RateModel",
    "Undefined",
    "Unresolved",
    "birth_limit",
    "births",
    "characteristic_root",
    "characteristic_roots",
    "damping_ratio",
    "eigenvalues",
    "elasticity",
    "generation_time",
    "immigration_limit",
    "inertia",
    "intrinsic_rate",
    "is_irreducible",
    "is_primitive",
    "leslie",
    "life_expectancy",
    "long_run",
    "lotka_rate",
    "maternity_transform",
    "mean_age_of_mothers",
    "momentum",
    "mpmath_model",
    "net_reproduction",
    "net_reproduction_matrix",
    "period",
    "population_by_group",
    "population_density",
    "project",
    "rate_model",
    "reproductive_value",
    "reproductive_value_at",
    "residue",
    "root_count",
    "sensitivity",
    "spectral_radius",
    "stable_age_distribution",
    "stable_distribution",
    "strong_components",
    "survival",
    "total_reproductive_value",
    "type_reproduction",
    "without",
    "without_immigration",
]

__getattr__ = exports_from(
    __name__, __all__, ".errors", ".certified", ".matrices.public", ".rates.public", ".rates"
)
