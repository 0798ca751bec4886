"""A grid of squares in the Lexis plane, on each of which the rates are constant."""

import math
from functools import cached_property

from flint import arb_mat, ctx, fmpq

from ..errors import LimitExceeded
from ..rates.balls import norm_bound, series_length
from ..rates.model import AgeGroup
from .model import VaryingRates
from .taylor import Calculus, Profile, Transfer, added, constant, constant_transfer

MAX_AGE_CELLS = 1000
MAX_STEP_RATE = 20


class Flow:
    """The equation x' = rates x + forcing over one step."""

    def __init__(self, calculus: Calculus, rates: arb_mat) -> None:
        self._calculus, self._rates = calculus, rates

    @cached_property
    def _forwards(self) -> Transfer:
        return self._calculus.exponential(self._rates)

    @cached_property
    def _backwards(self) -> Transfer:
        return self._calculus.exponential(-self._rates)

    def carried(self, profile: Profile) -> Profile:
        """s ↦ exp(rates s) profile(s)."""
        return self._calculus.apply(self._forwards, profile)

    def gathered(self, forcing: Profile) -> Profile:
        """s ↦ x(s), from x(0) = 0."""
        return self.carried(self._calculus.running(self._calculus.apply(self._backwards, forcing)))

    def solved(self, start: Profile, forcing: Profile) -> Profile:
        return added(self.carried(start), self.gathered(forcing))


class Square:
    def __init__(self, calculus: Calculus, group: AgeGroup) -> None:
        transitions, fertility = group.transitions.ball(), group.fertility.ball()
        self.ageing = Flow(calculus, transitions)
        self.with_births = Flow(calculus, transitions + fertility)
        self.fertility = constant_transfer(fertility)
        self.is_fertile = not all(x.is_zero() for x in fertility.entries())


class Grid:
    """Steps count from `start`, and age cells from 0 up to the open group. For one precision."""

    def __init__(self, rates: VaryingRates, start: fmpq) -> None:
        self.rates, self.start, self.width = rates, start, step_width(rates, start)
        self.cells = int(rates.ages[-1] / self.width)
        fastest = max(
            float(norm_bound(group.transitions.ball()) + norm_bound(group.fertility.ball()))
            for table in rates.tables
            for group in table.groups
        )
        reach = fastest * float(self.width)
        if reach > MAX_STEP_RATE:
            raise LimitExceeded(
                f"the rates of one age group add up to {fastest:.3g} a year, past the limit of "
                f"{MAX_STEP_RATE} a step of {self.width} years; use narrower age groups"
            )
        # Too few terms only widen the enclosures, and a higher precision brings more.
        self.calculus = Calculus(self.width, series_length(reach / 2, ctx.prec) + 2)
        self.nobody = constant(arb_mat(len(rates.states), 1).entries())
        self._rows: dict[int, list[Square]] = {}

    def square(self, step: int, cell: int) -> Square:
        """Cells from `cells` on are the open group."""
        table = self.rates.period_table(self.start + step * self.width)
        if id(table) not in self._rows:
            squares = [Square(self.calculus, group) for group in table.groups]
            groups = (table.group_at(k * self.width) for k in range(self.cells + 1))
            self._rows[id(table)] = [squares[group] for group in groups]
        return self._rows[id(table)][min(cell, self.cells)]


def step_width(rates: VaryingRates, start: fmpq) -> fmpq:
    """The longest step that divides every age group and every period after the start."""
    lengths = [*rates.ages, *(time - start for time in rates.times[1:] if time > start)]
    width = fmpq(math.gcd(*(int(x.p) for x in lengths)), math.lcm(*(int(x.q) for x in lengths)))
    if rates.ages[-1] / width > MAX_AGE_CELLS:
        raise LimitExceeded(
            f"the age groups, the periods and the start have no common step longer than {width}, "
            f"which passes the limit of {MAX_AGE_CELLS} steps a life; round them"
        )
    return width
