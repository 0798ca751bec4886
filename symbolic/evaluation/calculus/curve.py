"""An expression in one variable, in which everything else is a known value."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import arb, ctx

from ....numeric.errors import NumericError, Unresolved
from ....numeric.real import Number, Real, ball
from ....numeric.scalars import Infinity
from ...tree import Expr, free_names, walk
from ..values import Known, Value, matrix


@dataclass(frozen=True)
class Curve:
    variable: str
    body: Expr
    evaluate: Callable[[Expr, Mapping[str, Value] | None], Value]

    def of(self, body: Expr) -> "Curve":
        """Another expression in the same variable."""
        return replace(self, body=body)

    def at(self, x: Value) -> Value:
        return self.evaluate(self.body, {self.variable: x})

    def varies(self, node: Expr) -> bool:
        return self.variable in free_names(node)

    def constant(self, node: Expr) -> Value:
        return self.evaluate(node, None)

    def require_uniform_tails(self, x: Number) -> None:
        """A derivative or a limit may enter an infinite integral or sum only if one bound on the
        tail serves all points near x. Evaluating on a ball around x finds such a bound."""
        if any(isinstance(n, Known) and isinstance(n.value, Infinity) for n in walk(self.body)):
            near = Real(lambda: ball(x) + arb(0, 1) * arb(2) ** -(ctx.prec // 2))
            with suppress(NumericError):
                if not any(isinstance(y, Infinity) for y in matrix(self.at(near)).entries):
                    return
            raise Unresolved("an infinite integral or sum is not seen to converge uniformly")
