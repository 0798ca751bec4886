"""The shapes of a claim: a printed value, a statement, a reason not to check, a procedure."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from graphlib import CycleError
from typing import TypeAlias

from ...symbolic.errors import FormulaError
from ...symbolic.shapes import UNKNOWN
from ...symbolic.statement import Domain, Statement
from ...symbolic.tree import Expr, free_names
from ..claim import Assertion, Body, NotCheckable, PrintedValue, ProcedureName
from .document import Entry, Unusable
from .examples import read_examples
from .printed import read_printed_value, read_rounded
from .scope import Scope
from .values import Value, named_entries, read_formula
from .variables import declare_variables, settle_variables

Keys: TypeAlias = Mapping[str, Entry]
Read: TypeAlias = tuple[Body, tuple[tuple[str, Expr], ...]]

# The key that makes each shape, and the keys that go with it alone.
SHAPES = {
    "value": ("printed", "rounded"),
    "holds": ("for", "assume", "examples"),
    "not_checkable": (),
    "procedure": (),
}


def read_body(claim: Entry, keys: Keys, file_scope: Scope, package: str | None) -> Read:
    """The body, and its formulas with LaTeX in them."""
    shapes = [shape for shape in SHAPES if shape in keys]
    if len(shapes) > 1:
        cause = f"{shapes[0]} and {shapes[1]} cannot stand in one claim"
        raise keys[shapes[1]].key_fault(cause, "Start another claim with [[claim]].")
    if not shapes:
        if len(keys) < len(claim.value):
            raise Unusable  # An unknown key, already reported, is likely the missing one.
        mend = 'Give value and printed, or holds, or not_checkable = "the reason".'
        raise claim.key_fault("there is nothing to check", mend)
    for shape, companions in SHAPES.items():
        for key in companions:
            if key in keys and shape != shapes[0]:
                keys[key].key_fault(f"{key} goes with {shape}, not with {shapes[0]}", "Remove it.")
    if shapes == ["holds"]:
        return _assertion(keys, file_scope)
    scope, _ = _claim_scope(_names(keys, "let"), _names(keys, "for"), file_scope)
    if shapes == ["value"]:
        return _printed_value(claim, keys, scope)
    if shapes == ["procedure"]:
        return _procedure(keys["procedure"], package), ()
    entry = keys["not_checkable"]
    if not isinstance(entry.value, str) or not entry.text().strip():
        raise entry.fault("not_checkable needs a reason", 'Write not_checkable = "no data given".')
    return NotCheckable(entry.text().strip()), ()


def _names(keys: Keys, key: str) -> dict[str, Entry]:
    example = {"let": 'let = { x = "0.5" }', "for": 'for = { x = "positive" }'}[key]
    return named_entries(keys[key], example) if key in keys else {}


def _claim_scope(lets: Keys, variables: Keys, file_scope: Scope) -> tuple[Scope, dict[str, Domain]]:
    scope = file_scope.inner([*variables, *lets])
    domains = declare_variables(variables, lets, scope)
    for name, entry in lets.items():
        # A fixed variable keeps its domain's shape, so that the claim reads as it did when free.
        scope.define(name, entry, keep_shape=name in variables)
    try:
        scope.needed(lets)
    except CycleError as cycle:
        name = next(name for name in lets if name in cycle.args[1])
        raise lets[name].fault(f"{name} is defined through itself", "Give it a value.") from None
    return scope, domains


def _printed_value(claim: Entry, keys: Keys, scope: Scope) -> Read:
    value = printed = None
    with suppress(Unusable):
        mend = "State what is true or false under holds."
        value = _formula(
            keys["value"], scope, "a number or a matrix", lambda v: v.shape.may_be_numeric, mend
        )
    with suppress(Unusable):
        if "printed" in keys:
            printed = read_printed_value(keys["printed"], value.shape if value else UNKNOWN)
        elif len(keys) == len(claim.value):
            mend = 'Add the number as the paper prints it: printed = "0.896".'
            keys["value"].key_fault("value needs printed", mend)
    used = scope.needed(value.uses) if value else None
    rounded = read_rounded(keys["rounded"], scope, used) if "rounded" in keys else ()
    if value is None or printed is None:
        raise Unusable
    body = PrintedValue(value.expression, printed, scope.definitions(value.uses), rounded)
    _refuse_unclear_scoping(keys["value"], Statement(body.expression, definitions=body.definitions))
    return body, scope.formulas([value])


def _assertion(keys: Keys, file_scope: Scope) -> Read:
    lets, declared = _names(keys, "let"), _names(keys, "for")
    scope, domains = _claim_scope(lets, declared, file_scope)
    quantified = settle_variables(domains, declared, lets, scope)
    entries = [*(keys["assume"].items() if "assume" in keys else []), keys["holds"]]
    truths = []
    for entry in entries:
        with suppress(Unusable):
            mend = "Compare two sides with ==, < or <=."
            truths.append(_formula(entry, scope, "true or false", _is_truth, mend))
    examples = ()
    if "examples" in keys and len(domains) == len(declared):
        examples = read_examples(keys["examples"], quantified.variables, declared, file_scope)
    if len(truths) < len(entries):
        raise Unusable
    *assumptions, conclusion = *quantified.assumptions, *(truth.expression for truth in truths)
    definitions = scope.definitions(set().union(*map(free_names, [*assumptions, conclusion])))
    statement = Statement(conclusion, tuple(quantified.variables), definitions, tuple(assumptions))
    _refuse_unclear_scoping(keys["holds"], statement)
    return Assertion(statement, examples), scope.formulas(truths)


def _refuse_unclear_scoping(entry: Entry, statement: Statement) -> None:
    try:
        statement.with_open_derivatives()
    except FormulaError as error:
        raise entry.fault(error.cause, error.mend) from None


def _is_truth(value: Value) -> bool:
    return value.shape.kind in ("truth", "unknown")


def _formula(
    entry: Entry, scope: Scope, need: str, fits: Callable[[Value], bool], mend: str
) -> Value:
    if isinstance(entry.value, list) and entry.key == "value":
        value = scope.reader.read(entry, scope.shapes)
    else:
        value = read_formula(entry, scope.shapes)
    if not fits(value):
        raise entry.fault(f"{entry.key} must be {need}, but this is {value.shape}", mend)
    return value


def _procedure(entry: Entry, package: str | None) -> ProcedureName:
    if package is None:
        cause = "procedure names Python code, and a claims file runs none"
        raise entry.key_fault(cause, "State the claim with holds, or check it from Python.")
    if not re.fullmatch(r"[A-Za-z_]\w*(\.[A-Za-z_]\w*)+", entry.text(), re.ASCII):
        raise entry.fault("this is not the name of a procedure", 'Write "module.name".')
    module, _, name = entry.text().rpartition(".")
    return ProcedureName(f"{package}.{module}", name)
