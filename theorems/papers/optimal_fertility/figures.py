"""The study's four figures, computed for the stand-in."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ....numeric import control
from ....numeric.control.scheme import Array
from ...figure import Figure, Plot, Series
from . import stand_in
from .stand_in import FERTILITY_2000, HIGH_FERTILITY, HORIZON, SYSTEMS, one_year_scheme, target

_SETTING = "Stand-in data and targets, T = 100, δ = 3.0e-9."


def locus(beta: Any, about: Any) -> list[complex]:
    system = stand_in.system(crowded=True)
    return [
        complex(control.transfer_function(system, beta, 1j * omega, about=about, digits=8))
        for omega in (step / 250 for step in range(151))
    ]


def frequency_locus() -> Figure:
    def curve(label: str, beta: Any, about: str) -> Series:
        points = locus(beta, about)
        return Series(label, [z.real for z in points], [z.imag for z in points])

    circle = np.linspace(0, 2 * np.pi, 121)
    series = [
        curve(f"Linear, β = {FERTILITY_2000}", FERTILITY_2000, "zero"),
        curve(f"Linear, β = {HIGH_FERTILITY}", HIGH_FERTILITY, "zero"),
        curve(f"Linearised, β = {HIGH_FERTILITY}", HIGH_FERTILITY, "equilibrium"),
        Series("Gain 1", np.cos(circle).tolist(), np.sin(circle).tolist(), "dashed"),
    ]
    return Figure(
        "frequency-locus",
        "The open-loop locus G(iω) of the stand-in for 0 ≤ ω ≤ 0.6 a year. At β = 2.2 the linear "
        "system is unstable, while the equilibrium of the nonlinear one (δ = 3.0e-9) has a gain "
        "below 1.",
        [Plot("Re G(iω)", "Im G(iω)", series, equal_axes=True, horizontal=[0], vertical=[0])],
    )


def _panels(
    x_label: str, y_label: str, curves: Callable[[str], list[Series]], **guides: Any
) -> list[Plot]:
    titles = {"B": "Target B: support ratio 4", "C": "Target C: stationary"}
    return [Plot(x_label, y_label, curves(name), title, **guides) for name, title in titles.items()]


def _both(name: str, x: Any, y: Callable[[control.Optimum], Array]) -> list[Series]:
    return [
        Series(
            system.capitalize(),
            list(x),
            y(stand_in.optimum(name, crowded, HORIZON)).round(4).tolist(),
        )
        for crowded, system in SYSTEMS.items()
    ]


def optimal_fertility() -> Figure:
    def curves(name: str) -> list[Series]:
        return _both(name, range(1, HORIZON + 1), lambda best: best.fertility)

    bound = one_year_scheme().critical_fertility
    return Figure(
        "optimal-fertility",
        f"The optimal fertility, bounded by the critical fertility. {_SETTING}",
        _panels("Years from 2000", "Children a woman, β", curves, horizontal=[bound]),
    )


def final_ages() -> Figure:
    def curves(name: str) -> list[Series]:
        ages = one_year_scheme().ages.tolist()
        aim = Series("Target", ages, (target(name) / 1e6).round(4).tolist(), "dashed")
        return [*_both(name, ages, lambda best: best.densities[-1] / 1e6), aim]

    return Figure(
        "final-age-distribution",
        f"The population at time T under the optimal fertility. {_SETTING}",
        _panels("Age", "Millions per year of age", curves),
    )


def support_ratio() -> Figure:
    def curves(name: str) -> list[Series]:
        ratio = one_year_scheme().support_ratio
        return _both(name, range(HORIZON + 1), lambda best: ratio(best.densities))

    return Figure(
        "support-ratio",
        f"Ages 15–64 over ages from 65 under the optimal fertility; the aim is 4. {_SETTING}",
        _panels("Years from 2000", "Support ratio", curves, horizontal=[stand_in.TARGET_RATIO]),
    )
