"""Antiderivatives and antidifferences: guessed as a combination of likely terms, then verified."""

from collections.abc import Callable, Iterator
from itertools import product as combinations_of

from .case import Case
from .derivatives import Derivatives
from .determinants import common_denominator
from .elementary import Elementary
from .formulas import compare
from .quotient import ZERO, Monomial, Quotient, product, total
from .stops import Unsupported, spend
from .values import Grid

Operator = Callable[[Quotient], Quotient]
Term = tuple[Quotient, Quotient]  # A coefficient free of the variable, and the rest.

_MOST_GUESSES = 48


class _Degenerate(Unsupported):
    """A parameter has a value, such as r = 0, for which the general formula divides by zero."""


class Antiderivatives:
    """Works within the binder of t, whose range the facts describe."""

    def __init__(
        self, case: Case, elementary: Elementary, derivatives: Derivatives, t: Quotient
    ) -> None:
        self._case, self._atoms, self._t = case, case.atoms, t
        self._elementary, self._derivatives = elementary, derivatives

    def of(self, integrand: Quotient) -> tuple[Quotient, list[Term]]:
        """F and terms such that, throughout the range, the integrand is F′ plus those terms."""
        derivative, t = self._derivatives.derivative, self._t
        return self._inverted(
            integrand, lambda f: derivative(f, t, formal=True), lambda f: derivative(f, t)
        )

    def antidifference(self, summand: Quotient) -> Quotient:
        """F with F(t + 1) - F(t) equal to the summand throughout the range."""

        def step(f: Quotient) -> Quotient:
            return self._derivatives.substitute(f, {self._t: self._t + 1}) - f

        found, rest = self._inverted(summand, step, step)
        if rest:
            raise Unsupported("a sum has no closed form that is known")
        return found

    def _inverted(
        self, target: Quotient, formal: Operator, checked: Operator
    ) -> tuple[Quotient, list[Term]]:
        while True:
            target = self._atoms.reduce(target)
            try:
                found, rest = ZERO, []
                for coefficient, term in self._terms(target):
                    if (part := self._solved(term, [term], formal, checked)) is None:
                        rest.append((coefficient, term))
                    else:
                        found += coefficient * part
                if len(rest) > 1:
                    together = total(coefficient * term for coefficient, term in rest)
                    part = self._solved(together, [term for _, term in rest], formal, checked)
                    if part is not None:
                        return found + part, []
                return found, rest
            except _Degenerate:
                # The equation just decided has removed a parameter, if it could be solved.
                special = self._derivatives.substitute(target, {self._t: self._t})
                if special == target:
                    raise
                target = special

    def _varies(self, index: int) -> bool:
        return self._atoms.depends(Quotient.generator(index), self._t)

    def _by_monomial(self, value: Quotient) -> dict[Monomial, Quotient]:
        varying = set(filter(self._varies, value.generators))
        found: dict[Monomial, Quotient] = {}
        for monomial, number in value.terms:
            key = tuple(pair for pair in monomial if pair[0] in varying)
            fixed = Quotient.monomial(tuple(pair for pair in monomial if pair[0] not in varying))
            found[key] = found.get(key, ZERO) + fixed * number
        return found

    def _varying_factors(self, value: Quotient) -> list[tuple[Quotient, int]]:
        return [(f, k) for f, k in value.factors[1] if self._atoms.depends(f, self._t)]

    def _terms(self, value: Quotient) -> list[Term]:
        below = product(f**k for f, k in self._varying_factors(value.bottom))
        return [
            (coefficient * below / value.bottom, Quotient.monomial(monomial) / below)
            for monomial, coefficient in self._by_monomial(value).items()
        ]

    def _solved(
        self, target: Quotient, sources: list[Quotient], formal: Operator, checked: Operator
    ) -> Quotient | None:
        guesses, images = [], []
        for guess in dict.fromkeys(g for term in sources for g in self._guesses(term)):
            try:
                images.append(formal(guess))
                guesses.append(guess)
            except Unsupported:
                continue
            if len(guesses) == _MOST_GUESSES:
                break
        weights = self._combination(target, images)
        if weights is None:
            return None
        found = total(weight * guess for weight, guess in zip(weights, guesses, strict=True))
        for factor, _ in found.bottom.factors[1]:
            if self._atoms.depends(factor, self._t):
                self._case.ensure(compare(factor, "!="), "a pole of an antiderivative")
            elif not self._case.decide(compare(factor, "!=")):
                raise _Degenerate("a parameter has a value at which an antiderivative degenerates")
        return found if self._atoms.is_zero(checked(found) - target) else None

    def _guesses(self, term: Quotient) -> Iterator[Quotient]:
        t, factors = self._t, self._varying_factors(term)
        degree = next((k for f, k in factors if f == t and k > 0), 0)
        poles = [(f, -k) for f, k in factors if k < 0 and self._kind(f) != "exp"]
        lowered = product(f for f, _ in poles)
        yield from (t**k for k in range(1, degree + 2))
        for variant in self._variants(term / t**degree, factors):
            yield from (variant * t**k for k in range(degree + 2))
            if poles:
                reach = sum(k * int(f.numerator.total_degree()) for f, k in poles)
                yield from (variant * lowered * t**k for k in range(min(max(degree, reach), 8) + 1))
        for pole, _ in poles:
            yield 1 / pole
            with self._case.obliged():
                logarithm = self._elementary.finite_log(self._elementary.absolute(pole))
            yield logarithm
        yield from self._by_substitution(term, factors)

    def _variants(self, rest: Quotient, factors: list[tuple[Quotient, int]]) -> Iterator[Quotient]:
        """With fewer logarithms, and with the other products of sines and cosines."""
        options: list[list[Quotient]] = []
        waves: dict[Quotient, int] = {}
        for factor, k in factors:
            if k > 0 and self._kind(factor) == "log":
                options.append([factor**-j for j in range(k + 1)])
            elif k > 0 and self._kind(factor) in ("sin", "cos"):
                (angle,) = self._atoms[factor.index].arguments
                waves[angle] = waves.get(angle, 0) + k
                rest /= factor**k
        for angle, k in waves.items():
            cos, sin = (self._atoms.get(kind, "", [angle]) for kind in ("cos", "sin"))
            options.append([cos**i * sin**j for i in range(k + 1) for j in (0, 1) if i + j <= k])
        return (rest * product(choice) for choice in combinations_of(*options))

    def _by_substitution(
        self, term: Quotient, factors: list[tuple[Quotient, int]]
    ) -> Iterator[Quotient]:
        """What the term integrates to if it is u′ times a power of u, or u′ exp(u)."""
        inner = [factor for factor, _ in factors]
        for index in sorted(filter(self._varies, self._atoms.below([term]))):
            if self._atoms[index].kind in ("root", "log"):
                inner.append(self._atoms[index].arguments[0])
        inner.append(product(f**k for f, k in factors if self._kind(f) == "exp"))
        for u in inner:
            try:
                slope = self._derivatives.derivative(u, self._t, formal=True)
            except Unsupported:
                continue
            if slope:
                yield product(f**k for f, k in self._varying_factors(term * u / slope))

    def _kind(self, value: Quotient) -> str:
        return self._atoms[value.index].kind if value.is_atom else ""

    def _combination(self, target: Quotient, images: list[Quotient]) -> list[Quotient] | None:
        """Weights, free of t, with which the images seem to sum to the target."""
        common = common_denominator(Grid.column([*images, target]))
        columns = []
        for value in (*images, target):
            cleared = self._atoms.reduce(value * common)
            columns.append({m: c / cleared.bottom for m, c in self._by_monomial(cleared).items()})
        rows = [[column.get(m, ZERO) for column in columns] for m in sorted(set().union(*columns))]
        pivots: dict[int, list[Quotient]] = {}
        for place in range(len(images)):
            if (at := next((k for k, row in enumerate(rows) if row[place]), None)) is None:
                continue
            pivot = rows.pop(at)
            pivot = [entry / pivot[place] if entry else ZERO for entry in pivot]
            for row in (*rows, *pivots.values()):
                if factor := row[place]:
                    spend()
                    row[:] = [x - factor * y if y else x for x, y in zip(row, pivot, strict=True)]
            pivots[place] = pivot
        if any(row[-1] for row in rows):
            return None
        return [pivots[place][-1] if place in pivots else ZERO for place in range(len(images))]
