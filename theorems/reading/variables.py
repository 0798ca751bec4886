"""A claim's `for`: its domains, their sizes, and the variables that its `let` fixes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ...symbolic.errors import FormulaError
from ...symbolic.parsing import parse_domain
from ...symbolic.shapes import UNKNOWN, shape_of_domain
from ...symbolic.statement import Domain, Integers, Sized, Variable
from ...symbolic.tree import Expr, Numeral
from . import limits
from .document import Entry, Unusable
from .exact import Rows, as_number, exact_values
from .membership import conditions, objection, size_of
from .scope import Scope
from .values import Value


@dataclass
class Quantified:
    variables: list[Variable] = field(default_factory=list)
    assumptions: list[Expr] = field(default_factory=list)  # Keep fixed values in their domains.


def declare_variables(
    entries: Mapping[str, Entry], let_names: Mapping[str, Entry], scope: Scope
) -> dict[str, Domain]:
    sizes = {name: shape for name, shape in scope.shapes.items() if name not in entries}
    sizes |= dict.fromkeys(let_names, UNKNOWN)
    domains = {}
    for name, entry in entries.items():
        try:
            if isinstance(entry.value, list):
                raise entry.fault("a domain is text", 'Put it in quotes: "[0, 1]" or "2..6".')
            domains[name] = parse_domain(entry.text(), sizes)
        except FormulaError as error:
            entry.fault(error.cause, error.mend, error.at)
        except Unusable:
            pass
        sizes[name] = shape_of_domain(domains[name]) if name in domains else UNKNOWN
        scope.declare(name, sizes[name])
    return domains


def settle_variables(
    domains: Mapping[str, Domain],
    entries: Mapping[str, Entry],
    lets: Mapping[str, Entry],
    scope: Scope,
) -> Quantified:
    """The variables that stay free once the `let` has been read, with their sizes put in."""
    fixed = [name for name in domains if name in scope.values]
    for name in fixed:
        _fix_size_by(name, domains, scope)
    size_names = [
        d.size for d in domains.values() if isinstance(d, Sized) and isinstance(d.size, str)
    ]
    exact = exact_values(scope.definitions([*fixed, *size_names]))
    result = Quantified()
    for name, domain in domains.items():
        if isinstance(domain, Sized):
            domain = _with_size(domain, entries[name], domains, scope, exact)
        if name not in scope.values:
            result.variables.append(Variable(name, domain))
        elif reason := objection(domain, scope.values[name].shape, exact.get(name)):
            mend = f"Give another value, or take {name} out of `for`."
            if name in lets:
                lets[name].fault(f"{name} lies outside its domain: {reason}", mend)
            else:
                cause = f"the size that `let` gives {name} lies outside its domain: {reason}"
                entries[name].fault(cause, "Widen the domain.")
        elif name not in exact:
            result.assumptions += conditions(name, domain)
    return result


def _fix_size_by(name: str, domains: Mapping[str, Domain], scope: Scope) -> None:
    """A 3×3 matrix given for irreducible(n) leaves n no choice."""
    domain = domains[name]
    if not isinstance(domain, Sized) or not isinstance(domain.size, str):
        return
    size = size_of(domain, scope.values[name].shape)
    if size and isinstance(domains.get(domain.size), Integers) and domain.size not in scope.values:
        scope.values[domain.size] = Value(Numeral.of(size), scope.shapes[domain.size])


def _with_size(
    domain: Sized,
    entry: Entry,
    domains: Mapping[str, Domain],
    scope: Scope,
    exact: Mapping[str, Rows],
) -> Sized:
    name, least = domain.size, 2 if domain.family == "states" else 1
    if isinstance(name, int) or scope.shapes[name] == UNKNOWN:
        return domain
    if name in scope.values:
        size = as_number(exact.get(name))
        if size is not None and size.denominator == 1 and least <= size <= limits.ORDER:
            return replace(domain, size=int(size))
    elif (
        isinstance(span := domains.get(name), Integers)
        and least <= span.low <= span.high <= limits.ORDER
    ):
        return domain
    cause = f"the size {name} must be a whole number from {least} to the limit of {limits.ORDER}"
    entry.fault(cause, f'Declare it as {name} = "2..6" under `for`, or {name} = 3 under `let`.')
    return domain
