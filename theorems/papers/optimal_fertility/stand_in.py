"""Stand-in data. The study prints none, so the Leslie lecture's tables for Japan take their place.

Survival is the printed lx of 2004, suspect digits included, and the fertility pattern that of 2000.
Half of every age is female, and the population is twice the women of 2000.
"""

from functools import cache

from ....numeric import control
from ....numeric.control.scheme import Array
from ..leslie_lecture import tables

CROWDING = "3.0e-9"  # The study's δ, read for p in persons per year of age.
HORIZON = 100
TARGET_RATIO = 4
FERTILITY_2000 = "1.374"
HIGH_FERTILITY = "2.2"  # Above β_cr, so that crowding gives an equilibrium.
TARGETS = "ABC"
SYSTEMS = {False: "linear", True: "nonlinear"}  # By whether there is crowding.

AGES = [int(age) for age in tables.LIFE_TABLE["age"]]
PATTERN = ["0"] * 3 + tables.BIRTHS_PER_THOUSAND["in_2000"] + ["0"] * 11


@cache
def system(*, crowded: bool = False) -> control.ControlledSystem:
    return control.controlled_system(
        AGES,
        PATTERN,
        survivors=tables.LIFE_TABLE["lx"],
        last_expectancy=tables.LIFE_TABLE["ex"][-1],
        crowding=CROWDING if crowded else 0,
    )


@cache
def one_year_scheme(*, crowded: bool = False) -> control.Scheme:
    return control.discretise(system(crowded=crowded))


def population(scheme: control.Scheme) -> Array:
    return scheme.density(tables.DECADES, tables.THOUSAND_WOMEN.scaled(2000))


@cache
def target(name: str) -> Array:
    """A and B have support ratio 4, C is stationary. A keeps 2000's total, the others class 0."""
    scheme = one_year_scheme()
    start = population(scheme)
    shape = scheme.survivors if name == "C" else scheme.stable_shape(TARGET_RATIO)
    return shape * (start.sum() / shape.sum() if name == "A" else start[0] / shape[0])


@cache
def optimum(name: str, crowded: bool, years: int, iterations: int = 2000) -> control.Optimum:
    scheme = one_year_scheme(crowded=crowded)
    return control.optimal_fertility(
        scheme,
        population(scheme),
        target(name),
        years,
        guess=FERTILITY_2000,
        max_iterations=iterations,
    )
