"""Infinite sums of terms c k^n z^k, where z is a number or a matrix."""

from collections.abc import Iterator
from functools import partial, reduce
from math import comb

from flint import fmpq

from ....numeric import elementary
from ....numeric.errors import Unresolved
from ....numeric.matrices import spectral_radius
from ....numeric.matrix import Matrix
from ....numeric.real import Number, certain_sign, compare, total
from ....numeric.scalars import Infinity
from ...tree import Binary, Expr, Numeral, times
from ..values import Value, matrix, operate, whole
from .curve import Curve
from .exponential import NotExponential, Term, exponential_form

_ONE = Numeral.of(1)


def infinite_sum(curve: Curve, first: int) -> Value:
    if (geometric := _geometric(curve, first)) is not None:
        return geometric
    try:
        form = exponential_form(curve)
    except NotExponential:
        raise Unresolved("no method is known for this infinite sum") from None
    if all(certain_sign(term.rate, "a rate") < 0 for term in form.terms):
        return total(_sum_of_term(term, first) for term in form.terms)
    last = form.at(Infinity())
    if isinstance(last, Infinity) or certain_sign(last, "the limit of the terms"):
        return Infinity() * last
    raise Unresolved("no method is known for this infinite sum")


def _geometric(curve: Curve, first: int) -> Value | None:
    """Exactly, for constants times a polynomial times one convergent power, of any matrix."""
    factors = list(_factors(curve, curve.body))
    powers = [f for f in factors if isinstance(f, Binary) and f.operator == "^"]
    powers = [f for f in powers if curve.varies(f.right) and not curve.varies(f.left)]
    if len(powers) != 1:
        return None
    (power,) = powers
    try:
        shift, step = exponential_form(curve, power.right).linear()
        rest = times(_ONE, *(f for f in factors if curve.varies(f) and f is not power))
        terms = exponential_form(curve, rest).terms
    except NotExponential:
        return None
    is_plain = all(isinstance(n, fmpq) and n.q == 1 for n in (shift, step)) and whole(step) > 0
    if not is_plain or not all(isinstance(t.rate, fmpq) and t.rate == 0 for t in terms):
        return None
    base = matrix(value := curve.constant(power.left))
    if compare(spectral_radius(base), 1) >= 0:
        return None
    ratio, head = base.power(whole(step)), base.power(whole(shift + step * first))
    sums = _moments(ratio, head, first, max((term.degree for term in terms), default=0))
    series = sum((sums[t.degree].scaled(t.coefficient) for t in terms), head.scaled(0))
    series = series if isinstance(value, Matrix) else series[0, 0]
    parts = (
        series if f is power else curve.constant(f)
        for f in factors
        if f is power or not curve.varies(f)
    )
    return reduce(partial(operate, "*"), parts)


def _factors(curve: Curve, node: Expr) -> Iterator[Expr]:
    match node:
        case Binary("*", left, right):
            yield from (*_factors(curve, left), *_factors(curve, right))
        case Binary("/", left, right) if not curve.varies(right):
            yield from (*_factors(curve, left), Binary("/", _ONE, right))
        case _:
            yield node


def _moments(z: Matrix, head: Matrix, first: int, highest: int) -> list[Matrix]:
    """S_n = Σ k^n head z^(k - first), for n up to the highest.

    Shifting the index by one gives (1 - z) S_n = first^n head + z Σ C(n, j) S_j, j < n.
    """
    inverse, sums = (Matrix.identity(z.rows) - z).inverse(), list[Matrix]()
    for n in range(highest + 1):
        earlier = sum((sums[j].scaled(comb(n, j)) for j in range(n)), head.scaled(0))
        sums.append(inverse @ (head.scaled(first**n) + z @ earlier))
    return sums


def _sum_of_term(term: Term, first: int) -> Number:
    z = Matrix.column([elementary.exp(term.rate)])
    return term.coefficient * _moments(z, z.power(first), first, term.degree)[-1][0, 0]
