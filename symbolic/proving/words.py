"""Polynomials in letters that do not commute, and rewriting by the equations between them.

Every rule is a consequence of the equations given, so a polynomial that is rewritten to zero is
zero. The search for consequences (Buchberger's, for words) need not end, and is cut off.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import TypeAlias

from .quotient import ONE, ZERO, Quotient
from .stops import TooLarge

Word: TypeAlias = tuple[int, ...]  # The empty word is the identity.

_MOST_TERMS = 3000
_MOST_REWRITES = 12_000
_MOST_RULES = 70
_LONGEST_OVERLAP = 9


class Words:
    """A sum of words with scalar coefficients."""

    def __init__(self, terms: Iterable[tuple[Word, Quotient]] = ()) -> None:
        gathered: dict[Word, Quotient] = {}
        for word, coefficient in terms:
            gathered[word] = gathered[word] + coefficient if word in gathered else coefficient
        self.terms = {word: value for word, value in gathered.items() if value}

    @staticmethod
    def of(*letters: int) -> Words:
        return Words([(letters, ONE)])

    def __iter__(self) -> Iterator[tuple[Word, Quotient]]:
        return iter(self.terms.items())

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Words) -> Words:
        return Words([*self, *other])

    def __sub__(self, other: Words) -> Words:
        return self + other.scaled(-ONE)

    def __mul__(self, other: Words) -> Words:
        if len(self.terms) * len(other.terms) > _MOST_TERMS:
            raise TooLarge("the expanded matrix products are too long")
        return Words((u + v, a * b) for u, a in self for v, b in other)

    def scaled(self, factor: Quotient) -> Words:
        return Words((word, factor * coefficient) for word, coefficient in self)

    def transposed(self, twin: Callable[[int], int]) -> Words:
        return Words((tuple(map(twin, reversed(word))), value) for word, value in self)


def _rank(word: Word) -> tuple[int, Word]:
    return len(word), word


class Rewriting:
    """`is_nonzero` says whether a coefficient may be divided by; if not, it must be zero."""

    def __init__(self, is_nonzero: Callable[[Quotient], bool]) -> None:
        self._is_nonzero = is_nonzero
        self._rules: dict[Word, Words] = {}
        self._waiting: list[tuple[int, int, Words]] = []
        self._serial = count()
        self._rewrites = 0

    def add_zero(self, polynomial: Words) -> None:
        self._wait(0, polynomial)

    def add_inverse(self, inverse: Words, polynomial: Words) -> None:
        self.add_zero(inverse * polynomial - Words.of())
        self.add_zero(polynomial * inverse - Words.of())

    def shortened(self, polynomial: Words) -> Words:
        """An equal polynomial, rewritten by the equations given and the consequences so far."""
        while self._waiting and self._waiting[0][0] == 0:
            self._learn(heappop(self._waiting)[2])
        return self._rewrite(polynomial)

    def normal(self, polynomial: Words) -> Words:
        """An equal polynomial: zero, or one that no rule found within the limits shortens."""
        polynomial = self.shortened(polynomial)
        while polynomial and self._waiting and len(self._rules) < _MOST_RULES:
            if self._learn(heappop(self._waiting)[2]):
                polynomial = self.shortened(polynomial)
        return polynomial

    def _wait(self, length: int, polynomial: Words) -> None:
        heappush(self._waiting, (length, next(self._serial), polynomial))

    def _learn(self, zero: Words) -> bool:
        terms = sorted(self._rewrite(zero), key=lambda term: _rank(term[0]))
        while terms and not self._is_nonzero(terms[-1][1]):
            terms.pop()
        if not terms or not terms[-1][0]:
            return False
        lead, coefficient = terms.pop()
        for other in [word for word in self._rules if _position(lead, word) is not None]:
            self.add_zero(Words.of(*other) - self._rules.pop(other))
        self._rules[lead] = Words(terms).scaled(-1 / coefficient)
        for other in self._rules:
            self._overlap(lead, other)
            if other != lead:
                self._overlap(other, lead)
        return True

    def _overlap(self, left: Word, right: Word) -> None:
        for shared in range(1, min(len(left), len(right))):
            length = len(left) + len(right) - shared
            if left[-shared:] == right[:shared] and length <= _LONGEST_OVERLAP:
                one_way = self._rules[left] * Words.of(*right[shared:])
                self._wait(length, one_way - Words.of(*left[:-shared]) * self._rules[right])

    def _rewrite(self, polynomial: Words) -> Words:
        waiting, done = dict(polynomial.terms), []
        while waiting:
            word = max(waiting, key=_rank)
            if not (coefficient := waiting.pop(word)):
                continue
            for lead, replacement in self._rules.items():
                if (start := _position(lead, word)) is not None:
                    self._rewrites += len(replacement.terms) + 1
                    if self._rewrites > _MOST_REWRITES:
                        raise TooLarge("the matrix products take too many steps to rewrite")
                    for middle, factor in replacement:
                        new = word[:start] + middle + word[start + len(lead) :]
                        waiting[new] = waiting.get(new, ZERO) + coefficient * factor
                    break
            else:
                done.append((word, coefficient))
        return Words(done)


def _position(part: Word, word: Word) -> int | None:
    for start in range(len(word) - len(part) + 1):
        if word[start : start + len(part)] == part:
            return start
    return None
