"""Declarations: projection matrices and next-generation matrices."""

from ...numeric import matrices as kernel
from ..tree import call, times
from .declaration import Function, Gives, Takes

_STRUCTURE = (
    Function(
        "is_irreducible",
        {"A": Takes.SQUARE},
        Gives.TRUTH,
        "Whether every class leads to every class.",
        kernel.is_irreducible,
        symbolic=lambda c, A: c.linear.is_irreducible(A),
    ),
    Function(
        "is_primitive",
        {"A": Takes.SQUARE},
        Gives.TRUTH,
        "Whether A is irreducible with period 1.",
        kernel.is_primitive,
        symbolic=lambda c, A: c.linear.is_primitive(A),
    ),
    Function(
        "period",
        {"A": Takes.SQUARE},
        Gives.SCALAR,
        "The greatest common divisor of the cycle lengths of an irreducible A.",
        kernel.period,
        symbolic=lambda c, A: c.unknown_real(A),
    ),
    Function(
        "without",
        {"A": Takes.SQUARE, "states": Takes.STATES},
        Gives.MATRIX,
        "A without the rows and columns of these states.",
        kernel.without,
        symbolic=lambda c, A, states: c.linear.without(A, states),
    ),
    Function(
        "leslie",
        {"fertility": Takes.VECTOR, "survival": Takes.VECTOR},
        Gives.SQUARE,
        "The Leslie matrix; an n-th survival keeps the last class open.",
        kernel.leslie,
        symbolic=lambda c, fertility, survival: c.linear.leslie(fertility, survival),
    ),
)

_GROWTH = (
    Function(
        "spectral_radius",
        {"A": Takes.SQUARE},
        Gives.SCALAR,
        "The largest modulus of an eigenvalue, λ.",
        kernel.spectral_radius,
        latex=r"\rho\left(#1\right)",
        slope=lambda u, du: call("trace", times(call("transpose", call("sensitivity", u)), du)),
        symbolic=lambda c, A: c.spectra.radius(A),
    ),
    Function(
        "damping_ratio",
        {"A": Takes.SQUARE},
        Gives.SCALAR,
        "The largest modulus of an eigenvalue over the next, ties counted.",
        kernel.damping_ratio,
    ),
    Function(
        "stable_distribution",
        {"A": Takes.SQUARE},
        Gives.VECTOR,
        "The right eigenvector w for λ, scaled to sum to 1.",
        kernel.stable_distribution,
        symbolic=lambda c, A: c.spectra.stable_distribution(A),
    ),
    Function(
        "reproductive_value",
        {"A": Takes.SQUARE},
        Gives.VECTOR,
        "The left eigenvector v for λ, with first entry 1.",
        kernel.reproductive_value,
        symbolic=lambda c, A: c.spectra.reproductive_value(A),
    ),
    Function(
        "sensitivity",
        {"A": Takes.SQUARE},
        Gives.SQUARE,
        "The derivative of λ in each entry, v wᵀ / (v·w).",
        kernel.sensitivity,
        symbolic=lambda c, A: c.spectra.sensitivity(A),
    ),
    Function(
        "elasticity",
        {"A": Takes.SQUARE},
        Gives.SQUARE,
        "Each sensitivity times its entry of A, over λ.",
        kernel.elasticity,
        symbolic=lambda c, A: c.spectra.elasticity(A),
    ),
    Function(
        "project",
        {"A": Takes.SQUARE, "n0": Takes.VECTOR, "steps": Takes.WHOLE},
        Gives.VECTOR,
        "The population after so many steps from n0.",
        kernel.project,
        same_order=True,
        symbolic=lambda c, A, n0, steps: c.linear.project(A, n0, steps),
    ),
    Function(
        "inertia",
        {"A": Takes.SQUARE, "n0": Takes.VECTOR},
        Gives.SCALAR,
        "The limit of the total at time t over λ^t times the first total.",
        kernel.inertia,
        same_order=True,
    ),
)

_GENERATIONS = (
    Function(
        "type_reproduction",
        {"K": Takes.SQUARE, "states": Takes.STATES},
        Gives.SCALAR,
        "The radius of Σ K₊K₋ʲ, where K₊ keeps the rows of these states; oo if that diverges.",
        kernel.type_reproduction,
        symbolic=lambda c, K, states: c.generations.type_reproduction(K, states),
    ),
    Function(
        "net_reproduction",
        {"U": Takes.SQUARE, "F": Takes.SQUARE},
        Gives.SCALAR,
        "R₀, the radius of Σ FUʲ; oo if that diverges.",
        kernel.net_reproduction,
        same_order=True,
        symbolic=lambda c, U, F: c.generations.net_reproduction(U, F),
    ),
    Function(
        "life_expectancy",
        {"U": Takes.SQUARE},
        Gives.VECTOR,
        "The expected number of steps lived, by starting class.",
        kernel.life_expectancy,
        symbolic=lambda c, U: c.generations.life_expectancy(U),
    ),
    Function(
        "generation_time",
        {"U": Takes.SQUARE, "F": Takes.SQUARE},
        Gives.SCALAR,
        "log R₀ / log λ for A = U + F, and its limit at λ = 1.",
        kernel.generation_time,
        same_order=True,
        symbolic=lambda c, U, F: c.generations.generation_time(U, F),
    ),
    Function(
        "mean_age_of_mothers",
        {"U": Takes.SQUARE, "F": Takes.SQUARE},
        Gives.SCALAR,
        "λ v·w / v·Fw for A = U + F.",
        kernel.mean_age_of_mothers,
        same_order=True,
        symbolic=lambda c, U, F: c.spectra.mean_age_of_mothers(U, F),
    ),
    Function(
        "lotka_rate",
        {"ages": Takes.VECTOR, "net_maternity": Takes.VECTOR},
        Gives.SCALAR,
        "The rate r with Σ φ e^(−ra) = 1.",
        kernel.lotka_rate,
        same_order=True,
        symbolic=lambda c, ages, births: c.generations.lotka_rate(ages, births),
    ),
)

GROUPS = {"Structure": _STRUCTURE, "Growth": _GROWTH, "Generations": _GENERATIONS}
