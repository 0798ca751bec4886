"""The lecture's printed numbers, misprints included, from the CSV files beside this one."""

import csv
from pathlib import Path

from ....numeric.coercion import as_matrix, as_vector


def _rows(name: str) -> list[list[str]]:
    text = Path(__file__).with_name(name).read_text(encoding="utf-8")
    return list(csv.reader(text.splitlines()))


def _columns(name: str) -> dict[str, list[str]]:
    return {heading: cells for heading, *cells in zip(*_rows(name), strict=True)}


LIFE_TABLE = _columns("life-table-2004.csv")
TEN_YEAR_SURVIVAL = tuple(cell for cell in LIFE_TABLE["ten_year_survival"] if cell)

BIRTHS_PER_THOUSAND = _columns("births-per-thousand.csv")  # For the five-year groups from 15 to 49.

DECADES = [int(age) for age in _columns("women-2000.csv")["age"]]
THOUSAND_WOMEN = as_vector(_columns("women-2000.csv")["thousands"])

JAPAN = as_matrix(_rows("japan-matrix.csv"))
