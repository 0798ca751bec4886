"""The rounded inputs of a printed claim, and its value when they are moved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from itertools import count

from flint import fmpq

from ...numeric.real import Number, fraction, rational
from ...symbolic import tree
from ...symbolic.evaluation import Value, evaluate
from ...symbolic.evaluation.values import Known
from ...symbolic.statement import Definition, needed_definitions
from ...symbolic.tree import Expr, Numeral
from ...symbolic.writing import to_text
from ..claim import PrintedValue

Moves = list[fmpq]
Box = list[tuple[fmpq, fmpq]]  # The least and the greatest move of each input.


@dataclass(frozen=True)
class Moving(Expr):
    """Stands for the rounded input of this number."""

    number: int
    numeral: Numeral


class RoundedInputs:
    """Each decimal in a rounded definition, or in one that it uses, moves on its own.

    A move is a number in [-1, 1], in halves of a unit of the decimal's last digit.
    """

    def __init__(self, claim: PrintedValue) -> None:
        self._claim, self.expression = claim, claim.expression
        reached = needed_definitions(claim.definitions, map(tree.Name, claim.rounded))
        self._names = {definition.name for definition in reached}
        self.numerals: list[Numeral] = []
        self._rewritten(lambda numeral: self.numerals.append(numeral) or numeral)

    def value(self, moves: Sequence[Number]) -> Value:
        remaining = iter(moves)
        definitions = self._rewritten(lambda n: Known(_moved(n, next(remaining))))
        return evaluate(self._claim.expression, definitions)

    @property
    def are_shares(self) -> bool:
        """Whether the entries of the value sum to 1, whatever the inputs."""
        node, defined = self.expression, {d.name: d.expression for d in self._claim.definitions}
        while isinstance(node, tree.Name):
            node = defined[node.name]
        return isinstance(node, tree.Call) and node.function in (
            "stable_distribution",
            "elasticity",
        )

    def marked(self) -> tuple[Definition, ...]:
        """The definitions with a `Moving` for each input, but for those in rate tables."""
        numbers = count()
        return self._rewritten(lambda numeral: Moving(next(numbers), numeral))

    def written(self, moves: Sequence[fmpq]) -> dict[str, str]:
        """The definitions that these moves change; a rate table has no written form."""
        remaining = iter(moves)
        moved = self._rewritten(lambda n: _decimal(_moved(n, next(remaining))))
        return {
            new.name: to_text(new.expression)
            for old, new in zip(self._claim.definitions, moved, strict=True)
            if new != old and not isinstance(old.expression, tree.RateTable)
        }

    def _rewritten(self, change: Callable[[Numeral], Expr]) -> tuple[Definition, ...]:
        def rewrite(node: Expr) -> Expr:
            match node:
                case Numeral():
                    return change(node) if node.is_decimal else node
                case tree.MatrixTable(rows=rows):
                    return tree.Brackets(tuple(tree.Brackets(tuple(map(rewrite, r))) for r in rows))
                case tree.RateTable(cells=cells, build=build):
                    moved = [rewrite(cell) for cell in cells]
                    return replace(node, build=lambda _: build(list(map(_value, moved))))
            return tree.map_children(node, rewrite)

        return tuple(
            Definition(d.name, rewrite(d.expression)) if d.name in self._names else d
            for d in self._claim.definitions
        )


def _moved(numeral: Numeral, move: Number) -> Value:
    return rational(numeral.value) + move * (rational(numeral.unit) / 2)


def _value(node: Expr) -> Value:
    assert isinstance(node, Numeral | Known)
    return rational(node.value) if isinstance(node, Numeral) else node.value


def _decimal(x: fmpq) -> Numeral:
    """Moves are decimals, and so the division ends."""
    with localcontext(prec=2 * x.height_bits() + 10):
        exact = Decimal(int(x.p)) / Decimal(int(x.q))
    return Numeral(fraction(x), f"{exact:f}")
