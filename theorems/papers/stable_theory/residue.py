"""Theorem 3.3(2): the residue of (I - Ψ̂)^-1 at r0, and a line of its proof."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import acb_mat, fmpq

from ....numeric import rates
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel
from ....numeric.rates.balls import identity
from ....numeric.real import Number, total
from ...check import Check
from ...procedure import Basis, procedure
from .contours import round_pole
from .enclosures import agree, near
from .models import case, flat, reference_models, short_lived
from .mpmath_digits import DIGITS, same_digits


def dot(x: Matrix, y: Matrix) -> Number:
    return (x.transpose() @ y)[0, 0]


@dataclass(frozen=True)
class Perron:
    """The ingredients of (3.8) at r0."""

    model: RateModel

    @cached_property
    def r0(self) -> Number:
        return rates.intrinsic_rate(self.model)

    @cached_property
    def psi0(self) -> Matrix:
        return rates.stable_births(self.model)

    @cached_property
    def f0(self) -> Matrix:
        return rates.newborn_values(self.model)

    @cached_property
    def first_moment(self) -> Matrix:
        """-Ψ1 of (3.9), which is also the derivative of I - Ψ̂."""
        return -rates.maternity_transform(self.model, self.r0, 1)

    @cached_property
    def mean_age(self) -> Number:
        """<f0, -Ψ1 ψ0>."""
        return dot(self.f0, self.first_moment @ self.psi0)

    @cached_property
    def singular(self) -> Matrix:
        return Matrix.identity(self.psi0.rows) - rates.maternity_transform(self.model, self.r0)

    @cached_property
    def adjugate(self) -> Matrix:
        n = self.singular.rows
        return Matrix(n, n, (self.singular.cofactor(j, i) for i in range(n) for j in range(n)))

    @cached_property
    def determinant_slope(self) -> Number:
        """Differentiate one row at a time."""
        rows, slopes = self.singular.tolist(), self.first_moment.tolist()
        return total(
            Matrix.from_rows([*rows[:i], slope, *rows[i + 1 :]]).det()
            for i, slope in enumerate(slopes)
        )

    def projected(self, births: Matrix) -> Matrix:
        """ψ0 <f0, births> / <f0, -Ψ1 ψ0>, the form of every limit in the text."""
        return self.psi0.scaled(dot(self.f0, births) / self.mean_age)


def _by_adjugate(at: Perron) -> Matrix:
    return at.adjugate.scaled(1 / at.determinant_slope)


def _by_eigenvectors(at: Perron) -> Matrix:
    return (at.psi0 @ at.f0.transpose()).scaled(1 / at.mean_age)


@procedure(
    Basis.SAMPLES,
    twins={
        "cofactors not transposed": {"first": lambda at: _by_adjugate(at).transpose()},
        "ψ₀ and f₀ exchanged": {"second": lambda at: _by_eigenvectors(at).transpose()},
        "the mean age left out": {
            "second": lambda at: (at.psi0 @ at.f0.transpose()).scaled(1 / dot(at.f0, at.psi0))
        },
    },
)
def both_forms(
    check: Check,
    first: Callable[[Perron], Matrix] = _by_adjugate,
    second: Callable[[Perron], Matrix] = _by_eigenvectors,
) -> None:
    def test(model: RateModel) -> None:
        at, unit = Perron(model), acb_mat(identity(len(model.states)))
        gap = at.r0 - rates.characteristic_root(model, 2).re
        integral = round_pole(model, at.r0, near(gap / 3), lambda _: unit)
        (root,) = rates.roots_right_of(model, near(at.r0 - gap / 2))
        check.fact("r₀ is a simple zero of det(I − Ψ̂)", root.count == 1)
        agree(check, "(3.8a) is the contour integral", first(at).ball, lambda: integral(0))
        agree(check, "(3.8b) is the contour integral", second(at).ball, lambda: integral(0))

    references = reference_models()
    for model in [*references.values(), *short_lived(check)]:
        with case(check, model):
            test(model)
    for model in references.values():
        route, enclosed = rates.mpmath_model(model, DIGITS), second(Perron(model)).entries
        r0 = route.intrinsic_rate()
        for name, way in (
            ("the adjugate", route.residue_by_adjugate),
            ("eigenvectors", route.residue_by_eigenvectors),
            ("a contour integral", route.residue_by_contour),
        ):
            same_digits(check, f"the residue by {name}", list(way(r0)), enclosed)
    check.value(second(Perron(references["two regions"])))
    check.remark("The value shown is the residue of the reference model with two regions.")


Equation = tuple[str, Any, Any]


def _product(left: Number, value: Number, slope: Number) -> list[Equation]:
    return [("c ⟨f₀, −Ψ₁ψ₀⟩ = ⟨f₀, x⟩ D", left, value * slope)]


def _chain(left: Number, value: Number, slope: Number) -> list[Equation]:
    return [("c ⟨f₀, −Ψ₁ψ₀⟩ = ⟨f₀, x⟩", left, value), ("⟨f₀, x⟩ = D", value, slope)]


@procedure(Basis.SAMPLES, twins={"an equals sign for the product": {"equations": _chain}})
def proof_line(check: Check, equations: Callable[..., list[Equation]] = _product) -> None:
    for model in [flat([[1]], [1]), *short_lived(check, drawn=4)]:
        at, n = Perron(model), len(model.states)
        x = Matrix.column([1, *(fmpq(check.random.randint(-9, 9), 4) for _ in range(n - 1))])
        with case(check, model, x=x):
            c = (at.adjugate @ x).total() / at.psi0.total()
            for label, left, right in equations(
                c * at.mean_age, dot(at.f0, x), at.determinant_slope
            ):
                check.compare(label, left, "==", right)


proof_line_as_printed = proof_line.variant(equations=_chain)
