"""Seeded random matrices against routes that share no code with the kernel."""

import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from lotkacheck.numeric.errors import Undefined
from lotkacheck.numeric.matrices import public as lc

DIGITS = 40


@pytest.fixture(autouse=True)
def _reference_precision():
    with mpmath.workdps(120):
        yield


def drawn(seed, *, irreducible=False, signed=False):
    rng = random.Random(seed)
    order, density = rng.randint(2, 5), rng.choice([0.25, 0.5, 0.9])
    A = [
        [
            Fraction(rng.randint(-4 * signed, 4), rng.choice([1, 2, 5])) * (rng.random() < density)
            for _ in range(order)
        ]
        for _ in range(order)
    ]
    for i in range(order * irreducible):
        A[i][i - 1] += Fraction(1, 3)
    return A


def mp(A):
    return mpmath.matrix([[mpmath.mpmathify(x) for x in row] for row in A])


def roots(A):
    """With multiplicity, from the exact factors of SymPy's characteristic polynomial."""
    found = []
    for factor, count in sympy.Matrix(A).charpoly().factor_list()[1]:
        coefficients = [mpmath.mpf(c.p) / c.q for c in factor.all_coeffs()]
        found += mpmath.polyroots(coefficients, maxsteps=200, extraprec=200) * count
    return sorted(found, key=abs, reverse=True)


def perron_vector(M):
    values, vectors = mpmath.eig(M)
    k = max(range(M.rows), key=lambda i: values[i].real)
    return values[k].real, (vectors[:, k] / sum(vectors[:, k])).apply(mpmath.re)


def assert_encloses(result, truth, slack="1e-90"):
    assert abs(result.value - truth) <= result.radius + mpmath.mpf(slack), (result, truth)
    assert result.radius <= max(abs(truth), result.value == 0) / mpmath.mpf(10) ** DIGITS


def assert_all_enclose(results, truths):
    for result, truth in zip(results, truths, strict=True):
        assert_encloses(result, truth)


def test_the_yardstick_rejects_a_near_miss():
    root = lc.spectral_radius([[1, 1], [1, 0]], digits=DIGITS)
    assert_encloses(root, +mpmath.phi)
    with pytest.raises(AssertionError):
        assert_encloses(root, mpmath.phi + mpmath.mpf(10) ** -DIGITS * 2)


@pytest.mark.parametrize("seed", range(60))
def test_spectrum_matches_the_roots_of_the_exact_polynomial(seed):
    A = drawn(seed, signed=seed % 2)
    truths = roots(A)
    assert_encloses(lc.spectral_radius(A, digits=DIGITS), abs(truths[0]))
    unmatched = list(truths)
    for result, ranked in zip(lc.eigenvalues(A, digits=DIGITS), truths, strict=True):
        nearest = min(unmatched, key=lambda z: abs(z - result.value))
        unmatched.remove(nearest)
        assert_encloses(result, nearest)
        assert abs(abs(nearest) - abs(ranked)) < 1e-90
    if truths[1] != 0:
        assert_encloses(lc.damping_ratio(A, digits=DIGITS), abs(truths[0] / truths[1]))


@pytest.mark.parametrize("seed", range(12))
def test_eigenvectors_match_mpmath(seed):
    A = drawn(seed, irreducible=True)
    (_, w), (_, v) = perron_vector(mp(A)), perron_vector(mp(A).T)
    assert_all_enclose(lc.stable_distribution(A, digits=DIGITS), w)
    assert_all_enclose(lc.reproductive_value(A, digits=DIGITS), v / v[0])


@pytest.mark.parametrize("seed", range(80))
def test_stable_distribution_is_an_eigenvector_or_is_not_unique(seed):
    A = drawn(seed)
    root = abs(roots(A)[0])
    try:
        w = mpmath.matrix([x.value for x in lc.stable_distribution(A, digits=DIGITS)])
    except Undefined:
        singular = mpmath.svd_r(mp(A) - root * mpmath.eye(len(A)), compute_uv=False)
        assert sum(value < 1e-90 for value in singular) > 1
    else:
        assert min(w) >= 0
        assert abs(sum(w) - 1) + mpmath.norm(mp(A) * w - root * w) < 1e-38


@pytest.mark.parametrize("seed", range(8))
def test_derivatives_match_difference_quotients(seed):
    A, step = drawn(seed, irreducible=True), mpmath.mpf(10) ** -55
    root, nudged = perron_vector(mp(A))[0], mp(A)
    nudged[1, 0] += step
    slope = (perron_vector(nudged)[0] - root) / step
    assert_encloses(lc.sensitivity(A, digits=DIGITS)[1][0], slope, slack="1e-52")
    assert_encloses(lc.elasticity(A, digits=DIGITS)[1][0], slope * mp(A)[1, 0] / root, "1e-52")


@pytest.mark.parametrize("seed", range(60))
def test_inertia_matches_a_very_long_projection(seed):
    A = drawn(seed)
    root, n0 = abs(roots(A)[0]), [(seed >> k) % 3 for k in range(len(A) - 1)] + [1]
    if root == 0:
        with pytest.raises(Undefined):
            lc.inertia(A, n0)
        return
    step = mp(A) / root
    late = step ** (2**40) * mpmath.matrix(n0) / sum(n0)
    totals = [sum(step**phase * late) for phase in range(6)]
    if totals[0] > 1e8:
        assert lc.inertia(A, n0).value == mpmath.inf
    elif max(totals) - min(totals) > 1e-60:
        with pytest.raises(Undefined, match="swings"):
            lc.inertia(A, n0)
    else:
        assert_encloses(lc.inertia(A, n0, digits=DIGITS), totals[0] * (totals[0] > 1e-60))


@pytest.mark.parametrize("seed", range(40))
def test_dividing_the_target_rows_by_the_type_number_makes_the_matrix_critical(seed):
    K = [[x / 3 for x in row] for row in drawn(seed, irreducible=True)]
    targets = list(range(1, 2 + seed % (len(K) - 1)))
    number = lc.type_reproduction(K, targets, digits=DIGITS).value
    if abs(roots(lc.without(K, targets))[0]) >= 1:
        assert number == mpmath.inf
    else:
        scale = mpmath.diag([1 / number if i + 1 in targets else 1 for i in range(len(K))])
        assert abs(perron_vector(scale * mp(K))[0] - 1) < 1e-38


@pytest.mark.parametrize("order", [3, 9, 30, 70])
def test_leslie_models_match_their_life_table(order):
    rng = random.Random(order)
    fertility = [Fraction(rng.randint(1, 9), 10) * (age > order // 3) for age in range(order)]
    survival = [Fraction(rng.randint(60, 99), 100) for _ in range(order - 1)]
    A, U = lc.leslie(fertility, survival), lc.leslie([0] * order, survival)
    F = lc.leslie(fertility, [0] * (order - 1))
    alive = [Fraction(1)]
    for rate in survival:
        alive.append(alive[-1] * rate)
    maternity = [m * l for m, l in zip(fertility, alive, strict=True)]
    ages, phi = list(range(1, order + 1)), list(mp([maternity]))

    def discounted(r):
        return [x * mpmath.exp(-r * age) for age, x in zip(ages, phi, strict=True)]

    r = mpmath.findroot(lambda r: mpmath.log(sum(discounted(r))), 0)
    shares = [l * mpmath.exp(-r * age) for age, l in enumerate(mp([alive]))]
    assert_encloses(lc.lotka_rate(ages, maternity, digits=DIGITS), r)
    assert_encloses(lc.spectral_radius(A, digits=DIGITS), mpmath.exp(r))
    assert_all_enclose(lc.stable_distribution(A, digits=DIGITS), [x / sum(shares) for x in shares])
    assert_encloses(lc.net_reproduction(U, F, digits=DIGITS), sum(phi))
    assert_encloses(lc.life_expectancy(U, digits=DIGITS)[0], sum(mp([alive])))
    assert_encloses(lc.generation_time(U, F, digits=DIGITS), mpmath.log(sum(phi)) / r)
    assert_encloses(lc.mean_age_of_mothers(U, F, digits=DIGITS), mpmath.fdot(ages, discounted(r)))


@pytest.mark.parametrize(("order", "spread"), [(6, 400), (40, 0), (40, 400), (90, 20)])
def test_a_planted_eigenvector_is_found_however_badly_it_is_scaled(order, spread):
    rng = random.Random(order)
    w = [Fraction(10) ** rng.randint(-spread, spread) for _ in range(order)]
    A = []
    for i in range(order):
        weights = [rng.randint(0, 3) * (rng.random() < 0.2) for _ in w]
        weights[i - 1] += 1
        A.append([Fraction(7 * k, 5 * sum(weights)) * w[i] / w[j] for j, k in enumerate(weights)])
    assert_encloses(lc.spectral_radius(A, digits=DIGITS), mpmath.mpf(7) / 5)
    for result, share in zip(lc.stable_distribution(A, digits=DIGITS), w, strict=True):
        truth = mpmath.mpmathify(share / sum(w))
        assert_encloses(result, truth, slack=truth * mpmath.mpf(10) ** -90)


@pytest.mark.parametrize("half", [2, 15])
def test_two_barely_coupled_copies_split_by_the_coupling(half):
    block = np.random.default_rng(0).integers(1, 9, (half, half))
    block[:, 0] += 200 - block.sum(axis=1)
    A = np.kron(np.eye(2), block) + np.kron([[0, 1e-20], [1e-40, 0]], np.eye(half))
    assert_encloses(lc.spectral_radius(A, digits=DIGITS), 200 + mpmath.mpf(10) ** -30)
    share = 1 / (1 + mpmath.mpf(10) ** -10) / half
    assert_encloses(lc.stable_distribution(A, digits=DIGITS)[0], share)


@pytest.mark.parametrize("steps", [0, 1, 37, 200_000])
def test_projection_matches_binets_formula(steps):
    truth = mpmath.fib(steps + 1)
    result = lc.project([[1, 1], [1, 0]], [1, 0], steps, digits=DIGITS)[0]
    assert_encloses(result, truth, slack=truth * mpmath.mpf(10) ** -90)


@pytest.mark.parametrize("seed", range(60))
def test_structure_matches_boolean_powers(seed):
    A = np.array(drawn(seed), dtype=float) != 0
    powers = [np.linalg.matrix_power(A, k) for k in range(1, 26)]
    joined = np.any(powers, axis=0)
    assert lc.is_irreducible(A.astype(int)) == joined.all()
    assert lc.is_primitive(A.astype(int)) == powers[-1].all()
    components = lc.strong_components(A.astype(int))
    place = {state - 1: k for k, states in enumerate(components) for state in states}
    for i, j in np.ndindex(A.shape):
        assert (place[i] == place[j]) == (i == j or (joined[i, j] and joined[j, i]))
        assert not A[i, j] or place[j] <= place[i]
    if loops := [k for k, power in enumerate(powers, 1) if power.trace()]:
        assert lc.period(A.astype(int)) == np.gcd.reduce(loops)


@pytest.mark.parametrize("coupling", [1, -1])
def test_eigenvalues_far_apart_or_very_close_are_separated(coupling):
    tiny = Fraction(1, 10**300)
    apart = lc.eigenvalues([[1 / tiny, 1], [coupling, 0]], digits=DIGITS)
    assert_encloses(apart[1], -coupling * mpmath.mpmathify(tiny), slack="1e-390")
    close = lc.eigenvalues([[1, 2 * tiny], [coupling * tiny, 1]], digits=350)
    with mpmath.workdps(400):
        gap = abs(close[0].value - close[1].value) / mpmath.mpmathify(tiny)
        assert abs(gap - mpmath.sqrt(8)) < 1e-45
