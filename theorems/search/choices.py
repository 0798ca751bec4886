"""The source of choices from which cases are built, shared by Hypothesis and the fast sampler."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


class Choices:
    """Builders arrange that smaller choices give simpler cases, so shrinking is generic."""

    def __init__(self, below: Callable[[int], int]) -> None:
        self._below = below
        self.made: list[int] = []

    @staticmethod
    def random(generator: Random) -> "Choices":
        # random() is the one method whose stream Python promises to keep.
        return _RandomChoices(generator.random)

    @staticmethod
    def replay(made: Sequence[int]) -> "Choices":
        remaining = iter(made)
        return Choices(lambda count: min(next(remaining, 0), count - 1))

    def below(self, count: int) -> int:
        choice = self._below(count) if count > 1 else 0
        self.made.append(choice)
        return choice

    def between(self, low: int, high: int) -> int:
        return low + self.below(high - low + 1)

    def pick(self, options: Sequence[T]) -> T:
        return options[self.below(len(options))]

    def one_in(self, count: int) -> bool:
        return self.below(count) == count - 1

    def shuffled(self, items: Sequence[T]) -> list[T]:
        pool = list(items)
        return [pool.pop(self.below(len(pool))) for _ in items]


class _RandomChoices(Choices):
    """The sampler's innermost loop, with no call to spare."""

    def __init__(self, uniform: Callable[[], float]) -> None:
        self._uniform, self.made = uniform, []

    def below(self, count: int) -> int:
        self.made.append(choice := int(self._uniform() * count) if count > 1 else 0)
        return choice

    def one_in(self, count: int) -> bool:
        self.made.append(choice := int(self._uniform() * count) if count > 1 else 0)
        return choice == count - 1


def shrink(made: list[int], still_fails: Callable[[list[int]], bool], budget: int) -> None:
    """Lower one choice at a time while the case still fails, in at most `budget` tries."""
    improved = True
    while improved:
        improved = False
        for place in range(len(made)):
            for lower in sorted({0, 1, made[place] // 2, made[place] - 1}):
                if not 0 <= lower < made[place]:
                    continue
                if (budget := budget - 1) < 0:
                    return
                candidate = [*made[:place], lower, *made[place + 1 :]]
                if still_fails(candidate):
                    made, improved = candidate, True
                    break
