"""Make a `Statement` from text in Python, and find the shapes of a statement's names."""

from collections.abc import Mapping, Sequence

from .errors import FormulaError
from .parsing import canonical_name, parse, parse_domain
from .shapes import TRUTH, Shape, shape_of, shape_of_domain
from .statement import Definition, Statement, Variable


def parse_statement(
    holds: str,
    variables: Mapping[str, str],
    let: Mapping[str, str],
    assume: Sequence[str],
) -> Statement:
    """The parts are written as in a claims file. Raises `FormulaError` at the first fault."""
    scope: dict[str, Shape] = {}
    declared, definitions = [], []

    def fresh(key: str) -> str:
        if (name := canonical_name(key)) in scope:
            raise FormulaError(f"`{name}` is declared twice")
        return name

    for key, text in variables.items():
        declared.append(variable := Variable(fresh(key), parse_domain(text, scope)))
        scope[variable.name] = shape_of_domain(variable.domain)
    for key, text in let.items():
        definitions.append(definition := Definition(fresh(key), parse(text, scope)))
        scope[definition.name] = shape_of(definition.expression, scope)
    conclusion, *assumptions = parts = [parse(text, scope) for text in (holds, *assume)]
    if any(shape_of(part, scope) != TRUTH for part in parts):
        raise FormulaError("a statement is needed, such as a comparison")
    return Statement(conclusion, tuple(declared), tuple(definitions), tuple(assumptions))


def scope_of(statement: Statement) -> dict[str, Shape]:
    scope = {variable.name: shape_of_domain(variable.domain) for variable in statement.variables}
    for definition in statement.definitions:
        scope[definition.name] = shape_of(definition.expression, scope)
    return scope
