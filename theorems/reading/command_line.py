"""An expression and its `--let NAME=VALUE` options, as `lotkacheck eval` is given them."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...symbolic.errors import FormulaError
from ...symbolic.parsing import canonical_name, parse
from ...symbolic.shapes import UNKNOWN, Shape, shape_of
from ...symbolic.statement import Definition, needed_definitions
from ...symbolic.tree import Expr
from ..faults import Fault, InputError
from .document import Document, Unusable
from .files import load
from .tables import read_table
from .values import FILE_NAME, ValueReader
from .wording import printable, quoted


def read_expression(text: str, lets: Sequence[str]) -> tuple[Expr, tuple[Definition, ...]]:
    """The expression and the definitions that it needs. Raises InputError with every fault.

    A VALUE is a formula, a file, or a file with options as in a claims file:
    `{ matrix = "tables.xlsx", sheet = "2" }`. These paths are the user's own, so any is read.
    """
    scope: dict[str, Shape] = {}
    definitions, faults = [], []
    for let in lets:
        try:
            name = _name(let, scope)
        except InputError as error:
            faults += error.faults
            continue
        try:
            expression = _value(let.partition("=")[2].strip(), f"--let {name}", scope)
        except InputError as error:
            faults += error.faults
            scope[name] = UNKNOWN
        else:
            definitions.append(Definition(name, expression))
            scope[name] = shape_of(expression, scope)
    try:
        expression = _formula(text, "expression", scope)
    except InputError as error:
        raise InputError([*faults, *error.faults]) from None
    if faults:
        raise InputError(faults)
    return expression, needed_definitions(definitions, [expression])


def _name(let: str, scope: Mapping[str, Shape]) -> str:
    written, equals, _ = let.partition("=")
    if not equals:
        cause, mend = f"{quoted(let)} has no =", "Write --let A=leslie.csv or --let s=0.77."
        raise InputError([Fault("--let", 0, cause, mend)])
    try:
        name = canonical_name(written)
    except FormulaError as error:
        raise InputError([Fault("--let", 0, printable(error.cause), error.mend)]) from None
    if name in scope:
        raise InputError([Fault("--let", 0, f"{name} is given twice", "Give each name once.")])
    return name


def _value(text: str, place: str, scope: Mapping[str, Shape]) -> Expr:
    if text.startswith("{"):
        return _table_with_options(text, place)
    # A formula comes first, so that a stray file named 2 cannot change what x=2 means.
    try:
        return _formula(text, place, scope)
    except InputError:
        if not os.path.isfile(text) and not FILE_NAME.fullmatch(text):
            raise
    return read_table(Path(text), {})[0]


def _table_with_options(text: str, place: str) -> Expr:
    document = Document(f"value = {text}", place)
    try:
        if document.root is not None:
            entry = document.root.table("", ["value"])["value"]
            table = ValueReader(lambda name: load(Path(name))).read(entry, {})
            if not document.faults:
                return table.expression
    except Unusable:
        pass
    raise InputError(document.faults)


def _formula(text: str, place: str, scope: Mapping[str, Shape]) -> Expr:
    try:
        return parse(text, scope)
    except FormulaError as error:
        start = text.rfind("\n", 0, error.at) + 1
        line, excerpt = text.count("\n", 0, start) + 1, text[start:].partition("\n")[0]
        fault = Fault(
            place, line, printable(error.cause), error.mend, printable(excerpt), error.at - start
        )
        raise InputError([fault]) from None
