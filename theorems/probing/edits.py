"""Small edits of a statement: a sign, an index, an exponent, a transpose, a relation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count

from ...symbolic import tree
from ...symbolic.errors import FormulaError
from ...symbolic.shapes import SCALAR, Shape, shape_of
from ...symbolic.statement import Definition, Domain, Family, Interval, Sized, Statement
from ...symbolic.stating import scope_of
from ...symbolic.tree import Binary, Comparison, Expr, Logic, Name, Negation, Numeral, Relation
from ...symbolic.writing import domain_text, to_text

_OTHER_OPERATOR: dict[str, tree.Operator] = {"+": "-", "-": "+", "*": "/", "/": "*"}
_OTHER_RELATIONS: dict[str, tuple[Relation, ...]] = {
    "<": ("<=", ">"),
    "<=": ("<", ">="),
    ">": (">=", "<"),
    ">=": (">", "<="),
}
_WIDER: dict[Family, Family] = {
    "positive_matrix": "primitive",
    "primitive": "irreducible",
    "irreducible": "matrix",
    "leslie": "matrix",
    "survival": "matrix",
}
_LONGEST_QUOTE = 70


@dataclass(frozen=True)
class Edit:
    description: str
    statement: Statement


def mutants(statement: Statement) -> Iterator[Edit]:
    """Edits of the conclusion first, then of the definitions. Ill-shaped ones are left out."""
    scope = scope_of(statement)
    seen = {statement}
    for index in range(len(statement.definitions), -1, -1):
        in_conclusion = index == len(statement.definitions)
        target = statement.conclusion if in_conclusion else statement.definitions[index].expression
        for whole, old, new in _edited(target, scope):
            if in_conclusion:
                mutant = replace(statement, conclusion=whole)
            else:
                definitions = list(statement.definitions)
                definitions[index] = Definition(definitions[index].name, whole)
                mutant = replace(statement, definitions=tuple(definitions))
            if mutant not in seen and _is_well_shaped(mutant):
                seen.add(mutant)
                yield Edit(f"{_quoted(old)} → {_quoted(new)}", mutant)


def weakenings(statement: Statement) -> Iterator[Edit]:
    """The statement without each assumption in turn, and with each domain one step wider."""
    for index, assumption in enumerate(statement.assumptions):
        others = statement.assumptions[:index] + statement.assumptions[index + 1 :]
        yield Edit(f"without {_quoted(assumption)}", replace(statement, assumptions=others))
    for index, variable in enumerate(statement.variables):
        if wider := _wider(variable.domain):
            variables = list(statement.variables)
            variables[index] = replace(variable, domain=wider)
            text = (
                f"{variable.name} in {domain_text(wider)}, not only {domain_text(variable.domain)}"
            )
            yield Edit(text, replace(statement, variables=tuple(variables)))


def _wider(domain: Domain) -> Domain | None:
    match domain:
        case Sized(family, size) if family in _WIDER:
            return Sized(_WIDER[family], size)
        case Interval(low, high, low_open) if low is not None:
            return Interval() if high is None else Interval(low, None, low_open)
    return None


def _edited(node: Expr, scope: Mapping[str, Shape]) -> Iterator[tuple[Expr, Expr, Expr]]:
    """The whole edited tree, and the part that changed, before and after."""
    for new in _alternatives(node, scope):
        yield new, node, new
    for place, child in enumerate(tree.children(node)):
        if (
            isinstance(node, Binary)
            and node.operator == "^"
            and isinstance(child, Name)
            and not place
        ):
            continue  # Editing the exponent covers this.
        for whole, old, new in _edited(child, scope):
            parent = _with_child(node, place, whole)
            # A lone name or number is quoted with what stands round it.
            bare = old is child and isinstance(child, Name | Numeral)
            yield (parent, node, parent) if bare else (parent, old, new)


def _alternatives(node: Expr, scope: Mapping[str, Shape]) -> Iterator[Expr]:
    match node:
        case Binary("^", base, exponent):
            for step in ("+", "-"):
                if isinstance(exponent, Name):
                    yield Binary("^", base, Binary(step, exponent, Numeral.of(1)))
        case Binary(operator, left, right):
            yield Binary(_OTHER_OPERATOR[operator], left, right)
            if operator == "*" and "matrix" in (_kind(left, scope), _kind(right, scope)):
                yield Binary("*", right, left)
        case Negation(operand) | tree.Call("transpose" | "sqrt" | "inverse", (operand,)):
            yield operand
        case Numeral(value):
            step = node.unit if node.is_decimal else Fraction(1)
            yield from (Numeral.of(x) for x in (value + step, value - step) if x >= 0)
        case tree.Index(base, (row, column)):
            yield tree.Index(base, (column, row))
        case Name(name) if scope.get(name, SCALAR) == SCALAR:
            yield Binary("^", node, Numeral.of(2))
            yield Negation(node)
            stem, _, subscript = name.partition("_")
            yield from (
                Name(n) for n in scope if subscript and n.startswith(f"{stem}_") and n != name
            )
        case Name() if _kind(node, scope) == "matrix":
            yield tree.call("transpose", node)
        case Comparison(operands, relations):
            for i, relation in enumerate(relations):
                for other in _OTHER_RELATIONS.get(relation, ()):
                    yield Comparison(operands, (*relations[:i], other, *relations[i + 1 :]))
            if relations == ("==",) and not isinstance(operands[1], Numeral):
                yield Comparison((operands[0], Binary("*", Numeral.of(2), operands[1])), relations)
        case Logic("not", (operand,)):
            yield operand
        case Logic("implies", (premise, conclusion)):
            yield Logic("implies", (conclusion, premise))
        case Logic("iff", (left, right)):
            yield from (Logic("implies", pair) for pair in ((left, right), (right, left)))
        case tree.Call() if _kind(node, scope) == "truth":
            yield Logic("not", (node,))


def _with_child(node: Expr, place: int, new: Expr) -> Expr:
    places = count()
    return tree.map_children(node, lambda child: new if next(places) == place else child)


def _kind(node: Expr, scope: Mapping[str, Shape]) -> str:
    bound = dict.fromkeys(tree.free_names(node), SCALAR)
    return shape_of(node, {**bound, **scope}).kind


def _is_well_shaped(statement: Statement) -> bool:
    try:
        scope, defined = scope_of(statement), {variable.name for variable in statement.variables}
        for part in (statement.conclusion, *statement.assumptions):
            shape_of(part, scope)
        statement.with_open_derivatives()
    except (FormulaError, KeyError):
        return False
    for definition in statement.definitions:
        if not tree.free_names(definition.expression) <= defined:
            return False
        defined.add(definition.name)
    return True


def _quoted(node: Expr) -> str:
    text = to_text(node)
    half = _LONGEST_QUOTE // 2
    return text if len(text) <= 2 * _LONGEST_QUOTE else f"{text[:half]} … {text[-half:]}"
