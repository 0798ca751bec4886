"""One statement's search: given points, the corners, Hypothesis, and the fast sampler."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice, product
from random import Random

from flint import fmpq

from ...numeric.errors import InvalidInput
from ...numeric.precision import bits_for, precision_cap
from ...numeric.real import rational
from ...symbolic.evaluation import Program
from ...symbolic.statement import Integers, Interval, Sized
from ...symbolic.tree import Numeral
from ..outcome import Sampling
from ..run import Settings
from . import witness
from .assumptions import Fitter
from .choices import Choices, shrink
from .domains import Point, build
from .landmarks import bits_to_see, landmarks
from .scalars import edges
from .trying import Finding, Status, try_point

_DECIDED = (Status.HOLDS, Status.OUTSIDE, Status.UNDEFINED)
_CORNERS = 40
_TRIES_PER_CASE = 4
_ENOUGH = 100
_DEEP_AGREEMENTS = 3  # These are pursued to four times the precision, to catch a tiny offset.


class Search:
    """Once `witness` is set the claim is refuted, and every further step does nothing."""

    def __init__(self, program: Program, settings: Settings, *, shrinks: int) -> None:
        self.program = program
        self.witness: witness.Witness | None = None
        self.counts: Counter[Status] = Counter()
        self.first: dict[Status, Finding] = {}
        self.is_certain = True  # Every point so far was decided, or is surely outside the claim.
        self._settings, self._shrinks = settings, shrinks
        self._fitter = Fitter(program)
        self._random = Random(settings.seed)
        self._seen: set[object] = set()
        self._sizes: Counter[tuple[str, int]] = Counter()
        self._usual_cap = max(256, 1 << bits_for(settings.digits).bit_length())
        self._ties = self._unsettled = 0
        statement = program.statement
        self._variables = statement.variables
        self._size_names = {
            v.domain.size
            for v in self._variables
            if isinstance(v.domain, Sized) and isinstance(v.domain.size, str)
        }
        self._landmarks, self._finest = landmarks(statement), bits_to_see(statement)

    @property
    def passed(self) -> int:
        return self.counts[Status.HOLDS] + self.counts[Status.AGREES]

    def sampling(self) -> Sampling:
        sizes = {f"{name} = {size}": count for (name, size), count in sorted(self._sizes.items())}
        cases, agreements = self.counts[Status.HOLDS], self.counts[Status.AGREES]
        return Sampling(cases, agreements, self.counts.total() - self.passed, sizes, self._ties)

    def try_given(self, points: Iterable[Point], *, trusted: bool = False) -> None:
        for point in points:
            if self.witness:
                return
            with precision_cap(self._cap()):
                finding = try_point(self.program, point, trusted=trusted)
                numbers = {n: rational(x.value) for n, x in point.items() if isinstance(x, Numeral)}
                if finding.unmet is not None and len(numbers) == len(point):
                    # z3 gives an irrational solution as a near fraction, which misses an equality.
                    finding = self._fitter.tried(numbers)
                self._count(finding)

    def try_corners(self) -> None:
        """Degenerate values of the numbers: 0, 1 and the closed ends of intervals."""
        corners = {
            v.name: edges(v.domain) for v in self._variables if isinstance(v.domain, Interval)
        }
        corners = {name: values for name, values in corners.items() if values}
        if corners:
            count = _CORNERS if len(corners) == len(self._variables) else _CORNERS // 8
            for values in islice(product(*corners.values()), count):
                self._try_built(Choices.replay(()), dict(zip(corners, values, strict=True)))

    def try_largest(self) -> None:
        """The plainest case at the largest sizes, such as a matrix of ones."""
        sizes = {
            v.name: fmpq(v.domain.high)
            for v in self._variables
            if isinstance(v.domain, Integers) and v.name in self._size_names
        }
        if sizes:
            self._try_built(Choices.replay(()), sizes)

    def ask_hypothesis(self, cases: int) -> None:
        if self.witness:
            return
        from .hunting import hunt, strategy_from

        def choices_made(choose: Choices) -> list[int]:
            self._point(choose, {})
            return choose.made

        hunt(
            strategy_from(choices_made),
            lambda made: self._try_built(Choices.replay(made)),
            cases=cases,
            seed=self._settings.seed,
            shrinks=self._shrinks,
        )

    def sample(self, cases: int, *, agreements: int | None = None) -> None:
        """Go on until `cases` have passed in all, or `agreements` of the costly kind."""
        for _ in range(_TRIES_PER_CASE * cases):
            if self.witness or self.passed >= cases or self._unsettled >= (agreements or 2 * cases):
                return
            # A miss costs the tries to move it, so they are rationed once some cases have passed.
            if self.counts[Status.OUTSIDE] >= cases * (1 if self.passed >= _ENOUGH else 3):
                return
            choose = Choices.random(self._random)
            if self._try_built(choose):
                shrink(
                    choose.made, lambda made: self._try_built(Choices.replay(made)), self._shrinks
                )

    def _point(self, choose: Choices, fixed: Point) -> Point | None:
        point: Point = {}
        try:
            for variable in self._variables:
                value = build(choose, variable.domain, point, self._landmarks)
                point[variable.name] = fixed.get(variable.name, value)
        except InvalidInput:
            return None
        return point

    def _try_built(self, choose: Choices, fixed: Point | None = None) -> bool:
        point = None if fixed and self.witness else self._point(choose, fixed or {})
        if point is None:
            return False
        numbers = tuple([(int(x.p), int(x.q)) for x in point.values() if isinstance(x, fmpq)])
        key = numbers if len(numbers) == len(point) else (numbers, *choose.made)
        if key in self._seen and not self.witness:
            return False
        self._seen.add(key)
        with precision_cap(self._cap()):
            return self._count(self._fitter.tried(point))

    def _count(self, finding: Finding) -> bool:
        status = finding.status
        if status is Status.FAILS:
            if found := witness.verified(self.program, finding):
                self.witness = found
                return True
            status = Status.SEEMS_FALSE
        self.counts[status] += 1
        self._unsettled += status in (Status.AGREES, Status.SEEMS_FALSE, Status.OPEN)
        self.is_certain &= finding.certain and status in _DECIDED
        self.first.setdefault(status, finding)
        if status in (Status.HOLDS, Status.AGREES):
            self._ties += status is Status.HOLDS and finding.evaluator.met_threshold
            for name in self._size_names:
                self._sizes[name, int(finding.evaluator.named(name).p)] += 1
        return False

    def _cap(self) -> int:
        shallow = self.witness is None and self._unsettled >= _DEEP_AGREEMENTS
        return self._usual_cap if shallow else max(4 * self._usual_cap, self._finest)
