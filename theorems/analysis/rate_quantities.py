"""The standard quantities of a multistate rate model."""

from collections.abc import Iterator
from functools import partial

from ...numeric import rates
from ...numeric.certified import decimal_string
from ...numeric.matrix import Matrix
from ...numeric.rates import RateModel
from ...numeric.real import certain_sign
from . import rate_measures as measures
from .measuring import attempt, doubling_time, measured
from .record import Quantity

_BY_GROUP = "A row for each age group, a column for each state."

# Key, name, definition, and the function of the model.
_OF_RATES = (
    (
        "intrinsic_rate",
        "Intrinsic rate r₀, per year",
        "The real r at which Ψ̂(r), the net maternity discounted at r, has spectral radius 1.",
        rates.intrinsic_rate,
    ),
    (
        "doubling_time",
        "Doubling or halving time, in years",
        "log 2 / |r₀|.",
        lambda model: doubling_time(rates.intrinsic_rate(model)),
    ),
    (
        "net_reproduction",
        "Net reproduction rate R₀",
        "The spectral radius of K.",
        rates.net_reproduction_rate,
    ),
    (
        "net_reproduction_matrix",
        "Net reproduction matrix K",
        "Entry (i, j) is the number of daughters born in state i to a woman born in state j.",
        rates.net_reproduction_matrix,
    ),
    (
        "gross_reproduction",
        "Gross reproduction rate by state",
        "The daughters of a woman who stays in that state and lives through all fertile ages.",
        measures.gross_reproduction,
    ),
    (
        "generation_time",
        "Generation time, in years",
        "log R₀ / r₀: the time to grow by the factor R₀; its limit if r₀ = 0.",
        measures.generation_time,
    ),
    (
        "mean_age_of_mothers",
        "Mean age of mothers, in years",
        "In the stable population, with newborns weighted by their reproductive value.",
        measures.mean_age_of_mothers,
    ),
    (
        "life_expectancy",
        "Life expectancy at birth by state, in years",
        "The years lived in all states by a woman born in that state.",
        measures.life_expectancy,
    ),
    (
        "intrinsic_birth_rate",
        "Intrinsic birth rate, per year",
        "Births per head in the stable population.",
        measures.intrinsic_birth_rate,
    ),
    (
        "stable_births",
        "Stable shares of births by state",
        "The right Perron vector of Ψ̂(r₀), scaled to sum to 1.",
        rates.stable_births,
    ),
    (
        "ages",
        "Age groups",
        "The age at which each group starts. The last is open.",
        lambda model: Matrix.column(model.ages),
    ),
    (
        "stable_age_distribution",
        "Stable age distribution",
        f"Shares of the stable population, which sum to 1. {_BY_GROUP}",
        rates.stable_age_distribution,
    ),
    (
        "reproductive_value",
        "Reproductive value",
        f"At the start of each group, scaled so that the newborns' values sum to 1. {_BY_GROUP}",
        measures.values_by_age,
    ),
    (
        "residue",
        "Residue at r₀",
        "Of (I - Ψ̂(z))⁻¹. It turns the discounted births of the founders into long-run births.",
        rates.residue,
    ),
    (
        "is_irreducible",
        "Irreducible",
        "Whether a newborn of every state has descendants born in every state.",
        rates.is_irreducible,
    ),
)

_OF_POPULATION = (
    (
        "total_reproductive_value",
        "Total reproductive value",
        "The reproductive value of the given population.",
        lambda model: rates.total_reproductive_value(model, 0),
    ),
    (
        "birth_limit",
        "Stable equivalent births by state",
        "The limit of e^(-r₀t) B(t), from the given population without immigration.",
        rates.birth_limit,
    ),
    (
        "momentum",
        "Momentum",
        "The final population over the given one, once all fertility is divided by R₀.",
        rates.momentum,
    ),
)

_REGIMES = {
    "stationary": ("immigration_limit", "B(t), which settles since r₀ < 0"),
    "linear": ("immigration_slope", "B(t) / t, since r₀ = 0"),
    "exponential": ("immigration_birth_limit", "e^(-r₀t) B(t), since r₀ > 0"),
}


def rate_quantities(model: RateModel, digits: int) -> Iterator[Quantity]:
    rows = [*_OF_RATES, *(_OF_POPULATION if measures.has_population(model) else ())]
    if rates.has_immigration(model):
        regime = attempt(lambda: rates.long_run(model).regime)
        key, limit = _REGIMES[regime] if regime else ("immigration_limit", "B(t)")
        name = "Long-run births by state, with immigration"
        rows.append((key, name, f"The limit of {limit}.", lambda m: rates.long_run(m).births))
    floor = attempt(lambda: f"above {decimal_string(measures.root_floor(model), 15)}")
    roots = (
        f"All zeros of det(I - Ψ̂(z)) with Im z ≥ 0 and Re z {floor or 'near r₀'}, "
        "by falling real part, with multiplicity."
    )
    rows.append(("characteristic_roots", "Characteristic roots", roots, _upper_roots))
    for key, name, definition, compute in rows:
        yield measured(digits, key, name, definition, partial(compute, model))


def _upper_roots(model: RateModel) -> Matrix:
    return Matrix.column(
        root.value
        for root in measures.leading_roots(model)
        if root.is_own_mirror or certain_sign(root.value.im, "an imaginary part") > 0
        for _ in range(root.count)
    )
