"""Build a matrix or vector from an earlier matrix, for the edges that lie between two variables."""

from flint import fmpq

from ...numeric import matrices as kernel
from ...numeric.errors import NumericError
from ...numeric.matrix import Matrix
from ...numeric.real import as_rational
from .choices import Choices

_LARGEST_EIGENVECTOR = 12


def relative(choose: Choices, earlier: Matrix, fresh: Matrix) -> Matrix:
    """`fresh` was drawn on its own. The result may lie outside its domain."""
    if fresh.columns < fresh.rows:
        return _eigenvector(earlier.transpose() if choose.below(2) else earlier) or fresh
    match choose.below(6):
        case 0:
            return earlier
        case 1:
            return earlier.transpose()
        case 2:
            return earlier + fresh
        case 3:  # Commutes with the earlier one.
            return earlier @ earlier + earlier.scaled(choose.below(3))
    return _completion(earlier, fresh)


def _completion(earlier: Matrix, fresh: Matrix) -> Matrix:
    """Columns scaled so that the sum of the two matrices is stochastic, and so has radius 1."""
    ones = Matrix(1, fresh.rows, [1] * fresh.rows)
    pairs = zip((ones @ earlier).entries, (ones @ fresh).entries, strict=True)
    return fresh @ Matrix.diagonal([(1 - old) / new if new else fmpq(0) for old, new in pairs])


def _eigenvector(matrix: Matrix) -> Matrix | None:
    """The stable distribution, if it is rational."""
    if matrix.rows > _LARGEST_EIGENVECTOR or as_rational(kernel.spectral_radius(matrix)) is None:
        return None
    try:
        entries = [as_rational(x) for x in kernel.stable_distribution(matrix).entries]
    except NumericError:
        return None
    return None if any(x is None for x in entries) else Matrix.column(entries)
