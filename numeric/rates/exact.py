"""The cases in which Ψ̂ is a matrix of fractions, so that a critical model is decided exactly."""

from flint import fmpq, fmpq_mat

from ..matrix import Matrix
from .schedule import Schedule


def exact_transform(schedule: Schedule, z: fmpq, order: int = 0) -> fmpq_mat | None:
    """That derivative of Ψ̂ at z, if Q = z I at all fertile ages and before, and M is exact."""
    n, newborn = schedule.states, schedule.newborn
    flat = Matrix.identity(n).scaled(z).exact
    value = fmpq_mat(len(newborn), len(newborn))
    for k, rates in enumerate(schedule.transitions):
        if rates.exact is None or rates.exact != flat:
            return None
        fertility = schedule.fertility[k].submatrix(range(len(newborn)), newborn).exact
        if fertility is None:
            return None
        start, end = schedule.ages[k : k + 2]
        value += fertility * ((-start) ** (order + 1) - (-end) ** (order + 1)) / (order + 1)
    return value


def exact_candidates(schedule: Schedule) -> list[fmpq]:
    """The only z at which `exact_transform` can succeed, if there is one."""
    first = schedule.transitions[0][0, 0]
    return [first] if isinstance(first, fmpq) else []


def exact_rate(schedule: Schedule) -> fmpq | None:
    """The intrinsic rate of an irreducible schedule, if it is provably a fraction."""
    for variant in (schedule, _as_one_state(schedule)):
        for z in exact_candidates(variant) if variant else ():
            assert variant is not None
            value = exact_transform(variant, z)
            if value is not None and _has_positive_fixed_vector(value):
                return z
    return None


def _as_one_state(schedule: Schedule) -> Schedule | None:
    """The model of the total, if death and birth rates are the same in all states."""
    totals = []
    for matrix in (*schedule.transitions, *schedule.fertility):
        if matrix.exact is None:
            return None
        sums = (fmpq_mat([[1] * matrix.rows]) * matrix.exact).entries()
        if any(x != sums[0] for x in sums):
            return None
        totals.append(Matrix(1, 1, sums[:1]))
    count = len(schedule.widths)
    return Schedule(schedule.ages, totals[:count], totals[count:], [0])


def _has_positive_fixed_vector(matrix: fmpq_mat) -> bool:
    # For an irreducible nonnegative matrix this says that the spectral radius is 1.
    n = matrix.nrows()
    kernel, dimension = (matrix - matrix**0).numer_denom()[0].nullspace()
    return dimension == 1 and all(kernel[i, 0] * kernel[0, 0] > 0 for i in range(n))
