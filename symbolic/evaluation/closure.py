"""A function as a value, and the calculus that the vocabulary offers on it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, reduce

from flint import fmpq

from ...numeric.errors import InvalidInput, LimitExceeded, NumericError, Undefined, Unresolved
from ...numeric.real import Number
from ...numeric.scalars import Infinity, Scalar
from .. import tree
from ..tree import Expr, Lambda, Name
from .calculus.curve import Curve
from .calculus.derivatives import derivative, jumps
from .calculus.integrals import integral
from .calculus.limits import limit
from .calculus.series import infinite_sum
from .values import Failed, Known, Value, operate, whole

MAX_TERMS = 100_000


@contextmanager
def _only_a_method(sought: str) -> Iterator[None]:
    """A step without a value does not show that the result has none: |x|² has a slope at 0."""
    try:
        yield
    except (Undefined, InvalidInput) as error:
        raise Unresolved(f"the {sought} was not found, and may not exist ({error})") from None


@dataclass(frozen=True, eq=False)
class Closure:
    node: Lambda
    bound: Mapping[str, Value]
    evaluate: Callable[[Expr, Mapping[str, Value] | None], Value]

    def __call__(self, x: Value) -> Value:
        return self.evaluate(self.node.body, {**self.bound, self.node.parameter: x})

    def derivative(self, x: Number) -> Value:
        here = self(x)  # Where the function has no value, it has no derivative.
        if isinstance(here, Infinity):
            raise Undefined("an infinite value has no derivative")
        if (slope := derivative(self._curve.body, self._curve.variable)) is None:
            return operate("*", fmpq(0), here)
        with _only_a_method("derivative"):
            value = self._curve.of(slope).at(x)
        self._curve.of(slope).require_uniform_tails(x)
        return value

    def integral(self, a: Scalar, b: Scalar) -> Value:
        with _only_a_method("integral"):
            return integral(self._curve, a, b)

    def limit(self, a: Scalar) -> Value:
        with _only_a_method("limit"):
            return limit(self._curve, a)

    def sum(self, first: int, last: Scalar) -> Value:
        if isinstance(last, Infinity):
            with _only_a_method("sum"):
                return infinite_sum(self._curve, first) if last.direction > 0 else fmpq(0)
        return self._folded("+", first, whole(last), fmpq(0))

    def product(self, first: int, last: int) -> Value:
        return self._folded("*", first, last, fmpq(1))

    def is_plainly_continuous(self) -> bool:
        """Built from parts that are continuous on the whole real line."""
        curve = self._curve
        for node in tree.walk(curve.body):
            match node:
                case Failed():
                    return False
                case tree.Binary("/", _, divisor) if curve.varies(divisor):
                    return False
                case tree.Binary("^", _, exponent) if curve.varies(node):
                    power = exponent.value if isinstance(exponent, Known) else None
                    if not (isinstance(power, fmpq) and power.q == 1 and power >= 0):
                        return False
                case tree.Call(name) if name not in ("exp", "abs", "min", "max", "sin", "cos"):
                    return False
        return not jumps(curve.body, curve.variable)

    def _folded(self, operator: tree.Operator, first: int, last: int, empty: Value) -> Value:
        if last - first >= MAX_TERMS:
            raise LimitExceeded(f"a sum or product passes the limit of {MAX_TERMS:,} terms")
        terms = [self(fmpq(k)) for k in range(first, last + 1)] or [empty]
        while len(terms) > 1:  # In pairs, so that lazy numbers do not nest deeply.
            pairs = (terms[k : k + 2] for k in range(0, len(terms), 2))
            terms = [reduce(lambda a, b: operate(operator, a, b), pair) for pair in pairs]
        return terms[0]

    @cached_property
    def _curve(self) -> Curve:
        variable = "#0"
        return Curve(variable, self._opened(Name(variable), 1), self.evaluate)

    def _opened(self, argument: Expr, depth: int) -> Expr:
        """The body at this argument, with other functions written out and constants evaluated.

        Inner parameters are named by their depth, as no user can, so that none is captured.
        """

        def visit(node: Expr, open_names: Mapping[str, Expr], depth: int) -> Expr:
            if isinstance(node, Lambda):
                inner = {**open_names, node.parameter: Name(f"#{depth}")}
                return Lambda(f"#{depth}", visit(node.body, inner, depth + 1))
            if not tree.free_names(node) & open_names.keys():
                try:
                    return Known(self.evaluate(node, self.bound))
                except NumericError as error:
                    return Failed(error)
            match node:
                case Name(name):
                    return open_names[name]
                case tree.Apply(function, inner):
                    if tree.free_names(function) & open_names.keys():
                        raise Unresolved("a function that itself varies cannot be written out")
                    closure = self.evaluate(function, self.bound)
                    return closure._opened(visit(inner, open_names, depth), depth)
            return tree.map_children(node, lambda child: visit(child, open_names, depth))

        return visit(self.node.body, {self.node.parameter: argument}, depth)
