"""The inversion integrals, and Lemmas 3.5 to 3.8 on transforms along vertical lines."""

from dataclasses import dataclass
from random import Random

import numpy as np
from flint import acb, arb, ctx, fmpq

from ....numeric import rates
from ....numeric.elementary import PI
from ....numeric.precision import FIRST_BITS
from ....numeric.rates import RateModel
from ....numeric.real import Number, Real, ball
from ...check import Check
from ...procedure import Basis, procedure
from ...python_values import floats
from .cells import Functions
from .contours import resolvent, variation
from .enclosures import greatest_fertility, least_mortality, near, norm
from .models import case, flat, short_lived
from .quadrature import SUMMED, TAIL, Line, enclosed_integral, norms
from .remainders import product_bound, squares

_I = acb(0, 1)


@dataclass(frozen=True)
class _OneYear:
    """One state with M = `fertility`, φ = 1 and death rate `mu` below age 1."""

    fertility: fmpq
    mu: fmpq

    @staticmethod
    def samples(random: Random) -> list["_OneYear"]:
        drawn = _OneYear(fmpq(random.randint(2, 8), 4), fmpq(random.randint(1, 4), 4))
        return [_OneYear(fmpq(3, 2), fmpq(1, 2)), drawn]

    @property
    def model(self) -> RateModel:
        return flat([[self.fertility]], [1], self.mu)

    def Psi(self, z: acb) -> acb:
        return self.fertility * (1 - (-z - self.mu).exp()) / (z + self.mu)

    def G(self, z: acb) -> acb:
        return (self.fertility - self.Psi(z)) / (z + self.mu)

    def envelopes(self, x: fmpq, height: int) -> tuple[arb, arb]:
        """Bounds of |y Ψ̂| and |y Ĝ| at x + iy, from this height on."""
        first = self.fertility * (1 + arb(-x - self.mu).exp())
        return first, self.fertility + first / height


@procedure(Basis.SAMPLES, twins={"1/πi before the integral": {"turn": PI}})
def inversion(check: Check, turn: Number = 2 * PI) -> None:
    def enclosed(one: _OneYear, t: fmpq) -> None:
        x, model = max(one.fertility - one.mu, fmpq(0)) + fmpq(1, 2), one.model
        J = (rates.births(model, t) - rates.initial_births(model, t))[0, 0]

        def integrand(y: acb) -> acb:
            z = x + _I * y
            return (z * t).exp() * one.Psi(z) * one.G(z) / (1 - one.Psi(z)) / ball(turn)

        def envelope(height: int) -> arb:
            Psi, G = one.envelopes(x, height)
            return arb(x * t).exp() * Psi * G / (1 - Psi / height) / ball(turn)

        label = "the integral for J is the projected J(t), but for its tails"
        enclosed_integral(check, label, integrand, envelope, lambda: ball(J))

    def in_floats(model: RateModel, t: fmpq) -> None:
        x = max(float(greatest_fertility(model) - least_mortality(model)), 0) + 0.5
        line, time, scale = Line(model, x, 0.1, 2000), float(t), float(2 * PI / turn)
        B, G = rates.births(model, t), rates.initial_births(model, t)
        error = line.inverse_tail(line.J, time)
        found = scale * line.inverse(line.J, time)
        check.close("the same for several states", found, B - G, error=error, why=TAIL)
        # Beyond the part that falls like 1/y², B(0)/z leaves the tail of a sine integral.
        whole, first = line.resolvent @ line.G, np.array(floats(rates.births(model, 0)))
        error = line.inverse_tail(whole - first[:, None] / line.z[:, None, None], time)
        error += 2 * first.max() * np.exp(x * time) / (np.pi * time * line.height)
        found = scale * line.inverse(whole, time)
        check.close("the principal value for B is B(t)", found, B, error=error, why=TAIL)

    for one, t in zip(_OneYear.samples(check.random), (fmpq(1, 2), fmpq(3, 2)), strict=True):
        with case(check, one.model, t=t):
            enclosed(one, t)
    for model in short_lived(check, fmpq(1)):
        with case(check, model, t=fmpq(3, 2)):
            in_floats(model, fmpq(3, 2))


@procedure(Basis.SAMPLES, twins={"a fall like 1/y²": {"power": 2}})
def riemann_lebesgue(check: Check, power: int = 1) -> None:
    def test(model: RateModel, x: fmpq, y: int) -> None:
        size = Real(lambda: norm(rates.maternity_transform_ball(model, acb(x, y))))
        bound = Real(lambda: variation(model, fmpq(0)) / abs(y) ** power)
        check.compare("|Ψ̂(x + iy)| ≤ V / |y|, with one V for all x > 0", size, "<=", bound)

    for model in short_lived(check, drawn=5):
        with case(check, model):
            for digits in range(1, 7):
                x = fmpq(check.random.randint(1, 16), 8)
                test(model, x, (-1) ** digits * 10**digits)


@procedure(Basis.SAMPLES, twins={"the factor 1/2π": {"divisor": 4 * PI * PI}})
def plancherel(check: Check, divisor: Number = 2 * PI) -> None:
    """`divisor` is the square of what the Fourier integral is divided by."""

    def test(pieces: list[tuple[fmpq, fmpq]]) -> None:
        # On [k, k + 1) the function is c e^(-d (a - k)), with (c, d) = pieces[k].
        def transform(z: acb) -> acb:
            terms = (
                c * (-z * k).exp() * (1 - (-z - d).exp()) / (z + d)
                for k, (c, d) in enumerate(pieces)
            )
            return sum(terms, acb(0))

        def envelope(_: int) -> arb:
            ends = sum((abs(c) * (1 + arb(-d).exp()) for c, d in pieces), arb(0))
            return ends * ends / ball(divisor)

        enclosed_integral(
            check,
            "the squares of the function and of its transform have one integral, but for the tails",
            lambda y: transform(_I * y) * transform(-_I * y) / ball(divisor),
            envelope,
            lambda: sum((c * c * (1 - arb(-2 * d).exp()) / (2 * d) for c, d in pieces), arb(0)),
        )

    def piece() -> tuple[fmpq, fmpq]:
        return fmpq(check.random.randint(-8, 8), 4), fmpq(check.random.randint(2, 8), 4)

    for pieces in ([(fmpq(1), fmpq(1))], [piece(), piece()], [piece(), piece(), piece()]):
        with check.case(pieces=[list(pair) for pair in pieces]):
            test(pieces)


@procedure(
    Basis.SAMPLES,
    twins={"no factor 2π": {"factor": fmpq(1)}, "half the damping": {"damping": fmpq(1, 2)}},
)
def square_integrable(check: Check, factor: Number = 2 * PI, damping: fmpq = fmpq(1)) -> None:  # noqa: B008
    def claimed(model: RateModel, x: fmpq) -> list[list[list[arb]]]:
        with ctx.workprec(FIRST_BITS):
            f = Functions(model)
            tables = (squares(function, damping * x) for function in (f.Psi, f.initial_births()))
            return [[[ball(factor) * entry for entry in row] for row in table] for table in tables]

    def enclosed(one: _OneYear, x: fmpq, which: int) -> None:
        name, transform = (("Ψ̂", one.Psi), ("Ĝ", one.G))[which]
        enclosed_integral(
            check,
            f"the integral of |{name}|² has the stated value, but for its tails",
            lambda y: transform(x + _I * y) * transform(x - _I * y),
            lambda height: one.envelopes(x, height)[which] ** 2,
            lambda: claimed(one.model, x)[which][0][0],
        )

    def in_floats(model: RateModel, x: fmpq) -> None:
        line = Line(model, float(x), 0.25, 2000)
        for values, table in zip((line.Psi, line.G), claimed(model, x), strict=True):
            square, label = abs(values) ** 2, "the same for each entry, with several states"
            check.close(label, line.integral(square), table, error=line.tail(square), why=TAIL)
        product = float(line.integral(norms(line.Psi @ line.G)))
        bound = 2 * np.pi * float(product_bound(model, x))
        check.at_most("the integral of |Ψ̂ Ĝ| is within Schwarz's bound", product, bound, why=SUMMED)

    for one, x in zip(_OneYear.samples(check.random), (fmpq(-3, 2), fmpq(1)), strict=True):
        with case(check, one.model, x=x):
            enclosed(one, x, 0)
            enclosed(one, x, 1)
    for model in short_lived(check):
        x = fmpq(check.random.randint(-4, 4), 4)
        with case(check, model, x=x):
            in_floats(model, x)


@procedure(Basis.SAMPLES, twins={"α a little below r₀": {"margin": fmpq(-1, 10)}})
def hardy_class(check: Check, margin: fmpq = fmpq(1, 10)) -> None:  # noqa: B008
    def test(model: RateModel, alpha: fmpq) -> None:
        for root in rates.roots_right_of(model, alpha):
            residue = rates.birth_coefficients(model, root)[0]
            check.compare("Ĵ has no pole right of α", residue, "==", 0)
        check.compare("no root lies right of α", rates.root_count(model, alpha), "==", 0)
        # The Neumann series at α dominates those at all points further right.
        with ctx.workprec(FIRST_BITS):
            bound = (
                2 * np.pi * float(norm(resolvent(model, arb(alpha))) * product_bound(model, alpha))
            )
        for further in (0, 0.25, 1, 4):
            line = Line(model, float(alpha) + further, 0.05, 200)
            size = norms(line.J)
            integral = float(line.integral(size)) + line.tail(size)
            check.at_most(
                "the integrals of |Ĵ| keep to the bound that α gives", integral, bound, why=SUMMED
            )

    for model in short_lived(check):
        alpha = near(rates.intrinsic_rate(model)) + margin
        with case(check, model, alpha=alpha):
            test(model, alpha)
