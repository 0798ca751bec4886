"""Matrix functions of any order that are known only by their differential equations."""

from collections.abc import Callable
from functools import reduce
from operator import add, mul
from typing import Any

import sympy

ORDER = sympy.Symbol("n", integer=True, positive=True)
Unknown = Callable[..., Any]


def vector(name: str) -> Any:
    return sympy.MatrixSymbol(name, ORDER, 1)


class Calculus:
    """Holds Q, M and L, where L' = Q L and L(0) = I, and differentiates products of them."""

    def __init__(self) -> None:
        self._values: dict[Any, tuple[Unknown, tuple[Any, ...]]] = {}
        self.Q, self.M = self.function("Q", ORDER), self.function("M", ORDER)
        self.L: Unknown = self.function(
            "L", ORDER, slope=lambda a: self.Q(a) * self.L(a), start=sympy.Identity(ORDER)
        )

    def function(
        self, name: str, columns: Any = 1, *, slope: Unknown | None = None, start: Any = None
    ) -> Unknown:
        """`slope` is the derivative of a function of one variable, and `start` its value at 0."""

        def free_slope(*arguments: Any) -> Any:
            return self.function(f"{name}'", columns)(*arguments)

        def value(*given: Any) -> Any:
            arguments = tuple(map(sympy.expand, given))
            if start is not None and arguments == (0,):
                return start
            label = f"{name}({', '.join(map(sympy.latex, arguments))})"
            symbol = sympy.MatrixSymbol(label, ORDER, columns)
            self._values[symbol] = (slope or free_slope, arguments)
            return symbol

        return value

    def derivative(self, expression: Any, x: sympy.Symbol) -> Any:
        if not isinstance(expression, sympy.MatrixExpr):
            return sympy.diff(expression, x)
        zero: Any = sympy.ZeroMatrix(*expression.shape)
        parts: Any = expression.args
        if expression in self._values:
            slope, arguments = self._values[expression]
            speeds = [sympy.diff(argument, x) for argument in arguments]
            if len(speeds) == 1:
                return speeds[0] * slope(*arguments)
            if any(speeds):
                # Nothing is known of this derivative, so it gets a name of its own.
                return sympy.MatrixSymbol(f"D{x} {expression}", *expression.shape)
            return zero
        if isinstance(expression, sympy.MatAdd):
            return reduce(add, (self.derivative(part, x) for part in parts))
        if isinstance(expression, sympy.MatMul):
            terms = (
                reduce(mul, (*parts[:i], self.derivative(part, x), *parts[i + 1 :]))
                for i, part in enumerate(parts)
            )
            return sum(terms, zero)
        if isinstance(expression, sympy.Inverse):
            return -expression * self.derivative(parts[0], x) * expression
        if isinstance(expression, sympy.Transpose):
            return self.derivative(parts[0], x).T
        if isinstance(expression, sympy.MatrixSymbol | sympy.Identity | sympy.ZeroMatrix):
            return zero
        raise TypeError(f"no rule differentiates {expression}")
