"""Turn LaTeX into rows of atoms, without yet asking what they mean."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken, v_args
from lark.lexer import Lexer

from ...errors import FormulaError
from ..building import too_deep
from . import commands
from .atoms import Atom, Row, check_length, split
from .tokens import MAX_NESTING, tokens_of


def lay_out(text: str, offset: int) -> Row:
    tokens: Any = tokens_of(text, offset)
    try:
        row: Any = _parser().parse(tokens)
    except UnexpectedToken as error:
        if error.token.type in ("SUB", "SUP", "PRIME"):
            cause = f"this {error.token} has nothing to attach to"
        else:
            cause = "an argument is missing here"
        raise FormulaError(cause, error.token.start_pos or offset) from None
    return row


class _GivenTokens(Lexer):
    def __init__(self, _: Any) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # pyright: ignore[reportIncompatibleMethodOverride]
        return iter(tokens)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("layout.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer=_GivenTokens, transformer=_Atoms())


def _at(token: Token) -> int:
    return token.start_pos or 0


def _deeper(at: int, *rows: Row) -> int:
    depth = 1 + max((atom.depth for row in rows for atom in row), default=0)
    if depth > MAX_NESTING:
        raise too_deep(at, MAX_NESTING)
    return depth


def _construct(symbol: str, at: int, *parts: Row, closer: str = "") -> Row:
    return (Atom(symbol, at, parts, closer, depth=_deeper(at, *parts)),)


def _content(argument: Row) -> Row:
    """What a command takes as its argument: the inside of braces, or else a single token."""
    first = argument[0]
    if first.symbol == "{" and first.is_bare and len(argument) == 1:
        if not first.parts[0]:
            raise FormulaError("these braces are empty", first.at)
        return first.parts[0]
    if not first.depth and first.is_number and len(first.symbol) > 1:
        cause = "without braces, LaTeX takes only the first digit of this number"
        raise FormulaError(cause, first.at, f"Write {{{first.symbol[:20]}}}.")
    if first.closer and not first.font:
        raise FormulaError("without braces, LaTeX takes only this bracket", first.at, "Add braces.")
    return argument


def _in_font(row: Sequence[Atom], font: str, at: int) -> Row:
    check_length(tuple(row))
    depth = _deeper(at, tuple(row))
    atoms: list[Atom] = []
    end = -1
    for atom in row:
        joins = atom.symbol.isalnum() or atom.symbol == r"\_"
        runs_on = atom.at == end and joins and atoms[-1].is_bare and not atom.accents
        is_differential = len(row) == 2 and row[0].symbol == "d" and font == "upright"
        if font in ("upright", "italic", "operator") and runs_on and not is_differential:
            last = atoms.pop()
            symbol = last.symbol + atom.symbol.removeprefix("\\")
            atoms.append(last._replace(symbol=symbol, sub=atom.sub, sup=atom.sup))
        else:
            atoms.append(atom._replace(font=atom.font or font, depth=depth))
        end = atom.at + len(atom.symbol) if atoms[-1].symbol[0].isalpha() else -1
    return tuple(atoms)


def _with_script(atom: Atom, sign: Token, script: Row) -> Atom:
    depth = max(atom.depth, _deeper(_at(sign), script))
    if sign == "_" and not atom.sub:
        return atom._replace(sub=script, depth=depth)
    if sign != "_" and len(atom.sup) < 9 and all(mark.symbol == r"\prime" for mark in atom.sup):
        return atom._replace(sup=atom.sup + script, depth=depth)
    raise FormulaError(f"this is a second {sign} on one symbol", _at(sign), "Add brackets.")


@v_args(inline=True)
class _Atoms(Transformer):
    def start(self, row: Row) -> Row:
        return row

    def row(self, *items: Row) -> Row:
        atoms: list[Atom] = []
        gap = False
        for atom in (atom for item in items for atom in item):
            if atom.symbol == r"\quad" and atom.is_bare:
                gap = True
                continue
            if atoms and _is_left_subscript(atoms[-1]) and atom.word and not atom.left_sub:
                holder = atoms.pop()
                depth = max(atom.depth, holder.depth)
                atom = atom._replace(left_sub=holder.sub, after_gap=holder.after_gap, depth=depth)
            atoms.append(atom._replace(after_gap=True) if gap else atom)
            gap = False
        if atoms and atoms[0].is_one_of(*commands.FONT_SWITCHES):
            atoms = list(_in_font(atoms[1:], commands.FONT_SWITCHES[atoms[0].symbol], atoms[0].at))
        if len(halves := split(tuple(atoms), r"\over")) == 2 and all(halves):
            return _construct(r"\frac", atoms[0].at, *halves)
        return tuple(atoms)

    def item(self, nucleus: Row, *scripts: tuple[Token, Row]) -> Row:
        last = nucleus[-1]
        if last.symbol == "{" and last.is_bare:
            inside = last.parts[0]
            if not (inside or scripts):
                return ()
            if len(inside) == 1 and not any(
                inside[0].sub if sign == "_" else inside[0].sup for sign, _ in scripts
            ):
                last = inside[0]  # Braces round a single atom change nothing.
        for sign, script in scripts:
            last = _with_script(last, sign, script)
        return (*nucleus[:-1], last)

    def script(self, sign: Token, argument: Row | None = None) -> tuple[Token, Row]:
        return sign, (Atom(r"\prime", _at(sign)),) if argument is None else _content(argument)

    def symbol(self, token: Token) -> Row:
        if token in commands.OPERATOR_NAMES:
            return (Atom(token[1:], _at(token), font="operator"),)
        return (Atom(str(token), _at(token)),)

    def group(self, brace: Token, row: Row, _: Token) -> Row:
        return _construct("{", _at(brace), row)

    def fence(self, opener: Token, row: Row, closer: Token) -> Row:
        return _construct(str(opener), _at(opener), row, closer=str(closer))

    def environment(self, name: Token, row: Row, _: Token) -> Row:
        return _construct(r"\begin", _at(name), row, closer=str(name))

    def styled(self, command: Token, argument: Row) -> Row:
        if command in commands.FONTS:
            if argument[0].parts == ((),) and argument[0].symbol == "{":
                return argument
            return _in_font(_content(argument), commands.FONTS[command], _at(command))
        letter, *others = _in_font(_content(argument), "italic", _at(command))
        if others or not letter.word:
            raise FormulaError(f"{command} can only stand on a name", _at(command))
        accents = (*letter.accents, commands.ACCENT_COMMANDS[command])
        return (letter._replace(accents=accents, at=_at(command)),)

    def fraction(self, command: Token, top: Row, bottom: Row) -> Row:
        return _construct(r"\frac", _at(command), _content(top), _content(bottom))

    def root(self, command: Token, radicand: Row) -> Row:
        return _construct(r"\sqrt", _at(command), _content(radicand))

    def higher_root(self, command: Token, degree: Row, closer: Token, radicand: Row) -> Row:
        if closer != "]":
            raise FormulaError("this [ is not closed", _at(command))
        return _construct(r"\sqrt", _at(command), _content(radicand), degree)


def _is_left_subscript(atom: Atom) -> bool:
    return atom.symbol == "{" and atom.parts == ((),) and not atom.sup
