"""Section II, (12) and (13): when the period total falls, turns and recovers under the ramp."""

from collections.abc import Callable
from itertools import pairwise

from flint import fmpq
from hypothesis import strategies as st

from ....numeric.piecewise import Piecewise
from ....numeric.tempo.shifts import period_schedule, period_total, period_total_curve, ramp
from ...check import Check
from ...figure import Figure, Plot, Series
from ...procedure import Basis, procedure
from .cases import SKEWED, TENT, checked_curve, fertile_ages, fractions, roots, schedules, signs

# From α, β and T + h.
Window = Callable[[fmpq, fmpq, fmpq], tuple[fmpq, fmpq]]

_SHARES = fractions(1, 19, 20)


def turning_points(m: Piecewise, lag: fmpq) -> list[fmpq]:
    """The roots of (12) between α and β + T + h, for lag = T + h."""
    alpha, beta = fertile_ages(m)
    return roots(m.delayed(lag) - m, alpha, beta + lag)


def _sample_ramps(
    check: Check,
    test: Callable[..., None],
    examples: list[tuple[Piecewise, fmpq, fmpq]],
    ramps: st.SearchStrategy[tuple[Piecewise, fmpq, fmpq]],
) -> None:
    for m, epsilon, T in examples:
        with check.case(m=m, epsilon=epsilon, T=T):
            test(m, epsilon, T)
    # One draw feeds all three names, because T is bounded by the other two.
    shared = st.shared(ramps)
    parts = {
        name: shared.map(lambda case, k=k: case[k]) for k, name in enumerate(("m", "epsilon", "T"))
    }
    check.for_all(test, cases=30, **parts)


def sample_short_ramps(check: Check, test: Callable[..., None]) -> None:
    """Schedules that rise strictly to one peak and fall strictly, with T + h < β - α."""

    def short(m: Piecewise, epsilon: fmpq, share: fmpq) -> tuple[Piecewise, fmpq, fmpq]:
        alpha, beta = fertile_ages(m)
        return m, epsilon, share * (beta - alpha) / (1 + epsilon)

    examples = [(TENT, fmpq(1), fmpq(1, 2)), (SKEWED, fmpq(1, 2), fmpq(1))]
    ramps = st.builds(short, schedules(one_peak=True), fractions(1, 30, 10), _SHARES)
    _sample_ramps(check, test, examples, ramps)


def _only_root(check: Check, m: Piecewise, lag: fmpq, window: tuple[fmpq, fmpq]) -> fmpq | None:
    found = roots(m.delayed(lag) - m, *window)
    if not check.fact("(12) has a root", bool(found)):
        return None
    check.compare("two roots of (12) are the same", found[0], "==", found[-1])
    return found[0]


@procedure(
    Basis.SAMPLES,
    twins={"from time 0": {"window": lambda alpha, beta, lag: (fmpq(0), beta + lag)}},
)
def single_root(
    check: Check, window: Window = lambda alpha, beta, lag: (alpha, beta + lag)
) -> None:
    def test(m: Piecewise, epsilon: fmpq, T: fmpq) -> None:
        lag = T + epsilon * T
        _only_root(check, m, lag, window(*fertile_ages(m), lag))

    sample_short_ramps(check, test)


single_root_as_printed = single_root.variant(window=lambda alpha, beta, lag: (fmpq(0), beta))


@procedure(
    Basis.SAMPLES,
    twins={
        "before α + T + h": {"between": lambda alpha, beta, lag: (alpha, alpha + lag)},
        "before β - T - h": {"between": lambda alpha, beta, lag: (alpha, beta - lag)},
    },
)
def root_location(
    check: Check, between: Window = lambda alpha, beta, lag: (alpha + lag, beta)
) -> None:
    def test(m: Piecewise, epsilon: fmpq, T: fmpq) -> None:
        (alpha, beta), lag = fertile_ages(m), T + epsilon * T
        r = _only_root(check, m, lag, (alpha, beta + lag))
        if r is not None:
            low, high = between(alpha, beta, lag)
            check.compare("r is above its lower bound", r, ">", low)
            check.compare("r is below its upper bound", r, "<", high)
            with check.cross_check():
                (_, lowest_at), _ = period_total_curve(m, ramp(epsilon, epsilon * T)).extremes()
                check.compare("F is least at r", lowest_at, "==", r)

    sample_short_ramps(check, test)


@procedure(
    Basis.SAMPLES,
    twins={
        "recovery at β + T": {"recovery": lambda beta, T, h: beta + T},
        "recovery at β + T + 2h": {"recovery": lambda beta, T, h: beta + T + 2 * h},
    },
)
def sign_pattern(
    check: Check, recovery: Callable[[fmpq, fmpq, fmpq], fmpq] = lambda beta, T, h: beta + T + h
) -> None:
    def test(m: Piecewise, epsilon: fmpq, T: fmpq) -> None:
        (alpha, beta), h = fertile_ages(m), epsilon * T
        f, end = ramp(epsilon, h), recovery(beta, T, h)
        slope, r = checked_curve(check, m, f).derivative(), turning_points(m, T + h)[0]
        stages = pairwise([fmpq(0), alpha, r, end, max(end, slope.breaks[-1]) + 1])
        labels = ("= 0 up to α", "< 0 from α to r", "> 0 from r to recovery", "= 0 afterwards")
        for label, stage, side in zip(labels, stages, (0, -1, 1, 0), strict=True):
            check.fact(f"F′ {label}", signs(slope, *stage) == {side})
        check.compare(
            "F′ = 0 at α, r and recovery", [slope(t) for t in (alpha, r, end)], "==", [0] * 3
        )
        check.compare("F is F(0) at recovery", period_total(m, f, end), "==", m.integral())

    sample_short_ramps(check, test)
    check.figure(_postponement_figure)


@procedure(
    Basis.SAMPLES,
    twins={"until β + T": {"raised": lambda alpha, beta, T, h: (alpha, beta + T)}},
)
def advance(
    check: Check,
    raised: Callable[..., tuple[fmpq, fmpq]] = lambda alpha, beta, T, h: (alpha, beta + T + h),
) -> None:
    def test(m: Piecewise, epsilon: fmpq, T: fmpq) -> None:
        gain = checked_curve(check, m, ramp(epsilon, epsilon * T)) - m.integral()
        window = raised(*fertile_ages(m), T, epsilon * T)
        check.fact("F(t) > F(0) in that interval", signs(gain, *window) == {1})
        check.fact("F(t) = F(0) outside it", gain.within(*window) == gain and gain(window[0]) == 0)

    def after_birth(m: Piecewise, pace: fmpq, share: fmpq) -> tuple[Piecewise, fmpq, fmpq]:
        return m, -pace, share * fertile_ages(m)[0] / pace

    ramps = st.builds(after_birth, schedules(), _SHARES, fractions(1, 20, 20))
    _sample_ramps(check, test, [(TENT, fmpq(-1, 2), fmpq(2))], ramps)


def _postponement_figure() -> Figure:
    shape = Piecewise.through([(15, 0), (20, 6), (26, 16), (32, 10), (38, 3), (45, 0)])
    m, h = shape * (fmpq(21, 10) / shape.integral()), 3

    def drawn(label: str, curve: Piecewise, low: int, high: int) -> Series:
        x = [fmpq(k, 4) for k in range(4 * low, 4 * high + 1)]
        return Series(label, [float(v) for v in x], [float(curve(v)) for v in x])

    totals = [
        drawn(f"ε = {float(pace):g}", period_total_curve(m, ramp(pace, h)), 0, 90)
        for pace in (fmpq(1, 10), fmpq(1, 4), fmpq(1, 2))
    ]
    by_age = [
        drawn(f"t = {t}", period_schedule(m, ramp(fmpq(1, 4), h), t), 10, 50) for t in (0, 35, 60)
    ]
    return Figure(
        "postponement",
        "Period fertility while cohorts postpone by ε years a year, until they are 3 years later. "
        "Every cohort has 2.1 children. The schedule is our own.",
        [
            Plot("time t", "period total fertility F(t)", totals, horizontal=[2.1]),
            Plot("age", "births a year", by_age, title="Period schedules for ε = 0.25"),
        ],
    )
