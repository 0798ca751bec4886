"""An expression in one variable, in which everything else is a known value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ...tree import Expr, free_names
from ..values import Value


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
