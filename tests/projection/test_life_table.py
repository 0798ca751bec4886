from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lotkacheck.numeric.errors import InvalidInput
from lotkacheck.numeric.life_table import audit_life_table
from lotkacheck.theorems.papers.leslie_lecture.tables import LIFE_TABLE

SOUND = {
    "ages": [0, 10, 20],
    "lx": ["1,000", "900", "450"],
    "dx": ["100", "450", "450"],
    "qx": ["0.100", "0.500", "1.000"],
    "ex": ["18.50", "10.00", "5.00"],
}


def found(table, **options):
    return [(fault.age, fault.rule) for fault in audit_life_table(**table, **options)]


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(0, 990), st.integers(0, 4)), max_size=8), st.integers(0, 3))
def test_rounding_alone_never_makes_a_fault(rows, decimals):
    risks = [Fraction(risk, 991) for risk, _ in rows] + [Fraction(1)]
    alive = [Fraction(1000)]
    for risk in risks:
        alive.append(alive[-1] * (1 - risk))
    years = [Fraction(7, 3)]
    for risk, quarters in reversed(rows):
        dying = Fraction(risk, 991)
        years.insert(0, dying * Fraction(5 * quarters, 4) + (1 - dying) * (5 + years[0]))

    def rounded(column, extra=0):
        return [f"{float(x):.{decimals + extra}f}" for x in column]

    deaths = [heads * risk for heads, risk in zip(alive, risks, strict=False)]
    table = {"ages": range(0, 5 * len(risks), 5), "lx": rounded(alive[:-1])}
    table |= {"qx": rounded(risks, 3), "ex": rounded(years, 1)}
    assert found(table) == found(table, dx=rounded(deaths)) == []


@pytest.mark.parametrize(
    ("column", "row", "text", "faults"),
    [
        ("dx", 0, "101", []),
        ("dx", 0, "102", [(0, "deaths"), (0, "probability")]),
        ("qx", 1, "0.502", [(10, "probability")]),
        ("qx", 2, "0.999", [(20, "probability")]),
        ("ex", 1, "12.60", [(0, "expectancy"), (10, "expectancy")]),
    ],
)
def test_one_changed_number_names_its_rows(column, row, text, faults):
    cells = list(SOUND[column])
    cells[row] = text
    assert found(SOUND) == []
    assert found({**SOUND, column: cells}) == faults


def test_survivors_cannot_rise():
    (fault,) = audit_life_table([0, 1, 5], np.array([1000, 990, 995]))
    assert str(fault) == "age 5: lx is 995, but the other numbers allow 0 to 990.5"


def test_a_table_cut_short_is_not_faulted_for_its_survivors():
    table = {"ages": [0, 1], "lx": [1000, 900], "dx": [100, 90], "qx": ["0.10", "0.10"]}
    assert found(table) == [(1, "deaths"), (1, "probability")]
    assert found(table, open_ended=False) == []


def test_fractions_are_exact_and_whole_floats_are_not():
    assert found({"ages": [0, 1], "lx": [Fraction(10), "9/1"], "dx": ["11/10", 9]}) == [
        (0, "deaths")
    ]
    assert found({"ages": [0, 1], "lx": [10.0, 9.0], "dx": [2.0, 9.0]}) == []


def test_the_faulty_rows_of_the_lecture_are_those_that_its_notes_name():
    table = {"ages": LIFE_TABLE["age"]} | {
        name: LIFE_TABLE[name] for name in SOUND if name != "ages"
    }
    rows = {}
    for age, rule in found(table):
        rows.setdefault(rule, []).append(age)
    assert rows == {
        "deaths": [5, 10, 45, *range(55, 100, 5)],
        "probability": [5, 25, *range(45, 95, 5)],
        "expectancy": [15, 20, 45, 70, 80, 85],
    }


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ages": [0, 20, 10]}, "ages must rise"),
        ({"lx": 1000}, "a list"),
        ({"dx": [1, 2]}, "3 ages, but dx has 2"),
        ({"qx": ["0,100", "0.5", "1"]}, "row 1 of qx"),
        ({"ex": [1, -1, 1]}, "row 2 of ex"),
        ({"ex": [1, 1, float("nan")]}, "row 3 of ex"),
    ],
)
def test_refusals_name_the_cause(change, message):
    with pytest.raises(InvalidInput, match=message):
        audit_life_table(**{**SOUND, **change})
