"""An arbitrary member of each domain, with the facts that make it one."""

from collections.abc import Mapping
from fractions import Fraction

from ..statement import Functions, Integers, Interval, Sized, Variable
from ..tree import Expr, Index, Name, Numeral
from . import patterns
from .case import Remark
from .context import Context
from .formulas import compare, every
from .quotient import ONE, ZERO, Quotient, total
from .stops import Impossible, TooLarge, Unsupported
from .values import AnyStates, Grid, RateModel, Value, collapsed, finite, whole

_MOST_STATES = 8


def declare(
    context: Context, variable: Variable, earlier: Mapping[str, Value], *, any_size: bool
) -> Value:
    """With `any_size`, a matrix is a letter of which only the shape is known."""
    case, name, domain = context.case, variable.name, variable.domain
    match domain:
        case Interval(low, high, low_open, high_open):
            return _between(context, "variable", Name(name), (low, low_open), (high, high_open))
        case Integers(low, high):
            return _between(context, "integer", Name(name), (low, False), (high, False))
        case Functions():
            return lambda x: case.atoms.get("apply", name, [case.atoms.reduce(finite(x))])
    size = earlier[domain.size] if isinstance(domain.size, str) else Quotient.of(domain.size)
    if domain.family == "rates":
        return RateModel(case.atoms.new("model", Name(name)), size)
    if any_size:
        return _of_any_size(context, name, domain, size)
    if whole(size) < 1:
        raise Unsupported("a size is not positive")
    if domain.family == "states":
        return _states(context, name, whole(size))
    return collapsed(_entrywise(context, name, domain, whole(size)))


def _between(
    context: Context, kind: str, label: Expr, *ends: tuple[Fraction | int | None, bool]
) -> Quotient:
    case = context.case
    x = case.atoms.new(kind, label)
    for (end, is_open), side in zip(ends, (1, -1), strict=False):
        if end is not None:
            case.assume(compare((x - end) * side, ">" if is_open else ">="))
            if end * side > 0 or (end == 0 and is_open):
                case.knowledge.remember(x, frozenset({side}))
    return x


def _of_any_size(context: Context, name: str, domain: Sized, size: Quotient) -> Value:
    if size == ONE or context.case.knowledge.signs(size) != {1}:
        raise Unsupported("a size is 1, or not positive")
    if domain.family == "states":
        return AnyStates(context.blocks.projector(name, size))
    return context.blocks.named(Name(name), size, ONE if domain.family == "vector" else size)


def _states(context: Context, name: str, order: int) -> Value:
    if order > _MOST_STATES:
        raise TooLarge("there are too many sets of states")
    if order == 1:
        raise Impossible
    members = context.case.choose(name, 2**order - 2) + 1
    chosen = Grid.column(Quotient.of(k + 1) for k in range(order) if members >> k & 1)
    context.case.record.append(Remark("case", "{} = {}", (Name(name), chosen)))
    return collapsed(chosen)


def _entrywise(context: Context, name: str, domain: Sized, order: int) -> Grid:
    case, family, states = context.case, domain.family, range(order)

    def entry(i: int, j: int) -> Quotient:
        cell = (i + 1,) if family == "vector" else (i + 1, j + 1)
        label = Index(Name(name), tuple(map(Numeral.of, cell)))
        if family != "leslie" or i == 0:
            return _between(context, "variable", label, (0, family == "positive_matrix"))
        return _between(context, "variable", label, (0, True), (1, False)) if i == j + 1 else ZERO

    matrix = Grid.build(order, 1 if family == "vector" else order, entry)
    if family in ("vector", "leslie"):
        case.assume(compare(total(matrix.entries[:order]), ">"))
    elif family == "survival":
        case.assume(every(compare(total(matrix[i, j] for i in states), "<", 1) for j in states))
    elif family == "primitive" and order <= patterns.LARGEST_PRIMITIVE:
        case.assume(patterns.primitive(matrix))
    elif family in ("irreducible", "primitive") and order <= patterns.LARGEST_IRREDUCIBLE:
        case.assume(patterns.irreducible(matrix))
    return matrix
