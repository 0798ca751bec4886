"""Write a counterexample down, and check it again from what was written."""

from contextlib import suppress
from dataclasses import dataclass

from ...numeric.errors import NumericError
from ...numeric.matrix import Matrix
from ...symbolic.errors import FormulaError
from ...symbolic.evaluation import Program, expression_of
from ...symbolic.parsing import parse
from ...symbolic.tree import Call, Expr, Lambda, children, free_names, substitute
from ...symbolic.vocabulary import Gives, form_of
from ...symbolic.writing import to_text
from ..outcome import Sides
from ..showing import shown, sides_of
from .trying import Finding, Status, try_point

_MOST_SIDES = 6


@dataclass(frozen=True)
class Witness:
    values: dict[str, str]
    finding: Finding  # At the values as read back from their text.


def verified(program: Program, finding: Finding, status: Status = Status.FAILS) -> Witness | None:
    """None unless the written values lie in the domains and have this status."""
    try:
        texts = written(program, finding)
        point = {name: parse(text, {}) for name, text in texts.items()}
    except (FormulaError, NumericError):
        return None
    again = try_point(Program(program.statement), point, trusted=False)
    return Witness(texts, again) if again.status is status else None


def written(program: Program, finding: Finding) -> dict[str, str]:
    trees = {name: expression_of(value) for name, value in finding.point.items()}

    def closed(tree: Expr) -> Expr:
        known = program.definitions | trees
        return substitute(tree, {name: closed(known[name]) for name in free_names(tree)})

    return {v.name: to_text(closed(trees[v.name])) for v in program.statement.variables}


def compared_sides(finding: Finding) -> tuple[Sides, ...]:
    """The last comparisons that were made, among which is the one that settled the matter."""
    return tuple(
        sides_of(to_text(c.expression), c.left, c.relation, c.right, c.truth)
        for c in finding.evaluator.comparisons[-_MOST_SIDES:]
    )


def inner_values(program: Program, finding: Finding) -> tuple[str, ...]:
    """The numbers inside the sides that a reader would otherwise have to compute."""
    sides = {side for c in finding.evaluator.comparisons for side in c.expression.operands}
    lines: dict[str, str] = {}

    def visit(node: Expr) -> None:
        if isinstance(node, Lambda):
            return
        if isinstance(node, Call) and node not in sides and _is_worth_showing(node):
            with suppress(NumericError):
                value = finding.evaluator.value(node)
                if not isinstance(value, Matrix) and len(text := to_text(node)) < 80:
                    lines[text] = f"{text} = {shown(value)}"
        for child in children(node):
            visit(child)

    visit(program.statement.conclusion)
    return (f"Here {'; '.join(list(lines.values())[:_MOST_SIDES])}.",) if lines else ()


def _is_worth_showing(node: Call) -> bool:
    form = form_of(node.function, len(node.arguments))
    return form is not None and form.gives in (Gives.SCALAR, Gives.TRUTH) and not form.analytic
