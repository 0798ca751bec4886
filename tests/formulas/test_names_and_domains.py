from fractions import Fraction

import pytest
from lotkacheck.symbolic.errors import FormulaError
from lotkacheck.symbolic.parsing import canonical_name, parse, parse_domain
from lotkacheck.symbolic.shapes import SCALAR
from lotkacheck.symbolic.statement import Functions, Integers, Interval, Sized
from lotkacheck.symbolic.tree import Name
from lotkacheck.symbolic.writing import domain_latex, domain_text, name_latex

SPELLINGS = {
    "lambda": ["λ", r"\lambda", r"$\lambda$", "𝜆"],
    "R_0": ["R₀", r"\mathcal{R}_0", r"{\cal R}_{0}", r"\mathcal{R_0}"],
    "k_12": ["k_{12}", "k₁₂"],
    "k_1_2": ["k_{1,2}"],
    "T_plus2": ["T_{+2}", "T₊₂"],
    "K_minus": ["K_-", "K₋"],
    "epsilon": [r"\varepsilon", "ε", "ϵ"],
    "epsilon_star": [r"\epsilon^*", r"\varepsilon^{\ast}"],
    "B_1_star": ["B_1^*", "B^*_1"],
    "Psi_hat_22": [r"\hat\Psi_{22}", r"\widehat{\Psi_{22}}", "Ψ̂₂₂"],
    "a_bar": [r"\bar a", r"\overline{a}", "ā"],
    "x_prime": ["x'", "x′", r"x^\prime"],
    "x_prime_prime": ["x''"],
    "R_eff": [r"R_{\text{eff}}", r"R_\mathrm{eff}", "R_{eff}"],
    "S_inf": [r"S_\infty"],
    "mu_max": [r"\mu_{\max}"],
    "q_x_pre_5": ["{}_5q_x", "_5q_x"],
    "beta_sup_H": [r"\beta^H"],
    "x_par_1": ["x^{(1)}"],
    "TFR": [r"\mathrm{TFR}"],
    "net_maternity": [r"\mathit{net\_maternity}"],
    "Deltat": [r"\Delta t", "Δt"],
    "ell_x": ["ℓₓ", r"\ell_x"],
    "año": ["an\u0303o"],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_all_spellings_are_one_name_and_its_typeset_form_reads_back(name):
    assert {canonical_name(key) for key in [name, *SPELLINGS[name]]} == {name}
    assert parse(f"${name_latex(name)}$", {name: SCALAR}) == Name(name)


@pytest.mark.parametrize(
    "key", ["", "2x", "a b", "a+b", "_a", "and", r"\frac12", "\theta", "x" * 200]
)
def test_what_is_no_name_is_refused(key):
    with pytest.raises(FormulaError):
        canonical_name(key)


@pytest.mark.parametrize(
    ("text", "domain", "latex"),
    [
        ("real", Interval(), r"(-\infty, \infty)"),
        ("(0, ∞)", Interval(Fraction(0), None, True), r"(0, \infty)"),
        ("[−0.5, 1/3)", Interval(Fraction(-1, 2), Fraction(1, 3), False, True), "[-1/2, 1/3)"),
        ("(-oo, 5%]", Interval(None, Fraction(1, 20)), r"(-\infty, 1/20]"),
        (" 2 .. 6 ", Integers(2, 6), r"\{2, \dots, 6\}"),
        ("2..3", Integers(2, 3), r"\{2, 3\}"),
        ("function", Functions(), r"C(-\infty, \infty)"),
        ("positive_matrix(ω)", Sized("positive_matrix", "omega"), r"{positive\_matrix}(\omega)"),
        ("rates(2)", Sized("rates", 2), r"\operatorname{rates}(2)"),
    ],
)
def test_a_domain_is_read_and_written(scope, text, domain, latex):
    assert parse_domain(text, scope) == domain
    assert parse_domain(domain_text(domain), scope) == domain
    assert domain_latex(domain).endswith(latex)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("postive", "Did you mean positive?"),
        ("complex", "Write real"),
        ("6..2", "empty"),
        ("(1, 1]", "empty"),
        ("(0, x)", "assume"),
        ("(oo, 1)", "this end"),
        ("(0, 1/0)", "zero"),
        ("leslie", "needs a size"),
        ("leslie(k)", "Declare it first"),
        ("leslie(K)", "whole-number"),
        ("leslie(0)", "from 1"),
        ("states(1)", "from 2"),
        ("matrix(2001)", "2000"),
    ],
)
def test_a_bad_domain_is_refused(scope, text, words):
    with pytest.raises(FormulaError) as caught:
        parse_domain(text, scope)
    assert words in str(caught.value)
