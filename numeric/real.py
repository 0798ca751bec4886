"""Real numbers that are either exact fractions or can be enclosed as tightly as one likes.

A `Number` is a FLINT fraction or a `Real`. A `Real` is lazy: it holds a routine that returns an
Arb ball at the working precision, and `sign` raises that precision until the ball leaves zero.
Balls alone never show equality, so a `Real` may also carry a polynomial that it annuls, or an
exact way to compare it with fractions. `Real` has no `<` or `==`: use `sign` or `compare`, which
raise rather than guess.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Generic, TypeAlias, TypeVar

from flint import arb, ctx, fmpq, fmpq_poly, fmpz

from . import annihilators
from .errors import Indistinguishable, NeedsPrecision, Undefined, Unresolved
from .precision import FIRST_BITS, precisions

T = TypeVar("T")
Annihilator: TypeAlias = Callable[[], fmpq_poly | None]


class AtPrecision(Generic[T]):
    """Run a ball computation once for each working precision, for all who share its result."""

    def __init__(self, compute: Callable[[], T]) -> None:
        self._compute = compute
        self._results: dict[int, T | NeedsPrecision] = {}

    def __call__(self) -> T:
        bits = ctx.prec
        if bits not in self._results:
            try:
                self._results[bits] = self._compute()
            except NeedsPrecision as shortfall:
                self._results[bits] = shortfall
        result = self._results[bits]
        if isinstance(result, NeedsPrecision):
            raise NeedsPrecision(*result.args)
        return result


class Real:
    """A real number known to exist, given by its enclosures.

    `enclose` returns a ball that contains the number, working at `flint.ctx.prec`; if that is too
    low it returns a wide or non-finite ball, or raises `NeedsPrecision`. `annihilator` returns a
    nonzero polynomial that vanishes at the number, or None. `versus(q)` returns the exact sign of
    the number minus the fraction q. Both are called only on demand.
    """

    __slots__ = ("_annihilator", "_enclose", "_minimal", "versus")

    def __init__(
        self,
        enclose: Callable[[], arb],
        annihilator: Annihilator | None = None,
        versus: Callable[[fmpq], int] | None = None,
    ) -> None:
        self._enclose = AtPrecision(enclose)
        self._annihilator = annihilator
        self._minimal: fmpq_poly | None = None
        self.versus = versus

    @staticmethod
    def between(low: fmpq, high: fmpq) -> Real:
        """An unknown number in [low, high]. What is decided for it holds for every such number."""
        return Real(lambda: arb(low).union(arb(high)))

    def ball(self) -> arb:
        try:
            return self._enclose()
        except NeedsPrecision:
            return arb.nan()

    def minimal_polynomial(self) -> fmpq_poly | None:
        if self._annihilator is not None:
            multiple = self._annihilator()
            self._minimal = None if multiple is None else _vanishing_factor(multiple, self)
            self._annihilator = None
        return self._minimal

    def __add__(self, other: Number | int) -> Number:
        if isinstance(other, int | fmpz):
            other = fmpq(other)
        if not isinstance(other, fmpq | Real):
            return NotImplemented
        versus, addend = self.versus, other
        if isinstance(addend, fmpq) and addend == 0:
            return self
        return Real(
            lambda: self.ball() + ball(addend),
            _combined(annihilators.of_sum, self, addend),
            (lambda q: versus(q - addend)) if versus and isinstance(addend, fmpq) else None,
        )

    def __mul__(self, other: Number | int) -> Number:
        if isinstance(other, int | fmpz):
            other = fmpq(other)
        if not isinstance(other, fmpq | Real):
            return NotImplemented
        versus, factor = self.versus, other
        if isinstance(factor, fmpq) and factor in (0, 1):
            return self if factor == 1 else factor
        return Real(
            lambda: self.ball() * ball(factor),
            _combined(annihilators.of_product, self, factor),
            (lambda q: sign(factor) * versus(q / factor))
            if versus and isinstance(factor, fmpq)
            else None,
        )

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Number:
        return self * -1

    def __sub__(self, other: Number | int) -> Number:
        return fmpq(0) if other is self else self + -other

    def __rsub__(self, other: Number | int) -> Number:
        return -self + other

    def __truediv__(self, other: Number | int) -> Number:
        if not isinstance(other, int | fmpz | fmpq | Real):
            return NotImplemented
        inverse = reciprocal(other)
        return fmpq(1) if other is self else self * inverse

    def __rtruediv__(self, other: Number | int) -> Number:
        return reciprocal(self) * other

    def __float__(self) -> float:
        for bits in precisions():
            with ctx.workprec(bits):
                enclosure = self.ball()
            if enclosure.rel_accuracy_bits() >= 53 or enclosure.abs_upper() < 1e-300:
                return float(enclosure.mid())
        raise Unresolved("precision ran out before the value was known to 15 digits")

    def __bool__(self) -> bool:
        raise TypeError("a Real has no truth value; use sign()")

    def __eq__(self, other: object) -> bool:
        raise TypeError("a Real cannot be compared with ==; use compare()")

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        with ctx.workprec(FIRST_BITS):
            return f"Real({self.ball()})"


Number: TypeAlias = fmpq | Real


def rational(value: Fraction | fmpq | fmpz | int) -> fmpq:
    if isinstance(value, Fraction):
        return fmpq(value.numerator, value.denominator)
    return fmpq(value)


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def ball(x: Number | int) -> arb:
    """An enclosure of x at the working precision."""
    return x.ball() if isinstance(x, Real) else arb(x)


def minimal_polynomial(x: Number) -> fmpq_poly | None:
    """The irreducible polynomial of x, or None if x is not known to be algebraic."""
    return x.minimal_polynomial() if isinstance(x, Real) else fmpq_poly([-x, 1])


def as_rational(x: Number) -> fmpq | None:
    """x as a fraction, if it is provably one."""
    if not isinstance(x, Real):
        return x
    polynomial = x.minimal_polynomial()
    if polynomial is None or polynomial.degree() > 1:
        return None
    return -polynomial[0] / polynomial[1]


def sign(x: Number | int) -> int:
    """The sign of x, with certainty.

    Raises `Indistinguishable` if the enclosures close in on zero up to the precision cap, and
    `Unresolved` if they stay wide.
    """
    if not isinstance(x, Real):
        return (x > 0) - (x < 0)
    if x.versus is not None:
        return x.versus(fmpq(0))
    radii: list[arb] = []
    bits = FIRST_BITS
    for bits in precisions():
        with ctx.workprec(bits):
            enclosure = x.ball()
        if enclosure > 0 or enclosure < 0 or enclosure.is_zero():
            return (enclosure > 0) - (enclosure < 0)
        if bits > FIRST_BITS and (exact := as_rational(x)) is not None:
            return sign(exact)
        if enclosure.is_finite():
            radii.append(enclosure.rad())
    # A radius that shrinks with the precision shows agreement on any scale; a small one does not.
    if len(radii) > 1 and radii[-1] * 2 ** (bits // 8) < min(radii[0], arb(2) ** 64):
        raise Indistinguishable(f"two values agree to the working precision of {bits} bits")
    raise Unresolved(f"a comparison was still open at {bits} bits")


def certain_sign(x: Number | int, what: str) -> int:
    """`sign`, for a step inside a computation: near-equality there is no agreement of results."""
    try:
        return sign(x)
    except Indistinguishable:
        raise Unresolved(f"{what} could not be told from zero") from None


def compare(x: Number | int, y: Number | int) -> int:
    """The sign of x - y."""
    if isinstance(y, fmpq):  # Searches ask this very often, so no difference is formed.
        if isinstance(x, fmpq):
            return (x > y) - (x < y)
        if isinstance(x, Real) and x.versus is not None:
            return x.versus(y)
    return sign(x - y)


def reciprocal(x: Number | int) -> Number:
    if certain_sign(x, "a denominator") == 0:
        raise Undefined("division by zero")
    if not isinstance(x, Real):
        return 1 / fmpq(x)
    return Real(lambda: 1 / x.ball(), transformed(annihilators.of_reciprocal, x))


def total(terms: Iterable[Number]) -> Number:
    """The sum, added in pairs so that a long one does not nest deeply."""
    exact, lazy = fmpq(0), []
    for term in terms:
        if isinstance(term, Real):
            lazy.append(term)
        else:
            exact += term
    while len(lazy) > 1:
        pairs = [a + b for a, b in zip(lazy[::2], lazy[1::2], strict=False)]
        lazy = pairs + lazy[2 * len(pairs) :]
    return lazy[0] + exact if lazy else exact


def transformed(rule: Callable[[fmpq_poly], fmpq_poly | None], x: Number) -> Annihilator:
    """The annihilator of a function of x, from the rule that maps the polynomial of x to it."""

    def annihilator() -> fmpq_poly | None:
        polynomial = minimal_polynomial(x)
        return None if polynomial is None else rule(polynomial)

    return annihilator


def _combined(
    rule: Callable[[fmpq_poly, fmpq_poly], fmpq_poly | None], x: Number, y: Number
) -> Annihilator:
    return transformed(lambda p: transformed(lambda q: rule(p, q), y)(), x)


def _vanishing_factor(multiple: fmpq_poly, x: Real) -> fmpq_poly | None:
    # Distinct irreducible factors share no root, so all but one are ruled out in the end.
    factors = [factor for factor, _ in multiple.factor()[1]]
    for bits in precisions():
        if len(factors) <= 1:
            break
        with ctx.workprec(bits):
            enclosure = x.ball()
            if enclosure.is_finite():
                factors = [f for f in factors if f.numer()(enclosure).contains(0)]
    return factors[0] if len(factors) == 1 else None
