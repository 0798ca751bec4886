"""Critical, reducible, barren and immortal populations, and rates that are lazy or rounded."""

import itertools

import pytest
from flint import ctx, fmpq
from lotkacheck.numeric import rates
from lotkacheck.numeric.elementary import exp, log
from lotkacheck.numeric.errors import Undefined, Unresolved
from lotkacheck.numeric.rates.public import rate_model
from lotkacheck.numeric.real import Real, sign
from lotkacheck.numeric.scalars import Complex


def test_a_critical_model_is_exact(one_year):
    model = one_year([["1/2", "1/4"], ["1/2", "3/4"]])
    assert (rates.intrinsic_rate(model), rates.net_reproduction_rate(model)) == (0, 1)
    assert rates.stable_births(model).entries == (fmpq(1, 3), fmpq(2, 3))
    assert rates.newborn_values(model).entries == (fmpq(1, 2), fmpq(1, 2))
    assert rates.residue(model).entries == (fmpq(2, 3), fmpq(2, 3), fmpq(4, 3), fmpq(4, 3))
    with pytest.raises(Undefined):
        rates.immigration_limit(model)


def test_other_exact_rates(one_year):
    assert rates.intrinsic_rate(one_year([[1]], Q=[[-1]])) == -1
    assert rates.intrinsic_rate(one_year([[1, 0], [0, 1]], Q=[[-2, 3], [2, -3]])) == 0
    # The eigenvalue 1 is not the largest here.
    assert sign(rates.intrinsic_rate(one_year([[2, 1], [1, 2]]))) == 1


@pytest.mark.parametrize("side", [-1, 1])
def test_a_hair_from_critical(one_year, side):
    assert sign(rates.intrinsic_rate(one_year([[1 + fmpq(side, 10**100)]]))) == side


def test_a_lazy_critical_model_is_never_given_a_sign(one_year, distance):
    model = one_year([[log(fmpq(64)) * fmpq(64, 63)]], Q=[[-log(fmpq(64))]])
    assert distance(rates.intrinsic_rate(model), 0) < 1e-50
    with pytest.raises(Unresolved):
        rates.long_run(model)


def test_replacement_is_critical_by_its_own_rates(random_model, distance):
    model = random_model(2)
    scaled = rates.scale_fertility(model, 1 / rates.net_reproduction_rate(model))
    assert rates.intrinsic_rate(rates.at_replacement(model)) == 0
    assert distance(rates.intrinsic_rate(scaled), 0) < 1e-50


@pytest.mark.parametrize("M", [[[0, 0], [0, 0]], [[0, 0], [5, 0]]])
def test_without_lasting_descent_there_is_no_root(one_year, distance, M):
    model = one_year(M, arrivals=[2, 0])
    assert (rates.net_reproduction_rate(model), rates.root_count(model, -9)) == (0, 0)
    assert distance(rates.births(model, 7), rates.immigration_limit(model)) < 1e-45
    for function in (rates.intrinsic_rate, rates.birth_limit, rates.residue, rates.momentum):
        with pytest.raises(Undefined, match="R0 = 0"):
            function(model)


def test_births_into_one_state_only(one_year, distance):
    model = one_year([[0, 9], [0, 0]], Q=[[-2, 0], [2, 0]])
    assert not rates.is_irreducible(model)
    assert rates.stable_births(model).entries == (1, 0)
    rate = rates.intrinsic_rate(model)
    assert distance(rates.maternity_transform(model, rate)[0, 0], 1) < 1e-50
    assert distance(rates.characteristic_root(model, 1), Complex.of(rate)) < 1e-50


@pytest.mark.parametrize("M", [[[3, 0], [1, 2]], [[2, 0], [1, 3]], [[3, 0], [0, 3]]])
def test_birth_limit_of_a_reducible_model(one_year, distance, M):
    model = one_year(M, heads=[1, 2])
    late = rates.births(model, 20).scaled(exp(-20 * rates.intrinsic_rate(model)))
    assert distance(late, rates.birth_limit(model), 64) < 1e-9


def test_what_a_tie_between_blocks_leaves_undefined(one_year, distance):
    with pytest.raises(Undefined, match="not unique"):
        rates.total_reproductive_value(one_year([[2, 0], [0, 2]]), 1)
    chain = [[1, 0], [1, 1]]
    with pytest.raises(Undefined, match="further power of t"):
        rates.birth_limit(one_year(chain))
    assert distance(rates.birth_limit(one_year(chain, heads=[0, 5])), [0, 5]) < 1e-50
    assert rates.stable_births(one_year(chain)).entries == (0, 1)
    assert rates.newborn_values(one_year(chain)).entries == (1, 0)


def test_a_population_past_childbearing():
    model = rate_model([0, 1, 2], mortality=[1, 1, 1], fertility=[3, 0, 0], population=[0, 1, 1])
    zeros = [rates.birth_limit(model)[0, 0], rates.births(model, 3)[0, 0], rates.momentum(model)]
    assert [sign(x) for x in [*zeros, rates.total_reproductive_value(model, 2)]] == [0] * 4


def test_an_open_group_that_outlasts_the_births(one_year):
    with pytest.raises(Undefined, match="no finite stable size"):
        rates.stable_age_distribution(one_year([[1]], Q=[[-1]]))
    immortal = rate_model([0, 1], mortality=[0, 0], fertility=[2, 0], population=[1, 0])
    assert sign(rates.stable_age_distribution(immortal)[1, 0]) == 1
    with pytest.raises(Undefined, match="no finite stable size"):
        rates.momentum(immortal)
    with pytest.raises(Undefined, match="has none"):
        rates.momentum(rates.with_counts(one_year([[2]])))


def test_immortals_who_leave_no_descendants_are_not_forgotten():
    model = rate_model(
        [0, 1], mortality=[[0, 0], [1, 0]], fertility=[[2, 0], [0, 0]], population=[[1, 1], [0, 0]]
    )
    with pytest.raises(Unresolved, match="never die"):
        rates.momentum(model)


def test_interval_rates_enclose_every_corner():
    def quantities(mortality, fertility, move):
        model = rate_model(
            [0, 15, 40],
            mortality=[[mortality, 0.004], [0.002, 0.003], [0.1, 0.1]],
            fertility=[[0, 0], [fertility, 0.04], [0, 0]],
            moves=[[[0, 0.02], [move, 0]]] * 3,
            population=[[100, 200]] * 3,
        )
        values = [
            rates.intrinsic_rate(model),
            *rates.residue(model).entries,
            *rates.births(model, 50).entries,
            rates.total_reproductive_value(model, 22),
            rates.momentum(model),
            rates.characteristic_root(model, 3),
        ]
        with ctx.workprec(64):
            return [Complex.of(value).ball() for value in values]

    ranges = [(fmpq(x - 1, 10**6), fmpq(x + 1, 10**6)) for x in (5000, 60000, 10000)]
    enclosures = quantities(*(Real.between(*pair) for pair in ranges))
    assert all(enclosure.rad() < 0.1 * abs(enclosure.mid()) for enclosure in enclosures)
    for corner in itertools.islice(itertools.product(*ranges), 1, None, 2):
        pairs = zip(enclosures, quantities(*corner), strict=True)
        assert all(enclosure.contains(value) for enclosure, value in pairs)
