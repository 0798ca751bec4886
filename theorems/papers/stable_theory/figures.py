"""The figures of the report, all from computed values."""

from collections.abc import Mapping
from functools import cache

from flint import fmpq

from ....numeric import rates
from ....numeric.rates import RateModel
from ....numeric.rates.stable import stable_heads
from ...figure import Figure, Plot, Series
from .models import reference_models


@cache
def _children() -> RateModel:
    """The two reference regions with only their first age group, which is far from stable."""
    model = reference_models()["two regions"]
    first = model.groups[0].population
    return rates.with_counts(model, [first, *(first.scaled(0) for _ in model.groups[1:])])


def roots_in_the_plane(models: Mapping[str, RateModel]) -> Figure:
    left, series = fmpq(-7, 100), []
    for name, model in models.items():
        roots = [complex(root.value) for root in rates.roots_right_of(model, left)]
        series.append(Series(name, [z.real for z in roots], [z.imag for z in roots], "points"))
    return Figure(
        "characteristic-roots",
        f"All characteristic roots right of {float(left)} for the three reference models. "
        "In each, the root furthest right is real and stands alone.",
        [Plot("Real part (per year)", "Imaginary part", series, horizontal=[0], vertical=[0])],
    )


def value_beside_population() -> Figure:
    model, times = _children(), range(0, 101, 4)
    heads = [float(rates.total_population(model, t)) for t in times]
    values = [float(rates.total_reproductive_value(model, t)) for t in times]
    series = [
        Series("Total reproductive value", list(times), [v / values[0] for v in values]),
        Series("Total population", list(times), [x / heads[0] for x in heads], "dashed"),
    ]
    return Figure(
        "reproductive-value",
        "Two regions, with only children at time 0. On a logarithmic scale "
        "total reproductive value is a straight line from the start; the head count is not.",
        [Plot("Years", "Relative to time 0", series, log_y=True)],
    )


def births_against_expansion() -> Figure:
    model, times = _children(), [fmpq(t) for t in range(151)]
    years = [float(t) for t in times]
    births = [rates.births(model, t).total() for t in times]
    curves, errors = [Series("B(t), projected", years, [float(b) for b in births])], []
    for line in (fmpq(-1, 100), fmpq(-65, 1000)):
        expansion = rates.birth_expansion(model, line)
        name = f"{len(expansion.terms)} roots" if len(expansion.terms) > 1 else "r₀ alone"
        sums = [expansion.at(t).total() for t in times]
        gaps = [abs(float(b - x)) for b, x in zip(births, sums, strict=True)]
        curves.append(Series(name, years, [float(x) for x in sums], "dashed"))
        errors.append(Series(name, years, gaps))
    return Figure(
        "birth-expansion",
        "Births in two regions that start with only children, against the sum (3.26) over the "
        "roots furthest right. The remainder falls at the rate of the first root left out.",
        [Plot("Years", "Births a year", curves), Plot("Years", "Remainder", errors, log_y=True)],
    )


def approach_to_stability() -> Figure:
    model, ages = _children(), [fmpq(2 * a + 1, 2) for a in range(100)]
    years, series = [float(a) for a in ages], []
    for t in (30, 60, 150):
        heads = float(rates.total_population(model, t))
        shares = [float(rates.population_density(model, a, t).total()) / heads for a in ages]
        series.append(Series(f"t = {t}", years, shares))
    stable = rates.stable_age_distribution(model)
    scale = float(
        stable_heads(model, rates.stable_births(model), rates.intrinsic_rate(model)).total()
    )
    limit = [float(rates.stable_density(model, a).total()) / scale for a in ages]
    series.append(Series("Stable", years, limit, "dashed"))
    times, distances = list(range(0, 301, 15)), []
    for t in times:
        groups = [float(x) for x in rates.population_by_group(model, t).entries]
        pairs = zip(groups, stable.entries, strict=True)
        distances.append(sum(abs(x / sum(groups) - float(share)) for x, share in pairs))
    return Figure(
        "stable-age-distribution",
        "Two regions, with only children at time 0: the age profile approaches the stable one, "
        "and the shares by age group and region converge geometrically.",
        [
            Plot("Age", "Share per year of age", series),
            Plot(
                "Years",
                "Distance",
                [Series("From the stable shares", times, distances)],
                log_y=True,
            ),
        ],
    )
