"""The stand-in under constant fertility: replacement, stability, equilibrium, support ratio."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from flint import fmpq

from ....numeric import control, rates
from ....numeric.coercion import as_number
from ....numeric.errors import Undefined
from ....numeric.real import ball
from ....symbolic.tree import Relation
from ...check import Check
from ...procedure import Basis, procedure
from ...python_values import exact
from . import figures, stand_in
from .second_routes import births_from, rate_model, scheme_tends_to, settled
from .stand_in import FERTILITY_2000


def _measured_rate(beta: Any) -> Callable[[control.Scheme], float]:
    def measure(scheme: control.Scheme) -> float:
        year = settled(scheme, beta)
        return math.log(year[-1].sum() / year[0].sum())

    return measure


def _measured_ratio(beta: Any) -> Callable[[control.Scheme], float]:
    return lambda scheme: scheme.support_ratio(settled(scheme, beta)[-1])


@procedure(Basis.INSTANCE, twins={"mortality left out": {"integrand": lambda l: 1 + 0 * l}})
def critical_fertility(check: Check, integrand: Callable[[Any], Any] = lambda l: l) -> None:
    system = stand_in.system()
    critical = 1 / births_from(lambda a, l, L: integrand(l)).re
    check.value(critical)
    if not check.printed("1/∫ k h l da", critical, "2.0166842184"):
        return
    for side in (-1, 1):
        relation = "<" if side < 0 else ">"
        rate = rates.intrinsic_rate(rate_model(critical + fmpq(side, 10**12)))
        check.compare(f"r {relation} 0 for β {relation} β_cr by 10⁻¹²", rate, relation, 0)
    rate = control.growth_rate(system, FERTILITY_2000)
    check.printed("r at β = 1.374", rate, "-0.0128648")
    with check.cross_check():
        check.printed("β_cr in closed form", control.critical_fertility(system), "2.0166842184")
    scheme_tends_to(check, "the simulated growth rate", rate, _measured_rate(FERTILITY_2000))


_TURNS = {FERTILITY_2000: 0, "2.0": 0, "2.03": 1, "3": 1}


@procedure(Basis.INSTANCE, twins={"still stable at 2.03": {"turns": {**_TURNS, "2.03": 0}}})
def small_gain(check: Check, turns: Mapping[str, int] = _TURNS) -> None:
    system = stand_in.system()
    check.given("a nonnegative kernel has |G(s)| ≤ G(0) wherever Re s ≥ 0")
    gain = control.stability(system, FERTILITY_2000).gain
    check.value(gain)
    check.printed("the gain at β = 1.374", gain, "0.681316")
    for beta, claimed in turns.items():
        found = control.stability(system, beta)
        check.compare(f"turns about +1 at β = {beta}", found.encirclements, "==", claimed)
        check.compare(f"the gain at β = {beta}", found.gain, ">" if claimed else "<", 1)
        with check.cross_check():
            roots = rates.root_count(rate_model(beta), fmpq(0))
            check.fact("as many roots lie right of the axis", roots == found.encirclements)
    with check.cross_check():
        ratio = as_number(FERTILITY_2000) / exact(control.critical_fertility(system))
        check.printed("β/β_cr", ratio, "0.681316")
        heights = [abs(z) for z in figures.locus(FERTILITY_2000, "zero")]
        check.close(
            "the greatest |G(iω)| on a grid",
            max(heights),
            gain,
            error=1e-7,
            why="eight digits each",
        )
    check.figure(figures.frequency_locus)


@procedure(Basis.INSTANCE, twins={"denominator squared": {"exponent": 2}})
def nonlinear_equilibrium(check: Check, exponent: int = 1) -> None:
    system, beta = stand_in.system(crowded=True), as_number(stand_in.HIGH_FERTILITY)
    check.given("the integral falls strictly as B rises, from 1/β_cr at B = 0 towards 0")

    def condition(births: str) -> Any:
        c = as_number(stand_in.CROWDING) * as_number(births)
        return beta * births_from(lambda a, l, L: l / (1 + ball(c) * L) ** exponent).re

    check.compare("the condition exceeds 1 at B = 1,029,065.5", condition("1029065.5"), ">", 1)
    check.compare("and is below 1 at B = 1,029,066.5", condition("1029066.5"), "<", 1)
    state = control.equilibrium(system, beta)
    check.value(state.births)
    check.printed("B, and the total", [state.births, state.total], ["1029066", "77.65e6"])
    check.fact("there is one at β = 2.017", _has_equilibrium(system, "2.017"))
    check.fact("there is none at β = 2.016", not _has_equilibrium(system, "2.016"))

    def total(scheme: control.Scheme) -> float:
        return settled(scheme, beta, years=6000)[-1].sum() * scheme.step

    scheme_tends_to(check, "the total where a simulation settles", state.total, total, crowded=True)


def _has_equilibrium(system: control.ControlledSystem, beta: str) -> bool:
    try:
        control.equilibrium(system, beta, digits=5)
    except Undefined:
        return False
    return True


@procedure(Basis.INSTANCE, twins={"a support ratio of 3": {"ratio": 3}})
def target_exists(check: Check, ratio: int = stand_in.TARGET_RATIO) -> None:
    system = stand_in.system()
    rate = control.rate_for_support_ratio(system, ratio)
    beta = control.fertility_for_support_ratio(system, ratio)
    check.value(rate)
    check.printed("r, and its fertility", [rate, beta], ["0.0138108224", "3.02984"])
    sides: dict[str, Relation] = {"3.029835": "<", "3.029845": ">"}
    for fertility, side in sides.items():
        stable = control.stable_support_ratio(system, fertility, digits=15)
        check.compare(f"the stable ratio at β = {fertility}", stable, side, ratio)
    scheme_tends_to(check, "the ratio of a long simulation", ratio, _measured_ratio(float(beta)))


@procedure(Basis.INSTANCE, twins={"a support ratio of 2": {"ratio": 2}})
def target_not_sustainable(check: Check, ratio: int = stand_in.TARGET_RATIO) -> None:
    system = stand_in.system()
    check.given("the stable support ratio rises with r, and r with β")
    critical = control.critical_fertility(system)
    needed = control.fertility_for_support_ratio(system, ratio)
    check.compare("the fertility that the ratio needs exceeds β_cr", needed, ">", critical)
    stationary = control.stable_support_ratio(system, exact(critical), digits=20)
    check.value(stationary)
    check.printed("the ratio at β_cr", stationary, "2.3287")
    check.compare("it is below the target", stationary, "<", ratio)
    low = control.stable_support_ratio(system, FERTILITY_2000)
    check.printed("the ratio at β = 1.374", low, "1.438")
    scheme_tends_to(check, "that ratio in a long simulation", low, _measured_ratio(FERTILITY_2000))
