import mpmath
import pytest
from lotkacheck.numeric import control, rates
from lotkacheck.numeric.coercion import as_matrix
from lotkacheck.numeric.errors import InvalidInput, LimitExceeded, Undefined

DATA = {
    "ages": [0, 20, 30, 40, 70],
    "fertility_pattern": [0, 3, 1, 0, 0],
    "mortality": [0.01, 0, 0.02, 0.02, 0.1],
}
LINEAR = control.controlled_system(**DATA)
CROWDED = control.controlled_system(**DATA, crowding=1e-6)
CUTS = [0, 15, 20, 30, 40, 65, 70, mpmath.inf]


@pytest.fixture(autouse=True)
def _thirty_digits():
    with mpmath.workdps(30):
        yield


def alive(a):
    return mpmath.exp(
        -(min(a, 20) + 2 * min(max(a - 30, 0), 40) + 10 * max(a - 70, 0)) / mpmath.mpf(100)
    )


def lived(a):
    """For the ages 20 to 40."""
    early = 100 * (1 - alive(20)) + alive(20) * (min(a, 30) - 20)
    return early + 50 * (alive(30) - alive(max(a, 30)))


def births(f):
    return (3 * mpmath.quad(f, [20, 30]) + mpmath.quad(f, [30, 40])) / 80


def agrees(result, value):
    return abs(result.value - value) < 1e-24 * abs(value) and result.radius < abs(value) / 10**49


def test_critical_fertility_and_growth_rate_solve_their_equations():
    assert agrees(control.critical_fertility(LINEAR), 1 / births(alive))
    for beta in (0.5, 3, 40):
        rate = control.growth_rate(LINEAR, beta).value
        assert abs(beta * births(lambda a, r=rate: alive(a) * mpmath.exp(-r * a)) - 1) < 1e-24


@pytest.mark.parametrize("s", [0, 0.25j, -0.02, complex(-0.5, 1)])
def test_transfer_function_is_the_laplace_transform(s):
    z = mpmath.mpc(str(complex(s).real), str(complex(s).imag))
    expected = 3 * births(lambda a: alive(a) * mpmath.exp(-z * a))
    assert agrees(control.transfer_function(LINEAR, 3, s), expected)


def test_equilibrium_and_its_linearisation():
    state = control.equilibrium(CROWDED, 3)
    c = state.births.value / 10**6
    assert abs(3 * births(lambda a: alive(a) / (1 + c * lived(a))) - 1) < 1e-24
    assert agrees(state.total, 10**6 * mpmath.log1p(c * mpmath.quad(alive, CUTS)))
    wave = 3 * births(lambda a: alive(a) * mpmath.expj(-a / 4) / (1 + c * lived(a)) ** 2)
    assert agrees(control.transfer_function(CROWDED, 3, 0.25j, about="equilibrium"), wave)
    found = control.stability(CROWDED, 3, about="equilibrium")
    assert agrees(found.gain, 3 * births(lambda a: alive(a) / (1 + c * lived(a)) ** 2))
    assert found.verdict == "stable"


def test_support_ratio_and_its_inverses():
    rate = control.rate_for_support_ratio(LINEAR, 4).value

    def heads(cuts):
        return mpmath.quad(lambda a: alive(a) * mpmath.exp(-rate * a), cuts)

    assert abs(heads(CUTS[1:6]) / heads(CUTS[5:]) - 4) < 1e-24
    beta = control.fertility_for_support_ratio(LINEAR, 4)
    assert float(control.stable_support_ratio(LINEAR, float(beta))) == pytest.approx(4, rel=1e-14)


@pytest.mark.parametrize(("beta", "verdict"), [(2, "stable"), (3, "unstable"), (9, "unstable")])
def test_encirclements_count_the_roots_right_of_the_axis(beta, verdict):
    model = rates.build_model(
        DATA["ages"],
        [as_matrix([-rate]) for rate in DATA["mortality"]],
        [as_matrix([f"{beta * h}/80"]) for h in DATA["fertility_pattern"]],
    )
    found = control.stability(LINEAR, beta)
    assert found.verdict == verdict
    assert found.encirclements == rates.root_count(model, as_matrix([0])[0, 0])


def test_exact_replacement_is_marginal():
    system = control.controlled_system([0, 20, 40], [0, 1, 0], mortality=[0, 0, 0.1], crowding=1)
    assert control.stability(system, 2).verdict == "marginal"
    assert control.growth_rate(system, 2).value == 0
    with pytest.raises(Undefined, match="not above the critical"):
        control.equilibrium(system, 2)


def test_survivors_are_joined_by_exponentials():
    system = control.controlled_system(
        [0, 20, 40], [0, 1, 0], survivors=[100, 80, 40], last_expectancy=9, female_share=[1, 0.4, 1]
    )
    assert agrees(control.critical_fertility(system), mpmath.log(2) * 100 / 16)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ages": [0, 20, 20, 40, 70]}, "start at 0 and rise"),
        ({"fertility_pattern": [0, 1, 1, 0, 1]}, "is open"),
        ({"fertility_pattern": [0] * 5}, "no age group"),
        ({"fertility_pattern": [0, 1]}, "5 age groups"),
        ({"mortality": [0.1, -0.1, 0, 0, 1]}, "entry 2 of mortality"),
        ({"mortality": [0] * 5}, "must be positive"),
        ({"mortality": None}, "either mortality"),
        ({"mortality": None, "survivors": [9, 8, 9, 7, 6], "last_expectancy": 3}, "entry 3"),
        ({"mortality": None, "survivors": [9] * 5, "last_expectancy": 0}, "last_expectancy"),
        ({"female_share": 48.8}, "0.488"),
        ({"crowding": -1}, "crowding"),
    ],
)
def test_bad_data_is_refused(change, message):
    with pytest.raises(InvalidInput, match=message):
        control.controlled_system(**{**DATA, **change})


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: control.controlled_system(range(999), [0]), LimitExceeded, "age groups"),
        (lambda: control.growth_rate(LINEAR, 0), Undefined, "without births"),
        (lambda: control.stable_support_ratio(LINEAR, 0.01), Undefined, "oldest die"),
        (lambda: control.rate_for_support_ratio(LINEAR, 0), InvalidInput, "positive"),
        (lambda: control.equilibrium(LINEAR, 3), Undefined, "without crowding"),
        (lambda: control.stability(LINEAR, 3, about="one"), InvalidInput, "equilibrium"),
    ],
)
def test_refusals_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
