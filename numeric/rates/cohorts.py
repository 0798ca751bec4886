"""Follow people along age: survival, and the births that heads and arrivals have ahead of them."""

import math
from collections.abc import Iterator, Sequence

from flint import acb, acb_mat, arb, arb_mat, fmpq

from ..errors import InvalidInput, Undefined
from ..matrix import Matrix
from ..real import Number, certain_sign, reciprocal
from ..scalars import Complex
from .balls import Balls, advance, identity, joined
from .building import checked_time
from .growth import checked_order, lazy_at
from .model import RateModel
from .schedule import is_zero, remembered


def survival(model: RateModel, age: Number | int, since: Number | int = 0) -> Matrix:
    """L(age, since): entry (i, j) is the chance of being alive in i, if in j at age `since`."""
    end, start = checked_time(age, "the age"), checked_time(since, "the earlier age")
    if end < start:
        raise InvalidInput(f"survival runs forwards, but age {end} comes before {start}")
    n = len(model.states)
    passed = [(model.groups[k].transitions, years) for k, _, years in stretches(model, start, end)]
    if all(is_zero(rates) for rates, _ in passed):
        return Matrix.identity(n)

    def enclose() -> arb_mat:
        product = identity(n)
        for rates, years in passed:
            product = (rates.ball() * years).exp() * product
        return product

    return Matrix.lazy(n, n, enclose)


def surviving_immigrants(model: RateModel, age: Number | int) -> Matrix:
    """∫ L(age, s) m(s) ds over [0, age]: the density of immigrants from time `age` on."""
    end, n = checked_time(age, "the age"), len(model.states)
    return Matrix.lazy(n, 1, lambda: carried(model, arb_mat(n, 1), fmpq(0), end))


def initial_births_transform(model: RateModel, z: Number | Complex | int, order: int = 0) -> Matrix:
    """That derivative of Ĝ at z, where G(t) is the births to the initial population."""
    counts, order = [group.population for group in model.groups], checked_order(order)
    return lazy_at(z, len(model.states), 1, lambda at: _births_ahead(model, counts, at, order))


def initial_births_transform_ball(model: RateModel, z: acb | arb, order: int = 0) -> acb_mat:
    """That derivative of Ĝ, enclosed for every point of z at the working precision."""
    counts = [group.population for group in model.groups]
    return acb_mat(_births_ahead(model, counts, z, checked_order(order)))


@remembered
def immigrant_births_limit(model: RateModel) -> Matrix:
    """H∞: the births a year to immigrants, once they fill all fertile ages."""
    counts = [group.immigration for group in model.groups]
    if all(is_zero(count) for count in counts):
        return counts[0]
    return lazy_at(0, len(model.states), 1, lambda at: _births_ahead(model, counts, at, 0))


def immigrant_births_transform(model: RateModel, z: Number | int) -> Matrix:
    """Ĥ(z) for real z > 0, where H(t) is the births to those who came after time 0."""
    if certain_sign(z, "the argument of a transform") <= 0:
        raise Undefined("the transform of the births to immigrants converges only for z > 0")
    counts = [group.immigration for group in model.groups]
    ahead = lazy_at(z, len(model.states), 1, lambda at: _births_ahead(model, counts, at, 0))
    return ahead.scaled(reciprocal(z))


def stretches(model: RateModel, start: fmpq, end: fmpq) -> Iterator[tuple[int, bool, fmpq]]:
    """Ages from start to end as (group, whether counts are spread here, years)."""
    edges = [*model.ages, model.ages[-1] + model.widths[-1]]
    for k, low in enumerate(edges):
        high = edges[k + 1] if k + 1 < len(edges) else end
        if (years := min(high, end) - max(low, start)) > 0:
            yield min(k, len(model.groups) - 1), k < len(model.groups), years


def carried(model: RateModel, density: arb_mat, start: fmpq, end: fmpq) -> arb_mat:
    """The density of a cohort at age `end`, with the immigrants who join it from age `start`."""
    for k, is_spread, years in stretches(model, start, end):
        group = model.groups[k]
        if is_spread and not is_zero(group.immigration):
            arrivals = group.immigration.ball() / model.widths[k]
            density, _ = advance(group.transitions.ball(), density, arrivals, years)
        else:
            density = (group.transitions.ball() * years).exp() * density
    return density


def _births_ahead(model: RateModel, counts: Sequence[Matrix], z: arb | acb, order: int) -> Balls:
    """That derivative of ∫ M x da, where x' = (Q - z) x + the counts' density, and x(0) = 0."""
    schedule, n, size = model.schedule, len(model.states), order + 1
    kind: Balls = acb_mat if isinstance(z, acb) else arb_mat
    zero = arb_mat(n, n)
    # Part m of x is the m-th Taylor coefficient in z, which is fed by the one before it.
    x, births = arb_mat(n * size, 1), kind(n, 1)
    for k, width in enumerate(schedule.widths):
        shifted = kind(schedule.transitions[k].ball()) - kind(n, n, z)
        rates = joined(
            [
                [shifted if j == i else -identity(n) if j == i - 1 else zero for j in range(size)]
                for i in range(size)
            ]
        )
        forcing = joined([[counts[k].ball() / width], *[[arb_mat(n, 1)]] * order])
        x, years = advance(rates, x, forcing, width)
        births += schedule.fertility[k].ball() * type(years)(n, 1, years.entries()[-n:])
    return births * math.factorial(order)
