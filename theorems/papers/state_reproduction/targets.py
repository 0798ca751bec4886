"""Section 3: the renewal equation of the target states alone."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import fmpq

from ....numeric import rates
from ....numeric.matrix import Matrix
from ....numeric.targeting.lifetime import first_target_descendants, scaling
from ....numeric.targeting.timing import first_target_births
from ...check import Check
from ...procedure import Basis, procedure
from .models import random_step_model
from .splines import first_generation, maternity, repeated

_HORIZON = 5
_TERMS = 8
_SIZES = ((2, 1), (3, 1), (3, 2), (4, 2))  # States, and target states among them.


@procedure(
    Basis.PROOF,
    twins={
        "Φ₋ ∗ Ψ₊": {"kernel": lambda plus, resolvent: plus + resolvent * plus},
        "Ψ₊ alone": {"kernel": lambda plus, resolvent: plus},
    },
)
def target_equation(
    check: Check,
    kernel: Callable[[Any, Any], Any] = lambda plus, resolvent: plus + plus * resolvent,
) -> None:
    def right_side(plus: Any, Phi: Any, G_plus: Any, G_minus: Any, B_plus: Any) -> Any:
        return G_plus + plus * G_minus + plus * Phi * G_minus + kernel(plus, Phi) * B_plus

    check.given(
        "Locally integrable matrix functions, with a unit δ, form a ring under convolution, in "
        "which δ − Ψ₋ has an inverse. Products below are convolutions, and 1 is δ."
    )
    plus, minus, B_plus, B_minus = sympy.symbols("Psi_+ Psi_- B_+ B_-", commutative=False)
    Phi = (1 - minus) ** -1 - 1
    check.identity("This Φ₋ solves the resolvent equation (3.3)", Phi, minus + Phi * minus)
    G_plus, G_minus = B_plus - plus * (B_plus + B_minus), B_minus - minus * (B_plus + B_minus)
    solved = G_minus + Phi * G_minus + (minus + Phi * minus) * B_plus
    check.identity("With G₋ taken from (3.2), (3.5) holds", B_minus, solved)
    whole = right_side(plus, Phi, G_plus, G_minus, B_plus)
    check.identity("With G₊ taken from (3.1), so does (3.6), with the kernel (3.7)", B_plus, whole)

    for n, k in _SIZES:
        model, time = random_step_model(check.random, n), _HORIZON - fmpq(1, 3)
        with check.case(f"n = {n}", model=model, targets=list(range(1, k + 1)), t=time):
            Psi, G, rest = maternity(model), first_generation(model), scaling(n, range(k), 0)
            P = Matrix.identity(n) - rest
            births = repeated(Psi, G, _HORIZON).after(P)
            resolvent = repeated(Psi.after(rest), Psi.after(rest), _HORIZON)
            reduced = right_side(Psi.after(P), resolvent, G.after(P), G.after(rest), births)
            check.compare("target births, against (3.6)", births(time), "==", reduced(time))
            (followed,) = first_target_births(model, range(k), [time])
            claimed = kernel(Psi.after(P), resolvent)(time)
            check.compare("A₊, against one newborn's line of descent", claimed, "==", followed)


@procedure(
    Basis.SAMPLES,
    twins={"K₊ alone": {"matrix": lambda K, targets: K - scaling(K.rows, targets, 0) @ K}},
)
def kernel_integral(
    check: Check, matrix: Callable[[Matrix, range], Matrix] = first_target_descendants
) -> None:
    for n, k in _SIZES * 2:
        model, rest = random_step_model(check.random, n), scaling(n, range(k), 0)
        K = rates.net_reproduction_matrix(model)
        # With the columns of K summing to at most q, term j of A₊ adds at most q^(j + 1).
        q = fmpq(check.random.randint(2, 5), 10)
        model = rates.scale_fertility(model, q / max(1, *map(sum, K.transpose().tolist())))
        with check.case(f"n = {n}", model=model, targets=list(range(1, k + 1))):
            Psi = maternity(model)
            term = Psi.after(Matrix.identity(n) - rest)
            integral = term.integral()
            for _ in range(_TERMS):
                term *= Psi.after(rest)
                integral += term.integral()
            left = matrix(rates.net_reproduction_matrix(model), range(k)) - integral
            check.compare("M₊ less the integral of the first terms of A₊", left, ">=", 0)
            tail = q ** (_TERMS + 2) / (1 - q)
            check.compare("the same, against the geometric bound of the rest", left, "<=", tail)
