"""True statements about atoms, which is all that a solver for polynomials knows of them."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, permutations

from flint import arb, ctx, fmpq

from ...numeric.elementary import ball_power
from ...numeric.real import fraction
from .atoms import Atoms
from .formulas import Formula, compare, every, iff, implies, some
from .knowledge import Knowledge
from .quotient import ONE, Quotient
from .solver import Model, approximate

Pair = tuple[Quotient, Quotient]  # u and exp(u); a logarithm is the same pair read backwards.

_BITS = 128
_MOST_PAIRS = 7
_FUNCTIONS = ("apply", "slope", "integral", "unknown", "root", "sin", "cos", "floor")


def basic_axioms(knowledge: Knowledge, present: set[int]) -> Iterator[Formula]:
    """Defining equations, signs, enclosures of constants, and that exp rises and is convex at 0."""
    atoms = knowledge.atoms
    for index in sorted(present):
        atom, x = atoms[index], Quotient.generator(index)
        if index in atoms.rules:
            degree, value = atoms.rules[index]
            yield compare(x**degree, "==", value)
        yield knowledge.lemmas.get(index, True)
        if atom.kind in ("exp", "root", "radius"):
            yield compare(x, ">" if atom.kind == "exp" else ">=")
        if atom.kind in ("sin", "cos"):
            yield compare(x * x, "<=", 1)
        if atom.kind == "sin":
            yield compare(x * x, "<=", atom.arguments[0] ** 2)
        if atom.kind in ("exp", "log", "sin", "cos", "pi") and (ends := _bounds(atoms, x)):
            yield every([compare(x - ends[0], ">="), compare(x - ends[1], "<=")])
    for i, j in combinations(sorted(i for i in present if atoms[i].kind in _FUNCTIONS), 2):
        first, second = atoms[i], atoms[j]
        if (first.kind, first.label) == (second.kind, second.label):
            pairs = zip(first.arguments, second.arguments, strict=True)
            same = every(compare(u, "==", v) for u, v in pairs)
            yield implies(same, compare(Quotient.generator(i), "==", Quotient.generator(j)))
    exponentials = exponentials_among(knowledge, present)
    for u, value in exponentials:
        yield _same_sign(u, value - 1)
        yield some([compare(u, "=="), every(_above_tangents(u, value))])
    for (u, left), (v, right) in combinations(exponentials[:_MOST_PAIRS], 2):
        yield _same_sign(u - v, left - right)


def series_axioms(pairs: list[Pair]) -> Iterator[Formula]:
    """Taylor's bounds to the third order, and Padé's to the first."""
    for u, value in pairs:
        for x, exp_x in ((u, value), (-u, 1 / value)):
            yield _same_sign(x, exp_x - (1 + x + x * x / 2))
            yield compare(exp_x, ">=", 1 + x + x * x / 2 + x**3 / 6)
        yield _same_sign(u, u * (value + 1) - 2 * (value - 1))


def convexity_axioms(pairs: list[Pair]) -> Iterator[Formula]:
    """Each value lies above the tangent at each other."""
    for (u, left), (v, right) in permutations(pairs[:_MOST_PAIRS], 2):
        yield compare(left, ">=", right * (1 + u - v))


def axioms_near(pairs: list[Pair], model: Model, spacing: Fraction) -> Iterator[Formula]:
    """Tangents and a chord of exp around the place where the model misjudges it."""
    for u, value in pairs:
        at, claimed = value_in(u, model), value_in(value, model)
        if at is None or claimed is None or abs(at) > 200:
            continue
        if not math.isclose(math.exp(at), min(claimed, Fraction(10**100)), rel_tol=1e-9):
            left = math.floor(at / spacing) * spacing
            (low, high), (next_low, next_high) = _exp_bounds(left), _exp_bounds(left + spacing)
            x = u - left
            yield compare(value, ">=", low * (1 + x))
            yield compare(value, ">=", next_low * (1 + x - spacing))
            yield implies(compare(x, "<="), compare(value - high, "<="))
            inside = every([compare(x, ">="), compare(x - spacing, "<=")])
            yield implies(inside, compare(value, "<=", high + x * ((next_high - high) / spacing)))


def exponentials_among(knowledge: Knowledge, present: set[int]) -> list[Pair]:
    atoms = knowledge.atoms
    found = [
        (u, value)
        for u, value in knowledge.exponentials
        if u.generators | value.generators <= present
        and any(atoms[i].kind in ("exp", "log") for i in u.generators | value.generators)
    ]
    for index in sorted(present):
        atom, x = atoms[index], Quotient.generator(index)
        if atom.kind in ("exp", "log") and atom.arguments[0].constant is None:
            found.append((atom.arguments[0], x) if atom.kind == "exp" else (x, atom.arguments[0]))
    kept: list[Pair] = []
    for u, value in found:
        if all(u != other for other, _ in kept):
            kept.append((u, value))
    return kept


def value_in(value: Quotient, model: Model) -> Fraction | None:
    """About what the model makes of the value."""
    if not value.generators <= model.keys():
        return None
    top, bottom = (
        sum(c * math.prod(approximate(model[i]) ** k for i, k in m) for m, c in part.terms)
        for part in (value.top, value.bottom)
    )
    return Fraction(top) / bottom if bottom else None


def _above_tangents(u: Quotient, value: Quotient) -> list[Formula]:
    return [compare(value, ">", 1 + u), compare(ONE, ">", value * (1 - u))]


def _same_sign(left: Quotient, right: Quotient) -> Formula:
    return every(iff(compare(left, side), compare(right, side)) for side in (">", "<"))


def _exp_bounds(x: Fraction) -> tuple[Fraction, Fraction]:
    with ctx.workprec(20):
        return _ends(arb(fmpq(x.numerator, x.denominator)).exp())


def _ends(ball: arb) -> tuple[Fraction, Fraction]:
    return fraction(ball.lower().fmpq()), fraction(ball.upper().fmpq())


def _bounds(atoms: Atoms, value: Quotient) -> tuple[Fraction, Fraction] | None:
    with ctx.workprec(_BITS):
        ball = _enclosure(atoms, value)
        return _ends(ball) if arb(2) ** -400 < abs(ball) < arb(2) ** 400 else None


def _enclosure(atoms: Atoms, value: Quotient) -> arb:
    """Not finite unless the value is a constant made of elementary functions."""

    def of_atom(index: int) -> arb:
        atom = atoms[index]
        if atom.kind not in ("exp", "log", "sin", "cos", "root"):
            return arb.pi() if atom.kind == "pi" else arb.nan()
        x = _enclosure(atoms, atom.arguments[0])
        return x.root(atom.label) if atom.kind == "root" else getattr(x, atom.kind)()

    def of_polynomial(polynomial: Quotient) -> arb:
        parts = (
            math.prod(
                (ball_power(balls[i], k) for i, k in m), start=arb(c.numerator) / c.denominator
            )
            for m, c in polynomial.terms
        )
        return sum(parts, arb(0))

    balls = {index: of_atom(index) for index in value.generators}
    return of_polynomial(value.top) / of_polynomial(value.bottom)
