"""Matrices of any size, as sums of words in letters that do not commute."""

from dataclasses import dataclass
from functools import reduce

from ..tree import Expr, Name, Numeral, call
from .case import Case
from .elementary import Elementary
from .formulas import compare
from .quotient import ONE, ZERO, Quotient, product, total
from .stops import TooLarge, Unsupported
from .values import Block, Value, whole
from .words import Rewriting, Word, Words

_HIGHEST_POWER = 40
_RULES = "The rules for sums, products, inverses and transposes of matrices of any size."


@dataclass(frozen=True)
class Letter:
    """A named matrix or the inverse of a block; `twin` is the letter for its transpose."""

    rows: Quotient
    columns: Quotient
    twin: int
    name: Expr | None = None
    inverts: Block | None = None


class Blocks:
    def __init__(self, case: Case, elementary: Elementary) -> None:
        self._case, self._elementary = case, elementary
        self.letters: list[Letter] = []
        self._rewriting = Rewriting(lambda value: case.decide(compare(value, "!=")))
        self._determinants: list[tuple[Block, Quotient]] = []
        self._questions = 0

    def named(self, name: Expr, rows: Quotient, columns: Quotient) -> Block:
        self._case.given(_RULES)
        for index, letter in enumerate(self.letters):
            if (letter.name, letter.rows, letter.columns) == (name, rows, columns):
                return Block(Words.of(index), rows, columns)
        index = len(self.letters)
        self.letters.append(Letter(rows, columns, index + 1, name))
        self.letters.append(Letter(columns, rows, index, call("transpose", name)))
        return Block(Words.of(index), rows, columns)

    def projector(self, states: str, size: Quotient) -> Block:
        index = len(self.letters)
        self.letters.append(
            Letter(size, size, index, call("projector", self._name_of(size), Name(states)))
        )
        self._rewriting.add_zero(Words.of(index, index) - Words.of(index))
        return Block(Words.of(index), size, size)

    def ones(self, size: Quotient) -> Block:
        ones = self.named(call("ones", self._name_of(size)), size, ONE)
        self._rewriting.add_zero(self.transposed(ones).words * ones.words - Words([((), size)]))
        return ones

    def _name_of(self, size: Quotient) -> Expr:
        return self._case.atoms[size.index].label if size.is_atom else Numeral.of(whole(size))

    def scaled(self, block: Block, factor: Quotient) -> Block:
        if self._case.is_bound(factor):
            raise Unsupported("a matrix of any size depends on a bound variable")
        return Block(block.words.scaled(factor), block.rows, block.columns)

    def add(self, left: Value, right: Value) -> Block:
        self._same_shape(left, right)
        return Block(left.words + right.words, left.rows, left.columns)

    def multiply(self, left: Block, right: Block) -> Value:
        if left.columns != right.rows:
            raise Unsupported("the shapes in a matrix product do not fit")
        words = left.words * right.words
        if left.rows == right.columns == ONE:
            return self._scalar(words, ONE)
        is_square = left.rows == left.columns == right.columns
        factors = (*(left.factors or [left]), *(right.factors or [right])) if is_square else ()
        return Block(self._with_scalars_out(words), left.rows, right.columns, factors)

    def power(self, block: Block, exponent: Value) -> Block:
        count = whole(exponent)
        if abs(count) > _HIGHEST_POWER:
            raise TooLarge("a matrix power is too high")
        base = self.inverse(block) if count < 0 else self._square(block)
        identity = Block(Words.of(), block.rows, block.rows)
        return reduce(self.multiply, [base] * abs(count), identity)

    def transposed(self, block: Block) -> Block:
        words = block.words.transposed(lambda letter: self.letters[letter].twin)
        factors = tuple(map(self.transposed, reversed(block.factors)))
        return Block(words, block.columns, block.rows, factors)

    def inverse(self, block: Block) -> Block:
        size = self._square(block).rows
        self._case.require(compare(self.determinant(block), "!="), "a singular matrix to invert")
        for index, letter in enumerate(self.letters):
            if letter.inverts and letter.rows == size and not letter.inverts.words - block.words:
                return Block(Words.of(index), size, size)
        index = len(self.letters)
        for own, twin, inverted in (
            (index, index + 1, block),
            (index + 1, index, self.transposed(block)),
        ):
            self.letters.append(Letter(size, size, twin, inverts=inverted))
            self._rewriting.add_inverse(Words.of(own), inverted.words)
        return Block(Words.of(index), size, size)

    def determinant(self, block: Block) -> Quotient:
        size = self._square(block).rows
        value = self._determinant_by_factors(block)
        for other, known in self._determinants:
            if other.rows == size and any(
                not self._shortened(other.words - version.words)
                for version in (block, self.transposed(block))
            ):
                if value is not None:
                    self._case.assume(compare(value, "==", known))
                return known
        if value is None:
            label = ("det", Block(block.words, size, size))
            value = self._case.atoms.new("scalar", label)
        self._determinants.append((block, value))
        return value

    def _determinant_by_factors(self, block: Block) -> Quotient | None:
        if block.factors:
            self._case.given("The determinant of a product is the product of the determinants.")
            return product(map(self.determinant, block.factors))
        if len(block.words.terms) != 1:
            return None if block.words else ZERO
        ((word, coefficient),) = block.words
        letters, size = [self.letters[index] for index in word], block.rows
        if len(word) == 1 and coefficient == ONE:
            return letters[0].inverts and 1 / self.determinant(letters[0].inverts)
        if any(letter.columns != size for letter in letters):
            return None
        if size.constant is None and self._case.knowledge.signs(coefficient) != {1}:
            return None
        parts = (self.determinant(Block(Words.of(index), size, size)) for index in word)
        return self._elementary.finite_power(coefficient, size) * product(parts)

    def trace(self, block: Block) -> Quotient:
        self._case.given("The trace of a product is unchanged when its first factor is put last.")
        return self._scalar(self._square(block).words, block.rows)

    def equal(self, left: Value, right: Value) -> bool:
        """Decide an equation. If it is not an identity, one case takes it as a rule."""
        if right == ZERO or left == ZERO:
            left = left if isinstance(left, Block) else right
            right = Block(Words(), left.rows, left.columns)
        self._same_shape(left, right)
        difference = self._rewriting.normal(self._shortened(left.words - right.words))
        rest = Block(self._shortened(difference), left.rows, left.columns)
        if not rest.words:
            common = Block(self._shortened(left.words), left.rows, left.columns)
            self._case.note("Expanded and rewritten, both sides are {}.", common)
            return True
        self._questions += 1
        if self._case.choose(("matrix equation", self._questions), 2) == 0:
            return False
        if set(rest.words.terms) == {()}:
            self._case.assume(compare(rest.words.terms[()], "=="))
        self._case.note("Take {} = 0 as a rule for rewriting.", rest)
        self._rewriting.add_zero(rest.words)
        self._rewriting.add_zero(self.transposed(rest).words)
        return True

    def _shortened(self, words: Words) -> Words:
        rest = self._rewriting.shortened(words)
        return Words((word, self._case.atoms.reduce(value)) for word, value in rest)

    def _scalar(self, words: Words, size: Quotient) -> Quotient:
        """The trace; for size 1 that is the value itself."""
        return total(value * self._trace_of(word, size) for word, value in self._shortened(words))

    def _trace_of(self, word: Word, size: Quotient) -> Quotient:
        if not word:
            return size
        turns = [word[k:] + word[:k] for k in range(len(word))]
        for turn in turns:
            rewritten = self._shortened(Words.of(*turn))
            if all(len(other) < len(turn) for other, _ in rewritten):
                return self._scalar(rewritten, self.letters[turn[0]].rows)
        turns += [tuple(self.letters[index].twin for index in reversed(turn)) for turn in turns]
        numbers = [turn for turn in turns if self.letters[turn[0]].rows == ONE]
        first = min(numbers or turns)
        cuts = [k for k, index in enumerate(first) if k and self.letters[index].rows == ONE]
        if cuts:
            return self._trace_of(first[: cuts[0]], ONE) * self._trace_of(first[cuts[0] :], ONE)
        atom = self._case.atoms.get("scalar", ("trace", first))
        for number in numbers:
            self._rewriting.add_zero(Words.of(*number) - Words([((), atom)]))
        return atom

    def _with_scalars_out(self, words: Words) -> Words:
        """A stretch that starts with a row and ends with a column is a number."""
        found = []
        for word, value in words:
            starts = [k for k, index in enumerate(word) if self.letters[index].rows == ONE]
            ends = [k + 1 for k, index in enumerate(word) if self.letters[index].columns == ONE]
            if starts and ends and starts[0] < ends[-1]:
                value *= self._scalar(Words.of(*word[starts[0] : ends[-1]]), ONE)
                word = word[: starts[0]] + word[ends[-1] :]
            found.append((word, value))
        return Words(found)

    @staticmethod
    def _square(block: Block) -> Block:
        if block.rows != block.columns:
            raise Unsupported("a matrix is not square")
        return block

    @staticmethod
    def _same_shape(left: Value, right: Value) -> None:
        if not (isinstance(left, Block) and isinstance(right, Block)):
            raise Unsupported("a matrix of any size meets one of a fixed size")
        if (left.rows, left.columns) != (right.rows, right.columns):
            raise Unsupported("matrices of different shapes are added or compared")
