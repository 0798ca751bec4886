"""How a rate table's cells make a model, kept apart from them so that `rounded` can move them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from flint import fmpq

from ....numeric.matrix import Matrix
from ....numeric.rates import build_model
from ....numeric.rates.model import RateModel
from ....numeric.real import Number, rational, reciprocal
from ....symbolic.tree import Numeral, RateTable
from ..numerals import NumeralError, read_printed
from ..wording import quoted
from .grid import Grid

Quantity: TypeAlias = Literal["mortality", "move", "fertility", "population", "immigration"]


@dataclass(frozen=True)
class Term:
    """One cell's part in the model. `cell` and `per` index the table's cells."""

    quantity: Quantity
    group: int
    origin: int
    destination: int
    cell: int
    per: int | None = None  # For a count: the population that makes it a rate.


@dataclass(frozen=True)
class RatePlan:
    ages: tuple[Fraction, ...]
    states: tuple[str, ...]
    terms: tuple[Term, ...]
    daughters: int | None = None  # The cell with the share of daughters among births.

    def __call__(self, cells: Sequence[Number]) -> RateModel:
        order = len(self.states)
        transitions, fertility = self._zeros(order**2), self._zeros(order**2)
        population, immigration = self._zeros(order), self._zeros(order)
        for term in self.terms:
            value = cells[term.cell]
            if term.per is not None:
                value = value * reciprocal(cells[term.per])
            flow, stay = term.destination * order + term.origin, term.origin * (order + 1)
            match term.quantity:
                case "mortality":
                    transitions[term.group][stay] -= value
                case "move":
                    transitions[term.group][stay] -= value
                    transitions[term.group][flow] = value
                case "fertility":
                    share = 1 if self.daughters is None else cells[self.daughters]
                    fertility[term.group][flow] = value * share
                case "population":
                    population[term.group][term.origin] = value
                case "immigration":
                    immigration[term.group][term.origin] = value
        return build_model(
            [rational(age) for age in self.ages],
            [Matrix(order, order, entries) for entries in transitions],
            [Matrix(order, order, entries) for entries in fertility],
            [Matrix.column(entries) for entries in population],
            [Matrix.column(entries) for entries in immigration],
            self.states,
        )

    def _zeros(self, count: int) -> list[list[Number]]:
        return [[fmpq(0)] * count for _ in self.ages]


def rate_table(
    source: str,
    ages: Sequence[Fraction],
    states: Sequence[str],
    cells: Sequence[Numeral],
    terms: Sequence[Term],
    daughters: Numeral | None,
) -> RateTable:
    share = None if daughters is None else len(cells)
    plan = RatePlan(tuple(ages), tuple(states), tuple(terms), share)
    return RateTable(source, (*cells, daughters) if daughters else tuple(cells), plan)


def share_of_daughters(grid: Grid, options: Mapping[str, str]) -> Numeral | None:
    if "daughters" not in options:
        return None
    try:
        share = read_printed(options["daughters"])
    except NumeralError:
        share = None
    if share is None or not 0 < share.value <= 1:
        cause = f"daughters is {quoted(options['daughters'])}, which is not a share in (0, 1]"
        mend = "Give the share of girls among births: 100/205 for 105 boys to 100 girls."
        raise grid.fault(None, None, cause, mend)
    return share
