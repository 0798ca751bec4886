"""The ways in which work on a proof stops short."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class Unsupported(Exception):
    """No sound rule covers this expression. The message says which, for the reader."""


class TooLarge(Exception):
    """A budget, counted in terms, cases or solver steps, is spent."""


class Impossible(Exception):
    """No point lies in the present case: it is contradictory, or a value is undefined in it."""


_operations_left: ContextVar[list[int] | None] = ContextVar("operations_left", default=None)


@contextmanager
def allowing(operations: int) -> Iterator[None]:
    """Within this, work is counted; an operation is about one product of short polynomials."""
    token = _operations_left.set([operations])
    try:
        yield
    finally:
        _operations_left.reset(token)


def spend(operations: int = 1) -> None:
    if left := _operations_left.get():
        left[0] -= operations
        if left[0] < 0:
            raise TooLarge("there are too many cases or terms")
