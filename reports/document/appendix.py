"""What it takes to repeat the run. Nothing here depends on the clock or on the folder."""

import os
import platform
import shlex
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime

from ...theorems.run import Run
from ..subject import Subject, input_files, repeatable_command, version_of
from .model import Block, Chapter, Code, Line, Listing, Table, paragraph

_LIBRARIES = ("python-flint", "mpmath", "sympy", "z3-solver", "numpy", "scipy", "hypothesis")


def byline() -> str:
    """The version, with a date only if SOURCE_DATE_EPOCH gives one."""
    made_by = f"lotkacheck {version_of('lotkacheck')}"
    try:
        moment = datetime.fromtimestamp(int(os.environ["SOURCE_DATE_EPOCH"]), UTC)
    except (KeyError, ValueError, OverflowError, OSError):
        return made_by
    return f"{made_by}, {moment.date().isoformat()}"


def appendix_chapter(subject: Subject, command: Sequence[str]) -> Chapter:
    if isinstance(subject, Run):
        settings = subject.settings
        facts = {
            "Seed": str(settings.seed),
            "Cases": "as many as suit the cost of each claim"
            if settings.cases is None
            else f"{settings.cases} asked of each search",
            "Precision": f"{settings.digits} digits",
            "Probe": "on" if settings.probe else "off",
        }
    else:
        facts = {"Precision": f"{subject.digits} digits"}
    versions = [f"lotkacheck {version_of('lotkacheck')}", f"Python {platform.python_version()}"]
    facts["Versions"] = ", ".join(versions + [f"{name} {version_of(name)}" for name in _LIBRARIES])
    blocks: list[Block] = []
    if words := repeatable_command(command):
        blocks.append(paragraph("This command, with the inputs below, gives the same results:"))
        blocks.append(Listing(shlex.join(words)))
    blocks.append(Table("ll", (), tuple(((name,), (fact,)) for name, fact in facts.items())))
    if rows := _checksums(subject):
        blocks.append(Table("ll", ("Input", "SHA-256"), rows))
    return Chapter("appendix", "Appendix: repeating the run", tuple(blocks))


def _checksums(subject: Subject) -> tuple[tuple[Line, ...], ...]:
    """A name that several files share is told apart by its source."""
    files = input_files(subject)
    uses = Counter(file.name for file in files)
    sections = subject.sections if isinstance(subject, Run) else ()
    keys = {file: section.source.key for section in sections for file in section.source.files}
    return tuple(
        (
            (f"{f.name} ({keys[f]})" if uses[f.name] > 1 and f in keys else f.name,),
            (Code(f.sha256),),
        )
        for f in files
    )
