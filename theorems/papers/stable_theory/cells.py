"""Enclosures of piecewise smooth matrix functions, on which the text's integrals can be taken.

Everything here holds at the working precision that it was made at.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, arb_mat, ctx, fmpq

from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel
from ....numeric.rates.balls import identity, plus_minus, series_length
from ....numeric.rates.curves import Curve, Flow, polynomials, value_at
from ....numeric.rates.projection import Plan, Projection

Cell = list[list[Any]]
Time = fmpq | int


@dataclass(frozen=True)
class Cells:
    """A function that is zero past its cells. Delays and limits must be multiples of `step`.

    Cell k holds polynomials in s with ball coefficients, which enclose it at (k + s) step.
    """

    step: fmpq
    cells: Sequence[Cell]

    @property
    def end(self) -> fmpq:
        return self.step * len(self.cells)

    def __matmul__(self, other: Cells) -> Cells:
        def product(a: Cell, b: Cell) -> Cell:
            return [
                [
                    sum((x * y for x, y in zip(row, column, strict=True)), acb_poly())
                    for column in zip(*b, strict=True)
                ]
                for row in a
            ]

        return Cells(self.step, list(map(product, self.cells, other.cells)))

    def at(self, time: fmpq) -> acb_mat:
        """The value at any time within the cells."""
        k = int((time / self.step).floor())
        return acb_mat([[p(acb(time / self.step - k)) for p in row] for row in self.cells[k]])

    def transpose(self) -> Cells:
        return Cells(self.step, [[list(r) for r in zip(*c, strict=True)] for c in self.cells])

    def squared(self) -> Cells:
        """Entry by entry."""
        return self._map(lambda _, p: p * p)

    def damped(self, z: Any) -> Cells:
        """Times e^(-zt)."""
        w = -acb(z) * self.step
        terms = [acb(1)]
        for k in range(1, series_length(float(abs(w).upper()) + 1e-3, ctx.prec) + 1):
            terms.append(terms[-1] * w / k)
        rest = plus_minus(abs(terms[-1]) * abs(w).exp())
        series = acb_poly([*terms[:-1], acb(rest, rest)])
        return self._map(lambda k, p: p * series * (w * k).exp())

    def delayed(self, time: Time) -> Cells:
        """a -> f(a - time)."""
        nothing = [[acb_poly() for _ in row] for row in self.cells[0]]
        return Cells(self.step, [*[nothing] * self._index(time), *self.cells])

    def backwards_from(self, time: Time) -> Cells:
        """a -> f(time - a)."""
        if time > self.end:
            raise ValueError(f"the function is not known up to {time}")
        earlier = Cells(self.step, self.cells[: self._index(time)][::-1])
        return earlier._map(lambda _, p: p(acb_poly([1, -1])))

    def running(self) -> Cells:
        """a -> the integral from 0 to a."""
        before = [self.integral(0, self.step * k) for k in range(len(self.cells))]
        own = self._map(lambda _, p: p.integral() * acb(self.step))
        return Cells(
            self.step,
            [
                [[p + start[i, j] for j, p in enumerate(row)] for i, row in enumerate(cell)]
                for cell, start in zip(own.cells, before, strict=True)
            ],
        )

    def integral(self, start: Time = 0, end: Time | None = None) -> acb_mat:
        chosen = self._integrals[self._index(start) : None if end is None else self._index(end)]
        return sum(chosen, self._integrals[0] * 0)

    @cached_property
    def _integrals(self) -> list[acb_mat]:
        return [
            acb_mat([[p.integral()(acb(1)) * self.step for p in row] for row in cell])
            for cell in self.cells
        ]

    def _index(self, time: Time) -> int:
        index = time / self.step
        if index.q != 1:
            raise ValueError(f"{time} is not on the grid")
        return int(index.p)

    def _map(self, change: Callable[[int, Any], Any]) -> Cells:
        cells = [[[change(k, p) for p in row] for row in c] for k, c in enumerate(self.cells)]
        return Cells(self.step, cells)


class Functions:
    """The text's functions of age, up to β, and of time, on one grid."""

    def __init__(self, model: RateModel) -> None:
        self._model, self._plan = model, Plan.of(model)
        self._step = self._plan.step
        count = int(model.schedule.end / self._step)
        self._groups = [model.group_at(self._step * k) for k in range(count)]
        self._degree = series_length(self._plan.speed * float(self._step), ctx.prec)
        groups, widths = model.groups, model.widths
        self.M = self._by_group(lambda k: groups[k].fertility)
        self.phi = self._by_group(lambda k: groups[k].population.scaled(1 / widths[k]))
        self.m = self._by_group(lambda k: groups[k].immigration.scaled(1 / widths[k]))
        self.L = self._solution(lambda Q: Q)
        self.L_inverse = self._solution(lambda Q: -Q.transpose()).transpose()
        self.Psi = self.M @ self.L

    def births(self, until: Time) -> Cells:
        """B, from stepping head counts through time: no renewal equation and no transform."""
        return self._projected(self._plan, until)

    def initial_births(self) -> Cells:
        """G, likewise, for a model without immigration."""
        return self._projected(Plan.of(self._model, renews=False), self._model.schedule.end)

    def _projected(self, plan: Plan, until: Time) -> Cells:
        with ctx.workprec(ctx.prec + plan.guard_bits(fmpq(until))):
            projection = Projection(self._model, plan)
            projection.run_to(int(until / self._step) - 1)
        return self._of(projection.births)

    def _by_group(self, value: Callable[[int], Matrix]) -> Cells:
        return self._of([[value(k).ball()] for k in self._groups])

    def _solution(self, rates: Callable[[arb_mat], arb_mat]) -> Cells:
        start, curves = identity(len(self._model.states)), []
        for k in self._groups:
            speed = rates(self._model.groups[k].transitions.ball()) * arb(self._step)
            curves.append(Flow(speed, self._degree).solve(start))
            start = value_at(curves[-1], 1)
        return self._of(curves)

    def _of(self, curves: Sequence[Curve]) -> Cells:
        width = curves[0][0].ncols()
        flat = ([acb_poly(p) for p in polynomials(curve)] for curve in curves)
        return Cells(
            self._step, [[f[i : i + width] for i in range(0, len(f), width)] for f in flat]
        )
