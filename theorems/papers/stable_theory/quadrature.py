"""Integrals along vertical lines: in floats for any model, and enclosed for scalar closed forms."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import acb, arb, ctx, fmpq

from ....numeric.rates import RateModel
from ....numeric.real import Real
from ...check import Check
from ...python_values import floats

SUMMED = "sums along the line, in floating point"
TAIL = "twice the tail, from the integrand's fall like 1/y² over the upper half of the range"


@dataclass(frozen=True)
class Line:
    """Ψ̂, Ĝ and Ĵ at equal steps up Re z = x, from closed forms that the kernel does not use.

    The lower half is the mirror image. The trapezoid rule's error falls like e^(-2π d / step),
    where d is the distance to the nearest pole, so the tail is all that matters.
    """

    model: RateModel
    x: float
    step: float
    height: float = 400

    @cached_property
    def z(self) -> np.ndarray:
        return self.x + 1j * np.arange(self.step / 2, self.height, self.step)

    @cached_property
    def _transforms(self) -> tuple[np.ndarray, np.ndarray]:
        from scipy.linalg import expm

        n, z = len(self.model.states), self.z[:, None, None]
        # The first n columns are e^(-za) L(a); the last is fed by φ.
        state, total = np.eye(n, n + 1) + 0 * z, np.zeros((len(z), n, n + 1), dtype=complex)
        for group, span in zip(self.model.groups, self.model.schedule.widths, strict=False):
            Q, M = (np.reshape(floats(x), (n, n)) for x in (group.transitions, group.fertility))
            width, forcing = float(span), np.zeros((n, n + 1))
            forcing[:, n] = np.divide(floats(group.population), width)
            inverse = np.linalg.inv(Q - z * np.eye(n))
            level = -inverse @ forcing
            end = level + np.exp(-z * width) * (expm(Q * width) @ (state - level))
            total += M @ inverse @ (end - state - forcing * width)
            state = end
        return total[..., :n], total[..., n:]

    @property
    def Psi(self) -> np.ndarray:
        return self._transforms[0]

    @property
    def G(self) -> np.ndarray:
        return self._transforms[1]

    @cached_property
    def resolvent(self) -> np.ndarray:
        return np.linalg.inv(np.eye(len(self.model.states)) - self.Psi)

    @cached_property
    def J(self) -> np.ndarray:
        return self.resolvent @ self.Psi @ self.G

    def integral(self, values: np.ndarray) -> np.ndarray:
        """Over the whole line, for values whose mirror images are their conjugates."""
        return 2 * self.step * np.real(values).sum(axis=0)

    def tail(self, values: np.ndarray) -> float:
        y = np.imag(self.z)
        envelope = (abs(values).reshape(len(y), -1).max(axis=1) * y**2)[len(y) // 2 :].max()
        return 4 * float(envelope) / self.height

    def inverse(self, values: np.ndarray, t: float) -> np.ndarray:
        """(1 / 2πi) ∫ e^(zt) values dz."""
        return self.integral(np.exp(self.z * t)[:, None] * values[..., 0]) / (2 * np.pi)

    def inverse_tail(self, values: np.ndarray, t: float) -> float:
        return self.tail(values) * float(np.exp(self.x * t)) / (2 * np.pi)


def norms(values: np.ndarray) -> np.ndarray:
    return abs(values).sum(axis=-2).max(axis=-1)


def enclosed_integral(
    check: Check,
    label: str,
    integrand: Callable[[acb], acb],
    envelope: Callable[[int], arb],
    claimed: Callable[[], arb],
    height: int = 300,
) -> None:
    """The integral over all real y of a meromorphic function whose real part is even.

    From `height` on its modulus is at most envelope(height) / y², which bounds the tails.
    """
    with ctx.workprec(64):
        half = acb.integral(lambda y, _: integrand(y), 0, height, abs_tol=2**-24, rel_tol=2**-24)
        gap = 2 * half.real - claimed()
        # The radius goes to the allowance, so that both sides are plain numbers.
        allowance = (2 * envelope(height) / fmpq(height) + gap.rad()).upper()
    check.compare(label, Real(lambda: abs(gap.mid())), "<=", Real(lambda: allowance))
