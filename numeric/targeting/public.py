"""State-reproduction numbers and their control for plain Python data, with every digit proven."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ..certified import DEFAULT_DIGITS, Certified, certify, certify_matrix, validate_digits
from ..coercion import as_matrix, as_vector
from ..errors import InvalidInput
from ..matrices import type_reproduction
from ..matrices.limits import check_order
from ..matrices.structure import split_states
from ..matrix import Matrix
from ..rates import RateModel, net_reproduction_matrix
from ..rates.building import checked_time
from ..real import certain_sign
from .lifetime import critical_factor, first_target_descendants, scaling
from .timing import first_target_births

Rows = list[list[Certified]]


@dataclass(frozen=True)
class Control:
    """Fertility times `factor` gives the net reproduction matrix `matrix`, whose R₀ is 1."""

    factor: Certified
    cut: Certified  # ε* = 1 − factor, which is negative where fertility must rise.
    matrix: Rows


def state_reproduction_number(
    K: Any, states: Iterable[int], *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """T₊: the growth from one generation born in these states to the next; it may be infinite."""
    matrix = _reproduction(K, digits)
    return certify(type_reproduction(matrix, _targets(states, matrix.rows)), digits)


def target_matrix(K: Any, states: Iterable[int], *, digits: int = DEFAULT_DIGITS) -> Rows:
    """M₊: entry (i, j) is the first descendants born in target state i to a newborn of state j."""
    matrix = _reproduction(K, digits)
    return certify_matrix(first_target_descendants(matrix, _targets(states, matrix.rows)), digits)


def target_kernel(
    P: RateModel, states: Iterable[int], times: Any, *, digits: int = DEFAULT_DIGITS
) -> list[Rows]:
    """A₊ at each of the times since the ancestor's birth: the births a year that add up to M₊."""
    validate_digits(digits)
    if not isinstance(P, RateModel):
        raise InvalidInput(f"P is a {type(P).__name__}, but a model from rate_model() is needed")
    listed = list(times) if isinstance(times, range) else times
    if not isinstance(listed, list | tuple) and not getattr(listed, "ndim", 0):
        raise InvalidInput(f"times is {times!r}, but a list such as [20, 30] is needed")
    years = [checked_time(time, "a time") for time in as_vector(listed, "times").entries]
    kernels = first_target_births(P, _targets(states, len(P.states)), years)
    return [certify_matrix(kernel, digits) for kernel in kernels]


def stationary_control(
    K: Any,
    states: Iterable[int] | None = None,
    *,
    by: Literal["row", "column"] = "row",
    digits: int = DEFAULT_DIGITS,
) -> Control:
    """The one factor on fertility that makes R₀ equal to 1.

    It acts on the births into these states ("row"), on the births to women who were born in them
    ("column"), or on all births if no states are given.
    """
    if by not in ("row", "column"):
        raise InvalidInput(f'by is {by!r}, but it must be "row" or "column"')
    matrix = _reproduction(K, digits)
    targets = range(matrix.rows) if states is None else _targets(states, matrix.rows)
    factor = critical_factor(matrix, targets)
    change = scaling(matrix.rows, targets, factor)
    controlled = change @ matrix if by == "row" else matrix @ change
    return Control(
        certify(factor, digits), certify(1 - factor, digits), certify_matrix(controlled, digits)
    )


def _reproduction(K: Any, digits: int) -> Matrix:
    validate_digits(digits)
    if isinstance(K, RateModel):
        return net_reproduction_matrix(K)
    matrix = as_matrix(K, "K")
    check_order(matrix.order())
    for place, entry in enumerate(matrix.entries):
        if certain_sign(entry, "an entry of K") < 0:
            i, j = divmod(place, matrix.rows)
            raise InvalidInput(f"entry ({i + 1}, {j + 1}) of K is negative, but it counts births")
    return matrix


def _targets(states: Iterable[int], order: int) -> list[int]:
    chosen = list(states) if isinstance(states, Iterable) else []
    if not chosen or any(isinstance(s, bool) or not hasattr(s, "__index__") for s in chosen):
        raise InvalidInput(f"states is {states!r}, but a list such as [1, 3] is needed")
    return split_states(order, [operator.index(state) - 1 for state in chosen])[0]
