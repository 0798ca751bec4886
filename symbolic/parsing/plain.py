"""Read the plain syntax into a tree."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from .. import tree
from ..errors import FormulaError
from ..shapes import SCALAR, Shape
from ..vocabulary import FUNCTIONS, form_of
from .alphabet import NAME, NUMBER, SUPERSCRIPTS
from .building import MAX_DEPTH, as_lambda, checked_shape, numeral, signed_sum, too_deep
from .latex import read_latex
from .names import did_you_mean, plain_name, resolve

_RELATIONS = {"≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">=", "≠": "!="}
_OTHER_NAMES = {"ln": "log", "tr": "trace", "t": "transpose", "solve": "inverse", "inv": "inverse"}
_CHARACTER_MENDS = {
    "=": "Write == to compare two sides, and <= or >= for an inequality.",
    "$": "LaTeX stands between two $ signs; close this one.",
    **dict.fromkeys("\\{}", "Put LaTeX between $ signs."),
    "|": "Write abs(x) for an absolute value, and `or` between statements.",
    "&": "Write `and` between statements.",
    "!": "Write `not` before a statement, and != for unequal.",
    ";": "Write a matrix by rows, as [[1, 2], [3, 4]].",
    **dict.fromkeys("%@", "The matrix product is *, and % may only end a number, as in 57%."),
    **dict.fromkeys("≈~", "To check a rounded number, give it as `printed`."),
    "ᵀ": "Write transpose(A).",
}


def read_plain(text: str, scope: Mapping[str, Shape]) -> tree.Expr:
    try:
        parsed = _parser().parse(text)
    except UnexpectedCharacters as error:
        at = error.pos_in_stream or 0
        mend = _CHARACTER_MENDS.get(text[at], "")
        raise FormulaError(f"{text[at]!r} cannot stand here", at, mend) from None
    except UnexpectedToken as error:
        raise _misplaced(error.token, text) from None
    return _build(parsed, scope, 0)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("plain.lark").read_text(encoding="utf-8")
    terminals = {"NAME": NAME.pattern, "NUMBER": NUMBER.pattern}
    terminals["SUPERSCRIPT"] = f"[⁺⁻]?[{SUPERSCRIPTS[:10]}]+"
    grammar += "".join(f"{name}: /{pattern}/\n" for name, pattern in terminals.items())
    return Lark(grammar, parser="lalr", lexer="basic")


def _misplaced(token: Token, text: str) -> FormulaError:
    ended = token.type == "$END"
    at = len(text.rstrip()) if ended else _at(token)
    unclosed = []
    for bracket in re.finditer(r"\$[^$]*\$|[][()]", text[:at]):
        if bracket[0] in "([":
            unclosed.append(bracket)
        elif bracket[0] in ")]" and unclosed:
            unclosed.pop()
    before = text[:at].rstrip()[-1:]
    if unclosed and (ended or unclosed[-1][0] + token in ("(]", "[)")):
        return FormulaError(f"this {unclosed[-1][0]} is not closed", unclosed[-1].start())
    if ended:
        return FormulaError("the formula ends too early", max(at - 1, 0), "Complete it.")
    if token in (")", "]") and not unclosed:
        return FormulaError(f"this {token} closes nothing", at)
    if token.type in ("NAME", "NUMBER", "LATEX", "_OPEN", "ROOT", "INFINITY") and before != "√":
        mend = "Write * for a product, and a comma between entries."
        return FormulaError("an operator is missing before this", at, mend)
    if token == "," and not unclosed:
        mend = "Write a decimal point, not a comma; a list stands in square brackets."
        return FormulaError("a comma cannot stand here", at, mend)
    mend = "Add brackets to show what it applies to." if token.type == "POWER" else ""
    return FormulaError(f"{str(token)[:20]!r} cannot stand here", at, mend)


def _at(token: Token) -> int:
    return token.start_pos or 0


def _start(node: Any) -> int:
    while isinstance(node, Tree):
        node = node.children[0]
    return _at(node)


def _build(node: Any, scope: Mapping[str, Shape], depth: int) -> tree.Expr:
    if isinstance(node, Token):
        if node.type == "LATEX" and depth > MAX_DEPTH // 2:  # Its reader needs the other half.
            raise too_deep(_at(node), MAX_DEPTH // 2)
        return _leaf(node, scope)
    at, parts = _start(node), node.children
    if depth > MAX_DEPTH:
        raise too_deep(at)

    def build(part: Any) -> tree.Expr:
        return _build(part, scope, depth + 1)

    match node.data:
        case "function":
            return _bound(parts[0], parts[2], scope, depth)
        case "disjunction" | "conjunction":
            return tree.Logic(parts[1].value, tuple(map(build, parts[::2])), at=at)
        case "denial":
            return tree.Logic("not", (build(parts[1]),), at=at)
        case "comparison":
            relations: Any = tuple(_RELATIONS.get(sign, str(sign)) for sign in parts[1::2])
            return tree.Comparison(tuple(map(build, parts[::2])), relations, at=at)
        case "sum":
            signs = [(False, at), *((sign != "+", _at(sign)) for sign in parts[1::2])]
            terms = zip(signs, map(build, parts[::2]), strict=True)
            return signed_sum([(*sign, term) for sign, term in terms])
        case "term":
            product = build(parts[0])
            for sign, factor in zip(parts[1::2], parts[2::2], strict=True):
                operator = "/" if sign in "/÷⁄∕" else "*"
                product = tree.Binary(operator, product, build(factor), at=_at(sign))
            return product
        case "signed":
            return build(parts[1]) if parts[0] == "+" else tree.Negation(build(parts[1]), at=at)
        case "root":
            return tree.Call("sqrt", (build(parts[1]),), at=at)
        case "power":
            return tree.Binary("^", build(parts[0]), build(parts[2]), at=_at(parts[1]))
        case "raised":
            return tree.Binary("^", build(parts[0]), _exponent(parts[1]), at=_at(parts[1]))
        case "entry":
            return tree.Index(build(parts[0]), tuple(map(build, parts[2:])), at=at)
        case "application":
            return tree.Apply(build(parts[0]), build(parts[1]), at=at)
        case "brackets":
            return tree.Brackets(tuple(map(build, parts[1:])), at=at)
    return _call(plain_name(parts[0]), parts[1:], at, scope, depth)


def _leaf(token: Token, scope: Mapping[str, Shape]) -> tree.Expr:
    at = _at(token)
    match token.type:
        case "NUMBER":
            return numeral(str(token), at)
        case "NAME":
            return resolve(plain_name(token), at, scope)
        case "INFINITY":
            return tree.Constant("oo", at=at)
    return read_latex(token.replace("$", " "), at, scope)


def _exponent(token: Token) -> tree.Expr:
    size = numeral(unicodedata.normalize("NFKC", token.lstrip("⁺⁻")), _at(token))
    return tree.Negation(size, at=size.at) if token[0] == "⁻" else size


def _is_name(node: Any) -> bool:
    return isinstance(node, Token) and node.type == "NAME"


def _bound(variable: Any, body: Any, scope: Mapping[str, Shape], depth: int) -> tree.Lambda:
    if not _is_name(variable):
        raise FormulaError("the name of a variable is needed here", _start(variable))
    name = plain_name(variable)
    return tree.Lambda(name, _build(body, {**scope, name: SCALAR}, depth + 1), at=_start(body))


def _call(
    name: str, written: Sequence[Any], at: int, scope: Mapping[str, Shape], depth: int
) -> tree.Expr:
    def built(parts: Sequence[Any]) -> tuple[tree.Expr, ...]:
        return tuple(_build(part, scope, depth + 1) for part in parts)

    kind = scope[name].kind if name in scope else None
    if kind == "function" or (kind == "unknown" and name not in FUNCTIONS):
        if len(written) != 1:
            raise FormulaError(f"{name} is a function of one variable", at)
        return tree.Apply(tree.Name(name, at=at), *built(written), at=at)
    if name in ("implies", "iff"):
        if len(written) != 2:
            raise FormulaError(f"{name} joins two statements", at, f"Write {name}(p, q).")
        return tree.Logic(name, built(written), at=at)
    if name not in FUNCTIONS:
        raise _not_a_function(name, at, scope)
    if (form := form_of(name, len(written) - 1)) and form.binds == "variable":
        function = _bound(written[1], written[0], scope, depth)
        return tree.Call(name, (function, *built(written[2:])), at=at)
    arguments = built(written)
    if (form := form_of(name, len(written))) and form.binds:
        first, point = arguments[:2]
        kind = checked_shape(first, scope).kind
        names_variable = form.binds == "derivative" and isinstance(point, tree.Name)
        if kind == "function" or (kind == "unknown" and not names_variable):
            arguments = (as_lambda(first, scope), *arguments[1:])
        elif form.binds == "variable":
            cause = f"{name} needs its variable as the second argument"
            raise FormulaError(cause, at, f"Write {name}(f, x, ...).")
        elif isinstance(point, tree.Name):
            arguments = (tree.Lambda(point.name, first, at=first.at), *arguments[1:])
        else:
            mend = f"For the derivative at a point, write {name}(x -> f, point)."
            raise FormulaError("the name of a variable is needed here", point.at, mend)
    return tree.Call(name, arguments, at=at)


def _not_a_function(name: str, at: int, scope: Mapping[str, Shape]) -> FormulaError:
    if name in scope:
        mend = f"For a product write {name}*(...)."
        if scope[name].kind == "matrix":
            mend = f"For an entry write {name}[...], and for a product {name}*(...)."
        return FormulaError(f"{name} is {scope[name]}, not a function", at, mend)
    if name in _OTHER_NAMES:
        mend = f"Did you mean {_OTHER_NAMES[name]}?"
    else:
        declared = (key for key, shape in scope.items() if shape.kind == "function")
        mend = did_you_mean(name, [*FUNCTIONS, "implies", "iff", *declared])
    return FormulaError(f"there is no function {name}", at, mend)
