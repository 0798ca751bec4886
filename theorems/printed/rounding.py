"""Decide whether the rounding of the inputs explains a printed value.

Floats steer towards inputs that give it, which are then checked exactly. To refute, the box of
all inputs is split until enclosures show that no part of it can.
"""

from collections.abc import Iterator, Sequence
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
from .inputs import RoundedInputs

Moves = list[fmpq]
Box = list[tuple[fmpq, fmpq]]

_MOST_SLOPES = 600
_MOST_BOXES = 1500
_BISECTIONS = 200
_NEWTON_STEPS = 8


def allow_for_rounding(
    claim: PrintedValue, pairs: list[Entry], fits: list[Fit], refuted: Outcome
) -> Outcome:
    inputs = RoundedInputs(claim)
    if not inputs.numerals:
        return replace(refuted, remarks=("The rounded inputs hold no decimal that could move.",))
    problem = _Problem(inputs, pairs, fits)
    whole = [(fmpq(-1), fmpq(1))] * len(inputs.numerals)
    ranges = problem.ranges(whole)
    outcome = refuted
    if ranges:
        rows = zip(pairs, fits, ranges, strict=True)
        digits = tuple(entry.digits(fit, _outward(entry, *bounds)) for entry, fit, bounds in rows)
        outcome = replace(outcome, digits=digits)
    if not problem.excludes(ranges):
        if (moves := problem.moves_that_fit()) is not None:
            return replace(
                outcome,
                verdict=Verdict.ROUNDING,
                summary=f"{outcome.summary}: the rounding of the inputs explains it",
                witness=inputs.written(moves),
            )
        if not problem.excluded_in_parts(whole):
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

    def ranges(self, box: Box) -> Box | None:
        """Bounds on each entry over the whole box, if enclosures can be had."""
        with suppress(NumericError), precision_cap(128), ctx.workprec(128):
            balls = [ball(x) for x in self._values([Real.between(*side) for side in box])]
            if all(x.is_finite() for x in balls):
                return [(x.lower().fmpq(), x.upper().fmpq()) for x in balls]
        return None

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
        for _ in range(min(_MOST_BOXES, 20 * _MOST_BOXES // self._count)):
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
        for attempt in (self._along_diagonal, self._along_slope, self._by_linear_programming):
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
        """For each input, the change in every entry when it moves by 1."""
        if self._count <= _MOST_SLOPES:
            with suppress(NumericError):
                base = self._misses([fmpq(0)] * self._count)
                steps = ([fmpq(j == k, 10) for j in range(self._count)] for k in range(self._count))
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

        slopes = numpy.array(self._slopes).T
        widths = numpy.array([float(high - low) or 1e-12 for low, high in self._windows])
        scaled, ones = slopes / widths[:, None], numpy.ones((len(widths), 1))
        moves = [fmpq(0)] * self._count
        for _ in range(_NEWTON_STEPS):
            misses = numpy.array(self._misses(moves)) / widths
            room = [(-1 - float(x), 1 - float(x)) for x in moves]
            result = linprog(
                [0] * self._count + [1],
                A_ub=numpy.block([[scaled, -ones], [-scaled, -ones]]),
                b_ub=numpy.concatenate([-misses, misses]),
                bounds=[*room, (0, None)],
            )
            if not result.success:
                return
            steps = (fmpq(round(float(step) * 10**12), 10**12) for step in result.x)
            moves = [max(fmpq(-1), min(fmpq(1), x + s)) for x, s in zip(moves, steps, strict=False)]
            yield moves


def _rounded(x: fmpq, places: int) -> fmpq:
    return fmpq((x * 10**places).round(), 10**places)


def _outward(entry: Entry, low: fmpq, high: fmpq) -> tuple[str, str]:
    """The bounds to two more places than were printed, rounded away from each other."""
    step = (rational(entry.printed.unit) or fmpq(1, 10**4)) / 100
    ends = (low / step).floor() * step, (high / step).ceil() * step
    return entry.in_printed_notation(ends[0]), entry.in_printed_notation(ends[1])
