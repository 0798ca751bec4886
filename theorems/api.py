"""Check claims and read tables from Python."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from inspect import cleandoc
from os import PathLike
from pathlib import Path
from typing import Any

from ..numeric.rates.model import RateModel
from ..symbolic.evaluation import evaluate
from ..symbolic.tree import MatrixTable
from .catalogue import catalogue
from .claim import Claim, Source
from .outcome import Verdict
from .pool import check_sources
from .procedure import Basis, Procedure
from .reading import read_claims, read_table
from .run import Run, Settings


def python_claim(
    id: str,
    basis: Basis,
    *,
    where: str = "",
    twins: Mapping[str, Mapping[str, Any]] | None = None,
    expect: str | Iterable[str] = (),
) -> Callable[[Callable[..., None]], Claim]:
    """Make a claim of a function that takes a `Check`; its docstring says what is claimed.

    Each twin gives keyword arguments with which the function states something false.
    """
    expected = tuple(map(Verdict, [expect] if isinstance(expect, str) else expect))

    def decorate(function: Callable[..., None]) -> Claim:
        says = " ".join(cleandoc(function.__doc__ or "").split())
        return Claim(id, Procedure(function, basis, twins or {}), where, says, expected)

    return decorate


def check_claims(
    claims: Iterable[Claim], settings: Settings | None = None, *, title: str = "Claims"
) -> Run:
    return check_sources([Source("python", title, tuple(claims))], settings or Settings())


def check_file(path: str | PathLike[str], settings: Settings | None = None) -> Run:
    """Raises `InputError`, with every fault, if the claims file cannot be used."""
    return check_sources([read_claims(Path(path))], settings or Settings())


def reproduce(*selection: str, settings: Settings | None = None) -> Run:
    """Check the whole catalogue, or the parts named as PAPER or PAPER/ID."""
    return check_sources(catalogue(selection), settings or Settings())


def read_matrix(path: str | PathLike[str], **options: object) -> list[list[Fraction]]:
    """The options are those of `{ matrix = ... }` in a claims file. Raises `InputError`."""
    table, _ = read_table(Path(path), _as_text(options), "matrix")
    assert isinstance(table, MatrixTable)
    return [[cell.value for cell in row] for row in table.rows]


def read_rates(path: str | PathLike[str], **options: object) -> RateModel:
    """The options are those of `{ rates = ... }` in a claims file. Raises `InputError`."""
    return evaluate(read_table(Path(path), _as_text(options), "rates")[0])


def _as_text(options: Mapping[str, object]) -> dict[str, str]:
    return {key: str(value) for key, value in options.items()}
