from random import Random

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from lotkacheck.numeric import matrices as kernel
from lotkacheck.numeric import rates
from lotkacheck.numeric.real import compare
from lotkacheck.symbolic.parsing import parse_domain
from lotkacheck.theorems import strategies
from lotkacheck.theorems.search.choices import Choices
from lotkacheck.theorems.search.domains import build, contains
from lotkacheck.theorems.search.hunting import hunt

FAMILIES = ["matrix", "positive_matrix", "irreducible", "primitive", "leslie", "survival", "vector"]
DOMAINS = [
    *("real", "positive", "nonnegative", "(0, 1]", "[-3, 2)", "2..6", "function"),
    *(f"{family}({n})" for family in FAMILIES for n in (1, 4)),
    *("states(2)", "states(5)", "rates(1)", "rates(3)"),
]


def sample(text, count):
    generator, domain = Random(1), parse_domain(text, {})
    return [build(Choices.random(generator), domain, {}) for _ in range(count)]


@pytest.mark.parametrize("text", DOMAINS)
@given(data=st.data())
def test_every_case_lies_in_its_domain(text, data):
    assert contains(parse_domain(text, {}), data.draw(strategies.members(text)), {})


@pytest.mark.parametrize("family", FAMILIES[1:-1])
def test_membership_can_fail(family):
    domain = parse_domain(f"{family}(3)", {})
    assert not all(contains(domain, matrix, {}) for matrix in sample("matrix(3)", 30))


@given(strategies.leslie_matrices(st.integers(2, 4)))
def test_a_size_may_be_a_strategy(matrix):
    assert 2 <= matrix.rows == matrix.columns <= 4


def test_irreducible_matrices_reach_the_edges():
    found = sample("irreducible(4)", 300)
    assert sum(kernel.period(a) > 1 for a in found) > 20
    assert sum(compare(kernel.spectral_radius(a), 1) == 0 for a in found) > 20
    assert sum(a.entries == a.transpose().entries for a in found) > 10
    assert any(0 < x < fmpq(1, 10**12) for a in found for x in a.entries)
    assert any(x > 10**8 for a in found for x in a.entries)


def test_rate_models_reach_the_edges():
    found = sample("rates(2)", 30)
    assert {compare(rates.intrinsic_rate(model), 0) for model in found} == {-1, 0, 1}
    assert any(model.groups[-2].population.total() > 100_000 for model in found)


def test_hypothesis_cases_do_not_depend_on_the_modules_that_are_loaded(tmp_path, monkeypatch):
    def cases():
        seen = []
        hunt(st.integers(0, 10**6), seen.append, cases=200, seed=3, shrinks=0)
        return seen

    before = cases()
    (tmp_path / "full_of_constants.py").write_text(f"NUMBERS = {list(range(5000, 5200))}")
    monkeypatch.syspath_prepend(tmp_path)
    __import__("full_of_constants")
    assert cases() == before
