"""Multistate stable population theory for rates that are constant within age groups.

Results are the lazy numbers of `lotkacheck.numeric`: every enclosure contains the true value, also
for lazy or interval rates. `Undefined` names the mathematical reason why a quantity does not
exist, and `Unresolved` says that this could not be decided. Notation follows H. Inaba (1987):

    L(a)    survival                    Ψ = M L   net maternity, Ψ̂ its Laplace transform
    K       Ψ̂(0)                        r0        where Ψ̂ has spectral radius 1
    ψ0, f0  Perron vectors of Ψ̂(r0)     G, H      births to the initial population, to immigrants

`model` gives the equations, `public` the same functions for plain Python data, and `mpmath_route`
an independent computation of roots and residues.
"""

from .asymptotics import (
    LongRun,
    birth_limit,
    immigration_limit,
    long_run,
    long_run_density,
    momentum,
)
from .building import (
    build_model,
    has_immigration,
    scale_fertility,
    with_counts,
    without_immigration,
)
from .cohorts import (
    immigrant_births_limit,
    immigrant_births_transform,
    initial_births_transform,
    initial_births_transform_ball,
    survival,
    surviving_immigrants,
)
from .dynamics import (
    births,
    immigrant_births,
    initial_births,
    population_by_group,
    population_density,
    total_population,
    total_reproductive_value,
)
from .growth import (
    at_replacement,
    intrinsic_rate,
    is_irreducible,
    maternity_transform,
    maternity_transform_ball,
    net_reproduction_matrix,
    net_reproduction_rate,
)
from .handover import mpmath_model
from .model import AgeGroup, RateModel
from .mpmath_route import MpmathModel
from .residues import (
    BirthExpansion,
    birth_coefficients,
    birth_expansion,
    laurent_coefficients,
    residue,
)
from .spectrum import Root, characteristic_root, root_count, roots_in_box, roots_right_of
from .stable import (
    newborn_values,
    reproductive_value_at,
    stable_age_distribution,
    stable_births,
    stable_density,
)

__all__ = [
    "AgeGroup",
    "BirthExpansion",
    "LongRun",
    "MpmathModel",
    "RateModel",
    "Root",
    "at_replacement",
    "birth_coefficients",
    "birth_expansion",
    "birth_limit",
    "births",
    "build_model",
    "characteristic_root",
    "has_immigration",
    "immigrant_births",
    "immigrant_births_limit",
    "immigrant_births_transform",
    "immigration_limit",
    "initial_births",
    "initial_births_transform",
    "initial_births_transform_ball",
    "intrinsic_rate",
    "is_irreducible",
    "laurent_coefficients",
    "long_run",
    "long_run_density",
    "maternity_transform",
    "maternity_transform_ball",
    "momentum",
    "mpmath_model",
    "net_reproduction_matrix",
    "net_reproduction_rate",
    "newborn_values",
    "population_by_group",
    "population_density",
    "reproductive_value_at",
    "residue",
    "root_count",
    "roots_in_box",
    "roots_right_of",
    "scale_fertility",
    "stable_age_distribution",
    "stable_births",
    "stable_density",
    "survival",
    "surviving_immigrants",
    "total_population",
    "total_reproductive_value",
    "with_counts",
    "without_immigration",
]
