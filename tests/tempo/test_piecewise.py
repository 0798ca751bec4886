from random import Random

import pytest
from flint import fmpq
from lotkacheck.numeric.errors import InvalidInput, Undefined
from lotkacheck.numeric.piecewise import Piecewise

TENT = Piecewise.through([(1, 0), (2, 1), (3, 0)])
# Thirteenths never fall on a jump of the functions below, whose data are whole numbers up to 6.
POINTS = [fmpq(k, 13) for k in range(-100, 100, 7) if k % 13]


def broken_line(random):
    xs = sorted(random.sample(range(-6, 7), random.randint(1, 5)))
    return Piecewise.through((x, random.randint(-3, 3)) for x in xs)


def staircase(random):
    xs = sorted(random.sample(range(-6, 7), random.randint(1, 5)))
    return Piecewise.steps(xs, [random.randint(-3, 3) for _ in xs])


@pytest.mark.parametrize("seed", range(30))
def test_operations_agree_with_pointwise_arithmetic(seed):
    random = Random(seed)
    f = broken_line(random) * staircase(random) + broken_line(random)
    g = broken_line(random) + Piecewise.polynomial(0, random.randint(-1, 1))
    for x in POINTS:
        assert (f + g)(x) == f(x) + g(x)
        assert (f - g)(x) == f(x) - g(x)
        assert (f * g)(x) == f(x) * g(x)
        assert f.delayed(2)(x) == f(x - 2)
        assert f.within(-1, 3)(x) == (f(x) if -1 <= x < 3 else 0)
        if g(x) not in f.breaks:
            assert f.of(g)(x) == f(g(x))


@pytest.mark.parametrize("seed", range(10))
def test_integrals_agree_with_an_open_rule_that_is_exact_for_cubics(seed):
    random = Random(seed)
    f = broken_line(random) * broken_line(random) + staircase(random)
    weights = {fmpq(1, 4): 2, fmpq(1, 2): -1, fmpq(3, 4): 2}
    area = sum(w * f(k + x) for k in range(-7, 5) for x, w in weights.items()) / 3
    assert f.integral(-7, 5) == area == -f.integral(5, -7)
    assert f.antiderivative()(5) - f.antiderivative()(-7) == area
    assert f.antiderivative()(0) == 0
    assert f.antiderivative().derivative() == f


def test_equal_functions_are_equal_however_they_were_built():
    assert Piecewise.through([(0, 0), (1, 0), (fmpq(3, 2), fmpq(1, 2)), (2, 1), (3, 0)]) == TENT
    assert Piecewise.polynomial() == TENT - TENT


def test_extremes_include_turning_points_and_limits_at_jumps():
    arch = Piecewise.polynomial(0, 3, -1).within(0, 4)
    assert arch.extremes() == [(-4, 4), (fmpq(9, 4), fmpq(3, 2))]
    assert arch.extremes(2, 3) == [(0, 3), (2, 2)]


def test_what_has_no_exact_value_is_refused():
    with pytest.raises(Undefined, match="diverges"):
        Piecewise.steps([0], [1]).integral()
    with pytest.raises(Undefined, match="not bounded"):
        Piecewise.polynomial(0, 1).extremes()
    with pytest.raises(InvalidInput, match="cubic"):
        (TENT * TENT * TENT).extremes()
    with pytest.raises(InvalidInput, match="linear"):
        TENT.of(TENT * TENT)


def test_it_is_written_as_a_formula():
    assert str(TENT) == "x -> piecewise(0, x < 1, x - 1, x < 2, -x + 3, x < 3, 0)"
    assert str(Piecewise.polynomial(-1, 0, fmpq(-2, 3))) == "x -> -2/3*x^2 - 1"
