"""Demographic functions in terms of others, so that they can be differentiated.

Each tree equals its function near every point at which the tree has a value.
"""

from ..tree import Binary, Comparison, Expr, Index, Lambda, Name, Numeral, call, times

_ZERO, _ONE = Numeral.of(0), Numeral.of(1)


def net_reproduction(u: Expr, f: Expr) -> Expr:
    return call("spectral_radius", times(f, _visits(u)))


def type_reproduction(k: Expr, states: Expr) -> Expr:
    chosen = times(call("projector", _order(k), states), k)
    return net_reproduction(Binary("-", k, chosen), chosen)


def life_expectancy(u: Expr) -> Expr:
    return times(call("transpose", _visits(u)), call("ones", _order(u)))


def generation_time(u: Expr, f: Expr) -> Expr:
    growth = call("spectral_radius", Binary("+", u, f))
    return Binary("/", call("log", net_reproduction(u, f)), call("log", growth))


def mean_age_of_mothers(u: Expr, f: Expr) -> Expr:
    a = Binary("+", u, f)
    births = call("trace", times(call("transpose", sensitivity(a)), f))
    return Binary("/", call("spectral_radius", a), births)


def reproductive_value(a: Expr) -> Expr:
    v = call("stable_distribution", call("transpose", a))
    return Binary("/", v, Index(v, (_ONE,)))


def sensitivity(a: Expr) -> Expr:
    v, w = (call("stable_distribution", x) for x in (call("transpose", a), a))
    return Binary("/", times(v, call("transpose", w)), call("dot", v, w))


def slope_of_radius(a: Expr, da: Expr) -> Expr:
    return call("trace", times(call("transpose", call("sensitivity", a)), da))


def slope_of_distribution(a: Expr, da: Expr) -> Expr:
    """Solves (λI - A) dw = (dA - dλ) w, where the entries of dw sum to 0."""
    w, ones = call("stable_distribution", a), call("ones", _order(a))
    shifted = Binary("-", times(call("spectral_radius", a), _identity(a)), a)
    system = Binary("+", shifted, times(w, call("transpose", ones)))
    return times(
        call("inverse", system), Binary("-", times(da, w), times(slope_of_radius(a, da), w))
    )


def slope_of_lotka_rate(ages: Expr, births: Expr, d_ages: Expr, d_births: Expr) -> Expr:
    """From the Euler–Lotka equation, by the implicit function theorem."""
    k, rate = "#age", call("lotka_rate", ages, births)
    age, birth, d_age, d_birth = (Index(x, (Name(k),)) for x in (ages, births, d_ages, d_births))

    def discounted(term: Expr) -> Expr:
        body = Binary("/", term, call("exp", times(rate, age)))
        return call("sum", Lambda(k, body), _ONE, _order(call("diagonal", ages)))

    rise = Binary("-", d_birth, times(rate, birth, d_age))
    return Binary("/", discounted(rise), discounted(times(age, birth)))


def _identity(a: Expr) -> Expr:
    return call("identity", _order(a))


def _order(a: Expr) -> Expr:
    return call("trace", Binary("^", a, _ZERO))


def _visits(u: Expr) -> Expr:
    """Without a value unless the powers die out."""
    dies_out = Comparison((call("spectral_radius", u), _ONE), ("<",))
    unit = call("identity", call("piecewise", _order(u), dies_out))
    return call("inverse", Binary("-", unit, u))
