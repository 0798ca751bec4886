"""The spectral radius and the Perron vectors of a small matrix."""

import math
from functools import cache, partial

from . import patterns
from .case import Case
from .determinants import (
    adjugate,
    common_denominator,
    determinant,
    leading_minors,
    principal_minors,
)
from .elementary import Elementary
from .formulas import SIGNS, Formula, Signs, compare, every, negated
from .quotient import ONE, ZERO, Quotient, total
from .values import Grid, Value, finite, square

_M_MATRIX = (
    "For a nonnegative matrix A, the spectral radius is an eigenvalue; it is below c exactly when "
    "the leading principal minors of cI - A are positive, and at most c exactly when all principal "
    "minors are nonnegative (the M-matrix criterion)."
)
_COLUMN_SUMS = "The spectral radius of a nonnegative matrix is at most its largest column sum."
_PERRON = (
    "For an irreducible nonnegative matrix A, the spectral radius λ is a positive simple "
    "eigenvalue, and the adjugate of λI - A is positive (Perron–Frobenius)."
)
_ADJUGATE = (
    "At a simple eigenvalue λ, the adjugate of λI - A is a nonzero multiple of the product of the "
    "right and left eigenvectors."
)


def shifted(matrix: Grid, by: Quotient) -> Grid:
    return Grid.identity(matrix.rows, by) - matrix


def _criterion(matrix: Grid, threshold: Quotient, signs: Signs) -> Formula:
    """That the radius minus the threshold has one of these signs."""
    if signs not in (SIGNS["<"], SIGNS["<="], SIGNS["=="]):
        return negated(_criterion(matrix, threshold, frozenset({-1, 0, 1}) - signs))
    if signs == SIGNS["<"]:
        return every(compare(minor, ">") for minor in leading_minors(shifted(matrix, threshold)))
    *proper, whole = principal_minors(shifted(matrix, threshold))
    last = compare(whole, "==" if signs == SIGNS["=="] else ">=")
    return every([*(compare(minor, ">=") for minor in proper), last])


class Spectra:
    def __init__(self, case: Case, elementary: Elementary) -> None:
        self._case, self._atoms, self._elementary = case, case.atoms, elementary
        self._by_polynomial: dict[tuple[Quotient, ...], Quotient] = {}

    def radius(self, value: Value) -> Quotient:
        matrix = square(value).map(self._atoms.reduce)
        kept, is_triangular = patterns.on_cycles(matrix)
        matrix = matrix.part(kept, kept)
        if is_triangular:
            sizes = [self._elementary.absolute(matrix[k, k]) for k in range(matrix.rows)]
            return finite(self._elementary.extreme(1, *sizes)) if sizes else ZERO
        if matrix.rows == 2 and not self._case.entails(patterns.nonnegative(matrix)):
            return self._radius_of_order_two(matrix)
        self._case.ensure(patterns.nonnegative(matrix), "a negative entry under a spectral radius")
        return self.perron_root(matrix)

    def _radius_of_order_two(self, matrix: Grid) -> Quotient:
        trace, product = matrix[0, 0] + matrix[1, 1], determinant(matrix)
        discriminant = trace * trace - 4 * product
        self._case.note(
            "The eigenvalues of {} are the roots of a quadratic with discriminant {}.",
            matrix,
            discriminant,
        )
        with self._case.obliged():
            if not self._case.decide(compare(discriminant, ">=")):
                return finite(self._elementary.sqrt(product))
            return (self._elementary.absolute(trace) + self._elementary.sqrt(discriminant)) / 2

    def perron_root(self, matrix: Grid) -> Quotient:
        """The radius of a matrix that is known to be nonnegative."""
        kept, is_triangular = patterns.on_cycles(matrix)
        matrix = matrix.part(kept, kept)
        if is_triangular:
            diagonal = [matrix[k, k] for k in range(matrix.rows)]
            return finite(self._elementary.extreme(1, *diagonal)) if diagonal else ZERO
        scale = self._positive_common_factor(matrix)
        matrix = matrix.scaled(1 / scale)
        x = self._atoms.get("eigenvalue", "")
        polynomial = tuple(determinant(shifted(matrix, x)).coefficients(x.index))
        lower_terms = [(k, c) for k, c in enumerate(polynomial[:-1]) if c]
        if len(lower_terms) == 1:
            ((k, c),) = lower_terms
            self._case.given(_M_MATRIX)
            self._case.assume(compare(c, "<="))  # The radius is a root of x^k (x^m + c).
            return scale * self._elementary.finite_power(-c, ONE / (matrix.rows - k))
        root = self._by_polynomial.get(polynomial) or self._atoms.get("radius", "", matrix.entries)
        if not self._case.is_bound(root):
            self._by_polynomial[polynomial] = root
        knowledge = self._case.knowledge
        lower = total(c * root**k for k, c in enumerate(polynomial[:-1]))
        if root.index not in self._atoms.rules:
            self._atoms.rules[root.index] = (matrix.rows, -lower)
            knowledge.criteria[root.index] = cache(partial(_criterion, matrix))
        if root.index not in knowledge.lemmas:
            knowledge.lemmas[root.index] = self._largest_root(polynomial, root)
        self._case.given(_M_MATRIX)
        return root * scale

    @staticmethod
    def _largest_root(polynomial: tuple[Quotient, ...], root: Quotient) -> Formula:
        """No eigenvalue lies further right, so there no derivative of the polynomial is below 0."""
        return every(
            compare(total(c * math.comb(k, j) * root ** (k - j) for k, c in powers[j:]), ">=")
            for powers in [list(enumerate(polynomial))]
            for j in range(1, len(polynomial) - 1)
        )

    def _positive_common_factor(self, matrix: Grid) -> Quotient:
        denominator = common_denominator(matrix)
        entries = [entry.numerator for entry in matrix.scaled(denominator).entries if entry]
        divisor = entries[0]
        for entry in entries:
            divisor = divisor.gcd(entry)
        scale = ONE
        for factor, times in (Quotient(divisor) / denominator).factors[1]:
            if len(signs := self._case.knowledge.signs(factor)) == 1 and 0 not in signs:
                scale *= (factor * min(signs)) ** times
        leading = next(entry for entry in matrix.entries if entry) / scale
        return scale * abs(leading.leading)

    def dies_out(self, matrix: Grid) -> bool:
        """Decide whether a nonnegative matrix has a radius below 1."""
        case, states = self._case, range(matrix.rows)
        criterion = _criterion(matrix, ONE, SIGNS["<"])
        sums = every(compare(total(matrix[i, j] for i in states), "<", 1) for j in states)
        if case.knowledge.simplified(sums) is True and matrix.rows > 1:
            case.given(_COLUMN_SUMS)
            case.assume(criterion)
        case.given(_M_MATRIX)
        return case.decide(criterion)

    def slope(self, root: Quotient) -> Grid:
        """The derivative of a radius atom in each entry of its matrix."""
        entries = self._atoms[root.index].arguments
        order = math.isqrt(len(entries))
        outer = adjugate(shifted(Grid(order, order, entries), root))
        trace = total(outer[k, k] for k in range(order))
        self._case.ensure(compare(trace, ">"), "a multiple dominant eigenvalue")
        self._case.given("A simple eigenvalue is a smooth function of the entries.")
        return outer.transposed().scaled(1 / trace)

    def outer_product(self, value: Value) -> tuple[Quotient, Grid]:
        """The radius, and a positive multiple of w vᵀ for its right and left eigenvectors."""
        case, matrix = self._case, square(value)
        case.ensure(patterns.nonnegative(matrix), "a negative entry under an eigenvector")
        root = self.perron_root(matrix)
        outer = adjugate(shifted(matrix, root))
        trace = total(outer[k, k] for k in range(matrix.rows))
        if case.entails(patterns.irreducible(matrix)):
            case.given(_PERRON)
            states = range(matrix.rows)
            row, column = (total(outer[0, k] for k in states), total(outer[k, 0] for k in states))
            for positive in (root, trace, total(outer.entries), row, column, *outer.entries):
                simple = self._atoms.reduce(positive)
                if len(below := case.knowledge.signs(simple.bottom)) == 1:
                    case.knowledge.remember(simple.top, below)
        case.ensure(compare(trace, ">"), "a multiple dominant eigenvalue")
        case.given(_ADJUGATE)
        return root, outer

    def stable_distribution(self, value: Value) -> Grid:
        _, outer = self.outer_product(value)
        w = outer @ Grid.column([ONE] * outer.rows)
        return self._over(w, total(w.entries))

    def reproductive_value(self, value: Value) -> Grid:
        _, outer = self.outer_product(value)
        v = outer.transposed() @ Grid.column([ONE] * outer.rows)
        return self._over(v, v[0, 0])

    def sensitivity(self, value: Value) -> Grid:
        _, outer = self.outer_product(value)
        return self._over(outer.transposed(), total(outer[k, k] for k in range(outer.rows)))

    def elasticity(self, value: Value) -> Grid:
        matrix, slopes = square(value), self.sensitivity(value)
        parts = Grid.build(*matrix.shape, lambda i, j: matrix[i, j] * slopes[i, j])
        return self._over(parts, self.perron_root(matrix))

    def mean_age_of_mothers(self, survival: Value, fertility: Value) -> Quotient:
        root, outer = self.outer_product(square(survival) + square(fertility))
        births, states = square(fertility) @ outer, range(outer.rows)
        size = root * total(outer[k, k] for k in states)
        return self._elementary.divide(size, total(births[k, k] for k in states))

    def _over(self, matrix: Grid, divisor: Quotient) -> Grid:
        return matrix.scaled(self._elementary.divide(ONE, divisor))
