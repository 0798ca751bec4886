"""Translated values as trees again, so that the steps of a proof are written like any formula."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import partial, reduce

from .. import tree
from ..tree import Binary, Brackets, Expr, Lambda, Name, Numeral, call
from .context import Context
from .formulas import SIGNS, Junction, Signs, Test
from .knowledge import times
from .quotient import ONE, ZERO, Monomial, Quotient
from .values import Block, Grid, Infinite, Value
from .words import Word

_LONGEST = 160
_RELATION: dict[Signs, tree.Relation] = {signs: relation for relation, signs in SIGNS.items()}


class TooLong(Exception):
    """Nobody would read this formula."""


class Notation:
    def __init__(self, context: Context, taken: set[str]) -> None:
        self._context, self._atoms = context, context.case.atoms
        self._bound_names = [
            n for n in (*"suvwz", *(f"s_{k}" for k in range(99))) if n not in taken
        ]
        self._room = 0

    def of(self, value: Value) -> Expr:
        self._room = _LONGEST
        return self._of(value)

    def _of(self, value: Value) -> Expr:
        match value:
            case Expr():
                return value
            case Infinite(direction):
                return tree.Constant("oo") if direction > 0 else tree.Negation(tree.Constant("oo"))
            case Grid() if value.shape == (1, 1):
                return self._of(value.entries[0])
            case Grid() if value.columns == 1:
                return Brackets(tuple(map(self._of, value.entries)))
            case Grid():
                rows = (value.part([i], range(value.columns)) for i in range(value.rows))
                return Brackets(tuple(self._of(row.transposed()) for row in rows))
            case Block(words, rows):
                return self._signed_sum(self._word_term(w, c, rows) for w, c in words)
            case Junction(is_every, parts):
                return tree.Logic("and" if is_every else "or", tuple(map(self._of, parts)))
            case Test(subject, signs):
                return self._comparison(subject, _RELATION[signs])
        return self._quotient(value)

    def _comparison(self, subject: Quotient, relation: tree.Relation) -> Expr:
        if subject.is_atom and self._atoms[subject.index].kind == "differentiable":
            raise TooLong
        left, right = subject, ZERO
        if subject.denominator.is_one() and len(subject.numerator) <= _LONGEST:
            below = (Quotient.monomial(m) * -c for m, c in subject.terms if c < 0)
            right = sum(below, ZERO)
            left = subject + right
        if left.constant is not None:
            left, right, relation = right, left, _RELATION[times(SIGNS[relation], SIGNS["<"])]
        return tree.Comparison((self._of(left), self._of(right)), (relation,))

    def _quotient(self, value: Quotient) -> Expr:
        if value.constant is not None:
            return self._signed_sum([(value.constant, [])] if value else [])
        content, factors = value.factors
        if sum(len(factor.numerator) for factor, _ in factors) > self._room:
            raise TooLong
        signs = [-1 if _reads_better_negated(factor) else 1 for factor, _ in factors]
        content *= math.prod(sign ** abs(k) for sign, (_, k) in zip(signs, factors, strict=True))
        above, below = [], []
        for sign, (factor, k) in zip(signs, factors, strict=True):
            if content < 0 and k == 1 and len({number > 0 for _, number in factor.terms}) > 1:
                sign, content = -sign, -content
            (above if k > 0 else below).append(_raised(self._polynomial(factor * sign), abs(k)))
        if not below:
            return self._signed_sum([(content, above)])
        top = self._signed_sum([(Fraction(content.numerator), above)])
        return Binary("/", top, self._signed_sum([(Fraction(content.denominator), below)]))

    def _polynomial(self, polynomial: Quotient) -> Expr:
        ordered = sorted(polynomial.terms, key=lambda term: term[1] < 0)
        return self._signed_sum((c, self._powers(monomial)) for monomial, c in ordered)

    def _powers(self, monomial: Monomial) -> list[Expr]:
        return [_raised(self._atom(index), k) for index, k in monomial]

    def _signed_sum(self, parts: Iterable[tuple[Fraction, list[Expr]]]) -> Expr:
        found: Expr | None = None
        for number, factors in parts:
            self._room -= 1
            if self._room < 0 or max(abs(number.numerator), number.denominator) > 10**90:
                raise TooLong
            if abs(number.numerator) != 1 or not factors:
                factors = [Numeral.of(abs(number.numerator)), *factors]
            term = reduce(partial(Binary, "*"), factors)
            if number.denominator > 1:
                term = Binary("/", term, Numeral.of(number.denominator))
            if found is None:
                found = term if number > 0 else tree.Negation(term)
            else:
                found = Binary("+" if number > 0 else "-", found, term)
        return found or Numeral.of(0)

    def _word_term(
        self, word: Word, value: Quotient, size: Quotient
    ) -> tuple[Fraction, list[Expr]]:
        letters = self._letters(word) or [call("identity", self._of(size))]
        if value.constant is not None:
            return value.constant, letters
        return Fraction(1), [self._of(value), *letters]

    def _letters(self, word: Word) -> list[Expr]:
        letters = (self._context.blocks.letters[index] for index in word)
        return [letter.name or call("inverse", self._of(letter.inverts)) for letter in letters]

    def _atom(self, index: int) -> Expr:
        atom = self._atoms[index]
        label, arguments = atom.label, atom.arguments
        match atom.kind:
            case "variable" | "integer" | "model":
                return label
            case "bound":
                return Name(self._bound_names[label])
            case "pi":
                return tree.Constant("pi")
            case "root" if label == 2:
                return call("sqrt", self._of(arguments[0]))
            case "root":
                return Binary("^", self._of(arguments[0]), self._of(ONE / label))
            case "apply":
                return tree.Apply(Name(label), self._of(arguments[0]))
            case "slope":
                return tree.Apply(Name(f"{label}′"), self._of(arguments[0]))
            case "radius":
                order = math.isqrt(len(arguments))
                return call("spectral_radius", self._of(Grid(order, order, arguments)))
            case "integral" | "improper":
                t, integrand, *infinite_end = label
                body = Lambda(self._bound_names[self._atoms[t.index].label], self._of(integrand))
                return call("integral", body, *map(self._of, (*arguments, *infinite_end)[:2]))
            case "scalar" if label[0] == "det":
                return call("det", self._of(label[1]))
            case "scalar":
                word = reduce(partial(Binary, "*"), self._letters(label[1]))
                is_number = self._context.blocks.letters[label[1][0]].rows == ONE
                return word if is_number else call("trace", word)
            case "unknown" if index in self._context.unknown_calls:
                node, cell = self._context.unknown_calls[index]
                return tree.Index(node, tuple(map(Numeral.of, cell))) if cell else node
            case "unknown":
                halves = (arguments[: label[1]], arguments[label[1] :])
                return call(label[0], *(self._of(Grid.column(half)) for half in halves))
        return call(atom.kind, *map(self._of, arguments))


def _raised(base: Expr, exponent: int) -> Expr:
    return base if exponent == 1 else Binary("^", base, Numeral.of(exponent))


def _reads_better_negated(polynomial: Quotient) -> bool:
    """1 - x rather than x - 1, as probabilities and survival have it."""
    monomial, number = list(polynomial.terms)[-1]
    return not monomial and number < 0
