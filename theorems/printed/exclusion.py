"""Show that a weighted sum of the entries stays below a bound on the whole box of inputs.

An input in which the sum is seen to be monotone is pinned to its worst end. That usually pins all
of them, so the bound is the exact edge of the range; where it stops, the box is split.
"""

from collections.abc import Sequence

from flint import arb, arb_mat, ctx, fmpq

from ...numeric.errors import NumericError
from .inputs import Box, Moves
from .jet_evaluation import Jets
from .jets import NoRule

BITS = 128
_WORK = 5000  # Each box costs a unit for each input that is still free, and a few more.
_WORK_A_BOX = 8
_WORK_A_FAILURE = 150  # With many inputs, halving one of them seldom makes a jet exist.


class Exclusion:
    """All questions share one budget. `suspect` is the last point that reached a bound."""

    def __init__(self, jets: Jets, whole: Box) -> None:
        self._jets, self._whole, self._work = jets, whole, _WORK
        self.suspect: Moves | None = None

    @property
    def is_spent(self) -> bool:
        return self._work <= 0

    def stays_below(self, weights: Sequence[fmpq], bound: fmpq) -> bool:
        """True is certain, and False shows nothing."""
        boxes = [self._whole]
        with ctx.workprec(BITS + bound.height_bits()):
            while boxes and not self.is_spent:
                if (rest := self._remaining(boxes.pop(), weights, bound)) is None:
                    return False
                boxes += rest
        return not boxes

    def _remaining(self, box: Box, weights: Sequence[fmpq], bound: fmpq) -> list[Box] | None:
        """The boxes that remain to be cleared for this one; None if that is hopeless."""
        free = [k for k, (low, high) in enumerate(box) if low < high]
        self._work -= len(free) + _WORK_A_BOX
        try:
            jet = self._jets.over(box).linear(lambda a: _weighted(a, weights))
            slopes = {k: jet.slopes[k][0, 0] if k in jet.slopes else arb(0) for k in free}
            point = [_base(*side, slopes.get(k, arb(0))) for k, side in enumerate(box)]
            there = _weighted(self._jets.over([(x, x) for x in point]).values, weights)[0, 0]
        except NoRule:
            return None
        except NumericError:
            self._work -= _WORK_A_FAILURE
            return _halves(box, max(free, key=lambda k: box[k][1] - box[k][0])) if free else None
        rises = (arb.max(*(slopes[k] * (end - point[k]) for end in box[k])) for k in free)
        if jet.values[0, 0] < bound or sum(rises, there) < bound:
            return []
        if not there < bound:
            self.suspect = point
            return None
        pinned = list(box)
        for k, slope in slopes.items():
            if slope >= 0 or slope <= 0:
                worst = box[k][1 if slope >= 0 else 0]
                pinned[k] = worst, worst
        if pinned != box:
            return [pinned]
        k = max(free, key=lambda k: (slopes[k].abs_upper() * (box[k][1] - box[k][0])).mid())
        halves = _halves(box, k)
        return halves if slopes[k].mid() > 0 else halves[::-1]


def _base(low: fmpq, high: fmpq, slope: arb) -> fmpq:
    """The point from which the mean value theorem gives the least upper bound (Baumann, 1988)."""
    up, down = max(slope.upper().fmpq(), fmpq(0)), max(-slope.lower().fmpq(), fmpq(0))
    share = fmpq((1024 * up / (up + down)).floor(), 1024) if up else fmpq(0)
    return low + (high - low) * share


def _weighted(values: arb_mat, weights: Sequence[fmpq]) -> arb_mat:
    pairs = zip(values.entries(), weights, strict=True)
    return arb_mat([[sum((x * weight for x, weight in pairs if weight), arb(0))]])


def _halves(box: Box, k: int) -> list[Box]:
    (low, high), middle = box[k], (box[k][0] + box[k][1]) / 2
    return [[*box[:k], half, *box[k + 1 :]] for half in ((low, middle), (middle, high))]
