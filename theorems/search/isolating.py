"""Solve an equation for a name that occurs once in it, by undoing each operation in turn."""

from ...symbolic.tree import Binary, Call, Expr, Name, Negation, Numeral, call, free_names

_INVERSE = {"exp": "log", "log": "exp"}


def isolated(name: str, side: Expr, other: Expr) -> Expr | None:
    """A likely value of the name, which only `side` uses. The caller checks that it fits."""
    match side:
        case Name(found) if found == name:
            return other
        case Negation(operand):
            return isolated(name, operand, Negation(other))
        case Call("sqrt", (argument,)):
            return isolated(name, argument, Binary("^", other, Numeral.of(2)))
        case Call("exp" | "log" as function, (argument,)):
            return isolated(name, argument, call(_INVERSE[function], other))
        case Binary(operator, left, right) if name not in free_names(right):
            undone = {
                "+": Binary("-", other, right),
                "-": Binary("+", other, right),
                "*": Binary("/", other, right),
                "/": Binary("*", other, right),
                "^": Binary("^", other, Binary("/", Numeral.of(1), right)),
            }
            return isolated(name, left, undone[operator])
        case Binary(operator, left, right) if name not in free_names(left):
            undone = {
                "+": Binary("-", other, left),
                "-": Binary("-", left, other),
                "*": Binary("/", other, left),
                "/": Binary("/", left, other),
                "^": Binary("/", call("log", other), call("log", left)),
            }
            return isolated(name, right, undone[operator])
    return None
