"""(3.11), Theorem 3.9 and (3.26): births as a sum over the poles, with a remainder."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from flint import acb, acb_mat, arb, fmpq

from ....numeric import rates
from ....numeric.matrix import Matrix
from ....numeric.rates import RateModel, Root
from ....numeric.rates.schedule import remembered
from ....numeric.real import Number, Real, ball, certain_sign
from ...check import Check
from ...procedure import Basis, procedure
from .contours import first_generation, round_pole
from .enclosures import complex_ball, near, norm, within
from .figures import births_against_expansion
from .models import DECLINING, LATE_BITS, case, flat, short_lived
from .quadrature import SUMMED, TAIL, Line, norms
from .remainders import Remainder, line_between, past_dominant_root

Power = Callable[[fmpq, int], fmpq]
Choice = Callable[[list[Root]], list[Root]]

_LOW_LINE = fmpq(-1)  # It avoids the roots of all the models whose births end at age 1.


def _power(t: fmpq, j: int) -> fmpq:
    return t ** (j - 1) / math.factorial(j - 1)


def _later_births(model: RateModel, t: fmpq | int) -> Matrix:
    """J(t), from two projections."""
    return rates.births(model, t) - rates.initial_births(model, t)


def _term(z: acb, coefficients: Sequence[acb_mat], t: fmpq | int, power: Power) -> acb_mat:
    terms = [a * power(fmpq(t), j) for j, a in enumerate(coefficients, 1)]
    return sum(terms[1:], terms[0]) * (z * t).exp()


def _sum_over(model: RateModel, roots: list[Root], t: fmpq | int, power: Power = _power) -> acb_mat:
    """Ĵ and (I - Ψ̂)^-1 Ĝ differ by the entire function Ĝ, so they share their principal parts."""
    result = acb_mat(len(model.states), 1)
    for root in roots:
        coefficients = list(map(complex_ball, rates.birth_coefficients(model, root)))
        result += _term(root.value.ball(), coefficients, t, power)
    return result


def _chain(n: int) -> RateModel:
    """Each state just replaces itself and feeds the next, so that 0 is a pole of order n."""
    fertility = [[int(i - j in (0, 1)) for j in range(n)] for i in range(n)]
    return flat(fertility, [1] + [0] * (n - 1))


@remembered
def _past_several_roots(model: RateModel) -> Remainder:
    """On a line in the widest gap after the second, third or fourth root of the upper half."""
    parts = [near(rates.characteristic_root(model, k).re) for k in range(2, 6)]
    k = max(range(3), key=lambda i: parts[i] - parts[i + 1])
    passed = int(rates.root_count(model, (parts[k] + parts[k + 1]) / 2))
    return Remainder(model, line_between(model, parts[k], parts[k + 1], passed))


def _residue_at_r0(model: RateModel) -> acb_mat:
    r0 = rates.intrinsic_rate(model)
    reach = (near(r0) - past_dominant_root(model).delta) / 3
    return round_pole(model, r0, reach, partial(rates.initial_births_transform_ball, model))(0)


@procedure(
    Basis.SAMPLES,
    twins={
        "R₀ − 1 over two years for r₀": {"rate": lambda P: (rates.net_reproduction_rate(P) - 1) / 2}
    },
)
def leading_term(check: Check, rate: Callable[[RateModel], Number] = rates.intrinsic_rate) -> None:
    def test(model: RateModel, t: int) -> None:
        within(
            check,
            "|B(t) − e^(r₀t) residue| ≤ C e^((r₀ − ε)t), with ε four fifths of the gap",
            rates.births(model, t).ball,
            lambda: _residue_at_r0(model) * (ball(rate(model)) * t).exp(),
            lambda: past_dominant_root(model).at(t),
        )

    for model in [*short_lived(check), *short_lived(check, DECLINING, drawn=0)]:
        with case(check, model, LATE_BITS):
            for t in (30, 10, 3):
                test(model, t)


def _every_root(roots: list[Root]) -> list[Root]:
    return roots


@procedure(
    Basis.SAMPLES,
    twins={
        "j! for (j − 1)!": {"power": lambda t, j: _power(t, j) / j},
        "poles may be left out": {"listed": lambda roots: roots[:1]},
        "a double pole on the line": {"order_on_line": 2},
    },
)
def over_poles(
    check: Check, power: Power = _power, listed: Choice = _every_root, order_on_line: int = 1
) -> None:
    def test(model: RateModel, delta: fmpq) -> None:
        roots, rest = rates.roots_right_of(model, _LOW_LINE), Remainder(model, _LOW_LINE)
        sides = {root: certain_sign(root.value.re - delta, "Re z − δ") for root in roots}
        if any(side == 0 and root.count > order_on_line for root, side in sides.items()):
            return
        for t in (30, fmpq(21, 2), fmpq(1, 2)):
            within(
                check,
                "J(t) is within C e^(−t) of the sum over all poles right of −1",
                _later_births(model, t).ball,
                lambda t=t: _sum_over(model, roots, t, power),
                lambda t=t: rest.at(t),
            )
        # So the remainder is the terms that are left out, and each of them must be O(e^(δt)).
        taken = listed([root for root in roots if sides[root] > 0])
        for root in roots:
            if root not in taken and sides[root] >= 0:
                for a in rates.birth_coefficients(model, root)[int(sides[root] == 0) :]:
                    size = Real(lambda a=a: norm(complex_ball(a)))
                    check.compare(
                        "each omitted term that outgrows e^(δt) has coefficient 0", size, "==", 0
                    )

    two_real_poles = flat([["5/2", "3/2"], ["3/2", "5/2"]], [2, 0])
    for model in (_chain(2), _chain(3), two_real_poles):
        for delta in (fmpq(0), fmpq(-1, 2)):
            with case(check, model, LATE_BITS, delta=delta):
                test(model, delta)


over_poles_as_printed = over_poles.variant(order_on_line=2)


def _printed_exponent(j: int) -> int:
    return -j - 1


@procedure(
    Basis.SAMPLES,
    twins={
        "exponent j": {"exponent": lambda j: j},
        "exponent −j − 1": {"exponent": _printed_exponent},
    },
)
def coefficients(check: Check, exponent: Callable[[int], int] = lambda j: j - 1) -> None:
    def test(model: RateModel, t: int) -> None:
        (pole,) = rates.roots_right_of(model, _LOW_LINE)
        integral = round_pole(model, pole.value.re, fmpq(1), partial(first_generation, model))

        def expansion() -> acb_mat:
            found = [integral(exponent(j)) for j in range(1, pole.count + 1)]
            return _term(pole.value.ball(), found, t, _power)

        within(
            check,
            "J(t) is within C e^(−t) of (3.17) with these coefficients",
            _later_births(model, t).ball,
            expansion,
            lambda: Remainder(model, _LOW_LINE).at(t),
        )

    for model in (*map(_chain, (1, 2, 3)), flat([[2]], [3], fmpq(1, 4))):
        with case(check, model, LATE_BITS, t=30):
            test(model, 30)


coefficients_as_printed = coefficients.variant(exponent=_printed_exponent)


@procedure(
    Basis.SAMPLES, twins={"e^((δ − 1)t) in the bound": {"exponent": lambda delta: delta - 1}}
)
def remainder_bound(check: Check, exponent: Callable[[fmpq], fmpq] = lambda delta: delta) -> None:
    def test(rest: Remainder, line: Line, t: int) -> None:
        model, growth = rest.model, arb(exponent(rest.delta) * t)
        J, roots = _later_births(model, t), rates.roots_right_of(model, rest.delta)
        within(
            check,
            "the remainder is below e^(δt) times an upper bound of M(δ)",
            J.ball,
            lambda: _sum_over(model, roots, t),
            lambda: rest.constant * arb(exponent(rest.delta) * t).exp(),
        )
        left = J - rates.birth_expansion(model, rest.delta).at(t)
        found, error = line.inverse(line.J, t), line.inverse_tail(line.J, t)
        check.close(
            "the remainder is the integral along the line", left, found, error=error, why=TAIL
        )
        M = norms(line.resolvent).max() * line.integral(norms(line.Psi @ line.G)) / (2 * np.pi)
        size = sum(abs(float(x)) for x in left.entries)
        bound = M * float(growth.exp())
        check.at_most("the remainder is below M(δ) e^(δt)", size, bound, why=SUMMED)

    for model in short_lived(check):
        rest = past_dominant_root(model)
        clearance = rest.delta - near(rates.characteristic_root(model, 2).re)
        line = Line(model, float(rest.delta), float(clearance) / 4)
        with case(check, model, LATE_BITS, delta=rest.delta):
            for t in (20, 6, 1):
                test(rest, line, t)


@procedure(
    Basis.SAMPLES,
    twins={
        "the real roots alone": {"listed": lambda roots: [z for z in roots if z.is_real]},
        "no conjugates": {"listed": lambda roots: [z for z in roots if near(z.value.im) >= 0]},
    },
)
def simple_roots(check: Check, listed: Choice = _every_root) -> None:
    def test(rest: Remainder, t: fmpq | int) -> None:
        model = rest.model
        roots = listed(rates.roots_right_of(model, rest.delta))
        within(
            check,
            "|B(t) − G(t) − the sum over the roots| ≤ C e^(δt)",
            _later_births(model, t).ball,
            lambda: _sum_over(model, roots, t),
            lambda: rest.at(t),
        )

    for model in short_lived(check):
        rest = _past_several_roots(model)
        with case(check, model, LATE_BITS, delta=rest.delta):
            for t in (40, 10, fmpq(3, 2)):
                test(rest, t)
    check.figure(births_against_expansion)
