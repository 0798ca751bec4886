"""Where a report's files go, whether they can, and writing them whole or not at all."""

import hashlib
import os
import re
import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ..theorems.faults import Fault

SUFFIXES = (".tex", ".pdf", ".html", ".json")


def figure_folder(path: Path) -> Path:
    """The folder beside a .tex report, under a name that TeX takes as it is."""
    stem = re.sub(r"[^A-Za-z0-9_-]+", "-", path.stem).strip("-")[:80]
    if stem != path.stem:  # Keep apart the reports whose names differ only in what was dropped.
        stem = f"{stem or 'report'}-{hashlib.sha256(os.fsencode(path.stem)).hexdigest()[:6]}"
    return path.with_name(f"{stem}-figures")


def target_fault(path: Path, inputs: Sequence[Path]) -> Fault | None:
    """Why no report can go to the path, if there is a reason."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        cause = f"no report has the form {suffix}" if suffix else "the report's name has no suffix"
        return Fault(str(path), 0, cause, "End the name in .tex, .pdf, .html or .json.")
    try:
        # A PDF that cannot be made leaves its source and figures instead.
        has_figures = suffix in (".tex", ".pdf")
        return _file_fault(path, inputs) or (_folder_fault(path, inputs) if has_figures else None)
    except (OSError, ValueError, RuntimeError) as error:
        return disk_fault(path, error)


def disk_fault(path: Path, error: Exception) -> Fault:
    cause = f"the report cannot be written: {getattr(error, 'strerror', None) or error}"
    return Fault(str(path), 0, cause, "Choose another path, or free or unlock this one.")


def write_whole(contents: Mapping[Path, bytes]) -> None:
    """Write all files beside their places first, then move them in, in the given order."""
    staged: dict[Path, Path] = {}
    made: list[Path] = []
    try:
        for path, content in contents.items():
            target = path.resolve()  # Write through a link, and keep it.
            if not target.parent.exists():
                target.parent.mkdir()
                made.append(target.parent)
            staged[target] = _draft_in(target.parent)
            with staged[target].open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                staged[target].chmod(target.stat().st_mode)
        for target, draft in staged.items():
            draft.replace(target)
    finally:
        for draft in staged.values():
            with suppress(OSError):
                draft.unlink()
        for folder in made:
            with suppress(OSError):
                folder.rmdir()  # Succeeds only if nothing arrived in it.


def _is_input(path: Path, inputs: Sequence[Path]) -> bool:
    return any(
        path.samefile(other)
        if path.exists() and other.exists()
        else path.resolve() == other.resolve()
        for other in inputs
    )


def _file_fault(path: Path, inputs: Sequence[Path]) -> Fault | None:
    name, mend = str(path), "Give the report another name."
    if _is_input(path, inputs):
        return Fault(name, 0, "the report would replace an input file", mend)
    if path.exists() and not path.is_file():
        return Fault(name, 0, "this is a folder or a device, so no report can replace it", mend)
    if path.exists() and not os.access(path, os.W_OK):
        return Fault(name, 0, "the report cannot be written: the file is read-only", mend)
    folder = path.resolve().parent
    if not folder.is_dir():
        return Fault(name, 0, "the report's folder does not exist", "Create the folder first.")
    _try_writing(folder)
    return None


def _folder_fault(path: Path, inputs: Sequence[Path]) -> Fault | None:
    folder, mend = figure_folder(path), "Give the report another name."
    if not os.path.lexists(folder):
        return None
    if not folder.is_dir():
        return Fault(str(path), 0, f"its figures go in {folder.name}, which is no folder", mend)
    if any(_is_input(held, inputs) for held in folder.iterdir()):
        cause = f"its figures go in {folder.name}, which holds an input file"
        return Fault(str(path), 0, cause, mend)
    _try_writing(folder)
    return None


def _try_writing(folder: Path) -> None:
    """Permissions alone do not tell of a read-only disk."""
    trial = _draft_in(folder)
    trial.touch(exist_ok=False)
    trial.unlink()


def _draft_in(folder: Path) -> Path:
    return folder / f".lotkacheck-{secrets.token_hex(8)}"
