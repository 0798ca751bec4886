"""The last paragraph of Section V: size and age structure under immigration, for r0 >= 0."""

import math
from collections.abc import Callable
from typing import Any

import sympy
from flint import arb, fmpq

from ....numeric import rates
from ....numeric.elementary import exp
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel
from ....numeric.rates.stable import stable_heads
from ....numeric.real import ball
from ...check import Check
from ...procedure import Basis, procedure
from ...python_values import exact
from . import smooth
from .enclosures import within
from .ergodic import as_column, discount, discounted, heads_allowance
from .immigration import in_regime, limit_of_births, trend
from .remainders import (
    arrivals_as_heads,
    decay_of_stable_ages,
    leading_size,
    past_dominant_root,
)
from .simulation import System, against_simulation

_WITNESS = {
    "mu": "1",
    "M": "a -> 3*max(0, 1 - a)^2*exp(a)",
    "phi": "a -> exp(-a)",
    "m": "a -> max(0, 1 - abs(a - 2))",
}


@procedure(Basis.INSTANCE)
def as_printed(check: Check) -> None:
    """Ψ = 3 (1 - a)² is differentiable and r0 = 0, but immigrants come after childbearing."""
    a, t = sympy.symbols("a t", positive=True)
    M, phi = 3 * (1 - a) ** 2 * sympy.exp(a), sympy.exp(-a)
    births = sympy.integrate(sympy.expand(M * phi), (a, 0, 1))
    arrivals = sympy.integrate(a - 1, (a, 1, 2)) + sympy.integrate(3 - a, (a, 2, 3))
    first: Any = sympy.integrate(phi, (a, 0, sympy.oo))
    size = births + arrivals + (first - births - arrivals) * sympy.exp(-t)
    steps = [
        check.identity("φ is the life table", phi.diff(a), -phi),
        check.identity("Its births are K = 1, so r₀ = 0", births, phi.subs(a, 0)),
    ]
    check.step("Nobody arrives below age 1, so there p = φ and B = 1 at all times.")
    label = "The total gains births and arrivals, and loses all at the rate 1"
    steps.append(check.identity(label, size.diff(t), births + arrivals - size))
    if not all(steps):
        return
    system = System(
        lambda _: -1, smooth.fertility, lambda x: math.exp(-x), lambda x: max(0, 1 - abs(x - 2)), 3
    )
    with check.cross_check():
        against_simulation(check, "simulated births stay at 1", 1, lambda k: system.births(4, k))
    slope, final = (sympy.limit(x, t, sympy.oo) for x in (size / t, size))
    young = 1 - exp(fmpq(-1))
    with check.case(**_WITNESS):
        check.compare("the total over t has a positive limit", slope, ">", 0)
        label = "the final share below age 1 is the one without immigration"
        check.compare(label, young / exact(final), "==", young / exact(first))


def _stable_ages(model: RateModel) -> Matrix:
    """Heads by group and state for the limit of births, as they are without immigration."""
    return stable_heads(model, limit_of_births(model), rates.intrinsic_rate(model))


def _allowance(model: RateModel, t: int) -> arb:
    """The population is a sum of closed ones: the founders', and those of each year's arrivals."""
    founders, arrivals = rates.without_immigration(model), arrivals_as_heads(model)
    rest, leading = past_dominant_root(arrivals), leading_size(arrivals)
    if trend(model) == 0:
        one_year = rest.heads_factor(t + 1, leading) * arb(rest.heads_rate * t).exp()
        return heads_allowance(founders, t) + heads_allowance(founders, t + 1) + one_year
    all_years = t * rest.heads_factor(t, leading) * arb(max(rest.heads_rate, fmpq(0)) * t).exp()
    before_time_0 = leading / decay_of_stable_ages(model) / ball(rates.intrinsic_rate(model))
    return heads_allowance(founders, t) + (all_years + before_time_0) * discount(model, t)


@procedure(
    Basis.SAMPLES,
    twins={
        "the life table's ages": {"final": lambda P: stable_heads(P, limit_of_births(P), fmpq(0))},
        "a bounded population at r₀ = 0": {"final": lambda P: _stable_ages(P).scaled(trend(P))},
    },
)
def repaired(check: Check, final: Callable[[RateModel], Matrix] = _stable_ages) -> None:
    def at_time(model: RateModel, t: int) -> None:
        heads = rates.population_by_group(model, t)
        if trend(model) == 0:
            name, observed = "a year's increase in", rates.population_by_group(model, t + 1) - heads
        else:
            name, observed = "e^(−r₀t) times", discounted(model, heads, t)
        within(
            check,
            f"{name} the heads is within the proven remainder of a stable population",
            as_column(observed).ball,
            as_column(final(model)).ball,
            lambda: _allowance(model, t),
        )

    def test(model: RateModel) -> None:
        for t in (60, 15):  # The old die slowly, so the bound needs longer than for births.
            at_time(model, t)
        check.compare("that stable population is not empty", final(model).total(), ">", 0)

    in_regime(check, 0, test)
    in_regime(check, 1, test)
