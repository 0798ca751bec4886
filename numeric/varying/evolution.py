"""The evolution operator U(t, s) applied to one population, and that population's generations."""

from collections.abc import Callable, Sequence

from flint import arb, arb_mat, ctx, fmpq

from ..errors import InvalidInput, LimitExceeded
from ..matrix import Matrix
from ..real import AtPrecision
from .lexis import Grid, step_width
from .model import VaryingRates
from .stepping import Sweep
from .taylor import constant

MAX_SQUARES = 200_000
MAX_GENERATION = 100
_GUARD_BITS = 16


class Evolution:
    """From heads by age group at time `start`, spread evenly as in a `RateModel`.

    Generation 0 is those alive at the start, and generation n + 1 the daughters of generation n.
    At a jump, values are those just after it.
    """

    def __init__(self, rates: VaryingRates, heads: Sequence[Matrix], start: fmpq) -> None:
        self.rates, self.heads, self.start = rates, tuple(heads), start
        self.width = step_width(rates, start)
        self._sweeps = AtPrecision(self._first_sweeps)

    def sweep(self, generation: int | None = None) -> Sweep:
        """The whole population, or one generation, at the working precision."""
        whole, *generations = sweeps = self._sweeps()
        if generation is None:
            return whole
        grid = whole.grid
        for _ in range(len(generations), generation + 1):
            nobody = grid.calculus.total(grid.nobody)
            sweeps.append(Sweep(grid, [grid.nobody] * grid.cells, nobody, sweeps[-1]))
        return sweeps[generation + 1]

    def births(self, time: fmpq | int, generation: int | None = None) -> Matrix:
        """B(time), or the part of it that is born into one generation."""
        index, offset = self._place(time)
        mothers = self._mothers(generation)

        def enclose() -> list[arb]:
            sweep = self.sweep(mothers)
            if offset:
                return sweep.grid.calculus.at(sweep.step(index).births, offset)
            # From the head counts themselves, so that no births are exactly none.
            births = arb_mat(len(self.rates.states), 1)
            for cell, heads in enumerate(sweep.step(index).heads):
                fertility = self.rates.group(time, cell * self.width).fertility
                births += fertility.ball() * _column(heads)
            return births.entries()

        return self._lazy(enclose)

    def total_births(self, time: fmpq | int, generation: int | None = None) -> Matrix:
        """The integral of `births` from the start."""
        index, offset = self._place(time)
        mothers = self._mothers(generation)

        def enclose() -> list[arb]:
            sweep = self.sweep(mothers)
            calculus, born = sweep.grid.calculus, arb_mat(len(self.rates.states), 1)
            for earlier in range(index):
                born += _column(calculus.total(sweep.step(earlier).births))
            if offset:
                born += _column(calculus.at(calculus.running(sweep.step(index).births), offset))
            return born.entries()

        return self._lazy(enclose)

    def generation_size(self, generation: int) -> Matrix:
        """All births into one generation. They end after that many times the last age."""
        self._mothers(generation)
        return self.total_births(self.start + generation * self.rates.ages[-1], generation)

    def population(self, time: fmpq | int) -> list[Matrix]:
        """Heads by age group."""
        index, offset = self._place(time)
        edges = [int(age / self.width) for age in self.rates.ages]

        def group(cells: range) -> list[arb]:
            sweep, heads = self.sweep(), arb_mat(len(self.rates.states), 1)
            for cell in cells:
                if offset:
                    heads += _column(sweep.grid.calculus.at(sweep.heads(index, cell), offset))
                else:
                    heads += _column(sweep.step(index).heads[cell])
            return heads.entries()

        spans = map(range, edges, [*edges[1:], edges[-1] + 1])
        return [self._lazy(lambda cells=cells: group(cells)) for cells in spans]

    def density(self, time: fmpq | int, age: fmpq) -> Matrix:
        """(U(time, start) p)(age), from the cohort's size at birth or at the start."""
        self._place(time)
        elapsed, table = time - self.start, self.rates.tables[0]
        if age < elapsed:
            return self.rates.survival(age, time - age, 0) @ self.births(time - age)
        then = age - elapsed
        group = table.group_at(then)
        share = 1 / table.widths[group] if then < table.ages[-1] + table.widths[-1] else 0
        return self.rates.survival(elapsed, self.start, then) @ self.heads[group].scaled(share)

    def _first_sweeps(self) -> list[Sweep]:
        grid, table = Grid(self.rates, self.start), self.rates.tables[0]
        groups = (table.group_at(cell * self.width) for cell in range(grid.cells))
        densities = [constant((self.heads[k].ball() / table.widths[k]).entries()) for k in groups]
        oldest = self.heads[-1].ball().entries()
        return [Sweep(grid, densities, oldest, closed=closed) for closed in (True, False)]

    def _place(self, time: fmpq | int) -> tuple[int, fmpq]:
        if time < self.start:
            raise InvalidInput(f"time {time} comes before the start, {self.start}")
        index = int(((time - self.start) / self.width).floor())
        if index * self.rates.ages[-1] / self.width > MAX_SQUARES:
            raise LimitExceeded(
                f"reaching time {time} in steps of {self.width} passes the limit of "
                f"{MAX_SQUARES:,} steps times age cells"
            )
        return index, time - self.start - index * self.width

    def _mothers(self, generation: int | None) -> int | None:
        if generation is None:
            return None
        if generation < 1:
            raise InvalidInput(f"generation {generation} has no births; the first to have is 1")
        if generation > MAX_GENERATION:
            raise LimitExceeded(f"generation {generation} is past the limit of {MAX_GENERATION}")
        return generation - 1

    def _lazy(self, enclose: Callable[[], list[arb]]) -> Matrix:
        def guarded() -> arb_mat:
            with ctx.workprec(ctx.prec + _GUARD_BITS):
                return _column(enclose())

        return Matrix.lazy(len(self.rates.states), 1, guarded)


def _column(entries: list[arb]) -> arb_mat:
    return arb_mat(len(entries), 1, entries)
