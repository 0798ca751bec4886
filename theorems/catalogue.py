"""The catalogue: every folder of `papers/` that holds a claims.toml."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from .claim import Source
from .faults import Fault, InputError
from .reading import read_claims

_PAPERS = Path(__file__).with_name("papers")


def paper_keys() -> list[str]:
    return sorted(path.parent.name.replace("_", "-") for path in _PAPERS.glob("*/claims.toml"))


def catalogue(selection: Sequence[str] = ()) -> list[Source]:
    """The papers or claims named as PAPER or PAPER/ID, or all. An erratum brings its repair."""
    wanted = [name.strip("/") for name in selection] or paper_keys()
    keys = [key for key in paper_keys() if any(name.split("/")[0] == key for name in wanted)]
    papers = [_read(key) for key in keys]
    known = [*paper_keys(), *(claim.id for paper in papers for claim in paper.claims)]
    if unknown := [name for name in wanted if name not in known]:
        raise InputError(_unknown(name, known) for name in unknown)
    prefixes = tuple(f"{name}/" for name in wanted)
    return [
        replace(paper, claims=tuple(c for c in paper.claims if f"{c.id}/".startswith(prefixes)))
        for paper in papers
    ]


def _read(key: str) -> Source:
    folder = key.replace("-", "_")
    package = f"{__package__}.papers.{folder}"
    return read_claims(_PAPERS / folder / "claims.toml", catalogue_package=package)


def _unknown(name: str, known: list[str]) -> Fault:
    close = get_close_matches(name, known, n=1)
    mend = f"Did you mean {close[0]}?" if close else f"The papers are {', '.join(paper_keys())}."
    return Fault(name, 0, "the catalogue has no such paper or claim", mend)
