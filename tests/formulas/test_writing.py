import re
import shutil
import subprocess
from fractions import Fraction
from math import floor, prod

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from latex2mathml.converter import convert
from lotkacheck.symbolic import tree
from lotkacheck.symbolic.parsing import parse
from lotkacheck.symbolic.shapes import SCALAR
from lotkacheck.symbolic.tree import Binary, Call, Lambda, Name, Negation, Numeral
from lotkacheck.symbolic.vocabulary import FUNCTIONS, Takes
from lotkacheck.symbolic.writing import name_latex, to_latex, to_text

POINT = {"x": Fraction(3, 7), "R_0": Fraction(-5, 2), "epsilon_star": Fraction(11), "TFR": 2}
SCOPE = dict.fromkeys(POINT, SCALAR)


def value(node, point=POINT):
    match node:
        case Numeral(number):
            return number
        case Name(name):
            return Fraction(point[name])
        case Negation(operand):
            return -value(operand, point)
        case Binary(sign, left, right):
            a, b = value(left, point), value(right, point)
            if sign in "/^":
                return a / b if sign == "/" else a**b
            return {"+": a + b, "-": a - b, "*": a * b}[sign]
        case Call("abs" | "floor" as name, (argument,)):
            return Fraction({"abs": abs, "floor": floor}[name](value(argument, point)))
        case Call(name, (Lambda(index, body), _, _)):
            return {"sum": sum, "product": prod}[name](
                value(body, point | {index: k}) for k in (1, 2)
            )
    raise AssertionError(node)


def outcome(node):
    try:
        return value(node)
    except ZeroDivisionError:
        return "undefined"


def larger(parts):
    ends = Numeral.of(1), Numeral.of(2)
    return st.one_of(
        st.builds(Negation, parts),
        st.builds(Binary, st.sampled_from("+-*/"), parts, parts),
        st.builds(Binary, st.sampled_from("*/"), parts, parts),
        st.builds(Binary, st.just("^"), parts, st.integers(-2, 2).map(Numeral.of)),
        st.builds(tree.call, st.sampled_from(["abs", "floor"]), parts),
        st.builds(
            lambda name, body: Call(name, (Lambda("x", body), *ends)),
            st.sampled_from(["sum", "product"]),
            parts,
        ),
    )


NUMERALS = [Numeral(Fraction(text), text) for text in ("2", "-3", "1/3", "-2/5", "0.50", "1.5e-2")]
LEAVES = [*NUMERALS, Numeral(Fraction(57, 100), "57%"), *map(Name, POINT)]
TREES = st.recursive(st.sampled_from(LEAVES), larger, max_leaves=10)


@seed(1)
@settings(max_examples=300, deadline=None, database=None)
@given(TREES)
def test_text_and_latex_read_back_to_the_same_value(node):
    read = parse(to_text(node), SCOPE)
    assert outcome(read) == outcome(node)
    assert parse(to_text(read), SCOPE) == read
    assert outcome(parse(f"${to_latex(node)}$", SCOPE)) == outcome(node)


TYPESET = {
    "(1 - theta)*R_0/(1 - theta*R_0)": r"\frac{(1 - \theta)\,R_{0}}{1 - \theta\,R_{0}}",
    "a - (b - c) + -x": "a - (b - c) + (-x)",
    "2*(1/2)*3": r"2 \cdot \frac{1}{2} \cdot 3",
    "(a^b)^c*a^(b/c)": r"(a^{b})^{c}\,a^{b/c}",
    "K_plus[1, 2]": "(K_{+})_{1,2}",
    "transpose(v)*inverse(I - U)": r"v^{\top}\,(I - U)^{-1}",
    "[[1, 0.50], [x, 0]]": r"\begin{bmatrix} 1 & 0.50 \\ x & 0 \end{bmatrix}",
    "[1, 2, 3, 4]": r"[1,\ 2,\ 3,\ 4]^{\top}",
    "integral(exp(-a)*m(a), a, 0, oo)": r"\int_{0}^{\infty} \mathrm{e}^{-a}\,m(a)\,\mathrm{d}a",
    "sum(v[i], i, 1, n)*a": r"\left(\sum_{i=1}^{n} v_{i}\right) a",
    "limit(1/t, t, oo)": r"\lim_{t \to \infty} \frac{1}{t}",
    "diff(R_0, beta)": r"\frac{\partial R_{0}}{\partial \beta}",
    "diff(m(t), t)": "m'(t)",
    "diff(z -> z^2, 1)": r"\left.\frac{\partial}{\partial z}(z^{2})\right|_{z=1}",
    "(z -> z)(1)": r"(z \mapsto z)(1)",
    "piecewise(1, x > 0, 0)": (
        r"\begin{cases} 1 & \text{if } x > 0 \\ 0 & \text{otherwise} \end{cases}"
    ),
    "(a < b or a != c) and not is_primitive(K)": (
        r"(a < b \;\lor\; a \ne c) \;\land\; \neg \operatorname{is\_primitive}(K)"
    ),
    "iff(0 < a <= 1, a == pi)": r"0 < a \le 1 \;\Longleftrightarrow\; a = \pi",
}


@pytest.mark.parametrize("text", TYPESET)
def test_a_formula_is_written_as_typed_and_typeset(scope, text):
    node = parse(text, scope)
    assert to_text(node) == text
    assert to_latex(node) == TYPESET[text]


def table(order, text="0.125"):
    return tree.MatrixTable("a.csv", ((Numeral(Fraction(text), text),) * order,) * order)


def test_only_a_large_matrix_is_elided_and_it_keeps_to_ten_columns():
    assert to_latex(table(10)).count("0.125") == 100
    assert to_latex(table(3, "0." + "1" * 50)).count("1" * 50) == 9
    for order in (11, 100):
        lines = to_latex(table(order)).split(r"\\")
        assert r"\ddots" in lines[-2]
        assert max(len(lines), lines[0].count("&") + 1) <= 10
    assert to_text(table(2)) == "[[0.125, 0.125], [0.125, 0.125]]"


def test_a_long_bracket_leaves_the_line_free_to_break(scope):
    latex = to_latex(parse("2*(" + " + ".join(["a/b"] * 40) + ")", scope))
    assert r"\left" not in latex
    assert r"\biggl(" in latex


def test_a_number_of_many_digits_is_written():
    assert to_text(Numeral(Fraction(10**5000), "")) == "1" + "0" * 5000


def samples(scope):
    calls = [
        Call(
            form.name,
            tuple(
                Lambda("x", Name("x")) if takes is Takes.FUNCTION else Name("A_1")
                for takes in form.parameters.values()
            ),
        )
        for forms in FUNCTIONS.values()
        for form in forms
    ]
    names = ["x_", "a__b", "x′", "hat", "a_sup", "K_pm", "x_star_star", "q_x_pre_n", r"\input{x}$%"]
    nodes = [*calls, *(parse(text, scope) for text in TYPESET), table(100), *LEAVES]
    nodes += [Binary("^", Name(name), Name(name)) for name in names]
    nodes += [tree.Index(Name(name), (Name(name),)) for name in names]
    return [*map(to_latex, nodes), to_latex(tree.RateTable("a.csv", (), list))]


def test_all_output_is_ascii_and_known_to_the_mathml_converter(scope):
    for latex in samples(scope):
        assert latex.isascii()
        assert not re.search(r"\\[A-Za-z]", convert(latex)), latex
    assert name_latex("人口") == r"\text{人口}"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_all_output_compiles_with_amsmath_alone(scope, tmp_path):
    body = "\n\n".join(f"${latex}$" for latex in samples(scope))
    source = (
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "a.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "-draftmode", "a.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout
