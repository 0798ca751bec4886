"""Random true identities are never refuted, and falsified copies never hold."""

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

VARIABLES = {"x": "positive", "y": "real", "z": "(0, 1]"}

atoms = st.sampled_from(["x", "y", "z", "2", "1/3", "sqrt(x)", "exp(z)", "abs(y)"])
terms = st.recursive(
    atoms,
    lambda inner: st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner),
    max_leaves=4,
)
identities = st.sampled_from(
    [
        ("({a} + {b})^2", "({a})^2 + 2*{a}*{b} + ({b})^2"),
        ("({a})*({b} + x)/x", "({a})*({b})/x + {a}"),
        ("sqrt(({a})^2)", "abs({a})"),
        ("max({a}, {b}) + min({a}, {b})", "{a} + {b}"),
        ("det([[{a}, {b}], [x, z]])", "({a})*z - x*({b})"),
        ("log(x*(1 + ({a})^2))", "log(x) + log(1 + ({a})^2)"),
        ("integral(({a})*s + {b}, s, 0, z)", "({a})*z^2/2 + ({b})*z"),
        ("diff(x^2*({a}), x) - x^2*diff(1 + {a}, x)", "2*x*({a})"),
    ]
)
# Each is positive somewhere in the domain, some only on a sliver of it.
offsets = st.sampled_from(["1", "10^-40", "x*z", "y^2", "max(0, 10^-9 - abs(z - 3/11))"])


@settings(max_examples=40, suppress_health_check=list(HealthCheck))
@given(identities, terms, terms, offsets, st.integers(0, 99))
def test_no_wrong_proof_and_no_wrong_refutation(judge, identity, a, b, offset, seed):
    left, right = (side.format(a=f"({a})", b=f"({b})") for side in identity)
    true = judge(f"{left} == {right}", VARIABLES, seed=seed, cases=10)
    assert true.verdict.holds, true.summary
    false = judge(f"{left} == {right} + {offset}", VARIABLES, seed=seed, cases=10)
    assert false.verdict in (("refuted", "tested") if "max" in offset else ("refuted",))
