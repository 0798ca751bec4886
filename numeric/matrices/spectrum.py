"""All eigenvalues of a real matrix, found class by class.

Exact blocks go through the factors of their characteristic polynomial, which settles every
multiplicity. Inexact ones get Gershgorin discs in a basis of approximate eigenvectors.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cmp_to_key, reduce
from typing import TypeVar

from flint import acb, acb_mat, arb, ctx, fmpq, fmpq_poly

from .. import annihilators
from ..elementary import absolute, sqrt
from ..errors import LimitExceeded, NeedsPrecision
from ..matrix import Matrix
from ..precision import FIRST_BITS
from ..real import AtPrecision, Number, Real, ball, minimal_polynomial
from ..scalars import Complex
from .flows import ZERO, Flows, flows_of, remembered
from .isolation import Isolation
from .limits import GUARD_BITS, MAX_SPECTRUM_ORDER

T = TypeVar("T")

_SEPARATING_BITS = 2 * FIRST_BITS
_TIE_BITS = 512


@dataclass(frozen=True, eq=False)
class Eigenvalue:
    """A real eigenvalue, or the upper one of a conjugate pair."""

    value: Number | Complex
    modulus: Number
    multiplicity: int

    def listed(self) -> list[Number | Complex]:
        value = self.value
        pair = [value, value.conjugate()] if isinstance(value, Complex) else [value]
        return [*pair] * self.multiplicity


def eigenvalues(A: Matrix) -> list[Number | Complex]:
    """All eigenvalues with multiplicity, by falling modulus, then by falling real part.

    In ordering, irrational moduli that agree to 512 bits count as tied. For an inexact matrix
    each is a `Complex` that covers all eigenvalues that could be in its place.
    """
    flows = flows_of(A)
    check_spectrum_order(flows)
    if flows.exact:
        ordered = sorted(exact_spectrum(flows), key=cmp_to_key(_precedence))
        return [value for eigenvalue in ordered for value in eigenvalue.listed()]
    ranked = AtPrecision(lambda: _ranked(enclosures(flows)))
    return [Complex.lazy(lambda k=k: ranked()[k]) for k in range(flows.order)]


def check_spectrum_order(flows: Flows) -> None:
    largest = max(map(len, flows.classes), default=0)
    if largest > MAX_SPECTRUM_ORDER:
        raise LimitExceeded(
            f"all eigenvalues of {largest} connected classes are needed, which is past the limit "
            f"of {MAX_SPECTRUM_ORDER}"
        )


def enclosures(flows: Flows) -> list[acb]:
    """One ball for each eigenvalue, with multiplicity and in no order."""
    if flows.exact:
        return [Complex.of(z).ball() for each in exact_spectrum(flows) for z in each.listed()]
    return [z for block in flows.blocks for z in _block_enclosures(block)()]


def ranked_modulus(flows: Flows, rank: int) -> Real:
    """The largest modulus for rank 0, the next for rank 1; ties count each time."""
    check_spectrum_order(flows)

    def enclose() -> arb:
        moduli = [abs(z) for z in enclosures(flows)]
        if not all(modulus.is_finite() for modulus in moduli):
            raise NeedsPrecision("the eigenvalues could not be enclosed")
        low = sorted((modulus.lower() for modulus in moduli), reverse=True)[rank]
        return low.union(sorted((modulus.upper() for modulus in moduli), reverse=True)[rank])

    def annihilator() -> fmpq_poly | None:
        product = fmpq_poly([1])
        for eigenvalue in near_modulus(flows, modulus):
            if (polynomial := minimal_polynomial(eigenvalue.modulus)) is None:
                return None
            product *= polynomial
        return product

    modulus = Real(enclose, annihilator if flows.exact else None)
    return modulus


def near_modulus(flows: Flows, modulus: Number) -> list[Eigenvalue]:
    """The eigenvalues of exact flows that have this modulus, or very nearly."""
    with ctx.workprec(_SEPARATING_BITS):
        return [z for z in exact_spectrum(flows) if ball(z.modulus).overlaps(ball(modulus))]


@remembered
def exact_spectrum(flows: Flows) -> list[Eigenvalue]:
    counts: dict[tuple[fmpq, ...], int] = {}
    for block in flows.blocks:
        for factor, multiplicity in block.polynomial.factor()[1]:
            key = tuple((factor / factor.leading_coefficient()).coeffs())
            counts[key] = counts.get(key, 0) + multiplicity
    return [z for key, count in counts.items() for z in _roots(fmpq_poly(list(key)), count)]


def _roots(factor: fmpq_poly, multiplicity: int) -> list[Eigenvalue]:
    if factor.degree() == 1:
        return [Eigenvalue(-factor[0], abs(factor[0]), multiplicity)]
    isolation = Isolation(factor.numer(), _SEPARATING_BITS)
    refined = AtPrecision(isolation.refined)

    def follower(start: acb) -> Callable[[], acb]:
        def enclose() -> acb:
            if ctx.prec <= _SEPARATING_BITS:
                return start
            return reduce(acb.union, (z for z in refined() if z.overlaps(start)))

        return AtPrecision(enclose)

    return [
        _eigenvalue(factor, follower(z), z.imag.is_zero(), multiplicity)
        for z in isolation.first
        if not z.imag < 0
    ]


def _eigenvalue(p: fmpq_poly, z: Callable[[], acb], real: bool, multiplicity: int) -> Eigenvalue:
    if real:
        value = Real(lambda: z().real, lambda: p)
        return Eigenvalue(value, absolute(value), multiplicity)

    def of_real_part() -> fmpq_poly | None:
        sums = annihilators.of_sum(p, p)
        return None if sums is None else sums(fmpq_poly([0, 2]))

    def of_imaginary_part() -> fmpq_poly | None:
        # The differences of roots come in opposite pairs, so their polynomial is even or odd.
        differences = annihilators.of_sum(p, p(fmpq_poly([0, -1])))
        if differences is None:
            return None
        return fmpq_poly([c * (-4) ** (k // 2) for k, c in enumerate(differences.coeffs())])

    square = Real(lambda: (z() * z().conjugate()).real, lambda: annihilators.of_product(p, p))
    value = Complex(Real(lambda: z().real, of_real_part), Real(lambda: z().imag, of_imaginary_part))
    modulus = Real(lambda: abs(z()), lambda: minimal_polynomial(sqrt(square)))
    return Eigenvalue(value, modulus, multiplicity)


def _precedence(a: Eigenvalue, b: Eigenvalue) -> int:
    for x, y in ((a.modulus, b.modulus), (Complex.of(a.value).re, Complex.of(b.value).re)):
        if isinstance(x, fmpq) and isinstance(y, fmpq) and x != y:
            return -1 if x > y else 1
        for bits in (_SEPARATING_BITS, _TIE_BITS):
            with ctx.workprec(bits):
                gap = ball(x) - ball(y)
            if not gap.contains(0):
                return -1 if gap > 0 else 1
    return 0


@remembered
def _block_enclosures(block: Flows) -> Callable[[], list[acb]]:
    if block.exact:
        return lambda: enclosures(block)
    if block.order == 1:
        return lambda: [acb(ball(block.rows[0].get(0, ZERO)))]
    return AtPrecision(lambda: _gershgorin(block))


def _gershgorin(block: Flows) -> list[acb]:
    order, bits = block.order, ctx.prec
    with ctx.workprec(bits + GUARD_BITS):
        balls = block.balls()
        if not all(x.is_finite() for x in balls):
            raise NeedsPrecision("an entry could not be enclosed")
        matrix = acb_mat(block.dense(balls))
        # A nudge in the last places splits a defective eigenvalue, so that a basis exists.
        nudge = max(x.abs_upper() for x in balls) * arb(2) ** -bits
        nudges = acb_mat(order, order, [nudge * arb(k * k + 1).sin() for k in range(order**2)])
        _, vectors = (matrix + nudges).mid().eig(right=True, algorithm="approx")
        # The discs depend on the lengths of the vectors, which Arb leaves wildly unequal.
        basis = acb_mat(list(map(_of_unit_length, vectors.transpose().tolist()))).transpose()
        rows = basis.solve(matrix * basis, nonstop=True).tolist()
        discs = []
        for i, row in enumerate(rows):
            spread = arb(0, 1) * sum(abs(x) for j, x in enumerate(row) if j != i)
            discs.append(row[i] + acb(spread, spread))
    if not all(disc.is_finite() for disc in discs):
        raise NeedsPrecision("the eigenvalues could not be enclosed")
    # A connected group of k discs holds k eigenvalues, but not always one in each.
    return [reduce(acb.union, group) for group in _groups(discs, acb.overlaps) for _ in group]


def _of_unit_length(vector: list[acb]) -> list[acb]:
    length = max(x.abs_upper() for x in vector)
    return [(x / length).mid() for x in vector]


def _ranked(balls: list[acb]) -> list[acb]:
    ranked: list[acb] = []
    for group in _places(balls):
        upper = [z for z in group if z.imag > 0]
        if len(group) == 1:
            ranked.append(acb(group[0].real))  # Its conjugate would share its place.
        elif len(group) == 2 and upper:
            ranked += [upper[0], upper[0].conjugate()]
        else:
            ranked += [reduce(acb.union, group)] * len(group)
    return ranked


def _places(balls: list[acb]) -> Iterator[list[acb]]:
    """Groups by falling modulus; where the moduli count as tied, by falling real part."""
    # Widened, so that no higher precision separates moduli that a lower one took for tied.
    widened = arb(1, arb(2) ** -_TIE_BITS)
    for group in _falling(balls, lambda z: abs(z) * widened):
        is_tied = reduce(arb.union, map(abs, group)).rel_accuracy_bits() > _TIE_BITS + 2
        yield from _falling(group, lambda z: z.real) if is_tied else [group]


def _falling(balls: list[acb], measure: Callable[[acb], arb]) -> list[list[acb]]:
    groups = _groups([(measure(z), z) for z in balls], lambda a, b: a[0].overlaps(b[0]))
    groups.sort(key=lambda group: group[0][0].mid(), reverse=True)
    return [[z for _, z in group] for group in groups]


def _groups(items: list[T], touch: Callable[[T, T], bool]) -> list[list[T]]:
    groups: list[list[T]] = []
    for item in items:
        joined, apart = [item], []
        for group in groups:
            if any(touch(item, other) for other in group):
                joined += group
            else:
                apart.append(group)
        groups = [*apart, joined]
    return groups
