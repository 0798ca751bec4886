"""Scalars beyond the real line: the value of a divergent series, and complex roots."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from flint import acb, fmpq

from .errors import Undefined
from .real import AtPrecision, Number, Real, ball, certain_sign, reciprocal


@dataclass(frozen=True)
class Infinity:
    """Plus or minus infinity, with the arithmetic of the extended real line."""

    direction: int = 1

    def __neg__(self) -> Infinity:
        return Infinity(-self.direction)

    def __add__(self, other: Scalar | int) -> Infinity:
        if isinstance(other, Complex) or (isinstance(other, Infinity) and other != self):
            raise Undefined("oo - oo, or oo plus a complex number, has no value")
        return self

    def __mul__(self, other: Scalar | int) -> Infinity:
        if isinstance(other, Infinity):
            return Infinity(self.direction * other.direction)
        if isinstance(other, Complex) or not (side := certain_sign(other, "a factor of oo")):
            raise Undefined("oo times zero, or times a complex number, has no value")
        return Infinity(self.direction * side)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Scalar | int) -> Infinity:
        return self + -other

    def __rsub__(self, other: Scalar | int) -> Infinity:
        return -self + other

    def __truediv__(self, other: Scalar | int) -> Infinity:
        if isinstance(other, Infinity | Complex):
            raise Undefined("oo / oo has no value")
        return self * reciprocal(other)

    def __rtruediv__(self, other: Scalar | int) -> fmpq:
        return fmpq(0)

    def __float__(self) -> float:
        return self.direction * float("inf")


INFINITY = Infinity()


@dataclass(frozen=True, eq=False)
class Complex:
    """A complex number as two `Number`s."""

    re: Number
    im: Number

    @staticmethod
    def lazy(enclose: Callable[[], acb]) -> Complex:
        """From a routine that encloses the number at the working precision."""
        shared = AtPrecision(enclose)
        return Complex(Real(lambda: shared().real), Real(lambda: shared().imag))

    @staticmethod
    def of(x: Complex | Number | int) -> Complex:
        if isinstance(x, Complex):
            return x
        return Complex(fmpq(x) if isinstance(x, int) else x, fmpq(0))

    def ball(self) -> acb:
        return acb(ball(self.re), ball(self.im))

    def conjugate(self) -> Complex:
        return Complex(self.re, -self.im)

    def squared_modulus(self) -> Number:
        return self.re * self.re + self.im * self.im

    def __neg__(self) -> Complex:
        return Complex(-self.re, -self.im)

    def __add__(self, other: Complex | Number | int) -> Complex:
        if isinstance(other, Infinity):
            return NotImplemented
        other = Complex.of(other)
        return Complex(self.re + other.re, self.im + other.im)

    def __mul__(self, other: Complex | Number | int) -> Complex:
        if isinstance(other, Infinity):
            return NotImplemented
        z = Complex.of(other)
        return Complex(self.re * z.re - self.im * z.im, self.re * z.im + self.im * z.re)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Complex | Number | int) -> Complex:
        return self + -other

    def __rsub__(self, other: Complex | Number | int) -> Complex:
        return -self + other

    def __truediv__(self, other: Complex | Number | int) -> Complex:
        if isinstance(other, Infinity):
            return NotImplemented
        other = Complex.of(other)
        return self * other.conjugate() * reciprocal(other.squared_modulus())

    def __rtruediv__(self, other: Number | int) -> Complex:
        return Complex.of(other) / self

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))


Scalar: TypeAlias = Number | Infinity | Complex
