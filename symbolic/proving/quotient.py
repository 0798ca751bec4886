"""Quotients of polynomials with rational coefficients, always in lowest terms."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from ...numeric.real import fraction
from .stops import TooLarge

Polynomial: TypeAlias = Any  # FLINT's fmpq_mpoly in RING.
Monomial: TypeAlias = tuple[tuple[int, int], ...]  # Pairs of a generator and its exponent.

GENERATORS = 112
RING: Any = fmpq_mpoly_ctx.get(("x", GENERATORS), "deglex")
_GENERATOR = RING.gens()
_ONE = RING.constant(1)
_MOST_PRODUCTS = 1_000_000
_MOST_TERMS = 20_000
_HIGHEST_DEGREE = 4_000
_MOST_BITS = 50_000


def terms(polynomial: Polynomial) -> Iterator[tuple[Monomial, Fraction]]:
    used = generators_in(polynomial)
    for exponents, coefficient in polynomial.terms():
        monomial = tuple((i, int(exponents[i])) for i in used if exponents[i])
        yield monomial, fraction(coefficient)


def generators_in(polynomial: Polynomial) -> list[int]:
    if polynomial.is_constant():
        return []
    return [i for i, degree in enumerate(polynomial.degrees()) if degree]


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) * len(right) > _MOST_PRODUCTS:
        raise TooLarge("the expanded formulas are too long")
    result = left * right
    if len(result) > _MOST_TERMS or result.total_degree() > _HIGHEST_DEGREE:
        raise TooLarge("the expanded formulas are too long")
    if result and result.leading_coefficient().height_bits() > _MOST_BITS:
        raise TooLarge("the numbers are too long")
    return result


class Quotient:
    """Whoever divides has required the divisor to be nonzero, so no denominator vanishes."""

    def __init__(self, numerator: Polynomial, denominator: Polynomial = _ONE) -> None:
        if not denominator.is_one():
            if denominator.is_zero():
                raise ZeroDivisionError
            common = numerator.gcd(denominator) * denominator.leading_coefficient()
            numerator, denominator = numerator / common, denominator / common
        self.numerator, self.denominator = numerator, denominator

    @staticmethod
    def of(value: Quotient | Fraction | int) -> Quotient:
        if isinstance(value, Quotient):
            return value
        return Quotient(RING.constant(fmpq(value.numerator, value.denominator)))

    @staticmethod
    def generator(index: int) -> Quotient:
        if index >= GENERATORS:
            raise TooLarge("there are too many unknowns")
        return Quotient(_GENERATOR[index])

    @staticmethod
    def monomial(monomial: Monomial) -> Quotient:
        return Quotient(math.prod((_GENERATOR[i] ** k for i, k in monomial), start=_ONE))

    @cached_property
    def constant(self) -> Fraction | None:
        if not (self.numerator.is_constant() and self.denominator.is_one()):
            return None
        return self.leading

    @cached_property
    def generators(self) -> frozenset[int]:
        return frozenset(generators_in(self.numerator) + generators_in(self.denominator))

    @property
    def index(self) -> int:
        """The generator that this is."""
        (index,) = self.generators
        return index

    @property
    def top(self) -> Quotient:
        return Quotient(self.numerator)

    @property
    def bottom(self) -> Quotient:
        return Quotient(self.denominator)

    @property
    def is_atom(self) -> bool:
        return len(self.generators) == 1 and self == Quotient.generator(self.index)

    @property
    def leading(self) -> Fraction:
        """The numerator's leading coefficient; the denominator's is 1."""
        return fraction(self.numerator.leading_coefficient()) if self else Fraction(0)

    def partial(self, index: int) -> Quotient:
        top, bottom = self.numerator, self.denominator
        slope = _times(top.derivative(index), bottom) - _times(top, bottom.derivative(index))
        return Quotient(slope, _times(bottom, bottom))

    def coefficients(self, index: int) -> list[Quotient]:
        """Those of the numerator in one generator, lowest first, each over the denominator."""
        found, rest = [], self.numerator
        while rest:
            rest, lowest = divmod(rest, _GENERATOR[index])
            found.append(Quotient(lowest, self.denominator))
        return found

    @cached_property
    def factors(self) -> tuple[Fraction, list[tuple[Quotient, int]]]:
        """A number and irreducible polynomials with exponents, negative for the denominator."""
        content, found = Fraction(1), []
        for polynomial, side in ((self.numerator, 1), (self.denominator, -1)):
            if len(polynomial) > 400 or (len(polynomial) > 1 and polynomial.total_degree() > 60):
                found.append((Quotient(polynomial), side))
                continue
            number, parts = polynomial.factor()
            content *= fraction(number) ** side
            found += [(Quotient(part), side * int(times)) for part, times in parts]
        return content, found

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Quotient)
            and self.numerator == other.numerator
            and self.denominator == other.denominator
        )

    def __hash__(self) -> int:
        return hash((len(self.numerator), len(self.denominator), self.generators))

    def __repr__(self) -> str:
        return f"({self.numerator})/({self.denominator})"

    def __neg__(self) -> Quotient:
        return Quotient(-self.numerator, self.denominator)

    def __add__(self, other: Quotient | Fraction | int) -> Quotient:
        other = Quotient.of(other)
        if self.denominator == other.denominator:
            return Quotient(self.numerator + other.numerator, self.denominator)
        common = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        top = _times(self.numerator, theirs) + _times(other.numerator, mine)
        return Quotient(top, _times(self.denominator, theirs))

    def __sub__(self, other: Quotient | Fraction | int) -> Quotient:
        return self + -other

    def __rsub__(self, other: Fraction | int) -> Quotient:
        return -self + other

    def __mul__(self, other: Quotient | Fraction | int) -> Quotient:
        other = Quotient.of(other)
        top = _times(self.numerator, other.numerator)
        return Quotient(top, _times(self.denominator, other.denominator))

    def __truediv__(self, other: Quotient | Fraction | int) -> Quotient:
        other = Quotient.of(other)
        return self * Quotient(other.denominator, other.numerator)

    def __rtruediv__(self, other: Fraction | int) -> Quotient:
        return Quotient.of(other) / self

    def __pow__(self, exponent: int) -> Quotient:
        if exponent < 0:
            return (1 / self) ** -exponent
        if exponent.bit_length() > 64:
            raise TooLarge("the numbers are too long")
        if exponent < 2:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    __radd__ = __add__
    __rmul__ = __mul__


ZERO, ONE = Quotient.of(0), Quotient.of(1)


def total(values: Iterable[Quotient]) -> Quotient:
    return sum(values, ZERO)


def product(values: Iterable[Quotient]) -> Quotient:
    return math.prod(values, start=ONE)
