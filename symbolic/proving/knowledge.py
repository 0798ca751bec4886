"""What is known in one case of a proof, and what follows from it at sight, without a solver."""

from collections.abc import Callable
from functools import cache, reduce

from .atoms import Atoms
from .formulas import (
    ANY_SIGN,
    SIGNS,
    Formula,
    Signs,
    Test,
    conjuncts,
    every,
    map_tests,
    some,
    test,
    values_in,
)
from .quotient import Quotient, product

_POSITIVE, _NONNEGATIVE, _ZERO, _NONZERO = SIGNS[">"], SIGNS[">="], SIGNS["=="], SIGNS["!="]
_SOLVED_FOR = ("variable", "apply", "integral", "improper", "slope", "scalar")


@cache
def times(left: Signs, right: Signs) -> Signs:
    return frozenset(x * y for x in left for y in right)


@cache
def _power(signs: Signs, exponent: int) -> Signs:
    kept = signs - _ZERO if exponent < 0 else signs
    return frozenset(sign ** (2 - exponent % 2) for sign in kept)


def _monic(value: Quotient, signs: Signs) -> tuple[Quotient, Signs]:
    return value.monic, signs if value.leading > 0 else times(signs, SIGNS["<"])


class Knowledge:
    def __init__(self) -> None:
        self.atoms = Atoms()
        self.facts: list[Formula] = []
        self.known: dict[Quotient, Signs] = {}  # The signs that monic polynomials can have.
        self.lemmas: dict[int, Formula] = {}  # What a solver must be told if it meets this atom.
        self.exponentials: list[tuple[Quotient, Quotient]] = []  # Pairs u, exp(u) that were met.
        # For some atoms, how to say without the atom that atom - threshold has one of these signs.
        self.criteria: dict[int, Callable[[Quotient, Signs], Formula]] = {}

    def signs(self, value: Quotient) -> Signs:
        """A set that holds the sign of the value."""
        if (number := value.constant) is not None:
            return frozenset({(number > 0) - (number < 0)})
        found = times(self._of_polynomial(value.top), self._of_polynomial(value.bottom) - _ZERO)
        if len(found) > 1 and not value.is_atom:
            content, factors = value.factors
            parts = (_power(self._of_polynomial(factor), k) for factor, k in factors)
            found &= reduce(times, parts, self.signs(Quotient.of(content)))
        return found

    def _of_polynomial(self, polynomial: Quotient) -> Signs:
        if polynomial.constant is not None:
            return self.signs(polynomial)
        monic = polynomial.monic
        found = self.known.get(monic, ANY_SIGN)
        if len(found) > 1:
            found &= self._of_atom(monic.index) if monic.is_atom else self._of_terms(monic)
        return found if polynomial.leading > 0 else times(found, SIGNS["<"])

    def _of_atom(self, index: int) -> Signs:
        atom = self.atoms[index]
        if atom.kind == "root":
            return _NONNEGATIVE if 0 in self.signs(atom.arguments[0]) else _POSITIVE
        return {"exp": _POSITIVE, "pi": _POSITIVE, "radius": _NONNEGATIVE}.get(atom.kind, ANY_SIGN)

    def _of_terms(self, polynomial: Quotient) -> Signs:
        if len(polynomial.numerator) > 2000:
            return ANY_SIGN
        atoms = {i: self._of_polynomial(Quotient.generator(i)) for i in polynomial.generators}
        seen: set[int] = set()
        strict = False
        for monomial, coefficient in polynomial.terms:
            parts = (_power(atoms[index], k) for index, k in monomial)
            term = reduce(times, parts, SIGNS[">" if coefficient > 0 else "<"])
            seen |= term
            strict |= 0 not in term
            if seen >= _NONZERO:
                return ANY_SIGN
        return frozenset(seen - _ZERO if strict else seen)

    def simplified(self, formula: Formula) -> Formula:
        """An equivalent formula in polynomials, without the factors whose sign is known."""
        return map_tests(formula, self._simplified_test)

    def _simplified_test(self, given: Test) -> Formula:
        value, wanted = self.atoms.reduce(given.value), given.signs
        possible = self.signs(value)
        if possible <= wanted or not possible & wanted:
            return possible <= wanted
        content, factors = value.factors
        scale, open_factors = self.signs(Quotient.of(content)), []
        for factor, k in factors:
            signs = _power(self._of_polynomial(factor), k)
            if signs in (_POSITIVE, SIGNS["<"]):
                scale = times(scale, signs)
            else:
                open_factors.append((factor, k))
        wanted = times(wanted, scale)
        if wanted in (_ZERO, _NONZERO):
            parts = (self._on_factor(factor, wanted) for factor, k in open_factors if k > 0)
            return some(parts) if wanted == _ZERO else every(parts)
        if len(open_factors) == 1:
            factor, k = open_factors[0]
            signs = frozenset(sign for sign in ANY_SIGN if sign ** (2 - k % 2) in wanted)
            return self._on_factor(factor, signs)
        return test(*_monic(product(f ** (2 - k % 2) for f, k in open_factors), wanted))

    def _on_factor(self, factor: Quotient, wanted: Signs) -> Formula:
        possible = self._of_polynomial(factor)
        if possible <= wanted or not possible & wanted:
            return possible <= wanted
        if removable := factor.generators & self.criteria.keys():
            index = max(removable)  # A criterion brings in only older atoms, so this ends.
            constant, slope, *higher = factor.coefficients(index)
            direction = self.signs(slope)
            if not higher and direction in (_POSITIVE, SIGNS["<"]):
                criterion = self.criteria[index](-constant / slope, times(wanted, direction))
                return self.simplified(criterion)
        return test(*_monic(factor, wanted))

    def add(self, formula: Formula, *, solve: bool) -> None:
        """Take in a simplified formula; with `solve`, an equation may remove one of its atoms."""
        for part in conjuncts(formula):
            self.facts.append(part)
            if isinstance(part, Test):
                self.remember(part.value, part.signs)
                if solve and self.known[part.value.monic] == _ZERO:
                    self._solve(part.value)

    def remember(self, value: Quotient, signs: Signs) -> None:
        """Keep a sign that follows from the facts, for use at sight."""
        if value.constant is not None or value.bottom.constant is None:
            return
        signs &= self._of_polynomial(value)
        monic, signs = _monic(value, signs)
        self.known[monic] = signs
        if 0 not in signs:
            for factor, _ in value.factors[1]:
                key = factor.monic
                self.known[key] = self.known.get(key, ANY_SIGN) - _ZERO

    def _solve(self, zero: Quotient) -> None:
        zero = self.atoms.reduce(zero).top
        options = []
        for index in sorted(zero.generators - self.atoms.rules.keys(), reverse=True):
            constant, slope, *higher = zero.coefficients(index)
            if (
                self.atoms[index].kind in _SOLVED_FOR
                and not higher
                and 0 not in self.signs(slope)
                and index not in self.atoms.below([constant, slope])
            ):
                options.append((slope.constant is None, -index, -constant / slope))
        if options:
            _, index, value = min(options, key=lambda option: option[:2])
            self.atoms.rules[-index] = (1, value)
            for polynomial, signs in list(self.known.items()):
                if -index in polynomial.generators:
                    for part in conjuncts(self.simplified(test(polynomial, signs))):
                        if isinstance(part, Test):
                            self.remember(part.value, part.signs)

    def forget(self, variable: Quotient) -> None:
        """Drop all that concerns a bound variable, whose atom the next binder will use again."""

        def stays(*values: Quotient) -> bool:
            return variable.index not in self.atoms.below(values)

        self.facts = [fact for fact in self.facts if stays(*values_in(fact))]
        self.known = {value: signs for value, signs in self.known.items() if stays(value)}
        self.lemmas = {i: f for i, f in self.lemmas.items() if stays(*values_in(f))}
        self.exponentials = [pair for pair in self.exponentials if stays(*pair)]
        self.atoms.forget_exponents_in(variable)
