"""Theorem 3.2: where the characteristic roots lie."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy
from flint import acb, acb_mat, arb, ctx, fmpq

from ....numeric import rates
from ....numeric.errors import NeedsPrecision
from ....numeric.precision import FIRST_BITS
from ....numeric.rates import RateModel
from ....numeric.real import Number, Real
from ...check import Check
from ...procedure import Basis, procedure
from .contours import characteristic_matrix, variation
from .dominant_root import frobenius_root
from .enclosures import agree, greatest_fertility, least_mortality, near, scalar
from .models import case, flat, short_lived


def _complex_spectral_radius(model: RateModel, z: acb) -> arb:
    try:
        values: Any = rates.maternity_transform_ball(model, z).eig(multiple=True)
    except ValueError:
        raise NeedsPrecision("the eigenvalues are not yet isolated") from None
    return reduce(arb.max, map(abs, values))


@procedure(
    Basis.SAMPLES,
    twins={
        "twice the death rate": {"edge": lambda m, mu: m - 2 * mu},
        "Re z + 2μ below the line": {"ceiling": lambda m, mu, x: m / (x + 2 * mu)},
    },
)
def half_plane(
    check: Check,
    edge: Callable[..., Number] = lambda m, mu: m - mu,
    ceiling: Callable[..., Number] = lambda m, mu, x: m / (x + mu),
) -> None:
    def test(model: RateModel) -> None:
        m, mu = greatest_fertility(model), least_mortality(model)
        rightmost = rates.characteristic_root(model, 1).re
        check.compare("the root furthest right has Re z ≤ m̄ − μ", rightmost, "<=", edge(m, mu))
        for x in (near(-mu / 2), fmpq(1, 2), fmpq(2)):
            y, F = fmpq(check.random.randint(1, 40), 8), frobenius_root(model, x)
            radius = Real(lambda x=x, y=y: _complex_spectral_radius(model, acb(x, y)))
            check.compare("spr Ψ̂(z) ≤ F(Re z)", radius, "<=", F)
            check.compare("F(x) ≤ m̄ / (x + μ)", F, "<=", ceiling(m, mu, x))

    nearly_attains_it = flat([[2]], [1], fmpq(1, 2), years=3)
    for model in [nearly_attains_it, *short_lived(check, drawn=5)]:
        with case(check, model):
            test(model)


@procedure(
    Basis.SAMPLES,
    twins={"one height for all half-planes": {"height": lambda P, x: variation(P, fmpq(1))}},
)
def finitely_many(check: Check, height: Callable[[RateModel, fmpq], arb] = variation) -> None:
    def test(model: RateModel, x: fmpq) -> None:
        with ctx.workprec(FIRST_BITS):
            top = height(model, x).upper().ceil().fmpz() + fmpq(0)
        # The box is searched to twice the height, and counted by the argument principle.
        right = greatest_fertility(model) + 1
        roots = rates.roots_in_box(model, x, right, -2 * top - 10, 2 * top + 10)
        heights = [root.value.im for root in roots]
        check.compare("no root in the half-plane lies above the height V", heights, "<=", top)
        count = sum(root.count for root in roots)
        check.compare(
            "the box holds the whole half-plane's roots", count, "==", rates.root_count(model, x)
        )
        upper = rates.mpmath_model(model, 10).roots(float(x), float(max(map(near, heights))) + 1)
        with check.cross_check():
            found = sum(2 if z.imag else 1 for z in upper)
            check.compare("Newton's method in mpmath finds as many", found, "==", count)

    for model in short_lived(check):
        x = near(rates.characteristic_root(model, 4).re) - fmpq(1, 50)
        with case(check, model, x=x):
            test(model, x)


@procedure(
    Basis.PROOF,
    twins={
        "the mirror image in the imaginary axis": {"mirror": lambda x, y: (-x, y)},
        "the negative": {"mirror": lambda x, y: (-x, -y)},
    },
)
def conjugates(check: Check, mirror: Callable[..., tuple[Any, Any]] = lambda x, y: (x, -y)) -> None:
    def test(model: RateModel, k: int) -> None:
        def determinant() -> acb_mat:
            # The search for roots keeps to the upper half; here Ψ̂ is evaluated afresh.
            z = rates.characteristic_root(model, k).ball()
            return scalar(characteristic_matrix(model, acb(*mirror(z.real, z.imag))).det())

        agree(
            check, "det(I − Ψ̂) = 0 at the conjugate of a root", determinant, lambda: scalar(arb(0))
        )

    for model in short_lived(check, drawn=2):
        with case(check, model):
            for k in (2, 3, 4):
                test(model, k)
    x, y, a, psi = sympy.symbols("x y a psi", real=True)
    re, im = mirror(x, y)
    check.given("Conjugation commutes with an integral over real ages")
    check.given("det(I − X) is a polynomial with whole coefficients in the entries of X (Leibniz)")
    check.identity(
        "For a real entry ψ of Ψ(a), the integrand of Ψ̂ at the conjugate point is the conjugate",
        sympy.exp(-(re + sympy.I * im) * a) * psi,
        sympy.conjugate(sympy.exp(-(x + sympy.I * y) * a) * psi),
    )
    u, v, w = (p + sympy.I * q for p, q in (sympy.symbols(f"{c}_1:3", real=True) for c in "uvw"))
    check.identity(
        "Conjugation keeps sums and products, so the determinant there is the conjugate of zero",
        sympy.conjugate(sympy.expand(u * v + w)),
        sympy.conjugate(u) * sympy.conjugate(v) + sympy.conjugate(w),
    )
