"""Summary measures of a rate model that its quantities, warnings and figures share."""

from fractions import Fraction

from flint import fmpq

from ...numeric import rates
from ...numeric.elementary import log
from ...numeric.errors import LimitExceeded, Undefined
from ...numeric.matrix import Matrix
from ...numeric.rates import RateModel, Root
from ...numeric.rates.stable import stable_heads
from ...numeric.real import Number, certain_sign, rational, total

# The search for roots takes minutes beyond this.
MAX_ROOT_STATES = 10
# Roots are listed if their waves fade by less than about e^4 over the span of childbearing ages.
_FADING = 4


def gross_reproduction(model: RateModel) -> Matrix:
    daughters = Matrix(1, len(model.states), [0] * len(model.states))
    ones = Matrix(1, len(model.states), [1] * len(model.states))
    for group, width in zip(model.groups, model.widths, strict=True):
        daughters += (ones @ group.fertility).scaled(width)
    return daughters.transpose()


def life_expectancy(model: RateModel) -> Matrix:
    cohorts = map(Matrix.column, Matrix.identity(len(model.states)).tolist())
    try:
        return Matrix.column(stable_heads(model, born, fmpq(0)).total() for born in cohorts)
    except Undefined:
        raise Undefined(
            "it is infinite, since some who reach the open age group never die"
        ) from None


def mean_age_of_mothers(model: RateModel) -> Number:
    values, births = rates.newborn_values(model).transpose(), rates.stable_births(model)
    slope = rates.maternity_transform(model, rates.intrinsic_rate(model), 1)
    return -(values @ (slope @ births))[0, 0] / (values @ births)[0, 0]


def generation_time(model: RateModel) -> Number:
    rate = rates.intrinsic_rate(model)
    if certain_sign(rate, "the intrinsic rate") == 0:
        return mean_age_of_mothers(model)
    return log(rates.net_reproduction_rate(model)) / rate


def intrinsic_birth_rate(model: RateModel) -> Number:
    heads = stable_heads(model, rates.stable_births(model), rates.intrinsic_rate(model))
    return 1 / heads.total()


def values_by_age(model: RateModel) -> Matrix:
    return Matrix.from_rows([rates.reproductive_value_at(model, a).entries for a in model.ages])


def has_population(model: RateModel) -> bool:
    return certain_sign(total(g.population.total() for g in model.groups), "the population") > 0


def root_floor(model: RateModel) -> fmpq:
    """A round number some way to the left of r0."""
    rate, stride = float(rates.intrinsic_rate(model)), _FADING / float(model.schedule.end)
    return rational(Fraction(f"{rate - stride:.3g}"))


def leading_roots(model: RateModel) -> list[Root]:
    """All roots right of `root_floor`, conjugates included."""
    if len(model.states) > MAX_ROOT_STATES:
        raise LimitExceeded(
            f"roots are left out above {MAX_ROOT_STATES} states; "
            "characteristic_root(P, k) gives one"
        )
    return rates.roots_right_of(model, root_floor(model))
