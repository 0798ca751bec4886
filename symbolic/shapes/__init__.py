"""What kind of value an expression has, so that a misfit is refused before any check starts.

Only what is certainly wrong is refused. A size that is not known fits anything; a size variable
fits anything but 1, since a claim about order n is not meant for n = 1 alone.
"""

from .inference import shape_of
from .shape import FUNCTION, RATES, SCALAR, TRUTH, UNKNOWN, Shape, Size, shape_of_domain

__all__ = [
    "FUNCTION",
    "RATES",
    "SCALAR",
    "TRUTH",
    "UNKNOWN",
    "Shape",
    "Size",
    "shape_of",
    "shape_of_domain",
]
