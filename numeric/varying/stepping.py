"""Solve the McKendrick system square by square, by the balance of those who enter and leave.

Those in a cell at the start of a step leave through its top; those who enter at the bottom are in
it at the end. The head count obeys N' = Q N + entries - exits, and births are the sum of M N.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb

from .lexis import Grid
from .taylor import Profile, added, constant, mirrored, negated


@dataclass(frozen=True)
class Step:
    """Lists run over the age cells; `heads` and `entries` end with the open group."""

    densities: list[Profile]  # At the start of the step, as functions of age.
    heads: list[list[arb]]  # At the start of the step.
    entries: list[Profile]  # Through the bottom of each cell, as functions of time.
    births: Profile


class Sweep:
    """One population through time. Its newborn are its own, or those of `mothers`, or none."""

    def __init__(
        self,
        grid: Grid,
        densities: Sequence[Profile],
        oldest: Sequence[arb],
        mothers: "Sweep | None" = None,
        *,
        closed: bool = False,
    ) -> None:
        self.grid, self._mothers, self._closed = grid, mothers, closed
        self._densities, self._oldest = list(densities), list(oldest)
        self._steps: list[Step] = []

    def step(self, index: int) -> Step:
        while len(self._steps) <= index:
            self._advance(len(self._steps))
        return self._steps[index]

    def heads(self, index: int, cell: int) -> Profile:
        """The head count of one cell during one step."""
        step = self.step(index)
        return self._heads(index, cell, step.heads, step.entries)

    def _heads(
        self, index: int, cell: int, heads: list[list[arb]], entries: list[Profile]
    ) -> Profile:
        change = added(entries[cell], *map(negated, entries[cell + 1 : cell + 2]))
        return self.grid.square(index, cell).ageing.solved(constant(heads[cell]), change)

    def _advance(self, index: int) -> None:
        grid, calculus, densities = self.grid, self.grid.calculus, self._densities
        squares = [grid.square(index, cell) for cell in range(grid.cells)]
        heads = [*map(calculus.total, densities), self._oldest]
        newborn = self._mothers.step(index).births if self._mothers else grid.nobody
        exits = [s.ageing.carried(mirrored(x)) for s, x in zip(squares, densities, strict=True)]
        entries = [newborn, *exits]
        births = grid.nobody
        # The first cell comes last: if it is fertile, all other births add to its own mothers.
        for cell in reversed(range(grid.cells)):
            square = squares[cell]
            if not square.is_fertile:
                continue
            if cell == 0 and self._closed:
                change = added(births, negated(exits[0]))
                mothers = square.with_births.solved(constant(heads[0]), change)
            else:
                mothers = self._heads(index, cell, heads, entries)
            births = added(births, calculus.apply(square.fertility, mothers))
        if self._closed:
            entries[0] = births
        self._steps.append(Step(densities, heads, entries, births))
        self._densities = [
            square.ageing.carried(mirrored(y)) for square, y in zip(squares, entries, strict=False)
        ]
        self._oldest = calculus.at(self._heads(index, grid.cells, heads, entries), grid.width)
