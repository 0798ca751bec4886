"""The sizes at which methods change, and those past which input is refused."""

from ..errors import LimitExceeded

MAX_ORDER = 2000
MAX_SPECTRUM_ORDER = 300  # Of one strong component, where all its eigenvalues are needed.
MAX_DERIVATIVES = 250_000  # Nonzero sensitivities or elasticities of one matrix.
MAX_STEPS = 1_000_000

# Up to this order FLINT alone is quick, and NumPy is never imported.
SMALL_ORDER = 24
GUARD_BITS = 32


def check_order(order: int) -> None:
    if order > MAX_ORDER:
        raise LimitExceeded(f"a matrix of order {order} is past the limit of order {MAX_ORDER}")
