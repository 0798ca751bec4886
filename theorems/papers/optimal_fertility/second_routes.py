"""Routes to the stand-in's numbers that use none of the closed forms in `numeric.control`."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from flint import acb, arb, fmpq

from ....numeric import control, rates
from ....numeric.coercion import as_number, as_vector
from ....numeric.control.scheme import Array
from ....numeric.elementary import log
from ....numeric.matrix import Matrix
from ....numeric.real import Number, ball
from ....numeric.scalars import Complex
from ...check import Check
from ..leslie_lecture.tables import LIFE_TABLE
from . import stand_in

Integrand: TypeAlias = Callable[[acb, acb, acb], acb]  # Of the age a, l(a) and L(a).

_WIDTH = 5
_ALIVE = as_vector(LIFE_TABLE["lx"]).scaled(1 / as_number(LIFE_TABLE["lx"][0])).entries
_PATTERN = as_vector(stand_in.PATTERN)
_MATERNITY = _PATTERN.scaled(1 / (2 * _WIDTH * _PATTERN.total())).entries  # k h, with k = 1/2.
_LATEST_AGE = 170  # The survivors beyond this are fewer than the scheme's second-order error.


def _mortality(group: int) -> Number:
    if group + 1 == len(_ALIVE):
        return 1 / as_number(LIFE_TABLE["ex"][-1])
    return log(_ALIVE[group] / _ALIVE[group + 1]) / _WIDTH


def births_from(integrand: Integrand) -> Complex:
    """∫ k h f da by certified quadrature, following one cohort through the life table."""

    def enclose() -> acb:
        births, lived = acb(0), arb(0)
        for group, maternity in enumerate(_MATERNITY[:-1]):
            alive, rate = _ALIVE[group], ball(_mortality(group))

            # Meromorphic, so a pole shows as a ball that is not finite.
            def at(x: acb, _: bool, g: int = group, mu: arb = rate, before: arb = lived) -> acb:
                left = _ALIVE[g] * (-mu * x).exp()
                return integrand(x + _WIDTH * g, left, before + (_ALIVE[g] - left) / mu)

            births += maternity * acb.integral(at, 0, _WIDTH) if maternity else 0
            lived += (alive - _ALIVE[group + 1]) / rate
        return births

    return Complex.lazy(enclose)


def rate_model(beta: Any) -> rates.RateModel:
    """The linear system as a one-state model of `numeric.rates`."""
    deaths = [Matrix.column([-_mortality(group)]) for group in range(len(_ALIVE))]
    births = [Matrix.column([as_number(beta) * rate]) for rate in _MATERNITY]
    return rates.build_model(stand_in.AGES, deaths, births)


@cache
def _fine_scheme(steps_per_year: int, crowded: bool) -> control.Scheme:
    system = stand_in.system(crowded=crowded)
    return control.discretise(system, steps_per_year=steps_per_year, max_age=_LATEST_AGE)


def settled(scheme: control.Scheme, beta: Any, years: int = 1500) -> Array:
    """The last year of a long run from 2000: by then the waves of the start have died away."""
    per_year = round(1 / scheme.step)
    fertility = np.full(years * per_year, float(as_number(beta)))
    return control.simulate(scheme, stand_in.population(scheme), fertility)[-per_year - 1 :]


def scheme_tends_to(
    check: Check,
    label: str,
    value: Any,
    measure: Callable[[control.Scheme], Any],
    *,
    crowded: bool = False,
) -> None:
    """Hold a continuous value against the scheme, whose error is of first order in the step."""
    coarse, fine = (measure(_fine_scheme(steps, crowded)) for steps in (1, 2))
    with check.cross_check():
        check.close(
            label,
            2 * fine - coarse,
            value,
            error=abs(fine - coarse) / 4,
            why="extrapolating from steps of 1 and ½ year must leave far less than their gap",
        )


def in_arithmetic(number: Callable[[float], Any], values: Any) -> Array:
    """The very same floats, as exact fractions or as balls."""
    return np.array([number(x) for x in np.asarray(values).tolist()], dtype=object)


def scheme_in_arithmetic(number: Callable[[float], Any], scheme: control.Scheme) -> control.Scheme:
    names = "survival", "crowding", "maternity"
    arrays = {name: in_arithmetic(number, getattr(scheme, name)) for name in names}
    return replace(scheme, step=number(scheme.step), **arrays)


def exactly(x: float) -> fmpq:
    return fmpq(*x.as_integer_ratio())
