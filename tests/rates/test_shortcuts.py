"""The shortcuts taken for speed, each against a route that does not take it."""

import random
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, acb_mat, arb, ctx, fmpq
from lotkacheck.numeric import rates as kernel
from lotkacheck.numeric.coercion import as_matrix
from lotkacheck.numeric.errors import InvalidInput, LimitExceeded
from lotkacheck.numeric.rates import winding
from lotkacheck.numeric.rates.balls import floats
from lotkacheck.numeric.rates.laplace import transform_of
from lotkacheck.numeric.rates.public import rate_model


def many_states(n):
    """Groups of one width, of which the third has rates too high to be folded."""
    source = random.Random(n)

    def rates(most):
        return [Fraction(source.randint(1, most), 1000 * n) for _ in range(n)]

    def moves(most):
        return [[x * (i != j) for j, x in enumerate(rates(most))] for i in range(n)]

    return rate_model(
        range(0, 25, 5),
        mortality=[rates(30) for _ in range(5)],
        fertility=[[rates(200) for _ in range(n)] for _ in range(4)] + [[0] * n],
        moves=[moves(most) for most in (40, 5, 250, 60, 1)],
    )


def closed_form(model, z):
    """Ψ̂(z) as the sum of M (Q - z)^-1 (e^((Q - z) width) - I) L, at twice the precision."""
    n = len(model.states)
    with ctx.workprec(2 * ctx.prec):
        alive, value = acb_mat(n, n, 1), acb_mat(n, n)
        for group, width in zip(model.groups[:-1], model.widths, strict=False):
            shifted = acb_mat(group.transitions.ball()) - z
            later = (shifted * width).exp() * alive
            value += acb_mat(group.fertility.ball()) * shifted.solve(later - alive)
            alive = later
        return value


@pytest.mark.parametrize("n", [4, 5, 8])
@pytest.mark.parametrize("bits", [64, 191, 700])
def test_folded_terms_enclose_the_closed_form(n, bits):
    model = many_states(n)
    with ctx.workprec(bits):
        for z in (acb(0.03), acb(-0.2, 0.7), acb(0.1, 40)):
            value, exact = transform_of(model.schedule).taylor(z, 2)[0], closed_form(model, z)
            assert value.contains(exact)
            assert not value.overlaps(exact + arb(2) ** (24 - bits))


def test_those_models_mix_folded_and_plain_pieces():
    with ctx.workprec(191):
        pieces = transform_of(many_states(4).schedule)._pieces
    assert {piece.folding is None for piece in pieces} == {True, False}


def test_estimates_in_floats_agree_with_the_balls():
    with ctx.workprec(191):
        transform = transform_of(many_states(4).schedule)
        expected = [floats(term) for term in transform.taylor(acb(-0.1, 0.8), 6)]
        assert np.allclose(transform.estimate(-0.1 + 0.8j, 6), expected, rtol=1e-9, atol=0)


@pytest.mark.parametrize("seed", range(6))
def test_a_disc_encloses_the_turning_of_the_determinant(random_model, seed):
    model, source = random_model(seed), random.Random(seed)
    transform = transform_of(model.schedule)
    for _ in range(4):
        centre = complex(source.uniform(-0.4, 0.05), source.uniform(0.01, 1))

        def rest(origin, lowest=centre.real - 0.2):
            return transform.taylor_bound(arb(lowest), winding._TERMS, origin)

        disc = winding._disc_at(model.schedule, centre, 0.19, rest)
        for direction in (1, -1, 1j, -1j):
            path = centre + direction * disc.radius * np.linspace(0, 0.999, 9)
            values = [complex((1 - closed_form(model, acb(z))).det()) for z in path.tolist()]
            angles = np.unwrap(np.angle(values))
            turn = disc.turn_to(complex(path[-1]))
            assert turn.contains(float(angles[-1] - angles[0]))
            assert turn.rad() < np.pi / 2


@pytest.mark.parametrize(
    ("rates", "births", "error", "cause"),
    [
        ([[0, -1], [0, 0]], [[1, 0], [0, 1]], InvalidInput, "cannot be negative"),
        ([[-1, 0], [2, 0]], [[1, 0], [0, 1]], InvalidInput, "death rate"),
        ([[-1001, 0], [0, 0]], [[1, 0], [0, 1]], LimitExceeded, "past the limit"),
        ([[0, 0], [0, 0]], [[-1, 0], [2, 1]], InvalidInput, "cannot be negative"),
        ([[0, 0], [0, 0]], [[1, 1001], [0, 1]], LimitExceeded, "past the limit"),
    ],
)
def test_the_quick_check_lets_no_bad_rate_pass(rates, births, error, cause):
    zero = as_matrix([[0, 0], [0, 0]])
    with pytest.raises(error, match=cause):
        kernel.build_model([0, 1], [as_matrix(rates), zero], [as_matrix(births), zero])


def test_birth_rates_may_sum_to_more_than_the_limit_of_each():
    model = rate_model([0, 1], mortality=[[0, 0]] * 2, fertility=[[[600, 0]] * 2, [0, 0]])
    assert kernel.net_reproduction_matrix(model).entries == (fmpq(600), 0, fmpq(600), 0)
