"""Figures of a rate model, as data. One whose quantity does not exist is left out."""

from collections.abc import Callable, Iterator

from flint import fmpq

from ...numeric import rates
from ...numeric.matrix import Matrix
from ...numeric.rates import RateModel
from ..figure import Figure, Plot, Series
from .measuring import attempt
from .rate_measures import intrinsic_birth_rate, leading_roots, root_floor

_POINTS = 60


def rate_figures(model: RateModel) -> Iterator[Figure]:
    for draw in (_roots, _stable_ages, _reproductive_value):
        if figure := attempt(lambda draw=draw: draw(model)):
            yield figure


def _roots(model: RateModel) -> Figure:
    roots = [complex(root.value) for root in leading_roots(model)]
    series = Series("roots", [z.real for z in roots], [z.imag for z in roots], "points")
    edge = float(root_floor(model))
    plot = Plot("real part, per year", "imaginary part, per year", [series], vertical=[edge])
    return Figure("roots", "All characteristic roots to the right of the line.", [plot])


def _stable_ages(model: RateModel) -> Figure:
    births = intrinsic_birth_rate(model)
    end = model.ages[-1] + model.widths[-1]
    series = _by_age(model, end, lambda age: rates.stable_density(model, age).scaled(births))
    plot = Plot("age", "share per year of age", series)
    return Figure("stable-age-distribution", "The stable age distribution.", [plot])


def _reproductive_value(model: RateModel) -> Figure:
    series = _by_age(model, model.schedule.end, lambda a: rates.reproductive_value_at(model, a))
    caption = "Reproductive value by age, scaled so that the newborns' values sum to 1."
    return Figure("reproductive-value", caption, [Plot("age", "reproductive value", series)])


def _by_age(model: RateModel, end: fmpq, value: Callable[[fmpq], Matrix]) -> list[Series]:
    """The starts of the groups are among the points, since the curves bend there."""
    grid = {end * k / _POINTS for k in range(_POINTS + 1)}
    ages = sorted(grid.union(age for age in model.ages if age < end))
    columns = zip(*(map(float, value(age).entries) for age in ages), strict=True)
    x = list(map(float, ages))
    return [Series(state, x, list(y)) for state, y in zip(model.states, columns, strict=True)]
