"""Varying rates for Python users: checked input, and certified numbers out."""

import operator
from collections.abc import Mapping
from typing import Any

from flint import fmpq

from .. import rates as stable
from ..certified import (
    DEFAULT_DIGITS,
    Certified,
    certify,
    certify_matrix,
    certify_vector,
    validate_digits,
)
from ..coercion import as_matrix, as_number
from ..errors import InvalidInput
from ..matrix import Matrix
from ..rates.building import checked_time
from ..rates.model import RateModel
from .evolution import Evolution
from .model import VaryingRates, build_varying

Vector = list[Certified]
Rows = list[list[Certified]]


def varying_rates(tables: Mapping[Any, RateModel]) -> VaryingRates:
    """From the start of each period to its `rate_model`, in the order of time.

    The first model also holds earlier, and the last for ever.
    """
    if not isinstance(tables, Mapping):
        raise InvalidInput("a dict from times to rate models is needed, such as {1990: P, 2000: Q}")
    return build_varying([_time(t, "the start of a period") for t in tables], list(tables.values()))


def survival(
    V: VaryingRates, span: Any, time: Any, age: Any, *, digits: int = DEFAULT_DIGITS
) -> Rows:
    """Entry (i, j) is the chance of being in i after `span` years, if in j at `time` and `age`."""
    chances = _rates(V).survival(_age(span, "span"), _time(time), _age(age, "age"))
    return certify_matrix(chances, digits)


def cohort_rates(V: VaryingRates, born: Any) -> RateModel:
    """The rates that the cohort born at that time meets, as a model for the stable theory."""
    return _rates(V).cohort_table(_time(born, "born"))


def cohort_net_reproduction_matrix(
    V: VaryingRates, born: Any, *, digits: int = DEFAULT_DIGITS
) -> Rows:
    """K(born): entry (i, j) is the daughters born in state i to a woman born then in state j."""
    return certify_matrix(stable.net_reproduction_matrix(cohort_rates(V, born)), digits)


def period_net_reproduction_matrix(
    V: VaryingRates, time: Any, *, digits: int = DEFAULT_DIGITS
) -> Rows:
    """Kₚ(time): the same for a woman who lives all her life under the rates of that moment."""
    table = _rates(V).period_table(_time(time))
    return certify_matrix(stable.net_reproduction_matrix(table), digits)


def cohort_net_reproduction_rate(
    V: VaryingRates, born: Any, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The spectral radius of K(born)."""
    return certify(stable.net_reproduction_rate(cohort_rates(V, born)), digits)


def period_net_reproduction_rate(
    V: VaryingRates, time: Any, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The spectral radius of Kₚ(time)."""
    return certify(stable.net_reproduction_rate(_rates(V).period_table(_time(time))), digits)


class Projection:
    """The evolution operator U(t, start) applied to a population, for every t ≥ start.

    `population` has one item for each age group: heads, or a list of heads by state. Left out, it
    is that of the rate model which holds at `start`; `start` is the first period's by default.
    Generation 1 is the daughters of those alive at the start. Results are lists by state.
    """

    def __init__(
        self,
        V: VaryingRates,
        population: Any = None,
        start: Any = None,
        *,
        digits: int = DEFAULT_DIGITS,
    ) -> None:
        self._digits = validate_digits(digits)
        begin = _rates(V).times[0] if start is None else _time(start, "start")
        table = _rates(V).period_table(begin)
        if population is not None:
            rows = as_matrix(population, "population").tolist()
            table = stable.with_counts(table, [Matrix.column(row) for row in rows])
        self._evolution = Evolution(V, [group.population for group in table.groups], begin)

    def births(self, time: Any, *, generation: int | None = None) -> Vector:
        """Births a year at that time: all of them, or those into one generation."""
        number = None if generation is None else _whole(generation)
        return certify_vector(self._evolution.births(_time(time), number), self._digits)

    def total_births(self, time: Any) -> Vector:
        """All births from the start to that time."""
        return certify_vector(self._evolution.total_births(_time(time)), self._digits)

    def generation_size(self, generation: int) -> Vector:
        """All births into that generation, whenever they happen."""
        return certify_vector(self._evolution.generation_size(_whole(generation)), self._digits)

    def population_by_group(self, time: Any) -> Rows:
        """Heads at that time, a row for each age group."""
        groups = self._evolution.population(_time(time))
        return [certify_vector(heads, self._digits) for heads in groups]

    def density(self, time: Any, age: Any) -> Vector:
        """People a year of age, at that time and age."""
        return certify_vector(self._evolution.density(_time(time), _age(age, "age")), self._digits)


def _rates(V: Any) -> VaryingRates:
    if not isinstance(V, VaryingRates):
        raise InvalidInput("the rates must be made by varying_rates()")
    return V


def _time(value: Any, name: str = "time") -> fmpq:
    time = as_number(value, name)
    if not isinstance(time, fmpq):
        raise InvalidInput(f"{name} must be a whole number, a decimal or a fraction")
    return time


def _age(value: Any, name: str) -> fmpq:
    return checked_time(as_number(value, name), name)


def _whole(generation: Any) -> int:
    if isinstance(generation, bool) or not hasattr(generation, "__index__"):
        raise InvalidInput(f"generation is {generation!r}, but a whole number is needed")
    return operator.index(generation)
