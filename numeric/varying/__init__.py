"""A closed multistate population whose rates change from period to period.

The density obeys (∂/∂t + ∂/∂a) p = Q(t, a) p, with births p(t, 0) = ∫ M(t, a) p(t, a) da. Q and M
are constant within each age group and period, and time and age are continuous: every result is for
that system itself, with a proven radius. Entry (i, j) of a matrix is the flow from j to i.
"""

from .model import VaryingRates
from .public import (
    Projection,
    cohort_net_reproduction_matrix,
    cohort_net_reproduction_rate,
    cohort_rates,
    period_net_reproduction_matrix,
    period_net_reproduction_rate,
    survival,
    varying_rates,
)

__all__ = [
    "Projection",
    "VaryingRates",
    "cohort_net_reproduction_matrix",
    "cohort_net_reproduction_rate",
    "cohort_rates",
    "period_net_reproduction_matrix",
    "period_net_reproduction_rate",
    "survival",
    "varying_rates",
]
