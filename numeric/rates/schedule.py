"""The rates of moving, dying and giving birth up to the end of the fertile ages."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, TypeVar

from flint import fmpq

from ..matrix import Matrix

Owner = TypeVar("Owner")
T = TypeVar("T")


def is_zero(matrix: Matrix) -> bool:
    """Whether every entry is the fraction 0. A lazy entry counts as possibly nonzero."""
    return all(isinstance(x, fmpq) and not x for x in matrix.entries)


class Schedule:
    """Band k has Q = `transitions[k]` and M = `fertility[k]` from `ages[k]` to `ages[k + 1]`.

    Children are born into the states `newborn`, one for each row of M. The last band is fertile.
    """

    def __init__(
        self,
        ages: Sequence[fmpq],
        transitions: Sequence[Matrix],
        fertility: Sequence[Matrix],
        newborn: Iterable[int],
    ) -> None:
        count = max((k + 1 for k, rates in enumerate(fertility) if not is_zero(rates)), default=0)
        self.ages = tuple(ages[: count + 1])
        self.transitions = tuple(transitions[:count])
        self.fertility = tuple(fertility[:count])
        self.newborn = tuple(newborn)
        self.states = transitions[0].rows
        self.widths = tuple(ages[k + 1] - ages[k] for k in range(count))
        self.end = self.ages[-1]


def remembered(compute: Callable[[Owner], T]) -> Callable[[Owner], T]:
    """Keep the result on the immutable argument, so that both are freed together."""
    key = f"{compute.__module__}.{compute.__qualname__}"

    @wraps(compute)
    def recall(owner: Any) -> T:
        memory = vars(owner)
        if key not in memory:
            memory[key] = compute(owner)
        return memory[key]

    return recall
