"""Numbers that are rational functions of one eigenvalue, and so can be compared exactly.

Sums and products of such numbers stay in the field of the eigenvalue, where equality is a matter
of one polynomial remainder. The exact form is worked out only when balls cannot decide.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from flint import arb, fmpq, fmpq_poly, fmpz

from .. import annihilators
from ..errors import Undefined
from ..real import Number, Real, ball, certain_sign, sign

# Numerator and denominator, as polynomials in the eigenvalue.
Form: TypeAlias = tuple[fmpq_poly, fmpq_poly]

# Past this degree, only fractions get an annihilator: the others' coefficients grow too long.
_MAX_DEGREE = 12
_UNIT = fmpq_poly([1])


class InField(Real):
    """`form` is called only once the minimal polynomial of `root` is known."""

    __slots__ = ("_form", "root")

    def __init__(self, root: Real, enclose: Callable[[], arb], form: Callable[[], Form]) -> None:
        super().__init__(enclose, self._annul, self._versus)
        self.root = root
        self._form: Callable[[], Form] | Form = form

    def form(self) -> Form:
        if callable(self._form):
            modulus = self.root.minimal_polynomial()
            assert modulus is not None
            numerator, denominator = self._form()
            self._form = numerator % modulus, denominator % modulus
        return self._form

    def __add__(self, other: Number | int) -> Number:
        if not self._shares_field(other):
            return super().__add__(other)
        if not isinstance(other, Real) and other == 0:
            return self

        def form() -> Form:
            (a, b), (c, d) = self.form(), _form_of(other)
            return (a + c, b) if b == d else (a * d + c * b, b * d)

        return InField(self.root, lambda: self.ball() + ball(other), form)

    def __mul__(self, other: Number | int) -> Number:
        if not self._shares_field(other):
            return super().__mul__(other)
        if not isinstance(other, Real) and other == 0:
            return fmpq(0)

        def form() -> Form:
            (a, b), (c, d) = self.form(), _form_of(other)
            return a * c, b * d

        return InField(self.root, lambda: self.ball() * ball(other), form)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Number | int) -> Number:
        # The negative of the root itself would no longer be known to lie in the field.
        return super().__sub__(as_member(self.root) if other is self.root else other)

    def __truediv__(self, other: Number | int) -> Number:
        if other is self or not (isinstance(other, Real) and self._shares_field(other)):
            return super().__truediv__(other)
        return self * _inverse(self.root, other)

    def __rtruediv__(self, other: Number | int) -> Number:
        return _inverse(self.root, self) * other

    def _shares_field(self, other: object) -> bool:
        if isinstance(other, InField):
            return other.root is self.root
        return other is self.root or isinstance(other, fmpq | int | fmpz)

    def _has_form(self) -> bool:
        return self.root.minimal_polynomial() is not None and not self.form()[1].is_zero()

    def _as_fraction(self) -> fmpq | None:
        if not self._has_form():
            return None
        quotient, remainder = divmod(*self.form())
        return quotient[0] if remainder.is_zero() and quotient.degree() <= 0 else None

    def _annul(self) -> fmpq_poly | None:
        if (value := self._as_fraction()) is not None:
            return fmpq_poly([-value, 1])
        modulus = self.root.minimal_polynomial()
        if modulus is None or modulus.degree() > _MAX_DEGREE or not self._has_form():
            return None
        numerator, denominator = self.form()
        _, inverse, _ = denominator.xgcd(modulus)
        return annihilators.of_polynomial_value(modulus, numerator * inverse)

    def _versus(self, q: fmpq) -> int:
        def annihilator() -> fmpq_poly | None:
            value = self._as_fraction()
            return None if value is None else fmpq_poly([q - value, 1])

        return sign(Real(lambda: self.ball() - q, annihilator))


def as_member(root: Number) -> Number:
    """The eigenvalue as a member of its own field."""
    return InField(root, root.ball, lambda: _form_of(root)) if isinstance(root, Real) else root


def _form_of(x: Number | int) -> Form:
    if isinstance(x, InField):
        return x.form()
    return fmpq_poly([0, 1] if isinstance(x, Real) else [x]), _UNIT


def _inverse(root: Real, x: Real) -> InField:
    if certain_sign(x, "a denominator") == 0:
        raise Undefined("division by zero")

    def form() -> Form:
        numerator, denominator = _form_of(x)
        return denominator, numerator

    return InField(root, lambda: 1 / x.ball(), form)
