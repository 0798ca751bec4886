"""What may be said about a table beside its file's name."""

from collections.abc import Iterator, Mapping
from typing import Literal, TypeAlias

from ...faults import Fault
from ..wording import quoted, suggestion
from .delimited import SEPARATORS

Kind: TypeAlias = Literal["matrix", "rates"]

_SHARED = (
    "sheet",
    "range",
    "encoding",
    "separator",
    "decimal",
    "blank",
    "year",
    "country",
    "column",
)
OPTIONS: dict[Kind, tuple[str, ...]] = {
    "matrix": (*_SHARED, "ages", "shape"),
    "rates": (*_SHARED, "fertility", "daughters", "ignore"),
}
_CHOICES = {
    "separator": tuple(SEPARATORS),
    "decimal": (".", ","),
    "blank": ("0",),
    "shape": ("vector",),
}


def option_faults(options: Mapping[str, str], kind: Kind | None, file: str) -> Iterator[Fault]:
    known = OPTIONS[kind] if kind else tuple(dict.fromkeys(OPTIONS["matrix"] + OPTIONS["rates"]))
    for name, value in options.items():
        if name not in known:
            what = {"matrix": "a matrix", "rates": "a rate table", None: "a table"}[kind]
            cause = f"{quoted(name)} is not an option of {what}"
            yield Fault(file, 0, cause, suggestion(name, known, "The options are"))
        elif name in _CHOICES and value not in _CHOICES[name]:
            choices = " or ".join(quoted(choice) for choice in _CHOICES[name] if choice.strip())
            yield Fault(file, 0, f"{name} cannot be {quoted(value)}", f"Write {choices}.")
