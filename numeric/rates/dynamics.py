"""Births, densities, head counts and total reproductive value at a given time.

All of them come from stepping the population forwards, with the model's immigration; pass
`without_immigration(model)` for the closed population.
"""

from collections.abc import Callable
from typing import TypeVar

from flint import arb, arb_mat, arb_poly, ctx, fmpq

from ..matrix import Matrix
from ..real import Number, Real, total
from .balls import advance, joined, norm_bound, series_length
from .building import checked_time, with_counts, without_immigration
from .cohorts import carried, immigrant_births_limit
from .curves import Flow, constant, polynomials, value_at
from .model import RateModel
from .projection import Plan, Projection
from .schedule import is_zero, remembered
from .stable import newborn_values, value_equation, value_within

T = TypeVar("T")


class _Projections:
    """The projections of one model under one plan, one for each precision."""

    def __init__(self, model: RateModel, plan: Plan) -> None:
        self.model, self.plan = model, plan
        self._running: dict[int, Projection] = {}

    def reader(
        self, time: fmpq, read: Callable[[Projection, int, fmpq], T], *, is_history: bool = False
    ) -> Callable[[], T]:
        """A routine that runs to `time` and reads. Only births are kept from earlier steps."""
        step, share = self.plan.locate(time)

        def enclose() -> T:
            with ctx.workprec(ctx.prec + self.plan.guard_bits(time)):
                # It is put back only after a full run, so an interrupted one is never reused.
                projection = self._running.pop(ctx.prec, None)
                if projection is None or (len(projection.births) > step + 1 and not is_history):
                    projection = Projection(self.model, self.plan)
                projection.run_to(step)
                self._running[ctx.prec] = projection
                return read(projection, step, share)

        return enclose

    def births(self, time: fmpq) -> Matrix:
        read = self.reader(time, lambda p, step, s: value_at(p.births[step], s), is_history=True)
        return Matrix.lazy(len(self.model.states), 1, read)


def births(model: RateModel, time: Number | int) -> Matrix:
    """B(t), the births a year by state."""
    t = checked_time(time, "the time")
    if t == 0 or not model.schedule.widths:
        parts = [group.fertility @ group.population for group in model.groups]
        return sum(parts[1:], parts[0])
    return _renewing(model).births(t)


def initial_births(model: RateModel, time: Number | int) -> Matrix:
    """G(t), the births a year to those who were there at time 0."""
    t = checked_time(time, "the time")
    if t >= model.schedule.end:
        return Matrix.column([0] * len(model.states))
    return _founders(model).births(t)


def immigrant_births(model: RateModel, time: Number | int) -> Matrix:
    """H(t), the births a year to those who came after time 0."""
    t = checked_time(time, "the time")
    return (
        immigrant_births_limit(model) if t >= model.schedule.end else _immigrants(model).births(t)
    )


def population_density(model: RateModel, age: Number | int, time: Number | int) -> Matrix:
    """p(a, t) by state. On the line a = t it is that of the initial population's youngest."""
    a, t, n = checked_time(age, "the age"), checked_time(time, "the time"), len(model.states)
    if t > a:
        start, density = fmpq(0), births(model, t - a)
    else:
        start, k = a - t, model.group_at(a - t)
        is_spread = start < model.ages[k] + model.widths[k]
        density = model.groups[k].population.scaled(int(is_spread) / model.widths[k])
    if start == a:
        return density
    return Matrix.lazy(n, 1, lambda: carried(model, density.ball(), start, a))


def population_by_group(model: RateModel, time: Number | int) -> Matrix:
    """Heads at time t, with a row for each age group and a column for each state."""
    t = checked_time(time, "the time")
    if t == 0:
        return Matrix.from_rows([group.population.entries for group in model.groups])

    def read(projection: Projection, _: int, share: fmpq) -> arb_mat:
        return joined([[value_at(g.heads, share).transpose()] for g in projection.groups])

    return Matrix.lazy(len(model.groups), len(model.states), _everyone(model).reader(t, read))


def total_population(model: RateModel, time: Number | int) -> Number:
    return total(population_by_group(model, time).entries)


def total_reproductive_value(model: RateModel, time: Number | int) -> Number:
    """V(t) = ∫ <v(a), p(a, t)> da, where the values of newborns sum to 1.

    The integral is taken over the projected population. Fisher's theorem is not used.
    """
    t = checked_time(time, "the time")
    newborn_values(model)
    projections = _renewing(model)

    def read(projection: Projection, step: int, share: fmpq) -> arb:
        bands = range(len(projection.groups))
        entered = (
            _value_of_entrants(model, k, projection, projections.plan, step, share) for k in bands
        )
        stayed = (_value_of_founders(model, k, t) for k in bands if t < model.widths[k])
        return sum(stayed, sum(entered, arb(0)))

    return Real(projections.reader(t, read))


def _value_of_founders(model: RateModel, band: int, time: fmpq) -> arb:
    """The value of those whose cohort has been in the band since time 0; their density is flat."""
    group, width, end = model.groups[band], model.widths[band], model.ages[band + 1]
    counts, arrivals = group.population.ball() / width, group.immigration.ball() / width
    density, _ = advance(group.transitions.ball(), counts, arrivals, time)
    rates, forcing = value_equation(model, band)
    _, values = advance(rates, value_within(model, band, end), forcing, width - time)
    return (values.transpose() * density)[0, 0]


def _value_of_entrants(
    model: RateModel, band: int, projection: Projection, plan: Plan, step: int, share: fmpq
) -> arb:
    """The value of the cohorts that entered the band after time 0, step by step of their entry."""
    if step + share == 0:
        return arb(0)
    n, state, group = len(model.states), projection.groups[band], model.groups[band]
    inflows, h = list(state.inflows), plan.step
    years = (len(inflows) - 1 + share) * h  # Spent in the band by the earliest of them.
    rates, arrivals = group.transitions.ball(), group.immigration.ball() / model.widths[band]
    value_rates, value_forcing = value_equation(model, band)
    speed = max(float(norm_bound(matrix * h)) for matrix in (rates, value_rates))
    degree = series_length(max(speed, 1e-3), ctx.prec - 8)
    # A later entry means a lower age, so all three run backwards through the band.
    ageing, valuing = Flow(-rates * h, degree), Flow(value_rates * h, degree)
    joining, earning = constant(-arrivals * h, degree), constant(value_forcing * h, degree)
    has_arrivals, nobody = not is_zero(group.immigration), arb_mat(n, 1)

    def after(spent: fmpq) -> tuple[arb_mat, arb_mat, arb_mat]:
        joined_since = advance(rates, nobody, arrivals, spent)[0] if has_arrivals else nobody
        worth = value_within(model, band, model.ages[band] + spent)
        return (rates * spent).exp(), worth, joined_since

    survival, value, immigrants = after(years)
    result = arb(0)
    for index, inflow in enumerate(inflows):
        if index and plan.damps:
            survival, value, immigrants = after(years - index * h)
        survivals, values = ageing.solve(survival), valuing.solve(value, earning)
        survival, value = value_at(survivals, 1), value_at(values, 1)
        density = [arb_poly()] * n
        if has_arrivals:
            joiners = ageing.solve(immigrants, joining)
            immigrants, density = value_at(joiners, 1), polynomials(joiners)
        entering = polynomials(inflow)
        for cell, chance in enumerate(polynomials(survivals)):
            density[cell // n] = density[cell // n] + chance * entering[cell % n]
        products = (v * p for v, p in zip(polynomials(values), density, strict=True))
        integral = sum(products, arb_poly()).integral()
        # The earliest step has partly left the band, and the latest has partly not yet come.
        low = share if index == 0 and len(inflows) > state.delay else 0
        high = share if index == len(inflows) - 1 else 1
        result += integral(arb(high)) - integral(arb(low))
    return result * h


@remembered
def _renewing(model: RateModel) -> _Projections:
    return _Projections(model, Plan.of(model))


@remembered
def _everyone(model: RateModel) -> _Projections:
    return _Projections(model, Plan.of(model, counts_all=True))


@remembered
def _founders(model: RateModel) -> _Projections:
    return _Projections(without_immigration(model), Plan.of(model, renews=False))


@remembered
def _immigrants(model: RateModel) -> _Projections:
    arrivals = with_counts(model, immigration=[group.immigration for group in model.groups])
    return _Projections(arrivals, Plan.of(model, renews=False))
