"""Residues of (I - Ψ̂)^-1."""

from ..errors import Unresolved
from ..matrix import Matrix
from .model import RateModel
from .schedule import remembered
from .stable import dominant_mode


@remembered
def residue(model: RateModel) -> Matrix:
    """The residue of (I - Ψ̂(z))^-1 at r0."""
    mode = dominant_mode(model)
    if not mode.is_simple_pole():
        raise Unresolved("r0 is a multiple pole")
    return mode.residue()
