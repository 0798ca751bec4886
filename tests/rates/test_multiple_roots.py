"""Multiple, clustered and exact roots, and the proof that none is missed."""

import mpmath
import pytest
from flint import ctx, fmpq
from lotkacheck.numeric import rates
from lotkacheck.numeric.errors import NeedsPrecision, Unresolved
from lotkacheck.numeric.matrix import Matrix
from lotkacheck.numeric.rates import surveying
from lotkacheck.numeric.rates.public import rate_model
from lotkacheck.numeric.rates.winding import count_zeros
from lotkacheck.numeric.real import sign
from lotkacheck.numeric.scalars import Complex


def lambert_root(fertility, branch):
    """The roots of z = fertility (1 - e^-z), but for z = 0."""
    with mpmath.workdps(60):
        z = fertility + mpmath.lambertw(-fertility * mpmath.exp(-fertility), branch)
        return [str(z.real), str(z.imag)]


def identical_regions(count, move):
    moves = [[move * (i != j) for j in range(count)] for i in range(count)]
    return rate_model(
        [0, 15, 30, 45],
        mortality=[[rate] * count for rate in (0.003, 0.001, 0.004, 0.05)],
        fertility=[[rate] * count for rate in (0, 0.06, 0.03, 0)],
        moves=[moves] * 4,
    )


def test_roots_are_the_branches_of_lambert_w(one_year, distance):
    model = one_year([[3]])
    for k in range(1, 13):
        assert distance(rates.characteristic_root(model, k), lambert_root(3, k - 1)) < 1e-50
    right = [branch for branch in range(1, 200) if float(lambert_root(3, branch)[0]) > -4]
    assert rates.root_count(model, -4) == 1 + 2 * len(right)


def test_two_separate_identical_regions_double_every_root(distance):
    one, two = identical_regions(1, 0), identical_regions(2, 0)
    line = fmpq(-7, 100)
    roots = rates.roots_right_of(two, line)
    assert {(root.count, root.is_cluster) for root in roots} == {(2, False)}
    assert rates.root_count(two, line) == 2 * rates.root_count(one, line) > 2
    for k in range(1, 5):
        twin = rates.characteristic_root(one, (k + 1) // 2)
        assert distance(rates.characteristic_root(two, k), twin) < 1e-50
    residue = Matrix.identity(2).scaled(rates.residue(one)[0, 0])
    first, second = rates.laurent_coefficients(two, roots[0])
    assert distance(first, residue) < 1e-45
    assert distance(second, [0] * 4) < 1e-45
    assert distance(rates.residue(two), residue) < 1e-50


def test_linked_identical_regions_have_a_real_root_of_known_multiplicity(distance):
    model = identical_regions(4, 0.002)
    first, second, *_ = rates.roots_right_of(model, fmpq(-1, 100))
    assert (first.count, second.count, second.is_cluster, second.is_real) == (1, 3, False, True)
    assert distance(first.value.re - second.value.re, "0.008") < 1e-48
    assert sign(rates.characteristic_root(model, 5).im) > 0


def test_a_double_pole_at_zero(one_year, distance):
    model = one_year([[1, 0], [1, 1]], heads=[1, 0])
    (root,) = rates.roots_right_of(model, -1)
    assert (root.value.re, root.value.im, root.count, root.is_cluster) == (0, 0, 2, False)
    assert (rates.root_count(model, 0), rates.root_count(model, fmpq(-1, 10**80))) == (0, 2)
    assert distance(rates.laurent_coefficients(model, root)[1], [0, 0, 4, 0]) < 1e-50
    assert distance(rates.residue(model), [2, 0, fmpq(2, 3), 2]) < 1e-50
    assert distance(rates.birth_coefficients(model, root), [1, fmpq(2, 3), 0, 2]) < 1e-50


@pytest.mark.parametrize(
    ("M", "counts", "third"),
    [
        ([[3, 1, 1], [1, 3, 1], [0, 2, 3]], [1, 2], 2),
        # A ring of five regions, whose double eigenvalues are irrational.
        (
            [[3 * (i == j) + ((i - j) % 5 in (1, 4)) for j in range(5)] for i in range(5)],
            [1, 2, 2],
            None,
        ),
    ],
)
def test_invariant_subspaces_explain_double_roots(one_year, distance, M, counts, third):
    model = one_year(M)
    roots = rates.roots_right_of(model, 0)
    assert [(root.count, root.is_real) for root in roots] == [(count, True) for count in counts]
    with mpmath.workdps(60):
        eigenvalue = third or 3 + 2 * mpmath.cospi(mpmath.mpf(2) / 5)
    assert distance(rates.characteristic_root(model, 3), lambert_root(eigenvalue, 0)) < 1e-50
    assert distance(rates.characteristic_root(model, sum(counts) + 1), lambert_root(5, 1)) < 1e-50


def test_a_double_root_that_nothing_explains_stays_a_cluster(hidden_double_root, distance):
    model = hidden_double_root
    _, cluster = rates.roots_right_of(model, 0)
    assert (cluster.count, cluster.is_cluster, cluster.is_real) == (2, True, False)
    assert rates.root_count(model, 0) == 3
    assert distance(rates.characteristic_root(model, 2), lambert_root(2, 0)) < 1e-50
    # Were the cluster a conjugate pair, the numbering after it would be one lower.
    with pytest.raises(Unresolved, match="real roots or conjugate pairs"):
        rates.characteristic_root(model, 3)
    expansion = rates.birth_expansion(model, 0).at(8)
    assert distance(expansion, rates.births(model, 8), 96) < 1e-19


def test_nearly_identical_regions_are_told_apart(one_year, distance):
    model = one_year([[2, "1e-20"], ["4e-20", 2]])
    roots = rates.roots_right_of(model, fmpq(-3, 2))
    assert [(root.count, root.is_real) for root in roots] == [(1, True)] * 2 + [(1, False)] * 4
    with mpmath.workdps(60):
        for k, shift in ((1, "2e-20"), (2, "-2e-20")):
            truth = lambert_root(2 + mpmath.mpf(shift), 0)
            assert distance(rates.characteristic_root(model, k), truth) < 1e-35


def test_a_root_on_the_line_is_not_guessed(one_year):
    model = one_year([[2]])
    with pytest.raises(Unresolved, match="distance of a root"):
        rates.root_count(model, rates.intrinsic_rate(model))
    assert rates.root_count(rates.at_replacement(identical_regions(2, 0.01)), 0) == 0


@pytest.mark.parametrize("fault", [lambda found: found[1:], lambda found: found + found[:1]])
def test_a_missed_or_repeated_guess_is_noticed(one_year, monkeypatch, fault):
    locate = surveying.locate
    monkeypatch.setattr(surveying, "locate", lambda *region: fault(locate(*region)))
    with pytest.raises(Unresolved, match="could not all be certified"):
        rates.root_count(one_year([[3]]), -2)


def test_a_contour_through_a_root_gives_no_count(one_year):
    with ctx.workprec(64), pytest.raises(NeedsPrecision):
        count_zeros(one_year([[1]]).schedule, 0.0, 3.0, 5.0)


def test_a_box_holds_the_roots_between_its_edges(one_year, distance):
    (root,) = rates.roots_in_box(one_year([[3]]), -5, 0, -16, -10)
    assert distance(Complex.conjugate(root.value), lambert_root(3, 2)) < 1e-50


def test_a_critical_ring_of_regions_keeps_its_exact_root_when_it_is_split(one_year):
    def rate(i, j):
        return {0: -2, 1: 1, 4: 1}.get((i - j) % 5, 0)

    cells = [[(i, j) for j in range(5)] for i in range(5)]
    fertility = [[int(i == j) for i, j in row] for row in cells]
    ring = one_year(fertility, [[rate(*cell) for cell in row] for row in cells])
    hair = fmpq(1, 10**700)
    assert [rates.root_count(ring, x) for x in (-hair, 0, hair)] == [1, 0, 0]
