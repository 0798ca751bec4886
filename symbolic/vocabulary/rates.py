"""Declarations: multistate rate models."""

from ...numeric import rates as kernel
from ...numeric.errors import InvalidInput
from ...numeric.matrix import Matrix
from .declaration import Function, Gives, Takes


def _stacked_model(ages: Matrix, q: Matrix, m: Matrix, heads: Matrix) -> kernel.RateModel:
    groups, n = ages.rows, q.columns
    if not (q.shape == m.shape == (groups * n, n) and heads.shape == (groups, n)):
        raise InvalidInput(
            f"with {groups} age groups and {n} states, Q and M must be {groups * n}×{n} "
            f"and the population {groups}×{n}"
        )
    blocks = [range(group * n, (group + 1) * n) for group in range(groups)]
    return kernel.build_model(
        ages.entries,
        [q.submatrix(rows, range(n)) for rows in blocks],
        [m.submatrix(rows, range(n)) for rows in blocks],
        [Matrix.column(row) for row in heads.tolist()],
    )


_RATE_MODELS = (
    Function(
        "rate_model",
        {"ages": Takes.VECTOR, "Q": Takes.MATRIX, "M": Takes.MATRIX, "population": Takes.MATRIX},
        Gives.RATES,
        "A closed rate model from the groups' first ages, their matrices Q and M stacked from top "
        "to bottom, and a row of heads for each group.",
        _stacked_model,
    ),
    Function(
        "net_reproduction_matrix",
        {"P": Takes.RATES},
        Gives.SQUARE,
        "K: lifetime daughters born in state i to a woman born in state j.",
        kernel.net_reproduction_matrix,
        symbolic=lambda c, P: c.unknown_real(P),
    ),
    Function(
        "intrinsic_rate",
        {"P": Takes.RATES},
        Gives.SCALAR,
        "r₀, the real rate at which Ψ̂ has spectral radius 1.",
        kernel.intrinsic_rate,
        symbolic=lambda c, P: c.unknown_real(P),
    ),
    Function(
        "characteristic_root",
        {"P": Takes.RATES, "k": Takes.WHOLE},
        Gives.SCALAR,
        "The k-th zero of det(I − Ψ̂) with Im ≥ 0, by falling real part.",
        kernel.characteristic_root,
    ),
    Function(
        "root_count",
        {"P": Takes.RATES, "x": Takes.REAL},
        Gives.SCALAR,
        "The number of roots with Re > x, conjugates and multiplicity counted.",
        kernel.root_count,
        symbolic=lambda c, P, x: c.unknown_real(P, x),
    ),
    Function(
        "residue",
        {"P": Takes.RATES},
        Gives.SQUARE,
        "The residue of (I − Ψ̂)⁻¹ at r₀.",
        kernel.residue,
        symbolic=lambda c, P: c.unknown_real(P),
    ),
    Function(
        "births",
        {"P": Takes.RATES, "t": Takes.REAL},
        Gives.VECTOR,
        "B(t), births a year by state, with immigration if there is any.",
        kernel.births,
        symbolic=lambda c, P, t: c.unknown_real(P, t),
    ),
    Function(
        "birth_limit",
        {"P": Takes.RATES},
        Gives.VECTOR,
        "The limit of e^(−r₀t) B(t), without immigration.",
        kernel.birth_limit,
        symbolic=lambda c, P: c.unknown_real(P),
    ),
    Function(
        "immigration_limit",
        {"P": Takes.RATES},
        Gives.VECTOR,
        "The limit of B(t) under immigration, when r₀ < 0.",
        kernel.immigration_limit,
    ),
    Function(
        "total_reproductive_value",
        {"P": Takes.RATES, "t": Takes.REAL},
        Gives.SCALAR,
        "V(t), with the values of newborns summing to 1.",
        kernel.total_reproductive_value,
        symbolic=lambda c, P, t: c.unknown_real(P, t),
    ),
    Function(
        "momentum",
        {"P": Takes.RATES},
        Gives.SCALAR,
        "Final over initial size, after all fertility is divided by R₀.",
        kernel.momentum,
        symbolic=lambda c, P: c.unknown_real(P),
    ),
)

GROUPS = {"Rate models": _RATE_MODELS}
