"""What a referee should ask about a rate table."""

from collections.abc import Iterable, Iterator

from flint import fmpq

from ...numeric import matrices, rates
from ...numeric.matrices.flows import flows_of
from ...numeric.matrix import Matrix
from ...numeric.rates import RateModel
from ..reading.wording import listed
from . import rate_measures as measures
from .fertility_scale import PER_THOUSAND, scale_warnings
from .measuring import attempt, rough

# Rough marks for human populations; they prompt a question and decide nothing.
_HUMAN_FIRST_BIRTHS = (8, 25)
_MOST_DAUGHTERS = 4.2
_LONG_LIFE, _MANY_DAUGHTERS_FOR_LONG_LIFE = 78, 1.4


def rate_warnings(model: RateModel, *, daughters_only: bool) -> Iterator[str]:
    yield from _structure(model)
    yield from _mortality(model)
    yield from _fertility(model, daughters_only)


def _structure(model: RateModel) -> Iterator[str]:
    order = len(model.states)
    links = Matrix(order, order, [0] * order**2)
    for group in model.groups:
        links += group.fertility
    newborn = [i for i, row in enumerate(flows_of(links).rows) if row]
    if not newborn:
        yield "All fertility is zero: nobody is born."
        return
    present = set(newborn)
    for group in model.groups:
        present = flows_of(group.transitions).downstream(present)
    if unreached := set(range(order)) - present:
        yield f"Nobody born in the model reaches {_named(model, unreached)}. Is a move missing?"
    if order > 1 and not rates.is_irreducible(model):
        yield (
            "The net reproduction matrix is reducible: newborns of some state have no descendants "
            "born in some state. Long-run growth may depend on the first population."
        )
    period = attempt(lambda: matrices.period(rates.net_reproduction_matrix(model)))
    if period is not None and period > 1:
        yield (
            f"The net reproduction matrix is periodic: descendants return to a state of birth only "
            f"every {period} generations, so shares by generation do not settle."
        )


def _mortality(model: RateModel) -> Iterator[str]:
    deaths = [
        [-sum(column.values()) for column in flows_of(group.transitions).columns]
        for group in model.groups
    ]
    if spared := [j for j, rate in enumerate(deaths[-1]) if rate == 0]:
        where = f" in {_named(model, spared)}" if len(model.states) > 1 else ""
        yield f"The death rate of the open age group is zero{where}."
    for group, row in zip(model.groups, deaths, strict=True):
        if _is_human(model) and any(group.fertility.entries) and max(row) >= fmpq(1, 2):
            yield (
                f"Mortality may be per thousand: the death rate is {rough(max(row))} a year in "
                f"the fertile group from age {group.start}."
            )
            return


def _fertility(model: RateModel, daughters_only: bool) -> Iterator[str]:
    gross = max(map(float, measures.gross_reproduction(model).entries))
    net = attempt(lambda: float(rates.net_reproduction_rate(model)))
    life = attempt(lambda: min(map(float, measures.life_expectancy(model).entries))) or 0
    # In a state that women pass through, such as a parity, the gross rate overstates.
    daughters = gross if len(model.states) == 1 or net is None else net
    if _is_human(model) and gross >= PER_THOUSAND:
        yield (
            f"Fertility may be per thousand: the gross reproduction rate is {gross:.4g}. "
            "Rates must be per person-year."
        )
    elif _is_human(model) and not daughters_only and _are_many(daughters, life):
        yield (
            f"Fertility may count both sexes: {daughters:.4g} daughters a woman are many where "
            f"life expectancy is {life:.0f} years. A one-sex model counts daughters only."
        )
    else:
        yield from scale_warnings(net, daughters_only=daughters_only)


def _are_many(daughters: float, life: float) -> bool:
    return daughters >= (_MANY_DAUGHTERS_FOR_LONG_LIFE if life >= _LONG_LIFE else _MOST_DAUGHTERS)


def _is_human(model: RateModel) -> bool:
    """Whether childbearing starts at about a human age."""
    first = next((g.start for g in model.groups if any(g.fertility.entries)), 0)
    return _HUMAN_FIRST_BIRTHS[0] <= float(first) <= _HUMAN_FIRST_BIRTHS[1]


def _named(model: RateModel, states: Iterable[int]) -> str:
    names = [model.states[state] for state in sorted(states)]
    return f"{'state' if len(names) == 1 else 'states'} {listed(names)}"
