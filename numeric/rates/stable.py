"""The stable population: Perron vectors of Ψ̂(r0), age distribution, and reproductive value."""

from dataclasses import dataclass

import numpy as np
from flint import arb_mat, fmpq

from ..elementary import exp
from ..errors import Undefined
from ..matrix import Matrix
from ..real import AtPrecision, Number, ball, certain_sign, reciprocal
from .balls import advance, identity, joined
from .building import checked_time
from .cohorts import survival
from .growth import block_rate, dominant_blocks, maternity_transform
from .model import RateModel
from .schedule import remembered
from .structure import Block, chosen, lineage, moves, positive


@dataclass(frozen=True, eq=False)
class Mode:
    """The dominant blocks among some states, with r0 and Ψ̂(r0)."""

    model: RateModel
    blocks: list[Block]
    within: np.ndarray
    rate: Number
    transform: Matrix

    def feeds(self, source: Block, target: Block) -> bool:
        """Whether a newborn of one block has descendants in the other."""
        reach = lineage(self.model.schedule)
        return source is not target and bool(reach[target.states[0], source.states[0]])

    def is_simple_pole(self) -> bool:
        return not any(self.feeds(a, b) for a in self.blocks for b in self.blocks)

    def right_vector(self, block: Block) -> Matrix:
        """The fixed vector that lives on the block and its descendants."""
        reach = lineage(self.model.schedule)[:, block.states[0]]
        return _fixed_vector(self.transform, block.states[0], reach & self.within)

    def left_vector(self, block: Block) -> Matrix:
        reach = lineage(self.model.schedule)[block.states[0]]
        return _fixed_vector(self.transform.transpose(), block.states[0], reach & self.within)

    def residue(self) -> Matrix:
        """The residue of (I - Ψ̂)^-1 at a simple pole r0: Σ ψ f^T / <f, -Ψ̂' ψ> over the blocks."""
        slope, parts = maternity_transform(self.model, self.rate, 1), []
        for block in self.blocks:
            right, left = self.right_vector(block), self.left_vector(block).transpose()
            parts.append(right @ left.scaled(reciprocal(-(left @ (slope @ right))[0, 0])))
        return sum(parts[1:], parts[0])


def mode_among(model: RateModel, leaders: list[Block], within: np.ndarray) -> Mode:
    rate = block_rate(leaders[0].schedule)
    return Mode(model, leaders, within, rate, maternity_transform(model, rate))


@remembered
def dominant_mode(model: RateModel) -> Mode:
    return mode_among(model, dominant_blocks(model), np.ones(len(model.states), dtype=bool))


@remembered
def stable_births(model: RateModel) -> Matrix:
    """ψ0, the right Perron vector of Ψ̂(r0), with sum 1: the shares of births by state."""
    mode = dominant_mode(model)
    last = [a for a in mode.blocks if not any(mode.feeds(a, b) for b in mode.blocks)]
    return _with_sum_one(mode.right_vector(_only(last, "the stable shares of births")))


@remembered
def newborn_values(model: RateModel) -> Matrix:
    """f0, the left Perron vector of Ψ̂(r0), with sum 1: the reproductive values at birth."""
    mode = dominant_mode(model)
    first = [b for b in mode.blocks if not any(mode.feeds(a, b) for a in mode.blocks)]
    return _with_sum_one(mode.left_vector(_only(first, "the reproductive values")))


def stable_density(model: RateModel, age: Number | int) -> Matrix:
    """e^(-r0 a) L(a) ψ0: the stable population at one age, for one birth a year."""
    years = checked_time(age, "the age")
    cohort = survival(model, years) @ stable_births(model)
    return cohort.scaled(exp(-dominant_mode(model).rate * years))


@remembered
def stable_age_distribution(model: RateModel) -> Matrix:
    """The stable shares, with a row for each age group and a column for each state; sum 1."""
    return _with_sum_one(stable_heads(model, stable_births(model), dominant_mode(model).rate))


def stable_heads(model: RateModel, births: Matrix, rate: Number) -> Matrix:
    """Heads by age group and state, where births have always grown at `rate` up to `births`."""
    n, last = len(model.states), model.groups[-1].transitions
    present = positive(births)[:, 0]
    for group in model.groups:
        present = moves(group.transitions) @ present
    old = chosen(present)
    outflow = Matrix.identity(len(old)).scaled(rate) - last.submatrix(old, old)
    # The integral over the open group converges just if this is a nonsingular M-matrix.
    for size in range(1, len(old) + 1):
        minor = outflow.submatrix(range(size), range(size)).det()
        if certain_sign(minor, "the growth rate plus the rate of decay at old ages") <= 0:
            raise Undefined(
                "the open age group has no finite stable size: "
                "its members die out no faster than births decline"
            )

    def enclose() -> arb_mat:
        density, rows = births.ball(), []
        for group, width in zip(model.groups[:-1], model.widths, strict=False):
            rates = group.transitions.ball() - identity(n) * ball(rate)
            density, heads = advance(rates, density, arb_mat(n, 1), width)
            rows.append([heads.transpose()])
        oldest = arb_mat(1, n)
        if old:
            entering = arb_mat([[density[i, 0]] for i in old])
            for i, x in zip(
                old, outflow.ball().solve(entering, nonstop=True).entries(), strict=True
            ):
                oldest[0, i] = x
        return joined([*rows, [oldest]])

    return Matrix.lazy(len(model.groups), n, enclose)


def reproductive_value_at(model: RateModel, age: Number | int) -> Matrix:
    """The value by state of a woman of this age: her future daughters' f0, discounted at r0."""
    years, n = checked_time(age, "the age"), len(model.states)
    newborn_values(model)
    if years >= model.schedule.end:
        return Matrix.column([0] * n)
    return Matrix.lazy(n, 1, lambda: value_within(model, model.group_at(years), years))


def value_equation(model: RateModel, band: int) -> tuple[arb_mat, arb_mat]:
    """A and f such that the reproductive value obeys v' = A v + f as age falls through the band."""
    group, rate = model.groups[band], ball(dominant_mode(model).rate)
    rates = group.transitions.ball().transpose() - identity(len(model.states)) * rate
    return rates, group.fertility.ball().transpose() * newborn_values(model).ball()


def value_within(model: RateModel, band: int, age: fmpq) -> arb_mat:
    """The reproductive value by the formula of one band, even for an age outside it."""
    rates, forcing = value_equation(model, band)
    at_end = _values_at_edges(model)()[band + 1]
    return advance(rates, at_end, forcing, model.ages[band + 1] - age)[0]


@remembered
def _values_at_edges(model: RateModel) -> AtPrecision[list[arb_mat]]:
    def enclose() -> list[arb_mat]:
        values = [arb_mat(len(model.states), 1)]
        for band in reversed(range(len(model.schedule.widths))):
            rates, forcing = value_equation(model, band)
            values.append(advance(rates, values[-1], forcing, model.widths[band])[0])
        return values[::-1]

    return AtPrecision(enclose)


def _fixed_vector(matrix: Matrix, pivot: int, support: np.ndarray) -> Matrix:
    # Without the pivot the spectral radius on the support is below 1, so the system is regular.
    rest = [i for i in chosen(support) if i != pivot]
    entries: dict[int, Number] = {pivot: fmpq(1)}
    if rest:
        system = Matrix.identity(len(rest)) - matrix.submatrix(rest, rest)
        column = matrix.submatrix(rest, [pivot])
        if system.exact is not None and column.exact is not None:
            solution = Matrix.from_exact(system.exact.solve(column.exact))
        else:
            solution = Matrix.lazy(
                len(rest), 1, lambda: system.ball().solve(column.ball(), nonstop=True)
            )
        entries.update(zip(rest, solution.entries, strict=True))
    return Matrix.column(entries.get(i, 0) for i in range(matrix.rows))


def _with_sum_one(matrix: Matrix) -> Matrix:
    total = matrix.total()
    share = reciprocal(total)
    return matrix.map(lambda x: 1 if x is total else x * share)


def _only(candidates: list[Block], quantity: str) -> Block:
    if len(candidates) > 1:
        raise Undefined(
            f"{quantity} are not unique: {len(candidates)} separate sets of states "
            "reproduce at the same intrinsic rate"
        )
    return candidates[0]
