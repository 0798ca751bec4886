"""Multistate rate models for Python users, with every digit proven.

Build a model with `rate_model`. Vectors are lists by state, entry (i, j) of a matrix is the flow
from j to i, and a float is read as the decimal that it prints as. A quantity that does not exist
raises `Undefined`, with the cause; one that could not be decided raises `Unresolved`.
"""

import operator
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq

from .. import rates as kernel
from ..certified import (
    DEFAULT_DIGITS,
    Certified,
    certify,
    certify_matrix,
    certify_vector,
    validate_digits,
)
from ..coercion import as_number
from ..elementary import maximum
from ..errors import InvalidInput
from ..real import Number
from ..scalars import Complex
from .model import RateModel
from .plain_data import rate_model

__all__ = [
    "CharacteristicRoot",
    "RateModel",
    "birth_limit",
    "births",
    "characteristic_root",
    "characteristic_roots",
    "immigration_limit",
    "intrinsic_rate",
    "long_run",
    "maternity_transform",
    "momentum",
    "net_reproduction_matrix",
    "population_by_group",
    "population_density",
    "rate_model",
    "reproductive_value_at",
    "residue",
    "root_count",
    "stable_age_distribution",
    "survival",
    "total_reproductive_value",
    "without_immigration",
]

Vector = list[Certified]
Rows = list[list[Certified]]

_FAR_RIGHT = fmpq(10**9)  # Within the limits on rates, no root comes near it.


@dataclass(frozen=True)
class CharacteristicRoot:
    """`count` zeros of det(I - Ψ̂), with multiplicity, within the radius of `value`.

    Unless `is_cluster`, they are proved to be one root of exactly that multiplicity.
    """

    value: Certified
    count: int
    is_cluster: bool
    _model: RateModel = field(repr=False, compare=False)
    _root: kernel.Root = field(repr=False, compare=False)

    def laurent_coefficients(self) -> list[Rows]:
        """The coefficients of (z - root)^-1, ..., (z - root)^-count in (I - Ψ̂(z))^-1."""
        coefficients = kernel.laurent_coefficients(self._model, self._root)
        return [certify_matrix(matrix, self.value.digits) for matrix in coefficients]

    def birth_coefficients(self) -> list[Vector]:
        """The c_j of this root's term e^(root t) Σ c_j t^j / j! in B(t), without immigration."""
        coefficients = kernel.birth_coefficients(self._model, self._root)
        return [certify_vector(vector, self.value.digits) for vector in coefficients]


def without_immigration(P: RateModel) -> RateModel:
    """The same model, closed to the outside."""
    return kernel.without_immigration(_model(P))


def survival(P: RateModel, age: Any, since: Any = 0, *, digits: int = DEFAULT_DIGITS) -> Rows:
    """Entry (i, j) is the chance of being alive in state i at `age`, if in j at age `since`."""
    ages = as_number(age, "age"), as_number(since, "since")
    return certify_matrix(kernel.survival(_model(P, digits), *ages), digits)


def maternity_transform(P: RateModel, z: Any, *, digits: int = DEFAULT_DIGITS) -> Rows:
    """Ψ̂(z) = ∫ e^(-za) M(a) L(a) da, for a real or complex z."""
    return certify_matrix(kernel.maternity_transform(_model(P, digits), _point(z)), digits)


def net_reproduction_matrix(P: RateModel, *, digits: int = DEFAULT_DIGITS) -> Rows:
    """K: entry (i, j) is the daughters born in state i to one woman born in state j."""
    return certify_matrix(kernel.net_reproduction_matrix(_model(P, digits)), digits)


def intrinsic_rate(P: RateModel, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """r0, the real rate at which Ψ̂ has spectral radius 1."""
    return certify(kernel.intrinsic_rate(_model(P, digits)), digits)


def characteristic_root(P: RateModel, k: int, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """Root k, from 1, of those with Im >= 0 by falling real part; a multiple root is repeated."""
    try:
        number = operator.index(k)
    except TypeError:
        raise InvalidInput(f"k is {k!r}, but roots are numbered 1, 2, 3, ...") from None
    return certify(kernel.characteristic_root(_model(P, digits), number), digits)


def characteristic_roots(
    P: RateModel, x: Any, *, height: Any = None, digits: int = DEFAULT_DIGITS
) -> list[CharacteristicRoot]:
    """All roots with Re > x, and |Im| < height if that is given, by falling real part."""
    model, line = _model(P, digits), as_number(x, "x")
    if height is None:
        roots = kernel.roots_right_of(model, line)
    else:
        top = as_number(height, "height")
        roots = kernel.roots_in_box(model, line, maximum(line, _FAR_RIGHT), -top, top)
    return [
        CharacteristicRoot(certify(root.value, digits), root.count, root.is_cluster, model, root)
        for root in roots
    ]


def root_count(P: RateModel, x: Any, *, digits: int = DEFAULT_DIGITS) -> int:
    """The exact number of roots with Re > x, conjugates and multiplicity counted."""
    return int(kernel.root_count(_model(P, digits), as_number(x, "x")))


def residue(P: RateModel, *, digits: int = DEFAULT_DIGITS) -> Rows:
    """The residue of (I - Ψ̂(z))^-1 at r0."""
    return certify_matrix(kernel.residue(_model(P, digits)), digits)


def stable_age_distribution(P: RateModel, *, digits: int = DEFAULT_DIGITS) -> Rows:
    """The stable shares, with a row for each age group and a column for each state; sum 1."""
    return certify_matrix(kernel.stable_age_distribution(_model(P, digits)), digits)


def reproductive_value_at(P: RateModel, age: Any, *, digits: int = DEFAULT_DIGITS) -> Vector:
    """The reproductive value by state at this age, where the values of newborns sum to 1."""
    values = kernel.reproductive_value_at(_model(P, digits), as_number(age, "age"))
    return certify_vector(values, digits)


def total_reproductive_value(P: RateModel, t: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The reproductive value summed over the projected population at time t."""
    return certify(kernel.total_reproductive_value(_model(P, digits), as_number(t, "t")), digits)


def births(P: RateModel, t: Any, *, digits: int = DEFAULT_DIGITS) -> Vector:
    """B(t), the births a year by state, with the model's immigration."""
    return certify_vector(kernel.births(_model(P, digits), as_number(t, "t")), digits)


def population_density(P: RateModel, age: Any, t: Any, *, digits: int = DEFAULT_DIGITS) -> Vector:
    """p(age, t), the people per year of age by state."""
    point = as_number(age, "age"), as_number(t, "t")
    return certify_vector(kernel.population_density(_model(P, digits), *point), digits)


def population_by_group(P: RateModel, t: Any, *, digits: int = DEFAULT_DIGITS) -> Rows:
    """Heads at time t, with a row for each age group and a column for each state."""
    return certify_matrix(kernel.population_by_group(_model(P, digits), as_number(t, "t")), digits)


def birth_limit(P: RateModel, *, digits: int = DEFAULT_DIGITS) -> Vector:
    """The limit of e^(-r0 t) B(t) without immigration."""
    return certify_vector(kernel.birth_limit(_model(P, digits)), digits)


def immigration_limit(P: RateModel, *, digits: int = DEFAULT_DIGITS) -> Vector:
    """The limit of B(t) under constant immigration, when r0 < 0."""
    return certify_vector(kernel.immigration_limit(_model(P, digits)), digits)


def long_run(P: RateModel, *, digits: int = DEFAULT_DIGITS) -> tuple[str, Vector]:
    """The regime under constant immigration, and its limit.

    That is "stationary" with the limit of B(t) if r0 < 0, "linear" with that of B(t) / t if r0 = 0,
    and "exponential" with that of e^(-r0 t) B(t) if r0 > 0.
    """
    limit = kernel.long_run(_model(P, digits))
    return limit.regime, certify_vector(limit.births, digits)


def momentum(P: RateModel, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The final population over the first, once all fertility is divided by R0; no immigration."""
    return certify(kernel.momentum(_model(P, digits)), digits)


def _model(P: Any, digits: int = DEFAULT_DIGITS) -> RateModel:
    validate_digits(digits)
    if not isinstance(P, RateModel):
        raise InvalidInput(f"P is a {type(P).__name__}, but a model from rate_model() is needed")
    return P


def _point(z: Any) -> Number | Complex:
    if hasattr(z, "as_real_imag"):
        re, im = z.as_real_imag()
    else:
        re, im = getattr(z, "real", z), getattr(z, "imag", 0)
    return as_number(re, "z") if im == 0 else Complex(as_number(re, "z"), as_number(im, "z"))
