"""What a name may be given: a formula, a number, a TOML array, or a table in a file."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from ...symbolic.errors import FormulaError
from ...symbolic.parsing import canonical_name, parse
from ...symbolic.shapes import Shape, shape_of
from ...symbolic.tree import Brackets, Expr, Negation, free_names
from ..claim import InputFile
from ..faults import InputError
from . import limits
from .document import Entry, Unusable
from .files import Loaded
from .numerals import NumeralError, read_numeral
from .tables.options import OPTIONS, Kind
from .tables.table import table_in
from .toml_syntax import Unquoted
from .wording import quoted

FILE_NAME = re.compile(r".+\.(csv|tsv|txt|dat|tex|xlsx?|xlsm|ods|json|m|r)", re.IGNORECASE)

_TableKey: TypeAlias = tuple[Kind, str, frozenset[tuple[str, str]]]


@dataclass(frozen=True)
class Value:
    expression: Expr
    shape: Shape
    formulas: tuple[tuple[str, Expr], ...] = ()  # Those with LaTeX in them: typed, and read.

    @cached_property
    def uses(self) -> set[str]:
        return free_names(self.expression)


def named_entries(entry: Entry, example: str) -> dict[str, Entry]:
    """The entries of a `let`, `for` or example, under the plain spelling of their names."""
    table = entry.table(example)
    if len(table) > limits.NAMES:
        raise entry.key_fault(f"more names than the limit of {limits.NAMES}", "Split the file.")
    entries: dict[str, Entry] = {}
    for key, item in table.items():
        try:
            name = canonical_name(key)
        except FormulaError as error:
            item.key_fault(error.cause, error.mend)
            continue
        if name in entries:
            cause = f"{quoted(key)} and {quoted(entries[name].key)} are the same name"
            item.key_fault(cause, "Rename one.")
        entries.setdefault(name, item)
    return entries


def read_formula(entry: Entry, scope: Mapping[str, Shape]) -> Value:
    text = entry.text()
    try:
        expression = parse(text, scope)
        shape = shape_of(expression, scope)
    except FormulaError as error:
        if FILE_NAME.fullmatch(text) and len(text) < 200:
            mend = f"To read a file write {{ matrix = {quoted(text)} }}, or rates for matrix."
            raise entry.fault(f"{quoted(text)} is not a formula", mend) from None
        raise entry.fault(error.cause, error.mend, error.at) from None
    return Value(expression, shape, ((text, expression),) if "$" in text else ())


class ValueReader:
    """Reads each table once, and remembers the files for the report."""

    def __init__(self, load: Callable[[str], Loaded]) -> None:
        self._load = load
        self._tables: dict[_TableKey, Expr | InputError] = {}
        self.files: dict[InputFile, None] = {}

    def read(self, entry: Entry, scope: Mapping[str, Shape]) -> Value:
        if isinstance(entry.value, dict):
            table = self._table(entry)
            return Value(table, shape_of(table, scope))
        if isinstance(entry.value, list):
            return _array(entry, scope)
        return read_formula(entry, scope)

    def _table(self, entry: Entry) -> Expr:
        kinds: list[Kind] = [kind for kind in OPTIONS if kind in entry.value]
        if len(kinds) != 1:
            entry.table("", {*OPTIONS, *OPTIONS["matrix"], *OPTIONS["rates"]})
            mend = 'Write { matrix = "FILE" } or { rates = "FILE" }.'
            raise entry.fault(f"{entry.key} must name one file, as matrix or as rates", mend)
        kind = kinds[0]
        entries = entry.table("", (kind, *OPTIONS[kind]))
        options = {key: item.text() for key, item in entries.items()}
        name = options.pop(kind)
        key = (kind, name, frozenset(options.items()))
        if key not in self._tables:
            try:
                self._tables[key], files = table_in(self._load(name), options, kind, self._load)
                self.files.update(dict.fromkeys(files))
            except InputError as error:
                self._tables[key] = error
        table = self._tables[key]
        if isinstance(table, Expr):
            return table
        for fault in table.faults:
            if fault.line:
                entry.document.adopt(entry.place.value, [fault])
            else:  # The mend for a whole file is made here, in its name or its options.
                entries[kind].fault(f"{fault.file}: {fault.cause}", fault.mend)
        raise Unusable


def _array(entry: Entry, scope: Mapping[str, Shape]) -> Value:
    items = entry.items()
    if not 0 < len(items) <= limits.ORDER:
        cause = f"a list must have from 1 to the limit of {limits.ORDER} items"
        raise entry.fault(cause, "Write a vector as [1, 2] and a matrix as [[1, 2], [3, 4]].")
    values = []
    for item in items:
        try:
            values.append(_array_item(item, scope))
        except Unusable:
            continue
    if len(values) < len(items):
        raise Unusable
    expression = Brackets(tuple(value.expression for value in values))
    try:
        shape = shape_of(expression, scope)
    except FormulaError as error:
        odd = (i for i, value in zip(items, values, strict=True) if value.shape != values[0].shape)
        raise next(odd, entry).fault(error.cause, error.mend) from None
    return Value(expression, shape, tuple(f for value in values for f in value.formulas))


def _array_item(item: Entry, scope: Mapping[str, Shape]) -> Value:
    if isinstance(item.value, list):
        return _array(item, scope)
    if not isinstance(item.value, Unquoted | int):
        return read_formula(item, scope)
    text = item.text()
    try:
        size = read_numeral(text.removeprefix("-"))
    except NumeralError as error:
        raise item.fault(error.cause, error.mend) from None
    return Value(Negation(size) if text.startswith("-") else size, Shape("scalar"))
