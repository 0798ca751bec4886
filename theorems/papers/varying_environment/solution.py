"""(2.3) to (2.10): the solution of the system, and its generations."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any, cast

import sympy
from flint import arb, fmpq

from ....numeric.matrix import Matrix
from ....numeric.rates import net_reproduction_matrix
from ....numeric.real import AtPrecision
from ....numeric.varying.model import VaryingRates
from ....numeric.varying.stepping import Sweep
from ....numeric.varying.taylor import Profile, Transfer, added, constant_transfer
from ...check import Check
from ...procedure import Basis, procedure
from .cases import LAST_AGE, STATES, evolution_of, sample, stacked
from .renewal import Clock, Renewal, at_birth, enclosed, present

_CASES = 5
_Q: Any = sympy.Function("Q", commutative=False)


class L(sympy.Function):
    """L(x; t, a), known only by (2.2)."""

    is_commutative = False

    @classmethod
    def eval(cls, x: Any, t: Any, a: Any) -> Any:  # pyright: ignore[reportIncompatibleMethodOverride]
        return sympy.S.One if x.is_zero else None

    def fdiff(self, argindex: int = 1) -> Any:
        if argindex != 1:
            return super().fdiff(argindex)
        x, t, a = cast(Any, self.args)
        return _Q(t + x, a + x) * self


def _two_stages(L: Callable[..., Any], x1: Any, x2: Any, t: Any, a: Any) -> tuple[Any, Any]:
    return L(x2, t + x1, a + x1), L(x1, t, a)


@procedure(
    Basis.PROOF,
    twins={
        "the factors exchanged": {"factors": lambda *given: _two_stages(*given)[::-1]},
        "time stands still": {"factors": lambda L, x1, x2, t, a: (L(x2, t, a + x1), L(x1, t, a))},
    },
)
def transition_rule(check: Check, factors: Callable[..., tuple[Any, Any]] = _two_stages) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        x1, x2, t, a = (fmpq(random.randint(1, 13), 7) for _ in range(4))
        for spans in ((x1, x2, t, a), (fmpq(3, 2), fmpq(5, 4), fmpq(1, 3), fmpq(1, 5))):
            later, earlier = factors(rates.survival, *spans)
            whole = rates.survival(spans[0] + spans[1], *spans[2:])
            check.compare("two stages of survival make the whole", later @ earlier, "==", whole)

    sample(check, test, 2 * _CASES)
    x1, x2, t, a = sympy.symbols("x_1 x_2 t a", positive=True)
    later, earlier = factors(L, x1, x2, t, a)
    sides = {"left": later * earlier, "right": L(x1 + x2, t, a)}
    for name, side in sides.items():
        label = f"By (2.2), the {name} side solves Y′ = Q Y in x₂"
        check.identity(label, side.diff(x2), _Q(t + x1 + x2, a + x1 + x2) * side)
    check.identity("They agree at x₂ = 0", *(side.subs(x2, 0) for side in sides.values()))
    check.given("a linear initial value problem with locally integrable Q has only one solution")


def _values(sweep: Sweep, densities: Sequence[Profile], offset: fmpq) -> list[arb]:
    return [x for density in densities for x in sweep.grid.calculus.at(density, offset)]


@procedure(
    Basis.SAMPLES,
    twins={"the second stage starts at t₁ again": {"resumed": lambda t1, t2: t1}},
)
def evolution_law(check: Check, resumed: Callable[[int, int], int] = lambda t1, t2: t2) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        t1 = random.randint(0, 1)
        t2 = t1 + random.randint(1, 2)
        t3, offset = t2 + random.randint(2, 4), fmpq(random.randint(1, 9), 10)
        direct, restart = evolution_of(rates), resumed(t1, t2)

        def routes() -> list[list[arb]]:
            sweep = direct.sweep()
            U, density = Renewal(sweep.grid).evolved, sweep.step(t1).densities
            twice = U(restart, U(t1, density, t2), restart + t3 - t2)
            ends = (
                twice,
                U(t1, density, t3),
                sweep.step(t3).densities,
                U(t1, density, t1),
                density,
            )
            return [_values(sweep, end, offset) for end in ends]

        results = AtPrecision(routes)
        twice, once, stepped, unmoved, first = (
            enclosed(STATES * LAST_AGE, lambda k=k: results()[k]) for k in range(5)
        )
        check.compare("U(t₃, t₂) U(t₂, t₁) φ = U(t₃, t₁) φ", twice, "==", once)
        check.compare("U(s, s) φ = φ", unmoved, "==", first)
        check.compare("U(t₃, t₁) φ is the direct solution of (2.1)", once, "==", stepped)

    sample(check, test, _CASES)


@procedure(
    Basis.SAMPLES,
    twins={
        "fertility of the year of birth": {"fertility_clock": at_birth},
        "survival of the year of birth": {"survival_clock": at_birth},
    },
)
def renewal_solution(
    check: Check, fertility_clock: Clock = present, survival_clock: Clock = present
) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        direct, years, offset = evolution_of(rates), 5, fmpq(random.randint(1, 9), 10)
        times = [year + offset for year in range(years)]

        def routes() -> list[list[arb]]:
            sweep = direct.sweep()
            text = Renewal(sweep.grid, fertility_clock, survival_clock)
            density = sweep.step(0).densities
            series = dict.fromkeys(range(years), sweep.grid.nobody)
            generation = text.initial_births(0, density)
            # Each generation starts a year later than the last, so the series ends.
            while generation := {year: b for year, b in generation.items() if year < years}:
                series |= {year: added(series[year], b) for year, b in generation.items()}
                generation = text.daughters(generation)
            both = (text.births(0, density, years), series)
            return [[x for t in times for x in text.at(births, t)] for births in both]

        results = AtPrecision(routes)
        solved, summed = (enclosed(STATES * years, lambda k=k: results()[k]) for k in range(2))
        births = stacked([direct.births(t) for t in times])
        check.compare("the solution of (2.9) is the births of (2.1)", solved, "==", births)
        check.compare("so is the sum of the generations (2.10)", summed, "==", births)
        # At time 2 the two youngest cells are new, and the third was there at the start.
        by_formula = stacked([direct.density(2, cell + offset) for cell in range(LAST_AGE)])
        stepped = enclosed(
            STATES * LAST_AGE,
            lambda: _values(direct.sweep(), direct.sweep().step(2).densities, offset),
        )
        check.compare("(2.8) is the density of (2.1)", by_formula, "==", stepped)

    sample(check, test, _CASES)


def _period_matrix(text: Renewal, year: int) -> Transfer:
    return constant_transfer(net_reproduction_matrix(text.grid.rates.period_table(year)).ball())


def _lifetime_births(
    mothers: Callable[[], Sweep], years: int, matrix: Callable[[Renewal, int], Transfer]
) -> Matrix:
    """∫ K(τ) B(τ) dτ over the first years, for the births B of a sweep."""

    def enclose() -> list[arb]:
        sweep = mothers()
        text, calculus = Renewal(sweep.grid), sweep.grid.calculus
        parts = (calculus.apply(matrix(text, k), sweep.step(k).births) for k in range(years))
        return calculus.total(added(*parts))

    return enclosed(STATES, enclose)


@procedure(Basis.SAMPLES, twins={"the period matrix": {"matrix": _period_matrix}})
def generation_totals(
    check: Check, matrix: Callable[[Renewal, int], Transfer] = Renewal.cohort_matrix
) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        direct, n = evolution_of(rates), random.randint(2, 3)
        by_cohort = _lifetime_births(lambda: direct.sweep(n - 2), (n - 1) * LAST_AGE, matrix)
        check.compare("∫ Bₙ = ∫ K Bₙ₋₁", direct.generation_size(n), "==", by_cohort)
        with check.cross_check():
            born = fmpq(random.randint(1, 9), 10)

            def rows() -> list[arb]:
                grid = direct.sweep().grid
                return [
                    x for row in Renewal(grid).cohort_matrix(0) for x in grid.calculus.at(row, born)
                ]

            own_table = stacked([net_reproduction_matrix(rates.cohort_table(born))])
            label = "K(τ) is that of the cohort's own life table"
            check.compare(label, enclosed(STATES**2, rows), "==", own_table)

    sample(check, test, _CASES - 1)


@procedure(
    Basis.SAMPLES,
    twins={"only cohorts that have finished": {"last": lambda T: T - LAST_AGE}},
)
def births_so_far(check: Check, last: Callable[[int], int] = lambda T: T) -> None:
    def test(rates: VaryingRates, random: Random) -> None:
        direct, T = evolution_of(rates), random.randint(4, 7)
        bound = direct.generation_size(1) + _lifetime_births(
            direct.sweep, last(T), Renewal.cohort_matrix
        )
        check.compare("births up to T, against the bound", direct.total_births(T), "<=", bound)

    sample(check, test, 2 * _CASES)
