"""Real powers, exponentials and logarithms, each brought to a normal form."""

import math
from fractions import Fraction
from functools import reduce

from flint import fmpz

from .case import Case
from .formulas import compare, every
from .quotient import ONE, ZERO, Quotient, product, total
from .stops import Impossible, Unsupported
from .values import Extended, Infinite, Value, entrywise, extended, finite, grid

_HIGHEST_ROOT = 1000
_LONGEST_FACTORED_BITS = 80
_MOST_TURNS = 12


class Elementary:
    def __init__(self, case: Case) -> None:
        self._case, self._atoms = case, case.atoms
        self._roots: list[tuple[Quotient, int, Quotient]] = []  # Each base with its finest root.

    def divide(self, top: Quotient, bottom: Quotient) -> Quotient:
        self._case.require(compare(bottom, "!="), "a division by zero")
        return top / bottom

    def power(self, base: Extended, exponent: Quotient) -> Extended:
        if isinstance(base, Infinite):
            if base.direction < 0 or not (side := self._case.sign(exponent)):
                raise Unsupported("a power of oo may have no value")
            return base if side > 0 else ZERO
        return self.finite_power(base, exponent)

    def finite_power(self, base: Quotient, exponent: Quotient) -> Quotient:
        case, number = self._case, self._atoms.reduce(exponent).constant
        if number is not None and number < 0:
            return self.divide(ONE, self.finite_power(base, -exponent))
        if number is not None and number.denominator == 1:
            return base ** int(number)
        if number is not None:
            case.require(compare(base, ">="), "a root of a negative number")
            if number.denominator <= _HIGHEST_ROOT:
                return self._rational_power(base, number)
        side = case.sign(base)
        if side > 0:
            return self.finite_exp(exponent * self.finite_log(base))
        if side < 0:  # The exponent may be whole, and the power defined.
            raise Unsupported("a negative number is raised to a varying power")
        case.require(compare(exponent, ">="), "a division by zero")
        return ZERO if case.decide(compare(exponent, ">")) else ONE

    def sqrt(self, x: Extended) -> Extended:
        return self.power(x, ONE / 2)

    def exp(self, x: Extended) -> Extended:
        if isinstance(x, Infinite):
            return x if x.direction > 0 else ZERO
        return self.finite_exp(x)

    def finite_exp(self, x: Quotient) -> Quotient:
        rest, value = self._atoms.reduce(x), ONE
        for logarithm, times in self._atoms.logarithms_in(rest):
            if max(times.denominator, abs(times.numerator)) <= _HIGHEST_ROOT:
                value *= self._rational_power(self._atoms[logarithm.index].arguments[0], times)
                rest -= logarithm * times
        value = self._atoms.reduce(value * self._atoms.exp(rest))
        self._pair(x, value)
        return value

    def log(self, x: Extended) -> Extended:
        return x if x == Infinite() else self.finite_log(finite(x))

    def finite_log(self, x: Quotient) -> Quotient:
        self._case.require(compare(x, ">"), "the logarithm of a number that is not positive")
        value = total(self._log_of_factor(size) * times for size, times in self._factor_sizes(x))
        self._pair(value, x)
        return value

    def _pair(self, x: Quotient, exp_x: Quotient) -> None:
        if x and (x, exp_x) not in self._case.knowledge.exponentials:
            self._case.knowledge.exponentials.append((x, exp_x))
            self._case.given("The laws of exponentials and logarithms of positive numbers.")

    def _log_of_factor(self, factor: Quotient) -> Quotient:
        if factor.is_atom:
            atom = self._atoms[factor.index]
            if atom.kind == "exp":
                return atom.arguments[0]
            if atom.kind == "root":
                return self._log_of_factor(atom.arguments[0]) / atom.label
        return self._atoms.get("log", "", [factor])

    def _factor_sizes(self, x: Quotient) -> list[tuple[Quotient, int]]:
        """Nonnegative factors, prime or irreducible, with the exponents that make up |x|."""
        content, factors = self._atoms.reduce(x).factors
        if not content:
            raise Impossible
        found = [(f if self._case.decide(compare(f, ">=")) else -f, k) for f, k in factors]
        for number, side in ((abs(content.numerator), 1), (content.denominator, -1)):
            is_short = number.bit_length() <= _LONGEST_FACTORED_BITS
            primes = fmpz(number).factor() if is_short else [(number, 1)]
            found += [(Quotient.of(int(prime)), side * int(k)) for prime, k in primes]
        return found

    def _rational_power(self, base: Quotient, exponent: Fraction) -> Quotient:
        """For a base known to be nonnegative, and positive if the exponent is negative."""
        if exponent.denominator == 1:
            return base ** int(exponent)
        if self._atoms.is_zero(base):
            return ZERO
        parts = (self._of_factor(size, exponent * k) for size, k in self._factor_sizes(base))
        return self._atoms.reduce(product(parts))

    def _of_factor(self, factor: Quotient, exponent: Fraction) -> Quotient:
        if exponent.denominator == 1:
            return factor ** int(exponent)
        if factor.is_atom:
            atom = self._atoms[factor.index]
            if atom.kind == "exp":
                return self.finite_exp(atom.arguments[0] * exponent)
            if atom.kind == "root":
                return self._of_factor(atom.arguments[0], exponent / atom.label)
        return self._root(factor, exponent.denominator) ** exponent.numerator

    def _root(self, base: Quotient, degree: int) -> Quotient:
        """All roots of one base are powers of a single atom."""
        known = next((root for root in self._roots if root[0] == base), None)
        finest = math.lcm(degree, known[1]) if known else degree
        if known and finest == known[1]:
            return known[2] ** (finest // degree)
        atom = self._atoms.new("root", finest, [base])
        self._atoms.rules[atom.index] = (finest, base)
        if known:
            self._roots.remove(known)
            self._atoms.rules[known[2].index] = (1, atom ** (finest // known[1]))
        self._roots.append((base, finest, atom))
        return atom ** (finest // degree)

    def absolute(self, value: Value) -> Value:
        def of_number(x: Extended) -> Extended:
            if isinstance(x, Infinite):
                return Infinite()
            return x if self._case.decide(compare(x, ">=")) else -x

        return entrywise(of_number, value)

    def sign(self, value: Value) -> Value:
        def of_number(x: Extended) -> Quotient:
            return Quotient.of(x.direction if isinstance(x, Infinite) else self._case.sign(x))

        return entrywise(of_number, value)

    def real_part(self, value: Value) -> Value:
        return entrywise(finite, value)

    def imaginary_part(self, value: Value) -> Value:
        return entrywise(lambda x: finite(x) * 0, value)

    def extreme(self, direction: int, *values: Value) -> Extended:
        """The greatest of all the numbers and entries, or for direction -1 the least."""

        def better(x: Extended, y: Extended) -> Extended:
            if isinstance(x, Infinite):
                return x if x.direction == direction else y
            if isinstance(y, Infinite):
                return better(y, x)
            return x if self._case.decide(compare(x, ">=" if direction > 0 else "<=", y)) else y

        return reduce(better, (extended(x) for value in values for x in grid(value).entries))

    def floor(self, x: Quotient) -> Quotient:
        x = self._atoms.reduce(x)
        if x.constant is not None:
            return Quotient.of(math.floor(x.constant))
        if self._case.is_bound(x):
            raise Unsupported("floor of a bound variable is not continuous")
        atom = self._atoms.get("floor", "", [x])
        self._case.assume(every([compare(atom, "<=", x), compare(x, "<", atom + 1)]))
        return atom

    def pi(self) -> Quotient:
        return self._atoms.get("pi", "")

    def cos_sin(self, x: Quotient) -> tuple[Quotient, Quotient]:
        """By the addition formulas, in terms of the cosines and sines of the terms of x."""
        x = self._atoms.reduce(x)
        angles = [(x, Fraction(1))]
        if x.denominator.is_one():
            angles = [(Quotient.monomial(monomial), c) for monomial, c in x.terms]
        cos, sin = ONE, ZERO
        for angle, times in angles:
            if angle == self.pi() and (2 * times).denominator == 1:
                c, s, turns = ZERO, ONE, int(2 * times) % 4
            else:
                turns = abs(times.numerator) if abs(times.numerator) <= _MOST_TURNS else 1
                c, s = (
                    self._atoms.get(f, "", [angle * abs(times) / turns]) for f in ("cos", "sin")
                )
                self._atoms.rules[s.index] = (2, 1 - c * c)
                s = s if times > 0 else -s
                self._case.given("The addition formulas for sine and cosine.")
            for _ in range(turns):
                cos, sin = cos * c - sin * s, sin * c + cos * s
        return self._atoms.reduce(cos), self._atoms.reduce(sin)
