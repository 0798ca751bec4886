"""Schedules and totals when the cohort born at c has fertility m(a - f(c)) at age a."""

from flint import fmpq

from ..errors import Undefined
from ..piecewise import Exact, Piecewise

_IDENTITY = Piecewise.polynomial(0, 1)


def ramp(pace: Exact, total: Exact) -> Piecewise:
    """No shift up to cohort 0, then `pace` years more each year until `total` is reached."""
    return Piecewise.through([(0, 0), (fmpq(total) / pace, total)])


def cohort_schedule(m: Piecewise, f: Piecewise, cohort: Exact) -> Piecewise:
    """Fertility by age. What an advance moves before birth is lost."""
    return m.delayed(f(cohort)).within(0, None)


def period_schedule(m: Piecewise, f: Piecewise, time: Exact) -> Piecewise:
    """Fertility by age at one time, each age with the shift of its own cohort."""
    return m.of(_IDENTITY - f.of(Piecewise.polynomial(time, -1))).within(0, None)


def period_total(m: Piecewise, f: Piecewise, time: Exact) -> fmpq:
    """F(time), by its definition as an integral over age."""
    return period_schedule(m, f, time).integral()


def period_total_curve(m: Piecewise, f: Piecewise) -> Piecewise:
    """F at all times, by substitution over each run of cohorts in which f is linear."""
    cumulative = m.antiderivative()
    # Where the newborn are in their own schedule: the run that they belong to ends with them.
    at_birth = cumulative.of(f * -1)
    curve = Piecewise.polynomial()
    for first, last, line in f.segments():
        stretch = 1 + line[1]
        if first is None and stretch <= 0:
            raise Undefined("the earliest cohorts must advance by less than a year each year")
        if first is None:
            oldest = Piecewise.polynomial(m.integral())
        elif stretch == 0:
            # The whole run reaches each age of the schedule at the same moment.
            born = (_IDENTITY - first).within(first, None)
            born -= (
                Piecewise.polynomial() if last is None else (_IDENTITY - last).within(last, None)
            )
            curve += m.delayed(line[0]) * born
            continue
        else:
            oldest = cumulative.delayed(first + line(fmpq(first))).within(first, None)
        youngest = at_birth.within(first, last)
        if last is not None:
            youngest += cumulative.delayed(last + line(fmpq(last))).within(last, None)
        curve += (oldest - youngest) * (1 / stretch)
    return curve
