"""Read a row of atoms by precedence: statements, comparisons, sums, products, factors."""

from dataclasses import replace
from typing import Any

from ... import tree
from ...errors import FormulaError
from ..building import numeral, signed_sum, too_deep
from . import calculus
from .atoms import Atom, check_length, split
from .brackets import absolute_value, read_braces, read_brackets
from .commands import OPENERS, RELATIONS
from .cursor import Cursor, ambiguous
from .environments import read_environment
from .letters import read_letters, refuse_doubtful_radius
from .scripts import with_scripts
from .tokens import MAX_NESTING

_BIG_OPERATORS = {
    r"\sum": calculus.read_series,
    r"\prod": calculus.read_series,
    r"\lim": calculus.read_limit,
    r"\int": calculus.read_integral,
}
_FACTOR_STARTS = {*_BIG_OPERATORS, *OPENERS, "{", r"\frac", r"\sqrt", r"\begin", r"\infty"}
_FACTOR_STARTS.add(r"\partial")
_CONNECTIVES = {"or": r"\lor", "and": r"\land"}


class Reader(Cursor):
    def whole(self) -> tree.Expr:
        if len(self.row) == 1 and self.row[0].is_number and self.row[0].is_bare:
            return _number(self.row[0])  # Most cells of a large matrix.
        check_length(self.row)
        node = self._joined("or")
        if arrow := self.accept(r"\implies", r"\iff"):
            connective = "iff" if arrow.symbol == r"\iff" else "implies"
            node = tree.Logic(connective, (node, self._joined("or")), at=node.at)
        if not self.is_done:
            raise self.misplaced()
        return node

    def _joined(self, word: Any) -> tree.Expr:
        parts = []
        while not parts or self.accept(word, _CONNECTIVES[word]):
            parts.append(self._joined("and") if word == "or" else self._comparison())
        return tree.Logic(word, tuple(parts), at=parts[0].at) if parts[1:] else parts[0]

    def _comparison(self) -> tree.Expr:
        denial = self.accept(r"\neg", "not")
        operands, relations = [self.sum()], []
        if self.accept(r"\in"):
            operands, relations = self._within_interval(operands[0])
        else:
            while relation := self.accept(*RELATIONS):
                relations.append("==" if relation.symbol == "=" else relation.symbol)
                operands.append(self.sum())
        node = operands[0]
        if relations:
            node = tree.Comparison(tuple(operands), tuple(relations), at=node.at)
        return tree.Logic("not", (node,), at=denial.at) if denial else node

    def _within_interval(self, member: tree.Expr) -> tuple[list[tree.Expr], list[Any]]:
        bracket = self.take()
        is_interval = bracket.is_one_of("(", "[") and bracket.closer in (")", "]")
        if not is_interval or len(split(bracket.parts[0], ",")) != 2:
            raise FormulaError("an interval such as (0, 1] must follow \\in", bracket.at)
        low, high = self.read_list(bracket.parts[0], bracket.at)
        signs = ["<" if end in "()" else "<=" for end in (bracket.symbol, bracket.closer)]
        return [low, member, high], signs

    def sum(self) -> tree.Expr:
        terms = [(False, self.peek().at, self.term())]
        while sign := self.accept("+", "-"):
            terms.append((sign.symbol == "-", sign.at, self.term()))
        return signed_sum(terms)

    def term(self) -> tree.Expr:
        product = _product(self.factors())
        while sign := self.accept("/", "*", r"\cdot", r"\times"):
            if sign.symbol == "/":
                product = tree.Binary("/", product, self._divisor(), at=sign.at)
                continue
            factors = self.factors()
            if sign.symbol == r"\cdot" and self._are_vectors(product, _product(factors)):
                product = tree.Call("dot", (product, _product(factors)), at=sign.at)
            elif sign.symbol == "*" and isinstance(factors[0], tree.Apply):
                raise ambiguous("* before a function", sign.at, "Write \\cdot, or the integral.")
            else:
                product = _product([product, *factors])
        return product

    def _are_vectors(self, left: tree.Expr, right: tree.Expr) -> bool:
        shapes = map(self.shape, (right, left))
        return all(shape.columns == 1 and shape.rows != 1 for shape in shapes)

    def _divisor(self) -> tree.Expr:
        inner = replace(self, is_tight=True)
        divisor, *others = inner.factors()
        self.place = inner.place
        if others:
            raise ambiguous("a product after /", others[0].at, "Write a/(b c) or (a/b) c.")
        return divisor

    def factors(self) -> list[tree.Expr]:
        sign = self.accept("+", "-")
        bars = self.peek().symbol == "|"
        factors = [self.factor()]
        while self.is_at_factor():
            before, atom = self.row[self.place - 1], self.peek()
            _refuse_doubtful_product(before, atom)
            if atom.symbol == "|" and bars and before.symbol != "|":
                raise ambiguous("this bar", atom.at, "Write \\left| and \\right|.")
            bars = bars or atom.symbol == "|"
            factors.append(self.factor())
            if atom.symbol == "(":
                refuse_doubtful_radius(self, *factors[-2:])
        if sign and sign.symbol == "-":
            factors[0] = tree.Negation(factors[0], at=sign.at)
        return factors

    def is_at_factor(self) -> bool:
        atom = self.peek()
        if atom.symbol == "|":
            return not self.open_bars
        if atom.word:
            return atom.word not in _CONNECTIVES
        return atom.is_number or atom.symbol in _FACTOR_STARTS

    def factor(self) -> tree.Expr:
        if self.depth > MAX_NESTING:
            raise too_deep(self.peek().at, MAX_NESTING)
        self.depth += 1
        atom = self.peek()
        if atom.symbol in (r"\frac", "d", r"\partial") and (
            slope := calculus.read_derivative(self)
        ):
            node = slope
        elif atom.symbol in _BIG_OPERATORS:
            node = _BIG_OPERATORS[atom.symbol](self)
        elif atom.word:
            node = read_letters(self)
        elif atom.is_one_of("|"):
            node = self._between_bars()
        else:
            node = with_scripts(self, self._nucleus(), atom)
        self.depth -= 1
        return node

    def _between_bars(self) -> tree.Expr:
        bar = self.take()
        inner = replace(self, open_bars=self.open_bars + 1, is_tight=False)
        inside = inner.sum()
        self.place = inner.place
        if self.peek().symbol != "|":
            raise FormulaError("this | is not closed", bar.at) if self.is_done else self.misplaced()
        return with_scripts(self, absolute_value(self, inside, bar.at), self.take())

    def _nucleus(self) -> tree.Expr:
        atom = self.peek()
        if not (atom.is_number or atom.parts or atom.symbol == r"\infty"):
            raise self.misplaced()
        self.take()
        match atom.symbol:
            case r"\infty":
                return tree.Constant("oo", at=atom.at)
            case r"\frac":
                top, bottom = (self.read(part, atom.at) for part in atom.parts)
                return tree.Binary("/", top, bottom, at=atom.at)
            case r"\sqrt":
                radicand, *degree = (self.read(part, atom.at) for part in atom.parts)
                if not degree:
                    return tree.Call("sqrt", (radicand,), at=atom.at)
                exponent = tree.Binary("/", tree.Numeral.of(1), degree[0], at=atom.at)
                return tree.Binary("^", radicand, exponent, at=atom.at)
            case r"\begin":
                return read_environment(self, atom)
            case "{":
                return read_braces(self, atom)
        return read_brackets(self, atom) if atom.parts else _number(atom)


def _number(atom: Atom) -> tree.Expr:
    if atom.symbol == "1" and atom.font in ("bold", "script"):
        mend = "Write \\operatorname{ones}(n), \\operatorname{identity}(n) or a plain 1."
        raise ambiguous("a bold 1", atom.at, mend)
    return numeral(atom.symbol, atom.at)


def _product(factors: list[tree.Expr]) -> tree.Expr:
    product = factors[0]
    for factor in factors[1:]:
        product = tree.Binary("*", product, factor, at=factor.at)
    return product


def _refuse_doubtful_product(before: Atom, atom: Atom) -> None:
    if atom.after_gap:
        mend = "Write \\cdot for a product, and give conditions under `assume`."
        raise FormulaError("a wide space parts this from what stands before it", atom.at, mend)
    follows_digits = before.is_number and not before.sup
    if atom.is_number and (follows_digits or not (atom.sup or before.closer)):
        mend = "Write \\cdot for a product, or _{...} for a subscript."
        raise FormulaError("an operator is missing before this number", atom.at, mend)
    is_fraction = atom.symbol == r"\frac" and all(
        len(part) == 1 and part[0].symbol.isdecimal() and part[0].is_bare for part in atom.parts
    )
    if is_fraction and before.symbol.isdecimal() and before.is_bare:
        raise ambiguous("a number before a fraction", atom.at, "Write + or \\cdot between them.")
