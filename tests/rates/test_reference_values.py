"""Both routes give the recorded values, in all their digits."""

from decimal import Decimal

import pytest
from flint import fmpq
from lotkacheck.numeric import rates
from lotkacheck.numeric.certified import decimal_strings
from lotkacheck.numeric.coercion import as_number
from lotkacheck.numeric.elementary import exp
from lotkacheck.numeric.errors import Undefined
from lotkacheck.numeric.matrix import Matrix


def flat(nested):
    if isinstance(nested, list):
        return [x for part in nested for x in flat(part)]
    return [Decimal(nested)]


def rounded(value, digits=40):
    return flat(decimal_strings(value, digits))


@pytest.mark.parametrize(
    ("key", "function"),
    [
        ("K", rates.net_reproduction_matrix),
        ("R0", rates.net_reproduction_rate),
        ("r0", rates.intrinsic_rate),
        ("psi0", rates.stable_births),
        ("f0", rates.newborn_values),
        ("residue", rates.residue),
        ("birth_limit", rates.birth_limit),
        ("V0", lambda model: rates.total_reproductive_value(model, 0)),
    ],
)
def test_stable_quantities(reference, key, function):
    assert rounded(function(reference.model)) == flat(getattr(reference, key))


def test_births(reference):
    closed = rates.without_immigration(reference.model)
    for model, key in ((reference.model, "B"), (closed, "B_closed")):
        for t, value in getattr(reference, key, reference.B):
            assert rounded(rates.births(model, as_number(t))) == flat(value)


def test_immigration_limit(reference):
    if not hasattr(reference, "m"):
        with pytest.raises(Undefined, match="intrinsic rate is negative"):
            rates.immigration_limit(reference.model)
        return
    assert rounded(rates.immigrant_births_limit(reference.model)) == flat(reference.H_inf)
    assert rounded(rates.immigration_limit(reference.model)) == flat(reference.immigration_limit)


def test_certified_roots(reference):
    assert rates.root_count(reference.model, as_number(reference.line)) == reference.root_count
    for k, expected in enumerate(reference.roots, 1):
        root = rates.characteristic_root(reference.model, k)
        assert rounded(Matrix.column([root.re, root.im])) == flat(expected)
        assert isinstance(root.im, fmpq) == (expected[1] == "0")


def test_mpmath_route(reference):
    route = rates.mpmath_model(reference.model)

    def digits(values):
        return flat([route.mp.nstr(x, 40) for x in values])

    rate = route.intrinsic_rate()
    assert digits([rate]) == flat(reference.r0)
    roots = route.roots(reference.line, 1)[:5]
    assert digits(x for z in roots for x in (z.real, z.imag)) == flat(reference.roots)
    for way in (route.residue_by_adjugate, route.residue_by_eigenvectors, route.residue_by_contour):
        assert digits(way(rate)) == flat(reference.residue)


def test_a_real_table_with_people_in_its_open_group(yugoslavia, distance):
    model = yugoslavia.model
    assert rounded(rates.intrinsic_rate(model), 30) == flat(yugoslavia.r0)
    assert rounded(rates.net_reproduction_rate(model), 30) == flat(yugoslavia.R0)
    # The open group's heads are spread over five years, like those of the group before it.
    assert rates.population_density(model, 87, 0).entries == (720, 7860)
    assert rates.population_density(model, 90, 0).entries == (0, 0)
    first, later = (rates.total_reproductive_value(model, t) for t in (0, 33))
    assert distance(later, first * exp(33 * rates.intrinsic_rate(model))) < 1e-50
