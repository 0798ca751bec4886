import pytest
from lotkacheck.symbolic.parsing import parse
from lotkacheck.symbolic.shapes import SCALAR, Shape

READINGS = [
    # Products, fractions, roots and numbers
    (r"p(1-q)", "p*(1 - q)"),
    (r"f {s}_{1} + p", "f*s_1 + p"),
    (r"\dfrac{\beta}{\gamma+\mu}\,S_0", "beta/(gamma + mu)*S_0"),
    (r"{\beta \over \gamma+\mu}", "beta/(gamma + mu)"),
    (r"\frac12 - \frac1{R_0} + \tfrac ab", "1/2 - 1/R_0 + a/b"),
    (r"\beta S_0 N/N_0 \cdot 2", "beta*S_0*N/N_0*2"),
    (r"\sqrt[3]{R_0} + \sqrt x y", "R_0^(1/3) + sqrt(x)*y"),
    (r"2.5\times10^{-3} + 57\% + 1\,000", "2.5*10^-3 + 57% + 1000"),
    (r"\Bigl[a+b\Bigr]\left\{c\right\}{\left(a+b\right)}^{2}", "(a + b)*c*(a + b)^2"),
    (r"||a|-|b|| + \left|x\right|^2", "abs(abs(a) - abs(b)) + abs(x)^2"),
    (r"\lfloor x \rfloor \lceil y \rceil", "floor(x)*(-floor(-y))"),
    ("R₀ ≤ λ² − β·μ", "R_0 <= lambda^2 - beta*mu"),
    (r"2^{t}3^{n}", "2^t*3^n"),
    # Names
    (r"\mathcal R_0 TFR \cdot \mathrm{TFR}", "R_0*TFR*TFR"),
    (
        r"\bar a - \sigma_a^2 \beta^H \epsilon^{*2}",
        "a_bar - sigma_a_sup_2*beta_sup_H*epsilon_star^2",
    ),
    (r"_nq_x = n\,_nm_x", "q_x_pre_n == n*m_x_pre_n"),
    (r"N_0 e^{a\Delta t}", "N_0*exp(a*Deltat)"),
    (r"a\,{\rm e}^{bx} + e + \pi", "a*exp(b*x) + exp(1) + pi"),
    # Functions
    (r"\exp\left\{-\mu t\right\} + exp(x)", "exp(-mu*t) + exp(x)"),
    (r"\ln(R_0)/T_c + \log a \log b", "log(R_0)/T_c + log(a)*log(b)"),
    (r"\log_{10} N + \log^2 x + \ln x^2", "log(N)/log(10) + log(x)^2 + log(x^2)"),
    (r"\max\{0, 1-1/R_0\}", "max(0, 1 - 1/R_0)"),
    (r"l(x)^2 + l^2(x) + m{\left(a \right)}", "l(x)^2 + l(x)^2 + m(a)"),
    (r"\operatorname{tr}(A)^2 - 4\det A", "trace(A)^2 - 4*det(A)"),
    (r"\operatorname{period}(K)\,\mathrm{period}", "period(K)*period"),
    (r"\rho(FV^{-1}) = r(K)", "spectral_radius(F*inverse(V)) == spectral_radius(K)"),
    # Matrices
    (r"K_+(I - \hat\Psi)^{-1}", "K_plus*inverse(I - Psi_hat)"),
    (
        r"\mathbf{v}^{\mathsf{T}}A = \lambda \mathbf{v}^\top",
        "transpose(v)*A == lambda*transpose(v)",
    ),
    (r"v'Aw + v^T w", "transpose(v)*A*w + transpose(v)*w"),
    (r"v \cdot F w + \langle v, w \rangle", "dot(v, F*w) + dot(v, w)"),
    (r"K_{12}K_{2,1}^2 + (K^2)_{11} + v_{12}", "K[1, 2]*K[2, 1]^2 + (K^2)[1, 1] + v[12]"),
    (r"(1, 0)^T", "transpose([[1, 0]])"),
    (r"\begin{pmatrix} \frac34 & 0 \\ 1/4 & 1 \\ \end{pmatrix}", "[[3/4, 0], [1/4, 1]]"),
    (r"\left(\begin{array}{c|c} 0 & f \\[2pt] p & 0 \end{array}\right)", "[[0, f], [p, 0]]"),
    (r"\begin{bmatrix} a \\ b \end{bmatrix}", "[a, b]"),
    (r"\begin{vmatrix} a & b \\ c & -1 \end{vmatrix}", "det([[a, b], [c, -1]])"),
    (r"\begin{bmatrix*}[c] 1 & -1 \end{bmatrix*}", "[[1, -1]]"),
    (r"\begin{array}[t]{@{}cc@{}} 1 & -1 \end{array}", "[[1, -1]]"),
    # Calculus
    (r"\int_0^\infty e^{-(s+\mu) a}\,da", "integral(exp(-(s + mu)*a), a, 0, oo)"),
    (r"\int_\alpha^\beta l(z) m(z) \mathrm{dz} = 1,", "integral(l(z)*m(z), z, alpha, beta) == 1"),
    (r"\int_0^1 \int_0^x m(a)\,da\,dx", "integral(integral(m(a), a, 0, x), x, 0, 1)"),
    (
        r"\int_0^t m(\tau)d\tau + \int_1^2 \frac{dx}{x}",
        "integral(m(tau), tau, 0, t) + integral(1/x, x, 1, 2)",
    ),
    (r"\sum_{x=1}^{\omega} \lambda^{-x} l_x + 1", "sum(lambda^-x*l(x), x, 1, omega) + 1"),
    (r"\sum_{i,j} A_{ij} v_j", "sum(sum(A[i, j]*v[j], j, 1, n), i, 1, n)"),
    (r"\sum_{k \ge 0} U^k", "sum(U^k, k, 0, oo)"),
    (r"\prod_{1 \le i \le n} v_i", "product(v[i], i, 1, n)"),
    (r"\lim_{t\to\infty} e^{-at}B(t)", "limit(exp(-a*t)*B(t), t, oo)"),
    (r"-\frac{d}{dx}\ln l(x) = d/dx\, l(x)", "-diff(log(l(x)), x) == diff(l(x), x)"),
    (r"\frac{\partial R_0}{\partial \beta} = dR_0/d\beta", "diff(R_0, beta) == diff(R_0, beta)"),
    (r"\frac{d^2 B}{dt^2}", "diff(diff(B(t), t), t)"),
    (r"l'(2)", "diff(l, 2)"),
    (r"\dot{B}(2)", "diff(B, 2)"),
    (r"\frac{\partial \ln \lambda}{\partial \ln p}", "p*diff(log(lambda), p)"),
    (r"\int_{a=0}^{1}{m\left(a\right)da} = 1", "integral(m(a), a, 0, 1) == 1"),
    (r"\int_0^1 x \dd x", "integral(x, x, 0, 1)"),
    # Statements
    (r"\[ a = b \]", "a == b"),
    (
        r"\begin{cases} 0 \quad \text{if } t<0 \\ 1 \text{ otherwise} \end{cases}",
        "piecewise(0, t < 0, 1)",
    ),
    (r"T_{+2} = \frac{p}{1 - k_{11}}. \quad (4.3)", "T_plus2 == p/(1 - k_11)"),
    (r"R_{\rm eff} \leq 1 \iff p \ge 1 \land q \ne 0", "iff(R_eff <= 1, p >= 1 and q != 0)"),
    (r"\theta \in (0,1] \Rightarrow \neg a > b", "implies(0 < theta <= 1, not a > b)"),
    (r"\begin{aligned} a &= b \\ &= 2 \label{x} \end{aligned}", "a == b == 2"),
    (
        r"\begin{cases} 1-1/R_0 & \text{if } R_0 > 1, \\ 0 & \text{otherwise}. \end{cases}",
        "piecewise(1 - 1/R_0, R_0 > 1, 0)",
    ),
    (
        r"\left\{\begin{array}{ll} t, & (t < 1) \\ 1, & t > 1 \text{ or } a>0 \end{array}\right.",
        "piecewise(t, t < 1, 1, t > 1 or a > 0)",
    ),
]


@pytest.mark.parametrize(("latex", "plain"), READINGS)
def test_latex_gives_the_tree_of_its_plain_twin(scope, latex, plain):
    assert parse(f"${latex}$", scope) == parse(plain, scope)


@pytest.mark.parametrize(
    ("latex", "declared", "plain"),
    [
        ("e^{x}", "e", "e^x"),
        (r"\mathrm{e}^{x}", "e", "exp(x)"),
        ("b d e", "d e", "b*d*e"),
        (r"\frac{d}{d+\mu}", "d", "d/(d + mu)"),
        (r"\int_0^1 d x\,\mathrm{d}x", "d", "integral(d*x, x, 0, 1)"),
        (r"\lambda^T v^T", "T", "lambda^T*transpose(v)"),
        ("re^{rt}(1-p)", "r", "r*exp(r*t)*(1 - p)"),
        ("m(1-q)", "m", "m*(1 - q)"),
        ("K_{12}", "K_12", "K_12"),
    ],
)
def test_declared_names_settle_the_reading(scope, latex, declared, plain):
    scope = scope | dict.fromkeys(declared.split(), SCALAR)
    assert parse(f"${latex}$", scope) == parse(plain, scope)


@pytest.mark.parametrize(
    ("marked", "declared"),
    [
        ("a/b‸c", ""),
        ("1/2‸x", ""),
        (r"\log a ‸b", ""),
        (r"\ln R_0 ‸/ T_c", ""),
        (r"\log(x)^‸2", ""),
        (r"l^{‸-1}(x)", ""),
        (r"2‸\frac12", ""),
        ("‸3e-5", ""),
        ("1‸{,}5", ""),
        ("x^{‸(n)}", ""),
        ("2‸{a+b}", ""),
        ("‸{ab}^2", ""),
        ("|a|b‸|c|", ""),
        ("‸|K|", ""),
        ("K^‸2_{12}", ""),
        ("A_{‸123}", ""),
        (r"(A)\mathbf{‸1}", ""),
        ("B(t) ‸* m(t)", ""),
        (r"\prod_{j=1}^n v_j ‸f", ""),
        (r"1/\sum_i v_i ‸\cdot 2", ""),
        (r"\lim_{t\to0} t ‸+ t", ""),
        (r"\frac{d}{dx} x ‸y", ""),
        (r"‸\frac{dB}{dt}(1-p)", ""),
        (r"‸\int_0^1 da\, m(a)", ""),
        (r"\int_0^1 x\,d‸B(x)", ""),
        (r"‸\frac{dN}{dt}", "d"),
        (r"\int_0^1 ‸d x\,dx", "d"),
        ("K^‸T", "T"),
        ("‸r(FU)", "r"),
        ("‸ab", "ab"),
        (r"\beta^‸H", "H"),
        (r"\sum_{i=1}^n v_‸i", "v_i"),
    ],
)
def test_what_has_two_readings_is_refused(assert_refused, marked, declared):
    assert_refused(f"${marked}$", "two ways", **dict.fromkeys(declared.split(), SCALAR))


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("f ‸(1-p", "not closed"),
        ("‸(a+b]", "brackets match"),
        ("a‸}", "closes nothing"),
        (r"‸\begin{pmatrix} 1 \end{bmatrix}", "not closed"),
        (r"‸\sqrt[3){x}", "not closed"),
        ("‸|x", "not closed"),
        ("2‸()", "empty"),
        ("x^‸{}", "empty"),
        (r"\frac{1‸}", "argument is missing"),
        ("‸^2", "nothing to attach"),
        ("a ‸+", "missing"),
        ("x^‸23", "first digit"),
        ("k_‸12", "{12}"),
        ("x^‸(a+b)", "Add braces"),
        ("x^‸-1", "braces"),
        ("x^2‸^3", "second"),
        ("x ‸2", "operator is missing"),
        (r"x = 1 \quad ‸y = 2", "wide space"),
        (r"0 < a‸, b < 1", r"\land"),
        (r"a ‸\pm b", "each sign"),
        (r"a ‸\approx b", "printed"),
        (r"a + ‸\cdots + b", "Write out"),
        ("n‸!", r"\prod"),
        ("a ‸% note", "comment"),
        (r"‸\input{x}", "cannot be read"),
        (r"a ‸=^2 b", "no subscript"),
        (r"‸\bar{a+b}", "on a name"),
        ("‸N(t)", "written like a function"),
        ("‸N(t, a)", "written like a function"),
        ("‸u[1]", "subscript"),
        ("‸m + 1", "Give it an argument"),
        ("m‸(t, a)", "one variable"),
        (r"\mathbf{‸e}^\top", "not declared"),
        (r"‸\rho(x)", "not declared"),
        (r"‸\tan x", "no function tan"),
        (r"‸z_{\frac12}", "no name"),
        (r"\epsilon + ‸\varepsilon", "both be read as epsilon"),
        (r"\mathbf{v} + ‸v", "both be read as v"),
        ("v_{‸ab}", "one index"),
        (r"‸\max_i v_i", "max(v)"),
        (r"‸\sum v", "range"),
        (r"‸\sum_i i v_i", "range of i"),
        (r"‸\sum_{a,b,c,f,p} 1", "four"),
        (r"‸\int x\,dx", "both limits"),
        (r"‸\int_0^1 x", "no differential"),
        (r"\lim_{x \to 0^‸+} x", "one-sided"),
        (r"\frac{‸d^2 B}{dt}", "orders"),
        (r"\frac{dB}{d‸z}", "not declared"),
        (r"\frac{dB}{‸d2}", "variable must follow"),
        (r"\frac{d a ‸+ b}{dx}", "two ways"),
        (r"‸\left. x \right|_{x=0}", "at a point"),
        (r"x \in ‸\{1, 2\}", "interval"),
        (r"\begin{pmatrix} 1 & 2 \\ ‸3 \end{pmatrix}", "row 2"),
        (r"\begin{pmatrix} ‸1 & \\ 3 & 4 \end{pmatrix}", "empty cell"),
        (r"\begin{pmatrix} ‸u \\ u \end{pmatrix}", "block"),
        (r"\begin{cases} ‸1 \\ 2 & x > 0 \end{cases}", "condition"),
        (r"‸\begin{array}{*{2}{c}} 1 & 2 \end{array}", "columns"),
        ("‸K_-", "K_minus is not declared"),
        (r"‸\begin{tabular} 1 \end{tabular}", "environment"),
        (r"\begin{aligned} a &= 1 \\ ‸b &= 2 \end{aligned}", "second formula"),
        (r"\begin{aligned} a &= 1 & ‸b &= 2 \end{aligned}", "second formula"),
    ],
)
def test_a_refusal_points_at_the_place_and_says_why(assert_refused, marked, words):
    assert_refused(f"1*${marked}$", words)


def test_there_must_be_a_formula_between_the_dollars(assert_refused):
    assert_refused(r"1 + ‸$\,$", "no formula")


def test_a_matrix_of_one_entry_passes_for_a_number():
    scope = {"K": Shape.matrix(1, 1)}
    assert parse("$|K| + K^{-1}$", scope) == parse("abs(K) + K^-1", scope)
