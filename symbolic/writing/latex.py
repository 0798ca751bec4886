"""Typeset a tree in LaTeX that needs only amsmath."""

import re
from collections.abc import Sequence

from .. import tree
from ..vocabulary import form_of
from .pieces import LINE, Height, Piece, closed, fenced, grid, joined, within
from .symbols import name_latex, spelled_out
from .text import Binding, numeral_text

_RELATIONS = {"==": "=", "!=": r"\ne", "<=": r"\le", ">=": r"\ge"}
_CONNECTIVES = {"and": r"\land", "or": r"\lor", "implies": r"\Longrightarrow"}
_CONNECTIVES["iff"] = r"\Longleftrightarrow"
_TEMPLATE_FENCE = re.compile(r"\\left(\\[a-z]+|.) ?(.*?)\\right(\\[a-z]+|.)")


def to_latex(expr: tree.Expr) -> str:
    """The formula, to stand in math mode. Only the middle of a large matrix is left out."""
    return _set(expr).latex


def _set(node: tree.Expr, small: bool = False) -> Piece:
    """In `small` places, such as exponents, fractions take a slash."""
    match node:
        case tree.Numeral():
            return _numeral(numeral_text(node), small)
        case tree.Name(name):
            return Piece(name_latex(name))
        case tree.Constant(name):
            return Piece(r"\infty" if name == "oo" else r"\pi")
        case tree.Negation(operand):
            inner = _unsigned(_set(operand, small), Binding.PRODUCT)
            return inner._replace(latex=f"-{inner.latex}", binding=Binding.PRODUCT)
        case tree.Binary("^", base, exponent):
            return _scripted(_set(base, small), f"^{{{_set(exponent, True).latex}}}")
        case tree.Binary("/", top, bottom):
            return _quotient(_set(top, small), _set(bottom, small), small)
        case tree.Binary("*", left, right):
            return _product(_set(left, small), _set(right, small))
        case tree.Binary(sign, left, right):
            first = within(_set(left, small), Binding.SUM)
            is_run = sign == "+" and first.width > LINE // 2  # The parser groups a long sum.
            second = _unsigned(_set(right, small), Binding.SUM if is_run else Binding.PRODUCT)
            return joined(f" {sign} ", [first, second], Binding.SUM)
        case tree.Comparison(operands, relations):
            parts = [within(_set(operands[0], small), Binding.SUM)]
            for relation, operand in zip(relations, operands[1:], strict=True):
                parts += [Piece(_RELATIONS.get(relation, relation))]
                parts += [within(_set(operand, small), Binding.SUM)]
            return joined(" ", parts, Binding.COMPARISON)
        case tree.Logic():
            return _logic(node)
        case tree.Call():
            return _call(node, small)
        case tree.Lambda(parameter, body):
            parts = [Piece(name_latex(parameter)), _set(body, small)]
            return joined(r" \mapsto ", parts, Binding.FUNCTION)
        case tree.Apply(function, argument):
            return _applied(within(_set(function, small), Binding.ATOM), [_set(argument, small)])
        case tree.Index(base, indices):
            places = ",".join(_set(index, True).latex for index in indices)
            return _scripted(_set(base, small), f"_{{{places}}}")
        case tree.Brackets(items):
            return _brackets(items)
        case tree.MatrixTable(_, rows):
            return grid(rows, _cell)
    return Piece(r"\text{rate table}", Binding.POWER)


def _numeral(text: str, small: bool) -> Piece:
    size = text.removeprefix("-")
    if "/" in size:
        top, bottom = map(Piece, size.split("/"))
        piece = _quotient(top, bottom, small)
    elif found := re.fullmatch(r"(.*)[eE]([-+]?\d+)(%?)", size):
        latex = rf"{found[1]} \times 10^{{{int(found[2])}}}" + r"\%" * len(found[3])
        piece = Piece(latex, Binding.PRODUCT)
    else:
        piece = Piece(size.replace("%", r"\%"), Binding.POWER if "%" in size else Binding.ATOM)
    if text.startswith("-"):
        return piece._replace(latex=f"-{piece.latex}", binding=Binding.PRODUCT)
    return piece


def _unsigned(piece: Piece, least: int) -> Piece:
    return fenced(piece) if piece.latex.startswith("-") else within(piece, least)


def _scripted(base: Piece, script: str) -> Piece:
    is_fenced = base.latex.endswith((")", "|", "]", "{bmatrix}"))
    taken = "^" if script[0] == "^" else "_^"
    if base.binding < Binding.ATOM or (not is_fenced and any(s in base.latex for s in taken)):
        base = fenced(base)
    return Piece(base.latex + script, Binding.POWER, base.height)


def _quotient(top: Piece, bottom: Piece, small: bool) -> Piece:
    if small or max(top.width, bottom.width) > LINE:
        sides = [closed(within(top, Binding.PRODUCT)), closed(within(bottom, Binding.POWER))]
        return joined("/", sides, Binding.PRODUCT)._replace(is_open=True)
    height = Height.GRID if top.height or bottom.height else Height.FRACTION
    return Piece(rf"\frac{{{top.latex}}}{{{bottom.latex}}}", Binding.SIGNED, height)


def _product(left: Piece, right: Piece) -> Piece:
    left = closed(within(left, Binding.PRODUCT))
    right = _unsigned(right, Binding.SIGNED)
    is_after_number = bool(re.search(r"(^|[^\w{])[\d.]+$", left.latex))
    if re.match(r"[\d.]", right.latex) or (is_after_number and right.latex.startswith(r"\frac")):
        sign = r" \cdot "
    elif left.width + right.width > LINE // 2:
        sign = r" \cdot " if Height.GRID not in (left.height, right.height) else " "
    else:
        sign = " " if is_after_number or left.height or right.height else r"\,"
    return joined(sign, [left, right], Binding.PRODUCT)


def _logic(node: tree.Logic) -> Piece:
    parts = [_set(operand) for operand in node.operands]
    if node.connective == "not":
        return joined(" ", [Piece(r"\neg"), within(parts[0], Binding.POWER)], Binding.NOT)
    binding = Binding.AND if node.connective in ("and", "or") else Binding.OR
    parts = [within(part, binding + 1) for part in parts]
    return joined(rf" \;{_CONNECTIVES[node.connective]}\; ", parts, binding)


def _applied(head: Piece, arguments: Sequence[Piece]) -> Piece:
    return joined("", [head, fenced(joined(", ", arguments))], Binding.POWER)


def _cell(node: tree.Expr) -> Piece:
    return _set(node, isinstance(node, tree.Numeral))


def _brackets(items: Sequence[tree.Expr]) -> Piece:
    rows = [item.items for item in items if isinstance(item, tree.Brackets)]
    if len(rows) == len(items) and len({len(row) for row in rows}) == 1:
        return grid(rows, _cell)
    if len(items) <= 3:
        return grid([[item] for item in items], _cell)
    shown = [_cell(item) for item in (items if len(items) <= 30 else (*items[:5], items[-1]))]
    if len(shown) < len(items):
        shown.insert(-1, Piece(r"\dots"))
    return _scripted(
        fenced(joined(r",\ ", shown), "[", "]"), r"^{\top}"
    )  # Saves the page's height.


def _call(node: tree.Call, small: bool) -> Piece:
    match node.function, node.arguments:
        case "diff", (tree.Lambda() as function, point):
            return _derivative(function, point)
        case "integral" | "limit" | "sum" | "product", (tree.Lambda() as function, *ends):
            return _big_operator(node.function, function, ends, small)
        case "piecewise", arguments:
            return _cases(arguments)
        case "exp", (exponent,) if _is_light(exponent):
            return Piece(rf"\mathrm{{e}}^{{{_set(exponent, True).latex}}}", Binding.POWER)
    arguments = [_set(argument, small) for argument in node.arguments]
    form = form_of(node.function, len(arguments))
    if form and form.latex:
        breaks = r"\left" in form.latex
        if breaks or all(argument.width <= LINE for argument in arguments):
            return _filled(form.latex, arguments)
    return _applied(Piece(spelled_out(node.function, r"\operatorname")), arguments)


def _is_light(exponent: tree.Expr) -> bool:
    nodes = list(tree.walk(exponent))
    return len(nodes) <= 12 and not any(isinstance(n, tree.Call | tree.Brackets) for n in nodes)


def _filled(template: str, arguments: Sequence[Piece]) -> Piece:
    """A template of the vocabulary, with its brackets sized to what they hold."""
    if template.startswith(r"\left(#1\right)^"):
        return _scripted(arguments[0], template.removeprefix(r"\left(#1\right)"))
    height = max(argument.height for argument in arguments)

    def fill(text: str) -> str:
        return re.sub(r"#(\d)", lambda place: arguments[int(place[1]) - 1].latex, text)

    if not (fence := _TEMPLATE_FENCE.search(template)):
        return Piece(fill(template), Binding.POWER, height)
    inside = fenced(Piece(fill(fence[2]), height=height), fence[1], fence[3])
    latex = fill(template[: fence.start()]) + inside.latex + fill(template[fence.end() :])
    return Piece(latex, Binding.ATOM if fence[0] == template else Binding.POWER, height)


def _big_operator(
    name: str, function: tree.Lambda, ends: Sequence[tree.Expr], small: bool
) -> Piece:
    variable = name_latex(function.parameter)
    low, *high = (_set(end, True).latex for end in ends)
    body = _set(function.body, small)
    is_product = name == "product" and body.binding == Binding.PRODUCT
    body = fenced(body) if is_product else _unsigned(body, Binding.PRODUCT)
    height = max(body.height, Height.FRACTION)
    if name == "integral":
        latex = rf"\int_{{{low}}}^{{{high[0]}}} {body.latex}\,\mathrm{{d}}{variable}"
        return Piece(latex, Binding.SIGNED, height)
    if name == "limit":
        latex = rf"\lim_{{{variable} \to {low}}} {body.latex}"
    else:
        sign = r"\sum" if name == "sum" else r"\prod"
        latex = f"{sign}_{{{variable}={low}}}^{{{high[0]}}} {body.latex}"
    return Piece(latex, Binding.SIGNED, height, is_open=True)


def _derivative(function: tree.Lambda, point: tree.Expr) -> Piece:
    variable = tree.Name(function.parameter)
    match function.body:
        case tree.Apply(tree.Name() as name, argument) if argument == variable != name:
            head = _set(name)
            if "^" not in head.latex:
                return _applied(Piece(head.latex + "'"), [_set(point)])
    body, below = _set(function.body), rf"\partial {name_latex(function.parameter)}"
    if isinstance(function.body, tree.Name):
        slope = Piece(
            rf"\frac{{\partial {body.latex}}}{{{below}}}", Binding.SIGNED, Height.FRACTION
        )
    else:
        operator = Piece(rf"\frac{{\partial}}{{{below}}}", height=Height.FRACTION)
        slope = joined("", [operator, fenced(body)], Binding.SIGNED)._replace(is_open=True)
    if point == variable:
        return slope
    place = f"{name_latex(function.parameter)}={_set(point, True).latex}"
    return Piece(rf"\left.{slope.latex}\right|_{{{place}}}", Binding.SIGNED, slope.height)


def _cases(arguments: Sequence[tree.Expr]) -> Piece:
    conditions = [rf"\text{{if }} {to_latex(condition)}" for condition in arguments[1::2]]
    lines = zip(map(to_latex, arguments[::2]), [*conditions, r"\text{otherwise}"], strict=False)
    body = r" \\ ".join(f"{value} & {condition}" for value, condition in lines)
    return Piece(rf"\begin{{cases}} {body} \end{{cases}}", Binding.SIGNED, Height.GRID, True)
