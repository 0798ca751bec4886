"""The printed life table for 2004, held against itself and against the matrix."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from ....numeric.coercion import as_number, as_vector
from ....numeric.elementary import absolute
from ....numeric.life_table import RowFault, audit_life_table
from ....numeric.real import Number, sign, total
from ...check import Check
from ...procedure import Basis, procedure
from . import cohorts, tables

Mends = Mapping[tuple[str, str], str]  # A column and the age of a row, with the number to read.

_AGES = tables.LIFE_TABLE["age"]
_MENDS: Mends = {
    ("qx", "5"): "0.00041",
    ("lx", "10"): "99611",
    ("ex", "20"): "66.01",
    ("lx", "50"): "97601",
    ("lx", "55"): "96556",
}
_COLUMN_OF_RULE = {"deaths": "dx", "probability": "qx", "expectancy": "ex"}


def _table(mends: Mends) -> dict[str, list[str]]:
    return {
        name: [mends.get((name, age), cell) for age, cell in zip(_AGES, cells, strict=True)]
        for name, cells in tables.LIFE_TABLE.items()
    }


def _faults(table: Mapping[str, list[str]], rule: str) -> list[RowFault]:
    faults = audit_life_table(_AGES, table["lx"], dx=table["dx"], qx=table["qx"], ex=table["ex"])
    return [fault for fault in faults if fault.rule == rule]


def _breaks(table: Mapping[str, list[str]], rule: str, row: int) -> bool:
    """The rule without division, as a margin that no rounding can bring to the right side."""

    def ends(column: str, at: int) -> tuple[Number, Number]:
        if at == len(_AGES):
            return as_number(0), as_number(0)
        text = table[column][at]
        half = as_number(f"0.5e-{len(text.partition('.')[2])}")
        return as_number(text) - half, as_number(text) + half

    (l0, l1), (m0, m1), (d0, d1) = ends("lx", row), ends("lx", row + 1), ends("dx", row)
    (q0, q1), (e0, e1), (f0, f1) = ends("qx", row), ends("ex", row), ends("ex", row + 1)
    margins = {
        "deaths": (l1 - m0 - d0, d1 + m1 - l0),
        "probability": (q1 * l1 - d0, d1 - q0 * l0),
        "expectancy": (l1 * e1 - m0 * (5 + f0), m1 * f1 - l0 * (e0 - 5)) * (row + 1 < len(_AGES)),
    }
    return any(sign(margin) < 0 for margin in margins[rule])


def _audit(check: Check, table: Mapping[str, list[str]], rule: str) -> list[int]:
    faults = _faults(table, rule)
    ages = [int(fault.age) for fault in faults]
    with check.cross_check():
        again = [int(age) for row, age in enumerate(_AGES) if _breaks(table, rule, row)]
        check.fact("the rule without division rejects the same rows", again == ages)
    return ages


@procedure(Basis.INSTANCE)
def _column_is_consistent(check: Check, rule: str) -> None:
    table, column = tables.LIFE_TABLE, _COLUMN_OF_RULE[rule]
    ages = _audit(check, table, rule)
    check.compare(f"the number of rows with a faulty {column} is 0", len(ages), "==", 0)
    for fault in _faults(table, rule):
        check.remark(f"At {fault}.")
    if rule == "deaths":
        deaths = total(as_vector(table["dx"]).entries)
        check.remark(f"The dx column adds up to {deaths}, from a radix of {table['lx'][0]}.")


deaths = _column_is_consistent.variant(rule="deaths")
death_probability = _column_is_consistent.variant(rule="probability")
life_expectancy = _column_is_consistent.variant(rule="expectancy")


@procedure(Basis.INSTANCE, twins={"l₅₀ as printed": {"mends": {**_MENDS, ("lx", "50"): "97691"}}})
def partly_mended(check: Check, mends: Mends = _MENDS) -> None:
    table = _table(mends)
    left = {
        "deaths": [45, *range(60, 100, 5)],
        "probability": [25, 45, *range(55, 95, 5)],
        "expectancy": [70, 80, 85],
    }
    for rule, claimed in left.items():
        ages = _audit(check, table, rule)
        label = f"{_COLUMN_OF_RULE[rule]} fails just at ages {', '.join(map(str, claimed))}"
        check.fact(label, ages == claimed)
    check.printed("l₅₀/l₄₀ and l₆₀/l₅₀", _ratios(table)[4:6], tables.TEN_YEAR_SURVIVAL[4:6])


def _ratios(table: Mapping[str, list[str]]) -> list[Number]:
    return [later / earlier for earlier, later in pairwise(as_vector(table["lx"][::2]).entries)]


def _last_column(mends: Mends) -> list[str]:
    return _table(mends)["ten_year_survival"][:-1:2]


_RATIO_AT_80: Mends = {("ten_year_survival", "80"): "0.557"}
_ALL_RATIOS: Mends = {
    ("ten_year_survival", "40"): "0.990",
    ("ten_year_survival", "50"): "0.973",
    **_RATIO_AT_80,
}


@procedure(Basis.INSTANCE, twins={"only the ratio at 80 changed": {"mends": _RATIO_AT_80}})
def ten_year_ratios(check: Check, mends: Mends = _ALL_RATIOS) -> None:
    ratios: Sequence[Number] = _ratios(tables.LIFE_TABLE)
    check.value(ratios)
    for age, ratio, printed in zip(tables.DECADES, ratios, _last_column(mends), strict=False):
        check.printed(f"the ratio at age {age}", ratio, printed)


ten_year_ratios_as_printed = ten_year_ratios.variant(mends={})


@procedure(Basis.INSTANCE, twins={"the ratios recomputed from lx": {"mends": _ALL_RATIOS}})
def matrix_survival(check: Check, mends: Mends = _RATIO_AT_80) -> None:
    in_matrix = cohorts.survival_rates(tables.JAPAN)
    for age, rate, printed in zip(tables.DECADES, in_matrix, _last_column(mends), strict=False):
        check.printed(f"the matrix's survival from age {age}", rate, printed)
    with check.cross_check():
        gap = _ratios(tables.LIFE_TABLE)[8] - in_matrix[8]
        check.compare("l₉₀/l₈₀ rounds to the matrix's entry", absolute(gap), "<", "0.0005")


matrix_survival_as_printed = matrix_survival.variant(mends={})
