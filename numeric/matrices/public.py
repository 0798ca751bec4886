"""Matrix population models for Python users, with every digit proven.

Matrices are nested lists, NumPy arrays or SymPy matrices. Entry (i, j) is the flow from j to i,
states count from 1, and a float is read as the decimal that it prints as. A quantity that does not
exist raises `Undefined`, with the cause.
"""

import operator
from collections.abc import Callable, Iterable, Sized
from fractions import Fraction
from typing import Any

from .. import matrices as kernel
from ..certified import DEFAULT_DIGITS, Certified, certify, certify_matrix, validate_digits
from ..coercion import as_matrix, as_vector
from ..errors import InvalidInput
from ..matrix import Matrix
from ..real import fraction
from .limits import SMALL_ORDER, check_order

__all__ = [
    "damping_ratio",
    "eigenvalues",
    "elasticity",
    "generation_time",
    "inertia",
    "is_irreducible",
    "is_primitive",
    "leslie",
    "life_expectancy",
    "lotka_rate",
    "mean_age_of_mothers",
    "net_reproduction",
    "period",
    "project",
    "reproductive_value",
    "sensitivity",
    "spectral_radius",
    "stable_distribution",
    "strong_components",
    "type_reproduction",
    "without",
]


def is_irreducible(A: Any) -> bool:
    """Whether every state leads to every state, itself included."""
    return kernel.is_irreducible(_square(A))


def is_primitive(A: Any) -> bool:
    """Whether A is irreducible and its period is 1."""
    return kernel.is_primitive(_square(A))


def period(A: Any) -> int:
    """The greatest common divisor of the lengths of all loops in the life cycle."""
    return kernel.period(_square(A))


def strong_components(A: Any) -> list[list[int]]:
    """The sets of states that reach one another, such that flows lead only to later sets."""
    return [[state + 1 for state in states] for states in kernel.strong_components(_square(A))]


def without(A: Any, states: Iterable[int]) -> list[list[Fraction]]:
    """A without the rows and columns of these states."""
    return _fractions(kernel.without(_square(A), _states(states)))


def leslie(fertility: Any, survival: Any) -> list[list[Fraction]]:
    """The Leslie matrix. An n-th survival rate is that of staying in the last class."""
    empty = isinstance(survival, Sized) and len(survival) == 0
    rates = Matrix.column([]) if empty else as_vector(survival, "survival")
    return _fractions(kernel.leslie(as_vector(fertility, "fertility"), rates))


def spectral_radius(A: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The growth rate λ: the largest modulus of an eigenvalue."""
    return _certified(digits, lambda: kernel.spectral_radius(_square(A)))


def eigenvalues(A: Any, *, digits: int = DEFAULT_DIGITS) -> list[Certified]:
    """All eigenvalues with multiplicity, by falling modulus, then by falling real part."""
    return _certified(digits, lambda: Matrix.column(kernel.eigenvalues(_square(A))))


def damping_ratio(A: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The largest modulus of an eigenvalue over the next: 1 if they tie, infinite if that is 0."""
    return _certified(digits, lambda: kernel.damping_ratio(_square(A)))


def stable_distribution(A: Any, *, digits: int = DEFAULT_DIGITS) -> list[Certified]:
    """The right eigenvector w for λ, scaled to sum to 1."""
    return _certified(digits, lambda: kernel.stable_distribution(_square(A)))


def reproductive_value(
    A: Any, *, reference: int = 1, digits: int = DEFAULT_DIGITS
) -> list[Certified]:
    """The left eigenvector v for λ, scaled to be 1 in the reference state."""
    state = _whole(reference, "reference") - 1
    return _certified(digits, lambda: kernel.reproductive_value(_square(A), state))


def sensitivity(A: Any, *, digits: int = DEFAULT_DIGITS) -> list[list[Certified]]:
    """The derivative of λ by each entry."""
    validate_digits(digits)
    return certify_matrix(kernel.sensitivity(_square(A)), digits)


def elasticity(A: Any, *, digits: int = DEFAULT_DIGITS) -> list[list[Certified]]:
    """The derivative of log λ by the logarithm of each entry."""
    validate_digits(digits)
    return certify_matrix(kernel.elasticity(_square(A)), digits)


def project(A: Any, n0: Any, steps: int, *, digits: int = DEFAULT_DIGITS) -> list[Certified]:
    """The population after this many steps from n0."""
    count = _whole(steps, "steps")
    return _certified(digits, lambda: kernel.project(_square(A), as_vector(n0, "n0"), count))


def inertia(A: Any, n0: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The limit of the total at time t over λ^t times the total of n0."""
    return _certified(digits, lambda: kernel.inertia(_square(A), as_vector(n0, "n0")))


def type_reproduction(K: Any, states: Iterable[int], *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The radius of Σ K₊K₋ʲ, where K₊ keeps the rows of these states; infinite if it diverges."""
    return _certified(digits, lambda: kernel.type_reproduction(_square(K, "K"), _states(states)))


def net_reproduction(U: Any, F: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """R₀, the radius of Σ FUʲ for survival U and fertility F; infinite if it diverges."""
    return _certified(digits, lambda: kernel.net_reproduction(_square(U, "U"), _square(F, "F")))


def life_expectancy(U: Any, *, digits: int = DEFAULT_DIGITS) -> list[Certified]:
    """The expected number of steps alive, the present one included, by starting class."""
    return _certified(digits, lambda: kernel.life_expectancy(_square(U, "U")))


def generation_time(U: Any, F: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """log R₀ / log λ, or its limit at λ = 1."""
    return _certified(digits, lambda: kernel.generation_time(_square(U, "U"), _square(F, "F")))


def mean_age_of_mothers(U: Any, F: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """λ v·w / v·Fw: the mean age of mothers in the stable population, in steps."""
    return _certified(digits, lambda: kernel.mean_age_of_mothers(_square(U, "U"), _square(F, "F")))


def lotka_rate(ages: Any, net_maternity: Any, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The r with Σ φ(a) e^(-ra) = 1."""
    columns = as_vector(ages, "ages"), as_vector(net_maternity, "net_maternity")
    return _certified(digits, lambda: kernel.lotka_rate(*columns))


def _certified(digits: int, compute: Callable[[], Any]) -> Any:
    validate_digits(digits)
    return certify(compute(), digits)


def _square(value: Any, name: str = "A") -> Matrix:
    # Before any entry is read, so that too large a matrix is refused at once.
    shape = getattr(value, "shape", [len(value)] if type(value) in (list, tuple) else [])
    check_order(max(shape, default=0))
    if len(shape) == 2 and shape[0] > SMALL_ORDER and getattr(value, "dtype", None) == "float64":
        from .float_arrays import decimal_matrix, is_plain_and_finite

        if is_plain_and_finite(value):
            return decimal_matrix(value)
    return as_matrix(value, name)


def _whole(value: Any, name: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InvalidInput(f"{name} is {value!r}, but a whole number is needed")
    return operator.index(value)


def _states(states: Iterable[int]) -> list[int]:
    if not isinstance(states, Iterable):
        raise InvalidInput(f"states is {states!r}, but a list such as [1, 3] is needed")
    return [_whole(state, "a state") - 1 for state in states]


def _fractions(matrix: Matrix) -> list[list[Fraction]]:
    if matrix.exact is None:
        raise InvalidInput(
            "the result is a matrix of fractions, but an entry is no fraction; "
            "build this matrix as a list of rows"
        )
    return [[fraction(x) for x in row] for row in matrix.tolist()]
