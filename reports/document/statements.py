"""What a claim states, typeset from the very expressions that were checked."""

from collections.abc import Iterable, Sequence

from ...symbolic.statement import Definition, Variable, needed_definitions
from ...symbolic.tree import Expr, MatrixTable, RateTable, walk
from ...symbolic.writing import domain_latex, name_latex, to_latex, to_text
from ...theorems.claim import Assertion, Claim, PrintedValue
from .model import Aside, Block, Code, Field, Formula, Link, Math, paragraph
from .values import listing

# TeX cannot measure a box wider than about 3000 digits.
LONGEST_FORMULA = 3000
_SHORT_FORMULA = 200  # So little LaTeX is sure to be legible, and may share its line.


def statement_fields(claim: Claim, here: Link, shown: dict[Definition, Link]) -> list[Field]:
    """`shown` tells where each long definition was first set; those set `here` are added to it."""
    fields = [Field("Claim", (paragraph(claim.says),))] if claim.says else []
    body = claim.body
    if isinstance(body, Assertion):
        statement = body.statement
        uses = (*statement.assumptions, statement.conclusion)
        definitions = needed_definitions(statement.definitions, uses)
        fields += [
            Field("For all", _variables(statement.variables)),
            Field("With", _definitions(definitions, here, shown)),
            Field("Assuming", _formulas(statement.assumptions)),
            Field("Statement", _formulas([statement.conclusion])),
        ]
    elif isinstance(body, PrintedValue):
        rounded = ", ".join(body.rounded)
        remark = paragraph(Aside(f"The decimals in {rounded} are taken to be rounded."))
        blocks = _definitions(needed_definitions(body.definitions, [body.expression]), here, shown)
        fields += [
            Field("With", blocks + ((remark,) if rounded else ())),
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
    return tuple(side_by_side(ranges[at : at + 20]) for at in range(0, len(ranges), 20))


def _definitions(
    definitions: Sequence[Definition], here: Link, shown: dict[Definition, Link]
) -> tuple[Block, ...]:
    blocks: list[Block] = []
    for definition in definitions:
        name, value = name_latex(definition.name), definition.expression
        if isinstance(value, RateTable):
            blocks.append(paragraph(Math(name), ", the rate table ", Code(value.source)))
            continue
        if definition in shown:
            blocks.append(paragraph(Math(name), " as in claim ", shown[definition]))
            continue
        latex, last = f"{name} = {to_latex(value)}", blocks[-1] if blocks else None
        if len(latex) > _SHORT_FORMULA:
            shown[definition] = here
        if isinstance(last, Formula) and max(len(last.latex), len(latex)) <= _SHORT_FORMULA:
            blocks[-1] = side_by_side([last.latex, latex])
        else:
            blocks += _formula(latex, value, f"{definition.name} = ")
        if isinstance(value, MatrixTable):
            blocks.append(paragraph(Aside(f"from {value.source}")))
    return tuple(blocks)


def _formulas(expressions: Iterable[Expr]) -> tuple[Block, ...]:
    return tuple(block for e in expressions for block in _formula(to_latex(e), e))


def _formula(latex: str, expression: Expr, lead: str = "") -> list[Block]:
    if len(latex) > LONGEST_FORMULA:
        return listing(lead + to_text(expression))
    # The text of a table has every entry, of which the LaTeX shows a few.
    if len(latex) <= _SHORT_FORMULA or any(isinstance(n, MatrixTable) for n in walk(expression)):
        return [Formula(latex)]
    plain = lead + to_text(expression)
    return [Formula(latex, plain if len(plain) <= LONGEST_FORMULA else "")]
