"""The functions of the claims language. Each is declared once, in the module of its group."""

from . import general, matrices, rates
from .declaration import Function, Gives, Takes

__all__ = ["FUNCTIONS", "GROUPS", "Function", "Gives", "Takes", "form_of"]

GROUPS: dict[str, tuple[Function, ...]] = {**general.GROUPS, **matrices.GROUPS, **rates.GROUPS}

_ALL = [function for group in GROUPS.values() for function in group]
FUNCTIONS: dict[str, tuple[Function, ...]] = {
    function.name: tuple(form for form in _ALL if form.name == function.name) for function in _ALL
}


def form_of(name: str, argument_count: int) -> Function | None:
    """The form of a function that takes this many arguments in the tree."""
    for form in FUNCTIONS.get(name, ()):
        if form.accepts(argument_count):
            return form
    return None
