"""Examples 4.1 and 4.2: the formulas for two states, and the printed controls."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import fmpq
from hypothesis import strategies as st

from ....numeric.coercion import as_matrix, as_number
from ....numeric.elementary import sqrt
from ....numeric.matrices import spectral_radius
from ....numeric.matrix import Matrix
from ....numeric.targeting.lifetime import critical_factor, scaling
from ....symbolic import reproduction
from ...check import Check
from ...procedure import Basis, procedure
from ...strategies import matrices

ROGERS = as_matrix([["3/4", "1/2"], ["1/4", 1]])

_ENTRIES: dict[str, str] = dict.fromkeys(("k_11", "k_12", "k_21", "k_22"), "nonnegative")


def _marriage(theta: Any, R_0: Any, p: Any) -> Matrix:
    return as_matrix([[theta * R_0, (1 - theta) * R_0 / p], [p, 0]])


def _hundredths(low: int, high: int) -> st.SearchStrategy[fmpq]:
    return st.integers(low, high).map(lambda k: fmpq(k, 100))


def _radius(K: Any, root: Callable[[Any], Any], weight: int = 4) -> Any:
    return (K[0, 0] + K[1, 1] + root((K[0, 0] - K[1, 1]) ** 2 + weight * K[0, 1] * K[1, 0])) / 2


@procedure(
    Basis.PROOF,
    twins={
        "2 for 4": {"formula": lambda K, root: _radius(K, root, 2)},
        "the other root": {"formula": lambda K, root: _radius(K, lambda x: -root(x))},
    },
)
def radius_formula(check: Check, formula: Callable[[Any, Any], Any] = _radius) -> None:
    K, derived = reproduction.TWO_STATES, reproduction.two_state_reproduction_formula()
    polynomial = derived**2 - K.trace() * derived + K.det()
    check.step("Solving det(λI − K) = 0 gives the root", derived)
    check.identity("The characteristic polynomial vanishes there", polynomial, sympy.S.Zero)
    check.identity("That root is the printed expression", derived, formula(K, sympy.sqrt))
    check.lemma(
        "This root R is real, as its radicand D is nonnegative, and the other root, "
        "which is the trace less R, is no larger in modulus",
        "D >= 0 and abs(k_11 + k_22 - R) <= R",
        variables=_ENTRIES,
        let={"D": "(k_11 - k_22)^2 + 4*k_12*k_21", "R": "(k_11 + k_22 + sqrt(D))/2"},
    )

    def test(K: Matrix) -> None:
        check.compare("r(K), against the formula", spectral_radius(K), "==", formula(K, sqrt))

    with check.case("n = 2", K=ROGERS):
        test(ROGERS)
    check.for_all(test, K=matrices(2))


def _compare_second_state(check: Check, K: Matrix, number: fmpq) -> None:
    """By Theorem 3.2 and (4.2), T₊ is the one divisor of the second row that makes r(K) = 1."""
    controlled = scaling(2, [1], 1 / number) @ K
    check.compare("the second row over T₊ gives r(K) = 1", spectral_radius(controlled), "==", 1)


@procedure(
    Basis.PROOF,
    twins={"1 + k₁₁": {"formula": lambda K: K[1, 1] + K[0, 1] * K[1, 0] / (1 + K[0, 0])}},
)
def second_state_formula(
    check: Check,
    formula: Callable[[Any], Any] = lambda K: K[1, 1] + K[0, 1] * K[1, 0] / (1 - K[0, 0]),
) -> None:
    K = reproduction.TWO_STATES
    check.step("For the target {2}, K₊(I − K₋)⁻¹ is", reproduction.target_matrix_formula(K, [2]))
    derived = reproduction.state_reproduction_formula(K, [2])
    check.identity("Its target entry is the printed expression", derived, formula(K))

    def test(k_11: fmpq, k_12: fmpq, k_21: fmpq, k_22: fmpq) -> None:
        K = as_matrix([[k_11, k_12], [k_21, k_22]])
        _compare_second_state(check, K, formula(K))

    with check.case(K=ROGERS):
        test(*ROGERS.entries)
    others = dict.fromkeys(("k_12", "k_21", "k_22"), _hundredths(1, 300))
    check.for_all(test, cases=25, k_11=_hundredths(0, 99), **others)


@procedure(
    Basis.PROOF,
    twins={
        "1 − θ below": {"formula": lambda theta, R_0: (1 - theta) * R_0 / (1 - theta)},
        "1 + θR₀": {"formula": lambda theta, R_0: (1 - theta) * R_0 / (1 + theta * R_0)},
    },
)
def married_formula(
    check: Check,
    formula: Callable[[Any, Any], Any] = lambda theta, R_0: (1 - theta) * R_0 / (1 - theta * R_0),
) -> None:
    theta, R_0 = reproduction.SHARE, reproduction.DAUGHTERS
    K = [reproduction.TWO_STATES[:2], [reproduction.MARRYING, 0]]
    for state, name in ((1, "R₀"), (2, "T₊₂")):
        number = reproduction.state_reproduction_formula(K, [state])
        check.step(f"For the target {{{state}}}, K₊(I − K₋)⁻¹ gives {name} as", number)
    derived = reproduction.married_state_reproduction_formula()
    check.identity("Eliminating k₁₁ and k₁₂ leaves (4.3)", derived, formula(theta, R_0))

    def test(theta: fmpq, R_0: fmpq, p: fmpq) -> None:
        if theta * R_0 < 1:
            _compare_second_state(check, _marriage(theta, R_0, p), formula(theta, R_0))

    japan = {"theta": fmpq(1, 20), "R_0": fmpq(13, 20), "p": fmpq(9, 10)}
    with check.case(**japan):
        test(**japan)
    check.for_all(test, theta=_hundredths(0, 99), R_0=_hundredths(1, 200), p=_hundredths(1, 100))


@procedure(Basis.INSTANCE, twins={"1/4": {"cut": "1/4"}, "35%": {"percent": "35%"}})
def rural_cut(check: Check, cut: str = "1/3", percent: str = "33%") -> None:
    needed = 1 - critical_factor(ROGERS, [1])
    check.value(needed)
    check.printed("1 − 1/T₊", needed, cut)
    check.printed("as a percentage", needed, percent)
    change = scaling(2, [1], 1 - as_number(cut))
    check.compare("r(K) after the cut in row 2", spectral_radius(change @ ROGERS), "==", 1)
    check.compare("r(K) after the cut in column 2", spectral_radius(ROGERS @ change), "==", 1)


@procedure(Basis.INSTANCE, twins={"25%": {"percent": 25}})
def uniform_cut(check: Check, percent: int = 20) -> None:
    needed = 1 - critical_factor(ROGERS, [0, 1])
    check.value(needed)
    check.printed("1 − 1/R₀", needed, f"{percent}%")
    controlled = ROGERS.scaled(1 - fmpq(percent, 100))
    check.compare("r(K) after the cut", spectral_radius(controlled), "==", 1)


@procedure(Basis.INSTANCE, twins={"55%": {"percent": 55}, "58%": {"percent": 58}})
def married_rise(check: Check, percent: int = 57) -> None:
    K = _marriage(fmpq(1, 20), fmpq(13, 20), fmpq(9, 10))
    needed = critical_factor(K, [1]) - 1
    check.value(needed)
    check.printed("1/T₊₂ − 1", needed, f"{percent}%")
    less, more = (K @ scaling(2, [1], 1 + fmpq(2 * percent + half, 200)) for half in (-1, 1))
    check.compare("r(K) after half a point less in k₁₂", spectral_radius(less), "<", 1)
    check.compare("r(K) after half a point more", spectral_radius(more), ">", 1)
