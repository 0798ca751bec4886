"""Jets of the demographic functions. Each raises `Unresolved` where it is not seen to be smooth."""

from collections.abc import Callable, Sequence

from flint import arb, arb_mat, fmpq

from ...numeric import matrices as kernel
from ...numeric.errors import Unresolved
from ...numeric.matrix import Matrix
from ...numeric.real import Real, ball
from .jet_damping import second_modulus
from .jets import Jet, assembled, identity, solver

_TINY = fmpq(1, 2**32)


def perron(a: Jet) -> tuple[Jet, Jet]:
    """λ and w, for a matrix that the caller knows to be nonnegative."""
    n = a.shape[0]
    root, vector = _perron_pair(a.centre)
    centre = _bordered_solution(a.centre, root, vector)
    values = _bordered_solution(a.values, root, vector)
    pair = None
    for _ in range(2):  # The narrower w of the first round narrows the slopes.
        w, growth = arb_mat(n, 1, values.entries()[:n]), values[n, 0]
        solve = solver(_bordered(a.values, growth, w))
        slopes = {k: solve(arb_mat(n + 1, 1, [*(s * w).entries(), 0])) for k, s in a.slopes.items()}
        pair = a.derived(centre, values, slopes)
        values = pair.values
    assert pair is not None
    return pair.part([n], [0]), pair.part(range(n), [0])


def spectral_radius(a: Jet) -> Jet:
    return perron(_nonnegative(a))[0]


def damping_ratio(a: Jet) -> Jet:
    root = spectral_radius(a)
    return root / second_modulus(a, root.values[0, 0])


def stable_distribution(a: Jet) -> Jet:
    return perron(_nonnegative(a))[1]


def reproductive_value(a: Jet) -> Jet:
    v = perron(_nonnegative(a).transpose())[1]
    return v / v.part([0], [0])


def sensitivity(a: Jet) -> Jet:
    _, v, w = _dual_pair(_nonnegative(a))
    return v * w.transpose()


def elasticity(a: Jet) -> Jet:
    root, v, w = _dual_pair(_nonnegative(a))
    return a.bilinear(v / root * w.transpose(), _entrywise_product)


def inertia(a: Jet, start: Jet) -> Jet:
    """The formula for the limit, whose existence at the printed inputs has been shown."""
    _, v, _ = _dual_pair(_nonnegative(a))
    return v.transpose() * start / start.total()


def mean_age_of_mothers(survival: Jet, fertility: Jet) -> Jet:
    root, v, w = _dual_pair(_nonnegative(survival) + _nonnegative(fertility))
    return root / (v.transpose() * (fertility * w))


def life_expectancy(survival: Jet) -> Jet:
    n = survival.shape[0]
    return _visits(survival).transpose() * survival.constant(arb_mat(n, 1, [1] * n))


def net_reproduction(survival: Jet, fertility: Jet) -> Jet:
    return _perron_by_pivot(_offspring(survival, fertility)[2])[0]


def type_reproduction(k: Jet, states: Sequence[int]) -> Jet:
    others = [i for i in range(k.shape[0]) if i not in states]
    returns = _nonnegative(k).part(states, states)
    if others:
        returns += k.part(states, others) * _visits(k.part(others, others)) * k.part(others, states)
    return _perron_by_pivot(returns)[0]


def generation_time(survival: Jet, fertility: Jet) -> Jet:
    """Without the 0/0 at λ = 1: if y FN = R₀ y, then (R₀ - 1) / (λ - 1) is y FN w / y F w."""
    born, lifetime, next_generation = _offspring(survival, fertility)
    reproduction, y = _perron_by_pivot(next_generation.transpose())
    growth, w = perron(survival + fertility)
    if abs(reproduction.values[0, 0].log()) > 1:
        return reproduction.log() / growth.log()
    ratio = (y.transpose() * (lifetime * w)) / (y.transpose() * (born * w))
    return ratio * _log_over_excess(reproduction) / _log_over_excess(growth)


def lotka_rate(ages: Jet, births: Jet) -> Jet:
    ages, births = (_nonnegative(x if x.shape[1] == 1 else x.transpose()) for x in (ages, births))
    centre, rate = (
        ball(kernel.lotka_rate(_matrix(a), _matrix(b)))
        for a, b in ((ages.centre, births.centre), (ages.values, births.values))
    )
    discount = arb_mat([[(-rate * age).exp() for age in ages.values.entries()]])
    weights = _entrywise_product(discount, births.values.transpose())
    mean_age = (weights * ages.values)[0, 0]
    slopes = {k: discount * s / mean_age for k, s in births.slopes.items()}
    for k, s in ages.slopes.items():
        slopes[k] = slopes.get(k, arb_mat(1, 1)) - weights * s * (rate / mean_age)
    return ages.derived(arb_mat([[centre]]), arb_mat([[rate]]), slopes)


def leslie(fertility: Jet, survival: Jet) -> Jet:
    n = max(fertility.shape)

    def placed(both: arb_mat) -> arb_mat:
        entries = both.entries()
        matrix = arb_mat(n, n, entries[:n] + [0] * (n * n - n))
        for age, rate in enumerate(entries[n:]):
            matrix[min(age + 1, n - 1), age] += rate
        return matrix

    return assembled(n + max(survival.shape), 1, [fertility, survival]).linear(placed)


def _perron_pair(a: arb_mat) -> tuple[arb, arb_mat]:
    """Guesses: inverse iteration from just above the root."""
    n, root = a.nrows(), _root(a).upper()
    system, w = (identity(n) * (root * (1 + 2.0**-40)) - a).mid(), arb_mat(n, 1, [1] * n)
    for _ in range(3):
        w = system.solve(w, nonstop=True, algorithm="approx").mid()
        w = (w / sum(w.entries(), arb(0))).mid()
    return root, w


def _bordered_solution(a: arb_mat, guess: arb, w: arb_mat) -> arb_mat:
    """The true w above the true λ, from (λI - A)(true w - w) + (λ - guess) w = (A - guess) w."""
    n, root = a.nrows(), _root(a)
    misses = [*(a * w - w * guess).entries(), 1 - sum(w.entries(), arb(0))]
    step = solver(_bordered(a, root, w))(arb_mat(n + 1, 1, misses)).entries()
    return arb_mat(n + 1, 1, [*(x + dx for x, dx in zip(w.entries(), step, strict=False)), root])


def _bordered(a: arb_mat, root: arb, w: arb_mat) -> arb_mat:
    rows = (identity(a.nrows()) * root - a).tolist()
    top = [[*row, x] for row, x in zip(rows, w.entries(), strict=True)]
    return arb_mat([*top, [1] * a.nrows() + [0]])


def _root(a: arb_mat) -> arb:
    """The radius of a nonnegative matrix rises with every entry."""

    def at(end: Callable[[arb], arb]) -> arb:
        entries = (max(end(x).fmpq(), fmpq(0)) for x in a.entries())
        return ball(kernel.spectral_radius(Matrix(a.nrows(), a.nrows(), entries)))

    return at(arb.lower).union(at(arb.upper))


def _perron_by_pivot(a: Jet) -> tuple[Jet, Jet]:
    """λ, and w with 1 at the largest diagonal entry: narrower if that one dominates, as in FN."""
    n, one = a.shape[0], a.constant(identity(1))
    if n == 1:
        return a, one
    pivot = max(range(n), key=lambda k: a.centre[k, k].mid())
    rest = [k for k in range(n) if k != pivot]
    inner, into, out = a.part(rest, rest), a.part(rest, [pivot]), a.part([pivot], rest)
    values = _root(a.values)
    inverse = solver(identity(n - 1) * values - inner.values)(identity(n - 1))
    v, w = ([*x.entries()] for x in (out.values * inverse, inverse * into.values))
    v, w = (arb_mat(n, 1, [*x[:pivot], 1, *x[pivot:]]) for x in (v, w))
    scale = (v.transpose() * w)[0, 0]
    slopes = {k: v.transpose() * slope * w / scale for k, slope in a.slopes.items()}
    root = a.derived(arb_mat([[_root(a.centre)]]), arb_mat([[values]]), slopes)
    others = (a.constant(identity(n - 1)) * root - inner).inverse() * into
    order = [*range(1, pivot + 1), 0, *range(pivot + 1, n)]
    return root, assembled(n, 1, [one, others]).part(order, [0])


def _dual_pair(a: Jet) -> tuple[Jet, Jet, Jet]:
    (root, w), (_, v) = perron(a), perron(a.transpose())
    return root, v / (v.transpose() * w), w


def _offspring(survival: Jet, fertility: Jet) -> tuple[Jet, Jet, Jet]:
    """The rows of F and of FN for the classes of newborns, and FN among those classes."""
    rows = _nonnegative(fertility).values.tolist()
    newborn = [i for i, row in enumerate(rows) if not all(x.is_zero() for x in row)]
    if not newborn:
        raise Unresolved("there are no births")
    born = fertility.part(newborn, range(len(rows)))
    lifetime = born * _visits(survival)
    return born, lifetime, lifetime.part(range(len(newborn)), newborn)


def _log_over_excess(x: Jet) -> Jet:
    """log x / (x - 1) falls and is convex."""

    def value(t: arb) -> arb:
        d = t - 1
        return 1 - d / 2 + d * d * arb(0, 1) if abs(d) < _TINY else t.log() / d

    def slope(t: arb) -> arb:
        d = t - 1
        return d * arb(0, 1) - fmpq(1, 2) if abs(d) < _TINY else (1 / t - value(t)) / d

    return x.through(value, slope)


def _visits(survival: Jet) -> Jet:
    if not _root(_nonnegative(survival).values) < 1:
        raise Unresolved("the powers are not seen to die out on the box")
    n = survival.shape[0]

    def at(u: arb_mat) -> arb_mat:
        return (identity(n) - u).solve(identity(n), nonstop=True)

    # The series rises with every entry.
    entries = survival.values.entries()
    low, high = (at(arb_mat(n, n, list(map(end, entries)))) for end in (arb.lower, arb.upper))
    values = arb_mat(n, n, list(map(arb.union, low.entries(), high.entries())))
    slopes = {k: values * slope * values for k, slope in survival.slopes.items()}
    return survival.derived(at(survival.centre), values, slopes)


def _nonnegative(a: Jet) -> Jet:
    if not all(x >= 0 for x in a.values.entries()):
        raise Unresolved("an entry may be negative on the box")
    return a


def _entrywise_product(a: arb_mat, b: arb_mat) -> arb_mat:
    pairs = zip(a.entries(), b.entries(), strict=True)
    return arb_mat(a.nrows(), a.ncols(), [x * y for x, y in pairs])


def _matrix(a: arb_mat) -> Matrix:
    entries = (x.fmpq() if x.is_exact() else Real(lambda x=x: x) for x in a.entries())
    return Matrix(a.nrows(), a.ncols(), entries)
