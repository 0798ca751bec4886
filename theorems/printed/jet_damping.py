"""The jet of the second largest modulus of an eigenvalue, which the damping ratio needs."""

from collections.abc import Callable

from flint import acb, acb_mat, arb, arb_mat, fmpq

from ...numeric import matrices as kernel
from ...numeric.errors import Unresolved
from ...numeric.matrix import Matrix
from ...numeric.scalars import Complex
from .jets import Jet, NoRule, identity, solver, sum_of_powers

_MOST_ARCS = 400
_INFLATIONS = 6


def second_modulus(a: Jet, root: arb) -> Jet:
    """For a simple eigenvalue or pair that stays second on the box; `root` encloses the first."""
    n = a.shape[0]
    middle = Matrix(n, n, (x.mid().fmpq() for x in a.values.entries()))
    spectrum = [Complex.of(z).ball() for z in kernel.eigenvalues(middle)]
    guess, count = spectrum[1], 2 if spectrum[1].imag.is_zero() else 3
    circle = ((abs(guess) + (abs(spectrum[count]) if count < n else 0)) / 2).mid()
    outside, inside = spectrum[:count], spectrum[count:]
    if not (all(abs(z) > circle for z in outside) and all(abs(z) < circle for z in inside)):
        raise NoRule("the second eigenvalue is tied with the third")
    w = _eigenvector(a.values, guess.mid())
    value, vector = _followed(a.values, guess.mid(), w)
    if not (abs(value) > circle and root > circle and not value.overlaps(acb(root))):
        raise Unresolved("the second eigenvalue is not seen to stay apart")
    if count == 3 and value.imag.contains(0):
        raise Unresolved("a complex pair may become real")
    _require_no_crossing(a.values, circle)

    solve, slopes = solver(_bordered(a.values, value, vector, w)), {}
    for k, slope in a.slopes.items():
        change = _solved(solve, [*(acb_mat(slope) * vector).entries(), acb(0)])[n]
        slopes[k] = arb_mat([[(change * value.conjugate()).real / abs(value)]])
    centre, _ = _followed(a.centre, guess.mid(), w)
    if not value.contains(centre):
        centre = value
    return a.derived(arb_mat([[abs(centre)]]), arb_mat([[abs(value)]]), slopes)


def _eigenvector(a: arb_mat, guess: acb) -> acb_mat:
    """A guess of length 1, by inverse iteration."""
    n = a.nrows()
    system = (acb_mat(identity(n)) * (guess * (1 + 2.0**-50)) - acb_mat(a)).mid()
    w = acb_mat(n, 1, [arb(k + 1).sin() for k in range(n)])
    for _ in range(2):
        w = system.solve(w, nonstop=True, algorithm="approx").mid()
        w = (w / sum((abs(x) * abs(x) for x in w.entries()), arb(0)).sqrt()).mid()
    return w


def _followed(a: arb_mat, guess: acb, w: acb_mat) -> tuple[acb, acb_mat]:
    """An eigenvalue near the guess, and its vector, for every matrix in the ball.

    For a trial z, (zI - A) x + μ w = (A - guess) w gives guess + μ. A fixed point is an eigenvalue
    with the vector w + x, and one lies in any ball that is mapped into itself (Brouwer).
    """
    n, trial = a.nrows(), guess
    misses = [*(acb_mat(a) * w - w * guess).entries(), acb(0)]
    for _ in range(_INFLATIONS):
        step = _solved(solver(_bordered(a, trial, w, w)), misses)
        if trial.contains(found := guess + step[n]):
            return found, w + acb_mat(n, 1, step[:n])
        reach = (abs(step[n].real).max(abs(step[n].imag)).upper() * 1.1 + 2.0**-100) * arb(0, 1)
        trial = guess + acb(reach, reach)
    raise Unresolved("the second eigenvalue could not be followed over the box")


def _bordered(a: arb_mat, z: acb, column: acb_mat, row: acb_mat) -> arb_mat:
    """[[zI - A, column], [row*, 0]], as the real matrix that acts on real and imaginary parts."""
    rows = (acb_mat(identity(a.nrows())) * z - acb_mat(a)).tolist()
    top = [[*cells, x] for cells, x in zip(rows, column.entries(), strict=True)]
    whole = [*top, [*(x.conjugate() for x in row.entries()), acb(0)]]
    upper = [[x.real for x in cells] + [-x.imag for x in cells] for cells in whole]
    lower = [[x.imag for x in cells] + [x.real for x in cells] for cells in whole]
    return arb_mat(upper + lower)


def _solved(solve: Callable[[arb_mat], arb_mat], right: list[acb]) -> list[acb]:
    parts = [x.real for x in right] + [x.imag for x in right]
    found = solve(arb_mat(len(parts), 1, parts)).entries()
    return list(map(acb, found[: len(right)], found[len(right) :]))


def _require_no_crossing(a: arb_mat, radius: arb) -> None:
    """No eigenvalue meets the circle, so as many lie outside it as for the middle matrix."""
    n, arcs = a.nrows(), [(fmpq(2 * k + 1, 16), fmpq(1, 16)) for k in range(8)]
    unit, matrix = acb_mat(identity(n)), acb_mat(a)
    for _ in range(_MOST_ARCS):
        turn, half = arcs.pop()  # In units of π; the lower half is the mirror image.
        system = unit * (acb(turn).exp_pi_i() * radius) - matrix
        guess = system.mid().solve(unit, nonstop=True, algorithm="approx").mid()
        pairs = zip((unit - guess * system).entries(), guess.entries(), strict=True)
        reach = radius * arb.pi() * half
        errors = [(abs(error) + abs(x) * reach).upper() for error, x in pairs]
        if sum_of_powers(arb_mat(n, n, errors)) is None:
            arcs += [(turn + side * half / 2, half / 2) for side in (-1, 1)]
        if not arcs:
            return
    raise Unresolved("the third eigenvalue is not seen to stay third")
