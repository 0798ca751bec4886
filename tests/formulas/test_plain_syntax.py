from fractions import Fraction

import pytest
from lotkacheck.symbolic import tree
from lotkacheck.symbolic.errors import FormulaError
from lotkacheck.symbolic.parsing import parse
from lotkacheck.symbolic.shapes import FUNCTION, SCALAR, Shape, shape_of
from lotkacheck.symbolic.tree import Apply, Binary, Call, Lambda, Name, Negation, Numeral


def test_a_power_binds_tighter_than_a_sign_and_groups_to_the_right():
    two, three = Numeral.of(2), Numeral.of(3)
    assert parse("-2^2", {}) == Negation(Binary("^", two, two))
    assert parse("2^3**2", {}) == Binary("^", two, Binary("^", three, two))
    assert parse("2^-3*2", {}) == Binary("*", Binary("^", two, Negation(three)), two)


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("a - b - c", "(a - b) - c"),
        ("a/b*c", "(a/b)*c"),
        ("not a < b and a < c or b < c", "((not (a < b)) and (a < c)) or (b < c)"),
        ("λ × R₀ − 1 ≤ μ·x²", "lambda*R_0 - 1 <= mu*x^2"),
        ("√x ≠ ∞ and 10⁻³ ≥ ā", "sqrt(x) != oo and 10^-3 >= a_bar"),
        ("µ +\n\t𝑥\u00a0", "mu + x"),
        ("[1, 2,]", "[1, 2]"),
        ("integral(m, 0, 1)", "integral(m(z), z, 0, 1)"),
        ("integral(z -> z, 0, 1)", "integral(z, z, 0, 1)"),
        ("2*$a + b$^2", "2*(a + b)^2"),
    ],
)
def test_two_spellings_give_one_tree(scope, text, same):
    def with_parameter_z(node):
        match node:
            case Call("integral", (Lambda(x, body), *ends)):
                return Call("integral", (Lambda("z", tree.substitute(body, {x: Name("z")})), *ends))
        return node

    assert with_parameter_z(parse(text, scope)) == parse(same, scope)


@pytest.mark.parametrize(
    ("text", "value"),
    [("0.10", Fraction(1, 10)), ("57%", Fraction(57, 100)), ("3.0e-9", Fraction(3, 10**9))],
)
def test_a_number_is_exact_and_remembers_its_digits(text, value):
    assert parse(text, {}) == Numeral(value, text)


def test_binders_become_lambdas(scope):
    body = Apply(Name("m"), Name("z"))
    ends = Numeral.of(0), Name("t")
    assert parse("integral(m(z), z, 0, t)", scope) == Call("integral", (Lambda("z", body), *ends))
    assert parse("diff(a, t)", scope) == Call("diff", (Lambda("t", Name("a")), Name("t")))


def test_declared_names_hide_constants_and_functions_but_numbers_hide_no_function(scope):
    assert parse("pi", {}) == tree.Constant("pi")
    assert parse("pi", {"pi": SCALAR}) == Name("pi")
    assert parse("period(K)*period", scope) == Binary(
        "*", Call("period", (Name("K"),)), Name("period")
    )
    assert parse("births(1)", {"births": FUNCTION}) == Apply(Name("births"), Numeral.of(1))


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("‸ ", "empty"),
        ("x ‸= 1", "Write =="),
        ("2‸x", "Write *"),
        ("‸(a + b", "not closed"),
        ("a*‸(b]", "not closed"),
        ("a‸)", "closes nothing"),
        ("a ‸+", "ends too early"),
        ("a + ‸* b", "cannot stand here"),
        ("√x‸^2", "Add brackets"),
        ("0‸,5", "decimal point"),
        ("[1,‸000]", "thousands"),
        ("a + ‸$b", "close this one"),
        ("‸\\theta", "between $ signs"),
        ("‸__import__('math')", "cannot stand here"),
        ("1 + ‸lamda", "Did you mean lambda?"),
        ("‸R0", "Did you mean R_0?"),
        ("‸e^x", "exp(x)"),
        ("‸momentum", "momentum(...)"),
        ("‸spectral_raduis(K)", "Did you mean spectral_radius?"),
        ("‸ln(x)", "Did you mean log?"),
        ("‸p(1 - q)", "p*(...)"),
        ("‸K(1, 2)", "K[...]"),
        ("(‸a)(b)", "Write *"),
        ("‸m(1, 2)", "one variable"),
        ("‸implies(a < b)", "two statements"),
        ("‸integral(x, 0, 1)", "needs its variable"),
        ("integral(x, ‸2, 0, 1)", "name of a variable"),
        ("diff(x, ‸2)", "at a point"),
        ("diff(x, ‸z)", "not declared"),
        ("integral(z, z, 0, ‸z)", "not declared"),
        ("$‸\frac{1}{2}$", "single quotes"),
        ("$a ‸\theta$", "single quotes"),
        ("$a ‸\ne b$", "single quotes"),
        ("$a ‸\rho$", "single quotes"),
        ("9‸^9^9", "too large"),
        ("2‸^(10^9 + 0.5)", "too large"),
        ("‸1e999999999", "too large"),
        ("‸" + "1" * 5000, "digits"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_a_refusal_points_at_the_place_and_says_why(assert_refused, marked, words):
    assert_refused(marked, words)


@pytest.mark.parametrize(
    "text",
    [
        "-" * 5000 + "1",
        "2^" * 5000 + "1",
        "x*" * 5000 + "1",
        "[" * 5000 + "1" + "]" * 5000,
        "exp(" * 99 + "$" + r"\sqrt{" * 24 + "x" + "}" * 24 + "$" + ")" * 99,
        "$" + "(" * 5000 + "x" + ")" * 5000 + "$",
        "$" + "x " * 2000 + "$",
        "$" + "x+" * 2000 + "x$",
        *("$" + head * 2000 + " x$" for head in (r"\log", r"\sqrt", r"\sum_{i=1}^2", "|", r"\hat")),
        "1+" * 300_000 + "1",
        "+".join(["9^99999"] * 200),
    ],
    ids=lambda text: text[:12],
)
def test_what_passes_a_limit_is_refused(scope, text):
    with pytest.raises(FormulaError, match="limit"):
        parse(text, scope)


def test_a_long_sum_stays_shallow_and_keeps_its_signs():
    def value(node):
        match node:
            case Binary(sign, left, right):
                return value(left) + (1 if sign == "+" else -1) * value(right)
            case Negation(operand):
                return -value(operand)
        return node.value

    terms = [k if k % 7 else -k for k in range(1, 3000)]
    assert value(parse("".join(f"{term:+}" for term in terms), {})) == sum(terms)


def test_a_pasted_matrix_of_order_100_is_read():
    rows = [["0.25"] * 100] * 100
    plain = parse(str(rows).replace("'", ""), {})
    latex = r"$\begin{pmatrix}" + r"\\".join(map("&".join, rows)) + r"\end{pmatrix}$"
    assert shape_of(plain, {}) == Shape.matrix(100, 100)
    assert parse(latex, {}) == plain
