"""The real root of the Euler–Lotka equation for births at given ages."""

from functools import reduce

from flint import arb, ctx, fmpq

from ..errors import InvalidInput, Undefined
from ..matrix import Matrix
from ..real import Number, Real, ball, certain_sign, sign, total
from .flows import ZERO, vector_entries
from .limits import GUARD_BITS

_NEWTON_STEPS = 200


def lotka_rate(ages: Matrix, net_maternity: Matrix) -> Number:
    """The r with Σ φ(a) e^(-ra) = 1. Ages need not be whole, sorted or evenly spaced."""
    times = vector_entries(ages, "the list of ages")
    births = vector_entries(net_maternity, "net maternity", len(times))
    at_birth, later = [], []
    for number, (age, weight) in enumerate(zip(times, births, strict=True), 1):
        sides = certain_sign(age, "an age"), certain_sign(weight, "a net maternity")
        if min(sides) < 0:
            raise InvalidInput(f"age or net maternity number {number} is negative")
        if sides[1] and sides[0]:
            later.append((age, weight))
        elif sides[1]:
            at_birth.append(weight)
    remainder = 1 - total(at_birth)
    if not later:
        raise Undefined("there are no births after age 0, so no one rate solves the equation")
    if certain_sign(remainder, "1 minus the births at age 0") <= 0:
        raise Undefined("births at age 0 alone replace the population, so no rate is high enough")
    surplus = total(births) - 1
    if isinstance(surplus, fmpq) and surplus == 0:
        return ZERO

    def enclose() -> arb:
        with ctx.workprec(ctx.prec + GUARD_BITS):
            return _root([(ball(age), ball(weight) / ball(remainder)) for age, weight in later])

    def versus(q: fmpq) -> int:
        return sign(surplus if q == 0 else Real(lambda: rate.ball() - q))

    rate = Real(enclose, None, versus)
    return rate


def _root(terms: list[tuple[arb, arb]]) -> arb:
    """The logarithm of the sum is convex in r, and falls at the rate of the mean age."""

    def log_sum_and_mean_age(r: arb) -> tuple[arb, arb]:
        weights = [weight * (-r * age).exp() for age, weight in terms]
        size = sum(weights, arb(0))
        moment = sum((w * age for w, (age, _) in zip(weights, terms, strict=True)), arb(0))
        return size.log(), moment / size

    r = arb(0)
    for _ in range(_NEWTON_STEPS):
        excess, mean_age = log_sum_and_mean_age(r)
        if excess.contains(0):
            break
        r = (r + excess.mid() / mean_age.mid()).mid()
    excess, _ = log_sum_and_mean_age(r)
    # By the mean value theorem the root is r + excess / (a mean age), and that is above the least.
    youngest = reduce(arb.min, (age for age, _ in terms))
    root = r + (excess / youngest).union(arb(0))
    _, mean_age = log_sum_and_mean_age(root)
    closer = r + excess / mean_age
    return closer if closer.rad() < root.rad() else root
