"""Interval and irrational entries: an enclosure must hold for every value that they may take."""

import random

import pytest
from flint import ctx, fmpq
from lotkacheck.numeric import matrices as m
from lotkacheck.numeric.certified import enclose
from lotkacheck.numeric.coercion import as_matrix
from lotkacheck.numeric.elementary import exp
from lotkacheck.numeric.errors import Unresolved
from lotkacheck.numeric.matrix import Matrix
from lotkacheck.numeric.real import Real, ball, compare
from lotkacheck.numeric.scalars import INFINITY, Complex

HALF_UNIT = fmpq(1, 20_000)

QUANTITIES = {
    "radius": lambda U, F: m.spectral_radius(U + F),
    "signed radius": lambda U, F: m.spectral_radius(U - F),
    "structure": lambda U, F: m.stable_distribution(U + F)[1, 0],
    "value": lambda U, F: m.reproductive_value(U + F)[1, 0],
    "elasticity": lambda U, F: m.elasticity(U + F)[1, 0],
    "damping": lambda U, F: m.damping_ratio(U + F),
    "second eigenvalue": lambda U, F: Complex.of(m.eigenvalues(U + F)[1]).re,
    "inertia": lambda U, F: m.inertia(U + F, Matrix.column([1] * U.rows)),
    "projection": lambda U, F: m.project(U + F, Matrix.column([1] * U.rows), 20)[0, 0],
    "type": lambda U, F: m.type_reproduction(U + F, [0, 1]),
    "net": m.net_reproduction,
    "life": lambda U, F: m.life_expectancy(U)[0, 0],
    "generation": m.generation_time,
    "mothers": m.mean_age_of_mothers,
}


def model(order, seed=0):
    rng = random.Random(seed)
    U = [[0] * order for _ in range(order)]
    for i in range(1, order):
        U[i][i - 1], U[i][i] = fmpq(rng.randint(50, 60), 100), fmpq(rng.randint(20, 39), 100)
    F = [[fmpq(rng.randint(1, 99), 50) for _ in range(order)], *[[0] * order] * (order - 1)]
    return Matrix.from_rows(U), Matrix.from_rows(F)


def widened(A):
    return A.map(lambda x: Real.between(x - HALF_UNIT, x + HALF_UNIT) if x else x)


def moved(A, direction):
    return A.map(lambda x: x + direction() * HALF_UNIT if x else x)


@pytest.mark.parametrize("order", [3, 6])
@pytest.mark.parametrize("name", QUANTITIES)
def test_enclosures_cover_the_corners_of_the_box(name, order):
    quantity, parts, rng = QUANTITIES[name], model(order), random.Random(0)
    with ctx.workprec(128):
        hull = ball(quantity(*map(widened, parts)))
        assert hull.rad() < abs(hull.mid()) / 10
        for _ in range(6):
            corner = [moved(part, lambda: rng.choice([-1, 1])) for part in parts]
            assert hull.contains(ball(quantity(*corner)))


@pytest.mark.parametrize("order", [4, 45])
@pytest.mark.parametrize("name", ["radius", "type", "net", "life"])
def test_monotone_quantities_are_no_wider_than_their_range(name, order):
    quantity, parts = QUANTITIES[name], model(order)
    with ctx.workprec(128):
        hull = ball(quantity(*map(widened, parts)))
        low, high = (
            ball(quantity(*(moved(part, lambda s=side: s) for part in parts))) for side in (-1, 1)
        )
        assert hull.contains(low) and hull.contains(high)
        assert 2 * hull.rad() < (high - low) * 1.001


@pytest.mark.parametrize("name", QUANTITIES)
def test_lazy_entries_converge_on_the_exact_result(name):
    parts = model(4)
    lazy = [part.map(lambda x: Real(lambda: ball(x)) if x else x) for part in parts]
    assert enclose(QUANTITIES[name](*lazy), 60).overlaps(enclose(QUANTITIES[name](*parts), 60))


def test_generation_time_needs_no_decision_on_which_side_of_one_the_growth_lies():
    U, F = model(4)
    scale = 1 / m.spectral_radius(U + F)
    critical = m.generation_time(U.scaled(scale), F.scaled(scale))
    assert enclose(critical, 40).overlaps(enclose(m.mean_age_of_mothers(U, F), 40))
    U, F = as_matrix([[0, 0], [0.5, 0.5]]), as_matrix([[0, 1], [0, 0]])
    with ctx.workprec(128):
        hull = ball(m.generation_time(widened(U), widened(F)))
        assert hull.rad() < 0.05
        for side in (-1, 1):
            assert hull.contains(ball(m.generation_time(moved(U, lambda s=side: s), F)))


def test_a_defective_matrix_with_irrational_entries_has_a_narrow_radius():
    e = exp(fmpq(1))
    radius = m.spectral_radius(as_matrix([[3, 1], [-1, 1]]).scaled(e))
    assert enclose(radius, 30).overlaps(enclose(2 * e, 30))


def test_lotka_rate_covers_and_hugs_its_range():
    ages, maternity = as_matrix([1, 30]), as_matrix([0.1, 2])
    with ctx.workprec(128):
        hull = ball(m.lotka_rate(ages, widened(maternity)))
        low, high = (ball(m.lotka_rate(ages, moved(maternity, lambda s=s: s))) for s in (-1, 1))
        assert hull.contains(low) and hull.contains(high)
        assert 2 * hull.rad() < (high - low) * 1.1


def test_what_differs_within_the_box_stays_open():
    about_zero, about_one = (Real.between(x - HALF_UNIT, x + HALF_UNIT) for x in (0, 1))
    A = Matrix.from_rows([[2, about_zero], [1, 1]])
    assert compare(m.spectral_radius(A), fmpq(19, 10)) == 1
    assert m.life_expectancy(widened(as_matrix([[1.1]]))).entries == (INFINITY,)
    for open_question in (
        lambda: m.is_irreducible(A),
        lambda: m.life_expectancy(Matrix.column([about_one])),
        lambda: m.stable_distribution(Matrix.diagonal([about_one, 1])),
        lambda: m.elasticity(Matrix.column([about_zero])),
    ):
        with pytest.raises(Unresolved):
            open_question()
