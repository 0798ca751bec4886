import cmath
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from lotkacheck.theorems.analysis import analyze
from lotkacheck.theorems.faults import InputError


def one_state(fertility=0.06, mortality=0.02, last=None):
    """Constant mortality, and births from age 20 to 40."""
    rows = [
        (0, mortality, 0),
        (20, mortality, fertility),
        (40, mortality if last is None else last, 0),
    ]
    return "age,mortality,fertility,population\n" + "".join(
        f"{a},{d},{b},100\n" for a, d, b in rows
    )


def two_states(to_b, births_of_a, births_of_b):
    return (
        "age,state,mortality,to_a,to_b,births_to_a,births_to_b,immigration\n"
        f"0,a,0.02,0,{to_b},0,0,1\n0,b,0.02,0,0,0,0,0\n"
        f"20,a,0.02,0,0,{births_of_a},0\n20,b,0.02,0,0,{births_of_b},0\n"
        "40,a,0.02,0,0,0,0,0\n40,b,0.02,0,0,0,0,0\n"
    )


def values(analysis):
    return {quantity.key: quantity.value for quantity in analysis.quantities}


def moment(r, power=0):
    return float(mpmath.quad(lambda a: a**power * 0.06 * mpmath.exp(-(0.02 + r) * a), [20, 40]))


def test_quantities_match_quadrature(saved):
    analysis = analyze(saved(one_state()))
    r = float(mpmath.findroot(lambda r: moment(r) - 1, (-0.02, 0), solver="anderson", tol=1e-28))
    older = [math.exp(-(0.02 + r) * age) for age in (0, 20, 40, math.inf)]
    expected = {
        "intrinsic_rate": r,
        "net_reproduction": moment(0),
        "gross_reproduction": [1.2],
        "generation_time": math.log(moment(0)) / r,
        "mean_age_of_mothers": moment(r, 1),
        "life_expectancy": [50],
        "intrinsic_birth_rate": 0.02 + r,
        "stable_age_distribution": -np.diff(older),
        "reproductive_value": [1, 1 / older[1], 0],
    }
    for key, truth in expected.items():
        assert np.array(values(analysis)[key], dtype=float) == pytest.approx(truth, rel=1e-11), key
    assert all(quantity.value is not None for quantity in analysis.quantities)
    assert (analysis.kind, analysis.warnings) == ("rates", ())
    roots = values(analysis)["characteristic_roots"]
    assert len(roots) > 1
    for text in roots:
        s = complex(text.replace(" ", "").replace("i", "j")) + 0.02
        assert 0.06 * (cmath.exp(-20 * s) - cmath.exp(-40 * s)) / s == pytest.approx(1, rel=1e-10)


def test_figures_hold_the_computed_curves(saved):
    analysis = analyze(saved(one_state()), figures=True)
    r = float(values(analysis)["intrinsic_rate"])
    roots, ages, value = (figure.panels[0].series[0] for figure in analysis.figures)
    assert (roots.x[0], roots.y[0]) == pytest.approx((r, 0))
    assert ages.y == pytest.approx([(0.02 + r) * math.exp(-(0.02 + r) * a) for a in ages.x])
    assert (value.y[0], value.x[np.argmax(value.y)], value.y[-1]) == pytest.approx((1, 20, 0))


def test_immigration_is_reported_by_its_regime(saved):
    shrinking = values(analyze(saved(two_states(0.01, "0.05,0", "0.05,0"))))
    growing = values(analyze(saved(two_states(0.01, "0.15,0", "0.15,0"))))
    assert float(shrinking["immigration_limit"][0]) > 0 and "momentum" not in shrinking
    assert float(growing["immigration_birth_limit"][0]) > 0 and "immigration_limit" not in growing


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (one_state(fertility=60), "Fertility may be per thousand"),
        (one_state(fertility=0.3), "both sexes"),
        (one_state(fertility=0.09, mortality=0.001, last=0.024), "both sexes"),
        (one_state(mortality=2), "Mortality may be per thousand"),
        (one_state(last=0), "open age group is zero"),
        (one_state(fertility=0), "nobody is born"),
        (two_states(0, "0.05,0", "0.05,0"), "reaches state b"),
        (two_states(0.01, "0.05,0", "0,0.04"), "reducible"),
        (two_states(0, "0,0.05", "0.05,0"), "every 2 generations"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_each_oddity_has_its_warning(saved, table, warning):
    analysis = analyze(saved(table), digits=6, figures=True)
    assert any(warning in text for text in analysis.warnings), analysis.warnings


def test_a_life_table_is_joined_with_its_fertility_schedule(saved):
    life = saved("Age,mx\n0-19,0.02\n20-39,0.02\n40+,0.02\n", "life.csv")
    births = saved("Age,ASFR\n20-29,0.12\n30-39,0.12\n", "births.csv")
    analysis = analyze(life, fertility=births, options={"daughters": "1/2"})
    assert float(values(analysis)["net_reproduction"]) == pytest.approx(moment(0))
    with pytest.raises(InputError, match="daughters"):
        analyze(life, fertility=births)


def test_options_of_a_matrix_are_refused(saved):
    with pytest.raises(InputError, match="no step"):
        analyze(saved(one_state()), step=Fraction(5))
    with pytest.raises(InputError, match="its own fertility"):
        analyze(saved(one_state()), fertility=saved([[1]], "f.csv"))
