"""Sums, products, limits, integrals and derivatives: how far each reaches, and what it binds."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import reduce

from ... import tree
from ...errors import FormulaError
from ...shapes import Size
from ..names import resolve
from .atoms import Atom, Row, is_just, split
from .cursor import Cursor, ambiguous
from .spelling import name_of

_SIGNS = ("/", "*", r"\cdot", r"\times")


def read_series(cursor: Cursor) -> tree.Expr:
    r"""\sum or \prod, which reach to the next + or -."""
    head = cursor.take()
    function = "sum" if head.symbol == r"\sum" else "product"
    names, low, high = _range(cursor, head)
    if len(names) > 4:
        raise FormulaError(f"the limit is four indices on one {head.symbol}", head.at)
    inner = cursor.binding(*names, as_indices=True)
    first = cursor.place
    body = _reach(cursor, inner, head)
    if function == "product" and cursor.place > first + 1:
        _refuse_constant_tail(body, names)
    for name in reversed(names):
        ends = (low, high) if low and high else _whole_range(inner, body, name, head)
        body = tree.Call(function, (tree.Lambda(name, body, at=body.at), *ends), at=head.at)
    return body


def _range(cursor: Cursor, head: Atom) -> tuple[list[str], tree.Expr | None, tree.Expr | None]:
    sides, bounds = split(head.sub, "="), split(head.sub, "<=")
    low = high = None
    if len(sides) == 2 and head.sup:
        indices, low, high = (
            sides[0],
            cursor.read(sides[1], head.at),
            cursor.read(head.sup, head.at),
        )
    elif len(bounds) == 3 and not head.sup:
        indices, low, high = bounds[1], *(cursor.read(end, head.at) for end in bounds[::2])
    elif len(sides := split(head.sub, ">=")) == 2 and not head.sup:
        indices, low, high = sides[0], cursor.read(sides[1], head.at), tree.Constant("oo")
    else:
        indices = () if head.sup else head.sub
    return [_variable(index, head) for index in split(indices, ",")], low, high


def _variable(row: Row, head: Atom) -> str:
    if len(row) == 1 and (name := name_of(row)):
        return name
    example = r"\lim_{t \to \infty}" if head.symbol == r"\lim" else head.symbol + "_{i=1}^{n}"
    raise FormulaError(
        f"{head.symbol} needs a variable and its range", head.at, f"Write {example}."
    )


def _whole_range(
    cursor: Cursor, body: tree.Expr, index: str, head: Atom
) -> tuple[tree.Expr, tree.Expr]:
    """An index without limits runs over all entries of what it indexes."""
    sizes = set(_sizes_along(cursor, body, index))
    size = sizes.pop() if len(sizes) == 1 else None
    if isinstance(size, int):
        return tree.Numeral.of(1), tree.Numeral.of(size)
    if size in cursor.scope and size not in cursor.indices:
        return tree.Numeral.of(1), tree.Name(str(size), at=head.at)
    mend = f"Write {head.symbol}_{{{index}=1}}^{{n}}."
    raise FormulaError(f"the range of {index} is not given", head.at, mend)


def _sizes_along(cursor: Cursor, node: tree.Expr, index: str) -> Iterator[Size]:
    """For each use of the index, the size that it runs along; None for any other use."""
    match node:
        case tree.Name(name) if name == index:
            yield None
        case tree.Lambda(parameter) if parameter == index:
            pass
        case tree.Index(tree.Name(name), places) if name in cursor.scope:
            shape = cursor.scope[name]
            along = (shape.rows, shape.columns) if len(places) > 1 else (shape.length,)
            for size, place in zip(along, places, strict=False):
                is_index = place == tree.Name(index)
                yield from (size,) if is_index else _sizes_along(cursor, place, index)
        case _:
            for child in tree.children(node):
                yield from _sizes_along(cursor, child, index)


def _reach(cursor: Cursor, inner: Cursor, head: Atom) -> tree.Expr:
    if cursor.is_tight:
        body = reduce(lambda a, b: tree.Binary("*", a, b, at=b.at), inner.factors())
        if inner.peek().symbol in _SIGNS:
            raise ambiguous(f"the reach of {head.symbol}", inner.peek().at, "Add brackets.")
    else:
        body = inner.term()
    cursor.place = inner.place
    inner.shape(body)  # Bounds the depth before anything walks the tree.
    return body


def _refuse_constant_tail(body: tree.Expr, names: list[str]) -> None:
    match body:
        case tree.Binary("*" | "/", _, last) if not tree.free_names(last) & set(names):
            mend = "Put it before the \\prod, or put brackets round all that is multiplied."
            raise ambiguous("a last factor without the index", last.at, mend)


def read_limit(cursor: Cursor) -> tree.Expr:
    head = cursor.take()
    sides = split(head.sub, r"\to")
    name = _variable(sides[0] if len(sides) == 2 and not head.sup else (), head)
    if sides[1] and is_just(sides[1][-1].sup, "+", "-"):
        mend = "Substitute so that the limit is two-sided or at \\infty."
        raise FormulaError("a one-sided limit cannot be checked", sides[1][-1].sup[0].at, mend)
    body = _reach(cursor, cursor.binding(name), head)
    if name in cursor.scope and cursor.peek().symbol in ("+", "-"):
        raise ambiguous("the reach of \\lim", cursor.peek().at, "Add brackets.")
    function = tree.Lambda(name, body, at=body.at)
    return tree.Call("limit", (function, cursor.read(sides[1], head.at)), at=head.at)


def read_integral(cursor: Cursor) -> tree.Expr:
    r"""\int reaches to its differential, which may also end a numerator: \frac{dx}{x}."""
    head = cursor.take()
    if not (head.sub and head.sup):
        raise FormulaError("an integral needs both limits", head.at, "Write \\int_a^b f(x)\\,dx.")
    rest = cursor.row[cursor.place :]
    group = rest[0].parts[0] if is_just(rest[:1], "{") else ()
    if group and _differential_in(cursor, group) == len(group) - 2:  # As word processors export it.
        integrand, variable, length = group[:-2], group[-1], 1
    elif (end := _differential_in(cursor, rest)) is not None:
        integrand, variable, length = rest[:end], rest[end + 1], end + 2
    elif found := _differential_in_numerator(cursor, rest):
        integrand, variable, length = found
    else:
        raise FormulaError("this integral has no differential", head.at, "End it with \\,dx.")
    cursor.place += length
    if not integrand and cursor.is_at_factor():
        raise ambiguous("this integral", head.at, "Put the differential after the integrand.")
    if integrand and integrand[-1].is_one_of(r"\cdot"):
        integrand = integrand[:-1]
    name = str(name_of((variable,)))
    is_measure = cursor.kind_of(name) == "function" or variable.font == "operator"
    if is_measure or "_sup_" in name or cursor.peek().symbol == "(":
        mend = "Integrate over a variable, and put any further factor before the \\int."
        raise ambiguous("this differential", variable.at, mend)
    body = cursor.binding(name).read(integrand, head.at) if integrand else tree.Numeral.of(1)
    ends = [cursor.read(_without_variable(end, name), head.at) for end in (head.sub, head.sup)]
    return tree.Call("integral", (tree.Lambda(name, body, at=body.at), *ends), at=head.at)


def _without_variable(limit: Row, name: str) -> Row:
    sides = split(limit, "=")
    return sides[1] if len(sides) == 2 and name_of(sides[0]) == name else limit


def _differential_in(cursor: Cursor, row: Row) -> int | None:
    """The place of the first differential that no inner integral takes."""
    places: Iterable[int] = (i for i in range(len(row) - 1) if _is_differential(row, i))
    if "d" in cursor.scope:
        places = list(places)
        places = [i for i in places if row[i].font == "upright"] or places
        if len(places) > 1 + sum(atom.symbol == r"\int" for atom in row):
            mend = "Write the differential as \\mathrm{d}x."
            raise ambiguous("d is declared, so this", row[places[0]].at, mend)
    still_open, start = 1, 0
    for place in places:
        still_open += sum(atom.symbol == r"\int" for atom in row[start:place]) - 1
        if not still_open:
            return place
        start = place
    return None


def _is_differential(row: Row, place: int) -> bool:
    return row[place].symbol == "d" and row[place].is_bare and bool(name_of((row[place + 1],)))


def _differential_in_numerator(cursor: Cursor, row: Row) -> tuple[Row, Atom, int] | None:
    if not (row and row[0].is_one_of(r"\frac")):
        return None
    top, bottom = row[0].parts
    end = _differential_in(cursor, top)
    if end != len(top) - 2 or any(atom.is_one_of("+", "-") for atom in top[1:]):
        return None
    numerator = top[:end] or (Atom("1", top[0].at),)
    return (row[0]._replace(parts=(numerator, bottom)),), top[-1], 1


def read_derivative(cursor: Cursor) -> tree.Expr | None:
    r"""\frac{d}{dx} f, \frac{\partial f}{\partial x} or df/dx, if that is what comes next."""
    head = cursor.peek()
    if head.is_one_of(r"\frac"):
        (top, bottom), length = head.parts, 1
    else:
        slash = 1 if cursor.peek(1).symbol == "/" else 2 + (cursor.peek(2).symbol == "(")
        if not cursor.peek(slash).is_one_of("/") or not (slash == 1 or cursor.peek(1).word):
            return None
        top = tuple(map(cursor.peek, range(slash)))
        bottom, length = (cursor.peek(slash + 1), cursor.peek(slash + 2)), slash + 3
    if not (top[0].symbol == bottom[0].symbol in ("d", r"\partial") and len(bottom) > 1):
        return None
    if top[0].sub or top[0].accents or not bottom[0].is_bare:
        return None
    if top[0].symbol == "d" and "d" in cursor.scope and top[0].font != "upright":
        if any(atom.is_one_of("+", "-") for atom in top) or not all(a.word for a in bottom):
            return None
        mend = "Write \\mathrm{d} for a derivative, or d \\cdot x for a product."
        raise ambiguous("d is declared, so this fraction", head.at, mend)
    is_elasticity = len(bottom) == 3 and bottom[1].is_one_of("log", "ln") and not top[0].sup
    variables = _differentiated_by(cursor, top[0], bottom[::2] if is_elasticity else bottom)
    cursor.place += length
    body = _differentiated(cursor, top[1:], variables[0], head)
    for variable in reversed(variables):
        body = tree.Call(
            "diff", (tree.Lambda(variable.name, body, at=body.at), variable), at=head.at
        )
    return tree.Binary("*", variables[0], body, at=head.at) if is_elasticity else body


def _differentiated_by(cursor: Cursor, d: Atom, bottom: Row) -> list[tree.Name]:
    variables = []
    for part in split(bottom, d.symbol)[1:]:
        order = _order(part[-1].sup) if part else 0
        name = name_of((*part[:-1], part[-1]._replace(sup=())) if order > 1 else part)
        if not name or not isinstance(resolve(name, part[0].at, cursor.scope), tree.Name):
            raise FormulaError("a declared variable must follow this", bottom[0].at)
        variables += [tree.Name(name, at=part[0].at)] * max(order, 1)
    if len(variables) != (_order(d.sup) if d.sup else 1):
        raise FormulaError("the orders above and below the line differ", d.at)
    return variables


def _order(exponent: Row) -> int:
    return int(exponent[0].symbol) if is_just(exponent, *"23456789") else 0


def _differentiated(cursor: Cursor, row: Row, variable: tree.Name, head: Atom) -> tree.Expr:
    if (name := name_of(row)) and cursor.kind_of(name) == "function":
        if cursor.peek().symbol == "(":
            raise ambiguous("a bracket after this derivative", head.at, f"Write {name}'(x).")
        return tree.Apply(tree.Name(name, at=row[0].at), variable, at=row[0].at)
    if row:
        inner = cursor.over(row, head.at)
        body = inner.term()
        if not inner.is_done:
            raise ambiguous("this derivative", inner.peek().at, "Add brackets.")
        return body
    inner = replace(cursor, is_tight=True)
    body = inner.factor()
    cursor.place = inner.place
    if cursor.is_at_factor() or cursor.peek().symbol in _SIGNS:
        mend = "Put brackets round all that is differentiated, and other factors in front."
        raise ambiguous("the reach of this derivative", cursor.peek().at, mend)
    return body
