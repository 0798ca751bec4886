import pytest
from lotkacheck.symbolic.errors import FormulaError
from lotkacheck.symbolic.parsing import parse, parse_domain
from lotkacheck.symbolic.shapes import FUNCTION, SCALAR, TRUTH, Shape, shape_of, shape_of_domain
from lotkacheck.symbolic.tree import MatrixTable, Name, Numeral


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("2*K/3 - K^-2", Shape.matrix(2, 2)),
        ("A*v", Shape.matrix("n", 1)),
        ("A*K", Shape.matrix("n", 2)),
        ("exp(transpose(u)*u) + [[1]]", Shape.matrix(1, 1)),
        ("(transpose(u)*u)*L", Shape.matrix(3, 3)),
        ("[1, 2, 3]", Shape.matrix(3, 1)),
        ("[u, u, [1, 2]]", Shape.matrix(3, 2)),
        ("identity(n) - K", Shape.matrix(2, 2)),
        ("identity(1 + 2)", Shape.matrix(3, 3)),
        ("births(P, 1)", Shape.matrix(2, 1)),
        ("leslie([1, 2, 3], u)", Shape.matrix(3, 3)),
        ("sum(K^k, k, 0, oo)", Shape.matrix(2, 2)),
        ("piecewise(u, x > 0, 2*u)", Shape.matrix(2, 1)),
        ("(z -> z*K)(1)", Shape.matrix(2, 2)),
        ("max(1, K, u) + K[2, 2] + u[2]", SCALAR),
        ("0 <= K < 2*K", TRUTH),
        ("z -> z^2", FUNCTION),
        ("broken(1) + K*broken > broken[9, 9] and broken and momentum(broken) > 0", TRUTH),
    ],
)
def test_the_shape_of_a_formula(scope, text, shape):
    assert shape_of(parse(text, scope), scope) == shape


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("[[0, 1], ‸[0.5]]", "row 2 has length 1"),
        ("[‸K, K]", "a row must be"),
        ("1 ‸- K", "identity(2)"),
        ("A ‸+ 1", "identity(n)"),
        ("K ‸+ L", "cannot be added"),
        ("K‸*L", "cannot be multiplied"),
        ("v‸*w", "transpose"),
        ("1/‸K", "inverse"),
        ("‸u^2", "square"),
        ("K^‸0.5", "whole number"),
        ("2^‸K", "exponent"),
        ("K == ‸L", "cannot be compared"),
        ("(‸a < b) + 1", "truth value"),
        ("‸a and a < b", "truth value"),
        ("‸m + 1", "m(a)"),
        ("m(‸K)", "takes a number"),
        ("‸P*2", "rate model"),
        ("u[‸0]", "count from 1"),
        ("K[1, ‸3]", "past the end"),
        ("u[‸1.5]", "whole number"),
        ("‸K[1]", "[row, column]"),
        ("K[1, 1, ‸1]", "one or two"),
        ("‸x[1]", "has entries"),
        ("det(‸u)", "square matrix"),
        ("exp(‸K)", "must be a number"),
        ("momentum(‸K)", "rate model"),
        ("net_reproduction(K, ‸L)", "2 rows"),
        ("project(K, u, ‸0.5)", "whole number"),
        ("‸det(K, K)", "Write det(A)"),
        ("‸integral(x, x, 0, 1, 2)", "Write integral(f, x, a, b)"),
        ("‸diff(x)", "Write diff(f, x)"),
        ("piecewise(1, ‸2)", "condition"),
        ("piecewise(1, x > 0, ‸K)", "first case"),
        ("identity(10‸^9)", "2000"),
        ("identity(‸0)", "between 1"),
        ("‸[" + "1," * 2001 + "]", "2000"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_a_misfit_is_refused(assert_refused, marked, words):
    assert_refused(marked, words)


@pytest.mark.parametrize(
    ("domain", "shape"),
    [
        ("(0, 1]", SCALAR),
        ("2..6", SCALAR),
        ("function", FUNCTION),
        ("leslie(n)", Shape.matrix("n", "n")),
        ("vector(3)", Shape.matrix(3, 1)),
        ("states(n)", Shape.matrix(None, 1)),
        ("rates(2)", Shape("rates", 2, 2)),
    ],
)
def test_the_shape_of_a_domain(scope, domain, shape):
    assert shape_of_domain(parse_domain(domain, scope)) == shape


def test_trees_that_were_not_parsed_have_shapes_too():
    assert shape_of(MatrixTable("a.csv", ((Numeral.of(1),) * 3,) * 2), {}) == Shape.matrix(2, 3)
    with pytest.raises(FormulaError, match="x is not declared"):
        shape_of(Name("x"), {})
