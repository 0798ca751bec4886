"""Reproduction numbers in closed form, derived from their definitions.

A matrix is a SymPy matrix, or rows of numbers and SymPy expressions; its entries are taken to be
nonnegative. Entry (i, j) is the flow from j to i, and states count from 1.
"""

from collections.abc import Sequence
from typing import Any

import sympy

from ..numeric.coercion import as_number
from ..numeric.errors import InvalidInput, Undefined

__all__ = [
    "married_state_reproduction_formula",
    "state_reproduction_formula",
    "target_matrix_formula",
    "two_state_reproduction_formula",
]

TWO_STATES: Any = sympy.ImmutableMatrix(
    2, 2, sympy.symbols("k_11 k_12 k_21 k_22", nonnegative=True)
)
SHARE, DAUGHTERS, MARRYING = sympy.symbols("theta R_0 p", positive=True)


def two_state_reproduction_formula(K: Any = TWO_STATES) -> Any:
    """R₀ of a 2×2 matrix: the larger root of its characteristic polynomial."""
    matrix = _square(K)
    if matrix.rows != 2:
        raise InvalidInput(f"K has order {matrix.rows}, but a 2×2 matrix is needed")
    x = sympy.Dummy("lambda")
    first, second = sympy.roots((x * sympy.eye(2) - TWO_STATES).det(), x, multiple=True)
    # Both roots are real, so the larger lies half their distance above their mean.
    larger = (sympy.expand(first + second) + sympy.sqrt(sympy.expand((first - second) ** 2))) / 2
    return larger.xreplace(dict(zip(TWO_STATES, matrix, strict=True)))


def target_matrix_formula(K: Any = TWO_STATES, states: Sequence[int] = (1,)) -> Any:
    """M₊ = K₊(I − K₋)⁻¹, where K₊ keeps the rows of these states and K₋ the others.

    It counts descendants only where the spectral radius of K₋ is below 1.
    """
    matrix = _square(K)
    n, targets = matrix.rows, _targets(states, matrix.rows)
    own = sympy.diag(*(int(state in targets) for state in range(n))) * matrix
    system = sympy.eye(n) - (matrix - own)
    # The series of K₋ converges just if these minors are positive. Symbols may leave that open.
    if any(sympy.cancel(system[:k, :k].det()).is_nonpositive for k in range(1, n + 1)):
        raise Undefined("the other states replace themselves without the chosen ones")
    return (own * system.inv()).applyfunc(sympy.factor)


def state_reproduction_formula(K: Any = TWO_STATES, states: Sequence[int] = (1,)) -> Any:
    """T₊ for one or two states: the spectral radius of M₊, where that of K₋ is below 1."""
    targets = _targets(states, _square(K).rows)
    if len(targets) > 2:
        raise InvalidInput(
            f"T₊ is given in closed form for one or two states, not {len(targets)}; "
            "target_matrix_formula gives the matrix of which it is the spectral radius"
        )
    block = target_matrix_formula(K, states).extract(targets, targets)
    return block[0, 0] if len(targets) == 1 else two_state_reproduction_formula(block)


def married_state_reproduction_formula(theta: Any = SHARE, R_0: Any = DAUGHTERS) -> Any:
    """T₊₂, brides per bride, where a share θ of a woman's R₀ daughters is born before marriage.

    The model is K = [[k₁₁, k₁₂], [p, 0]], with p the chance of marrying. It needs θR₀ < 1.
    """
    single, married = TWO_STATES[0, 0], TWO_STATES[0, 1]
    K = [[single, married], [MARRYING, 0]]
    daughters, brides = (state_reproduction_formula(K, [state]) for state in (1, 2))
    definitions = [daughters - DAUGHTERS, single - SHARE * DAUGHTERS]
    (rates,) = sympy.solve(definitions, [single, married], dict=True)
    values = {SHARE: _expression(theta, "theta"), DAUGHTERS: _expression(R_0, "R_0")}
    if (values[SHARE] * values[DAUGHTERS] - 1).is_nonnegative:
        raise Undefined("θR₀ is 1 or more: single women replace themselves")
    return sympy.factor(brides.xreplace(rates)).xreplace(values)


def _expression(value: Any, name: str) -> Any:
    # SymPy would run a string as code, so only numerals are read.
    if isinstance(value, sympy.Expr):
        return value
    number: Any = as_number(value, name)
    return sympy.Rational(int(number.p), int(number.q))


def _square(K: Any) -> Any:
    rows = K.tolist() if hasattr(K, "tolist") else K
    is_listed = isinstance(rows, list | tuple) and len(rows) > 0
    if not is_listed or any(not isinstance(r, list | tuple) or len(r) != len(rows) for r in rows):
        raise InvalidInput(f"K is {K!r}, but a square matrix is needed")
    matrix = sympy.Matrix([[_expression(x, "an entry of K") for x in row] for row in rows])
    if any(entry.is_negative for entry in matrix.values()):
        raise InvalidInput("an entry of K is negative, but it counts births")
    return matrix


def _targets(states: Sequence[int], order: int) -> list[int]:
    chosen = states if isinstance(states, list | tuple | range) else ()
    if not chosen or any(state not in range(1, order + 1) for state in chosen):
        raise InvalidInput(f"states is {states!r}, but a list of some of 1 to {order} is needed")
    return sorted({int(state) - 1 for state in chosen})
