"""A direct simulation of (5.1) in floats, cell by cell, with an error of second order."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import fmpq

from ....numeric.rates import AgeGroup, RateModel
from ...check import Check
from ...python_values import floats

_COARSE, _FINE = 15, 45  # Cells a year; both grids have a cell centred on each half year.


@dataclass(frozen=True)
class System:
    """Q, M, φ and m as functions of age, smooth between whole ages. No births follow `last_age`."""

    Q: Callable[[float], Any]
    M: Callable[[float], Any]
    phi: Callable[[float], Any]
    m: Callable[[float], Any]
    last_age: int

    @staticmethod
    def of(model: RateModel) -> "System":
        """For a model whose groups are one year wide."""

        def group(age: float) -> AgeGroup:
            return model.groups[model.group_at(fmpq(int(age)))]

        return System(
            lambda a: floats(group(a).transitions),
            lambda a: floats(group(a).fertility),
            lambda a: floats(group(a).population),
            lambda a: floats(group(a).immigration),
            len(model.groups),
        )

    def density(self, years: int, cells: int) -> np.ndarray:
        """p at the ages 1/2, 3/2, ... after so many years."""
        return self._run(years, cells)[0][cells // 2 :: cells] * cells

    def births(self, years: int, cells: int) -> np.ndarray:
        """B at each whole year from 0."""
        return self._run(years, cells)[1][::cells]

    def _run(self, years: int, cells: int) -> tuple[np.ndarray, np.ndarray]:
        h, n = 1 / cells, np.size(self.phi(0))
        ages = (np.arange(self.last_age * cells) + 0.5) * h

        def table(function: Callable[[float], Any], columns: int) -> np.ndarray:
            return np.array([function(a) for a in ages], dtype=float).reshape(-1, n, columns)

        Q, M, m, unit = table(self.Q, n), table(self.M, n), table(self.m, 1), np.eye(n)
        half = np.linalg.solve(unit - Q * h / 4, unit + Q * h / 4)
        ageing, arrivals = half[1:] @ half[:-1], m * h * h / 2
        heads = table(self.phi, 1) * h
        births = [(M @ heads).sum(axis=0)]
        own_children = np.linalg.inv(unit - M[0] @ half[0] * h / 2)
        for _ in range(years * cells):
            older = ageing @ (heads + arrivals)[:-1] + arrivals[1:]
            heads = np.concatenate([[half[0] @ births[-1] * h / 2 + arrivals[0]], older])
            births.append(own_children @ (M @ heads).sum(axis=0))
            heads[0] += half[0] @ births[-1] * h / 2
        return heads[..., 0], np.array(births)[..., 0]


def against_simulation(
    check: Check, label: str, value: Any, simulate: Callable[[int], np.ndarray]
) -> None:
    coarse, fine = simulate(_COARSE), simulate(_FINE)
    why = "a quarter of the change when the step is divided by 3; second order predicts an eighth"
    check.close(label, value, fine, error=float(abs(fine - coarse).max()) / 4, why=why)
