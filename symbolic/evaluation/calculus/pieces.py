"""Cut a range at the kinks and jumps of a function, where these can be found exactly."""

from collections.abc import Iterator
from itertools import pairwise

from flint import fmpq

from ....numeric.errors import Undefined, Unresolved
from ....numeric.real import Number, certain_sign
from ....numeric.scalars import Infinity
from ...tree import Binary, Call, Comparison, Expr, Lambda, Logic, map_children
from ..truth import relate
from .curve import Curve
from .derivatives import as_piecewise
from .exponential import NotExponential, exponential_form

End = Number | Infinity
_MOST_PIECES = 500


class _Cut(Exception):
    def __init__(self, point: Number) -> None:
        self.point = point


def pieces(curve: Curve, low: End, high: End) -> Iterator[tuple[Curve, End, End]]:
    """From left to right. Each choice whose conditions are linear is replaced by its branch."""
    ranges = [(low, high)]
    for _ in range(_MOST_PIECES):
        low, high = ranges.pop()
        try:
            body = _Piece(curve, low, high).resolved(curve.body)
        except _Cut as cut:
            ranges += [(cut.point, high), (low, cut.point)]
            continue
        yield curve.of(body), low, high
        if not ranges:
            return
    raise Unresolved(f"a function has more than {_MOST_PIECES} pieces")


class _Piece:
    def __init__(self, curve: Curve, low: End, high: End) -> None:
        self._curve, self._low, self._high = curve, low, high
        if isinstance(low, Infinity):
            self._inside = fmpq(0) if isinstance(high, Infinity) else high - 1
        else:
            self._inside = low + 1 if isinstance(high, Infinity) else (low + high) * fmpq(1, 2)

    def resolved(self, node: Expr) -> Expr:
        if isinstance(node, Lambda) or not self._curve.varies(node):
            return node
        try:
            match node:
                case Call("min" | "max", (_, _, *_)) | Call("abs" | "sign"):
                    return self._branch(as_piecewise(node))
                case Call("piecewise"):
                    return self._branch(node)
        except NotExponential:
            pass
        return map_children(node, self.resolved)

    def _branch(self, choice: Expr) -> Expr:
        assert isinstance(choice, Call)
        parts = choice.arguments
        for value, condition in zip(parts[::2], parts[1::2], strict=False):
            self._cut_where_it_changes(condition)
            if self._curve.of(condition).at(self._inside):
                return self.resolved(value)
        if len(parts) % 2:
            return self.resolved(parts[-1])
        raise Undefined("no case of a piecewise definition applies")

    def _cut_where_it_changes(self, condition: Expr) -> None:
        match condition:
            case _ if not self._curve.varies(condition):
                pass
            case Logic(_, operands):
                for operand in operands:
                    self._cut_where_it_changes(operand)
            case Comparison(operands):
                for left, right in pairwise(operands):
                    gap = self.resolved(Binary("-", left, right))
                    intercept, slope = exponential_form(self._curve, gap).linear()
                    if certain_sign(slope, "a slope"):
                        root = -intercept / slope
                        if relate(self._low, "<", root) and relate(root, "<", self._high):
                            raise _Cut(root)
            case _:
                raise NotExponential
