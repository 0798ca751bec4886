"""What a report is about, and how to name its inputs without telling where they were kept."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import metadata
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import TYPE_CHECKING, TypeAlias

from ..theorems.claim import InputFile
from ..theorems.run import Run

if TYPE_CHECKING:
    from ..theorems.analysis.record import Analysis

Subject: TypeAlias = "Run | Analysis"

# These bear on no result. Without them, equal runs give equal reports.
_IDLE_FLAGS = ("--json", "--fragment")
_IDLE_OPTIONS = ("--report", "--jobs")


def input_files(subject: Subject) -> tuple[InputFile, ...]:
    """Each file that was read, once."""
    if not isinstance(subject, Run):
        return subject.files
    return tuple(dict.fromkeys(f for section in subject.sections for f in section.source.files))


def repeatable_command(command: Sequence[str]) -> list[str]:
    """The command without output options, and with each absolute path cut down."""
    kept: list[str] = []
    words = iter(command)
    for word in words:
        option, equals, value = word.partition("=")
        if option in _IDLE_OPTIONS:
            if not equals:
                next(words, None)
        elif equals and word.startswith("--"):
            kept.append(f"{option}={_shortened(value)}")
        elif word not in _IDLE_FLAGS:
            kept.append(_shortened(word))
    return kept


def version_of(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "unknown"


def _shortened(word: str) -> str:
    if Path(word).is_absolute() and Path(word).is_relative_to(Path.cwd()):
        return Path(word).relative_to(Path.cwd()).as_posix()
    for path in PurePosixPath(word), PureWindowsPath(word):
        if path.is_absolute():
            return path.name
    return word
