import mpmath
import numpy as np
import pytest
from lotkacheck.numeric import InvalidInput, LimitExceeded, rate_model, survival, targeting

REGIONS = rate_model(
    [0, 10, 20, 40],
    mortality=[[0.01, 0.02]] * 3 + [[0.1, 0.1]],
    fertility=[[0, 0], [0.01, 0.08], [0.005, 0.05], [0, 0]],
    moves=[[[0, 0.02], [0.01, 0]]] * 4,
)


def floats(values):
    return np.vectorize(float)(np.array(values, dtype=object))


def test_the_kernel_adds_up_to_the_target_matrix():
    nodes, weights = np.polynomial.legendre.leggauss(5)
    times = [round(10 * k + 5 + 5 * x, 12) for k in range(45) for x in nodes]
    values = floats(targeting.target_kernel(REGIONS, [2], times, digits=12))
    integral = np.tensordot(np.tile(5 * weights, 45), values, 1)
    assert integral == pytest.approx(floats(targeting.target_matrix(REGIONS, [2])), rel=1e-7)


def test_with_every_state_a_target_it_is_net_maternity_just_after_a_jump():
    before, at, late = targeting.target_kernel(REGIONS, [1, 2], [9, 20, 40])
    assert floats(at) == pytest.approx(np.diag([0.005, 0.05]) @ floats(survival(REGIONS, 20)))
    assert not floats([before, late]).any()


def test_fertility_from_birth_gives_an_exponential_to_all_digits():
    # Until age 1 the non-target line grows at 1/2 - 1/10, and has target daughters at the rate 3.
    model = rate_model([0, 1], mortality=[[0.1, 0.1]] * 2, fertility=[[[0, 3], [0, 0.5]], [0, 0]])
    (kernel,) = targeting.target_kernel(model, [1], ["3/4"])
    with mpmath.workdps(80):
        assert abs(kernel[0][1].value - 3 * mpmath.exp("0.3")) <= kernel[0][1].radius < 1e-49


def test_times_keep_their_order():
    values = floats(targeting.target_kernel(REGIONS, [2], [55, 12, 55], digits=10))
    (alone,) = floats(targeting.target_kernel(REGIONS, [2], np.array([12]), digits=10))
    assert values[0] == pytest.approx(values[2])
    assert values[1] == pytest.approx(alone)


def test_a_model_without_births_has_a_zero_kernel():
    barren = rate_model([0, 1], mortality=[1, 1], fertility=[0, 0])
    assert floats(targeting.target_kernel(barren, [1], range(2))).tolist() == [[[0]], [[0]]]


@pytest.mark.parametrize(
    ("model", "times", "error", "message"),
    [
        ([[1]], [1], InvalidInput, "rate_model"),
        (REGIONS, 5, InvalidInput, "a list such as"),
        (REGIONS, [-1], InvalidInput, "negative"),
        (REGIONS, [10**9], LimitExceeded, "steps"),
    ],
)
def test_bad_input_is_named(model, times, error, message):
    with pytest.raises(error, match=message):
        targeting.target_kernel(model, [1], times)
