"""The control problem on the one-year scheme, for the stand-in and three targets of our own.

Controls are found in floats. Where two are compared, or one is held against a bound, the scheme is
run again in ball arithmetic on those very floats.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import product

import numpy as np
from flint import arb, ctx, fmpq, fmpq_series
from scipy.optimize import minimize, nnls

from ....numeric import control
from ....numeric.control.descent import adjoint_gradient, cost
from ....numeric.control.scheme import Array, advance
from ....numeric.real import Real
from ...check import Check
from ...procedure import Basis, procedure
from . import figures, stand_in
from .second_routes import exactly, in_arithmetic, scheme_in_arithmetic
from .stand_in import HORIZON, SYSTEMS, TARGETS, one_year_scheme, population, target

Gradient = Callable[[control.Scheme, Array, Array, Array], Array]

_SQUARE_MILLION = 10**12
_COSTS = {"A": ["2849", "3747"], "B": ["3538", "2582"], "C": ["662.3", "457.1"]}


def _enclosed(measure: Callable[..., arb], name: str, crowded: bool, fertility: Array) -> Real:
    """`measure(scheme, path, target)` for this control. The floats are exact, so 128 bits do."""
    scheme = one_year_scheme(crowded=crowded)
    start, beta, aim = (
        in_arithmetic(arb, x) for x in (population(scheme), fertility, target(name))
    )
    with ctx.workprec(128):
        in_balls = scheme_in_arithmetic(arb, scheme)
        value = measure(in_balls, advance(in_balls, start, beta), aim)
    return Real(lambda: value)


def _problem(check: Check, name: str, crowded: bool, years: int) -> AbstractContextManager[None]:
    return check.case(f"target {name}", T=years, delta=stand_in.CROWDING if crowded else 0)


def _cost_in_millions(scheme: control.Scheme, path: Array, aim: Array) -> arb:
    return cost(scheme, path, aim) / _SQUARE_MILLION


def _final_error(from_class: int) -> Callable[..., arb]:
    def measure(_: control.Scheme, path: Array, aim: Array) -> arb:
        misses = (path[-1] - aim)[from_class:]
        return ((misses * misses).sum() / (aim * aim).sum()).sqrt()

    return measure


def _without_crowding(scheme: control.Scheme, *rest: Array) -> Array:
    return adjoint_gradient(replace(scheme, crowding=0 * scheme.crowding), *rest)


def _without_feedback(scheme: control.Scheme, path: Array, beta: Array, aim: Array) -> Array:
    return adjoint_gradient(scheme, path, 0 * beta, aim)


@procedure(
    Basis.SAMPLES,
    twins={
        "no term 2δp": {"gradient": _without_crowding},
        "no term β k h q(0, t)": {"gradient": _without_feedback},
    },
)
def gradient(check: Check, gradient: Gradient = adjoint_gradient) -> None:
    for _ in range(8):
        _exact_gradient(check, gradient)
    for crowded, system in SYSTEMS.items():
        scheme, aim = one_year_scheme(crowded=crowded), target("B")
        start = population(scheme)
        beta = np.array([check.random.uniform(0, 2) for _ in range(HORIZON)])
        adjoint = gradient(scheme, advance(scheme, start, beta), beta, aim)
        nudged = beta + 1e-20j * np.eye(HORIZON)
        forward = (
            np.array([cost(scheme, advance(scheme, start, b), aim).imag for b in nudged]) * 1e20
        )
        scale = abs(forward).max()
        with check.case(f"T = {HORIZON}"):
            check.close(
                f"the stand-in's gradient by complex steps, {system}",
                adjoint / scale,
                forward / scale,
                error=1e-11,
                why="rounding in a sum of 11,000 cells, relative to the largest entry",
            )


def _exact_gradient(check: Check, gradient: Gradient) -> None:
    """A small random scheme in fractions, against J expanded as a power series in one β(t)."""
    classes, steps = check.random.randint(3, 4), check.random.randint(3, 4)

    def draw(count: int) -> Array:
        return in_arithmetic(exactly, [check.random.randint(1, 8) / 8 for _ in range(count)])

    scheme = replace(
        one_year_scheme(),
        step=fmpq(1),
        survival=draw(classes - 1),
        crowding=draw(classes - 1),
        maternity=draw(classes),
    )
    start, aim, beta = draw(classes), draw(classes), draw(steps)
    slopes = []
    for step in range(steps):
        series = [fmpq_series([b, int(t == step)], prec=2) for t, b in enumerate(beta)]
        slopes.append(cost(scheme, advance(scheme, start, np.array(series, object)), aim)[1])
    witness = {"s": scheme.survival, "c": scheme.crowding, "m": scheme.maternity, "beta": beta}
    with check.case(f"T = {steps}", p_0=start, target=aim, **witness):
        adjoint = gradient(scheme, advance(scheme, start, beta), beta, aim)
        check.compare("the adjoint gives the exact derivative of J", adjoint, "==", slopes)


@procedure(Basis.SAMPLES, twins={"descent stopped after two steps": {"iterations": 2}})
def long_horizon(check: Check, iterations: int = 2000) -> None:
    for years, name, crowded in product((HORIZON, 2 * HORIZON), TARGETS, SYSTEMS):
        best = stand_in.optimum(name, crowded, years, iterations)
        found = _enclosed(_cost_in_millions, name, crowded, best.fertility)
        rival = _enclosed(_cost_in_millions, name, crowded, _quasi_newton(name, crowded, years))
        with _problem(check, name, crowded, years):
            label = "J exceeds that of SciPy's control by at most 0.001%"
            check.compare(label, found, "<=", rival * (1 + fmpq(1, 10**5)))
            if years == HORIZON:
                problem = f"target {name}, {SYSTEMS[crowded]}"
                check.printed(f"J for {problem}", found, _COSTS[name][crowded])
                check.remark(f"At T = {years}, {problem}: {_ending(best)}.")
            if not crowded:
                least = _least_linear_cost(name, years) / _SQUARE_MILLION
                check.close(
                    "in the linear system J is the global minimum",
                    float(found) / least,
                    1,
                    error=1e-5,
                    why="the 0.001% claimed, against a convex programme in the births",
                )
    for figure in (figures.optimal_fertility, figures.final_ages, figures.support_ratio):
        check.figure(figure)


def _ending(best: control.Optimum) -> str:
    ratio = one_year_scheme().support_ratio(best.densities[-1])
    return f"final relative error {best.final_error:.3f}, support ratio {ratio:.2f}"


def _quasi_newton(name: str, crowded: bool, years: int) -> Array:
    """L-BFGS-B from a start of its own, the same for every seed."""
    scheme, aim = one_year_scheme(crowded=crowded), target(name)
    start, bound = population(scheme), scheme.critical_fertility

    def objective(beta: Array) -> tuple[float, Array]:
        path = advance(scheme, start, beta)
        slope = adjoint_gradient(scheme, path, beta, aim)
        return cost(scheme, path, aim) / _SQUARE_MILLION, slope / _SQUARE_MILLION

    guess = bound * (np.arange(years) * 0.618 % 1)
    return minimize(objective, guess, jac=True, method="L-BFGS-B", bounds=[(0, bound)] * years).x


def _least_linear_cost(name: str, years: int) -> float:
    """Without crowding J is a sum of squares in the births, and the bounds on β are linear in them.

    That is a least-distance programme, which Lawson and Hanson solve by nonnegative least squares.
    """
    scheme, aim = one_year_scheme(), target(name) / 10**6
    alive = scheme.survivors / scheme.survivors[0]
    leftover = control.simulate(scheme, population(scheme) / 10**6, np.zeros(years))[1:]
    lives = [min(years - t, len(alive)) for t in range(years)]
    norms = np.array([np.linalg.norm(alive[:n]) for n in lives])
    free = np.array([alive[:n] @ aim[:n] for n in lives]) / norms**2  # The best births, unbounded.
    most = scheme.critical_fertility * scheme.maternity
    renewal = sum(rate * np.eye(years, k=-age) for age, rate in enumerate(most * alive))
    # `rows` @ births ≥ `limits` says that births lie between 0 and β_cr times the mothers.
    rows = np.vstack([np.eye(years), renewal - np.eye(years)])
    limits = np.append(np.zeros(years), -leftover @ most)
    dual = np.vstack([(rows / norms).T, limits - rows @ free])
    unit = np.eye(years + 1)[-1]
    residual = dual @ nnls(dual, unit, maxiter=100 * years)[0] - unit
    births = free - residual[:-1] / residual[-1] / norms
    for t, life in enumerate(lives):
        leftover[range(t, t + life), range(life)] += births[t] * alive[:life]
    return float(((leftover - aim) ** 2).sum()) * _SQUARE_MILLION


@procedure(Basis.SAMPLES, twins={"a horizon of 100 years": {"horizons": (100,)}})
def short_horizon(check: Check, horizons: Sequence[int] = (25, 50)) -> None:
    check.given("after T steps, the classes from T on hold only survivors of the start")
    least = fmpq(9, 100)
    for years, name, crowded in product(horizons, reversed(TARGETS), SYSTEMS):
        best = stand_in.optimum(name, crowded, years)
        reached = _enclosed(_final_error(0), name, crowded, best.fertility)
        forced = _enclosed(_final_error(years), name, crowded, np.zeros(years))
        with _problem(check, name, crowded, years):
            check.compare("the optimal control's final error", reached, ">=", least)
            check.compare("the error that the initial survivors force", forced, ">=", least)
            with check.cross_check():
                check.compare("the optimum does not beat that bound", reached, ">=", forced)
    errors = [
        _enclosed(_final_error(0), "C", False, stand_in.optimum("C", False, years).fertility)
        for years in (25, 50, HORIZON)
    ]
    check.printed("linear, target C: errors at T = 25, 50, 100", errors, ["0.35", "0.20", "0.00"])
