"""A square matrix as its nonzero entries, so that its structure comes from a graph."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, wraps
from itertools import chain, compress
from typing import Any, TypeAlias, TypeVar
from weakref import WeakKeyDictionary

from flint import arb, arb_mat, fmpq, fmpq_mat, fmpq_poly

from ..errors import InvalidInput, Unresolved
from ..matrix import Matrix
from ..real import Number, Real, ball, sign
from . import graph
from .limits import SMALL_ORDER, check_order

T = TypeVar("T")
ZERO, ONE = fmpq(0), fmpq(1)

# Picks from the ball of each entry: all of it, or one end.
End: TypeAlias = Callable[[arb], arb]


def whole(x: arb) -> arb:
    return x


def lower_end(x: arb) -> arb:
    """For a number that is known not to be negative."""
    return x.lower().max(arb(0))


def upper_end(x: arb) -> arb:
    return x.upper()


class Flows:
    """`rows[i][j]` is the flow from j to i, and is there unless it is provably zero."""

    def __init__(self, rows: list[dict[int, Any]], *, exact: bool, nonnegative: bool) -> None:
        self.rows = rows
        self.order = len(rows)
        self.exact = exact  # Every entry is a fraction.
        self.nonnegative = nonnegative  # Every entry in `rows` is provably positive.
        self.results: dict[Callable[..., Any], Any] = {}

    @cached_property
    def columns(self) -> list[dict[int, Any]]:
        columns: list[dict[int, Any]] = [{} for _ in self.rows]
        for i, row in enumerate(self.rows):
            for j, x in row.items():
                columns[j][i] = x
        return columns

    @cached_property
    def classes(self) -> list[tuple[int, ...]]:
        """The strong components, such that flows lead only to later ones."""
        if self.order and min(map(len, self.rows)) == self.order:
            return [tuple(range(self.order))]
        return graph.components(self.rows, self.columns)[::-1]

    @cached_property
    def blocks(self) -> list[Flows]:
        """The diagonal block of each class."""
        return [self.restricted(states) for states in self.classes]

    @cached_property
    def fractions(self) -> fmpq_mat:
        """The FLINT matrix of exact flows."""
        return self._filled(fmpq_mat, self.values())

    @cached_property
    def polynomial(self) -> fmpq_poly:
        """The characteristic polynomial of exact flows."""
        return self.fractions.charpoly()

    def downstream(self, states: Iterable[int]) -> set[int]:
        return graph.reached(self.columns, states)

    def upstream(self, states: Iterable[int]) -> set[int]:
        return graph.reached(self.rows, states)

    def restricted(self, states: Sequence[int]) -> Flows:
        """The flows among these states, which are in rising order."""
        if len(states) == self.order:
            return self
        place = {state: k for k, state in enumerate(states)}
        rows = [{place[j]: x for j, x in self.rows[i].items() if j in place} for i in states]
        if self.exact and self.nonnegative:
            return Flows(rows, exact=True, nonnegative=True)
        return _classified(rows)

    def transposed(self) -> Flows:
        mirror = Flows(self.columns, exact=self.exact, nonnegative=self.nonnegative)
        mirror.columns = self.rows
        return mirror

    def values(self) -> list[Any]:
        return list(chain.from_iterable(map(dict.values, self.rows)))

    def balls(self, end: End = whole) -> list[arb]:
        """Enclosures of `values` at the working precision."""
        enclosures = list(map(arb if self.exact else ball, self.values()))
        return enclosures if end is whole else list(map(end, enclosures))

    def dense(self, balls: list[arb]) -> arb_mat:
        """The matrix with these balls in place of `values`."""
        return self._filled(arb_mat, balls)

    def matrix(self) -> Matrix:
        if self.exact:
            return Matrix.from_exact(self.fractions)
        cells = (row.get(j, ZERO) for row in self.rows for j in range(self.order))
        return Matrix(self.order, self.order, cells)

    def _filled(self, kind: Any, values: list[Any]) -> Any:
        if len(values) == self.order**2:
            return kind(self.order, self.order, values)
        matrix = kind(self.order, self.order)
        cells = [(i, j) for i, row in enumerate(self.rows) for j in row]
        for cell, x in zip(cells, values, strict=True):
            matrix[cell] = x
        return matrix


class _SmallFlows(Flows):
    """A search asks most small matrices only for their polynomial, so the rows wait."""

    def __init__(self, A: Matrix) -> None:
        assert A.exact is not None
        self._entries, self.order, self.fractions = A.entries, A.rows, A.exact
        self.exact = self.nonnegative = True
        self.results = {}

    @cached_property
    def rows(self) -> list[dict[int, Any]]:  # pyright: ignore[reportIncompatibleVariableOverride]
        return _sparse_rows(self._entries, self.order)


def _sparse_rows(entries: Sequence[fmpq], order: int) -> list[dict[int, Any]]:
    rows = (entries[i * order : (i + 1) * order] for i in range(order))
    return [dict(compress(enumerate(row), row)) for row in rows]


_known: WeakKeyDictionary[Matrix, Flows] = WeakKeyDictionary()


def flows_of(A: Matrix) -> Flows:
    """The same object for the same matrix, so that all quantities share their work."""
    flows = _known.get(A)
    if flows is None:
        order = A.order()
        check_order(order)
        if is_small_and_nonnegative(A):
            flows = _SmallFlows(A)
        elif set(map(type, A.entries)) <= {fmpq}:
            sparse = _sparse_rows(A.entries, order)
            flows = Flows(sparse, exact=True, nonnegative=_none_negative(sparse))
        else:
            entries = real_entries(A)
            flows = _classified(
                [nonzero(entries[i * order : (i + 1) * order]) for i in range(order)]
            )
        _known[A] = flows
    return flows


def is_small_and_nonnegative(A: Matrix) -> bool:
    """Whether A is square, exact and nonnegative, and its characteristic polynomial is cheap."""
    small = A.rows == A.columns <= SMALL_ORDER and A.exact is not None
    return small and tuple(map(abs, A.entries)) == A.entries


def remembered(compute: Callable[[Flows], T]) -> Callable[[Flows], T]:
    """Keep the result for as long as the flows live."""

    @wraps(compute)
    def lookup(flows: Flows) -> T:
        if compute not in flows.results:
            flows.results[compute] = compute(flows)
        return flows.results[compute]

    return lookup


def real_entries(A: Matrix) -> tuple[Number, ...]:
    if not all(issubclass(kind, fmpq | Real) for kind in set(map(type, A.entries))):
        raise InvalidInput("the entries must be finite real numbers")
    return A.entries


def vector_entries(vector: Matrix, name: str, length: int | None = None) -> tuple[Number, ...]:
    if min(vector.shape) > 1:
        raise InvalidInput(f"{name} is {vector.rows}×{vector.columns}, but a vector is needed")
    if length is not None and len(vector.entries) != length:
        raise InvalidInput(f"{name} has {len(vector.entries)} entries, but {length} are needed")
    return real_entries(vector)


def nonzero(entries: Iterable[Number]) -> dict[int, Number]:
    """The entries that are not provably zero, by their place."""
    return {j: x for j, x in enumerate(entries) if (x if type(x) is fmpq else known_sign(x) != 0)}


def all_positive(values: Iterable[Number]) -> bool:
    """Whether each is provably positive."""
    return all(x > ZERO if type(x) is fmpq else known_sign(x) == 1 for x in values)


def known_sign(x: Number) -> int | None:
    try:
        return sign(x)
    except Unresolved:
        return None


def _none_negative(rows: list[dict[int, Any]]) -> bool:
    # FLINT tests fractions for equality several times faster than for order.
    values = list(chain.from_iterable(map(dict.values, rows)))
    return list(map(abs, values)) == values


def _classified(rows: list[dict[int, Any]]) -> Flows:
    values = [x for row in rows for x in row.values()]
    exact = set(map(type, values)) <= {fmpq}
    return Flows(rows, exact=exact, nonnegative=all_positive(values))
