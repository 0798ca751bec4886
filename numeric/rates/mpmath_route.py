"""Roots and residues once more, in mpmath alone, as a check on the certified route.

Nothing here uses Arb or any other module of this package, and nothing here is proven. Ψ̂ comes
from its closed form in matrix exponentials, r0 from the spectral radius, and further roots from
Newton's method, started at the eigenvalues of a fine Leslie approximation.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np

Rows = Sequence[Sequence[Any]]

_GUARD_DIGITS = 30
_MAX_STEPS = 200
_MAX_LESLIE_ORDER = 4000


class MpmathModel:
    """A rate model from the groups' first ages and a Q and an M for each; the last group is open.

    Numbers are integers, fractions, decimal strings or mpmath numbers. Results are mpmath numbers
    and matrices of a private context, good to about `digits` digits where roots are simple.
    Methods raise ArithmeticError if an iteration does not settle.
    """

    def __init__(
        self,
        ages: Sequence[Any],
        transitions: Sequence[Rows],
        fertility: Sequence[Rows],
        digits: int = 50,
    ) -> None:
        self.mp: Any = mpmath.mp.clone()
        self.mp.dps = digits + _GUARD_DIGITS
        self._tolerance = self.mp.mpf(10) ** -(digits + 8)
        self._identity = self.mp.eye(len(transitions[0]))
        # For each fertile group: its first age, width, Q, M, e^(Q width) and L(first age).
        self._bands: list[tuple[Any, ...]] = []
        alive = self._identity
        for k in range(len(ages) - 1):
            start, end = self._number(ages[k]), self._number(ages[k + 1])
            rates, births = self._matrix(transitions[k]), self._matrix(fertility[k])
            through = self.mp.expm(rates * (end - start))
            if self.mp.mnorm(births, 1):
                self._bands.append((start, end - start, rates, births, through, alive))
            alive = through * alive
        if not self._bands:
            raise ArithmeticError("without fertility there is no characteristic root")
        self._end = self._bands[-1][0] + self._bands[-1][1]

    def transform(self, z: Any) -> tuple[Any, Any]:
        """Ψ̂(z) and its derivative."""
        z, value, slope = self._number(z), 0 * self._identity, 0 * self._identity
        for start, width, rates, births, through, alive in self._bands:
            years, moment = self._integrals(rates - z * self._identity, width, through, z)
            weighted = births * self.mp.exp(-z * start)
            value += weighted * years * alive
            slope -= weighted * (moment + years * start) * alive
        return value, slope

    def intrinsic_rate(self) -> Any:
        """The real r at which Ψ̂(r) has spectral radius 1, by secants on its convex logarithm."""

        def gap(r: Any) -> Any:
            radius = max(abs(x) for x in self._eigen(self.transform(r)[0])[0])
            if not radius:
                raise ArithmeticError("with R0 = 0 there is no characteristic root")
            return self.mp.log(radius)

        before, r = -1 / self._end, self.mp.mpf(0)
        gap_before = gap(before)
        for _ in range(_MAX_STEPS):
            here = gap(r)
            if abs(here) < self._tolerance:
                return r
            before, gap_before, r = r, here, r - here * (r - before) / (here - gap_before)
        raise ArithmeticError("the secant method did not settle on the intrinsic rate")

    def roots(self, x: Any, height: Any) -> list[Any]:
        """Roots with Re z > x and 0 <= Im z <= height by falling real part; some may be missed."""
        x, height, unit = self._number(x), self._number(height), 1 / float(self._end)
        guesses = self._leslie_roots(float(max(height, abs(x))))
        found: list[Any] = []
        for guess in guesses:
            if guess.real > x - unit / 4 and 0 <= guess.imag <= height + unit / 4:
                twins = sum(abs(guess - other) < 1e-5 * unit for other in guesses)
                root = self.root_near(guess if guess.imag > 1e-5 * unit else guess.real, twins)
                copies = sum(abs(root - other) < self.mp.sqrt(self._tolerance) for other in found)
                if copies < twins and root.real > x and 0 <= root.imag <= height:
                    found += [root] * (twins - copies)
        return sorted(found, key=lambda z: -z.real)

    def root_near(self, guess: Any, multiplicity: int = 1) -> Any:
        """Newton's method on det(I - Ψ̂); real for a real guess."""
        z = self._number(guess)
        for _ in range(_MAX_STEPS):
            value, slope = self.transform(z)
            try:
                step = multiplicity / self._trace(self.mp.inverse(self._identity - value) * slope)
            except ZeroDivisionError:
                return z
            z += step
            if abs(step) * self._end < self._tolerance:
                return z
        raise ArithmeticError(f"Newton's method did not settle on a root near {guess}")

    def residue_by_adjugate(self, root: Any) -> Any:
        """adj(I - Ψ̂) over the derivative of det(I - Ψ̂), at a simple root."""
        value, slope = self.transform(root)
        singular, n = self._identity - value, value.rows
        adjugate = self.mp.eye(n)
        for i, j in np.ndindex(n, n) if n > 1 else ():
            minor = [[singular[a, b] for b in range(n) if b != i] for a in range(n) if a != j]
            adjugate[i, j] = (-1) ** (i + j) * self._determinant(minor)
        return adjugate / -self._trace(adjugate * slope)

    def residue_by_eigenvectors(self, root: Any) -> Any:
        """ψ f^T / <f, -Ψ̂' ψ>, with the eigenvectors of Ψ̂ for 1, at a simple root."""
        value, slope = self.transform(root)
        right, left = self._fixed_vector(value), self._fixed_vector(value.T).T
        residue = right * left / -(left * slope * right)[0, 0]
        return residue if self.mp.im(root) else residue.apply(self.mp.re)

    def residue_by_contour(self, root: Any, power: int = 0) -> Any:
        """The integral of (z - root)^power (I - Ψ̂)^-1 / 2πi over a small circle round the root.

        The circle's radius is 10^-8 / β, so the rule gains up to eight digits with each point.
        """
        root, radius = self._number(root), self.mp.mpf(10) ** -8 / self._end
        points, earlier = 4, None
        while points <= 4 * self.mp.dps:
            offsets = [radius * w for w in self.mp.unitroots(points)]
            terms = (
                self.mp.inverse(self._identity - self.transform(root + w)[0]) * w ** (power + 1)
                for w in offsets
            )
            mean: Any = sum(terms, 0 * self._identity) / points
            # Doubling the points squares the error.
            limit = self.mp.sqrt(self._tolerance) * max(self.mp.mnorm(mean, 1), radius**power)
            if earlier is not None and self.mp.mnorm(mean - earlier, 1) < limit:
                return mean if self.mp.im(root) else mean.apply(self.mp.re)
            points, earlier = 2 * points, mean
        raise ArithmeticError("the contour integral did not settle: another root is very near")

    def _integrals(self, shifted: Any, width: Any, through: Any, z: Any) -> tuple[Any, Any]:
        """∫ e^(shifted u) du and ∫ u e^(shifted u) du over the width."""
        try:
            inverse = self.mp.inverse(shifted)
        except (ZeroDivisionError, TypeError):  # mpmath gives the second for a zero column.
            inverse = None
        if inverse is not None and self.mp.mnorm(inverse, 1) < 10**4 * width:
            last = through * self.mp.exp(-z * width)
            years = inverse * (last - self._identity)
            return years, inverse * (last * width - years)
        # Near an eigenvalue of Q the closed form cancels; a larger exponential does not.
        n = shifted.rows
        block = self.mp.zeros(3 * n)
        block[:n, :n] = shifted
        block[:n, n : 2 * n] = block[n : 2 * n, 2 * n :] = self._identity
        flow = self.mp.expm(block * width)
        years = flow[:n, n : 2 * n]
        return years, years * width - flow[:n, 2 * n :]

    def _leslie_roots(self, reach: float) -> list[complex]:
        """With e^(-za) interpolated between equal steps, Ψ̂ is a polynomial in e^(-z step)."""
        n, end = self._identity.rows, float(self._end)
        count = max(60, math.ceil(3 * end * reach))
        if count * n > _MAX_LESLIE_ORDER:
            raise ArithmeticError("the region is too large for the Leslie approximation")
        step, weights = end / count, np.zeros((count + 1, n, n))
        for start, width, rates, births, _, alive in self._bands:
            slices = 8 * math.ceil(width / step)
            half = _as_floats(self.mp.expm(rates * (width / slices / 2)))
            mass, cohort = _as_floats(births * (width / slices)), half @ _as_floats(alive)
            for i in range(slices):
                cell, share = divmod(float(start + width * (i + 0.5) / slices) / step, 1)
                weights[int(cell)] += (1 - share) * mass @ cohort
                weights[int(cell) + 1] += share * mass @ cohort
                cohort = half @ half @ cohort
        leslie = np.eye(n * count, k=-n)
        leslie[:n] = np.linalg.solve(np.eye(n) - weights[0], np.hstack(list(weights[1:])))
        factors = np.linalg.eigvals(leslie).astype(complex)
        return [complex(z) for z in np.log(factors[np.abs(factors) > 0]) / step]

    def _eigen(self, matrix: Any) -> tuple[list[Any], Any]:
        return ([matrix[0, 0]], self._identity) if matrix.rows == 1 else self.mp.eig(matrix)

    def _fixed_vector(self, matrix: Any) -> Any:
        values, vectors = self._eigen(matrix)
        return vectors[:, min(range(len(values)), key=lambda i: abs(values[i] - 1))]

    def _determinant(self, rows: Rows) -> Any:
        try:
            return self.mp.det(self.mp.matrix(rows))
        except TypeError:  # A zero column.
            return 0

    def _trace(self, matrix: Any) -> Any:
        return self.mp.fsum(matrix[i, i] for i in range(matrix.rows))

    def _number(self, value: Any) -> Any:
        if isinstance(value, Fraction):
            return self.mp.mpf(value.numerator) / value.denominator
        return self.mp.convert(value)

    def _matrix(self, rows: Rows) -> Any:
        return self.mp.matrix([[self._number(x) for x in row] for row in rows])


def _as_floats(matrix: Any) -> np.ndarray:
    return np.array(matrix.tolist(), dtype=float)
