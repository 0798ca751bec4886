"""The numbers that a statement mentions: where to look for its edges, and how closely."""

from collections.abc import Iterator

from flint import fmpq

from ...numeric.real import rational
from ...symbolic.statement import Statement
from ...symbolic.tree import Binary, Expr, Negation, Numeral, walk

_MOST_LANDMARKS = 8
_MOST_BITS = 16_384


def nodes(statement: Statement) -> Iterator[Expr]:
    defined = (definition.expression for definition in statement.definitions)
    for part in (statement.conclusion, *statement.assumptions, *defined):
        yield from walk(part)


def landmarks(statement: Statement) -> list[fmpq]:
    numbers = (rational(node.value) for node in nodes(statement) if isinstance(node, Numeral))
    return list(dict.fromkeys(numbers))[:_MOST_LANDMARKS]


def bits_to_see(statement: Statement) -> int:
    """A precision at which an offset such as 10^-400 in the statement does not go unnoticed."""
    bits = 0
    for node in nodes(statement):
        match node:
            case Binary("^", Numeral(base), Numeral(power) | Negation(Numeral(power))):
                bits = max(bits, int(rational(base).height_bits() * abs(power)))
            case Numeral(value):
                bits = max(bits, rational(value).height_bits())
    return min(1 << (bits + 64).bit_length(), _MOST_BITS)
