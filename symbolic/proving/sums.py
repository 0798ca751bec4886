"""Sums and products over whole numbers: term by term, or by a verified antidifference."""

from functools import partial, reduce

from .antiderivatives import Antiderivatives
from .arithmetic import Arithmetic
from .case import Case
from .elementary import Elementary
from .formulas import compare, every
from .limits import Limits
from .quotient import ONE, ZERO, Quotient
from .stops import TooLarge, Unsupported
from .values import Extended, Function, Infinite, Value, finite, whole

_MOST_TERMS = 300


class Sums:
    def __init__(
        self, case: Case, elementary: Elementary, arithmetic: Arithmetic, limits: Limits
    ) -> None:
        self._case, self._elementary = case, elementary
        self._operate, self._limits = arithmetic.operate, limits

    def sum(self, function: Function, first: Quotient, last: Extended) -> Value:
        count = (last - first).constant if isinstance(last, Quotient) else None
        if first.constant is not None and count is not None and count < _MOST_TERMS:
            return reduce(
                partial(self._operate, "+"), self._terms(function, first, first + count, ZERO)
            )
        if last == -Infinite() or not all(map(self._is_whole, (first, last))):
            raise Unsupported("the ends of a sum are not known to be whole numbers")
        if isinstance(last, Quotient):
            self._case.ensure(compare(last, ">=", first), "an empty sum")
        try:
            value = self._telescoped(function, first, last)
        except Unsupported:
            if isinstance(last, Quotient):
                raise
            # 0^k is 1 at first and 0 from then on.
            value = self._operate("+", function(first), self._telescoped(function, first + 1, last))
        self._case.note("The sum from {} to {} is {}.", first, last, value)
        return value

    def product(self, function: Function, first: Quotient, last: Quotient) -> Value:
        return reduce(partial(self._operate, "*"), self._terms(function, first, last, ONE))

    @staticmethod
    def _terms(function: Function, first: Quotient, last: Quotient, empty: Quotient) -> list[Value]:
        if whole(last) - whole(first) >= _MOST_TERMS:
            raise TooLarge("a product has too many factors")
        return [function(Quotient.of(k)) for k in range(whole(first), whole(last) + 1)] or [empty]

    def _is_whole(self, end: Extended) -> bool:
        return isinstance(end, Infinite) or (
            end.denominator.is_one()
            and all(self._case.atoms[index].kind == "integer" for index in end.generators)
            and all(number.denominator == 1 for _, number in end.terms)
        )

    def _telescoped(self, function: Function, first: Quotient, last: Extended) -> Extended:
        """The summand is read as a function of a real variable, and must be one formula."""
        case, derivatives = self._case, self._limits.derivatives
        with case.binder() as binder:
            k = binder.variable
            is_below = isinstance(last, Infinite) or compare(k, "<=", last)
            case.assume(every([compare(k, ">=", first), is_below]))
            if -1 not in (signs := case.knowledge.signs(first)):
                case.assume(compare(k, ">=" if 0 in signs else ">"))
            summand = finite(function(k))
            found = Antiderivatives(case, self._elementary, derivatives, k).antidifference(summand)
        case.note("Each term {} is a difference of successive values of {}.", summand, found)

        def at(x: Quotient) -> Quotient:
            return derivatives.substitute(found, {k: x})

        end = (
            at(last + 1) if isinstance(last, Quotient) else self._limits.from_one_side(at, last, 1)
        )
        return self._operate("-", end, at(first))
