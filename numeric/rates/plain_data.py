"""Read a rate model from lists, NumPy arrays or SymPy matrices."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from ..coercion import as_matrix, as_number, as_vector
from ..errors import InvalidInput
from ..matrix import Matrix
from ..real import Number, Real, sign, total
from .building import build_model
from .model import RateModel


def rate_model(
    ages: Any,
    *,
    mortality: Any,
    fertility: Any,
    moves: Any = None,
    population: Any = None,
    immigration: Any = None,
    states: Sequence[str] | None = None,
) -> RateModel:
    """A model from the first age of each group, and one item a group in every other list.

    An item is a number for one state, else a list by state. An item of `moves` is a matrix whose
    entry (i, j) is the rate from state j to state i, with zeros on the diagonal; an item of
    `fertility` may be such a matrix too, for daughters born into another state than the mother's.
    Rates are per person-year. `population` is heads in the group, `immigration` arrivals a year.
    The last group is open and has no fertility.
    """
    starts = as_vector(_items(ages, "ages"), "ages").entries

    def by_group(data: Any, name: str) -> list[Matrix]:
        items = _items(data, name)
        if len(items) != len(starts):
            raise InvalidInput(
                f"there are {len(starts)} age groups, but {name} is given for {len(items)}"
            )
        return [
            _item(item, f"{name} in the age group from {start}")
            for item, start in zip(items, starts, strict=True)
        ]

    deaths = by_group(mortality, "mortality")
    n = deaths[0].rows
    flows = [_diagonal([fmpq(0)] * n)] * len(starts) if moves is None else by_group(moves, "moves")
    return build_model(
        starts,
        [_transitions(n, *parts) for parts in zip(starts, deaths, flows, strict=True)],
        [
            _diagonal(births.entries) if births.columns == 1 else births
            for births in by_group(fertility, "fertility")
        ],
        None if population is None else by_group(population, "population"),
        None if immigration is None else by_group(immigration, "immigration"),
        states,
    )


def _items(data: Any, name: str) -> list[Any]:
    items = data.tolist() if hasattr(data, "tolist") else data
    if not isinstance(items, list | tuple | range) or not items:
        raise InvalidInput(f"{name} is {data!r}, but a list with an item for each group is needed")
    return list(items)


def _item(item: Any, name: str) -> Matrix:
    plain = item.tolist() if hasattr(item, "tolist") else item
    if not isinstance(plain, list | tuple):
        return Matrix.column([as_number(plain, name)])
    matrix = as_matrix(plain, name)
    return matrix.transpose() if matrix.rows == 1 else matrix


def _diagonal(values: Sequence[Number]) -> Matrix:
    """All zeros are one fraction, which spares converting each."""
    n = len(values)
    entries: list[Number] = [fmpq(0)] * n**2
    entries[:: n + 1] = values
    return Matrix(n, n, entries)


def _transitions(n: int, start: Number, deaths: Matrix, moves: Matrix) -> Matrix:
    place = f"in the age group from {start}"
    if deaths.shape != (n, 1):
        raise InvalidInput(f"mortality {place} must be one rate for each of the {n} states")
    if moves.shape != (n, n):
        raise InvalidInput(f"moves {place} must be {n}×{n}, not {moves.rows}×{moves.columns}")
    if any(sign(x) for x in moves.entries[:: n + 1] if isinstance(x, Real) or x):
        raise InvalidInput(f"moves {place} must have zeros on the diagonal; deaths go in mortality")
    entries = list(moves.entries)
    entries[:: n + 1] = [-total([deaths[j, 0], *moves.entries[j::n]]) for j in range(n)]
    return Matrix(n, n, entries)
