"""Any text gives a result or a FormulaError; a result can be written and read back."""

from hypothesis import given, seed, settings
from hypothesis import strategies as st
from lotkacheck.symbolic.errors import FormulaError
from lotkacheck.symbolic.parsing import canonical_name, parse, parse_domain
from lotkacheck.symbolic.writing import domain_text, name_latex, to_latex, to_text

PLAIN = """a x K u A v m P broken 0 1 2.5 57% 1e9 oo + - * / ^ ** ( ) [ ] , == < = -> and or not $
² √ λ sum( diff( integral( identity( piecewise( max( implies( det( $a$ .. ' %""".split()  # noqa: SIM905
LATEX = r"""a x d e i n T K u A v m r broken 0 1 12 2.5 + - * / ^ _ ' ( ) [ ] { } {} | , . = < &
\\ \, \frac \sqrt \sqrt[ \left \right \hat \mathbf \mathrm \text \rm \over \quad \sum \prod \int
\lim \to \infty \partial \log \max \det \cdot \top \in \iff \neg
\langle \rangle \{ \} ² ₁ \% \_""".split()  # noqa: SIM905
PATTERNS = r"""(#) [#] {#} |#| #^{#} #_{#} \frac{#}{#} \sqrt{#} \int_{#}^{#}#dx \sum_{i=#}^{#}#
\sum_i# \prod_{#}# \lim_{x\to#}# \frac{d#}{d#} \mathrm{#} \begin{pmatrix}#&#\\#&#\end{pmatrix}
\begin{cases}#&#\\#&#\end{cases} \begin{aligned}#&#\\#\end{aligned} m(#) #+# #=#
## #,#""".split()  # noqa: SIM905


def filled(pattern, parts):
    first, *rest = pattern.split("#")
    return first + "".join(f" {part} {piece}" for part, piece in zip(parts, rest, strict=False))


NESTED = st.recursive(
    st.sampled_from(LATEX[:18]) | st.sampled_from(LATEX),
    lambda parts: st.builds(filled, st.sampled_from(PATTERNS), st.tuples(*[parts] * 4)),
    max_leaves=24,
)
TEXTS = st.one_of(
    st.text(max_size=12),
    st.lists(st.sampled_from(PLAIN), max_size=10).map(" ".join),
    st.one_of(
        st.text(max_size=8), st.lists(st.sampled_from(LATEX), max_size=10).map(" ".join), NESTED
    ).map("${}$".format),
)


def check_formula(text, scope):
    try:
        node = parse(text, scope)
    except FormulaError as error:
        assert error.cause
        assert 0 <= error.at <= len(text)
        return False
    assert parse(to_text(node), scope) == node
    assert to_latex(node).isascii() or not text.isascii()
    return True


@seed(2)
@settings(max_examples=600, deadline=None, database=None)
@given(TEXTS)
def test_any_formula_is_read_or_refused(scope, text):
    check_formula(text, scope)


@seed(3)
@settings(max_examples=300, deadline=None, database=None)
@given(st.text(max_size=6) | st.text("aλR₀ℓ_^{}*'\u0302\u0304\\ 1", max_size=6))
def test_any_key_is_refused_or_gives_a_name_that_is_safe_and_final(key):
    try:
        name = canonical_name(key)
    except FormulaError:
        return
    assert canonical_name(name) == name
    assert name_latex(name).count("{") == name_latex(name).count("}")


@seed(4)
@settings(max_examples=200, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"([)],/-01n%", "..", "oo", "1e9", "leslie"]), max_size=8))
def test_any_domain_is_read_or_refused(scope, pieces):
    try:
        domain = parse_domain("".join(pieces), scope)
    except FormulaError:
        return
    assert parse_domain(domain_text(domain), scope) == domain
