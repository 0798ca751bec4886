"""The ladder of working precisions, and the cap at which a comparison is given up."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

FIRST_BITS = 64
DEFAULT_CAP_BITS = 2048
MAX_DIGITS = 5000
_GUARD_BITS = 24

_cap = ContextVar("precision_cap", default=DEFAULT_CAP_BITS)


def bits_for(digits: int) -> int:
    """A working precision that usually yields this many decimal digits at the first try."""
    return math.ceil(digits * math.log2(10)) + _GUARD_BITS


@contextmanager
def precision_cap(bits: int) -> Iterator[None]:
    """Within the block, give up comparisons at this many bits."""
    token = _cap.set(bits)
    try:
        yield
    finally:
        _cap.reset(token)


def precisions(start: int = FIRST_BITS) -> Iterator[int]:
    """Doubling precisions up to the cap, and always at least `start` and its double."""
    bits, last = start, max(_cap.get(), 2 * start)
    while bits <= last:
        yield bits
        bits *= 2
