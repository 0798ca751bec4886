import pytest
from lotkacheck.symbolic.parsing import parse, parse_domain
from lotkacheck.symbolic.shapes import shape_of, shape_of_domain
from lotkacheck.symbolic.statement import Definition, Statement, Variable


def build_statement(variables, conclusion, assume="", let=""):
    """Variables as "x: real; n: 2..3", assumptions and "name: formula" pairs joined by ;."""
    scope, declared, definitions = {}, [], []
    for name, text in _pairs(variables):
        declared.append(Variable(name, parse_domain(text, scope)))
        scope[name] = shape_of_domain(declared[-1].domain)
    for name, text in _pairs(let):
        definitions.append(Definition(name, parse(text, scope)))
        scope[name] = shape_of(definitions[-1].expression, scope)
    assumptions = tuple(parse(text, scope) for text in assume.split(";") if text.strip())
    return Statement(parse(conclusion, scope), tuple(declared), tuple(definitions), assumptions)


def _pairs(text):
    return [map(str.strip, item.split(":")) for item in text.split(";") if item.strip()]


@pytest.fixture(scope="session")
def statement():
    return build_statement
