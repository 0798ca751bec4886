"""Numbers that add up a whole life: reproduction numbers, life expectancy and generation times.

Each is a series in powers of a matrix. States that yield nothing are left out first; the series
is infinite if it diverges on the others, even on one that no newborn reaches.
"""

from collections.abc import Sequence

from flint import arb

from ..elementary import log
from ..errors import InvalidInput, Undefined, Unresolved
from ..matrix import Matrix
from ..real import Number, Real, ball, certain_sign, total
from ..scalars import INFINITY, Infinity
from .eigenvectors import dual_pair
from .flows import ONE, ZERO, Flows, flows_of, is_small_and_nonnegative, known_sign
from .growth import dominant_classes, radius, spectral_radius
from .series import MAY_CANCEL, dies_out, exact_returns, series_radius, summed
from .structure import split_states


def type_reproduction(K: Matrix, states: Sequence[int]) -> Number | Infinity:
    """The radius of Σ K₊K₋ʲ, where K₊ keeps the rows of these states and K₋ the others."""
    targets, others = split_states(K.order(), states)
    if not targets:
        raise InvalidInput("at least one state must be chosen")
    if is_small_and_nonnegative(K):
        returns = exact_returns(K, targets, others)
        if returns is not None:
            return spectral_radius(returns)
    flows = flows_of(K)
    rest = flows.restricted(others)
    sources = set().union(*(flows.rows[i] for i in targets))
    live = sorted(rest.upstream([k for k, j in enumerate(others) if j in sources]))
    between = [others[k] for k in live]
    return series_radius(
        K.submatrix(targets, targets),
        K.submatrix(targets, between),
        rest.restricted(live),
        K.submatrix(between, targets),
    )


def net_reproduction(U: Matrix, F: Matrix) -> Number | Infinity:
    """The radius of Σ FUʲ, for survival U and fertility F."""
    survival, fertility = _parts(U, F)
    newborn = [i for i, row in enumerate(fertility.rows) if row]
    live = sorted(survival.upstream(list(set().union(*fertility.rows))))
    count = len(newborn)
    return series_radius(
        Matrix(count, count, [ZERO] * count**2),
        F.submatrix(newborn, live),
        survival.restricted(live),
        Matrix(len(live), count, (ONE if i == j else ZERO for i in live for j in newborn)),
    )


def life_expectancy(U: Matrix) -> Matrix:
    """The expected number of steps alive, the present one included, by starting class."""
    flows = flows_of(U)
    lasting = [
        states[0]
        for states, block in zip(flows.classes, flows.blocks, strict=True)
        if not dies_out(block)
    ]
    if lasting and not flows.nonnegative:
        raise Unresolved(MAY_CANCEL)
    endless = flows.upstream(lasting)
    mortal = [state for state in range(flows.order) if state not in endless]
    ones = Matrix.column([ONE] * len(mortal))
    steps = iter(summed(flows.restricted(mortal).transposed(), ones).entries)
    return Matrix.column(INFINITY if i in endless else next(steps) for i in range(flows.order))


def mean_age_of_mothers(U: Matrix, F: Matrix) -> Number:
    """λ v·w / v·Fw: the mean age of the mothers of newborns weighted by reproductive value."""
    _, fertility = _parts(U, F)
    flows = flows_of(U + F)
    v, w = dual_pair(flows)
    births = total(
        value * total(flow * w[j] for j, flow in row.items())
        for value, row in zip(v, fertility.rows, strict=True)
    )
    if certain_sign(births, "the value of births") == 0:
        raise Undefined("the stable population has no births of any reproductive value")
    return 1 / births * radius(flows)


def generation_time(U: Matrix, F: Matrix) -> Number:
    """log R₀ / log λ; at λ = 1 its limit, which is the mean age of mothers."""
    reproduction = net_reproduction(U, F)
    if isinstance(reproduction, Infinity):
        raise Undefined("the net reproduction number is infinite")
    growth = spectral_radius(U + F)
    if not certain_sign(reproduction, "R₀") or not certain_sign(growth, "the growth rate"):
        raise Undefined("the population has no lasting offspring, so it has no generations")
    side = known_sign(growth - 1)
    if side is None:
        return _generation_time_near_one(U, F, reproduction)
    if side:
        return log(reproduction) / log(growth)
    if certain_sign(reproduction - 1, "R₀ - 1") != 0:
        raise Undefined("λ is 1 but R₀ is not, as happens when a class never dies")
    return _critical_generation_time(U, F)


def _critical_generation_time(U: Matrix, F: Matrix) -> Number:
    """The limit as F is scaled. Of tied groups, the quickest leads above 1, the slowest below."""
    flows = flows_of(U + F)
    groups = [flows.classes[k] for k in dominant_classes(flows)]
    if len(groups) == 1:
        return mean_age_of_mothers(U, F)
    if not all(part.nonnegative for part in _parts(U, F)):
        raise Unresolved("with negative entries, only one group of classes may be dominant")
    first, *others = (mean_age_of_mothers(U.submatrix(g, g), F.submatrix(g, g)) for g in groups)
    if any(certain_sign(age - first, "the gap between two generation times") for age in others):
        raise Undefined(
            "several groups of classes have λ = 1 but different generation times, so the limits "
            "from above and from below differ"
        )
    return first


def _generation_time_near_one(U: Matrix, F: Matrix, reproduction: Number) -> Number:
    """By the mean value theorem, the mean age of mothers with F over a number from 1 to R₀."""
    survival, fertility = _parts(U, F)
    if not (survival.nonnegative and fertility.nonnegative and dies_out(survival)):
        raise Unresolved("the growth rate could not be told from 1")
    scale = Real(lambda: (1 / ball(reproduction)).union(arb(1)))
    return mean_age_of_mothers(U, F.scaled(scale))


def _parts(U: Matrix, F: Matrix) -> tuple[Flows, Flows]:
    if U.order() != F.order():
        raise InvalidInput(f"survival has order {U.rows}, but fertility has order {F.rows}")
    return flows_of(U), flows_of(F)
