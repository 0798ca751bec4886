"""Theorem 3.3(1): the real root r0 lies right of all others, and its sign is that of R0 - 1."""

from collections.abc import Callable
from functools import reduce
from typing import Any

from flint import fmpq

from ....numeric import rates
from ....numeric.certified import decimal_string
from ....numeric.elementary import log, maximum, minimum
from ....numeric.matrices import spectral_radius
from ....numeric.matrix import Matrix
from ....numeric.precision import precision_cap
from ....numeric.rates import RateModel
from ....numeric.real import Number, ball, certain_sign
from ....numeric.scalars import Complex
from ...check import Check
from ...procedure import Basis, procedure
from .contours import characteristic_matrix
from .enclosures import agree, column_sums, near, scalar
from .figures import roots_in_the_plane
from .models import case, fixed_model, flat, random_model, reference_models
from .mpmath_digits import DIGITS, same_digits

_ROOTS_COMPARED = 4


def frobenius_root(model: RateModel, r: Number) -> Number:
    """F(r)."""
    return spectral_radius(rates.maternity_transform(model, r))


def _from_generation_length(model: RateModel) -> Number:
    births, ages = (rates.maternity_transform(model, 0, order).total() for order in (0, 1))
    return log(rates.net_reproduction_rate(model)) * births / -ages


def _lesser_real_root(model: RateModel) -> Number:
    second = rates.characteristic_root(model, 2)
    return second.re if isinstance(second.im, fmpq) else rates.intrinsic_rate(model)


@procedure(
    Basis.SAMPLES,
    twins={
        "log R₀ over the mean age of mothers": {"rate": _from_generation_length},
        "any real root": {"rate": _lesser_real_root},
    },
)
def dominance(check: Check, rate: Callable[[RateModel], Number] = rates.intrinsic_rate) -> None:
    def test(model: RateModel) -> None:
        r0 = rate(model)
        check.compare("F(r₀) = 1", frobenius_root(model, r0), "==", 1)
        agree(
            check,
            "det(I − Ψ̂(r₀)) = 0",
            lambda: scalar(characteristic_matrix(model, ball(r0)).det()),
            lambda: scalar(ball(0)),
        )
        # The argument principle counts zeros of the determinant, and knows nothing of F.
        first, *others = rates.roots_right_of(model, _line_past(model, 2))
        check.fact("the root furthest right is real and single", first.is_real and first.count == 1)
        check.compare("the root furthest right is r₀", first.value.re, "==", r0)
        check.compare("all other roots lie left of r₀", others[0].value.re, "<", r0)

    references = reference_models()
    cyclic = flat([[0, 0, 3], [1, 0, 0], [0, fmpq(1, 2), 0]], [1, 0, 0], fmpq(1, 4))
    drawn = [random_model(check.random, n) for n in (2, 3)]
    for model in [*references.values(), cyclic, *drawn]:
        with case(check, model):
            test(model)
    for name, model in references.items():
        _roots_by_mpmath(check, name, model)
    check.value([rate(model) for model in references.values()])
    check.figure(lambda: roots_in_the_plane(references))


def _line_past(model: RateModel, k: int) -> fmpq:
    return near(rates.characteristic_root(model, k).re - 1 / (32 * model.schedule.end))


def _roots_by_mpmath(check: Check, name: str, model: RateModel) -> None:
    route = rates.mpmath_model(model, DIGITS)
    r0 = rates.intrinsic_rate(model)
    same_digits(check, "r₀", [route.intrinsic_rate()], [r0])
    roots = [rates.characteristic_root(model, k + 1) for k in range(_ROOTS_COMPARED)]
    left, top = _line_past(model, _ROOTS_COMPARED), max(near(z.im) for z in roots) + fmpq(1, 100)
    found = route.roots(float(left), float(top))[: len(roots)]
    same_digits(check, f"the first {len(roots)} roots", found, roots)
    digits = [decimal_string(Complex.of(z), check.digits) for z in (r0, roots[1])]
    check.remark(f"Reference model with {name}: r₀ = {digits[0]}; the next root is {digits[1]}.")


@procedure(
    Basis.SAMPLES,
    twins={
        "the trace of K for F(0)": {"index": lambda K: sum(K.entries[:: K.rows + 1], fmpq(0))},
        "the greatest column sum for F(0)": {"index": lambda K: reduce(maximum, column_sums(K))},
    },
)
def threshold(check: Check, index: Callable[[Matrix], Any] = spectral_radius) -> None:
    from hypothesis import strategies as st

    from ...strategies import rate_models

    def test(P: RateModel) -> None:
        side = certain_sign(index(rates.net_reproduction_matrix(P)) - 1, "F(0) − 1")
        r0 = rates.intrinsic_rate(P)
        check.compare("r₀ has the sign of F(0) − 1", certain_sign(r0, "r₀"), "==", side)
        unit, before = 1 / P.schedule.end, None
        for r in (-40 * unit, -unit, unit / 3, 40 * unit):
            value, sums = frobenius_root(P, r), column_sums(rates.maternity_transform(P, r))
            check.compare(
                "F(r) is at least the least column sum", value, ">=", reduce(minimum, sums)
            )
            check.compare("F(r) is at most the greatest one", value, "<=", reduce(maximum, sums))
            if before is not None:
                check.compare("F falls strictly", value, "<", before)
            before = value

    half = fmpq(1, 2)
    critical = flat([[0, 2], [half, 0]], [1, 1])
    for model in (critical, flat([[half, 2], [fmpq(1, 16), half]], [1, 1]), fixed_model()):
        with case(check, model):
            test(model)
            rightmost = rates.characteristic_root(model, 1).re
            check.compare(
                "r₀ is a zero of det(I − Ψ̂)", rightmost, "==", rates.intrinsic_rate(model)
            )
    with precision_cap(128):
        check.for_all(test, cases=12, P=rate_models(st.integers(1, 3)))
