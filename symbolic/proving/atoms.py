"""The quantities that polynomials are written in, and the rewriting that relates them.

An atom is a variable, or a function's value such as exp(x) or m(t). Taking atoms for independent
unknowns can only lose proofs. Nothing here depends on signs, so it holds for complex values too.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat

from .quotient import ONE, ZERO, Polynomial, Quotient

_FINEST_POWER = 1000


@dataclass(frozen=True)
class Atom:
    kind: str
    label: Any
    arguments: tuple[Quotient, ...]


class Atoms:
    def __init__(self) -> None:
        self.table: list[Atom] = []
        self.rules: dict[int, tuple[int, Quotient]] = {}  # The atom to this power is that.
        self._exponents: list[tuple[Quotient, Quotient]] = []  # Pairs u, exp(u).

    def __getitem__(self, index: int) -> Atom:
        return self.table[index]

    def new(self, kind: str, label: Hashable, arguments: Iterable[Quotient] = ()) -> Quotient:
        value = Quotient.generator(len(self.table))
        self.table.append(Atom(kind, label, tuple(arguments)))
        return value

    def find(self, kind: str, label: Hashable, arguments: Sequence[Quotient]) -> Quotient | None:
        for index, atom in enumerate(self.table):
            if (atom.kind, atom.label, len(atom.arguments)) == (kind, label, len(arguments)):
                pairs = zip(atom.arguments, arguments, strict=True)
                if all(self.is_zero(known - given) for known, given in pairs):
                    # Once k = 0 is a rule, m(0) must not be given the atom of m(k t).
                    extra = self.below(atom.arguments) - self.below(arguments)
                    if all(self[other].kind != "bound" for other in extra):
                        return Quotient.generator(index)
        return None

    def get(self, kind: str, label: Hashable, arguments: Sequence[Quotient] = ()) -> Quotient:
        """The same atom for the same function of equal arguments."""
        return self.find(kind, label, arguments) or self.new(kind, label, arguments)

    def below(self, values: Iterable[Quotient]) -> set[int]:
        """The atoms in the values, in their arguments and rules, and so on."""
        found: set[int] = set()
        waiting = [index for value in values for index in value.generators]
        while waiting:
            if (index := waiting.pop()) not in found:
                found.add(index)
                parts = (*self[index].arguments, self.rules.get(index, (0, ZERO))[1])
                waiting += [i for value in parts for i in value.generators]
        return found

    def depends(self, value: Quotient, variable: Quotient) -> bool:
        return variable.index in self.below([value])

    def is_zero(self, value: Quotient) -> bool:
        return not value or not self.reduce(value.top)

    def reduce(self, value: Quotient) -> Quotient:
        """Apply the rules until none applies. Raises ZeroDivisionError if that leaves x/0."""
        changed = True
        while changed:
            changed = False
            for index in sorted(value.generators & self.rules.keys(), reverse=True):
                degree, _ = self.rules[index]
                parts = (value.numerator, value.denominator)
                if any(part.degrees()[index] >= degree for part in parts):
                    value = self._lower(parts[0], index) / self._lower(parts[1], index)
                    changed = True
        return value

    def _lower(self, polynomial: Polynomial, index: int) -> Quotient:
        degree, replacement = self.rules[index]
        power = (Quotient.generator(index) ** degree).numerator
        total, factor = ZERO, ONE
        while True:
            polynomial, rest = divmod(polynomial, power)
            total += Quotient(rest) * factor
            if not polynomial:
                return total
            factor *= replacement

    def logarithms_in(self, value: Quotient) -> list[tuple[Quotient, Fraction]]:
        """The terms of the value that are a number times a logarithm."""
        polynomial_part, _ = divmod(value.numerator, value.denominator)
        return [
            (Quotient.monomial(monomial), times)
            for monomial, times in Quotient(polynomial_part).terms
            if len(monomial) == 1 and monomial[0][1] == 1 and self[monomial[0][0]].kind == "log"
        ]

    def exp(self, exponent: Quotient) -> Quotient:
        """A product of powers of atoms exp(u), where the u are linearly independent."""
        exponent = self.reduce(exponent)
        if not exponent:
            return ONE
        weights = _combination(exponent, [u for u, _ in self._exponents])
        if weights is not None and all(
            max(abs(weight.numerator), weight.denominator) <= _FINEST_POWER for weight in weights
        ):
            product = ONE
            for position, weight in enumerate(weights):
                if weight.denominator > 1:
                    self._refine(position, weight.denominator)
                product *= self._exponents[position][1] ** weight.numerator
            return product
        parts = [Quotient.monomial(m) * c / exponent.bottom for m, c in exponent.terms]
        if 1 < len(parts) <= 12 and len(exponent.denominator) == 1:
            product = ONE
            for part in parts:
                product *= self.exp(part)
            return self.reduce(product)
        if exponent.numerator.leading_coefficient() < 0:
            return 1 / self.exp(-exponent)
        atom = self.get("exp", "", [exponent])
        if weights is None:
            self._exponents.append((exponent, atom))
        return atom

    def forget_exponents_in(self, variable: Quotient) -> None:
        """Exponents with poles may sum to one without, so they must not outlive their range."""
        self._exponents = [
            (u, atom)
            for u, atom in self._exponents
            if len(u.numerator) == len(u.denominator) == 1 or not self.depends(u, variable)
        ]

    def _refine(self, position: int, parts: int) -> None:
        exponent, coarse = self._exponents[position]
        fine = self.new("exp", "", [exponent / parts])
        self.rules[coarse.index] = (1, fine**parts)
        self._exponents[position] = (exponent / parts, fine)


def _combination(target: Quotient, basis: list[Quotient]) -> list[Fraction] | None:
    """Rational weights with which the basis sums to the target, if there are any."""
    common = ONE
    for value in (*basis, target):
        common *= (value * common).bottom
    columns = [dict((value * common).terms) for value in (*basis, target)]
    monomials = sorted(set().union(*columns))
    cells = [column.get(monomial, Fraction(0)) for monomial in monomials for column in columns]
    entries = [fmpq(cell.numerator, cell.denominator) for cell in cells]
    echelon, rank = fmpq_mat(len(monomials), len(columns), entries).rref()
    weights = [Fraction(0)] * len(basis)
    for row in echelon.tolist()[:rank]:
        pivot = next(column for column, entry in enumerate(row) if entry)
        if pivot == len(basis):
            return None
        weights[pivot] = Fraction(int(row[-1].p), int(row[-1].q))
    return weights


def evaluate(polynomial: Quotient, value_of: Callable[[int], Quotient]) -> Quotient:
    """The polynomial with other values in place of its atoms."""
    total = ZERO
    for monomial, coefficient in polynomial.terms:
        term = Quotient.of(coefficient)
        for index, exponent in monomial:
            term *= value_of(index) ** exponent
        total += term
    return total
