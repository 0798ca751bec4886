"""Exact piecewise polynomials on the whole real line.

A piece holds from its break up to, but not at, the next one. An end of None is infinite.
"""

from __future__ import annotations

import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from flint import fmpq, fmpq_poly

from .errors import InvalidInput, Undefined

Exact: TypeAlias = fmpq | int
End: TypeAlias = Exact | None

_ZERO = fmpq_poly()


@dataclass(frozen=True)
class Piecewise:
    """`pieces[0]` holds before the first break. Neighbours differ, so == compares functions."""

    breaks: tuple[fmpq, ...]
    pieces: tuple[fmpq_poly, ...]

    @staticmethod
    def joined(parts: Iterable[tuple[End, fmpq_poly]]) -> Piecewise:
        """From pairs of a start and a piece, by strictly rising start; the first start is None."""
        breaks, pieces = [], []
        for start, piece in parts:
            if not pieces or piece != pieces[-1]:
                breaks += [] if start is None else [fmpq(start)]
                pieces.append(piece)
        return Piecewise(tuple(breaks), tuple(pieces))

    @staticmethod
    def polynomial(*coefficients: Exact) -> Piecewise:
        """One polynomial everywhere, from the constant term up."""
        return Piecewise((), (fmpq_poly(list(coefficients)),))

    @staticmethod
    def through(points: Iterable[tuple[Exact, Exact]]) -> Piecewise:
        """Straight lines between points of strictly rising x, and constant beyond them."""
        corners = [(fmpq(x), fmpq(y)) for x, y in points]
        parts: list[tuple[End, fmpq_poly]] = [(None, fmpq_poly([corners[0][1]]))]
        for (x0, y0), (x1, y1) in pairwise(corners):
            slope = (y1 - y0) / (x1 - x0)
            parts.append((x0, fmpq_poly([y0 - slope * x0, slope])))
        return Piecewise.joined([*parts, (corners[-1][0], fmpq_poly([corners[-1][1]]))])

    @staticmethod
    def steps(starts: Sequence[Exact], values: Sequence[Exact]) -> Piecewise:
        """Zero before the first start, then each value up to the next start; the last for ever."""
        parts = ((start, fmpq_poly([y])) for start, y in zip(starts, values, strict=True))
        return Piecewise.joined([(None, _ZERO), *parts])

    @property
    def degree(self) -> int:
        """The highest degree of a piece; -1 for the zero function."""
        return max(piece.degree() for piece in self.pieces)

    def __call__(self, x: Exact) -> fmpq:
        return self._piece_from(x)(fmpq(x))

    def __str__(self) -> str:
        """As a function of the claims language."""
        *bounded, last = map(_written, self.pieces)
        cases = "".join(
            f"{piece}, x < {x}, " for piece, x in zip(bounded, self.breaks, strict=True)
        )
        return f"x -> piecewise({cases}{last})" if cases else f"x -> {last}"

    def segments(self, low: End = None, high: End = None) -> Iterator[tuple[End, End, fmpq_poly]]:
        """Start, end and piece for each stretch between low and high, where low < high."""
        first = 0 if low is None else bisect_right(self.breaks, low)
        last = len(self.breaks) if high is None else bisect_left(self.breaks, high)
        inner = self.breaks[first:last]
        return zip((low, *inner), (*inner, high), self.pieces[first:], strict=False)

    def __add__(self, other: Piecewise | Exact) -> Piecewise:
        return self._combined(other, operator.add)

    def __sub__(self, other: Piecewise | Exact) -> Piecewise:
        return self._combined(other, operator.sub)

    def __mul__(self, other: Piecewise | Exact) -> Piecewise:
        return self._combined(other, operator.mul)

    def within(self, low: End, high: End) -> Piecewise:
        """This function from low up to high, and zero elsewhere."""
        if low is not None and high is not None and low >= high:
            return Piecewise.polynomial()
        before = [] if low is None else [(None, _ZERO)]
        after = [] if high is None else [(high, _ZERO)]
        inside = [(start, piece) for start, _, piece in self.segments(low, high)]
        return Piecewise.joined([*before, *inside, *after])

    def delayed(self, lag: Exact) -> Piecewise:
        """x ↦ self(x - lag)."""
        line = fmpq_poly([-lag, 1])
        return Piecewise(tuple(x + lag for x in self.breaks), tuple(p(line) for p in self.pieces))

    def of(self, inner: Piecewise) -> Piecewise:
        """x ↦ self(inner(x)) for a piecewise linear inner function, apart from values at jumps."""
        if inner.degree > 1:
            raise InvalidInput("only a piecewise linear function can be substituted")
        parts: list[tuple[End, fmpq_poly]] = []
        for start, end, line in inner.segments():
            if line.degree() < 1:
                parts.append((start, fmpq_poly([self(line[0])])))
                continue
            ends = [None if x is None else line(fmpq(x)) for x in (start, end)]
            if line[1] > 0:
                met = [(y, piece) for y, _, piece in self.segments(*ends)]
            else:
                met = [(y, piece) for _, y, piece in self.segments(*ends[::-1])][::-1]
            parts += [(None if y is None else (y - line[0]) / line[1], p(line)) for y, p in met]
        return Piecewise.joined(parts)

    def derivative(self) -> Piecewise:
        """The derivative from the right."""
        return Piecewise.joined((start, piece.derivative()) for start, _, piece in self.segments())

    def antiderivative(self) -> Piecewise:
        """The integral from 0 to x."""
        pieces = [self.pieces[0].integral()]
        for x, piece in zip(self.breaks, self.pieces[1:], strict=True):
            primitive = piece.integral()
            pieces.append(primitive + (pieces[-1](x) - primitive(x)))
        continuous = Piecewise(self.breaks, tuple(pieces))
        return continuous - continuous(0)

    def integral(self, low: End = None, high: End = None) -> fmpq:
        """From low to high, negative if they are the wrong way round."""
        if low is not None and high is not None and low >= high:
            return fmpq(0) if low == high else -self.integral(high, low)
        area = fmpq(0)
        for start, end, piece in self.segments(low, high):
            if piece.is_zero():
                continue
            if start is None or end is None:
                raise Undefined("the integral diverges")
            primitive = piece.integral()
            area += primitive(fmpq(end)) - primitive(fmpq(start))
        return area

    def extremes(self, low: End = None, high: End = None) -> list[tuple[fmpq, fmpq]]:
        """The infimum and the supremum between low < high, each as (value, a place).

        The place is the first end of a piece, or turning point, at which that value is approached.
        Pieces may be quadratic, and must be constant if they have no end.
        """
        candidates = []
        for start, end, piece in self.segments(low, high):
            if piece.degree() > 2:
                raise InvalidInput("the extremes of a cubic or higher piece need not be fractions")
            ends = [fmpq(x) for x in (start, end) if x is not None]
            if len(ends) < 2 and piece.degree() > 0:
                raise Undefined("the function is not bounded")
            if piece.degree() == 2 and ends[0] < (vertex := -piece[1] / piece[2] / 2) < ends[1]:
                ends.insert(1, vertex)
            candidates += [(piece(x), x) for x in ends or [fmpq(0)]]
        return [best(candidates, key=operator.itemgetter(0)) for best in (min, max)]

    def _piece_from(self, x: End) -> fmpq_poly:
        return self.pieces[0 if x is None else bisect_right(self.breaks, x)]

    def _combined(
        self, other: Piecewise | Exact, operation: Callable[[fmpq_poly, fmpq_poly], fmpq_poly]
    ) -> Piecewise:
        second = other if isinstance(other, Piecewise) else Piecewise.polynomial(other)
        # Merging two sorted runs is linear, and fractions are slow to hash.
        starts = [None, *sorted(self.breaks + second.breaks)]
        return Piecewise.joined(
            (x, operation(self._piece_from(x), second._piece_from(x))) for x in starts
        )


def _written(piece: fmpq_poly) -> str:
    terms = []
    for k, coefficient in reversed(list(enumerate(piece.coeffs()))):
        if coefficient:
            factors = [str(abs(coefficient))] * (k == 0 or abs(coefficient) != 1)
            factors += ["x" if k == 1 else f"x^{k}"] * (k > 0)
            terms.append(("- " if coefficient < 0 else "+ ") + "*".join(factors))
    text = " ".join(terms) or "0"
    return "-" + text[2:] if text[0] == "-" else text.removeprefix("+ ")
