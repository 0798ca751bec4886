"""Plain Python data in, certified mpmath numbers out, and clear refusals."""

import pickle

import mpmath
import numpy as np
import pytest
import sympy
from flint import ctx, fmpq
from lotkacheck.numeric import rates
from lotkacheck.numeric.certified import Certified
from lotkacheck.numeric.elementary import PI
from lotkacheck.numeric.errors import InvalidInput, LimitExceeded
from lotkacheck.numeric.matrix import Matrix
from lotkacheck.numeric.rates import public
from lotkacheck.numeric.scalars import INFINITY

DATA = {
    "ages": [0, 15, 45],
    "mortality": [[0.003, 0.005], [0.002, 0.003], [0.04, 0.05]],
    "fertility": [[0, 0], [0.02, 0.03], [0, 0]],
    "moves": [[[0, 0.01], [0.02, 0]]] * 3,
    "population": [[100, 200], [300, 300], [50, 20]],
    "immigration": [[1, 0], [2, 0], [0, 1]],
    "states": ["town", "country"],
}


def model(**changes):
    return public.rate_model(**DATA | changes)


def leaves(result):
    if isinstance(result, Certified):
        return [result]
    return [x for part in result if not isinstance(part, str) for x in leaves(part)]


@pytest.mark.parametrize(
    ("name", "arguments", "count"),
    [
        ("birth_limit", [], 2),
        ("births", [2.5], 2),
        ("characteristic_root", [np.int64(3)], 1),
        ("immigration_limit", [], 2),
        ("intrinsic_rate", [], 1),
        ("long_run", [], 2),
        ("maternity_transform", [0.1 + 0.2j], 4),
        ("maternity_transform", [sympy.Rational(1, 3) + sympy.I], 4),
        ("maternity_transform", ["1/3"], 4),
        ("momentum", [], 1),
        ("net_reproduction_matrix", [], 4),
        ("population_by_group", [7], 6),
        ("population_density", [20, "7/3"], 2),
        ("reproductive_value_at", [20], 2),
        ("residue", [], 4),
        ("stable_age_distribution", [], 6),
        ("survival", [50, 10], 4),
        ("total_reproductive_value", [12], 1),
    ],
)
def test_results_have_the_digits_asked_for(name, arguments, count):
    function = getattr(public, name)
    with ctx.workprec(10), mpmath.workdps(5):
        rough, sharp = (leaves(function(model(), *arguments, digits=d)) for d in (20, 70))
    assert len(sharp) == count
    with mpmath.workdps(100):
        for a, b in zip(rough, sharp, strict=True):
            assert b.radius <= abs(b.value) / 10**70
            assert abs(a.value - b.value) <= a.radius + b.radius


def test_roots_carry_their_coefficients():
    P = public.without_immigration(model())
    roots = public.characteristic_roots(P, -0.07, digits=20)
    assert sum(root.count for root in roots) == public.root_count(P, -0.07) > 2
    low = public.characteristic_roots(P, -0.07, height=0.1, digits=20)
    assert len(low) == sum(abs(root.value.value.imag) < 0.1 for root in roots) < len(roots)
    for found, expected in (
        (roots[0].laurent_coefficients(), public.residue(P)),
        (roots[0].birth_coefficients(), public.birth_limit(P)),
    ):
        assert [float(x) for x in leaves(found)] == pytest.approx(
            list(map(float, leaves(expected)))
        )


def test_arrays_and_sympy_matrices_are_read_exactly():
    other = model(
        ages=np.array(DATA["ages"]),
        mortality=sympy.Matrix(DATA["mortality"]).applyfunc(sympy.nsimplify),
        fertility=[np.diag(row) for row in DATA["fertility"]],
        moves=np.array(DATA["moves"]),
    )
    assert other.groups[0].transitions.entries == tuple(fmpq(x, 1000) for x in (-23, 10, 20, -15))
    assert public.intrinsic_rate(other) == public.intrinsic_rate(model())


def test_a_used_model_pickles():
    P = model()
    before = public.births(P, 20), public.intrinsic_rate(P)
    copy = pickle.loads(pickle.dumps(P))
    assert (public.births(copy, 20), public.intrinsic_rate(copy)) == before
    assert copy.states == ("town", "country")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ages": [5, 15, 45]}, "must start at 0"),
        ({"ages": [0, 45, 15]}, "15 follows 45"),
        ({"ages": [0, 15]}, "2 age groups, but mortality is given for 3"),
        ({"ages": [0, PI, 45]}, "whole number, a decimal or a fraction"),
        ({"ages": [0, 15, 10**5]}, "limit of 10,000"),
        ({"ages": 5}, "a list with an item for each group"),
        ({"mortality": [[0, 0], [0], [0, 0]]}, "from 15 must be one rate for each of the 2"),
        ({"mortality": [[0, 0], [0, -0.1], [0, 0]]}, "death rate of 'country' in .* from 15"),
        ({"mortality": [[0, 0], [0, float("nan")], [0, 0]]}, "not a finite real number"),
        ({"fertility": [[0, 0], [0, 1], [0, 1]]}, "open and must have no fertility"),
        ({"fertility": [[0, 0], [0, -1], [0, 0]]}, "fertility from 'country' to .* negative"),
        ({"fertility": [[0, 0], [0, 4204], [0, 0]]}, "counts in place of rates"),
        ({"fertility": [[0, 0], [0, 1, 1], [0, 0]]}, "must be 2×2, not 3×3"),
        ({"moves": [[[0, -0.001], [0, 0]]] * 3}, "from 'country' to 'town' .* negative"),
        ({"moves": [[[1, 0], [0, 0]]] * 3}, "zeros on the diagonal"),
        ({"moves": [[0, 0]] * 3}, "must be 2×2, not 2×1"),
        ({"population": [[1, -1]] * 3}, "population of 'country' .* negative"),
        ({"states": ["a", "a"]}, "two states are called 'a'"),
        ({"states": []}, "at least one state"),
        ({"states": list(map(str, range(101)))}, "limit of 100"),
    ],
)
def test_bad_models_are_refused(changes, message):
    with pytest.raises(InvalidInput, match=message):
        model(**changes)


def test_a_transform_that_would_not_fit_is_refused():
    with pytest.raises(LimitExceeded, match="limit of 5,000"):
        public.intrinsic_rate(model(mortality=[[0, 0], [0, 900], [0, 0]]))
    rows = {"mortality": [[0.1] * 30] * 2, "fertility": [[0.1] * 30, [0] * 30]}
    with pytest.raises(LimitExceeded, match="limit of 300 MB"):
        public.net_reproduction_matrix(public.rate_model([0, 40], **rows), digits=5000)


ZERO = Matrix(1, 1, [0])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda P: public.births(P, -1), InvalidInput, "cannot be negative"),
        (lambda P: public.births(P, 10**8), LimitExceeded, "limit of 20,000 steps"),
        (lambda P: public.births([[1]], 1), InvalidInput, "rate_model"),
        (lambda P: public.survival(P, 1, 2), InvalidInput, "runs forwards"),
        (lambda P: public.characteristic_root(P, 0), InvalidInput, "no root 0"),
        (lambda P: public.characteristic_root(P, 1.5), InvalidInput, "numbered"),
        (lambda P: public.characteristic_root(P, 10**6), LimitExceeded, "limit of 2,000"),
        (lambda P: public.characteristic_roots(P, 0, height=-1), InvalidInput, "box is empty"),
        (lambda P: public.root_count(P, -1), LimitExceeded, "move the line"),
        (lambda P: public.root_count(P, "-1e400"), LimitExceeded, "move it to the right"),
        (lambda P: public.momentum(P, digits=0), InvalidInput, "positive whole number"),
        (lambda P: rates.maternity_transform(P, 0, -1), InvalidInput, "cannot be negative"),
        (lambda P: rates.initial_births_transform(P, 0, 21), LimitExceeded, "limit of 20"),
        (lambda P: rates.scale_fertility(P, fmpq(-1)), InvalidInput, "negative"),
        (lambda P: rates.build_model([0], [ZERO], [ZERO]), InvalidInput, "two age groups"),
        (lambda P: rates.build_model(range(601), [], []), LimitExceeded, "limit of 600"),
        (lambda P: rates.build_model([0, 1], [ZERO] * 2, [ZERO]), InvalidInput, "given for 1"),
        (
            lambda P: rates.build_model([0, 1], [ZERO] * 2, [Matrix(1, 1, [INFINITY]), ZERO]),
            InvalidInput,
            "no finite real number",
        ),
    ],
)
def test_bad_arguments_are_refused(call, error, message):
    with pytest.raises(error, match=message):
        call(model())
