"""Rounded inputs under eigenvectors and their kin: the edge of the range is found."""

from random import Random

import numpy
import pytest
from flint import ctx, fmpq
from lotkacheck.numeric.real import ball
from lotkacheck.symbolic.evaluation.values import matrix
from lotkacheck.theorems.printed.inputs import RoundedInputs
from lotkacheck.theorems.printed.jet_evaluation import Jets
from lotkacheck.theorems.reading import read_claims
from scipy.optimize import minimize

U = [[0.101, 0, 0, 0], [0.612, 0.352, 0, 0], [0, 0.433, 0.514, 0], [0, 0, 0.275, 0.706]]
F = [[0, 0, 0.307, 0.608], [0, 0, 0, 0.059], [0, 0, 0, 0], [0, 0, 0, 0]]
LET = f'let = {{ U = "{U}", F = "{F}", A = "U + F" }}\nrounded = ["U", "F"]\n'


@pytest.mark.parametrize(
    "value",
    [
        "stable_distribution(A)",
        "reproductive_value(A)",
        "elasticity(A)",
        "sensitivity(A)[2, 3]",
        "damping_ratio(A)",
        "damping_ratio(A + transpose(A))",
        "inertia(A, [1, 2, 0, 0])",
        "generation_time(U, F)",
        "generation_time(U, 9*F)",
        "mean_age_of_mothers(U, F)",
        "net_reproduction(U, F)",
        "type_reproduction(A, [1, 4])",
        "life_expectancy(U + F/9)",
        "lotka_rate([U[1, 1], 2, 3*U[2, 1]], [F[1, 3], F[1, 4], U[4, 4]])",
        "spectral_radius(leslie([F[1, 3], F[1, 4]], [U[2, 1], U[4, 4]]))^-2",
        "sqrt(sum(project(A, ones(4), 5)))^trace(inverse(A + identity(4)))",
    ],
)
def test_jets_hold_the_values_and_the_slopes_that_the_evaluator_finds(tmp_path, value):
    path = tmp_path / "claims.toml"
    whole = f"sum(diagonal([1, 2, 3, 5])*{value})" if value.endswith("y(A)") else value
    if value.startswith(("stable", "repro", "life")):
        whole = f"dot([1, 2, 3, 5], {value})"
    path.write_text(f'[[claim]]\nid = "a"\n{LET}value = "{whole}"\nprinted = "1"')
    inputs, chance = RoundedInputs(read_claims(path).claims[0].body), Random(0)
    count, step = len(inputs.numerals), fmpq(1, 10**6)

    def at(moves):
        return ball(matrix(inputs.value(moves)).entries[0])

    with ctx.workprec(128):
        jet = Jets(inputs).over([(fmpq(-1), fmpq(1))] * count)
        assert jet.values[0, 0].rad() < abs(jet.centre[0, 0]) / 20
        for k, slope in jet.slopes.items():
            corner = [fmpq(chance.choice((-1, 1))) for _ in range(count)]
            inner = [x * (1 - step * (j == k)) for j, x in enumerate(corner)]
            assert jet.values[0, 0].overlaps(at(corner))
            assert slope[0, 0].overlaps((at(corner) - at(inner)) / (step * corner[k]))


def perron(a):
    values, vectors = numpy.linalg.eig(a)
    w = vectors[:, values.real.argmax()].real
    return values.real.max(), w / w.sum()


def elasticity(u, f):
    (root, w), (_, v) = perron(u + f), perron((u + f).T)
    return (u + f)[2, 1] * v[2] * w[1] / (v @ w) / root


def generation_time(u, f):
    reproduction = perron(f @ numpy.linalg.inv(numpy.eye(4) - u))[0]
    return numpy.log(reproduction) / numpy.log(perron(u + f)[0])


def damping_ratio(u, f):
    *_, second, first = sorted(abs(numpy.linalg.eigvals(u + f)))
    return first / second


@pytest.mark.parametrize(
    ("value", "function"),
    [
        ("stable_distribution(A)[2]", lambda u, f: perron(u + f)[1][1]),
        ("elasticity(A)[3, 2]", elasticity),
        ("generation_time(U, F)", generation_time),
        ("damping_ratio(A)", damping_ratio),
    ],
)
def test_the_verdict_turns_at_the_edge_that_floats_find(judge_toml, value, function):
    printed = numpy.array([U, F])
    cells = printed.nonzero()

    def rise(moves):
        moved = printed.copy()
        moved[cells] += moves * 0.0005
        return function(*moved) / function(*printed) - 1

    start = numpy.zeros(len(cells[0]))
    best = minimize(lambda x: -1e4 * rise(x), start, bounds=[(-1, 1)] * len(start), tol=1e-6)
    for share, verdict in ((0.98, "rounding"), (1.02, "refuted")):
        number = function(*printed) * (1 + share * rise(best.x))
        outcome = judge_toml(f'{LET}value = "{value}"\nprinted = "{number:.8f}"')
        assert outcome.verdict == verdict


def test_shares_that_could_each_be_right_must_still_sum_to_one(judge_toml):
    shares = perron(numpy.array(U) + F)[1]
    for excess, verdict in (([1, -1, 0, 0], "rounding"), ([1, 0, 0, 0], "refuted")):
        printed = [f"{x:.5f}" for x in shares + numpy.array(excess) * 5e-5]
        outcome = judge_toml(f'{LET}value = "stable_distribution(A)"\nprinted = {printed}')
        assert outcome.verdict == verdict


def test_the_range_shown_is_rounded_outwards(judge_toml):
    lines = 'let = { x = "1234.5678" }\nrounded = ["x"]\nvalue = "x"\nprinted = "0.001"'
    low, high = map(float, judge_toml(lines).digits[0].allowed)
    assert low <= 1234.56775 and high >= 1234.56785
