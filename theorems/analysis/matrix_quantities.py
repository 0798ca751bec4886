"""The standard quantities of a projection matrix A, or of A = U + F."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from flint import fmpq

from ...numeric import matrices
from ...numeric.elementary import exp, log
from ...numeric.errors import InvalidInput, LimitExceeded, Undefined
from ...numeric.matrices.eigenvectors import left_vector
from ...numeric.matrices.flows import flows_of, known_sign
from ...numeric.matrix import Matrix
from ...numeric.real import Number, certain_sign
from .loading import MatrixModel
from .measuring import attempt, doubling_time, measured
from .record import Quantity

# Past this order nobody reads a table with an entry for each pair of classes.
MAX_TABLE_ORDER = 100


def matrix_quantities(model: MatrixModel, digits: int) -> Iterator[Quantity]:
    for part in (_growth, _generations, _stable_population, _structure):
        for key, name, definition, compute in part(model):
            yield measured(digits, key, name, definition, compute)


def reference_class(A: Matrix) -> int:
    """The first class with a reproductive value; class 1 if there is no such thing."""
    values = attempt(lambda: left_vector(flows_of(A))) or []
    return next((state for state, value in enumerate(values) if known_sign(value)), 0)


def elasticities(A: Matrix) -> Matrix:
    return _table(matrices.elasticity, A)


_Rows = Iterator[tuple[str, str, str, Callable[[], Any]]]


def _growth(model: MatrixModel) -> _Rows:
    A, step = model.matrix, model.step or fmpq(1)
    unit = "year" if model.step else "step"

    def rate() -> Number:
        growth = matrices.spectral_radius(A)
        if certain_sign(growth, "the growth factor") == 0:
            raise Undefined("λ is 0: the population is gone after finitely many steps")
        if certain_sign(growth - 1, "λ - 1") == 0:
            return fmpq(0)
        return log(growth) / step

    yield (
        "spectral_radius",
        "Growth factor λ",
        "The largest modulus of an eigenvalue: growth over one step in the long run.",
        lambda: matrices.spectral_radius(A),
    )
    per = f" over the step of {step} years" if model.step else ""
    yield "intrinsic_rate", f"Intrinsic rate r, per {unit}", f"log λ{per}.", rate
    if model.step:
        yield "annual_growth", "Growth factor per year", "e^r.", lambda: exp(rate())
    yield (
        "doubling_time",
        f"Doubling or halving time, in {unit}s",
        "log 2 / |r|.",
        lambda: doubling_time(rate()),
    )
    yield (
        "damping_ratio",
        "Damping ratio",
        "λ over the next largest modulus of an eigenvalue, ties counted.",
        lambda: matrices.damping_ratio(A),
    )


def _generations(model: MatrixModel) -> _Rows:
    def of_parts(function: Callable[[Matrix, Matrix], Any]) -> Callable[[], Any]:
        def compute() -> Any:
            if model.survival is None or model.fertility is None:
                raise InvalidInput(
                    "it needs the fertility part of the matrix, given with --fertility"
                )
            return function(model.survival, model.fertility)

        return cache(compute)

    source = "the first row of this Leslie matrix" if model.fertility_is_inferred else "fertility"
    yield (
        "net_reproduction",
        "Net reproduction number R₀",
        f"The spectral radius of F + FU + FU² + …, where F is {source} and U the rest.",
        of_parts(matrices.net_reproduction),
    )
    times = (
        (
            "generation_time",
            "Generation time",
            "log R₀ / log λ: the time to grow by the factor R₀; its limit if λ = 1.",
            of_parts(matrices.generation_time),
        ),
        (
            "mean_age_of_mothers",
            "Mean age of mothers",
            "λ v·w / v·Fw, in the stable population, with newborns weighted by their value.",
            of_parts(matrices.mean_age_of_mothers),
        ),
        (
            "life_expectancy",
            "Life expectancy by starting class",
            "The column sums of I + U + U² + …, which count the present step in full.",
            of_parts(lambda U, _: matrices.life_expectancy(U)),
        ),
    )
    for key, name, definition, compute in times:
        yield key, f"{name}, in steps", definition, compute
        if model.step and model.fertility is not None:
            in_years = partial(_scaled, compute, model.step)
            yield f"{key}_years", f"{name}, in years", f"The same times {model.step}.", in_years


def _stable_population(model: MatrixModel) -> _Rows:
    A = model.matrix
    yield (
        "stable_distribution",
        "Stable distribution w",
        "The right eigenvector for λ, scaled to sum to 1.",
        lambda: matrices.stable_distribution(A),
    )
    yield (
        "reproductive_value",
        "Reproductive value v",
        "The left eigenvector for λ, scaled to be 1 in the first class.",
        lambda: matrices.reproductive_value(A),
    )
    if reference := reference_class(A):
        yield (
            "reproductive_value_rescaled",
            "Reproductive value v, rescaled",
            f"The left eigenvector for λ, scaled to be 1 in {model.named([reference])}.",
            lambda: matrices.reproductive_value(A, reference),
        )
    yield (
        "sensitivity",
        "Sensitivities",
        "The derivative of λ by entry (i, j): v_i w_j / v·w.",
        lambda: _table(matrices.sensitivity, A),
    )
    yield (
        "elasticity",
        "Elasticities",
        "The derivative of log λ by the logarithm of entry (i, j). They sum to 1.",
        lambda: elasticities(A),
    )


def _structure(model: MatrixModel) -> _Rows:
    A = model.matrix
    yield (
        "eigenvalues",
        "Eigenvalues",
        "With multiplicity, by falling modulus.",
        lambda: Matrix.column(matrices.eigenvalues(A)),
    )
    yield (
        "is_irreducible",
        "Irreducible",
        "Whether every class leads to every class.",
        lambda: matrices.is_irreducible(A),
    )
    yield (
        "is_primitive",
        "Primitive",
        "Whether the matrix is irreducible and its period is 1.",
        lambda: matrices.is_primitive(A),
    )
    yield (
        "period",
        "Period",
        "The greatest common divisor of the lengths of all loops in the life cycle.",
        lambda: matrices.period(A),
    )


def _scaled(compute: Callable[[], Any], factor: fmpq) -> Any:
    value = compute()
    return value.scaled(factor) if isinstance(value, Matrix) else value * factor


def _table(function: Callable[[Matrix], Matrix], A: Matrix) -> Matrix:
    if A.rows > MAX_TABLE_ORDER:
        raise LimitExceeded(
            f"the table is left out above order {MAX_TABLE_ORDER}; "
            f"{function.__name__}(A)[i, j] gives one entry"
        )
    return function(A)
