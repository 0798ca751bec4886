"""On seeded random models, Arb's enclosures are narrow and contain mpmath's values."""

import ast
import math
from pathlib import Path

import pytest
from flint import acb, arb, ctx, fmpq
from lotkacheck.numeric import rates
from lotkacheck.numeric.rates import mpmath_route
from lotkacheck.numeric.scalars import Complex

DIGITS = 85


def assert_encloses(values, truths, bits, loss=24):
    with ctx.workprec(bits):
        enclosures = [Complex.of(value).ball() for value in values]
    with ctx.workprec(400):
        points = [acb(arb(str(z.real)), arb(str(z.imag))) for z in truths]
        scale = max(float(abs(point)) for point in points)
        slack = arb(0, scale * 10.0**-DIGITS)
        for enclosure, point in zip(enclosures, points, strict=True):
            assert enclosure.overlaps(point + acb(slack, slack))
            assert enclosure.rad() < scale * 2.0 ** (loss - bits)


@pytest.mark.parametrize("seed", range(12))
def test_rate_transform_and_residue(random_model, seed):
    model, bits = random_model(seed), (64, 100, 191, 256)[seed % 4]
    route = rates.mpmath_model(model, DIGITS)
    rate = route.intrinsic_rate()
    assert_encloses([rates.intrinsic_rate(model)], [rate], bits)
    for way in (route.residue_by_adjugate, route.residue_by_eigenvectors, route.residue_by_contour):
        assert_encloses(rates.residue(model).entries, way(rate), bits)
    for re, im in ((-1, 3), (2, 0), (-2, 640), (40, 1)):
        z = Complex(fmpq(re, 16), fmpq(im, 16))
        for order, truth in enumerate(route.transform(complex(re, im) / 16)):
            assert_encloses(rates.maternity_transform(model, z, order).entries, truth, bits, 32)


@pytest.mark.parametrize("seed", range(20, 29))
def test_all_roots_in_a_box_and_a_complex_residue(random_model, seed):
    model, bits = random_model(seed), (64, 128, 256)[seed // 3 % 3]
    route = rates.mpmath_model(model, DIGITS)
    left = math.floor(100 * route.intrinsic_rate()) - 9
    truths = route.roots(left / 100, "0.7")
    roots = rates.roots_in_box(model, fmpq(left, 100), 5, fmpq(-1, 10**9), fmpq(7, 10))
    assert [root.is_real for root in roots] == [z.imag == 0 for z in truths]
    assert_encloses([root.value for root in roots], truths, bits)
    (residue,) = rates.laurent_coefficients(model, roots[-1])
    assert_encloses(residue.entries, route.residue_by_adjugate(truths[-1]), bits, 32)


def test_transform_at_an_eigenvalue_of_the_rates(one_year):
    model = one_year([[1, 2], [3, 1]], Q=[["-1/2", 0], ["1/4", "-1/4"]])
    route = rates.mpmath_model(model, DIGITS)
    for order, truth in enumerate(route.transform("-0.5")):
        assert_encloses(rates.maternity_transform(model, fmpq(-1, 2), order).entries, truth, 200)


def test_laurent_coefficients_of_a_defective_cluster(one_year, hidden_double_root):
    model = hidden_double_root
    route, cluster = rates.mpmath_model(model, DIGITS), rates.roots_right_of(model, 0)[1]
    # M has the double eigenvalue 2, so the root is that of one state with fertility 2.
    root = rates.mpmath_model(one_year([[2]]), 2 * DIGITS).intrinsic_rate()
    for power, coefficient in enumerate(rates.laurent_coefficients(model, cluster)):
        assert_encloses(coefficient.entries, route.residue_by_contour(root, power), 128)


@pytest.mark.parametrize("fertility", ["1e-40", "900"])
def test_extreme_fertility(one_year, fertility):
    model = one_year([[fertility, "1e-60"], [fertility, 0]], Q=[[-30, 2], [1, -3]])
    truth = rates.mpmath_model(model, DIGITS + 30).intrinsic_rate()
    assert_encloses([rates.intrinsic_rate(model)], [truth], 256, 64)


def test_the_mpmath_route_shares_no_code():
    tree = ast.parse(Path(mpmath_route.__file__).read_text("utf-8"))
    assert not [n for n in ast.walk(tree) if isinstance(n, ast.ImportFrom) and n.level]
    modules = {a.name for n in ast.walk(tree) if isinstance(n, ast.Import) for a in n.names}
    modules |= {n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
    assert modules == {"math", "collections.abc", "fractions", "typing", "mpmath", "numpy"}
