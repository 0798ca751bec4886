"""Random statements: whatever is proved, the evaluator must not refute at any point tried."""

import os
import random
from fractions import Fraction
from itertools import product

import pytest
from lotkacheck.numeric import errors
from lotkacheck.symbolic.errors import FormulaError
from lotkacheck.symbolic.evaluation import Program
from lotkacheck.symbolic.proving import attempt_proof
from lotkacheck.symbolic.tree import Brackets, Numeral

SEED = int(os.environ.get("LOTKACHECK_TEST_SEED", "0"))
NO_VALUE = (errors.Undefined, errors.Unresolved, errors.LimitExceeded, errors.InvalidInput)
RELATIONS = ["==", "!=", "<", "<=", ">", ">="]
DOMAINS = {
    "real": ["-2", "-1", "-1/2", "0", "1", "3"],
    "nonnegative": ["0", "1/2", "1", "4"],
    "(0, 1]": ["1/9", "1/2", "1"],
}
UNARY = ["sqrt({})", "exp({})", "log({})", "abs({})", "sign({})", "({})^2", "({})^(1/3)", "-({})"]
BINARY = ["({} + {})", "({} - {})", "({})*({})", "({})/({})", "max({}, {})", "({})^({})"]
# Laws that hold always, or only for some signs.
LAWS = [
    "sqrt((U)^2) ~ U",
    "sqrt((U)*(V)) ~ sqrt(abs(U))*sqrt(abs(V))",
    "log((U)*(V)) ~ log(abs(U)) + log(abs(V))",
    "exp(log((U)^2)/2) ~ U",
    "exp(U + V) ~ exp(U)*exp(V)",
    "exp(U) ~ 1 + U",
    "((U)^2)^(V) ~ abs(U)^(2*(V))",
    "(U)*(V)/(V) ~ U",
    "(U)^2 + (V)^2 ~ 2*(U)*(V)",
    "abs(U + V) ~ abs(U) + abs(V)",
    "U ~ V",
    "U == 0 or 1/(U)^2 ~ sign(U)",
    "implies(U ~ V, (U)^3 ~ (V)^3)",
]
MATRIX_TERMS = [
    "spectral_radius(A)",
    "spectral_radius(A - B)",
    "spectral_radius(A*B)",
    "spectral_radius(A + B)",
    "type_reproduction(A, [1])",
    "type_reproduction(A + B, [2])",
    "net_reproduction(A, B)",
    "life_expectancy(A)[1]",
    "stable_distribution(A)[1]",
    "elasticity(A)[1, 2]",
    "A[1, 1]",
    "trace(A)",
    "0",
    "1",
    "oo",
]
INTEGRANDS = [
    "exp(x*a)",
    "a*exp(-y*a)",
    "1/(a + x)",
    "1/(a - y)^2",
    "abs(a - x)",
    "max(a, y)",
    "sqrt(a + y)",
    "a^2",
    "log(a + y)",
    "sign(a - x)*a",
]


def expression(chance, depth):
    if depth == 0 or chance.random() < 0.2:
        return chance.choice(["x", "y", "x", "y", "1", "2", "(x - 1)"])
    form = chance.choice(UNARY if chance.random() < 0.5 else BINARY)
    return form.format(*(expression(chance, depth - 1) for _ in range(form.count("{}"))))


def number(text):
    return Numeral.of(Fraction(text))


def is_refuted_at(program, point):
    evaluator = program.at(point)
    try:
        truth = evaluator.truth(program.statement.conclusion)
    except NO_VALUE:
        return False
    return truth.certain and not truth.value


def count_sound_proofs(statement, cases):
    """How many were proved, and how many of the others the evaluator refutes."""
    proved = refuted = 0
    for variables, text, points in cases:
        try:
            claim = statement(variables, text)
        except FormulaError:
            continue
        attempt, program = attempt_proof(claim), Program(claim)
        tried = (*attempt.instances, *points) if attempt.proof else attempt.candidates[:1]
        witness = next((point for point in tried if is_refuted_at(program, point)), None)
        assert not (attempt.proof and witness), (variables, text, witness)
        proved += attempt.proof is not None
        refuted += witness is not None
    return proved, refuted


def scalar_case(chance, text, most_points=36):
    first, second = chance.choice(list(DOMAINS)), chance.choice(list(DOMAINS))
    points = [{"x": number(x), "y": number(y)} for x, y in product(DOMAINS[first], DOMAINS[second])]
    points = chance.sample(points, min(most_points, len(points)))
    return f"x: {first}; y: {second}", text.replace("~", chance.choice(RELATIONS)), points


def test_laws_of_powers_and_logarithms(statement):
    chance = random.Random(SEED)
    laws = (
        chance.choice(LAWS).replace("U", expression(chance, 2)).replace("V", expression(chance, 1))
        for _ in range(50)
    )
    proved, refuted = count_sound_proofs(statement, (scalar_case(chance, law) for law in laws))
    assert proved >= 8 and refuted >= 8


def test_integrals_and_derivatives(statement):
    chance = random.Random(SEED)

    def claim():
        f, end = chance.choice(INTEGRANDS), chance.choice(["1", "x", "y", "2*y"])
        return chance.choice(
            [
                f"integral({f}, a, 0, {end}) ~ 0",
                f"integral({f}, a, 0, {end}) + integral({f}, a, {end}, 1) ~ integral({f}, a, 0, 1)",
                f"diff(({expression(chance, 2)})^2, x) ~ 0",
            ]
        )

    proved, refuted = count_sound_proofs(
        statement, (scalar_case(chance, claim(), 5) for _ in range(24))
    )
    assert proved >= 3 and refuted >= 3


@pytest.mark.parametrize("family", ["matrix", "irreducible"])
def test_spectral_radii_and_series(statement, family):
    chance = random.Random(SEED)

    def matrix():
        entries = ["0", "0", "1/2", "1", "2"]
        cells = [
            [chance.choice(entries[2 * (family != "matrix" and i != j) :]) for j in (0, 1)]
            for i in (0, 1)
        ]
        return Brackets(tuple(Brackets(tuple(map(number, row))) for row in cells))

    def case():
        left, right = chance.sample(MATRIX_TERMS, 2)
        relation = chance.choice(RELATIONS)
        text = chance.choice(
            [
                f"{left} {relation} {right}",
                f"{left} >= 0",
                f"implies({left} < 1, {right} {relation} 1)",
            ]
        )
        points = [{"A": matrix(), "B": matrix()} for _ in range(15)]
        return f"A: {family}(2); B: matrix(2)", text, points

    proved, refuted = count_sound_proofs(statement, (case() for _ in range(10)))
    assert proved >= 2 and refuted >= 2
