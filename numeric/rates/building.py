"""Make rate models from checked parts, and variants of them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from flint import ctx, fmpq, fmpq_mat

from ..errors import InvalidInput, LimitExceeded
from ..matrix import Matrix
from ..precision import FIRST_BITS
from ..real import Number, Real, as_rational
from .model import AgeGroup, RateModel
from .schedule import is_zero

MAX_STATES = 100
MAX_GROUPS = 600
MAX_AGE = 10_000
MAX_RATE = 1000
_ZERO, _MOST = fmpq(0), fmpq(MAX_RATE)


def build_model(
    ages: Sequence[Number | int],
    transitions: Sequence[Matrix],
    fertility: Sequence[Matrix],
    population: Sequence[Matrix] | None = None,
    immigration: Sequence[Matrix] | None = None,
    states: Sequence[str] | None = None,
) -> RateModel:
    """A model from the start of each age group and one Q, M and column of counts for each.

    A lazy entry is refused only if it is provably out of range. Results then hold for every value
    of an interval entry that is in range.
    """
    starts = _checked_ages(ages)
    parts = {
        "transitions": transitions,
        "fertility": fertility,
        "population": population,
        "immigration": immigration,
    }
    for name, matrices in parts.items():
        if matrices is not None and len(matrices) != len(starts):
            raise InvalidInput(
                f"there are {len(starts)} age groups, but {name} is given for {len(matrices)}"
            )
    names = _checked_states(states, transitions[0].rows)
    nobody = [Matrix.column([0] * len(names))] * len(starts)
    rows = zip(
        starts, transitions, fertility, population or nobody, immigration or nobody, strict=True
    )
    groups = tuple(AgeGroup(*row) for row in rows)
    for group in groups:
        if not _is_plainly_valid(group, len(names)):
            _check_group(group, names)
    if not is_zero(groups[-1].fertility):
        raise InvalidInput(
            f"the last age group, from {starts[-1]}, is open and must have no fertility; "
            "add a group that starts where childbearing ends"
        )
    return RateModel(groups, names)


def with_counts(
    model: RateModel,
    population: Sequence[Matrix] | None = None,
    immigration: Sequence[Matrix] | None = None,
) -> RateModel:
    """The same vital rates with these heads and arrivals; what is left out is zero."""
    variant = build_model(
        model.ages,
        [group.transitions for group in model.groups],
        [group.fertility for group in model.groups],
        population,
        immigration,
        model.states,
    )
    vars(variant)["schedule"] = model.schedule
    return variant


def has_immigration(model: RateModel) -> bool:
    return not all(is_zero(group.immigration) for group in model.groups)


def without_immigration(model: RateModel) -> RateModel:
    if not has_immigration(model):
        return model
    return with_counts(model, [group.population for group in model.groups])


def scale_fertility(model: RateModel, factor: Number) -> RateModel:
    """All fertility times a factor that is not negative."""
    if _comparable([factor])[0] < 0:
        raise InvalidInput("fertility cannot be multiplied by a negative number")
    # Equal rates stay one object, by which identical regions are recognised.
    products: dict[object, Number] = {}

    def scale(rate: Number) -> Number:
        return products.setdefault(identity_of(rate), rate * factor)

    groups = (replace(group, fertility=group.fertility.map(scale)) for group in model.groups)
    return RateModel(tuple(groups), model.states)


def identity_of(x: Number) -> object:
    """A key that two numbers share only if they are certainly equal."""
    return id(x) if isinstance(x, Real) else (int(x.p), int(x.q))


def checked_time(value: Number | int, name: str) -> fmpq:
    """An age or a time, which must be a fraction that is not negative."""
    exact = as_rational(value) if isinstance(value, Real) else value
    if not isinstance(exact, fmpq | int):
        raise InvalidInput(f"{name} must be a whole number, a decimal or a fraction")
    if exact < 0:
        raise InvalidInput(f"{name} is {exact}, but it cannot be negative")
    return fmpq(exact)


def _checked_ages(ages: Sequence[Number | int]) -> list[fmpq]:
    if len(ages) < 2:
        raise InvalidInput("a rate model needs two age groups or more, since the last is open")
    if len(ages) > MAX_GROUPS:
        raise LimitExceeded(f"{len(ages)} age groups are past the limit of {MAX_GROUPS}")
    starts = [checked_time(age, "the start of an age group") for age in ages]
    if starts[0] != 0:
        raise InvalidInput(f"the first age group starts at {starts[0]}, but it must start at 0")
    for earlier, later in pairwise(starts):
        if later <= earlier:
            raise InvalidInput(f"age groups must rise, but {later} follows {earlier}")
    if starts[-1] > MAX_AGE:
        raise LimitExceeded(f"age {starts[-1]} is past the limit of {MAX_AGE:,}")
    return starts


def _checked_states(states: Sequence[str] | None, order: int) -> tuple[str, ...]:
    names = tuple(str(i + 1) for i in range(order)) if states is None else tuple(states)
    if not names:
        raise InvalidInput("a rate model needs at least one state")
    if len(names) > MAX_STATES:
        raise LimitExceeded(f"{len(names)} states are past the limit of {MAX_STATES}")
    for name in names:
        if names.count(name) > 1:
            raise InvalidInput(f"two states are called {name!r}; give each its own name")
    return names


def _is_plainly_valid(group: AgeGroup, n: int) -> bool:
    """A quick test for fractions. What fails it is left to `_check_group`."""
    matrices = (group.transitions, group.fertility, group.population, group.immigration)
    if [matrix.shape for matrix in matrices] != [(n, n), (n, n), (n, 1), (n, 1)]:
        return False
    rates, births = group.transitions.exact, group.fertility.exact
    if rates is None or births is None or any(matrix.exact is None for matrix in matrices[2:]):
        return False
    entries = [x for matrix in matrices for x in matrix.entries]
    staying = entries[: n * n : n + 1]
    del entries[: n * n : n + 1]
    ones = fmpq_mat(1, n, [1] * n)
    # No move exceeds minus the diagonal entry of its column, and no birth rate its column's sum.
    return (
        all(x.p > 0 for x in filter(None, entries))
        and all(x.p <= 0 for x in (ones * rates).entries())
        and -min(staying) <= _MOST
        and max((ones * births).entries()) <= _MOST
    )


def _check_group(group: AgeGroup, states: tuple[str, ...]) -> None:
    n, place = len(states), f"in the age group from {group.start}"
    parts = (
        ("transitions", group.transitions, n),
        ("fertility", group.fertility, n),
        ("population", group.population, 1),
        ("immigration", group.immigration, 1),
    )
    for name, matrix, columns in parts:
        if matrix.shape != (n, columns):
            raise InvalidInput(
                f"{name} {place} must be {n}×{columns}, not {matrix.rows}×{matrix.columns}"
            )
        if not all(issubclass(kind, Number) for kind in set(map(type, matrix.entries))):
            raise InvalidInput(f"{name} {place} has an entry that is no finite real number")
        is_rate = name in ("transitions", "fertility")
        for index, entry in enumerate(_comparable(matrix.entries)):
            if entry.is_zero():
                continue
            if entry < _ZERO and (name != "transitions" or index % (n + 1)):
                i, j = divmod(index, columns)
                flow = f"from {states[j]!r} to {states[i]!r}" if is_rate else f"of {states[i]!r}"
                raise InvalidInput(f"{name} {flow} {place} cannot be negative")
            if is_rate and abs(entry) > _MOST:
                raise LimitExceeded(
                    f"{name} {place} is past the limit of {MAX_RATE} a person-year; "
                    "are these counts in place of rates?"
                )
    sums = (Matrix(1, n, [1] * n) @ group.transitions).entries
    for state, column_sum in zip(states, _comparable(sums), strict=True):
        if column_sum > 0:
            raise InvalidInput(
                f"the death rate of {state!r} {place} is negative: "
                "a column of the transitions must sum to minus the death rate"
            )


def _comparable(numbers: Sequence[Number]) -> list[Any]:
    """Fractions and balls, of which a comparison is true only if it is certain."""
    with ctx.workprec(FIRST_BITS):
        return [x.ball() if isinstance(x, Real) else x for x in numbers]
