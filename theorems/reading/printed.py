"""A claim's `printed` numbers, and the inputs that it calls `rounded`."""

from collections.abc import Collection
from contextlib import suppress

from ...symbolic.errors import FormulaError
from ...symbolic.parsing import canonical_name
from ...symbolic.shapes import UNKNOWN, Shape, Size
from ...symbolic.tree import Numeral
from ..claim import Printed
from .document import Entry, Unusable
from .numerals import NumeralError, read_printed
from .scope import Scope
from .wording import suggestion

_NESTING = 'Write a number as "0.5", a vector as ["0.5", "0.2"], a matrix as a list of its rows.'


def read_printed_value(entry: Entry, shape: Shape) -> Printed:
    printed = _nested(entry, depth=0)
    if isinstance(printed, Numeral):
        fits, found = shape.may_be_number, "one number"
    elif all(isinstance(item, Numeral) for item in printed):
        fits = (_fits(shape.rows, len(printed)) and _fits(shape.columns, 1)) or (
            _fits(shape.rows, 1) and _fits(shape.columns, len(printed))
        )
        found = f"a list of {len(printed)}"
    else:
        lengths = [len(row) if isinstance(row, tuple) else 0 for row in printed]
        for row, length in zip(entry.items(), lengths, strict=True):
            if length != max(lengths):
                cause = f"this row of printed is shorter than another, which has {max(lengths)}"
                raise row.fault(cause, _NESTING)
        fits = _fits(shape.rows, len(printed)) and _fits(shape.columns, lengths[0])
        found = f"{len(printed)}×{lengths[0]}"
    if not fits:
        mend = f"{_NESTING} To check one entry, index the value: v[2] or K[1, 2]."
        raise entry.fault(f"printed is {found}, but the value is {shape}", mend)
    return printed


def _fits(size: Size, count: int) -> bool:
    return not isinstance(size, int) or size == count


def _nested(entry: Entry, depth: int) -> Printed:
    if not isinstance(entry.value, list):
        text = entry.text()
        try:
            return read_printed(text)
        except NumeralError as error:
            raise entry.fault(error.cause, _NESTING if "[" in text else error.mend) from None
    if depth == 2 or not entry.value:
        raise entry.fault("this list is empty or nested too deeply", _NESTING)
    items = []
    for item in entry.items():
        with suppress(Unusable):
            items.append(_nested(item, depth + 1))
    if len(items) < len(entry.value):
        raise Unusable
    return tuple(items)


def read_rounded(entry: Entry, scope: Scope, used: Collection[str] | None) -> tuple[str, ...]:
    """The names given, then those through which they are defined. `used` is None if unknown."""
    names = []
    for item in entry.items():
        try:
            name = canonical_name(item.text())
        except FormulaError as error:
            item.fault(error.cause, 'List names of `let`, each in its own quotes: ["A", "s"].')
            continue
        except Unusable:
            continue
        if name not in scope.shapes:
            mend = suggestion(name, scope.shapes, "The names are")
            item.fault(f"{name} is not declared", mend or "Give the input a name under `let`.")
        elif used is not None and name not in used and UNKNOWN not in scope.shapes.values():
            item.fault(f"the value does not use {name}", f"Take {name} out of `rounded`.")
        names.append(name)
    return tuple(dict.fromkeys([*names, *scope.needed(names)]))
