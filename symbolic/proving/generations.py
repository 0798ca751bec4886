"""Series in the powers of a nonnegative matrix, with the cases in which they diverge."""

from . import patterns
from .case import Case
from .determinants import adjugate, determinant
from .elementary import Elementary
from .formulas import compare, every, some
from .quotient import ONE, ZERO, Quotient, total
from .spectra import Spectra, shifted
from .stops import Unsupported
from .values import Extended, Grid, Infinite, Value, finite, square, states, vector

_NEUMANN = (
    "For a nonnegative matrix U, the series of its powers sums to the inverse of I - U if its "
    "spectral radius is below 1, and diverges otherwise."
)


class Generations:
    def __init__(self, case: Case, elementary: Elementary, spectra: Spectra) -> None:
        self._case, self._elementary, self._spectra = case, elementary, spectra

    def type_reproduction(self, value: Value, chosen: Value) -> Extended:
        matrix = self._nonnegative(value)
        targets = states(chosen, matrix.rows)
        others = [k for k in range(matrix.rows) if k not in targets]
        return self._series_radius(
            matrix.part(targets, targets),
            matrix.part(targets, others),
            matrix.part(others, others),
            matrix.part(others, targets),
        )

    def net_reproduction(self, survival: Value, fertility: Value) -> Extended:
        inner, births = self._nonnegative(survival), self._nonnegative(fertility)
        if inner.shape != births.shape:
            raise Unsupported("survival and fertility differ in order")
        every_state = range(inner.rows)
        if self._spectra.dies_out(inner):
            newborn = [i for i in every_state if any(births[i, j] for j in every_state)]
        else:
            rows = ([(i, j) for j in every_state] for i in every_state)
            is_born = [self._case.decide(patterns.any_flow(births, row)) for row in rows]
            newborn = [i for i in every_state if is_born[i]]
        return self._series_radius(
            Grid.identity(len(newborn), ZERO),
            births.part(newborn, every_state),
            inner,
            Grid.identity(inner.rows).part(every_state, newborn),
        )

    def life_expectancy(self, survival: Value) -> Grid:
        matrix = self._nonnegative(survival)
        every_state = list(range(matrix.rows))
        is_mortal = self._spectra.dies_out(matrix)

        def starting_in(state: int) -> Extended:
            met = every_state if is_mortal else patterns.downstream(self._case, matrix, [state])
            part = matrix.part(met, met)
            if not self._spectra.dies_out(part):
                return Infinite()
            return total(self._summed(part).part(range(len(met)), [met.index(state)]).entries)

        return Grid.column(map(starting_in, every_state))

    def generation_time(self, survival: Value, fertility: Value) -> Quotient:
        reproduction = finite(self.net_reproduction(survival, fertility))
        growth = self._spectra.radius(square(survival) + square(fertility))
        if self._case.decide(compare(growth, "==", 1)):
            return self._spectra.mean_age_of_mothers(survival, fertility)
        log = self._elementary.finite_log
        return self._elementary.divide(log(reproduction), log(growth))

    def lotka_rate(self, ages: Value, net_maternity: Value) -> Quotient:
        times, births = vector(ages).entries, vector(net_maternity).entries
        if len(times) != len(births) or self._case.is_bound(*times, *births):
            raise Unsupported("lotka_rate is known only by its equation")
        signs = [*(compare(age, ">") for age in times), *(compare(b, ">=") for b in births)]
        self._case.ensure(every(signs), "an age that is not positive, or a negative maternity")
        self._case.require(some(compare(b, ">") for b in births), "a life without births")
        rate = self._case.atoms.get("unknown", ("lotka_rate", len(times)), [*times, *births])
        weights = (self._elementary.finite_exp(-rate * age) for age in times)
        equation = compare(total(b * x for b, x in zip(births, weights, strict=True)), "==", 1)
        self._case.assume(equation)
        self._case.note("The rate solves the Euler–Lotka equation: {}.", equation)
        return rate

    def _nonnegative(self, value: Value) -> Grid:
        matrix = square(value)
        self._case.ensure(patterns.nonnegative(matrix), "a negative entry in a series of powers")
        self._case.given(_NEUMANN)
        return matrix

    def _series_radius(self, direct: Grid, out: Grid, inner: Grid, into: Grid) -> Extended:
        """The radius of direct + Σ out innerʲ into. States that yield nothing do not count."""
        if not self._spectra.dies_out(inner):
            live = self._reached(inner.transposed(), out.transposed())
            ends = range(direct.rows)
            out, inner, into = out.part(ends, live), inner.part(live, live), into.part(live, ends)
            if not self._spectra.dies_out(inner):
                self._case.note("The powers of {} do not die out, so the series diverges.", inner)
                return Infinite()
        series = direct + out @ self._summed(inner) @ into
        self._case.note("Between the states that are counted, the series sums to {}.", series)
        return self._spectra.perron_root(series.map(self._case.atoms.reduce))

    def _reached(self, inner: Grid, into: Grid) -> list[int]:
        rows = ([(i, j) for j in range(into.columns)] for i in range(into.rows))
        starts = [
            i for i, row in enumerate(rows) if self._case.decide(patterns.any_flow(into, row))
        ]
        return patterns.downstream(self._case, inner, starts)

    @staticmethod
    def _summed(matrix: Grid) -> Grid:
        """For a matrix that dies out, so that the determinant is positive."""
        system = shifted(matrix, ONE)
        return adjugate(system).scaled(1 / determinant(system))
