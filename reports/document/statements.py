"""What a claim states, typeset from the very expressions that were checked."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from ...symbolic.statement import Definition, Variable, needed_definitions
from ...symbolic.tree import Comparison, Expr, Lambda, MatrixTable, RateTable, walk
from ...symbolic.writing import domain_latex, name_latex, to_latex, to_text
from ...theorems.claim import Assertion, Claim, PrintedValue
from .model import Aside, Block, Code, Field, Formula, Line, Link, Math, paragraph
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


def typeset_comparisons(claim: Claim) -> dict[str, Line]:
    """Each short comparison of the conclusion by its text. The whole needs no repeating."""
    if not isinstance(claim.body, Assertion):
        return {}
    conclusion = claim.body.statement.conclusion
    comparisons = (node for node in walk(conclusion) if isinstance(node, Comparison))
    labels: dict[str, Line] = {
        to_text(node): (span,) for node in comparisons if (span := inline_math(to_latex(node)))
    }
    return labels | {to_text(conclusion): ()}


def inline_math(latex: str) -> Math | None:
    """The formula for use inside a sentence, if it is short and flat enough."""
    is_fit = len(latex) <= _SHORT_FORMULA // 2 and r"\begin" not in latex
    return Math(latex) if is_fit and not re.search("[0-9]{25}", latex) else None


def equation_latex(name: str, value: Expr) -> str:
    if isinstance(value, Lambda):
        return f"{name_latex(name)}({name_latex(value.parameter)}) = {to_latex(value.body)}"
    return f"{name_latex(name)} = {to_latex(value)}"


def side_by_side(formulas: Iterable[str]) -> Formula:
    return Formula(r",\qquad ".join(formulas))


def _variables(variables: Sequence[Variable]) -> tuple[Block, ...]:
    ranges = [
        ", ".join(name_latex(variable.name) for variable in alike) + rf" \in {domain_latex(domain)}"
        for domain, alike in groupby(variables, key=lambda variable: variable.domain)
    ]
    return tuple(side_by_side(ranges[at : at + 20]) for at in range(0, len(ranges), 20))


def _definitions(
    definitions: Sequence[Definition], here: Link, shown: dict[Definition, Link]
) -> tuple[Block, ...]:
    earlier: dict[Link, list[str]] = {}
    for definition in definitions:
        if definition in shown:
            earlier.setdefault(shown[definition], []).append(name_latex(definition.name))
    blocks: list[Block] = [
        paragraph(Math(", ".join(names)), " as in claim ", link) for link, names in earlier.items()
    ]
    for definition in [d for d in definitions if d not in shown]:
        value = definition.expression
        if isinstance(value, RateTable):
            blocks.append(
                paragraph(
                    Math(name_latex(definition.name)), ", the rate table ", Code(value.source)
                )
            )
            continue
        latex, last = equation_latex(definition.name, value), blocks[-1] if blocks else None
        if len(latex) > _SHORT_FORMULA or latex.count(r"\\") >= 2:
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
