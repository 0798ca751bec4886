"""Limits, from the leading term of a value as a variable tends to 0 or to infinity."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from .atoms import evaluate
from .case import Case
from .derivatives import Derivatives
from .elementary import Elementary
from .formulas import compare, every
from .quotient import ONE, ZERO, Quotient, product, total
from .stops import Unsupported, spend
from .values import Extended, Function, Infinite, Value, entrywise, finite, grid

# Exponents of: one function that outgrows every exp(ct), then exp(t), t and log t.
Scale = tuple[Quotient, ...]

_FLAT: Scale = (ZERO,) * 4
_HIGHEST_TAYLOR_ORDER = 6


@dataclass(frozen=True)
class _Leading:
    """value / scale tends to the coefficient; if that is None, it is only known to be bounded."""

    scale: Scale
    coefficient: Quotient | None
    is_exact: bool = False


def _scale(place: int, exponent: Quotient) -> Scale:
    return tuple(exponent if k == place else ZERO for k in range(4))


def _difference(left: Scale, right: Scale) -> Scale:
    return tuple(x - y for x, y in zip(left, right, strict=True))


class Limits:
    def __init__(self, case: Case, elementary: Elementary, derivatives: Derivatives) -> None:
        self.case, self.elementary, self.derivatives = case, elementary, derivatives

    def limit(self, function: Function, place: Extended) -> Value:
        value = self.from_one_side(function, place, 1)
        if isinstance(place, Quotient):
            sides = grid(value).entries, grid(self.from_one_side(function, place, -1)).entries
            agree = every(
                compare(x, "==", y) if type(x) is type(y) is Quotient else x == y
                for x, y in zip(*sides, strict=True)
            )
            self.case.require(agree, "limits from the left and the right that differ")
        self.case.note("By its leading terms, the limit at {} is {}.", place, value)
        return value

    def from_one_side(self, function: Function, place: Extended, side: int) -> Value:
        """From above for side 1, from below for -1; an infinite place has only one side."""

        def at_distance(h: Quotient) -> Value:
            return function(
                place.direction / h if isinstance(place, Infinite) else place + side * h
            )

        routes = [(_NearZero, at_distance), (_NearInfinity, lambda t: at_distance(1 / t))]
        first, second = reversed(routes) if isinstance(place, Infinite) else routes
        try:
            return self.tending(*first)
        except Unsupported:
            return self.tending(*second)

    def tending(self, route: "type[_Route]", function: Function) -> Value:
        with self.case.binder() as binder:
            analysis = route(self, binder.variable)
            binder.sign = analysis.sign
            return entrywise(analysis.limit, function(binder.variable))


class _Route:
    def __init__(self, limits: Limits, t: Quotient) -> None:
        self.limits, self.case, self.atoms, self.t = limits, limits.case, limits.case.atoms, t

    def of_polynomial(self, polynomial: Quotient) -> _Leading:
        raise NotImplementedError

    def leading(self, value: Quotient) -> _Leading:
        value = self.atoms.reduce(value)
        top, bottom = self.of_polynomial(value.top), self.of_polynomial(value.bottom)
        if not bottom.coefficient:
            raise Unsupported("the leading term of a denominator was not found")
        ratio = None if top.coefficient is None else top.coefficient / bottom.coefficient
        return _Leading(_difference(top.scale, bottom.scale), ratio, top.is_exact)

    def growth(self, scale: Scale) -> int:
        return next(filter(None, map(self.case.sign, scale)), 0)

    def sign(self, value: Quotient) -> int:
        term = self.leading(value)
        if not (term.coefficient or term.is_exact):
            raise Unsupported("the sign of a value close to a limit was not found")
        return self.case.sign(term.coefficient or ZERO)

    def limit(self, value: Extended) -> Extended:
        if isinstance(value, Infinite) or not self.atoms.depends(value, self.t):
            return value
        term = self.leading(value)
        if (term.is_exact and not term.coefficient) or (growth := self.growth(term.scale)) < 0:
            return ZERO
        if growth == 0 and term.coefficient is not None:
            return term.coefficient
        if not term.coefficient:
            raise Unsupported("the leading term of a limit was not found")
        return Infinite(self.case.sign(term.coefficient))


class _NearZero(_Route):
    """t falls to 0: the first derivative that is not zero there leads."""

    def __init__(self, limits: Limits, t: Quotient) -> None:
        super().__init__(limits, t)
        self.case.assume(every([compare(t, ">"), compare(t, "<", 1)]))

    def of_polynomial(self, polynomial: Quotient) -> _Leading:
        derivatives = self.limits.derivatives
        for order in range(_HIGHEST_TAYLOR_ORDER + 1):
            if self.atoms.is_zero(polynomial):
                return _Leading(_FLAT, ZERO, is_exact=True)
            at_zero = derivatives.substitute(polynomial, {self.t: ZERO})
            scale = _scale(2, Quotient.of(-order))
            if self.case.decide(compare(at_zero, "!=")):
                return _Leading(scale, at_zero / math.factorial(order))
            try:
                polynomial = derivatives.derivative(polynomial, self.t)
                derivatives.substitute(polynomial, {self.t: ZERO})
            except Unsupported:
                return _Leading(scale, ZERO)
            self.case.given("Taylor's theorem.")
        raise Unsupported("too many derivatives vanish at a limit")


class _NearInfinity(_Route):
    """t grows without end: each atom is compared with powers of exp(t), t and log t."""

    def __init__(self, limits: Limits, t: Quotient) -> None:
        super().__init__(limits, t)
        self.case.assume(compare(t, ">", 1))
        self._of_atoms: dict[int, _Leading] = {}
        self._fast_exponent: Quotient | None = None

    def leading(self, value: Quotient) -> _Leading:
        """Exponentials that are factors of the whole are taken together, since they may cancel."""
        value, exponent = self.atoms.reduce(value), ZERO
        for factor, k in value.factors[1]:
            if factor.is_atom and self.atoms[factor.index].kind == "exp":
                (u,) = self.atoms[factor.index].arguments
                if self.atoms.depends(u, self.t) and self._exactly(u) is None:
                    value, exponent = value / factor**k, exponent + u * k
        split = cache(self._with_growth_split_off)
        rest = super().leading(evaluate(value.top, split) / evaluate(value.bottom, split))
        if not exponent or (rest.is_exact and not rest.coefficient):
            return rest
        part = self._exp(exponent)
        scale = tuple(x + y for x, y in zip(rest.scale, part.scale, strict=True))
        return _Leading(scale, rest.coefficient and rest.coefficient * finite(part.coefficient))

    def _with_growth_split_off(self, index: int) -> Quotient:
        """log u as a multiple of t and of log t, plus a logarithm that converges."""
        atom, x, t = self.atoms[index], Quotient.generator(index), self.t
        if atom.kind != "log" or atom.arguments[0] == t or not self.atoms.depends(x, t):
            return x
        fast, rate, power, logs = self._nonzero_leading(atom.arguments[0]).scale
        if fast or logs:
            raise Unsupported("a logarithm grows at a rate that is not on the scale")
        growth = rate * t + power * self.atoms.get("log", "", [t])
        rest = self.atoms.reduce(atom.arguments[0] / self.limits.elementary.finite_exp(growth))
        return growth + self.atoms.get("log", "", [rest])

    def of_polynomial(self, polynomial: Quotient) -> _Leading:
        for index in sorted(polynomial.generators - self._of_atoms.keys()):
            self._of_atoms[index] = self._of_atom(Quotient.generator(index))
        groups: dict[Scale, list[_Leading]] = {}
        for monomial, number in polynomial.terms:
            spend()
            parts = [(self._of_atoms[index], k) for index, k in monomial]
            scale = tuple(total(part.scale[place] * k for part, k in parts) for place in range(4))
            factors = [p.coefficient**k for p, k in parts if p.coefficient is not None]
            coefficient = product(factors) * number if len(factors) == len(parts) else None
            is_exact = all(part.is_exact for part, _ in parts)
            groups.setdefault(scale, []).append(_Leading(scale, coefficient, is_exact))
        while groups:
            self.case.given(
                "exp(ct) outgrows every power of t for c > 0, and t every power of log t."
            )
            best = self._largest(list(groups))
            members = [member for scale in best for member in groups.pop(scale)]
            if any(member.coefficient is None for member in members):
                return _Leading(best[0], None)
            coefficient = total(member.coefficient or ZERO for member in members)
            if self.case.decide(compare(coefficient, "!=")):
                return _Leading(best[0], coefficient)
            if not all(member.is_exact for member in members):
                return _Leading(best[0], ZERO)
        return _Leading(_FLAT, ZERO, is_exact=True)

    def _largest(self, scales: list[Scale]) -> list[Scale]:
        best = scales[:1]
        for scale in scales[1:]:
            if (side := self.growth(_difference(scale, best[0]))) >= 0:
                best = [scale] if side else [*best, scale]
        return best

    def _of_atom(self, x: Quotient) -> _Leading:
        atom, t = self.atoms[x.index], self.t
        if x == t or not self.atoms.depends(x, t):
            return _Leading(_scale(2, ONE), ONE, True) if x == t else _Leading(_FLAT, x, True)
        rules: dict[str, Callable[[Quotient], _Leading]] = {"exp": self._exp, "log": self._log}
        if atom.kind in rules:
            return rules[atom.kind](atom.arguments[0])
        if atom.kind == "root":
            base = self._nonzero_leading(atom.arguments[0])
            size = self.limits.elementary.finite_power(finite(base.coefficient), ONE / atom.label)
            return _Leading(tuple(k / atom.label for k in base.scale), size, atom.arguments[0] == t)
        if atom.kind == "integral" and t in atom.arguments[2:]:
            raise Unsupported("a limit is taken under an integral")
        places = [self._inner_limit(argument) for argument in atom.arguments]
        if atom.kind != "integral" and any(isinstance(place, Infinite) for place in places):
            if atom.kind in ("sin", "cos"):
                return _Leading(_FLAT, None)
            raise Unsupported("the limit of an unspecified function at infinity is needed")
        with self.case.obliged():
            return _Leading(_FLAT, self.limits.derivatives.rebuilt(atom, places, {}))

    def _exactly(self, u: Quotient) -> _Leading | None:
        """exp(u), if u is a multiple of t or of log t."""
        for place, unit in ((1, self.t), (2, self.atoms.get("log", "", [self.t]))):
            if not self.atoms.depends(u / unit, self.t):
                return _Leading(_scale(place, u / unit), ONE, True)
        return None

    def _exp(self, u: Quotient) -> _Leading:
        if exact := self._exactly(u):
            return exact
        rate = self._inner_limit(u / self.t)
        if isinstance(rate, Quotient):
            rest = finite(self._inner_limit(u - rate * self.t))
            return _Leading(_scale(1, rate), self.limits.elementary.finite_exp(rest))
        self._fast_exponent = self._fast_exponent or u * rate.direction
        if self.atoms.depends(times := u / self._fast_exponent, self.t):
            raise Unsupported("two functions that outgrow every exponential are compared")
        return _Leading(_scale(0, times), ONE, True)

    def _log(self, u: Quotient) -> _Leading:
        if u == self.t:
            return _Leading(_scale(3, ONE), ONE, True)
        with self.case.obliged():
            return _Leading(_FLAT, self.limits.elementary.finite_log(finite(self._inner_limit(u))))

    def _nonzero_leading(self, value: Quotient) -> _Leading:
        term = self.leading(value)
        if not term.coefficient:
            raise Unsupported("the leading term under a root or a logarithm was not found")
        self.case.ensure(compare(term.coefficient, ">"), "a negative leading term")
        return term

    def _inner_limit(self, value: Quotient) -> Extended:
        try:
            return self.limit(value)
        except Unsupported:
            substitute = self.limits.derivatives.substitute
            return self.limits.tending(_NearZero, lambda h: substitute(value, {self.t: 1 / h}))
