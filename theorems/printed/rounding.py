"""Decide whether the rounding of the inputs explains a printed value.

Floats steer towards inputs that give it, which are then checked exactly. To refute, enclosures must
show that some entry, or some weighted sum of the entries, misses on the whole box of inputs.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from flint import ctx, fmpq

from ...numeric.errors import NumericError
from ...numeric.precision import precision_cap
from ...numeric.real import Number, Real, ball, compare, rational
from ...symbolic.evaluation.values import matrix
from ...symbolic.vocabulary.operations import real
from ..claim import PrintedValue
from ..outcome import Outcome, Verdict
from .digits import Entry, Fit
from .exclusion import BITS, Exclusion
from .inputs import Box, Moves, RoundedInputs
from .jet_evaluation import Jets

_MOST_SLOPES = 600
_MOST_BOXES = 1500
_BISECTIONS = 200
_NEWTON_STEPS = 12
_FRESH_SLOPES = (1, 2, 4)  # The Newton steps that begin by taking the slopes anew.
_NUDGE = fmpq(1, 2**40)


def allow_for_rounding(
    claim: PrintedValue, pairs: list[Entry], fits: list[Fit], refuted: Outcome
) -> Outcome:
    inputs = RoundedInputs(claim)
    if not inputs.numerals:
        return replace(refuted, remarks=("The rounded inputs hold no decimal that could move.",))
    problem = _Problem(inputs, pairs, fits)
    whole = [(fmpq(-1), fmpq(1))] * len(inputs.numerals)
    ranges = problem.narrow_ranges(whole)
    outcome = refuted
    if ranges:
        rows = zip(pairs, fits, ranges, strict=True)
        digits = tuple(entry.digits(fit, _outward(entry, *bounds)) for entry, fit, bounds in rows)
        outcome = replace(outcome, digits=digits)
    if not problem.excludes(ranges):
        moves = problem.moves_that_fit()
        is_excluded = moves is None and problem.excluded_by_slopes(whole)
        if moves is None and not is_excluded:
            moves = problem.moves_towards_suspect()
        if moves is not None:
            return replace(
                outcome,
                verdict=Verdict.ROUNDING,
                summary=f"{outcome.summary}: the rounding of the inputs explains it",
                witness=inputs.written(moves),
            )
        if not (is_excluded or problem.excluded_in_parts(whole)):
            reason = (
                f"{outcome.summary}; no rounding of the inputs was found that explains it, "
                "but the enclosures were too wide to rule one out"
            )
            return replace(outcome, verdict=Verdict.UNDECIDED, summary=reason, reason=reason)
    return replace(outcome, summary=f"{outcome.summary}: no rounding of the inputs explains it")


class _Problem:
    def __init__(self, inputs: RoundedInputs, pairs: list[Entry], fits: list[Fit]) -> None:
        self._inputs, self._count = inputs, len(inputs.numerals)
        self._windows = [
            (min(*e.window, *e.truncation_window), max(*e.window, *e.truncation_window))
            if fit is Fit.TRUNCATED
            else e.window
            for e, fit in zip(pairs, fits, strict=True)
        ]
        self._first_wrong = fits.index(Fit.WRONG)
        self._jets = Jets(inputs)
        self._weights: list[fmpq] = []  # Of the entries that together kept the best fit off.
        self._suspect: Moves | None = None
        self._boxes = min(_MOST_BOXES, 20 * _MOST_BOXES // self._count)

    def ranges(self, box: Box) -> Box | None:
        """Bounds on each entry over the whole box, if enclosures can be had."""
        with suppress(NumericError), precision_cap(128), ctx.workprec(128):
            balls = [ball(x) for x in self._values([Real.between(*side) for side in box])]
            if all(x.is_finite() for x in balls):
                return [(x.lower().fmpq(), x.upper().fmpq()) for x in balls]
        return None

    def narrow_ranges(self, box: Box) -> Box | None:
        """The same, and no wider than the mean value theorem allows."""
        plain = self.ranges(box)
        with suppress(NumericError), ctx.workprec(BITS):
            ends = [
                (x.lower().fmpq(), x.upper().fmpq()) for x in self._jets.over(box).values.entries()
            ]
            pairs = zip(ends, plain or ends, strict=True)
            return [(max(a, c), min(b, d)) for (a, b), (c, d) in pairs]
        return plain

    def excluded_by_slopes(self, whole: Box) -> bool:
        exclusion = Exclusion(self._jets, whole)
        for weights in self._separating_weights():
            pairs = zip(weights, self._windows, strict=True)
            least = sum((min(y * low, y * high) for y, (low, high) in pairs), fmpq(0))
            # Enclosures do not see that shares sum to 1, so that part of the sum is taken exactly.
            shift = sorted(weights)[len(weights) // 2] if self._inputs.are_shares else 0
            rest = [y - shift for y in weights]
            if exclusion.stays_below(rest, least - shift) if any(rest) else least > shift:
                return True
        self._suspect = exclusion.suspect
        if exclusion.is_spent:  # Plain enclosures are wider, and will hardly do better.
            self._boxes //= 30
        return False

    def _separating_weights(self) -> Iterator[list[fmpq]]:
        """Entries that seem out of reach on their own, furthest first; then all together."""
        misses = self._misses([fmpq(0)] * self._count)
        if self._inputs.are_shares:
            yield from ([fmpq(side)] * len(misses) for side in (1, -1))
        shortfalls = []
        for i, (miss, (low, high)) in enumerate(zip(misses, self._windows, strict=True)):
            reach = sum(abs(column[i]) for column in self._slopes) or 1e-300
            shortfalls.append((abs(miss) - float(high - low) / 2) / reach)
        for i in sorted(range(len(misses)), key=lambda i: -shortfalls[i])[:2]:
            if shortfalls[i] > 0.8 or len(misses) == 1:
                yield [fmpq((k == i) * (1 if misses[i] < 0 else -1)) for k in range(len(misses))]
        if len(misses) > 1 and any(self._weights):
            yield self._weights

    def excludes(self, ranges: Box | None) -> bool:
        return ranges is not None and any(
            high < window[0] or low > window[1]
            for (low, high), window in zip(ranges, self._windows, strict=True)
        )

    def excluded_in_parts(self, whole: Box) -> bool:
        steepest = [max(map(abs, column)) for column in self._slopes] or [1.0] * self._count
        # Even an input that does not move the value can widen its enclosure.
        weights = [slope + max(steepest) / 20 or 1.0 for slope in steepest]
        boxes = [whole]
        for _ in range(self._boxes):
            box = boxes.pop()
            if not self.excludes(self.ranges(box)):
                k = max(range(self._count), key=lambda k: weights[k] * float(box[k][1] - box[k][0]))
                (low, high), middle = box[k], (box[k][0] + box[k][1]) / 2
                boxes += [
                    [*box[:k], half, *box[k + 1 :]] for half in ((low, middle), (middle, high))
                ]
            if not boxes:
                return True
        return False

    def moves_that_fit(self) -> Moves | None:
        return self._first_fit(self._along_diagonal, self._along_slope, self._by_linear_programming)

    def moves_towards_suspect(self) -> Moves | None:
        """A point at which `excluded_by_slopes` failed may lie beyond the printed value."""
        suspect = self._suspect
        return suspect and self._first_fit(lambda: iter([suspect]), lambda: self._bisect(suspect))

    def _first_fit(self, *attempts: Callable[[], Iterator[Moves]]) -> Moves | None:
        for attempt in attempts:
            with suppress(NumericError):
                for moves in attempt():
                    if self._fits(moves):
                        shorter = ([_rounded(x, places) for x in moves] for places in range(1, 9))
                        return next((short for short in shorter if self._fits(short)), moves)
        return None

    def _values(self, moves: Sequence[Number]) -> list[Number]:
        return [real(x) for x in matrix(self._inputs.value(moves)).entries]

    def _fits(self, moves: Moves) -> bool:
        with suppress(NumericError):
            pairs = zip(self._values(moves), self._windows, strict=True)
            return all(compare(x, low) >= 0 >= compare(x, high) for x, (low, high) in pairs)
        return False

    def _misses(self, moves: Moves) -> list[float]:
        """How far each entry is from the middle of its window, as a float that only steers."""
        with ctx.workprec(256):
            pairs = zip(self._values(moves), self._windows, strict=True)
            return [float((ball(x) - (low + high) / 2).mid()) for x, (low, high) in pairs]

    @cached_property
    def _slopes(self) -> list[list[float]]:
        return self._slopes_at([fmpq(0)] * self._count)

    def _slopes_at(self, moves: Moves) -> list[list[float]]:
        """For each input, the change in every entry when it moves by 1."""
        if self._count > _MOST_SLOPES:
            return []
        with suppress(NumericError), ctx.workprec(BITS):
            slopes = self._jets.over([(x - _NUDGE, x + _NUDGE) for x in moves]).slopes
            flat = [0.0] * len(self._windows)
            return [
                list(map(float, slopes[k].entries())) if k in slopes else flat
                for k in range(self._count)
            ]
        with suppress(NumericError):
            base = self._misses(moves)
            steps = (
                [x + fmpq(j == k, 10) for j, x in enumerate(moves)] for k in range(self._count)
            )
            return [
                [10 * (new - old) for new, old in zip(self._misses(step), base, strict=True)]
                for step in steps
            ]
        return []

    def _along_diagonal(self) -> Iterator[Moves]:
        return self._bisect([fmpq(1)] * self._count)

    def _along_slope(self) -> Iterator[Moves]:
        slopes = [column[self._first_wrong] for column in self._slopes]
        return self._bisect([fmpq((x > 0) - (x < 0)) for x in slopes] or [fmpq(0)] * self._count)

    def _bisect(self, corner: Moves) -> Iterator[Moves]:
        """Points between a corner and its opposite at which the first wrong entry is right."""
        low, high = self._windows[self._first_wrong]

        def side(t: fmpq) -> int:
            x = self._values([t * c for c in corner])[self._first_wrong]
            return (compare(x, high) > 0) - (compare(x, low) < 0)

        centre = side(fmpq(0))
        for far in (fmpq(1), fmpq(-1)):
            if side(far) == centre:
                continue
            near = fmpq(0)
            for _ in range(_BISECTIONS):
                middle = (near + far) / 2
                if (found := side(middle)) == 0:
                    yield [middle * c for c in corner]
                    break
                near, far = (middle, far) if found == centre else (near, middle)
            else:
                yield [far * c for c in corner]

    def _by_linear_programming(self) -> Iterator[Moves]:
        """Newton steps that make the worst miss, in window widths, as small as can be."""
        if not self._slopes:
            return
        import numpy
        from scipy.optimize import linprog

        widths = numpy.array([float(high - low) or 1e-12 for low, high in self._windows])
        moves, slopes = [fmpq(0)] * self._count, self._slopes
        ones = numpy.ones((len(widths), 1))
        for count in range(_NEWTON_STEPS):
            slopes = (count in _FRESH_SLOPES and self._slopes_at(moves)) or slopes
            scaled = numpy.array(slopes).T / widths[:, None]
            misses = numpy.array(self._misses(moves)) / widths
            stride = 2 / 3 ** max(count - 2, 0)  # Shrinks, lest the steps swing between corners.
            room = [(max(-1 - float(x), -stride), min(1 - float(x), stride)) for x in moves]
            result = linprog(
                [0] * self._count + [1],
                A_ub=numpy.block([[scaled, -ones], [-scaled, -ones]]),
                b_ub=numpy.concatenate([-misses, misses]),
                bounds=[*room, (0, None)],
            )
            if not result.success:
                return
            if count <= 2:
                above, below = numpy.split(result.ineqlin.marginals, 2)
                self._weights = [
                    fmpq(*float(y).as_integer_ratio()) for y in (above - below) / widths
                ]
            steps = (fmpq(round(float(step) * 10**12), 10**12) for step in result.x)
            moves = [max(fmpq(-1), min(fmpq(1), x + s)) for x, s in zip(moves, steps, strict=False)]
            yield moves


def _rounded(x: fmpq, places: int) -> fmpq:
    return fmpq((x * 10**places).round(), 10**places)


def _outward(entry: Entry, low: fmpq, high: fmpq) -> tuple[str, str]:
    """The bounds to two more places than were printed, rounded away from each other."""
    step = (rational(entry.printed.unit) or fmpq(1, 10**4)) / 100
    ends = (low / step).floor() * step, (high / step).ceil() * step
    digits = max(len(str((end / step).p)) for end in ends)  # Fewer might round inwards.
    return entry.in_printed_notation(ends[0], digits), entry.in_printed_notation(ends[1], digits)
