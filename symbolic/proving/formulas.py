"""Conditions on the signs of quotients, joined by `and` and `or`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from ..tree import Relation
from .quotient import Quotient

Signs: TypeAlias = frozenset[int]

ANY_SIGN: Signs = frozenset({-1, 0, 1})
SIGNS: dict[Relation, Signs] = {
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
}


@dataclass(frozen=True)
class Test:
    """The sign of the value is one of these."""

    value: Quotient
    signs: Signs


@dataclass(frozen=True)
class Junction:
    """Every part holds, or else some part does."""

    is_every: bool
    parts: tuple[Formula, ...]


Formula: TypeAlias = bool | Test | Junction


def test(value: Quotient, signs: Signs) -> Formula:
    if (number := value.constant) is not None:
        return (number > 0) - (number < 0) in signs
    return Test(value, signs) if 0 < len(signs) < 3 else bool(signs)


def compare(left: Quotient, relation: Relation, right: Quotient | int = 0) -> Formula:
    return test(left - right, SIGNS[relation])


def every(parts: Iterable[Formula]) -> Formula:
    return _joined(True, parts)


def some(parts: Iterable[Formula]) -> Formula:
    return _joined(False, parts)


def negated(formula: Formula) -> Formula:
    if isinstance(formula, Junction):
        return Junction(not formula.is_every, tuple(map(negated, formula.parts)))
    if isinstance(formula, Test):
        return Test(formula.value, ANY_SIGN - formula.signs)
    return not formula


def implies(premise: Formula, consequence: Formula) -> Formula:
    return some([negated(premise), consequence])


def iff(left: Formula, right: Formula) -> Formula:
    return every([implies(left, right), implies(right, left)])


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, Junction) and formula.is_every else (formula,)


def map_tests(formula: Formula, change: Callable[[Test], Formula]) -> Formula:
    if isinstance(formula, Junction):
        return _joined(formula.is_every, (map_tests(part, change) for part in formula.parts))
    return change(formula) if isinstance(formula, Test) else formula


def values_in(formula: Formula) -> Iterator[Quotient]:
    if isinstance(formula, Junction):
        for part in formula.parts:
            yield from values_in(part)
    elif isinstance(formula, Test):
        yield formula.value


def _joined(is_every: bool, parts: Iterable[Formula]) -> Formula:
    kept: dict[Formula, None] = {}
    for part in parts:
        if isinstance(part, bool):
            if part != is_every:
                return part
        elif isinstance(part, Junction) and part.is_every == is_every:
            kept.update(dict.fromkeys(part.parts))
        else:
            kept[part] = None
    if len(kept) > 1:
        return Junction(is_every, tuple(kept))
    return next(iter(kept), is_every)
