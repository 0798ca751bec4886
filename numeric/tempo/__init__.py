"""Tempo effects: period fertility when successive cohorts shift their schedule along age.

The cohort born at c has fertility m(a - f(c)) at age a, so a positive shift f is a postponement.
The period total at time t is F(t) = ∫ m(a - f(t - a)) da. Schedules, shifts and survival are curves
made by `linear`, `steps` or `ramp`; a float is read as the decimal that it prints as. Totals are
exact fractions, and net reproduction and the intrinsic rate have a proven radius.
"""

from .public import (
    Extremes,
    cohort_schedule,
    intrinsic_rate,
    linear,
    net_reproduction_rate,
    period_extremes,
    period_schedule,
    period_total_fertility,
    ramp,
    steps,
    total_fertility,
)

__all__ = [
    "Extremes",
    "cohort_schedule",
    "intrinsic_rate",
    "linear",
    "net_reproduction_rate",
    "period_extremes",
    "period_schedule",
    "period_total_fertility",
    "ramp",
    "steps",
    "total_fertility",
]
