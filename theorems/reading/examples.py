"""A claim's `examples`: values of its variables that are tried before any others."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from ...symbolic.errors import FormulaError
from ...symbolic.shapes import SCALAR
from ...symbolic.statement import Definition, Sized, Statement, Variable
from ...symbolic.tree import Expr, Name, Numeral, children, substitute
from .document import Entry, Unusable
from .exact import Rows, as_number, exact_values
from .membership import objection, size_of
from .scope import Scope
from .values import Value, named_entries
from .wording import suggestion

_MOST_NODES = 100_000
_MOST_LEVELS = 100


def read_examples(
    entry: Entry, variables: Sequence[Variable], declared: Collection[str], file_scope: Scope
) -> tuple[tuple[Definition, ...], ...]:
    """Each example has a value for every variable, in their order, and uses no name."""
    examples = []
    for item in entry.items():
        with suppress(Unusable):
            given = named_entries(item, 'examples = [{ x = "1/2", y = 3 }]')
            for name in given.keys() - declared:
                mend = suggestion(name, declared, "The variables are")
                given[name].key_fault(f"{name} is not a variable of `for`", mend)
            # An example written for a variable that `let` has since fixed no longer applies.
            if variables and given.keys() <= {variable.name for variable in variables}:
                examples.append(_example(item, given, variables, file_scope.inner(given)))
    return tuple(examples)


def _example(
    item: Entry, given: Mapping[str, Entry], variables: Sequence[Variable], scope: Scope
) -> tuple[Definition, ...]:
    for name, entry in given.items():
        scope.define(name, entry)
    if not given.keys() <= scope.values.keys():
        raise Unusable
    known = set(given)
    for variable in variables:
        domain = variable.domain
        if variable.name in given and isinstance(domain, Sized) and domain.size not in known:
            size = size_of(domain, scope.values[variable.name].shape)
            if size and isinstance(domain.size, str):
                scope = scope.inner([domain.size])
                scope.values[domain.size] = Value(Numeral.of(size), SCALAR)
                known.add(domain.size)
    names = [variable.name for variable in variables]
    if absent := [name for name in names if name not in known]:
        raise item.fault(f"this example has no value for {absent[0]}", "Give every variable one.")
    definitions = scope.definitions(names)
    exact = exact_values(definitions)
    for variable in variables:
        name, domain = variable.name, variable.domain
        if isinstance(domain, Sized):
            domain = _sized(domain, exact)
        if reason := objection(domain, scope.values[name].shape, exact.get(name)):
            cause = f"{name} lies outside its domain: {reason}"
            given.get(name, item).fault(cause, "Give another value, or widen the domain.")
    closed = _written_out(item, definitions)
    return tuple(Definition(name, closed[name]) for name in names)


def _sized(domain: Sized, exact: Mapping[str, Rows]) -> Sized:
    size = as_number(exact.get(domain.size)) if isinstance(domain.size, str) else None
    return domain if size is None else replace(domain, size=int(size))


def _written_out(item: Entry, definitions: tuple[Definition, ...]) -> dict[str, Expr]:
    """A chain of definitions can double at every link, so it is measured first."""
    extents: dict[str, tuple[int, int]] = {}

    def extent(node: Expr) -> tuple[int, int]:
        if isinstance(node, Name):
            return extents.get(node.name, (1, 1))
        below = [extent(child) for child in children(node)]
        return 1 + sum(nodes for nodes, _ in below), 1 + max((d for _, d in below), default=0)

    for definition in definitions:
        nodes, levels = extents[definition.name] = extent(definition.expression)
        if nodes > _MOST_NODES or levels > _MOST_LEVELS:
            cause = "with its names written out, this example is past the limit of size or nesting"
            raise item.fault(cause, "Give its values as numbers.")
    closed: dict[str, Expr] = {}
    try:
        opened = Statement(Numeral.of(0), definitions=definitions).with_open_derivatives()
    except FormulaError as error:
        raise item.fault(error.cause, error.mend) from None
    for definition in opened.definitions:
        closed[definition.name] = substitute(definition.expression, closed)
    return closed
