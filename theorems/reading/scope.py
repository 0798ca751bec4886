"""The names that a claim can use: the file's, and its own, which hide them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from graphlib import TopologicalSorter

from ...symbolic.shapes import UNKNOWN, Shape
from ...symbolic.statement import Definition
from ...symbolic.tree import Expr, Lambda, Name, map_children
from .document import Entry, Unusable
from .values import Value, ValueReader


class Scope:
    """`shapes` has the names that formulas may use. `values` also has the hidden ones, renamed."""

    def __init__(self, reader: ValueReader) -> None:
        self.reader = reader
        self.shapes: dict[str, Shape] = {}
        self.values: dict[str, Value] = {}
        self._stand_ins: dict[str, str] = {}  # For the file's names that are not yet hidden.

    def inner(self, own_names: Iterable[str]) -> Scope:
        """A scope in which these names will be declared anew. Until then they mean the same."""
        scope, own_names = Scope(self.reader), list(own_names)
        taken = {*self.shapes, *self.values, *own_names}
        for name in own_names:
            if name in self.values and name not in scope._stand_ins:
                stand_in = f"{name}_file"
                while stand_in in taken:
                    stand_in += "0"
                taken.add(stand_in)
                scope._stand_ins[name] = stand_in
        scope.shapes = dict(self.shapes)
        scope.values = {
            scope._stand_ins.get(name, name): scope._with_stand_ins(value)
            for name, value in self.values.items()
        }
        return scope

    def declare(self, name: str, shape: Shape) -> None:
        self.shapes[name] = shape
        self._stand_ins.pop(name, None)

    def define(self, name: str, entry: Entry, *, keep_shape: bool = False) -> None:
        """A name whose value is faulty is still declared, so that its uses are not faults too."""
        try:
            self.values[name] = self._with_stand_ins(self.reader.read(entry, self.shapes))
        except Unusable:
            self.declare(name, UNKNOWN)
        else:
            self.declare(name, self.shapes[name] if keep_shape else self.values[name].shape)

    def needed(self, names: Iterable[str]) -> list[str]:
        """Those of the names that have values, and all that they use, each after what it uses.

        Raises CycleError, which only a value given to a variable can cause.
        """
        found: set[str] = set()
        waiting = list(names)
        while waiting:
            if (name := waiting.pop()) in self.values and name not in found:
                found.add(name)
                waiting += self.values[name].uses
        order = {name: None for name in self.values if name in found}
        uses = {name: sorted(self.values[name].uses & found) for name in order}
        places = {name: place for place, name in enumerate(order)}
        if all(places[used] < places[name] for name in order for used in uses[name]):
            return list(order)
        return list(TopologicalSorter(uses).static_order())

    def definitions(self, names: Iterable[str]) -> tuple[Definition, ...]:
        return tuple(Definition(name, self.values[name].expression) for name in self.needed(names))

    def formulas(self, values: Iterable[Value]) -> tuple[tuple[str, Expr], ...]:
        """The LaTeX formulas in these values and in the definitions that they need."""
        values = list(values)
        names = self.needed(name for value in values for name in value.uses)
        everything = [*(self.values[name] for name in names), *values]
        return tuple(dict(pair for value in everything for pair in value.formulas).items())

    def _with_stand_ins(self, value: Value) -> Value:
        if not self._stand_ins or not value.uses:
            return value
        # Bound names are renamed too, since diff(f, x) finds x in f's definition by its name.
        # A swap cannot capture anything.
        swap = self._stand_ins | {new: old for old, new in self._stand_ins.items()}
        return replace(value, expression=_renamed(value.expression, swap))


def _renamed(node: Expr, names: Mapping[str, str]) -> Expr:
    if isinstance(node, Name):
        return replace(node, name=names.get(node.name, node.name))
    node = map_children(node, lambda child: _renamed(child, names))
    if isinstance(node, Lambda):
        return replace(node, parameter=names.get(node.parameter, node.parameter))
    return node
