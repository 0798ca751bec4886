"""For each domain: how to build a member, and how to tell that a given value is one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations

from flint import fmpq

from ...numeric import matrices as kernel
from ...numeric import rates
from ...numeric.errors import InvalidInput
from ...numeric.matrix import Matrix
from ...numeric.real import Real, certain_sign, rational
from ...symbolic.evaluation import Value, relate
from ...symbolic.evaluation.closure import Closure
from ...symbolic.evaluation.values import matrix
from ...symbolic.statement import Domain, Family, Functions, Integers, Interval, Sized, Variable
from . import matrices, scalars
from .choices import Choices
from .rate_models import rate_model
from .relatives import relative

Point = dict[str, Value]


def _square(a: Matrix, n: int) -> bool:
    return a.shape == (n, n) and bool(relate(a, ">=", fmpq(0)))


def _is_leslie(a: Matrix, n: int) -> bool:
    if not _square(a, n) or not relate(a.submatrix([0], range(n)).total(), ">", fmpq(0)):
        return False
    return all(
        relate(a[i, j], ">", fmpq(0)) and relate(a[i, j], "<=", fmpq(1))
        if j == i - 1
        else relate(a[i, j], "==", fmpq(0))
        for i in range(1, n)
        for j in range(n)
    )


def _is_survival(a: Matrix, n: int) -> bool:
    return _square(a, n) and bool(relate(Matrix(1, n, [1] * n) @ a, "<", fmpq(1)))


def _is_vector(v: Matrix, n: int) -> bool:
    return v.shape == (n, 1) and bool(relate(v, ">=", fmpq(0)) and relate(v, "!=", fmpq(0)))


def _is_states(v: Matrix, n: int) -> bool:
    listed = all(isinstance(x, fmpq) and x.q == 1 and 1 <= x <= n for x in v.entries)
    return listed and 0 < len(set(v.entries)) == v.rows < n


def _is_rate_model(model: rates.RateModel, n: int) -> bool:
    closed = all(relate(group.immigration, "==", fmpq(0)) for group in model.groups)
    return (
        len(model.states) == n
        and closed
        and kernel.is_irreducible(rates.net_reproduction_matrix(model))
        and certain_sign(rates.total_reproductive_value(model, fmpq(0)), "V(0)") > 0
    )


_FAMILIES: dict[Family, tuple[Callable[[Choices, int], Value], Callable[[Value, int], bool]]] = {
    "matrix": (matrices.nonnegative, _square),
    "positive_matrix": (
        matrices.positive,
        lambda a, n: _square(a, n) and bool(relate(a, ">", fmpq(0))),
    ),
    "irreducible": (matrices.irreducible, lambda a, n: _square(a, n) and kernel.is_irreducible(a)),
    "primitive": (matrices.primitive, lambda a, n: _square(a, n) and kernel.is_primitive(a)),
    "leslie": (matrices.leslie, _is_leslie),
    "survival": (matrices.survival, _is_survival),
    "vector": (matrices.vector, _is_vector),
    "states": (matrices.states, _is_states),
    "rates": (rate_model, _is_rate_model),
}


def size_of(domain: Sized, point: Mapping[str, Value]) -> int:
    return domain.size if isinstance(domain.size, int) else int(point[domain.size].p)


def build(choose: Choices, domain: Domain, point: Point, landmarks: Sequence[fmpq] = ()) -> Value:
    """A member of the domain, given the earlier variables. InvalidInput if there is none."""
    match domain:
        case Interval():
            earlier = [value for value in point.values() if isinstance(value, fmpq)]
            return scalars.number(choose, domain, [*landmarks, *earlier])
        case Integers(low, high):
            if high - low > 20 and choose.one_in(4):
                named = (int(x.p) + step for x in landmarks if x.q == 1 for step in (0, -1, 1))
                ends = (low, high, low + 1, high - 1, 0, 1, *named)
                return fmpq(choose.pick([k for k in ends if low <= k <= high]))
            if high - low > 1000 and choose.one_in(3):  # Each order of magnitude alike.
                high = low + ((high - low) >> choose.below((high - low).bit_length()))
            return fmpq(choose.between(low, high))
        case Functions():
            return scalars.function(choose)
    n = size_of(domain, point)
    if n < (2 if domain.family == "states" else 1):
        raise InvalidInput(f"{domain.family}({n}) is empty")
    draw, is_member = _FAMILIES[domain.family]
    fresh = draw(choose, n)
    squares = [x for x in point.values() if isinstance(x, Matrix) and x.shape == (n, n)]
    if squares and domain.family not in ("states", "rates") and choose.one_in(4):
        related = relative(choose, choose.pick(squares), fresh)
        return related if is_member(related, n) else fresh
    return fresh


def contains(domain: Domain, value: Value, point: Mapping[str, Value]) -> bool:
    """Whether the value is certainly a member; raises Unresolved if that cannot be told."""
    match domain:
        case Interval(low, high, low_open, high_open):
            return (
                isinstance(value, fmpq | Real)
                and (low is None or bool(relate(value, ">" if low_open else ">=", rational(low))))
                and (
                    high is None or bool(relate(value, "<" if high_open else "<=", rational(high)))
                )
            )
        case Integers(low, high):
            return isinstance(value, fmpq) and value.q == 1 and low <= value <= high
        case Functions():
            return isinstance(value, Closure) and value.is_plainly_continuous()
    if isinstance(value, rates.RateModel) != (domain.family == "rates"):
        return False
    member = value if domain.family == "rates" else matrix(value)
    return _FAMILIES[domain.family][1](member, size_of(domain, point))


def all_points(variables: Sequence[Variable], point: Point) -> Iterator[Point]:
    """Every point, for variables that are all `is_finite`."""
    if not variables:
        yield point
        return
    domain = variables[0].domain
    if isinstance(domain, Integers):
        members = map(fmpq, range(domain.low, domain.high + 1))
    else:
        assert isinstance(domain, Sized)
        n = size_of(domain, point)
        members = (Matrix.column(s) for k in range(1, n) for s in combinations(range(1, n + 1), k))
    for member in members:
        yield from all_points(variables[1:], {**point, variables[0].name: member})


def is_finite(domain: Domain) -> bool:
    return isinstance(domain, Integers) or (isinstance(domain, Sized) and domain.family == "states")
