"""The tempo model for Python users: checked input, and fractions or certified numbers out."""

from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq

from ..certified import DEFAULT_DIGITS, Certified, certify, validate_digits
from ..coercion import as_number, as_vector
from ..errors import InvalidInput, LimitExceeded
from ..piecewise import Piecewise
from ..real import fraction
from . import growth, shifts

MAX_POINTS = 500


class Extremes(NamedTuple):
    """The least and the greatest period total, each with a time at which it is reached."""

    lowest: Fraction
    lowest_at: Fraction
    highest: Fraction
    highest_at: Fraction


def linear(x: Any, y: Any) -> Piecewise:
    """Straight lines through the points (x, y), and constant before and after them."""
    return Piecewise.through(zip(*_columns(x, y), strict=True))


def steps(starts: Any, values: Any) -> Piecewise:
    """Zero before the first start, then each value up to the next start; the last for ever."""
    return Piecewise.steps(*_columns(starts, values))


def ramp(pace: Any, total: Any) -> Piecewise:
    """No shift up to cohort 0, then `pace` years more each year until `total` is reached."""
    rate, limit = _exact(pace, "pace"), _exact(total, "total")
    if rate * limit <= 0:
        raise InvalidInput(
            f"pace is {pace} and total is {total}, but both must be positive (a postponement) "
            "or both negative (an advance)"
        )
    return shifts.ramp(rate, limit)


def cohort_schedule(fertility: Piecewise, shift: Piecewise, cohort: Any) -> Piecewise:
    """Fertility by age of those born at that time. What is moved before birth is lost."""
    return shifts.cohort_schedule(*_model(fertility, shift), _exact(cohort, "cohort"))


def period_schedule(fertility: Piecewise, shift: Piecewise, time: Any) -> Piecewise:
    """Fertility by age at that time, each age with the shift of its own cohort."""
    return shifts.period_schedule(*_model(fertility, shift), _exact(time, "time"))


def total_fertility(fertility: Piecewise) -> Fraction:
    """The integral of a schedule over age."""
    return fraction(_schedule(fertility).integral())


def period_total_fertility(fertility: Piecewise, shift: Piecewise, time: Any) -> Fraction:
    """F(time), the total of the period schedule."""
    return fraction(period_schedule(fertility, shift, time).integral())


def period_extremes(fertility: Piecewise, shift: Piecewise) -> Extremes:
    """The least and the greatest F(t) over all times."""
    lowest, highest = shifts.period_total_curve(*_model(fertility, shift)).extremes()
    return Extremes(*map(fraction, (*lowest, *highest)))


def net_reproduction_rate(
    fertility: Piecewise,
    *,
    survival: Piecewise | None = None,
    mortality: Piecewise | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """∫ m l da, for fertility m in daughters. Give `survival` l, or `mortality` in steps."""
    validate_digits(digits)
    return certify(growth.net_reproduction(*_maternity(fertility, survival, mortality)), digits)


def intrinsic_rate(
    fertility: Piecewise,
    *,
    survival: Piecewise | None = None,
    mortality: Piecewise | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The r with ∫ m l e^(-ra) da = 1. Give `survival` l, or `mortality` in steps."""
    validate_digits(digits)
    return certify(growth.intrinsic_rate(*_maternity(fertility, survival, mortality)), digits)


def _exact(value: Any, name: str) -> fmpq:
    number = as_number(value, name)
    if not isinstance(number, fmpq):
        raise InvalidInput(f"{name} must be a whole number, a decimal or a fraction")
    return number


def _columns(places: Any, values: Any) -> tuple[list[fmpq], list[fmpq]]:
    xs = [_exact(x, "an age or cohort") for x in as_vector(places, "the first list").entries]
    ys = [_exact(y, "a value") for y in as_vector(values, "the second list").entries]
    if len(xs) != len(ys):
        raise InvalidInput(f"there are {len(xs)} ages or cohorts, but {len(ys)} values")
    if len(xs) > MAX_POINTS:
        raise LimitExceeded(f"{len(xs)} points are past the limit of {MAX_POINTS}")
    for earlier, later in pairwise(xs):
        if later <= earlier:
            raise InvalidInput(f"ages or cohorts must rise, but {later} follows {earlier}")
    return xs, ys


def _curve(value: Any, name: str) -> Piecewise:
    if not isinstance(value, Piecewise) or value.degree > 1:
        raise InvalidInput(f"{name} must be made by linear(), steps() or ramp()")
    return value


def _nonnegative(value: Any, name: str) -> Piecewise:
    (lowest, age), _ = _curve(value, name).extremes()
    if lowest < 0:
        raise InvalidInput(f"{name} is {float(lowest):g} at age {age}, but cannot be negative")
    return value


def _schedule(fertility: Any) -> Piecewise:
    m = _nonnegative(fertility, "fertility")
    if m.within(None, 0).degree >= 0:
        raise InvalidInput("fertility must be 0 before age 0; let linear() begin with a value of 0")
    if not m.pieces[-1].is_zero():
        raise InvalidInput("fertility never ends; add the age at which it does, with a value of 0")
    return m


def _model(fertility: Any, shift: Any) -> tuple[Piecewise, Piecewise]:
    return _schedule(fertility), _curve(shift, "the shift")


def _maternity(fertility: Any, survival: Any, mortality: Any) -> tuple[Piecewise, Piecewise]:
    m = _schedule(fertility)
    if (survival is None) == (mortality is None):
        raise InvalidInput("give either survival= or mortality=, and not both")
    if survival is None:
        if _nonnegative(mortality, "mortality").degree > 0:
            raise InvalidInput("mortality must be constant within age groups; make it by steps()")
        return m, mortality
    _, (highest, age) = _nonnegative(survival, "survival").extremes()
    if highest > 1:
        raise InvalidInput(
            f"survival is {float(highest):g} at age {age}, but it is a probability; "
            "divide a life table's lx by its radix"
        )
    return m * survival, growth.NO_MORTALITY
