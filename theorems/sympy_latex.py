"""SymPy's formulas as a reader writes them: f′(a − t), where SymPy has a substitution bar."""

from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter


def formula_latex(formula: Any) -> str:
    return _Printer().doprint(formula)


class _Printer(LatexPrinter):
    def _print_Derivative(self, expr: Any) -> str:
        if _takes_primes(expr):
            return self._primed(expr, expr.expr.args[0])
        return super()._print_Derivative(expr)

    def _print_Subs(self, subs: Any) -> str:
        if _takes_primes(subs.expr) and subs.variables == subs.expr.expr.args:
            return self._primed(subs.expr, subs.point[0])
        return super()._print_Subs(subs)

    def _print_Symbol(self, expr: Any, style: str = "plain") -> str:
        # The ε of the plain text around the formula is TeX's other epsilon.
        return r"\varepsilon" if expr.name == "epsilon" else super()._print_Symbol(expr, style)

    def _primed(self, derivative: Any, point: Any) -> str:
        name, primes = sympy.Symbol(derivative.expr.name), "'" * int(derivative.derivative_count)
        return rf"{{{self._print(name)}}}{primes}{{\left({self._print(point)} \right)}}"


def _takes_primes(node: Any) -> bool:
    """A low derivative of an unknown function of one variable."""
    if not isinstance(node, sympy.Derivative) or not isinstance(node.expr, AppliedUndef):
        return False
    is_low = node.derivative_count in (1, 2, 3)
    return is_low and len(node.expr.args) == 1 and set(node.variables) == set(node.expr.args)
