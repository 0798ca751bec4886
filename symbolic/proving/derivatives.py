"""Substitution for bound variables, and derivatives in them.

Every atom that may depend on a bound variable is continuous wherever it is defined. So a value is
continuous at a point if it can be substituted there, and the other rules of calculus rely on that.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from .atoms import Atom, evaluate
from .case import Case
from .elementary import Elementary
from .formulas import compare, some, test
from .quotient import ONE, ZERO, Quotient, total
from .spectra import Spectra
from .stops import Unsupported, spend
from .values import Extended, Function, Grid, Infinite, Value, entrywise, finite, grid

Integrate = Callable[[Function, Extended, Extended], Value]


class Derivatives:
    """`integrate` must insist that the integrand be continuous on the closed range."""

    def __init__(
        self, case: Case, elementary: Elementary, spectra: Spectra, integrate: Integrate
    ) -> None:
        self._case, self._atoms = case, case.atoms
        self._elementary, self._spectra, self._integrate = elementary, spectra, integrate

    def substitute(self, value: Quotient, points: Mapping[Quotient, Quotient]) -> Quotient:
        """Raises Unsupported unless the result is shown to be defined."""
        changing = {variable.index for variable in points}

        @cache
        def of_atom(index: int) -> Quotient:
            x = Quotient.generator(index)
            if index in changing or not changing & self._atoms.below([x]):
                return points.get(x, x)
            atom = self._atoms[index]
            return self.rebuilt(atom, [of_value(u) for u in atom.arguments], points)

        def of_value(given: Quotient) -> Quotient:
            spend(10)
            top, bottom = (evaluate(part, of_atom) for part in (given.top, given.bottom))
            return self._atoms.reduce(self._elementary.divide(top, bottom))

        with self._case.obliged():
            return of_value(value)

    def rebuilt(
        self, atom: Atom, arguments: Sequence[Any], points: Mapping[Quotient, Quotient]
    ) -> Quotient:
        """The atom's function at other arguments; `points` go into the integrand of an integral."""
        elementary, label = self._elementary, atom.label
        match atom.kind:
            case "exp":
                return elementary.finite_exp(*arguments)
            case "log":
                return elementary.finite_log(*arguments)
            case "root":
                return elementary.finite_power(arguments[0], ONE / label)
            case "cos" | "sin":
                return elementary.cos_sin(*arguments)[atom.kind == "sin"]
            case "apply" | "slope":
                return self._atoms.get(atom.kind, label, arguments)
            case "radius":
                order = math.isqrt(len(arguments))
                return self._spectra.radius(Grid(order, order, arguments))
            case "integral":
                t, integrand = label
                value = self._integrate(
                    lambda x: self.substitute(integrand, {**points, t: x}), *arguments[:2]
                )
                return finite(value)
        raise Unsupported("an unknown function depends on a bound variable")

    def derivative(
        self, value: Quotient, x: Quotient, *, slopes: bool = False, formal: bool = False
    ) -> Quotient:
        """In the variable of an open binder. With `slopes`, m′ stands for a derivative that may
        not exist; with `formal`, a root may be zero. Either leaves the caller something to show.
        """

        def of_value(given: Quotient) -> Quotient:
            varying = [i for i in given.generators if self._atoms.depends(Quotient.generator(i), x)]
            return total(given.partial(i) * of_atom(i) for i in sorted(varying))

        @cache
        def of_atom(index: int) -> Quotient:
            spend()
            atom, itself = self._atoms[index], Quotient.generator(index)
            if itself == x:
                return ONE
            if atom.kind == "radius":
                pairs = zip(self._spectra.slope(itself).entries, atom.arguments, strict=True)
                return total(slope * of_value(entry) for slope, entry in pairs)
            if atom.kind == "integral":
                return self._leibniz(atom, x, of_value)
            if atom.kind == "apply" and not slopes:
                raise Unsupported("a continuous function need not be differentiable")
            if atom.kind == "root" and not formal:
                self._case.ensure(compare(atom.arguments[0], "!="), "the slope of a root at zero")
            return self._outer_slope(atom, itself) * of_value(atom.arguments[0])

        return of_value(value)

    def _outer_slope(self, atom: Atom, itself: Quotient) -> Quotient:
        match atom.kind:
            case "exp":
                return itself
            case "log":
                return 1 / atom.arguments[0]
            case "root":
                return itself / (atom.arguments[0] * atom.label)
            case "sin":
                return self._atoms.get("cos", "", atom.arguments)
            case "cos":
                return -self._atoms.get("sin", "", atom.arguments)
            case "apply":
                return self._atoms.get("slope", atom.label, atom.arguments)
        raise Unsupported("the derivative of an unknown function is needed")

    def _leibniz(self, atom: Atom, x: Quotient, slope: Callable[[Quotient], Quotient]) -> Quotient:
        (t, integrand), (start, end, *parameters) = atom.label, atom.arguments
        self._case.given(
            "The fundamental theorem of calculus and Leibniz's rule, for an integrand that is "
            "continuous on a closed range."
        )
        found = ZERO
        for limit, side in ((end, 1), (start, -1)):
            if speed := slope(limit):
                found += self.substitute(integrand, {t: limit}) * speed * side
        if x in parameters:
            found += finite(
                self._integrate(
                    lambda s: self.derivative(self.substitute(integrand, {t: s}), x), start, end
                )
            )
        return found

    def diff(self, function: Function, point: Quotient) -> Value:
        case = self._case
        with case.binder() as binder:
            x = binder.variable

            def at_point(value: Quotient) -> Quotient:
                return self.substitute(value, {x: point})

            def sign_nearby(value: Quotient) -> int:
                if not (side := case.sign(at_point(value))):
                    raise Unsupported("a derivative is taken where a formula changes its branch")
                return side

            def slope_of(value: Extended) -> Quotient:
                case.require(not isinstance(value, Infinite), "the derivative of oo")
                return self.derivative(finite(value), x, slopes=True)

            binder.at_point, binder.sign = at_point, sign_nearby
            if (signs := case.knowledge.signs(point)) in ({1}, {-1}):
                case.assume(test(x, signs))
            body = function(x)
            slope = entrywise(slope_of, body)
        self._check_slopes(grid(body), grid(slope), x, point)
        result = entrywise(at_point, slope)
        case.note("By the rules of differentiation, the derivative is {}.", result)
        return result

    def _check_slopes(self, body: Grid, slope: Grid, x: Quotient, point: Quotient) -> None:
        """The chain rule needs each unspecified function to be differentiable at its argument.

        If there is only one, and it counts in the result, then by the implicit function theorem
        the whole has no derivative otherwise.
        """
        case, atoms = self._case, self._atoms
        rough = [
            atoms[index]
            for index in sorted(atoms.below(body.entries))
            if atoms[index].kind == "apply" and atoms.depends(Quotient.generator(index), x)
        ]
        for atom in rough:
            argument = self.substitute(atom.arguments[0], {x: point})
            if case.is_bound(argument):
                raise Unsupported("a continuous function need not be differentiable")
            exists = compare(atoms.get("differentiable", atom.label, [argument]), ">")
            index = atoms.get("slope", atom.label, atom.arguments).index
            weights = (self.substitute(entry.partial(index), {x: point}) for entry in slope.entries)
            is_needed = len(rough) == 1 and case.decide(some(compare(w, "!=") for w in weights))
            (case.require if is_needed else case.ensure)(exists, "a function without a derivative")
