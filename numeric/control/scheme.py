"""The controlled system on a grid, in floats: one class of age for each step of time.

Class j has age (j + ½)Δ, and s_j is survival from there to the next class. One step is

    p_(j+1) ← s_j p_j / (1 + δ Δ p_j (1 + s_j) / 2),      p_0 ← β l(Δ/2) Δ Σ k h_j p_j,

the births coming from the classes after they have aged. The error is of first order in Δ.
"""

import operator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..errors import InvalidInput, LimitExceeded, Undefined
from .system import OLD_AGE, WORKING_AGE, ControlledSystem, nonnegative, per_group

Array: TypeAlias = NDArray[Any]

MAX_CELLS = 5_000_000  # Classes times steps.
MAX_CLASSES = 20_000


@dataclass(frozen=True, eq=False)
class Scheme:
    """Made by `discretise`. Densities are arrays over `ages`, in persons per year of age."""

    step: Any  # Δ
    ages: Array
    survivors: Array  # l at these ages: the shape of a stationary population.
    survival: Array  # s_j, for all classes but the last.
    crowding: Array  # δ Δ (1 + s_j) / 2
    maternity: Array  # l(Δ/2) Δ k h_j

    @property
    def critical_fertility(self) -> float:
        """The β at which the linear scheme is stationary."""
        return float(self.survivors[0] / (self.maternity * self.survivors).sum())

    def density(self, ages: Any, heads: Any) -> Array:
        """Spread heads evenly over groups that start at `ages`; the last runs to the grid's end."""
        starts = checked_array(ages, "ages")
        edges = np.append(starts, len(self.ages) * self.step)
        if edges[0] != 0 or (np.diff(edges) <= 0).any():
            raise InvalidInput(f"ages must start at 0, rise, and stay below {edges[-1]:g}")
        counts = [float(x) for x in per_group(heads, "heads", len(starts))]
        return _class_means(edges, np.array(counts), len(self.ages), self.step)

    def support_ratio(self, densities: Any) -> Any:
        """Ages 15 to under 65 over ages from 65: of one density, or of each row of a simulation."""
        rows = np.asarray(densities, dtype=float)
        if rows.shape[-1:] != self.ages.shape:
            raise InvalidInput(f"a density needs {len(self.ages)} numbers, one for each class")
        old = rows[..., self.ages > OLD_AGE].sum(axis=-1)
        if not np.all(old > 0):
            raise Undefined(f"nobody is {OLD_AGE} or older, so there is no support ratio")
        return rows[..., (self.ages > WORKING_AGE) & (self.ages < OLD_AGE)].sum(axis=-1) / old

    def stable_shape(self, ratio: Any) -> Array:
        """The density l(a) exp(−ra) that has this support ratio on the grid, with 1 in class 0."""
        from scipy.optimize import brentq

        wanted = float(nonnegative(ratio, "ratio"))

        def shape(rate: Any) -> Array:
            return self.survivors / self.survivors[0] * np.exp(-rate * (self.ages - self.ages[0]))

        if not self.support_ratio(shape(-0.5)) < wanted < self.support_ratio(shape(0.5)):
            raise InvalidInput(f"no growth rate within ±50% a year gives a ratio of {wanted:g}")
        return shape(brentq(lambda rate: self.support_ratio(shape(rate)) - wanted, -0.5, 0.5))


def discretise(system: ControlledSystem, *, steps_per_year: int = 1, max_age: int = 110) -> Scheme:
    """The scheme with Δ = 1 / steps_per_year. Nobody outlives `max_age`."""
    classes = whole(steps_per_year, "steps_per_year") * whole(max_age, "max_age")
    if classes > MAX_CLASSES:
        raise LimitExceeded(f"{classes:,} age classes are past the limit of {MAX_CLASSES:,}")
    step = 1 / steps_per_year
    if system.fertile[0].start * steps_per_year < 1 or system.end_of_childbearing > max_age:
        raise InvalidInput(
            f"childbearing must lie between the ages {step:g} and {max_age}; "
            "raise steps_per_year or max_age"
        )
    starts = [float(span.start) for span in system.spans]
    edges = np.array([*starts, max(starts[-1], max_age) + 1])
    rates = np.array([(float(span.mortality), float(span.maternity)) for span in system.spans])
    hazard, births = rates.T * np.diff(edges)
    ages = (np.arange(classes) + 0.5) * step
    cumulative = np.interp(ages, edges, np.append(0, np.cumsum(hazard)))
    survivors, survival = np.exp(-cumulative), np.exp(-np.diff(cumulative))
    crowding = float(system.crowding) * step * (1 + survival) / 2
    maternity = survivors[0] * step * _class_means(edges, births, classes, step)
    return Scheme(step, ages, survivors, survival, crowding, maternity)


def simulate(scheme: Scheme, start: Any, fertility: Any) -> Array:
    """The density at every step, in rows from `start`. `fertility` lists β for each step."""
    schedule = checked_array(fertility, "fertility")
    check_size(scheme, len(schedule))
    with np.errstate(over="ignore", invalid="ignore"):
        path = advance(scheme, checked_array(start, "start", len(scheme.ages)), schedule)
    if not np.isfinite(path).all():
        raise LimitExceeded("the population grows past the range of floating-point numbers")
    return path


def advance(scheme: Scheme, start: Array, fertility: Array) -> Array:
    """`simulate` without checks, in any arithmetic: complex, exact or enclosures."""
    path = np.empty((len(fertility) + 1, len(start)), np.result_type(start, fertility))
    path[0], mothers = start, scheme.maternity[1:]
    for now, following, beta in zip(path, path[1:], fertility, strict=False):
        young = now[:-1]
        following[1:] = aged = scheme.survival * young / (1 + scheme.crowding * young)
        # NumPy's own sum, not a BLAS product, whose rounding may vary with the threads.
        following[0] = beta * (mothers * aged).sum()
    return path


def checked_array(values: Any, name: str, length: int | None = None) -> Array:
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError):
        array = np.empty(())
    if array.ndim != 1 or length not in (None, len(array)):
        count = "" if length is None else f"{length} "
        raise InvalidInput(f"{name} must be a list of {count}numbers")
    for place in np.flatnonzero(~np.isfinite(array) | (array < 0)):
        raise InvalidInput(
            f"entry {place + 1} of {name} is {array[place]:g}, but must be finite and not negative"
        )
    return array


def check_size(scheme: Scheme, steps: int) -> None:
    if steps * len(scheme.ages) > MAX_CELLS:
        raise LimitExceeded(
            f"{steps:,} steps of {len(scheme.ages):,} classes pass the limit of {MAX_CELLS:,} cells"
        )


def whole(value: Any, name: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < 1:
        raise InvalidInput(f"{name} is {value!r}, but a positive whole number is needed")
    return operator.index(value)


def _class_means(edges: Array, amounts: Array, classes: int, step: float) -> Array:
    """The mean over each class of a step function with these integrals between the edges."""
    grid = np.arange(classes + 1) * step
    return np.diff(np.interp(grid, edges, np.append(0, np.cumsum(amounts)))) / step
