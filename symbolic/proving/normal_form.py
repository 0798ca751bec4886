"""A sound test that a SymPy expression is zero, for claims written in Python.

SymPy only holds the expression and differentiates it; the normal form is our own.
"""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from .atoms import Atoms
from .quotient import ONE, ZERO, Quotient
from .stops import TooLarge, Unsupported, allowing
from .words import Rewriting, Words

_OPERATIONS = 2_000_000
_NOT_EXACT = (sympy.Float, sympy.nan, sympy.zoo)


def vanishes(expression: sympy.Expr | sympy.MatrixBase | sympy.MatrixExpr) -> bool:
    """True only if the expression is zero wherever it is defined. False shows nothing.

    It knows rational functions of symbols, of unspecified functions and of their derivatives,
    exponentials of sums, roots, and noncommuting symbols and matrix symbols with inverses and
    transposes. A symbol may be complex unless it is declared real or positive.
    """
    if isinstance(expression, sympy.MatrixBase):
        return all(vanishes(entry) for entry in expression.values())
    if isinstance(expression, int | Fraction):
        return expression == 0
    if not isinstance(expression, sympy.Expr):
        raise TypeError(f"vanishes takes a SymPy expression or matrix, not {expression!r}")
    if expression.has(*_NOT_EXACT):
        return False
    try:
        with allowing(_OPERATIONS):
            return _Reader().is_zero(_differentiated(expression))
    except (TooLarge, Unsupported, ZeroDivisionError):
        return False


def _differentiated(expression: Any) -> Any:
    return expression.replace(
        lambda part: isinstance(part, sympy.Derivative),
        lambda part: sympy.diff(part.expr, *part.variable_count),
    )


class _Reader:
    def __init__(self) -> None:
        self.atoms = Atoms()
        self.rewriting = Rewriting(self._may_divide)
        self.letters: dict[Hashable, int] = {}
        self.inverted: list[tuple[Words, Hashable, Words]] = []

    def is_zero(self, expression: Any) -> bool:
        rest = self.rewriting.normal(self._tidy(self.words(expression, {})))
        return not self._tidy(rest)

    def _tidy(self, polynomial: Words) -> Words:
        return Words((word, self.atoms.reduce(value)) for word, value in polynomial)

    def _may_divide(self, coefficient: Quotient) -> bool:
        # An identity that holds where a polynomial in free atoms is not zero holds everywhere.
        if coefficient.generators & self.atoms.rules.keys():
            raise Unsupported("a root as the coefficient in an inverted matrix")
        return True

    def scalar(self, node: Any, values: Mapping[Any, Quotient]) -> Quotient:
        if node in values:
            return values[node]
        if not node.is_commutative or isinstance(node, sympy.MatrixExpr) or node.is_infinite:
            raise Unsupported(f"{node} is not a number")
        if node.is_Rational:
            return Quotient.of(Fraction(int(node.p), int(node.q)))
        if node is sympy.I:
            return self._root(-ONE, 2)
        if node is sympy.E:
            return self.atoms.exp(ONE)
        if node.is_Add or node.is_Mul:
            parts = (self.scalar(part, values) for part in node.args)
            return reduce(add if node.is_Add else mul, parts)
        if isinstance(node, sympy.exp):
            return self._exp(self.scalar(node.args[0], values))
        if node.is_Pow:
            return self._power(node, values)
        if isinstance(node, sympy.log) and len(node.args) == 1:
            return self._log(node.args[0], values)
        if isinstance(node, sympy.Subs):
            return self.scalar(node.expr, self._substituted(node, values))
        return self.atoms.get("unknown", *self._identity(node, values))

    def _substituted(self, node: Any, values: Mapping[Any, Quotient]) -> dict[Any, Quotient]:
        points = [self.scalar(point, values) for point in node.point]
        if not all(name.is_Symbol for name in node.variables) or any(
            point.has(*node.variables) for point in node.point if len(points) > 1
        ):
            raise Unsupported("a substitution that is not for independent symbols")
        return {**values, **dict(zip(node.variables, points, strict=True))}

    def _identity(
        self, node: Any, values: Mapping[Any, Quotient]
    ) -> tuple[Hashable, list[Quotient]]:
        """A label and arguments that together fix the value of a node that has no rule."""
        if isinstance(node, sympy.Derivative) and isinstance(node.expr, AppliedUndef):
            arguments = node.expr.args
            counts: Any = node.variable_count
            if all(
                name.is_Symbol and [a for a in arguments if a.has(name)] == [name]
                for name, _ in counts
            ):
                orders = tuple(sum(k for name, k in counts if name == a) for a in arguments)
                return (node.expr.func, orders), [self.scalar(a, values) for a in arguments]
        if isinstance(node, AppliedUndef):
            return node.func, [self.scalar(argument, values) for argument in node.args]
        if node.has(sympy.oo, -sympy.oo) and not isinstance(node, sympy.Integral | sympy.Sum):
            raise Unsupported(f"{node} may be infinite")
        replaced = [name for name in values if name in node.free_symbols]
        label = node.as_dummy() if isinstance(node, sympy.Integral | sympy.Sum) else node
        return (label, tuple(replaced)), [values[name] for name in replaced]

    def _root(self, base: Quotient, degree: int) -> Quotient:
        atom = self.atoms.get("root", degree, [base])
        self.atoms.rules[atom.index] = (degree, base)
        return atom

    def _power(self, node: Any, values: Mapping[Any, Quotient]) -> Quotient:
        base, exponent = self.atoms.reduce(self.scalar(node.base, values)), node.exp
        if exponent.is_Integer:
            return base ** int(exponent)
        if exponent.is_Rational:
            return self._principal_root(base, int(exponent.q)) ** int(exponent.p)
        if node.base.is_nonzero and not values:
            return self._exp(self.scalar(exponent, values) * self._log(node.base, values))
        return self.atoms.get("power", "", [base, self.scalar(exponent, values)])

    def _principal_root(self, base: Quotient, degree: int) -> Quotient:
        """Take out the powers of factors that are sums of products of positive symbols."""
        if not base:
            return ZERO
        outside, parts = ONE, base.factors[1]
        for factor, times in parts:
            if self._is_positive(factor):
                outside *= factor ** (times // degree)
        inside = base / outside**degree
        if inside.constant is not None and inside.constant > 0:
            exact = sympy.root(sympy.Rational(inside.constant), degree)
            if exact.is_Rational:
                return outside * self.scalar(exact, {})
        return outside * self._root(inside, degree)

    def _is_positive(self, polynomial: Quotient) -> bool:
        labels: list[Any] = [self.atoms[index].label for index in polynomial.generators]
        return all(value > 0 for value in polynomial.numerator.coeffs()) and all(
            isinstance(label, tuple) and isinstance(label[0], sympy.Symbol) and label[0].is_positive
            for label in labels
        )

    def _log(self, node: Any, values: Mapping[Any, Quotient]) -> Quotient:
        if not values:
            if node.is_Mul and all(part.is_positive for part in node.args):
                return reduce(add, (self._log(part, values) for part in node.args))
            base, exponent = node.as_base_exp()
            if exponent != 1 and base.is_positive and exponent.is_real:
                return self.scalar(exponent, values) * self._log(base, values)
        if node is sympy.E:
            return ONE
        argument = self.atoms.reduce(self.scalar(node, values))
        if not argument:
            raise Unsupported("the logarithm of zero")
        return ZERO if argument == ONE else self.atoms.get("log", "", [argument])

    def _exp(self, exponent: Quotient) -> Quotient:
        factor = ONE
        for logarithm, times in self.atoms.logarithms_in(exponent):
            if times.denominator == 1:
                factor *= self.atoms[logarithm.index].arguments[0] ** int(times)
                exponent -= logarithm * times
        return factor * self.atoms.exp(exponent)

    def words(self, node: Any, values: Mapping[Any, Quotient]) -> Words:
        is_matrix = isinstance(node, sympy.MatrixExpr)
        if not is_matrix and node.is_commutative:
            return Words([((), self.scalar(node, values))])
        if isinstance(node, sympy.ZeroMatrix):
            return Words()
        if isinstance(node, sympy.Identity):
            return Words.of()
        if isinstance(node, sympy.Add | sympy.Mul):
            parts = (self.words(part, values) for part in node.args)
            return reduce(add if isinstance(node, sympy.Add) else mul, parts)
        if isinstance(node, sympy.Transpose | sympy.transpose):
            return self.words(node.args[0], values).transposed(_twin)
        if isinstance(node, sympy.Pow | sympy.MatPow) and node.exp.is_Integer:
            count = int(sympy.Integer(node.exp))
            if abs(count) > 64:
                raise TooLarge("the power is too high")
            base = self.words(node.base, values)
            if count < 0:
                base = self._inverse(base, node.shape if is_matrix else None)
            return reduce(mul, [base] * abs(count), Words.of())
        if isinstance(node, sympy.Subs):
            return self.words(node.expr, self._substituted(node, values))
        label, arguments = self._identity(node, values)
        return Words.of(self._letter(self.atoms.get("letter", label, arguments).index))

    def _letter(self, key: Hashable) -> int:
        return self.letters.setdefault(key, 2 * len(self.letters))

    def _inverse(self, polynomial: Words, shape: Hashable) -> Words:
        if not self.rewriting.shortened(self._tidy(polynomial)):
            raise ZeroDivisionError
        for known, known_shape, inverse in self.inverted:
            if shape == known_shape and not known - polynomial:
                return inverse
        inverse = Words.of(self._letter(("inverse", len(self.inverted))))
        for pair in (
            (inverse, polynomial),
            (inverse.transposed(_twin), polynomial.transposed(_twin)),
        ):
            self.rewriting.add_inverse(*pair)
            self.inverted.append((pair[1], shape, pair[0]))
        return inverse


def _twin(letter: int) -> int:
    """The letter for the transpose."""
    return letter ^ 1
