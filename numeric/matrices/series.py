"""Sums of the form D + Σ C Aʲ B: in fractions where that is quick, else in enclosures."""

from collections.abc import Callable
from functools import cache

from flint import arb, arb_mat, ctx, fmpq_poly

from ..errors import Unresolved
from ..matrix import Matrix
from ..real import AtPrecision, Number, Real, ball, certain_sign, minimal_polynomial
from ..scalars import INFINITY, Infinity
from .flows import End, Flows, all_positive, lower_end, nonzero, upper_end, whole
from .growth import radius, spectral_radius
from .limits import GUARD_BITS
from .resolvent import solve_shifted

MAY_CANCEL = "the powers do not die out, but with negative entries their terms may cancel"

# Up to these orders a series is summed in fractions at once, or in algebraic numbers on demand.
_EXACT_ORDER = 40
_ALGEBRAIC_ORDER = 4


def dies_out(flows: Flows) -> bool:
    return certain_sign(radius(flows) - 1, "the gap between a spectral radius and 1") < 0


def summed(inner: Flows, into: Matrix) -> Matrix:
    """Σ innerʲ into, for flows that die out."""
    exact = inner.exact and into.exact is not None
    if not inner.order or (exact and inner.order <= _EXACT_ORDER):
        return _solved(inner, into)
    enclosed = _enclosed(lambda end: _visits(inner, into, end), [inner, into])
    if not exact and inner.order > _ALGEBRAIC_ORDER:
        return Matrix.lazy(*into.shape, enclosed)
    formula, shared = cache(lambda: _solved(inner, into)), AtPrecision(enclosed)
    cells = [(i, j) for i in range(into.rows) for j in range(into.columns)]
    return Matrix(
        *into.shape,
        (
            Real(lambda c=c: shared()[c], lambda c=c: minimal_polynomial(formula()[c]))
            for c in cells
        ),
    )


def series_radius(direct: Matrix, out: Matrix, inner: Flows, into: Matrix) -> Number | Infinity:
    """The radius of direct + Σ out innerʲ into, where every inner state is entered and left."""
    if not inner.order:
        return spectral_radius(direct)
    if not dies_out(inner):
        if all(map(_nonnegative, (out, inner, into))):
            return INFINITY
        raise Unresolved(MAY_CANCEL)

    def formula() -> Number:
        return spectral_radius(direct + out @ _solved(inner, into))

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

    value = cache(lambda: spectral_radius(Matrix.lazy(*direct.shape, _enclosed(at, parts))))
    return Real(lambda: ball(value()), annihilator)


def _solved(inner: Flows, into: Matrix) -> Matrix:
    if not inner.order:
        return into
    if not inner.exact or into.exact is None:
        return (Matrix.identity(inner.order) - inner.matrix()).inverse() @ into
    system = -inner.fractions
    for i in range(inner.order):
        system[i, i] += 1
    return Matrix.from_exact(system.solve(into.exact))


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

    return enclose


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
