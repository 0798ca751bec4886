import pytest
from lotkacheck.symbolic.tree import MatrixTable, Numeral, RateTable
from lotkacheck.theorems.reading import read_expression


@pytest.fixture(autouse=True)
def files(save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("0,2\n0.5,0\n", "A.csv")
    save("age,mortality,fertility\n0,0.01,0.05\n30,0.1,0\n", "rates")
    save("7", "2")


def test_a_value_is_a_formula_a_file_or_a_file_with_options():
    lets = ["A=A.csv", "P = rates", "x=2", "unused=x", 'v={ matrix = "A.csv", range = "A1:A2" }']
    _, definitions = read_expression("x*intrinsic_rate(P)*A*v", lets)
    values = {definition.name: definition.expression for definition in definitions}
    assert list(values) == ["A", "P", "x", "v"]
    assert isinstance(values["A"], MatrixTable)
    assert isinstance(values["P"], RateTable)
    assert values["x"] == Numeral.of(2)
    assert [row[0].text for row in values["v"].rows] == ["0", "0.5"]


def test_every_fault_is_listed(refusal):
    lets = ["A", "B=absent.csv", "x=1 +", "x=2", "1=1", "C={ matrix = ", "D={ matrx = 'A.csv' }"]
    faults = refusal(read_expression, "B*x + y", lets).faults
    places = ["--let", "absent.csv", "--let x", "--let", "--let", "--let C", "--let D", "--let D"]
    assert [fault.file for fault in faults] == [*places, "expression"]
    assert faults[-1].excerpt[faults[-1].column :] == "y"
