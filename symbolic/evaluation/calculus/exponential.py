"""Sums of terms c x^k e^(qx), which integrate in closed form with exact case distinctions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from math import factorial

from flint import fmpq

from ....numeric import elementary
from ....numeric.errors import Unresolved
from ....numeric.real import Number, Real, certain_sign, reciprocal, sign, total
from ....numeric.scalars import Infinity
from ...tree import Binary, Call, Expr, Lambda, Name, Negation, call, times
from ..values import Known, scalar
from .curve import Curve

_MOST_TERMS = 400


class NotExponential(Exception):
    """The expression is not of this form."""


@dataclass(frozen=True, eq=False)
class Term:
    coefficient: Number
    degree: int
    rate: Number

    def at(self, x: Number) -> Number:
        return self.coefficient * elementary.power(x, self.degree) * elementary.exp(self.rate * x)


class ExponentialPolynomial:
    """No two terms are known to have the same degree and rate, and none is known to be 0."""

    def __init__(self, terms: list[Term]) -> None:
        merged: dict[tuple[int, object], Term] = {}
        for term in terms:
            key = term.degree, term.rate if isinstance(term.rate, fmpq) else (id(term.rate),)
            coefficient = term.coefficient + (merged[key].coefficient if key in merged else 0)
            merged[key] = Term(coefficient, term.degree, term.rate)
        self.terms = [term for term in merged.values() if not _is_zero(term.coefficient)]
        if len(self.terms) > _MOST_TERMS:
            raise NotExponential

    @staticmethod
    def constant(value: Number) -> ExponentialPolynomial:
        return ExponentialPolynomial([Term(value, 0, fmpq(0))])

    def __add__(self, other: ExponentialPolynomial) -> ExponentialPolynomial:
        return ExponentialPolynomial(self.terms + other.terms)

    def __mul__(self, other: ExponentialPolynomial) -> ExponentialPolynomial:
        return ExponentialPolynomial(
            [
                Term(a.coefficient * b.coefficient, a.degree + b.degree, a.rate + b.rate)
                for a in self.terms
                for b in other.terms
            ]
        )

    def __neg__(self) -> ExponentialPolynomial:
        return self * self.constant(fmpq(-1))

    def power(self, exponent: int) -> ExponentialPolynomial:
        if exponent > _MOST_TERMS:
            raise NotExponential
        result = self.constant(fmpq(1))
        for _ in range(exponent):
            result *= self
        return result

    def linear(self) -> tuple[Number, Number]:
        """The intercept and the slope."""
        if any(term.degree > 1 or not _is_zero(term.rate) for term in self.terms):
            raise NotExponential
        intercept, slope = (
            total(t.coefficient for t in self.terms if t.degree == k) for k in (0, 1)
        )
        return intercept, slope

    def exp(self) -> ExponentialPolynomial:
        intercept, slope = self.linear()
        return ExponentialPolynomial([Term(elementary.exp(intercept), 0, slope)])

    def of(self, inner: ExponentialPolynomial) -> ExponentialPolynomial:
        parts = (
            self.constant(t.coefficient)
            * inner.power(t.degree)
            * (self.constant(t.rate) * inner).exp()
            for t in self.terms
        )
        return sum(parts, ExponentialPolynomial([]))

    def expression(self, variable: str) -> Expr:
        x = Name(variable)
        parts = [
            times(Known(t.coefficient), *[x] * t.degree, call("exp", times(Known(t.rate), x)))
            for t in self.terms
        ]
        return reduce(lambda a, b: Binary("+", a, b), parts or [Known(fmpq(0))])

    def antiderivative(self) -> ExponentialPolynomial:
        terms = []
        for term in self.terms:
            c, n = term.coefficient, term.degree
            if certain_sign(term.rate, "a rate in an exponent") == 0:
                terms.append(Term(c * fmpq(1, n + 1), n + 1, fmpq(0)))
                continue
            for k in range(n, -1, -1):
                c = c * reciprocal(term.rate)
                terms.append(
                    Term(c * ((-1) ** (n - k) * factorial(n) // factorial(k)), k, term.rate)
                )
        return ExponentialPolynomial(terms)

    def at(self, x: Number | Infinity) -> Number | Infinity:
        """At an infinite x, the limit."""
        if not isinstance(x, Infinity):
            return total(term.at(x) for term in self.terms)
        lasting = [t for t in self.terms if certain_sign(t.rate, "a rate") * x.direction >= 0]
        if all(term.degree == 0 and sign(term.rate) == 0 for term in lasting):
            return total(term.coefficient for term in lasting)
        top = lasting[0]
        for term in lasting[1:]:
            lead = certain_sign(term.rate - top.rate, "a difference of rates") * x.direction
            if (lead, term.degree) == (0, top.degree):
                top = Term(top.coefficient + term.coefficient, top.degree, top.rate)
            elif (lead, term.degree) > (0, top.degree):
                top = term
        if not (side := certain_sign(top.coefficient, "a leading coefficient")):
            raise Unresolved("the leading terms cancel")
        return Infinity(side * x.direction**top.degree)


def exponential_form(curve: Curve, node: Expr | None = None) -> ExponentialPolynomial:
    node = node or curve.body

    def form(part: Expr) -> ExponentialPolynomial:
        return exponential_form(curve, part)

    if not curve.varies(node):
        return ExponentialPolynomial.constant(_finite(curve, node))
    match node:
        case Name():
            return ExponentialPolynomial([Term(fmpq(1), 1, fmpq(0))])
        case Negation(operand):
            return -form(operand)
        case Binary("+", left, right):
            return form(left) + form(right)
        case Binary("-", left, right):
            return form(left) + -form(right)
        case Binary("*", left, right):
            return form(left) * form(right)
        case Binary("/", left, right):
            return form(left) * _single_power(form(right), fmpq(-1))
        case Binary("^", base, exponent) if not curve.varies(exponent):
            power = _finite(curve, exponent)
            if isinstance(power, fmpq) and power.q == 1 and power >= 0:
                return form(base).power(int(power.p))
            return _single_power(form(base), power)
        case Binary("^", base, exponent) if not curve.varies(base):
            if certain_sign(value := _finite(curve, base), "a base") > 0:
                return (
                    ExponentialPolynomial.constant(elementary.log(value)) * form(exponent)
                ).exp()
        case Call("exp", (argument,)):
            return form(argument).exp()
        case Call("piecewise", (first, condition, *rest)) if not curve.varies(condition):
            if curve.constant(condition):
                return form(first)
            if rest:
                return form(rest[0] if len(rest) == 1 else Call("piecewise", tuple(rest)))
        case Call("integral", (Lambda(t, body), low, high)) if not curve.varies(body):
            primitive = exponential_form(Curve(t, body, curve.evaluate)).antiderivative()
            return _at_end(primitive, curve, high) + -_at_end(primitive, curve, low)
    raise NotExponential


def _at_end(primitive: ExponentialPolynomial, curve: Curve, end: Expr) -> ExponentialPolynomial:
    if curve.varies(end):
        return primitive.of(exponential_form(curve, end))
    value = primitive.at(scalar(curve.constant(end)))
    if isinstance(value, Infinity):
        raise NotExponential
    return ExponentialPolynomial.constant(value)


def _single_power(base: ExponentialPolynomial, exponent: Number) -> ExponentialPolynomial:
    if len(base.terms) != 1 or (term := base.terms[0]).degree:
        raise NotExponential
    coefficient = elementary.power(term.coefficient, exponent)
    return ExponentialPolynomial([Term(coefficient, 0, term.rate * exponent)])


def _finite(curve: Curve, node: Expr) -> Number:
    value = curve.constant(node)
    if getattr(value, "shape", None) == (1, 1):
        value = scalar(value)
    if not isinstance(value, fmpq | Real):
        raise NotExponential
    return value


def _is_zero(x: Number) -> bool:
    return isinstance(x, fmpq) and x == 0
