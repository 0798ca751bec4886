"""Section 2.1: the limits of births and of the age distribution, and momentum."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from random import Random
from typing import Any

from flint import arb_mat, fmpq
from hypothesis import strategies as st

from ....numeric import rates
from ....numeric.elementary import absolute, exp
from ....numeric.errors import Unresolved
from ....numeric.matrices import spectral_radius
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel
from ....numeric.rates.balls import advance, identity, joined
from ....numeric.rates.projection import Plan
from ....numeric.real import Number, ball, certain_sign, total
from ....numeric.scalars import INFINITY
from ....symbolic.tree import Relation
from ...check import Check
from ...procedure import Basis, procedure
from ...strategies import rate_models
from .models import TOWN_AND_COUNTRY, for_each, periodic_model, random_model, step_model
from .settling import Settling

# Q₀ from u₀, v₀, Ĝ(λ₀) and Ψ₁.
Constant = Callable[[Matrix, Matrix, Matrix, Matrix], Number]
Models = Callable[[Random], Iterable[RateModel]]

_EIGENVALUES_ONE_AND_THREE = step_model([0, 1], [[[2, 1], [1, 2]]], [[1, 0]])
_PAST_CHILDBEARING = step_model([0, 1, 2, 3], [[[0]], [[1]], [[0]]], [[0], [0], [1]])
_BRACKET = (
    "Each ratio of births to exp(λ₀t) u₀ is a mean of earlier ones, so their range over one "
    "fertile span holds the limit."
)


def _dot(v: Matrix, w: Matrix) -> Number:
    return (v.transpose() @ w)[0, 0]


def _constant(u: Matrix, v: Matrix, G: Matrix, Psi_1: Matrix) -> Number:
    return _dot(v, G) / _dot(v, Psi_1 @ u)


_FALSE_CONSTANTS: dict[str, dict[str, Any]] = {
    "u₀ for v₀": {"constant": lambda u, v, G, Psi_1: _constant(u, u, G, Psi_1)},
    "no Ψ₁": {"constant": lambda u, v, G, Psi_1: _dot(v, G) / _dot(v, u)},
}


def _fixed_vector(matrix: Matrix) -> Matrix:
    """For a simple eigenvalue 1, a column of the adjugate of I − matrix, with first entry 1."""
    system = Matrix.identity(matrix.rows) - matrix
    cofactors = [system.cofactor(0, j) for j in range(matrix.rows)]
    return Matrix.column([1, *(x / cofactors[0] for x in cofactors[1:])])


def _limit(model: RateModel, rate: Number, constant: Constant = _constant) -> tuple[Number, Matrix]:
    """Q₀ and u₀."""
    transform = rates.maternity_transform(model, rate)
    u, v = _fixed_vector(transform), _fixed_vector(transform.transpose())
    G, Psi_1 = (
        rates.initial_births_transform(model, rate),
        -rates.maternity_transform(model, rate, 1),
    )
    return constant(u, v, G, Psi_1), u


def _profile(model: RateModel, newborn: Matrix, rate: Number) -> Matrix:
    """∫ exp(−rate a) L(a) newborn da, with a row for each closed age group."""
    n = newborn.rows

    def enclose() -> arb_mat:
        density, rows = newborn.ball(), []
        for group, width in zip(model.groups[:-1], model.widths, strict=False):
            change = group.transitions.ball() - identity(n) * ball(rate)
            density, heads = advance(change, density, arb_mat(n, 1), width)
            rows.append([heads.transpose()])
        return joined(rows)

    return Matrix.lazy(len(model.groups) - 1, n, enclose)


def _models(random: Random) -> list[RateModel]:
    return [TOWN_AND_COUNTRY, periodic_model(random), *(random_model(random, n) for n in (1, 2, 3))]


def _within(check: Check, label: str, claimed: Matrix, seen: Matrix, settling: Settling) -> None:
    if settling.low <= 0:
        raise Unresolved("the projection is too short to bound its limit")
    slack = settling.high / settling.low
    check.compare(
        f"{label}, against the projection's lower bound", claimed, ">=", seen.scaled(1 / slack)
    )
    check.compare(f"{label}, against its upper bound", claimed, "<=", seen.scaled(slack))


@procedure(Basis.SAMPLES, twins=_FALSE_CONSTANTS)
def birth_limit(check: Check, constant: Constant = _constant) -> None:
    def test(model: RateModel) -> None:
        rate, settling = rates.intrinsic_rate(model), Settling(model)
        Q_0, u = _limit(model, rate, constant)
        seen = rates.stable_births(model).scaled(settling.high)
        _within(check, "Q₀u₀", u.scaled(Q_0), seen, settling)
        settling.check_pace(check)

    check.given(_BRACKET)
    for_each(check, _models(check.random), test)


@procedure(
    Basis.SAMPLES,
    twins={
        "no exp(−λ₀a)": {"discount": lambda rate: fmpq(0)},
        "exp(λ₀a)": {"discount": lambda r: -r},
    },
)
def stable_distribution(
    check: Check, discount: Callable[[Number], Number] = lambda rate: rate
) -> None:
    def test(model: RateModel) -> None:
        rate, settling = rates.intrinsic_rate(model), Settling(model)
        Q_0, u = _limit(model, rate)
        profile, (time, heads) = _profile(model, u, discount(rate)), settling.heads()
        _within(check, "(2.8)", profile.scaled(Q_0), heads.scaled(exp(-rate * time)), settling)
        claimed, seen = (x.scaled(1 / x.total()) for x in (profile, heads))
        _within(check, "(2.9)", claimed, seen, settling)
        settling.check_pace(check)

    check.given(_BRACKET)
    for_each(check, _models(check.random), test)


@procedure(Basis.SAMPLES, twins=_FALSE_CONSTANTS)
def momentum(
    check: Check,
    constant: Constant = _constant,
    models: Models = lambda random: map(rates.at_replacement, _models(random)),
) -> None:
    def test(model: RateModel) -> None:
        first = total(group.population.total() for group in model.groups)
        Q_0, u = _limit(model, fmpq(0), constant)
        # A signed u₀ occurs only in a model without moves, where no sign changes within a group.
        claimed = _profile(model, u, fmpq(0)).map(absolute).total() / first * Q_0
        settling = Settling(model)
        if certain_sign(rates.intrinsic_rate(model), "λ₀") > 0 and settling.low > 0:
            check.remark("Births stay above a positive multiple of exp(λ₀t), and λ₀ > 0.")
            check.compare("the final population over the first is (2.10)", INFINITY, "==", claimed)
            return
        seen = settling.heads()[1].total() / first
        _within(check, "(2.10)", Matrix.column([claimed]), Matrix.column([seen]), settling)
        settling.check_pace(check)

    check.given(_BRACKET)
    for_each(check, models(check.random), test)


momentum_at_any_eigenvalue = momentum.variant(models=lambda _: [_EIGENVALUES_ONE_AND_THREE])
momentum_at_perron_root = replace(
    momentum.variant(
        models=lambda random: map(
            rates.at_replacement, [_EIGENVALUES_ONE_AND_THREE, random_model(random, 2)]
        )
    ),
    twins={"no Ψ₁": _FALSE_CONSTANTS["no Ψ₁"]},
)


@procedure(Basis.SAMPLES, twins={"always zero": {"expected": lambda has_births: 0}})
def constant_sign(check: Check, expected: Callable[[bool], int] = int) -> None:
    def test(model: RateModel) -> None:
        # G is analytic between multiples of the groups' widths, and zero or positive throughout.
        step = Plan.of(model).step
        times = (step * (k + fmpq(1, 2)) for k in range(int(model.schedule.end / step)))
        has_births = any(certain_sign(rates.births(model, t).total(), "births") for t in times)
        Q_0, _ = _limit(model, rates.intrinsic_rate(model))
        check.compare(
            "the sign of Q₀ is as claimed", certain_sign(Q_0, "Q₀"), "==", expected(has_births)
        )

    def one_cohort(n: int, group: int) -> RateModel:
        model, state = random_model(check.random, n), check.random.randrange(n)
        cells = ([int((k, i) == (group, state)) for i in range(n)] for k in range(len(model.ages)))
        return rates.with_counts(model, [Matrix.column(heads) for heads in cells])

    cohorts = (one_cohort(n, group) for n in (1, 2, 3) for group in range(4))
    for_each(check, [_PAST_CHILDBEARING, *cohorts], test)


constant_sign_as_printed = constant_sign.variant(expected=lambda has_births: 1)


@procedure(Basis.SAMPLES, twins={"it rises": {"relation": ">"}})
def transform_decreases(check: Check, relation: Relation = "<") -> None:
    def test(model: RateModel, x: fmpq, rise: fmpq) -> None:
        left, right = (spectral_radius(rates.maternity_transform(model, z)) for z in (x, x + rise))
        check.compare("the radius of Ψ̂ at the larger λ, against the smaller", right, relation, left)

    check.for_all(
        test,
        model=rate_models(st.integers(1, 3)),
        x=st.integers(-20, 20).map(lambda k: fmpq(k, 100)),
        rise=st.integers(1, 6).map(lambda k: fmpq(1, 10**k)),
    )
