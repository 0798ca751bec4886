"""Differentiate a tree. The result is undefined wherever the rules might not hold."""

from functools import reduce
from itertools import pairwise

from ....numeric.errors import Unresolved
from ...tree import (
    Binary,
    Brackets,
    Call,
    Comparison,
    Expr,
    Index,
    Lambda,
    Name,
    Negation,
    Numeral,
    call,
    free_names,
    map_children,
    substitute,
    times,
    walk,
)
from ...vocabulary import Gives, form_of
from ..values import Known

_ZERO, _ONE, _TWO = map(Numeral.of, range(3))


def derivative(node: Expr, x: str) -> Expr | None:
    """None stands for zero, of whatever shape."""
    if x not in free_names(node):
        return None
    match node:
        case Name():
            return _ONE
        case Negation(operand):
            return Negation(_or_zero(operand, x))
        case Binary("+" | "-" as operator, left, right):
            return Binary(operator, _or_zero(left, x), _or_zero(right, x))
        case Binary("*", left, right):
            dl, dr = derivative(left, x), derivative(right, x)
            return _sum(dl and times(dl, right), dr and times(left, dr))
        case Binary("/", left, right):
            dl, dr = derivative(left, x), derivative(right, x)
            falling = dr and Negation(Binary("/", times(left, dr), Binary("^", right, _TWO)))
            return _sum(dl and Binary("/", dl, right), falling)
        case Binary("^", base, exponent):
            return _of_power(node, base, exponent, x)
        case Brackets():
            return map_children(node, lambda item: _or_zero(item, x))
        case Index(base, indices) if not any(x in free_names(index) for index in indices):
            return Index(_or_zero(base, x), indices)
        case Call():
            return _of_call(node, x)
    raise Unresolved("this expression has no rule for its derivative")


def jumps(node: Expr, x: str) -> bool:
    """Whether the expression has a part that may be discontinuous in x."""
    return any(
        isinstance(part, Call)
        and part.function in ("piecewise", "sign", "floor")
        and x in free_names(part)
        for part in walk(node)
    )


def without_inner_derivatives(node: Expr) -> Expr:
    node = map_children(node, without_inner_derivatives)
    match node:
        case Call("diff", (Lambda(x, body), point)):
            return substitute(_or_zero(body, x), {x: point})
    return node


def as_piecewise(node: Call) -> Expr:
    """abs, sign, min or max of numbers, as a choice between smooth branches."""
    first, *others = node.arguments
    if node.function == "abs":
        return call("piecewise", first, Comparison((first, _ZERO), (">",)), Negation(first))
    if node.function == "sign":
        above, below = (Comparison((first, _ZERO), (relation,)) for relation in (">", "<"))
        return call("piecewise", _ONE, above, Negation(_ONE), below, _ZERO)
    rest = others[0] if len(others) == 1 else call(node.function, *others)
    wins = Comparison((first, rest), (">" if node.function == "max" else "<",))
    return call("piecewise", first, wins, rest)


def _or_zero(node: Expr, x: str) -> Expr:
    return derivative(node, x) or times(_ZERO, node)


def _sum(*terms: Expr | None) -> Expr | None:
    present = [term for term in terms if term is not None]
    return reduce(lambda a, b: Binary("+", a, b), present) if present else None


def _of_power(node: Expr, base: Expr, exponent: Expr, x: str) -> Expr | None:
    if x in free_names(exponent):
        return times(node, _or_zero(times(exponent, call("log", base)), x))
    if _may_be_matrix(base):
        raise Unresolved("the derivative of a power of a matrix needs the product written out")
    lowered = times(exponent, Binary("^", base, Binary("-", exponent, _ONE)), _or_zero(base, x))
    # The constant x^0 has a derivative at 0, where x^-1 has no value.
    return call("piecewise", _ZERO, Comparison((exponent, _ZERO), ("==",)), lowered)


def _may_be_matrix(node: Expr) -> bool:
    match node:
        case Known(value):
            return getattr(value, "shape", (1, 1)) != (1, 1)
        case Brackets():
            return True
        case Binary(_, left, right):
            return _may_be_matrix(left) or _may_be_matrix(right)
        case Negation(body) | Lambda(_, body):
            return _may_be_matrix(body)
        case Call(function, arguments):
            form = form_of(function, len(arguments))
            assert form is not None
            if form.gives is Gives.SAME:
                return any(map(_may_be_matrix, arguments))
            return form.gives is not Gives.SCALAR
    return False


def _of_call(node: Call, x: str) -> Expr | None:
    match node:
        case Call("diff"):
            return derivative(without_inner_derivatives(node), x)
        case Call("integral", (Lambda(t, body), low, high)):
            if jumps(body, x) or jumps(body, t):
                raise Unresolved("Leibniz's rule needs a continuous integrand")
            inside, dl, dh = (derivative(part, x) for part in (body, low, high))
            return _sum(
                inside and call("integral", Lambda(t, inside), low, high),
                dh and times(substitute(body, {t: high}), dh),
                dl and Negation(times(substitute(body, {t: low}), dl)),
            )
        case Call("sum", (Lambda(k, body), low, high)) if x not in free_names(times(low, high)):
            return call("sum", Lambda(k, _or_zero(body, x)), low, high)
        case Call("min" | "max", (_, _, *_)) | Call("abs" | "sign"):
            if not any(map(_may_be_matrix, node.arguments)):
                return derivative(as_piecewise(node), x)
        case Call("piecewise", arguments):
            return _of_piecewise(arguments, x)
        case Call("dot", (v, w)):
            return derivative(call("sum", times(call("transpose", v), w)), x)
        case Call("identity" | "ones" | "projector"):  # Whole numbers cannot vary smoothly.
            return times(_ZERO, node)
        case Call(function, arguments) if form := form_of(function, len(arguments)):
            if form.slope is not None:
                return form.slope(*arguments, *(_or_zero(argument, x) for argument in arguments))
            if form.expansion is not None:
                return derivative(form.expansion(*arguments), x)
    raise Unresolved(f"{node.function} has no rule for its derivative")


def _of_piecewise(arguments: tuple[Expr, ...], x: str) -> Expr:
    slopes = (part if place % 2 else _or_zero(part, x) for place, part in enumerate(arguments))
    result: Expr = call("piecewise", *slopes)
    for condition in arguments[1::2]:
        if jumps(condition, x):
            raise Unresolved("a condition that jumps has no rule for its derivative")
        for part in walk(condition):
            if isinstance(part, Comparison) and x in free_names(part):
                for left, right in pairwise(part.operands):
                    # 1 off the border between two branches, and undefined on it.
                    gap = Binary("-", left, right)
                    result = times(Binary("/", gap, gap), result)
    return result
