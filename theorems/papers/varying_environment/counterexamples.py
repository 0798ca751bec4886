"""Exact counterexamples to statements about limits.

Each repeats itself, so one exact step decides the limit. That it meets the text's hypotheses and
does repeat is cross-checked: a fault there would leave the claim undecided.
"""

from collections.abc import Sequence
from functools import reduce
from operator import add

from flint import fmpq

from ....numeric.elementary import power
from ....numeric.matrices import is_irreducible, spectral_radius
from ....numeric.matrix import Matrix
from ....numeric.piecewise import Piecewise
from ....numeric.rates.plain_data import rate_model
from ....numeric.varying.model import build_varying
from ...check import Check
from ...procedure import Basis, procedure
from .cases import evolution_of

_HALF = fmpq(1, 2)
_SPIKES = 6


def _alternating(check: Check, K: Matrix, first: Matrix) -> list[Matrix]:
    """Three generations where daughters are born into the other state; the rest are multiples."""
    sizes = [K.power(n) @ first for n in range(3)]
    nobody = [0, 0]
    table = rate_model(
        [0, 1, 2],
        mortality=[nobody] * 3,
        fertility=[nobody, K.tolist(), nobody],
        population=[list((K.inverse() @ first).entries), nobody, nobody],
    )
    direct = evolution_of(build_varying([0], [table]))
    with check.cross_check():
        check.fact("K is irreducible", is_irreducible(K))
        check.compare("r(K) > 1", spectral_radius(K), ">", 1)
        multiple = first.scaled(sizes[2].total() / first.total())
        check.compare("generation 3 is a multiple of generation 1", sizes[2], "==", multiple)
        for n, size in enumerate(sizes, 1):
            label = "(2.1) has these generations, with fertility K from age 1 to 2 and no deaths"
            check.compare(label, direct.generation_size(n), "==", size)
    return sizes


@procedure(Basis.INSTANCE)
def generation_ratio(check: Check) -> None:
    K, first = Matrix.from_rows([[0, 4], [1, 0]]), Matrix.column([1, 0])
    with check.case(K=K, G=first):
        one, two, _ = _alternating(check, K, first)
        check.step("The ratios have period 2, so they tend to r(K) only if each of them is r(K).")
        label = "the ratio that recurs in every other generation is r(K)"
        check.compare(label, two.total() / one.total(), "==", spectral_radius(K))


@procedure(Basis.INSTANCE)
def growth_in_every_state(check: Check) -> None:
    K, first = Matrix.from_rows([[0, 2], [2, 0]]), Matrix.column([1, 0])
    with check.case(K=K, G=first):
        third = _alternating(check, K, first)[2]
        check.step("Every odd generation is a multiple of the first, so its zeros recur for ever.")
        check.compare("state 2 has births in the odd generations", third[1, 0], ">", 0)


def _sum(parts: Sequence[Piecewise]) -> Piecewise:
    return reduce(add, parts)


def _reach(n: int) -> fmpq:
    return fmpq(1, 2 * 4**n)


def _spike(n: int) -> Piecewise:
    """A triangle of area 1/4 about time n."""
    return Piecewise.through([(n - _reach(n), 0), (n, 1 / (4 * _reach(n))), (n + _reach(n), 0)])


@procedure(Basis.INSTANCE)
def births_vanish(check: Check) -> None:
    phi = Piecewise.through((fmpq(k, 4), y) for k, y in ((1, 0), (3, 1), (5, 1), (7, 0)))
    # Without deaths, the initial population stands for births just before time 0.
    parts = [Piecewise.steps([-_reach(1), 0], [8, 0])]
    for n in range(1, _SPIKES + 1):
        parts.append(_spike(n) * parts[-1].integral())
    births, s = _sum(parts), _sum([_spike(n) for n in range(1, _SPIKES + 1)])
    nearest = "max(1, floor(x + 1/2))"
    spikes = f"x -> 4^{nearest}/2*max(0, 1 - 2*4^{nearest}*abs(x - {nearest}))"
    check.step(
        "Take one state, no deaths, and M(t, a) = s(t) φ(a), where s has a triangle of area 1/4 "
        "and half-width 4⁻ⁿ/2 about each time n ≥ 1. The mothers in each triangle are those born "
        "in the one before, all at ages where φ = 1. So B is s times the births of that triangle. "
        "These fall to a quarter as s grows fourfold, and B(n) is the same for every n."
    )
    with check.case(s=spikes, phi=phi, p_0=parts[0].delayed(_reach(1))):
        with check.cross_check():
            blur = 2 * _reach(1)  # No age at a birth is further than this from a whole number.
            plateau = [value for value, _ in phi.extremes(1 - blur, 1 + blur)]
            check.compare("φ = 1 at the ages of the last triangle's births", plateau, "==", [1, 1])
            check.fact("φ = 0 at those of all others", phi.within(blur, 2 - blur) == phi)
            # So φ, which is at most 1, never meets more than two triangles.
            check.compare(
                "φ is too short to meet three triangles",
                phi.breaks[-1] - phi.breaks[0],
                "<",
                2 - blur,
            )
            times = [n + _reach(n) * k / 3 for n in range(1, _SPIKES + 1) for k in (-2, 0, 1)]
            renewed = [
                s(t) * (phi * births.of(Piecewise.polynomial(t, -1))).integral() for t in times
            ]
            check.compare("B solves (2.9)", [births(t) for t in times], "==", renewed)
            cohorts = [(phi * s.delayed(fmpq(-k, 8))).integral() for k in range(24)]
            check.compare("K(τ) ≤ 1/2", max(cohorts), "<=", _HALF)
            check.compare("B(n) does not change with n", births(_SPIKES), "==", births(1))
        check.compare("B(n), the same for every n, is 0", births(_SPIKES), "==", 0)


@procedure(Basis.INSTANCE)
def period_threshold(check: Check) -> None:
    fertility, spared = Piecewise.steps([1, 2], [4, 0]), fmpq(1, 64)
    halves = range(-4, 9)
    struck = Piecewise.steps([fmpq(k, 2) for k in halves], [k % 2 for k in halves])
    survival = struck * (spared - 1) + 1  # To age 1, by time of birth.
    check.step(
        "Take one state and fertility 4 from age 1 to 2. Those born in the second half of a year "
        "have the death rate log 64 until age 1, and there are no other deaths. The rates repeat "
        "each year, so a generation born evenly over the seasons has daughters who are so too, and "
        "all generations have the same ratio. The births are finite only if that is below 1."
    )
    with check.case(m=fertility, mu="x -> piecewise(log(64), x - floor(x) >= 1/2, 0)"):
        mothers = Piecewise.steps([-1, 0], [1, 0])
        grown = (mothers * survival).antiderivative()
        daughters = (grown.delayed(1) - grown.delayed(2)) * fertility(1)
        with check.cross_check():
            hazard = struck.antiderivative()
            exposed = [value for value, _ in (hazard - hazard.delayed(1)).extremes(0, 2)]
            check.compare(
                "in every period half the infant ages are struck", exposed, "==", [_HALF] * 2
            )
            period = power(spared, exposed[0]) * fertility.integral()
            check.compare("so Kₚ(t) is the same at all times, and below 1", period, "<", 1)
            seasons = _sum([daughters.delayed(-year) for year in range(3)]).within(0, 1)
            check.fact(
                "the daughters are born evenly over the seasons",
                seasons == mothers.delayed(1) * daughters.integral(),
            )
            by_cohort = (mothers * survival).integral() * fertility.integral()
            check.compare("their number is ∫ K(τ) B(τ) dτ", daughters.integral(), "==", by_cohort)
        ratio = daughters.integral() / mothers.integral()
        check.compare("the ratio of successive generations is below 1", ratio, "<", 1)
