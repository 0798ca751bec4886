"""Letters and words. What is declared settles name or product, call or product, name or entry."""

from ... import tree
from ...errors import FormulaError
from ..building import as_lambda
from ..names import did_you_mean, resolve
from .atoms import Atom, Row, mentions
from .cursor import Cursor, ambiguous
from .functions import function_named, function_power, is_bracket, read_call
from .scripts import entry, power_of, raised, with_scripts
from .spelling import Spelling, joined, spell

_LONGEST_WORD = 30
_SPECTRAL_RADIUS = ("rho", "r")


def read_letters(cursor: Cursor) -> tree.Expr:
    atom = _take_word(cursor)
    function = function_named(atom.word)
    spelling = _declared(cursor, atom)
    is_called = atom.font == "operator" or is_bracket(cursor.peek())
    if function and (not spelling or (is_called and cursor.kind_of(spelling.name) != "function")):
        return read_call(cursor, function, atom)
    is_euler = atom.font == "upright" and atom.sup if spelling else atom.font != "bold"
    if atom.word == "e" and is_euler and atom._replace(sup=()).is_bare:
        power = power_of(cursor, atom.sup) if atom.sup else tree.Numeral.of(1)
        return tree.Call("exp", (power,), at=atom.at)
    if not spelling:
        return _undeclared(cursor, atom)
    name = _name(cursor, spelling.name, atom)
    if mentions(atom.sub, cursor.indices):
        mend = "Declare the vector or matrix under its name alone, without the subscript."
        raise ambiguous(f"{name.name} is declared, so this index", atom.sub[0].at, mend)
    if _is_function(cursor, name.name):
        bracket = _argument_bracket(cursor, name)
        value = tree.Apply(name, cursor.read(bracket.parts[0], bracket.at), at=atom.at)
        return with_scripts(cursor, function_power(cursor, value, spelling.exponent), bracket)
    _refuse_call_of_value(cursor, name)
    return raised(cursor, name, spelling.exponent)


def _is_function(cursor: Cursor, name: str) -> bool:
    kind = cursor.kind_of(name)
    return kind == "function" or (kind == "unknown" and _looks_like_arguments(cursor.peek()))


def _declared(cursor: Cursor, atom: Atom) -> Spelling | None:
    spelling = spell(atom)
    if spelling and (labelled := spelling.labelled) in cursor.scope:
        if spelling.name in cursor.scope and _is_readable_power(cursor, spelling.exponent):
            mend = f"Rename {labelled}, or put brackets round {spelling.name} for a power."
            raise ambiguous("this superscript", spelling.exponent[0].at, mend)
        return Spelling(str(labelled), ())
    return spelling if spelling and spelling.name in cursor.scope else None


def _is_readable_power(cursor: Cursor, exponent: Row) -> bool:
    try:
        return cursor.shape(power_of(cursor, exponent)).may_be_number
    except FormulaError:
        return False


def _take_word(cursor: Cursor) -> Atom:
    """One letter, or several that touch and spell a declared name or a function: TFR, exp."""
    words = []
    for length in range(2, _LONGEST_WORD):
        if not cursor.peek(length - 2).runs_into(cursor.peek(length - 1)):
            break
        letters = cursor.row[cursor.place : cursor.place + length]
        word = joined(letters)
        is_call = function_named(word.word) and not word.sup and is_bracket(cursor.peek(length))
        if is_call or _is_known(cursor, word):
            words.append((letters, word))
    if not words:
        return cursor.take()
    letters, word = words[-1]
    if all(_is_known(cursor, letter) for letter in letters):
        mend = f"Write \\mathrm{{{word.word}}} for the name, or spaces between the factors."
        raise ambiguous(word.word, word.at, mend)
    cursor.place += len(letters)
    return word


def _is_known(cursor: Cursor, atom: Atom) -> bool:
    whole = spell(atom._replace(sub=())) if atom.sub else None
    return bool(_declared(cursor, atom) or (whole and cursor.kind_of(whole.name) == "matrix"))


def _name(cursor: Cursor, name: str, atom: Atom) -> tree.Name:
    look = "bold" * (atom.font == "bold") + "variant" * atom.symbol.startswith(r"\var")
    if cursor.looks.setdefault(name, look) != look:
        cause = f"two different symbols in this formula would both be read as {name}"
        raise FormulaError(cause, atom.at, "Write them alike, or rename one.")
    return tree.Name(name, at=atom.at)


def _argument_bracket(cursor: Cursor, function: tree.Name) -> Atom:
    if not is_bracket(cursor.peek()):
        mend = f"Give it an argument, as in {function.name}(a)."
        raise FormulaError(f"{function.name} is a function", function.at, mend)
    bracket = cursor.take()
    if any(atom.symbol == "," for atom in bracket.parts[0]):
        raise FormulaError(f"{function.name} is a function of one variable", bracket.at)
    return bracket


def _looks_like_arguments(bracket: Atom) -> bool:
    """(t), [1] or (t, a): brackets that a product has no need of."""
    if bracket.symbol not in ("(", "["):
        return False
    inside = bracket.parts[0]
    is_list = not bracket.sup and any(atom.symbol == "," for atom in inside)
    return is_list or (len(inside) == 1 and not inside[0].parts)


def _refuse_call_of_value(cursor: Cursor, name: tree.Name) -> None:
    bracket = cursor.peek()
    if _looks_like_arguments(bracket):
        cause = f"{name.name} is {cursor.scope[name.name]}, but is written like a function"
        mend = "Declare it as a function, leave out the argument, or write \\cdot for a product."
        if bracket.symbol == "[" and cursor.kind_of(name.name) == "matrix":
            mend = "In LaTeX an entry takes a subscript, as in K_{1,2}."
        raise FormulaError(cause, name.at, mend)


def refuse_doubtful_radius(cursor: Cursor, left: tree.Expr, right: tree.Expr) -> None:
    """r(F V^{-1}) where r is a declared number: a product, or the spectral radius?"""
    if isinstance(left, tree.Name) and left.name in _SPECTRAL_RADIUS:
        shape = cursor.shape(right)
        if shape.kind == "matrix" and shape.may_be_square and not shape.is_number:
            mend = "Write \\operatorname{spectral\\_radius}(K), or \\cdot for a product."
            raise ambiguous(f"{left.name} is declared, so {left.name}(...)", left.at, mend)


def _undeclared(cursor: Cursor, atom: Atom) -> tree.Expr:
    spelling = spell(atom)
    if spelling and spelling.name == "pi" and atom.symbol != r"\varpi" and atom.font != "bold":
        return raised(cursor, tree.Constant("pi", at=atom.at), spelling.exponent)
    if atom.word in _SPECTRAL_RADIUS and atom.is_bare and is_bracket(cursor.peek()):
        bracket = cursor.take()
        matrix = cursor.read(bracket.parts[0], bracket.at)
        if cursor.shape(matrix).kind != "scalar" and cursor.shape(matrix).may_be_square:
            return with_scripts(
                cursor, tree.Call("spectral_radius", (matrix,), at=atom.at), bracket
            )
    if atom.sub and not _is_label(atom.sub) and (whole := _declared(cursor, atom._replace(sub=()))):
        name = tree.Name(whole.name, at=atom.at)
        if cursor.kind_of(whole.name) in ("matrix", "unknown"):
            _refuse_call_of_value(cursor, name)
            indexed = entry(cursor, name, atom._replace(sup=whole.exponent))
            return raised(cursor, indexed, whole.exponent)
        if cursor.kind_of(whole.name) == "function" and mentions(atom.sub, cursor.indices):
            value = tree.Apply(name, cursor.read(atom.sub, atom.at), at=atom.at)
            return raised(cursor, value, whole.exponent)
    if atom.sup and all(mark.is_one_of(r"\prime") for mark in atom.sup):
        unprimed = _declared(cursor, atom._replace(sup=()))
        if unprimed and cursor.kind_of(unprimed.name) != "scalar":
            return _primed(cursor, tree.Name(unprimed.name, at=atom.at), atom.sup)
    if atom.accents == ("dot",) and not atom.sup:
        undotted = _declared(cursor, atom._replace(accents=()))
        if undotted and cursor.kind_of(undotted.name) == "function":
            prime = Atom(r"\prime", atom.at)
            return _primed(cursor, tree.Name(undotted.name, at=atom.at), (prime,))
    if atom.font == "operator":
        raise FormulaError(f"there is no function {atom.word}", atom.at)
    if not spelling:
        mend = did_you_mean(atom.word, cursor.scope) or "Declare it under `for` or `let`."
        cause = f"{atom.word} with this subscript is no name, nor an entry of a declared matrix"
        raise FormulaError(cause, atom.at, mend)
    return raised(cursor, resolve(spelling.name, atom.at, cursor.scope), spelling.exponent)


def _is_label(subscript: Row) -> bool:
    return subscript[0].symbol in ("+", "-", "*") or subscript[0].font == "upright"


def _primed(cursor: Cursor, name: tree.Name, primes: Row) -> tree.Expr:
    if not _is_function(cursor, name.name):
        return raised(cursor, name, primes)
    function = as_lambda(name, cursor.scope)
    for _ in primes[1:]:
        point = tree.Name(function.parameter, at=name.at)
        slope = tree.Call("diff", (function, point), at=name.at)
        function = tree.Lambda(function.parameter, slope, at=name.at)
    bracket = _argument_bracket(cursor, name)
    value = tree.Call("diff", (function, cursor.read(bracket.parts[0], bracket.at)), at=name.at)
    return with_scripts(cursor, value, bracket)
