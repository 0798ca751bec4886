"""Enclose the integrals over age in (2.3) and (2.4), cell by cell of a projection's time grid."""

from collections.abc import Callable

from flint import arb, arb_mat, arb_poly, fmpq

from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel, survival
from ....numeric.rates.curves import Curve, Flow, polynomials
from ....numeric.rates.projection import Plan, Projection
from ....numeric.real import AtPrecision

# What a person of an age group counts for: her fertility, or 1 if she is in the group of interest.
Weight = Callable[[int], Matrix]


class AgeIntegrals:
    """At a time on the grid, over the ages below the open group."""

    def __init__(self, model: RateModel, time: int) -> None:
        self._model, self._plan = model, Plan.of(model, counts_all=True)
        self._steps = int(time / self._plan.step)
        assert self._steps * self._plan.step == time
        self._cells = int(model.ages[-1] / self._plan.step)
        self._projection = AtPrecision(self._project)

    def of_the_born(self, weight: Weight, kept: Matrix | None = None) -> Matrix:
        """∫ weight(a) L(a) B(t − a) da over a < t, with B multiplied by `kept` if that is given."""

        def factors(cell: int) -> tuple[Matrix, Curve]:
            # A later birth means a lower age, so the cell is crossed from its upper end.
            alive = survival(self._model, (cell + 1) * self._plan.step)
            return alive if kept is None else alive @ kept, self._projection().births[-1 - cell]

        return self._sum(range(min(self._steps, self._cells)), weight, -1, factors)

    def of_the_founders(self, weight: Weight) -> Matrix:
        """∫ weight(a) L(a, a − t) p₀(a − t) da over a > t."""
        model, h = self._model, self._plan.step

        def factors(cell: int) -> tuple[Matrix, Curve]:
            origin = (cell - self._steps) * h
            group = model.group_at(origin)
            density = model.groups[group].population.ball() / model.widths[group]
            return survival(model, cell * h, origin), self._flow(group, -1).solve(density)

        return self._sum(range(self._steps, self._cells), weight, 1, factors)

    def _sum(
        self,
        cells: range,
        weight: Weight,
        direction: int,
        factors: Callable[[int], tuple[Matrix, Curve]],
    ) -> Matrix:
        n, h = len(self._model.states), self._plan.step

        def enclose() -> arb_mat:
            total = arb_mat(n, 1)
            for cell in cells:
                group = self._model.group_at(cell * h)
                if any(weight(group).entries):
                    alive, density = factors(cell)
                    chances = self._flow(group, direction).solve(alive.ball())
                    total += weight(group).ball() * _integral_of_product(chances, density) * h
            return total

        return Matrix.lazy(n, 1, enclose)

    def _flow(self, group: int, direction: int) -> Flow:
        years: fmpq = self._plan.step * direction
        return Flow(self._model.groups[group].transitions.ball() * years, self._projection().degree)

    def _project(self) -> Projection:
        projection = Projection(self._model, self._plan)
        projection.run_to(self._steps - 1)
        return projection


def _integral_of_product(matrix: Curve, vector: Curve) -> arb_mat:
    entries, column = polynomials(matrix), polynomials(vector)
    n = len(column)
    rows = (sum((entries[i * n + j] * column[j] for j in range(n)), arb_poly()) for i in range(n))
    return arb_mat([[row.integral()(arb(1))] for row in rows])
