"""Exact convolution of matrix functions of time that are piecewise polynomial."""

from __future__ import annotations

from collections.abc import Iterable
from math import factorial

from flint import fmpq

from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel

Term = tuple[tuple[int, int], Matrix]


class Spline:
    """A sum of terms C (t − s)ᵈ/d! for t ≥ s, keyed by (s, d). The product is convolution."""

    def __init__(self, terms: Iterable[Term]) -> None:
        self._terms: dict[tuple[int, int], Matrix] = {}
        for key, matrix in terms:
            self._terms[key] = self._terms[key] + matrix if key in self._terms else matrix

    def __add__(self, other: Spline) -> Spline:
        return Spline([*self._terms.items(), *other._terms.items()])

    def __mul__(self, other: Spline) -> Spline:
        return Spline(
            ((s + t, d + e + 1), left @ right)
            for (s, d), left in self._terms.items()
            for (t, e), right in other._terms.items()
        )

    def after(self, matrix: Matrix) -> Spline:
        """The matrix times this function."""
        return Spline((key, matrix @ term) for key, term in self._terms.items())

    def up_to(self, time: int) -> Spline:
        """A shorter sum with the same values until that time."""
        first = min(self._terms)
        return Spline(
            term for term in self._terms.items() if term[0][0] <= time or term[0] == first
        )

    def __call__(self, time: fmpq, integrations: int = 0) -> Matrix:
        parts = [
            matrix.scaled(
                (time - s) ** (d + integrations) / factorial(d + integrations) * int(time >= s)
            )
            for (s, d), matrix in self._terms.items()
        ]
        return sum(parts[1:], parts[0])

    def integral(self) -> Matrix:
        """Over all times, for a function that is zero from its last break on."""
        return self(fmpq(max(s for s, _ in self._terms)), integrations=1)


def maternity(model: RateModel) -> Spline:
    """Ψ of a model with whole ages, in which nobody moves or dies before the open group."""
    levels = [group.fertility for group in model.groups]
    jumps = (new - old for old, new in zip([levels[-1], *levels], levels, strict=False))
    return Spline(((int(age), 0), jump) for age, jump in zip(model.ages, jumps, strict=True))


def first_generation(model: RateModel) -> Spline:
    """G of such a model: G(0), plus each jump of M times the heads that have since passed it."""
    densities = [
        g.population.scaled(1 / w) for g, w in zip(model.groups, model.widths, strict=True)
    ]
    terms: list[Term] = [((0, 0), g.fertility @ g.population) for g in model.groups]
    for k in range(1, len(model.groups)):
        jump = model.groups[k].fertility - model.groups[k - 1].fertility
        for younger in range(k):
            flow = jump @ densities[younger]
            first, last = (int(model.ages[k] - model.ages[i]) for i in (younger + 1, younger))
            terms += [((first, 1), flow), ((last, 1), -flow)]
    return Spline(terms)


def repeated(kernel: Spline, start: Spline, time: int) -> Spline:
    """start + kernel ∗ start + …, until that time, for a kernel that is zero before time 1."""
    total = term = start.up_to(time)
    for _ in range(time):
        term = (kernel * term).up_to(time)
        total += term
    return total
