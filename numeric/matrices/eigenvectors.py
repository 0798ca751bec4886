"""Eigenvectors for the spectral radius, and the quantities that are made of them.

A nonnegative matrix has one nonnegative right eigenvector for each dominant class that feeds no
other dominant class. It is positive downstream of that class and exactly zero elsewhere. Left
eigenvectors are the mirror image. With negative entries, the radius must be a simple eigenvalue.
"""

from collections.abc import Callable
from functools import cache, partial

from flint import acb, arb, arb_mat, ctx, fmpq_mat, fmpq_poly

from ..annihilators import MAX_DEGREE
from ..errors import InvalidInput, LimitExceeded, Undefined, Unresolved
from ..matrix import Matrix
from ..precision import FIRST_BITS
from ..real import AtPrecision, Number, Real, ball, certain_sign, total
from ..scalars import Complex
from .field import InField, as_member
from .flows import ONE, ZERO, Flows, flows_of, remembered
from .growth import dominant_classes, radius
from .limits import GUARD_BITS, MAX_DERIVATIVES, SMALL_ORDER
from .resolvent import shifted, solve_shifted
from .spectrum import enclosures, near_modulus
from .structure import split_states


def stable_distribution(A: Matrix) -> Matrix:
    """The right eigenvector for the spectral radius, scaled to sum to 1."""
    w = right_vector(flows_of(A))
    size = total(w)
    if certain_sign(size, "the sum of the eigenvector") == 0:
        raise Undefined("the dominant eigenvector sums to zero")
    return Matrix.column(_divided(w, size))


def reproductive_value(A: Matrix, reference: int = 0) -> Matrix:
    """The left eigenvector for the spectral radius, scaled to be 1 in the reference state."""
    split_states(A.order(), [reference])
    v = left_vector(flows_of(A))
    if certain_sign(v[reference], "the reproductive value of the reference class") == 0:
        raise Undefined(
            f"class {reference + 1} has no reproductive value, so values cannot be scaled to it"
        )
    values = _divided(v, v[reference])
    values[reference] = ONE
    return Matrix.column(values)


def sensitivity(A: Matrix) -> Matrix:
    """The derivative of the spectral radius by each entry: v_i w_j / v·w."""
    flows = flows_of(A)
    _check_derivatives(flows.order**2)
    v, w = limit_pair(flows)
    return Matrix(flows.order, flows.order, (x * y for x in v for y in w))


def elasticity(A: Matrix) -> Matrix:
    """The derivative of the logarithm of the spectral radius by that of each entry."""
    flows = flows_of(A)
    _check_derivatives(sum(map(len, flows.rows)))
    order, root = flows.order, radius(flows)
    if certain_sign(root, "the spectral radius") == 0:
        raise Undefined("the growth rate is zero, so it has no proportional change")
    v, w = limit_pair(flows)
    entries: list[Number] = [ZERO] * order**2
    values = _divided(v, as_member(root) if flows.exact else root)
    for i, (value, row) in enumerate(zip(values, flows.rows, strict=True)):
        for j, flow in row.items():
            entries[i * order + j] = value * w[j] * flow
    return Matrix(order, order, entries)


def dual_pair(flows: Flows) -> tuple[list[Number], list[Number]]:
    """The left and right eigenvectors v and w with v·w = 1."""
    if len(_leading(flows)) > 1:
        raise Undefined(
            "several groups of classes share the largest growth rate, so it is a multiple "
            "eigenvalue and has no derivative"
        )
    v, w = left_vector(flows), right_vector(flows)
    return _divided(v, dot(v, w)), w


def limit_pair(flows: Flows) -> tuple[list[Number], list[Number]]:
    """`dual_pair`, for a derivative or a limit, which may exist where the eigenvectors do not."""
    try:
        _leading(flows)
    except Undefined as cause:
        raise Unresolved(f"{cause}, so the eigenvectors do not give this quantity") from None
    return dual_pair(flows)


def dot(x: list[Number], y: list[Number]) -> Number:
    return total(a * b for a, b in zip(x, y, strict=True))


def eigenvector(flows: Flows, place: int, *, left: bool) -> list[Number]:
    """The eigenvector of the dominant class at this place, which must reach no other such."""
    root = radius(flows)
    pivot = flows.classes[place][_pivot(flows.blocks[place])]
    directed = flows.transposed() if left else flows
    support = sorted(directed.downstream([pivot]))
    others = [state for state in support if state != pivot]
    vector: list[Number] = [ZERO] * flows.order
    vector[pivot] = ONE
    if not others:
        return vector
    rest = directed.restricted(others)
    inflow = [directed.rows[state].get(pivot, ZERO) for state in others]

    def enclose() -> list[arb]:
        with ctx.workprec(ctx.prec + GUARD_BITS):
            column = arb_mat(len(others), 1, [ball(x) for x in inflow])
            return solve_shifted(rest, ball(root), column).entries()

    @cache
    def adjugate() -> dict[int, fmpq_poly]:
        column = _adjugate_column(directed.restricted(support), support.index(pivot))
        return dict(zip(support, column, strict=True))

    solution = AtPrecision(enclose)
    for k, state in enumerate(others):
        entry = partial(lambda k: solution()[k], k)
        if flows.exact and isinstance(root, Real) and len(support) <= MAX_DEGREE:
            vector[state] = InField(root, entry, lambda i=state: (adjugate()[i], adjugate()[pivot]))
        else:
            vector[state] = Real(entry)
    return vector


@remembered
def right_vector(flows: Flows) -> list[Number]:
    place = _only_outermost(flows, flows.downstream, "stable distribution", "feeds")
    return eigenvector(flows, place, left=False)


@remembered
def left_vector(flows: Flows) -> list[Number]:
    place = _only_outermost(flows, flows.upstream, "reproductive value", "is fed by")
    return eigenvector(flows, place, left=True)


def _only_outermost(
    flows: Flows, reach: Callable[[tuple[int, ...]], set[int]], quantity: str, relation: str
) -> int:
    leading = _leading(flows)
    heads = {flows.classes[k][0] for k in leading}
    outermost = [k for k in leading if len(heads & reach(flows.classes[k])) == 1]
    if len(outermost) > 1:
        first, second = sorted(flows.classes[k][0] + 1 for k in outermost)[:2]
        raise Undefined(
            f"there is no single {quantity}: classes {first} and {second} both have the largest "
            f"growth rate, and neither {relation} the other"
        )
    return outermost[0]


@remembered
def _leading(flows: Flows) -> list[int]:
    """The dominant classes, once it is certain that the theory above applies to them."""
    if not flows.order:
        raise InvalidInput("an empty matrix has no eigenvector")
    leading = dominant_classes(flows)
    if not flows.nonnegative:
        if len(leading) > 1:
            raise Unresolved("with negative entries, only one group of classes may be dominant")
        if not flows.blocks[leading[0]].nonnegative:
            _require_simple_radius(flows.blocks[leading[0]])
    return leading


def _require_simple_radius(block: Flows) -> None:
    root = radius(block)
    with ctx.workprec(2 * FIRST_BITS):
        modulus, spectrum = ball(root), enclosures(block)
        near = [z for z in spectrum if z.overlaps(acb(modulus))]
        alone = sum(abs(z).overlaps(modulus) for z in spectrum) == 1
    if not near:
        raise Undefined("no eigenvalue of the largest modulus is positive")
    if len(near) == 1 and alone and near[0].real > 0:
        return  # It is real, since its conjugate has the same modulus.
    if len(near) == 1 and block.exact:
        values = (z.value for z in near_modulus(block, root))
        real = (x for x in values if not isinstance(x, Complex))
        if any(certain_sign(x - root, "the gap between two moduli") == 0 for x in real):
            return
    raise Unresolved("the spectral radius is not known to be a simple eigenvalue")


@remembered
def _pivot(block: Flows) -> int:
    """The state with about the largest v_k w_k: the system without it is the best conditioned."""
    if block.order == 1:
        return 0
    with ctx.workprec(2 * FIRST_BITS):
        if block.order > SMALL_ORDER and block.nonnegative:
            from .refinement import busiest_state

            return busiest_state(block)
        system = shifted(block, ball(radius(block)).upper() * (1 + 2.0**-40))
        identity = arb_mat(block.order, block.order, 1)
        inverse = system.solve(identity, nonstop=True, algorithm="approx")
        return max(range(block.order), key=lambda k: abs(inverse[k, k].mid()))


def _adjugate_column(flows: Flows, k: int) -> list[fmpq_poly]:
    """Column k of adj(x I - A), by Horner's rule on the characteristic polynomial."""
    term, terms = fmpq_mat(flows.order, 1), []
    for coefficient in reversed(flows.polynomial.coeffs()[1:]):
        term = flows.fractions * term
        term[k, 0] += coefficient
        terms.append(term.entries())
    return [fmpq_poly(list(coefficients)) for coefficients in zip(*reversed(terms), strict=True)]


def _divided(vector: list[Number], divisor: Number) -> list[Number]:
    scale = 1 / divisor
    return [x * scale for x in vector]


def _check_derivatives(count: int) -> None:
    if count > MAX_DERIVATIVES:
        raise LimitExceeded(
            f"{count:,} derivatives are past the limit of {MAX_DERIVATIVES:,} for one matrix"
        )
