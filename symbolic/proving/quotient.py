"""Quotients of polynomials with rational coefficients, always in lowest terms."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from ...numeric.real import fraction
from .stops import TooLarge, spend

Polynomial: TypeAlias = Any  # FLINT's fmpq_mpoly in _RING.
Monomial: TypeAlias = tuple[tuple[int, int], ...]  # Pairs of a generator and its exponent.
Factors: TypeAlias = "tuple[Fraction, tuple[tuple[Quotient, int], ...]]"

_GENERATORS = 112
_RING: Any = fmpq_mpoly_ctx.get(("x", _GENERATORS), "deglex")
_ONE = _RING.constant(1)
_MOST_PRODUCTS = 1_000_000
_MOST_TERMS = 20_000
_HIGHEST_DEGREE = 4_000
_MOST_BITS = 10_000
_MOST_TERMS_FACTORED = 400
_HIGHEST_DEGREE_FACTORED = 60


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    products = len(left) * len(right)
    if products > _MOST_PRODUCTS:
        raise TooLarge("the expanded formulas are too long")
    spend(1 + products // 200)
    result = left * right
    if len(result) > _MOST_TERMS or result.total_degree() > _HIGHEST_DEGREE:
        raise TooLarge("the expanded formulas are too long")
    if products and result.leading_coefficient().height_bits() > _MOST_BITS:
        raise TooLarge("the numbers are too long")
    return result


def _without_common_factor(left: Polynomial, right: Polynomial) -> tuple[Polynomial, Polynomial]:
    if right.is_one():
        return left, right
    spend(2 if min(len(left), len(right)) < 2 else 10 + 2 * (len(left) + len(right)))
    common = left.gcd(right)
    return (left, right) if common.is_one() else (left / common, right / common)


class Quotient:
    """Whoever divides has required the divisor to be nonzero, so no denominator vanishes.

    The constructor takes parts without a common factor, and a monic denominator.
    """

    def __init__(self, numerator: Polynomial, denominator: Polynomial = _ONE) -> None:
        self.numerator, self.denominator = numerator, denominator

    @staticmethod
    def of(value: Quotient | Fraction | int) -> Quotient:
        return value if isinstance(value, Quotient) else _number(value)

    @staticmethod
    @cache
    def generator(index: int) -> Quotient:
        if index >= _GENERATORS:
            raise TooLarge("there are too many unknowns")
        return Quotient(_RING.gen(index))

    @staticmethod
    def monomial(monomial: Monomial) -> Quotient:
        powers = (Quotient.generator(index).numerator ** k for index, k in monomial)
        return Quotient(math.prod(powers, start=_ONE))

    @cached_property
    def constant(self) -> Fraction | None:
        return self.leading if self.numerator.is_constant() and self.denominator.is_one() else None

    @cached_property
    def generators(self) -> frozenset[int]:
        parts = (part for part in (self.numerator, self.denominator) if not part.is_constant())
        return frozenset(i for part in parts for i, degree in enumerate(part.degrees()) if degree)

    @property
    def index(self) -> int:
        """The generator that this is."""
        (index,) = self.generators
        return index

    @cached_property
    def is_atom(self) -> bool:
        return len(self.generators) == 1 and self == Quotient.generator(self.index)

    @cached_property
    def top(self) -> Quotient:
        return self if self.denominator.is_one() else Quotient(self.numerator)

    @cached_property
    def bottom(self) -> Quotient:
        return ONE if self.denominator.is_one() else Quotient(self.denominator)

    @cached_property
    def leading(self) -> Fraction:
        """The numerator's leading coefficient."""
        return fraction(self.numerator.leading_coefficient()) if self else Fraction(0)

    @cached_property
    def monic(self) -> Quotient:
        if self.leading == 1:
            return self
        return Quotient(self.numerator / self.numerator.leading_coefficient(), self.denominator)

    @property
    def terms(self) -> tuple[tuple[Monomial, Fraction], ...]:
        """Those of the numerator."""
        spend(len(self.numerator))
        return _terms(self.top)

    @property
    def factors(self) -> Factors:
        """A number and polynomials, irreducible unless long, with exponents of either sign."""
        spend(2 * min(len(self.numerator) + len(self.denominator), _MOST_TERMS_FACTORED))
        (above, upper), (below, lower) = _factors(self.top), _factors(self.bottom)
        return above / below, (*upper, *((factor, -k) for factor, k in lower))

    def partial(self, index: int) -> Quotient:
        slope = Quotient(self.numerator.derivative(index))
        return (slope - self * Quotient(self.denominator.derivative(index))) / self.bottom

    def coefficients(self, index: int) -> list[Quotient]:
        """Those of the numerator in one generator, lowest first, each over the denominator."""
        found, rest = [], self.numerator
        while rest:
            rest, lowest = divmod(rest, Quotient.generator(index).numerator)
            found.append(Quotient(lowest) / self.bottom)
        return found

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Quotient)
            and self.numerator == other.numerator
            and self.denominator == other.denominator
        )

    @cached_property
    def _hash(self) -> int:
        sizes = len(self.numerator), len(self.denominator), int(self.numerator.total_degree())
        return hash((sizes, self.generators, self.leading))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"({self.numerator})/({self.denominator})"

    def __neg__(self) -> Quotient:
        return Quotient(-self.numerator, self.denominator)

    def __add__(self, other: Quotient | Fraction | int) -> Quotient:
        other = Quotient.of(other)
        if not (self and other):
            return self or other
        top, bottom = self.numerator + other.numerator, self.denominator
        if bottom != other.denominator:
            mine, theirs = _without_common_factor(bottom, other.denominator)
            top = _times(self.numerator, theirs) + _times(other.numerator, mine)
            bottom = _times(bottom, theirs)
        spend(1 + len(top) // 200)
        return Quotient(*_without_common_factor(top, bottom))

    def __sub__(self, other: Quotient | Fraction | int) -> Quotient:
        return self + -other

    def __rsub__(self, other: Fraction | int) -> Quotient:
        return -self + other

    def __mul__(self, other: Quotient | Fraction | int) -> Quotient:
        other = Quotient.of(other)
        if self is ONE or other is ONE:
            return other if self is ONE else self
        a, d = _without_common_factor(self.numerator, other.denominator)
        c, b = _without_common_factor(other.numerator, self.denominator)
        top = _times(a, c)
        return Quotient(top, _times(b, d) if top and not (b.is_one() and d.is_one()) else _ONE)

    def __truediv__(self, other: Quotient | Fraction | int) -> Quotient:
        other = Quotient.of(other)
        if not other:
            raise ZeroDivisionError
        if other is ONE:
            return self
        scale = other.numerator.leading_coefficient()
        return self * Quotient(other.denominator / scale, other.numerator / scale)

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
        square = Quotient(*(_times(part, part) for part in (half.numerator, half.denominator)))
        return square * self if exponent % 2 else square

    __radd__ = __add__
    __rmul__ = __mul__


ZERO, ONE = Quotient(_RING.constant(0)), Quotient(_ONE)


def _number(value: Fraction | int) -> Quotient:
    if value in (0, 1):
        return ONE if value else ZERO
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MOST_BITS:
        raise TooLarge("the numbers are too long")
    return Quotient(_RING.constant(fmpq(value.numerator, value.denominator)))


# Every case of a proof meets the same polynomials again. Work is charged outside these caches, so
# that what an earlier proof left in them cannot change a verdict.
@lru_cache(maxsize=2048)
def _terms(polynomial: Quotient) -> tuple[tuple[Monomial, Fraction], ...]:
    used = sorted(polynomial.generators)
    return tuple(
        (tuple((i, int(exponents[i])) for i in used if exponents[i]), fraction(coefficient))
        for exponents, coefficient in polynomial.numerator.terms()
    )


@lru_cache(maxsize=2048)
def _factors(polynomial: Quotient) -> Factors:
    given = polynomial.numerator
    if given.is_constant():
        return polynomial.leading, ()
    content = given.term_content()
    rest, ((monomial, _),) = given / content, _terms(Quotient(content))
    found = tuple((Quotient.generator(index), k) for index, k in monomial)
    if len(rest) > _MOST_TERMS_FACTORED or rest.total_degree() > _HIGHEST_DEGREE_FACTORED:
        return Fraction(1), (*found, (Quotient(rest), 1))
    number, parts = rest.factor()
    return fraction(number), (*found, *((Quotient(part), int(k)) for part, k in parts))


def total(values: Iterable[Quotient]) -> Quotient:
    return sum(values, ZERO)


def product(values: Iterable[Quotient]) -> Quotient:
    return math.prod(values, start=ONE)
