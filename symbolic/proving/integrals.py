"""Definite integrals: by a verified antiderivative, or else as an atom with a fixed lower end."""

from contextlib import nullcontext, suppress
from functools import reduce

from .antiderivatives import Antiderivatives, Term
from .case import Case, Remark, Varies
from .derivatives import Derivatives
from .elementary import Elementary
from .formulas import SIGNS, Formula, compare, every, implies, some, test
from .limits import Limits
from .quotient import ONE, ZERO, Quotient
from .spectra import Spectra
from .stops import Unsupported
from .values import (
    Extended,
    Function,
    Grid,
    Infinite,
    Value,
    collapsed,
    entrywise,
    finite,
    finite_grid,
    grid,
)

_MOST_SPLITS = 6
_FATES = ("converges", "diverges to oo", "diverges to -oo", "has no value")


def _sum(left: Extended, right: Extended) -> Extended:
    if isinstance(left, Quotient) and isinstance(right, Quotient):
        return left + right
    if left == -right:
        raise Unsupported("parts of an integral diverge in opposite directions")
    return left if isinstance(left, Infinite) else right


class Integrals:
    def __init__(self, case: Case, elementary: Elementary, spectra: Spectra) -> None:
        self._case, self._atoms, self._elementary = case, case.atoms, elementary
        self.derivatives = Derivatives(case, elementary, spectra, self._on_closed_range)
        self.limits = Limits(case, elementary, self.derivatives)
        self._integrands: list[tuple[Quotient, Quotient]] = []

    def integral(self, function: Function, a: Extended, b: Extended) -> Value:
        try:
            value = self._on_closed_range(function, a, b)
        except Unsupported:
            order = self._order(a, b)
            if order == 0 and isinstance(a, Infinite):
                raise
            if order == 0:
                with self._case.obliged(), suppress(Unsupported):
                    return entrywise(lambda _: ZERO, function(finite(a)))
                return ZERO
            low, high = (a, b) if order > 0 else (b, a)
            value = self._in_pieces(function, low, high, _MOST_SPLITS)
            value = value if order > 0 else entrywise(lambda x: -x, value)
        if not (isinstance(value, Quotient) and value.is_atom and self._is_integral(value)):
            self._case.note("The integral from {} to {} is {}.", a, b, value)
        return value

    def _is_integral(self, atom: Quotient) -> bool:
        return self._atoms[atom.index].kind in ("integral", "improper")

    def _order(self, a: Extended, b: Extended) -> int:
        if isinstance(a, Quotient) and isinstance(b, Quotient):
            return self._case.sign(b - a)
        x, y = (end.direction if isinstance(end, Infinite) else 0 for end in (a, b))
        return (y > x) - (y < x)

    def _in_pieces(self, function: Function, a: Extended, b: Extended, splits: int) -> Value:
        """For a < b. The ends may be singular, and the range is cut where a condition changes."""
        try:
            return self._over(function, a, b, is_open=True)
        except Varies as varies:
            if not splits:
                raise
            t, inside = self._atoms.get("bound", len(self._case.binders)), []
            for factor, _ in varies.value.factors[1]:
                if (line := self._line(factor, t)) and self._case.decide(compare(line[1], "!=")):
                    root = -line[0] / line[1]
                    inside.append(self._order(a, root) > 0 and self._order(root, b) > 0)
                    if inside[-1]:
                        left = grid(self._in_pieces(function, a, root, splits - 1))
                        right = grid(self._in_pieces(function, root, b, splits - 1))
                        return collapsed(Grid(*left.shape, map(_sum, left.entries, right.entries)))
            if not self._atoms.depends(varies.value, t):
                raise
            # What was decided about the ends just now may settle the sign.
            return self._in_pieces(function, a, b, splits - 1 if inside else 0)

    def _line(self, value: Quotient, t: Quotient) -> list[Quotient] | None:
        """The intercept and the slope, if the value is of the first degree in t."""
        parts = value.coefficients(t.index)
        return parts if len(parts) == 2 and t.index not in self._atoms.below(parts) else None

    def _on_closed_range(self, function: Function, a: Extended, b: Extended) -> Value:
        return self._over(function, a, b, is_open=False)

    def _confine(self, t: Quotient, a: Extended, b: Extended, *, is_open: bool) -> None:
        """An open range has a < b; the ends of a closed one may come in either order."""

        def within(low: Extended, high: Extended) -> list[Formula]:
            return [
                end.direction == side
                if isinstance(end, Infinite)
                else compare(side * (end - t), ">" if is_open else ">=")
                for end, side in ((low, -1), (high, 1))
            ]

        if isinstance(a, Infinite) and a == b:
            raise Unsupported("both ends of an integral are the same infinity")
        case, ends = self._case, [end for end in (a, b) if isinstance(end, Quotient)]
        orders = [(a, b), (b, a)]
        if is_open or (len(ends) == 2 and -1 not in case.knowledge.signs(ends[1] - ends[0])):
            del orders[1]
        case.assume(some(every(within(*order)) for order in orders))
        signs = set().union(
            *({e.direction} if isinstance(e, Infinite) else case.knowledge.signs(e) for e in (a, b))
        )
        if not SIGNS["!="] <= signs:
            case.assume(test(t, frozenset(signs - {0} if is_open else signs)))

    def _over(self, function: Function, a: Extended, b: Extended, *, is_open: bool) -> Value:
        with self._case.binder() as binder:
            t = binder.variable
            self._confine(t, a, b, is_open=is_open)
            integrand = finite_grid(function(t))
            search = Antiderivatives(self._case, self._elementary, self.derivatives, t)
            parts = [search.of(entry) for entry in integrand.entries]
        values = []
        for entry, (found, rest) in zip(integrand.entries, parts, strict=True):
            if found:
                self._case.note(
                    "{} is continuous on the range, and differentiating it gives {}.",
                    found,
                    reduce(lambda value, term: value - term[0] * term[1], rest, entry),
                )
            upper = self._at_end(found, t, b, -1 if is_open else 0)
            value = _sum(upper, -self._at_end(found, t, a, int(is_open)))
            # Only if nothing else can make up for it is the whole undefined when this part is.
            is_decisive = len(rest) == 1 and isinstance(value, Quotient)
            with nullcontext() if is_decisive else self._case.obliged():
                values.append(reduce(_sum, (self._unsolved(term, t, a, b) for term in rest), value))
        return collapsed(Grid(*integrand.shape, values))

    def _at_end(self, found: Quotient, t: Quotient, end: Extended, side: int) -> Extended:
        """`side` is that on which the range lies, or 0 if the end has to be a regular point."""

        def at(x: Quotient) -> Quotient:
            return self.derivatives.substitute(found, {t: x})

        if not found:
            return ZERO
        if isinstance(end, Quotient):
            try:
                return at(end)
            except Unsupported:
                if not side:
                    raise
        return self.limits.from_one_side(at, end, side)

    def _unsolved(self, term: Term, t: Quotient, a: Extended, b: Extended) -> Extended:
        coefficient, integrand = term
        is_improper = Infinite in (type(a), type(b))
        if is_improper and not self._case.decide(compare(coefficient, "!=")):
            return ZERO
        value = self._with_plain_argument(integrand, t, a, b)
        if value is None:
            value = self._from_a_base(integrand, t, a, b)
        return self._scaled(value, coefficient)

    def _scaled(self, value: Extended, factor: Quotient, shift: Quotient = ZERO) -> Extended:
        if isinstance(value, Infinite):
            return Infinite(value.direction * self._case.sign(factor))
        return value * factor + shift

    def _with_plain_argument(
        self, integrand: Quotient, t: Quotient, a: Extended, b: Extended
    ) -> Extended | None:
        """Substitute s = αt + β if that is the argument of every unspecified function."""
        atoms, substitute = self._atoms, self.derivatives.substitute
        applied = (atoms[i] for i in atoms.below([integrand]) if atoms[i].kind == "apply")
        arguments = {atom.arguments[0] for atom in applied if atoms.depends(atom.arguments[0], t)}
        if len(arguments) != 1 or t in arguments or not (line := self._line(arguments.pop(), t)):
            return None
        shift, slope = line
        if not self._case.decide(compare(slope, "!=")):
            if not atoms.is_zero(slope):
                return None
            return self._on_closed_range(lambda s: substitute(integrand, {t: s}), a, b)
        return self._on_closed_range(
            lambda s: substitute(integrand, {t: (s - shift) / slope}) / slope,
            *(self._scaled(end, slope, shift) for end in (a, b)),
        )

    def _from_a_base(self, integrand: Quotient, t: Quotient, a: Extended, b: Extended) -> Extended:
        """Integrals from one base add up and cancel as they should."""
        for base in (ZERO, ONE, *(end for end in (a, b) if isinstance(end, Quotient))):
            try:
                forms = [self._known_form(integrand, t, base, end) for end in (a, b)]
            except Unsupported:
                continue
            self._case.given("An integral of a continuous function is additive over its range.")
            return _sum(self._from(forms[1], base, b), -self._from(forms[0], base, a))
        raise Unsupported("an integrand is not shown to be continuous up to the ends of its range")

    def _known_form(
        self, integrand: Quotient, t: Quotient, base: Quotient, end: Extended
    ) -> tuple[tuple[Quotient, Quotient], frozenset[int]]:
        """The integrand as it was first met, and its signs; it must be continuous on the range."""
        substitute = self.derivatives.substitute
        with self._case.binder() as binder:
            s = binder.variable
            self._confine(s, base, end, is_open=False)
            form = substitute(integrand, {t: s})
            signs = self._case.knowledge.signs(form)
            for variable, known in self._integrands:
                with suppress(Unsupported):
                    is_free = variable == s or not self._atoms.depends(known, s)
                    if is_free and self._atoms.is_zero(substitute(known, {variable: s}) - form):
                        return (variable, known), signs
            self._integrands.append((s, form))
            return (s, form), signs

    def _from(
        self, form: tuple[tuple[Quotient, Quotient], frozenset[int]], base: Quotient, end: Extended
    ) -> Extended:
        case, atoms, ((t, integrand), signs) = self._case, self._atoms, form
        bound = [
            i for i in sorted(atoms.below([integrand]) - {t.index}) if atoms[i].kind == "bound"
        ]
        parameters = [Quotient.generator(index) for index in bound]
        if isinstance(end, Infinite):
            if parameters or case.is_bound(base):
                raise Unsupported("an improper integral without a closed form has a parameter")
            tail = atoms.get("improper", (t, integrand, end), [base])
            fate = case.choose(tail, len(_FATES))
            case.record.append(Remark("case", "{} " + _FATES[fate], (tail,)))
            case.require(fate != 3, "an improper integral without a value")
            return (tail, Infinite(), -Infinite())[fate]
        if atoms.is_zero(end - base):
            return ZERO
        value = atoms.get("integral", (t, integrand), [base, end, *parameters])
        if not SIGNS["!="] <= signs:
            case.given("The integral of a positive function is positive.")
            case.assume(some([compare(end, "==", base), test(value * (end - base), signs)]))
            case.assume(implies(compare(end, "==", base), compare(value, "==")))
        return value
