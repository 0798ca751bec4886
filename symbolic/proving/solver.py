"""Satisfiability over the real numbers by z3, within a budget of its own counted steps."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias

import z3
from flint import fmpq

from ...numeric.real import fraction
from .formulas import SIGNS, Formula, Junction, Test
from .quotient import Quotient
from .stops import TooLarge

_OPERATOR = {signs: {"==": "=", "!=": "distinct"}.get(name, name) for name, signs in SIGNS.items()}
_HIGHEST_POWER = 12
_MOST_TERMS = 700
_MOST_BITS = 1200
_BACKSTOP_MILLISECONDS = 10_000
_STEPS_A_QUESTION = 4_000  # Charged on top of z3's count, for writing and reading the question.


@dataclass(frozen=True)
class Irrational:
    """An algebraic number: a close fraction, and its polynomial with the constant term first."""

    near: Fraction
    polynomial: tuple[Fraction, ...]


Model: TypeAlias = dict[int, Fraction | Irrational]
Answer: TypeAlias = Model | Literal["none", "unknown"]


def approximate(value: Fraction | Irrational) -> Fraction:
    return value.near if isinstance(value, Irrational) else value


class Solver:
    """One for each attempt: z3's choices depend on what its context has seen before."""

    def __init__(self, steps: int) -> None:
        self.steps_left = steps
        self._counted = 0

    @cached_property
    def _context(self) -> z3.Context:
        return z3.Context()

    def solve(self, formulas: Sequence[Formula], steps: int, *, order: int = 0) -> Answer:
        """Values for the atoms that meet the formulas, which must be in polynomials.

        The problem put to z3 may be weaker than the one given, so only "none" is certain.
        Each `order` tries the unknowns in another order, on which z3's effort depends wildly.
        """
        if self.steps_left <= 0:
            raise TooLarge("the solver's budget of steps is spent")
        if any(formula is False for formula in formulas):
            return "none"
        problem = _Problem(formulas)
        tactic = z3.With(
            z3.Tactic("qfnra-nlsat", self._context), shuffle_vars=order > 0, seed=order
        )
        solver = tactic.solver()
        steps = min(steps, self.steps_left)
        solver.set(rlimit=steps, timeout=_BACKSTOP_MILLISECONDS)
        solver.from_string(problem.text)
        verdict = solver.check()
        counted = dict(iter(solver.statistics())).get("rlimit count", self._counted)
        used, self._counted = counted - self._counted, counted
        self.steps_left -= used + _STEPS_A_QUESTION
        if verdict == z3.unsat:
            return "none"
        if verdict == z3.unknown:
            if used < steps:  # The clock stopped it, and would stop the next question too.
                self.steps_left = 0
            return "unknown"
        model = solver.model()
        unknowns = {index: z3.Real(f"x{index}", self._context) for index in problem.atoms}
        return {i: _number(model.eval(x, model_completion=True)) for i, x in unknowns.items()}


def _number(value: Any) -> Fraction | Irrational:
    if z3.is_rational_value(value):
        return fraction(fmpq(value.as_string()))  # Python's int refuses very long digits.
    polynomial = tuple(fraction(fmpq(c.as_string())) for c in value.poly())
    return Irrational(fraction(fmpq(value.approx(40).as_string())), polynomial)


class _Problem:
    """The formulas in SMT-LIB, written from atom numbers alone."""

    def __init__(self, formulas: Sequence[Formula]) -> None:
        self.atoms: set[int] = set()
        self._high_powers: dict[int, set[int]] = {}
        assertions = [self._formula(formula) for formula in formulas]
        names = [f"x{index}" for index in sorted(self.atoms)]
        for index, exponents in sorted(self._high_powers.items()):
            names += [f"x{index}_{exponent}" for exponent in sorted(exponents)]
            assertions += _order_of_powers(f"x{index}", sorted(exponents))
        lines = [f"(declare-const {name} Real)" for name in names]
        self.text = "\n".join(lines + [f"(assert {assertion})" for assertion in assertions])

    def _formula(self, formula: Formula) -> str:
        if isinstance(formula, Junction):
            parts = " ".join(map(self._formula, formula.parts))
            return f"({'and' if formula.is_every else 'or'} {parts})"
        if not isinstance(formula, Test):
            return "true" if formula else "false"
        assert formula.value.denominator.is_one()
        self.atoms |= formula.value.generators
        polynomial = formula.value.numerator
        if len(polynomial) > _MOST_TERMS or any(
            number.height_bits() > _MOST_BITS for number in polynomial.coeffs()
        ):
            return "true"  # No test stands under a negation, so this only weakens the problem.
        return f"({_OPERATOR[formula.signs]} {self._polynomial(formula.value)} 0.0)"

    def _polynomial(self, polynomial: Quotient) -> str:
        written = []
        for monomial, coefficient in polynomial.terms:
            number = f"(/ {abs(coefficient.numerator):d}.0 {coefficient.denominator:d}.0)"
            factors = [number if coefficient > 0 else f"(- {number})"]
            for index, exponent in monomial:
                if exponent > _HIGHEST_POWER:
                    self._high_powers.setdefault(index, set()).add(exponent)
                    factors.append(f"x{index}_{exponent}")
                else:
                    factors += [f"x{index}"] * exponent
            written.append(f"(* 1.0 {' '.join(factors)})")
        return f"(+ 0.0 {' '.join(written)})"


def _order_of_powers(x: str, exponents: list[int]) -> list[str]:
    """z3 overruns its budget on high powers, so they are new unknowns with these properties."""
    found, previous = [], x
    for exponent in exponents:
        power = f"{x}_{exponent}"
        found += [
            f"(=> (> {x} 1.0) (> {power} {previous}))",
            f"(=> (< 0.0 {x} 1.0) (< 0.0 {power} {previous}))",
            f"(=> (or (= {x} 0.0) (= {x} 1.0)) (= {power} {x}))",
            f"(=> (< {x} 0.0) ({'<' if exponent % 2 else '>'} {power} 0.0))",
            f"(=> (> {x} 0.0) (>= {power} (+ 1.0 (* {exponent}.0 (- {x} 1.0)))))",
        ]
        previous = power
    return found
