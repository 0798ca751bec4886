"""Models and assertions that the tests of rate models share."""

import random
import tomllib
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest
from flint import arb, ctx, fmpq
from lotkacheck.numeric import rates as kernel
from lotkacheck.numeric.coercion import as_matrix, as_vector
from lotkacheck.numeric.matrix import Matrix
from lotkacheck.numeric.rates.public import rate_model
from lotkacheck.numeric.real import Real, ball
from lotkacheck.numeric.scalars import Complex

FACTS = tomllib.loads(Path(__file__).with_name("reference_models.toml").read_text("utf-8"))


@pytest.fixture(scope="session", params=["model-1", "model-2", "model-3"])
def reference(request):
    facts = FACTS[request.param]
    ages, n = facts["ages"], len(facts["K"])

    def counts(densities):
        spread = zip(densities, ages, ages[1:], strict=False)
        return [*(as_vector(d).scaled(b - a) for d, a, b in spread), as_vector([0] * n)]

    model = kernel.build_model(
        ages,
        [as_matrix(rates) for rates in [*facts["Q"], facts["Q"][-1]]],
        [as_matrix(rates) for rates in [*facts["M"], [[0] * n] * n]],
        counts(facts["phi"]),
        counts(facts["m"]) if "m" in facts else None,
    )
    return SimpleNamespace(model=model, **facts)


@pytest.fixture(scope="session")
def yugoslavia():
    facts = FACTS["yugoslavia"]
    heads = list(zip(*facts["population"], strict=True))

    def rates(name):
        rows = zip(zip(*facts[name], strict=True), heads, strict=True)
        return [list(map(Fraction, events, people)) for events, people in rows]

    model = rate_model(
        range(0, 90, 5),
        mortality=rates("deaths"),
        fertility=rates("births"),
        moves=[[[0, back], [away, 0]] for away, back in rates("moves")],
        population=heads,
    )
    return SimpleNamespace(model=model, **facts)


@pytest.fixture(scope="session")
def random_model():
    """From a seed: 1 to 3 states, irreducible, with zero mortality and fertile infants at times."""

    def draw(seed, *, immigration=False, fertility=1):
        source = random.Random(seed)
        n, groups, ages = 1 + seed % 3, source.randint(3, 5), [0]
        for _ in range(groups - 1):
            ages.append(ages[-1] + 5 * source.randint(1, 3))

        def rates(low, high):
            return [Fraction(source.randint(low, high), 1000) for _ in range(n)]

        births = [[rates(1, 90 // n) for _ in range(n)] for _ in range(groups)]
        for barren in {groups - 1, source.choice([0, 0, 1, groups - 1])}:
            births[barren] = [[0] * n] * n
        return rate_model(
            ages,
            mortality=[rates(0, source.choice([0, 30])) for _ in ages[1:]] + [rates(150, 300)],
            fertility=[[[x * fertility for x in row] for row in matrix] for matrix in births],
            moves=[
                [[x * (i != j) for j, x in enumerate(rates(0, 40))] for i in range(n)] for _ in ages
            ],
            population=[[10**5 * x for x in rates(1, 9)] for _ in ages],
            immigration=[[10**3 * x for x in rates(1, 9)] for _ in ages] if immigration else None,
        )

    return draw


@pytest.fixture(scope="session")
def one_year():
    """Rates M and Q on the ages [0, 1), where the population lives; death rate 1 afterwards."""

    def build(M, Q=None, heads=None, arrivals=None):
        n = len(M)
        zero, nobody = as_matrix([[0] * n] * n), as_vector([0] * n)
        return kernel.build_model(
            [0, 1],
            [as_matrix(Q) if Q else zero, -Matrix.identity(n)],
            [as_matrix(M), zero],
            [as_vector(heads or [1] * n), nobody],
            [as_vector(arrivals or [0] * n), nobody],
        )

    return build


@pytest.fixture(scope="session")
def hidden_double_root(one_year):
    """M has the defective eigenvalue 2, but its lazy entries hide that from exact algebra."""
    model = one_year([[3, 1, 1], [1, 3, 1], [0, 2, 3]], heads=[1, 0, 0])
    return kernel.scale_fertility(model, Real(lambda: arb(1)))


def _balls(value):
    if isinstance(value, Matrix | list | tuple):
        return [b for x in getattr(value, "entries", value) for b in _balls(x)]
    if isinstance(value, Complex):
        return _balls([value.re, value.im])
    if isinstance(value, Fraction):
        return _balls(fmpq(value.numerator, value.denominator))
    return [arb(value) if isinstance(value, str | float) else ball(value)]


@pytest.fixture(scope="session")
def distance():
    """An upper bound of the greatest gap between two values, relative to the largest entry.

    It counts the widths of the enclosures too, so a wide ball never passes for agreement.
    """

    def measure(left, right, bits=192):
        with ctx.workprec(bits):
            a, b = _balls(left), _balls(right)
            gaps = [float((x - y).abs_upper()) for x, y in zip(a, b, strict=True)]
            assert all(x.is_finite() for x in a + b)
            return max(gaps) / (max(abs(float(y)) for y in b) or 1)

    return measure
