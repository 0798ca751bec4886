"""The shape of a call, from the declaration of its function."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from .. import tree
from ..errors import FormulaError
from ..vocabulary import FUNCTIONS, form_of
from ..vocabulary.declaration import Function, Gives, Takes
from ..vocabulary.operations import MAX_ORDER
from .operands import Operand, numeric_shape, require, whole_value
from .shape import (
    RATES,
    SCALAR,
    TRUTH,
    Shape,
    Size,
    same_size,
    sizes_fit,
    value_of,
)


def shape_of_call(node: tree.Call, arguments: Sequence[Operand]) -> Shape:
    form = form_of(node.function, len(arguments))
    if form is None:
        usage = " or ".join(map(_usage, FUNCTIONS.get(node.function, ())))
        cause = f"{node.function} has the wrong number of arguments"
        raise FormulaError(cause, node.at, f"Write {usage}." if usage else "")
    parameters = list(form.parameters.items())
    orders: list[Size] = []
    for place, argument in enumerate(arguments):
        name, takes = parameters[min(place, len(parameters) - 1)]
        need = f"{name} in {_usage(form)} must be {takes.value}"
        require(_accepts(takes, argument.shape), argument, need)
        if takes is Takes.WHOLE:
            whole_value(argument, need)
        if takes is Takes.STATES:
            _require_states(argument, arguments[0])
        if form.same_order and takes in (Takes.SQUARE, Takes.VECTOR, Takes.MATRIX):
            order = argument.shape.length if takes is Takes.VECTOR else argument.shape.rows
            for earlier in orders:
                require(sizes_fit(earlier, order), argument, f"{name} must have {earlier} rows")
            orders.append(order)
    if parameters and parameters[0][1] is Takes.LAZY:
        return _chosen(arguments)
    return _result(form, arguments[0]) if arguments else SCALAR


def _require_states(states: Operand, model: Operand) -> None:
    order = model.shape.rows if model.shape.kind == "matrix" else None
    for item in states.node.items if isinstance(states.node, tree.Brackets) else ():
        if isinstance(item, tree.Numeral):
            past_the_end = isinstance(order, int) and item.value > order
            if past_the_end or item.value < 1 or item.value.denominator != 1:
                last = f" to {order}" if isinstance(order, int) else ""
                raise FormulaError(
                    f"there is no state {item.text}", item.at, f"Count from 1{last}."
                )


def _usage(form: Function) -> str:
    names = list(form.parameters)
    if form.binds:
        names[1 : 1 + (form.binds == "derivative")] = ["x"]
    return f"{form.name}({', '.join(names)}{', ...' if form.repeats else ''})"


def _accepts(takes: Takes, shape: Shape) -> bool:
    match takes:
        case Takes.REAL | Takes.SCALAR | Takes.WHOLE:
            return shape.may_be_number
        case Takes.NUMERIC | Takes.MATRIX:
            return shape.may_be_numeric
        case Takes.SQUARE:
            return shape.may_be_square
        case Takes.VECTOR | Takes.STATES:
            return shape.may_be_vector
        case Takes.RATES:
            return shape.kind in ("rates", "unknown")
        case Takes.FUNCTION:
            return shape.kind in ("function", "unknown")
    return True


def _chosen(arguments: Sequence[Operand]) -> Shape:
    """The shape of a choice among values, each but perhaps the last followed by its condition."""
    for condition in arguments[1::2]:
        fits = condition.shape.kind in ("truth", "unknown")
        require(fits, condition, "a condition such as x > 0 must follow each value")
    first = numeric_shape(arguments[0])
    for value in arguments[2::2]:
        require(same_size(first, numeric_shape(value)), value, f"the first case gives {first}")
    return first


def _result(form: Function, first: Operand) -> Shape:
    shape = value_of(first.shape)
    order = shape.length
    if form.gives in (Gives.VECTOR, Gives.SQUARE) and form.takes(1)[0] is Takes.WHOLE:
        order = _requested_order(first)
    return {
        Gives.SCALAR: SCALAR,
        Gives.TRUTH: TRUTH,
        Gives.SAME: shape,
        Gives.TRANSPOSED: replace(shape, rows=shape.columns, columns=shape.rows),
        Gives.VECTOR: Shape.matrix(order, 1),
        Gives.SQUARE: Shape.matrix(order, order),
        Gives.MATRIX: Shape.matrix(None, None),
        Gives.RATES: RATES,
    }[form.gives]


def _requested_order(size: Operand) -> Size:
    if size.value is None:
        return None
    if not 1 <= size.value <= MAX_ORDER:
        cause = f"the order of a matrix must lie between 1 and the limit of {MAX_ORDER}"
        raise FormulaError(cause, size.node.at)
    return int(size.value.p)
