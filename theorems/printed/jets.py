"""Matrices with enclosures of their slopes in every input, over a box of inputs.

Each step also bounds its values by the mean value theorem. The excess width is then of second order
in the size of the box, where plain ball arithmetic gives first order with a large factor.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from flint import arb, arb_mat

from ...numeric.errors import Unresolved


class NoRule(Unresolved):
    """The value uses something that has no jet, however small the box."""


@dataclass(frozen=True)
class Jet:
    """A matrix that is smooth on the whole box. A number is 1×1, and a missing slope is zero."""

    centre: arb_mat
    values: arb_mat
    slopes: Mapping[int, arb_mat]
    offsets: Sequence[arb]  # How far each input may be from the centre of the box.

    @property
    def shape(self) -> tuple[int, int]:
        return self.values.nrows(), self.values.ncols()

    def constant(self, value: arb_mat) -> Jet:
        return Jet(value, value, {}, self.offsets)

    def derived(self, centre: arb_mat, values: arb_mat, slopes: Mapping[int, arb_mat]) -> Jet:
        """Another jet on the same box, with its values narrowed by the mean value theorem."""
        spread = sum((slope * self.offsets[k] for k, slope in slopes.items()), centre)
        pairs = list(zip(values.entries(), spread.entries(), strict=True))
        if not all(x.is_finite() and y.is_finite() for x, y in pairs):
            raise Unresolved("the value is not seen to be smooth on the box")
        narrow = [x.intersection(y) for x, y in pairs]
        return Jet(centre, arb_mat(values.nrows(), values.ncols(), narrow), slopes, self.offsets)

    def linear(self, change: Callable[[arb_mat], arb_mat]) -> Jet:
        slopes = {k: change(slope) for k, slope in self.slopes.items()}
        return self.derived(change(self.centre), change(self.values), slopes)

    def bilinear(self, other: Jet, product: Callable[[arb_mat, arb_mat], arb_mat]) -> Jet:
        slopes = _added(
            {k: product(slope, other.values) for k, slope in self.slopes.items()},
            {k: product(self.values, slope) for k, slope in other.slopes.items()},
        )
        return self.derived(
            product(self.centre, other.centre), product(self.values, other.values), slopes
        )

    def through(self, function: Callable[[arb], arb], slope: Callable[[arb], arb]) -> Jet:
        """A function of a number. It and its slope must be monotone on the values."""
        if self.shape != (1, 1):
            raise NoRule("a number is needed")

        def by_ends(f: Callable[[arb], arb], x: arb_mat) -> arb:
            return f(x[0, 0].lower()).union(f(x[0, 0].upper()))

        factor = by_ends(slope, self.values)
        centre, values = (arb_mat([[by_ends(function, x)]]) for x in (self.centre, self.values))
        return self.derived(centre, values, {k: s * factor for k, s in self.slopes.items()})

    def part(self, rows: Sequence[int], columns: Sequence[int]) -> Jet:
        shape = len(rows), len(columns)
        return self.linear(lambda a: arb_mat(*shape, [a[i, j] for i in rows for j in columns]))

    def transpose(self) -> Jet:
        return self.linear(arb_mat.transpose)

    def total(self) -> Jet:
        return self.linear(lambda a: arb_mat([[sum(a.entries(), arb(0))]]))

    def exp(self) -> Jet:
        return self.through(arb.exp, arb.exp)

    def log(self) -> Jet:
        return self.through(arb.log, lambda x: 1 / x)

    def sqrt(self) -> Jet:
        return self.through(arb.sqrt, lambda x: x.rsqrt() / 2)

    def inverse(self) -> Jet:
        if self.shape == (1, 1):
            if self.values[0, 0].contains(0):
                raise Unresolved("a denominator may vanish on the box")
            return self.through(lambda x: 1 / x, lambda x: -1 / (x * x))
        solve, unit = solver(self.values), identity(self.shape[0])
        values = solve(unit)
        slopes = {k: -solve(slope * values) for k, slope in self.slopes.items()}
        return self.derived(solver(self.centre)(unit), values, slopes)

    def __neg__(self) -> Jet:
        return self.linear(lambda a: -a)

    def __add__(self, other: Jet) -> Jet:
        slopes = _added(self.slopes, other.slopes)
        return self.derived(self.centre + other.centre, self.values + other.values, slopes)

    def __sub__(self, other: Jet) -> Jet:
        return self + -other

    def __mul__(self, other: Jet) -> Jet:
        if other.shape == (1, 1):
            return self.bilinear(other, lambda a, b: a * b[0, 0])
        return other * self if self.shape == (1, 1) else self.bilinear(other, lambda a, b: a * b)

    def __truediv__(self, other: Jet) -> Jet:
        return self * other.inverse()


def assembled(rows: int, columns: int, parts: Sequence[Jet]) -> Jet:
    """The matrix that has the entries of these parts in turn, row by row."""
    slopes: dict[int, arb_mat] = {}
    start = 0
    for part in parts:
        for k, slope in part.slopes.items():
            whole = slopes.setdefault(k, arb_mat(rows, columns))
            for place, x in enumerate(slope.entries(), start):
                whole[divmod(place, columns)] = x
        start += part.shape[0] * part.shape[1]
    centre = arb_mat(rows, columns, [x for part in parts for x in part.centre.entries()])
    values = arb_mat(rows, columns, [x for part in parts for x in part.values.entries()])
    return Jet(centre, values, slopes, parts[0].offsets)


def identity(order: int) -> arb_mat:
    return arb_mat(order, order, 1)


def solver(system: arb_mat) -> Callable[[arb_mat], arb_mat]:
    """Multiplication by the inverse, once every matrix in the ball is shown to have one.

    Arb's own solver gives every entry the same radius, which swamps the small ones.
    """
    order, unit = system.nrows(), identity(system.nrows())
    guess = system.mid().solve(unit, nonstop=True, algorithm="approx").mid()
    errors = arb_mat(order, order, [x.abs_upper() for x in (unit - guess * system).entries()])
    if (series := sum_of_powers(errors)) is None:
        raise Unresolved("a matrix is not seen to be regular on the box")
    near_unit = unit + (series - unit) * arb(0, 1)
    return lambda right: near_unit * (guess * right)


def sum_of_powers(nonnegative: arb_mat) -> arb_mat | None:
    """None unless it converges: an inverse with positive row sums shows an M-matrix."""
    unit = identity(nonnegative.nrows())
    series = (unit - nonnegative).solve(unit, nonstop=True)
    return series if all(sum(row) > 0 for row in series.tolist()) else None


def _added(left: Mapping[int, arb_mat], right: Mapping[int, arb_mat]) -> dict[int, arb_mat]:
    return {**left, **{k: left[k] + x if k in left else x for k, x in right.items()}}
