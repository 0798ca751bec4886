"""Lifetime offspring among target states, and its control. States count from 0."""

from collections.abc import Sequence

from ..errors import Undefined
from ..matrices import spectral_radius, type_reproduction, without
from ..matrix import Matrix
from ..real import Number, certain_sign, reciprocal
from ..scalars import Infinity


def scaling(order: int, targets: Sequence[int], factor: Number | int) -> Matrix:
    """The diagonal matrix with `factor` at the targets and 1 elsewhere."""
    return Matrix.diagonal([factor if state in targets else 1 for state in range(order)])


def first_target_descendants(K: Matrix, targets: Sequence[int]) -> Matrix:
    """M₊ = K₊(I − K₋)⁻¹, where K₊ keeps the rows of the targets and K₋ the others."""
    _require_dependence(K, targets)
    n = K.rows
    elsewhere = scaling(n, targets, 0)
    own = (Matrix.identity(n) - elsewhere) @ K
    return own @ (Matrix.identity(n) - elsewhere @ K).inverse()


def critical_factor(K: Matrix, targets: Sequence[int]) -> Number:
    """1/T₊: the factor on the targets' rows, or on their columns, that makes R₀ equal to 1."""
    _require_dependence(K, targets)
    number = type_reproduction(K, targets)
    assert not isinstance(number, Infinity)
    if certain_sign(number, "the state-reproduction number") == 0:
        raise Undefined(
            "no line of descent keeps returning to the chosen states, "
            "so no factor on their fertility makes the population stationary"
        )
    return reciprocal(number)


def _require_dependence(K: Matrix, targets: Sequence[int]) -> None:
    others = spectral_radius(without(K, targets))
    if certain_sign(others - 1, "the other states' self-reproduction number less 1") >= 0:
        raise Undefined(
            f"the other states replace themselves without the chosen ones: their "
            f"self-reproduction number is {float(others):.6g}, and must be below 1; "
            "choose more states"
        )
