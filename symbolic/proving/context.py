"""What the `symbolic` form of a vocabulary function is given to work with."""

from collections.abc import Callable, Sequence

from ..tree import Call
from ..vocabulary import Function, Gives
from .arithmetic import Arithmetic
from .blocks import Blocks
from .case import Case
from .elementary import Elementary
from .formulas import Formula, compare
from .generations import Generations
from .integrals import Integrals
from .linear import Linear
from .quotient import Quotient
from .spectra import Spectra
from .stops import Unsupported
from .sums import Sums
from .values import Grid, RateModel, Unknown, Value, finite_grid, whole


class Context:
    """The rules of one case, by subject.

    Arguments and results are those of `values`. A number that a function's declaration calls real
    or whole arrives as a `Quotient`; a rule raises `Unsupported` for anything it cannot take.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        self.real = Elementary(case)
        self.blocks = Blocks(case, self.real)
        self.linear = Linear(case, self.blocks)
        self.arithmetic = Arithmetic(case, self.real, self.linear, self.blocks)
        self.spectra = Spectra(case, self.real)
        self.generations = Generations(case, self.real, self.spectra)
        self.integrals = Integrals(case, self.real, self.spectra)
        self.derivatives, self.limits = self.integrals.derivatives, self.integrals.limits
        self.sums = Sums(case, self.real, self.arithmetic, self.limits)
        self.calling: tuple[Function, Call] | None = None
        self.unknown_calls: dict[int, tuple[Call, tuple[int, ...]]] = {}

    def first_that_applies(self, *branches: Callable[[], Value]) -> Value:
        for value, condition in zip(branches[::2], branches[1::2], strict=False):
            if self.case.decide(truth(condition())):
                return value()
        self.case.require(len(branches) % 2 == 1, "no case of a piecewise definition applying")
        return branches[-1]()

    def unknown(self, *arguments: Value) -> Value:
        """The function being called, known only to give equal values for equal arguments."""
        assert self.calling
        if self.calling[0].gives is Gives.TRUTH:
            return compare(self._unknown_atom(arguments), ">")
        if self.calling[0].gives is not Gives.SCALAR:
            raise Unsupported(f"no rule for {self.calling[0].name} is known")
        return Unknown(self._unknown_atom(arguments))

    def unknown_real(self, *arguments: Value) -> Value:
        """Likewise, for a function whose value or entries are always finite and real."""
        assert self.calling
        gives, first = self.calling[0].gives, arguments[0]
        if gives is Gives.SCALAR:
            return self._unknown_atom(arguments)
        order = whole(first.states) if isinstance(first, RateModel) else finite_grid(first).rows
        columns = {Gives.VECTOR: 1, Gives.SQUARE: order}[gives]
        return Grid.build(order, columns, lambda i, j: self._unknown_atom(arguments, i + 1, j + 1))

    def _unknown_atom(self, arguments: Sequence[Value], *cell: int) -> Quotient:
        assert self.calling
        tables = [finite_grid(x.atom if isinstance(x, RateModel) else x) for x in arguments]
        entries = [entry for table in tables for entry in table.entries]
        if self.case.is_bound(*entries):
            raise Unsupported(f"{self.calling[0].name} is not known to be continuous")
        label = (self.calling[0].name, tuple(table.shape for table in tables), cell)
        atom = self.case.atoms.get("unknown", label, entries)
        self.unknown_calls.setdefault(atom.index, (self.calling[1], cell))
        return atom


def truth(value: Value) -> Formula:
    if not isinstance(value, Formula):
        raise Unsupported("a value stands where a statement is needed")
    return value
