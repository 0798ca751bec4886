"""The text's formulas (2.5), (2.6), (2.10) and K(τ), evaluated cohort by cohort with enclosures.

The grid has steps of one year. Births are functions on each step, and densities on each age cell.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, arb_mat, fmpq

from ....numeric.matrix import Matrix
from ....numeric.varying.lexis import Grid
from ....numeric.varying.taylor import Profile, Transfer, added, constant, mirrored

Births = dict[int, Profile]
# From the present year and the year of birth, the year whose rates apply.
Clock = Callable[[int, int], int]


def present(now: int, born: int) -> int:
    return now


def at_birth(now: int, born: int) -> int:
    return born


def enclosed(size: int, enclose: Callable[[], Sequence[arb]]) -> Matrix:
    """A column that is computed again at each precision."""
    return Matrix.lazy(size, 1, lambda: arb_mat(size, 1, list(enclose())))


class _Triangle(NamedTuple):
    """One year's cohort in one Lexis triangle, as it enters: by age if `upper`, else by time."""

    step: int
    cell: int
    upper: bool
    survivors: Profile


@dataclass(frozen=True)
class Renewal:
    grid: Grid
    fertility_clock: Clock = present
    survival_clock: Clock = present

    def initial_births(self, start: int, density: Sequence[Profile]) -> Births:
        """G."""
        births: Births = {}
        for cell, people in enumerate(density):
            self._add_births(births, start - cell - 1, people, 2 * cell + 1)
        return births

    def daughters(self, mothers: Births) -> Births:
        """The next generation, by (2.10)."""
        births: Births = {}
        for born, people in mothers.items():
            self._add_births(births, born, people)
        return births

    def births(self, start: int, density: Sequence[Profile], end: int) -> Births:
        """The solution of (2.6), up to the end. The first age cell must have no fertility."""
        births = self.initial_births(start, density)
        for born in range(start, end):
            self._add_births(births, born, births.setdefault(born, self.grid.nobody))
        return births

    def evolved(self, start: int, density: Sequence[Profile], end: int) -> list[Profile]:
        """U(end, start) applied to the density, by (2.5)."""
        births, result = self.births(start, density, end), []
        for cell in range(self.grid.cells):
            born = end - cell - 1
            if born >= start:
                life = self._life(born, births[born])
            else:
                life = self._life(born, density[start - born - 1], 2 * (start - born) - 1)
            result.append(next(x.survivors for x in life if x.upper and x.cell == cell))
        return result

    def cohort_matrix(self, born: int) -> Transfer:
        """K(τ), for the birth times τ of one year."""
        grid, columns = self.grid, []
        n = len(grid.nobody)
        units = [constant(arb(int(i == j)) for i in range(n)) for j in range(n)]
        for unit in units:
            column = grid.nobody
            for step, cell, upper, survivors in self._life(born, unit):
                square = grid.square(step, cell)
                if square.is_fertile:
                    # Whoever enters a triangle at x stays in it for a year less x.
                    stay = zip(*(mirrored(square.ageing.gathered(e)) for e in units), strict=True)
                    years = grid.calculus.apply([list(row) for row in stay], survivors)
                    children = grid.calculus.apply(square.fertility, years)
                    column = added(column, mirrored(children) if upper else children)
            columns.append(column)
        return [list(row) for row in zip(*columns, strict=True)]

    def at(self, births: Births, time: fmpq) -> list[arb]:
        step = int(time.floor())
        return self.grid.calculus.at(births.get(step, self.grid.nobody), time - step)

    def _life(self, born: int, people: Profile, first: int = 0) -> Iterator[_Triangle]:
        for number in range(first, 2 * self.grid.cells):
            cell, upper = divmod(number, 2)
            step = born + cell + upper
            yield _Triangle(step, cell, bool(upper), people)
            ageing = self.grid.square(self.survival_clock(step, born), cell).ageing
            people = ageing.carried(mirrored(people))

    def _add_births(self, births: Births, born: int, people: Profile, first: int = 0) -> None:
        grid = self.grid
        for step, cell, upper, survivors in self._life(born, people, first):
            square = grid.square(self.fertility_clock(step, born), cell)
            if square.is_fertile:
                ageing = grid.square(self.survival_clock(step, born), cell).ageing
                if upper:
                    mothers = ageing.carried(mirrored(grid.calculus.running(survivors)))
                else:
                    mothers = ageing.gathered(survivors)
                children = grid.calculus.apply(square.fertility, mothers)
                births[step] = added(births.get(step, grid.nobody), children)
