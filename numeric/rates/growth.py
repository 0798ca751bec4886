"""Reproduction: Ψ̂, the net reproduction matrix K = Ψ̂(0), and the intrinsic rate r0."""

import math
from collections.abc import Callable
from functools import reduce

from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq

from ..elementary import exp, maximum
from ..errors import InvalidInput, LimitExceeded, Undefined
from ..matrix import Matrix
from ..precision import FIRST_BITS
from ..real import AtPrecision, Number, Real, ball, certain_sign, reciprocal
from ..scalars import Complex
from .balls import Balls
from .building import scale_fertility
from .crossing import Crossing
from .exact import exact_rate, exact_transform
from .laplace import transform_of
from .model import RateModel
from .schedule import Schedule, remembered
from .structure import Block, blocks, parenthood

MAX_DERIVATIVE = 20
_KNOWN_CRITICAL = "known to be critical"


def maternity_transform(model: RateModel, z: Number | Complex | int, order: int = 0) -> Matrix:
    """That derivative of Ψ̂ at z. The entries are `Complex` if z is."""
    return _transform(model.schedule, z, order)


def maternity_transform_ball(model: RateModel, z: acb | arb, order: int = 0) -> acb_mat:
    """That derivative of Ψ̂, enclosed for every point of z at the working precision."""
    return acb_mat(_derivative(model.schedule, z, checked_order(order)))


@remembered
def net_reproduction_matrix(model: RateModel) -> Matrix:
    """K: entry (i, j) is the daughters born in state i to one woman born in state j."""
    return maternity_transform(model, 0)


def is_irreducible(model: RateModel) -> bool:
    """Whether K is irreducible; a 1×1 matrix must be positive."""
    return any(len(block.states) == len(model.states) for block in blocks(model.schedule))


@remembered
def intrinsic_rate(model: RateModel) -> Number:
    """The real r0 at which Ψ̂ has spectral radius 1. No root lies further right."""
    return reduce(_larger, [block_rate(schedule) for schedule in _distinct_schedules(model)])


@remembered
def net_reproduction_rate(model: RateModel) -> Number:
    """R0, the spectral radius of K."""
    if not blocks(model.schedule):
        return fmpq(0)
    return reduce(_larger, [_block_reproduction(s) for s in _distinct_schedules(model)])


@remembered
def at_replacement(model: RateModel) -> RateModel:
    """The model with all fertility divided by R0. Its intrinsic rate is exactly 0."""
    leaders = _leaders(model, _block_reproduction, "the gap between two net reproduction rates")
    scaled = scale_fertility(model, reciprocal(_block_reproduction(leaders[0].schedule)))
    for block in blocks(scaled.schedule):
        if any(block.states == leader.states for leader in leaders):
            vars(block.schedule)[_KNOWN_CRITICAL] = True
    return scaled


@remembered
def block_rate(schedule: Schedule) -> Number:
    """The intrinsic rate of an irreducible schedule."""
    if _KNOWN_CRITICAL in vars(schedule):
        return fmpq(0)
    exact = exact_rate(schedule)
    if exact is not None:
        return exact
    return Real(Crossing(lambda r, count: transform_of(schedule).taylor(r, count)).enclose)


def dominant_blocks(model: RateModel, among: list[Block] | None = None) -> list[Block]:
    """The blocks with the greatest intrinsic rate."""
    return _leaders(model, block_rate, "the gap between two intrinsic rates", among)


def checked_order(order: int) -> int:
    if order < 0:
        raise InvalidInput(f"the order of a derivative is {order}, but it cannot be negative")
    if order > MAX_DERIVATIVE:
        raise LimitExceeded(f"derivative {order} is past the limit of {MAX_DERIVATIVE}")
    return order


def lazy_at(
    z: Number | Complex | int, rows: int, columns: int, enclose: Callable[[arb | acb], Balls]
) -> Matrix:
    """The matrix that `enclose` encloses at z: real for a real z, else with `Complex` entries."""
    if not isinstance(z, Complex):
        return Matrix.lazy(rows, columns, lambda: enclose(ball(z)))
    return lazy_complex(rows, columns, lambda: enclose(z.ball()))


def lazy_complex(rows: int, columns: int, enclose: Callable[[], acb_mat]) -> Matrix:
    shared = AtPrecision(enclose)
    cells = ((i, j) for i in range(rows) for j in range(columns))
    return Matrix(rows, columns, (Complex.lazy(lambda c=c: shared()[c]) for c in cells))


def _transform(schedule: Schedule, z: Number | Complex | int, order: int) -> Matrix:
    checked_order(order)
    if (
        isinstance(z, fmpq | int)
        and (exact := exact_transform(schedule, fmpq(z), order)) is not None
    ):
        return Matrix.from_exact(exact)
    n = len(schedule.newborn)
    lazy = lazy_at(z, n, n, lambda point: _derivative(schedule, point, order))
    zero = Complex.of(0) if isinstance(z, Complex) else fmpq(0)
    pairs = zip(lazy.entries, parenthood(schedule).flat, strict=True)
    return Matrix(n, n, (entry if possible else zero for entry, possible in pairs))


def _derivative(schedule: Schedule, z: arb | acb, order: int) -> Balls:
    return transform_of(schedule).taylor(z, order + 1)[order] * math.factorial(order)


@remembered
def _block_reproduction(schedule: Schedule) -> Number:
    rate = block_rate(schedule)
    if isinstance(rate, fmpq) and rate == 0:
        return fmpq(1)
    matrix = _transform(schedule, 0, 0)
    if matrix.rows == 1:
        return matrix[0, 0]

    def discounted(s: arb, count: int) -> list[arb_mat]:
        value = matrix.ball() * (-s).exp()
        return [value, -value][:count]

    # e^(-s) K has spectral radius 1 at s = log R0.
    return exp(Real(Crossing(discounted).enclose))


def _distinct_schedules(model: RateModel) -> list[Schedule]:
    schedules = list(dict.fromkeys(block.schedule for block in blocks(model.schedule)))
    if not schedules:
        raise Undefined(
            "every line of descent ends after a few generations (R0 = 0), "
            "so the characteristic equation has no root"
        )
    return schedules


def _leaders(
    model: RateModel,
    measure: Callable[[Schedule], Number],
    gap: str,
    among: list[Block] | None = None,
) -> list[Block]:
    _distinct_schedules(model)
    candidates = list(blocks(model.schedule)) if among is None else among
    # From the top down, so that a tie between two lesser blocks is never looked into.
    if len({block.schedule for block in candidates}) > 1:
        with ctx.workprec(FIRST_BITS):
            candidates = sorted(candidates, key=lambda b: -float(ball(measure(b.schedule))))
    leaders = candidates[:1]
    for block in candidates[1:]:
        side = certain_sign(measure(block.schedule) - measure(leaders[0].schedule), gap)
        leaders = [block] if side > 0 else [*leaders, block] if side == 0 else leaders
    return leaders


def _larger(x: Number, y: Number) -> Number:
    """The greater number itself where a first look decides, so that an exact one stays exact."""
    with ctx.workprec(FIRST_BITS):
        a, b = ball(x), ball(y)
    return x if a > b else y if b > a else maximum(x, y)
