"""Sums of the form D + Σ C Aʲ B: in fractions where that is quick, else in enclosures."""

from collections.abc import Callable
from functools import cache
from itertools import product

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat, fmpq_poly

from ..errors import Unresolved
from ..matrix import Matrix
from ..real import AtPrecision, Number, Real, ball, certain_sign, compare, minimal_polynomial
from ..scalars import INFINITY, Infinity
from .flows import ONE, ZERO, End, Flows, all_positive, lower_end, nonzero, upper_end, whole
from .growth import radius, spectral_radius
from .limits import GUARD_BITS
from .perron import separated, small_versus
from .resolvent import solve_shifted

MAY_CANCEL = "the powers do not die out, but with negative entries their terms may cancel"

# Up to these orders a series is summed in fractions at once, or in algebraic numbers on demand.
_EXACT_ORDER = 40
_ALGEBRAIC_ORDER = 4


def dies_out(flows: Flows) -> bool:
    return certain_sign(radius(flows) - 1, "the gap between a spectral radius and 1") < 0


def exact_returns(K: Matrix, targets: list[int], others: list[int]) -> Matrix | None:
    """The flows between targets by way of the others, for an exact nonnegative K.

    None unless the others die out. This is the short way for searches, which ask very often.
    """
    entries, order = K.entries, K.rows

    def block(rows: list[int], columns: list[int]) -> fmpq_mat:
        cells = [entries[i * order + j] for i in rows for j in columns]
        return fmpq_mat(len(rows), len(columns), cells)

    inner = block(others, others)
    if small_versus(inner.charpoly(), ONE) >= 0:
        return None
    visits = _visits_exactly(inner, block(others, targets))
    return Matrix.from_exact(block(targets, targets) + block(targets, others) * visits)


def summed(inner: Flows, into: Matrix) -> Matrix:
    """Σ innerʲ into, for flows that die out."""
    exact = inner.exact and _exact(into)
    if not inner.order or (exact and inner.order <= _EXACT_ORDER):
        return _solved(inner, into)
    shared = _enclosed(lambda end: _visits(inner, into, end), [inner, into])
    formula = cache(lambda: _solved(inner, into))

    def entry(cell: tuple[int, int]) -> Real:
        if not exact and inner.order > _ALGEBRAIC_ORDER:
            return Real(lambda: shared()[cell])
        return Real(lambda: shared()[cell], lambda: minimal_polynomial(formula()[cell]))

    return Matrix(*into.shape, map(entry, product(range(into.rows), range(into.columns))))


def series_radius(direct: Matrix, out: Matrix, inner: Flows, into: Matrix) -> Number | Infinity:
    """The radius of direct + Σ out innerʲ into, where every inner state is entered and left."""
    if not inner.order:
        return spectral_radius(direct)
    if not dies_out(inner):
        if all(map(_nonnegative, (out, inner, into))):
            return INFINITY
        raise Unresolved(MAY_CANCEL)
    formula = cache(lambda: spectral_radius(direct + out @ _solved(inner, into)))
    parts = [direct, out, inner, into]
    exact = all(map(_exact, parts))
    if exact and inner.order <= _EXACT_ORDER:
        return formula()

    def at(end: End) -> arb_mat:
        return _picked(direct, end) + _picked(out, end) * _visits(inner, into, end)

    def annihilator() -> fmpq_poly | None:
        if not exact and max(inner.order, direct.rows) > _ALGEBRAIC_ORDER:
            return None
        return minimal_polynomial(formula())

    def versus(q: fmpq) -> int:
        side = separated(enclosed, q)
        return compare(formula(), q) if side is None else side

    shared, linked = _enclosed(at, parts), _linked(direct, out, inner, into)
    cells = product(range(direct.rows), range(direct.columns))
    total = Matrix(
        *direct.shape, (Real(lambda c=c: shared()[c]) if c in linked else ZERO for c in cells)
    )
    value = cache(lambda: spectral_radius(total))
    enclosed = Real(lambda: ball(value()), annihilator, versus if exact else None)
    return enclosed


def _linked(direct: Matrix, out: Matrix, inner: Flows, into: Matrix) -> set[tuple[int, int]]:
    """The cells of the sum that some path fills; the others are exactly zero."""
    exits = [nonzero(row).keys() for row in out.tolist()]
    linked = {divmod(place, direct.columns) for place in nonzero(direct.entries)}
    for j, column in enumerate(into.transpose().tolist()):
        visited = inner.downstream(nonzero(column))
        linked.update((i, j) for i, states in enumerate(exits) if not visited.isdisjoint(states))
    return linked


def _solved(inner: Flows, into: Matrix) -> Matrix:
    if not inner.order:
        return into
    if not inner.exact or into.exact is None:
        return (Matrix.identity(inner.order) - inner.matrix()).inverse() @ into
    return Matrix.from_exact(_visits_exactly(inner.fractions, into.exact))


def _visits_exactly(inner: fmpq_mat, into: fmpq_mat) -> fmpq_mat:
    system = -inner
    for i in range(system.nrows()):
        system[i, i] += ONE
    return system.solve(into)


def _enclosed(at: Callable[[End], arb_mat], parts: list[Matrix | Flows]) -> Callable[[], arb_mat]:
    """A series of nonnegative terms rises with every entry, so the ends bound it tightly."""
    by_ends = not all(map(_exact, parts)) and all(map(_nonnegative, parts))

    def enclose() -> arb_mat:
        with ctx.workprec(ctx.prec + GUARD_BITS):
            if not by_ends:
                return at(whole)
            low, high = at(lower_end), at(upper_end)
            hulls = list(map(arb.union, low.entries(), high.entries()))
            return arb_mat(low.nrows(), low.ncols(), hulls)

    return AtPrecision(enclose)


def _visits(inner: Flows, into: Matrix, end: End) -> arb_mat:
    if end is upper_end and not _upper_end_dies_out(inner):
        return arb_mat(*into.shape, [arb.nan()] * len(into.entries))
    return solve_shifted(inner, arb(1), _picked(into, end), end)


def _upper_end_dies_out(inner: Flows) -> bool:
    # At a low precision the upper ends may pass the threshold, where the inverse is not the sum.
    ones = arb_mat(inner.order, 1, [1] * inner.order)
    return all(x > 0 for x in solve_shifted(inner, arb(1), ones, upper_end).entries())


def _picked(matrix: Matrix, end: End) -> arb_mat:
    return arb_mat(*matrix.shape, [end(ball(x)) for x in matrix.entries])


def _exact(part: Matrix | Flows) -> bool:
    return part.exact if isinstance(part, Flows) else part.exact is not None


def _nonnegative(part: Matrix | Flows) -> bool:
    if isinstance(part, Flows):
        return part.nonnegative
    return all_positive(nonzero(part.entries).values())
