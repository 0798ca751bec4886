"""What a claim states, typeset from the very expressions that were checked."""

from collections.abc import Iterable, Sequence

from ...symbolic.statement import Definition, Variable, needed_definitions
from ...symbolic.tree import Expr
from ...symbolic.writing import domain_latex, name_latex, to_latex, to_text
from ...theorems.claim import Assertion, Claim, PrintedValue
from .model import Aside, Block, Code, Field, Formula, paragraph
from .values import listing

# TeX cannot measure a box wider than about 3000 digits.
LONGEST_FORMULA = 3000
_ABREAST = 400  # Definitions with less LaTeX than this may share a line.


def statement_fields(claim: Claim) -> list[Field]:
    fields = [Field("Claim", (paragraph(claim.says),))] if claim.says else []
    body = claim.body
    if isinstance(body, Assertion):
        statement = body.statement
        uses = (*statement.assumptions, statement.conclusion)
        fields += [
            Field("For all", _variables(statement.variables)),
            Field("With", _definitions(needed_definitions(statement.definitions, uses))),
            Field("Assuming", _formulas(statement.assumptions)),
            Field("Statement", _formulas([statement.conclusion])),
        ]
    elif isinstance(body, PrintedValue):
        rounded = ", ".join(body.rounded)
        remark = paragraph(Aside(f"The decimals in {rounded} are taken to be rounded."))
        definitions = _definitions(needed_definitions(body.definitions, [body.expression]))
        fields += [
            Field("With", definitions + ((remark,) if rounded else ())),
            Field("Quantity", _formulas([body.expression])),
        ]
    fields += [
        Field("Typed", (*listing(typed), paragraph(Aside("read as "), Code(to_text(read)))))
        for typed, read in claim.formulas
    ]
    return [field for field in fields if field.blocks]


def side_by_side(formulas: Iterable[str]) -> Formula:
    return Formula(r",\qquad ".join(formulas))


def _variables(variables: Sequence[Variable]) -> tuple[Block, ...]:
    ranges = [rf"{name_latex(v.name)} \in {domain_latex(v.domain)}" for v in variables]
    return (side_by_side(ranges),) if ranges else ()


def _definitions(definitions: Sequence[Definition]) -> tuple[Block, ...]:
    blocks: list[Block] = []
    for definition in definitions:
        latex = f"{name_latex(definition.name)} = {to_latex(definition.expression)}"
        last = blocks[-1] if blocks else None
        if len(latex) > LONGEST_FORMULA:
            blocks += listing(f"{definition.name} = {to_text(definition.expression)}")
        elif isinstance(last, Formula) and len(last.latex) + len(latex) < _ABREAST:
            blocks[-1] = side_by_side([last.latex, latex])
        else:
            blocks.append(Formula(latex))
    return tuple(blocks)


def _formulas(expressions: Iterable[Expr]) -> tuple[Block, ...]:
    blocks: list[Block] = []
    for expression in expressions:
        latex = to_latex(expression)
        blocks += listing(to_text(expression)) if len(latex) > LONGEST_FORMULA else [Formula(latex)]
    return tuple(blocks)
