import numpy as np
import pytest
from lotkacheck.numeric import control
from lotkacheck.numeric.control.descent import adjoint_gradient, cost
from lotkacheck.numeric.control.scheme import advance
from lotkacheck.numeric.errors import InvalidInput, LimitExceeded, Undefined
from scipy.optimize import minimize


def short_lives(crowding):
    return control.controlled_system(
        [0, 2, 6], [0, 1, 0], mortality=[0.05, 0.1, 0.5], crowding=crowding
    )


SCHEME = control.discretise(short_lives(0), max_age=12)
START = SCHEME.density([0, 4], [40, 10])
TARGET = 6 * SCHEME.survivors
HUMANS = control.discretise(
    control.controlled_system([0, 20, 40], [0, 1, 0], mortality=[0, 0, 0.05])
)


def test_heads_are_kept_when_groups_do_not_fit_the_grid():
    scheme = control.discretise(short_lives(0), steps_per_year=2, max_age=12)
    density = scheme.density([0, 0.75], [3, 45])
    assert density == pytest.approx([4] * 24)


def test_the_stationary_shape_stays_at_critical_fertility():
    path = control.simulate(SCHEME, TARGET, [SCHEME.critical_fertility] * 20)
    assert path == pytest.approx(np.tile(TARGET, (21, 1)), rel=1e-13)


def test_the_scheme_is_of_first_order():
    system = short_lives(0.01)
    errors = []
    for steps in (4, 8):
        scheme = control.discretise(system, steps_per_year=steps, max_age=50)
        last = control.simulate(scheme, scheme.survivors, [4] * 400 * steps)[-1]
        errors.append(last.sum() / steps - float(control.equilibrium(system, 4).total))
    assert errors[0] / errors[1] == pytest.approx(2, abs=0.15)


def test_stable_shape_has_the_ratio_asked_for():
    shape = HUMANS.stable_shape(4)
    assert shape[15:65].sum() / shape[65:].sum() == pytest.approx(4, rel=1e-9)
    assert np.diff(np.log(shape / HUMANS.survivors), 2) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("crowding", [0, 0.02])
def test_adjoint_gradient_is_the_derivative(crowding):
    scheme = control.discretise(short_lives(crowding), steps_per_year=2, max_age=12)
    random = np.random.default_rng(0)
    start, target, beta = (
        random.uniform(0, 9, 24),
        random.uniform(0, 9, 24),
        random.uniform(0, 3, 30),
    )
    nudged = beta + 1e-20j * np.eye(30)
    forward = [cost(scheme, advance(scheme, start, b), target).imag * 1e20 for b in nudged]
    adjoint = adjoint_gradient(scheme, advance(scheme, start, beta), beta, target)
    assert adjoint == pytest.approx(forward, rel=1e-10)


@pytest.mark.parametrize(("crowding", "bound"), [(0, None), (0.02, None), (0.02, 6)])
def test_descent_does_as_well_as_scipy_without_the_adjoint(crowding, bound):
    scheme = control.discretise(short_lives(crowding), max_age=12)
    best = control.optimal_fertility(scheme, START, TARGET, 12, max_fertility=bound)
    top = bound or scheme.critical_fertility

    def objective(beta):
        return ((control.simulate(scheme, START, beta)[1:] - TARGET) ** 2).sum()

    rival = minimize(objective, np.ones(12), bounds=[(0, top)] * 12, tol=1e-13)
    assert best.converged
    assert best.cost == pytest.approx(objective(best.fertility), rel=1e-12)
    assert best.cost == pytest.approx(rival.fun, rel=1e-6)
    assert best.fertility.min() >= 0 and best.fertility.max() <= top


def test_a_target_that_can_be_kept_is_kept():
    best = control.optimal_fertility(SCHEME, TARGET, TARGET, 15, max_fertility=5)
    assert best.converged and best.final_error < 1e-6
    assert best.fertility == pytest.approx(SCHEME.critical_fertility, rel=1e-6)


def test_running_out_of_iterations_is_reported():
    best = control.optimal_fertility(SCHEME, START, TARGET, 12, max_iterations=1)
    assert (best.iterations, best.converged) == (1, False)


def test_two_runs_give_the_same_bits():
    first, second = (control.optimal_fertility(SCHEME, START, TARGET, 20) for _ in range(2))
    assert first.fertility.tobytes() == second.fertility.tobytes()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: control.discretise(short_lives(0), max_age=5), InvalidInput, "childbearing"),
        (lambda: control.discretise(short_lives(0), steps_per_year=0.5), InvalidInput, "whole"),
        (lambda: control.discretise(short_lives(0), steps_per_year=999), LimitExceeded, "classes"),
        (lambda: SCHEME.density([0, 12], [1, 1]), InvalidInput, "below 12"),
        (lambda: SCHEME.support_ratio([1, 2]), InvalidInput, "12 numbers"),
        (lambda: SCHEME.support_ratio(START), Undefined, "65 or older"),
        (lambda: HUMANS.stable_shape(0), InvalidInput, "no growth rate"),
        (lambda: control.simulate(SCHEME, [1], [1]), InvalidInput, "12 numbers"),
        (lambda: control.simulate(SCHEME, START, "high"), InvalidInput, "fertility"),
        (lambda: control.simulate(SCHEME, START, [1, -1]), InvalidInput, "entry 2"),
        (lambda: control.simulate(SCHEME, START, [1e99] * 40), LimitExceeded, "range"),
        (lambda: control.optimal_fertility(SCHEME, START, 0 * START, 5), InvalidInput, "zero"),
        (lambda: control.optimal_fertility(SCHEME, START, START, 10**7), LimitExceeded, "cells"),
    ],
)
def test_refusals_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
