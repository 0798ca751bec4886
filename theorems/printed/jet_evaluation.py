"""The jet of a printed claim's value over a box of moves of its rounded inputs."""

from collections.abc import Callable
from functools import reduce
from operator import add, mul, sub, truediv

from flint import arb, arb_mat, fmpq

from ...numeric.real import rational
from ...symbolic import tree
from ...symbolic.evaluation import Program, Value
from ...symbolic.evaluation.values import CONVERTERS, matrix, whole
from ...symbolic.statement import Statement
from ...symbolic.tree import Expr
from ...symbolic.vocabulary import Takes
from . import jet_functions as functions
from .inputs import Box, Moving, RoundedInputs
from .jets import Jet, NoRule, assembled, identity

_HIGHEST_POWER = 200
_OPERATORS = {"+": add, "-": sub, "*": mul, "/": truediv}
_FUNCTIONS: dict[tuple[str, int], Callable[..., Jet]] = {
    ("exp", 1): Jet.exp,
    ("log", 1): Jet.log,
    ("sqrt", 1): Jet.sqrt,
    ("sum", 1): Jet.total,
    ("dot", 2): lambda v, w: _column(v).transpose() * _column(w),
    ("trace", 1): lambda a: a.linear(lambda x: arb_mat([[x.trace()]])),
    ("inverse", 1): Jet.inverse,
    ("transpose", 1): Jet.transpose,
    ("leslie", 2): functions.leslie,
    ("spectral_radius", 1): functions.spectral_radius,
    ("damping_ratio", 1): functions.damping_ratio,
    ("stable_distribution", 1): functions.stable_distribution,
    ("reproductive_value", 1): functions.reproductive_value,
    ("sensitivity", 1): functions.sensitivity,
    ("elasticity", 1): functions.elasticity,
    ("inertia", 2): lambda a, start: functions.inertia(a, _column(start)),
    ("net_reproduction", 2): functions.net_reproduction,
    ("life_expectancy", 1): functions.life_expectancy,
    ("generation_time", 2): functions.generation_time,
    ("mean_age_of_mothers", 2): functions.mean_age_of_mothers,
    ("lotka_rate", 2): functions.lotka_rate,
}


class Jets:
    def __init__(self, inputs: RoundedInputs) -> None:
        program = Program(Statement(inputs.expression, definitions=inputs.marked()))
        self._expression, self._definitions = program.statement.conclusion, program.definitions
        self._fixed = program.at()
        self._moving: set[str] = set()
        for name, expression in self._definitions.items():
            if self._moves(expression):
                self._moving.add(name)

    def over(self, box: Box) -> Jet:
        """Slopes are in the moves. An input that the box pins to one value gets none."""
        offsets = [arb(0, 1) * ((high - low) / 2) for low, high in box]
        origin, named = Jet(arb_mat(1, 1), arb_mat(1, 1), {}, offsets), dict[str, Jet]()

        def of(node: Expr) -> Jet:
            if not self._moves(node):
                return origin.constant(matrix(self._fixed.value(node)).ball())
            match node:
                case Moving(k, numeral):
                    (low, high), half = box[k], rational(numeral.unit) / 2
                    centre = arb_mat([[rational(numeral.value) + half * (low + high) / 2]])
                    slopes = {k: arb_mat([[half]])} if low < high else {}
                    return Jet(centre, centre + arb_mat([[offsets[k] * half]]), slopes, offsets)
                case tree.Name(name):
                    if name not in named:
                        named[name] = of(self._definitions[name])
                    return named[name]
            return self._compound(node, of)

        return of(self._expression)

    def _compound(self, node: Expr, of: Callable[[Expr], Jet]) -> Jet:
        match node:
            case tree.Negation(operand):
                return -of(operand)
            case tree.Binary("^", base, exponent):
                power = None if self._moves(exponent) else self._constant(exponent)
                if isinstance(power, fmpq) and power.q == 1:
                    return _power(of(base), int(power.p))
                return (of(base).log() * of(exponent)).exp()
            case tree.Binary(operator, left, right):
                return _OPERATORS[operator](of(left), of(right))
            case tree.Brackets(items):
                parts = [of(item) for item in items]
                return assembled(len(parts), max(parts[0].shape), parts)
            case tree.Index(base, indices):
                table, cell = of(base), [whole(self._constant(index)) - 1 for index in indices]
                return (
                    table.part(cell[:1], cell[1:]) if cell[1:] else _column(table).part(cell, [0])
                )
            case tree.Call("type_reproduction", (k, states)):
                chosen = CONVERTERS[Takes.STATES](self._constant(states))
                return functions.type_reproduction(of(k), chosen)
            case tree.Call("project", (a, start, steps)):
                return _power(of(a), whole(self._constant(steps))) * _column(of(start))
            case tree.Call(name, arguments) if (name, len(arguments)) in _FUNCTIONS:
                return _FUNCTIONS[name, len(arguments)](*map(of, arguments))
        raise NoRule("this expression has no rule for its slopes")

    def _moves(self, node: Expr) -> bool:
        return any(
            isinstance(part, Moving | tree.RateTable)
            or (isinstance(part, tree.Name) and part.name in self._moving)
            for part in tree.walk(node)
        )

    def _constant(self, node: Expr) -> Value:
        if self._moves(node):
            raise NoRule("an index or a count depends on a rounded input")
        return self._fixed.value(node)


def _column(vector: Jet) -> Jet:
    return vector if vector.shape[1] == 1 else vector.transpose()


def _power(base: Jet, exponent: int) -> Jet:
    if abs(exponent) > _HIGHEST_POWER:
        raise NoRule("a power is too high")
    factor = base if exponent >= 0 else base.inverse()
    return reduce(
        lambda result, bit: result * result * factor if bit == "1" else result * result,
        bin(abs(exponent))[2:],
        base.constant(identity(base.shape[0])),
    )
