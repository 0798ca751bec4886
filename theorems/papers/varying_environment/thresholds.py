"""What bounds on the cohort or period matrices imply for births and generations."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import product
from random import Random

from flint import arb, ctx, fmpq
from hypothesis import strategies as st

from ....numeric.elementary import maximum, minimum, power
from ....numeric.matrices import spectral_radius, stable_distribution
from ....numeric.matrix import Matrix
from ....numeric.precision import FIRST_BITS
from ....numeric.rates import net_reproduction_matrix
from ....numeric.real import Number
from ....numeric.varying.evolution import Evolution
from ....numeric.varying.model import VaryingRates
from ....numeric.varying.taylor import bounds
from ...check import Check
from ...procedure import Basis, procedure
from ...strategies import primitive_matrices
from .cases import LAST_AGE, STATES, evolution_of, sample, with_fertility
from .renewal import Renewal

_CASES = 8
_GRAIN = 10**4


def _outer_bounds(samples: Sequence[Sequence[arb]], columns: int) -> tuple[Matrix, Matrix]:
    """Fractions below and above each entry of all the samples, none of which is negative."""
    hulls = [reduce(arb.union, entry) * _GRAIN for entry in zip(*samples, strict=True)]
    low = (fmpq(max(hull.lower().floor().fmpz(), 0), _GRAIN) for hull in hulls)
    high = (fmpq(hull.upper().ceil().fmpz(), _GRAIN) for hull in hulls)
    return Matrix(STATES, columns, low), Matrix(STATES, columns, high)


def _cohort_bounds(rates: VaryingRates) -> tuple[Matrix, Matrix]:
    """Bounds of K(τ) for all τ ≥ 0. From the last change of the rates on, it is constant."""
    with ctx.workprec(FIRST_BITS):
        text = Renewal(evolution_of(rates).sweep().grid)
        matrices = map(text.cohort_matrix, range(int(rates.times[-1]) + 1))
        return _outer_bounds([[x for row in K for x in bounds(row)] for K in matrices], STATES)


def _period_bounds(rates: VaryingRates) -> tuple[Matrix, Matrix]:
    with ctx.workprec(FIRST_BITS):
        matrices = [net_reproduction_matrix(table).ball().entries() for table in rates.tables]
        return _outer_bounds(matrices, STATES)


def _rescaled(rates: VaryingRates, bound: Matrix, radius: fmpq) -> tuple[Evolution, Matrix]:
    """All fertility is scaled, and the bound with it, to within 1% of that spectral radius."""
    factor = radius * fmpq(1000, round(1000 * float(spectral_radius(bound))))
    return evolution_of(with_fertility(rates, factor)), bound.scaled(factor)


def _all_generations(K: Matrix) -> Matrix:
    return (Matrix.identity(K.rows) - K).inverse()


@procedure(
    Basis.SAMPLES,
    twins={
        "two generations only": {"multiplier": lambda K: Matrix.identity(K.rows) + K},
        "K* transposed": {"multiplier": lambda K: _all_generations(K.transpose())},
    },
)
def total_births(check: Check, multiplier: Callable[[Matrix], Matrix] = _all_generations) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        direct, K = _rescaled(rates, _cohort_bounds(rates)[1], fmpq(random.randint(4, 8), 10))
        bound = multiplier(K) @ direct.generation_size(1)
        check.compare("births in 30 years, against (2.11)", direct.total_births(30), "<=", bound)

    sample(check, test, _CASES)


@procedure(Basis.SAMPLES, twins={"three times as fast": {"finished": lambda g: 3 * g}})
def births_vanish(check: Check, finished: Callable[[int], int] = lambda g: g) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        direct, K = _rescaled(rates, _cohort_bounds(rates)[1], fmpq(random.randint(4, 8), 10))
        groups = [group for table in direct.rates.tables for group in table.groups]
        C = max(sum(column) for g in groups for column in g.fertility.transpose().tolist())
        everyone = _all_generations(K) @ direct.generation_size(1)
        for g in (1, 4, 8):
            t = (g + 1) * LAST_AGE + fmpq(random.randint(0, 9), 10)
            births = direct.births(t).total()
            recent = (direct.total_births(t) - direct.total_births(t - LAST_AGE)).total()
            check.compare("|B(t)| ≤ C times the births since t − ω", births, "<=", recent * C)
            later = (K.power(finished(g)) @ everyone).total()
            check.compare("which are at most the generations after g", recent, "<=", later)

    sample(check, test, _CASES)
    check.step("Generation g is born by time gω, so after (g + 1)ω only later ones are alive.")


@procedure(
    Basis.SAMPLES,
    twins={"the mean column sum": {"limit": lambda K: K.total() / K.rows}},
)
def generation_ratio(check: Check, limit: Callable[[Matrix], Number] = spectral_radius) -> None:
    stride = 16  # Past Wielandt's bound for these orders, so that this power is positive.

    def test(K: Matrix, state: int) -> None:
        A, r = K.power(stride), limit(K)
        quadruples = product(range(K.rows), repeat=4)
        spread = max(A[i, k] * A[j, l] / (A[i, l] * A[j, k]) for i, j, k, l in quadruples)
        sizes = A.submatrix(range(K.rows), [state % K.rows])
        error = spread - 1
        for _ in range(3):
            ratio = (K @ sizes).total() / sizes.total()
            if error < 1:
                label = "the ratio is within Birkhoff's bound of r(K)"
                check.compare(f"{label}, from below", r, ">=", ratio * (1 - error))
                check.compare(f"{label}, from above", r, "<=", ratio / (1 - error))
            sizes, error = A @ sizes, error * (spread - 1) / (spread + 1)

    example = Matrix.from_rows([[1, 4], [1, 0]])
    with check.case("n = 2", K=example):
        test(example, 0)
    check.for_all(test, cases=40, K=primitive_matrices(st.integers(2, 4)), state=st.integers(0, 3))
    check.given(
        "Birkhoff's theorem: a positive matrix with greatest cross ratio c has projective diameter "
        "log c, and contracts by a factor below (c − 1)/(c + 1)"
    )


def _ratios(top: Matrix, bottom: Matrix) -> list[Number]:
    return [a / b for a, b in zip(top.entries, bottom.entries, strict=True)]


@procedure(Basis.SAMPLES, twins={"twice as fast": {"exponent": lambda n: 2 * n}})
def growth_in_every_state(check: Check, exponent: Callable[[int], int] = lambda n: n) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        low = _cohort_bounds(rates)[0]
        # A zero keeps it a lower bound, and leaves it primitive without being positive.
        corner = low[1, 1] * random.randint(0, 1)
        low = Matrix(STATES, STATES, [*low.entries[:-1], corner])
        direct, K = _rescaled(rates, low, fmpq(random.randint(15, 25), 10))
        r, w = spectral_radius(K), stable_distribution(K)
        c = reduce(minimum, _ratios(K.power(2) @ direct.generation_size(1), w))
        check.compare("c is positive", c, ">", 0)
        for n in (3, 4, 6):
            bound = w.scaled(c * power(r, exponent(n) - 3))
            check.compare("generation n ≥ c rⁿ⁻³ w", direct.generation_size(n), ">=", bound)

    sample(check, test, _CASES - 2)
    check.step("w is the Perron vector of K⁎, and c the largest number with K⁎² ∫G ≥ c w.")


@procedure(
    Basis.SAMPLES,
    twins={
        "decay three times as fast": {"decay": lambda g: 3 * g},
        "growth three times as fast": {"growth": lambda g: 3 * g},
    },
)
def period_threshold(
    check: Check,
    decay: Callable[[int], int] = lambda g: g,
    growth: Callable[[int], int] = lambda g: g,
) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        low, high = _period_bounds(rates)
        for grows, bound, radius in ((False, high, fmpq(1, 2)), (True, low, fmpq(2))):
            direct, K = _rescaled(rates, bound, radius)
            r, w = spectral_radius(K), stable_distribution(K)
            with ctx.workprec(FIRST_BITS):
                window = [direct.sweep().step(k).births for k in range(LAST_AGE, 2 * LAST_AGE)]
                least, most = _outer_bounds([bounds(births) for births in window], 1)
            for g in (1, 3, 6):
                births = direct.births((g + 1) * LAST_AGE + fmpq(random.randint(0, 9), 10))
                if grows:
                    floor = reduce(minimum, _ratios(least, w)) * power(r, growth(g))
                    check.compare("B(t) ≥ c r(K⁎)ᵍ w", births, ">=", w.scaled(floor))
                else:
                    ceiling = reduce(maximum, _ratios(most, w)) * power(r, decay(g))
                    check.compare("B(t) ≤ c r(K*)ᵍ w", births, "<=", w.scaled(ceiling))

    sample(check, test, _CASES, fixed_transitions=True)
    check.step("w is the bound's Perron vector, c w bounds B from ω to 2ω, and t ≥ (g + 1)ω.")
