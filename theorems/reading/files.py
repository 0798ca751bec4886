"""The only place that opens files: which ones may be read, and how much of them."""

import hashlib
import os
import stat
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from ..claim import InputFile
from ..faults import Fault, InputError
from . import limits
from .wording import nearest, printable, quoted


@dataclass(frozen=True)
class Loaded:
    shown: str  # How messages call the file: a path that works from the current folder.
    data: bytes
    record: InputFile


def load(path: Path, limit: int = limits.TABLE_FILE_BYTES, name: str = "") -> Loaded:
    """Read a regular file of at most `limit` bytes; a pipe or a device might never end."""
    shown = printable(str(path))
    try:
        status, data = path.stat(), None
        if stat.S_ISREG(status.st_mode) and status.st_size <= limit:
            with path.open("rb") as stream:
                data = stream.read(limit + 1)
    except FileNotFoundError:
        raise _refusal(shown, "there is no such file", _similar_file(path)) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "its name is not valid"
        raise _refusal(shown, f"cannot be read: {reason}", "Check the file's name.") from None
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a pipe or a device"
        raise _refusal(shown, f"this is {kind}, not a regular file", "Name a file.")
    if data is None or len(data) > limit:
        cause = f"the file is larger than the limit of {limit // limits.MEGABYTE} MB"
        raise _refusal(shown, cause, "Split it, or keep only the part that is needed.")
    name = name or path.as_posix()
    name = path.name if PureWindowsPath(name).anchor else name
    record = InputFile(printable(name), path.resolve(), hashlib.sha256(data).hexdigest())
    return Loaded(shown, data, record)


class Folder:
    """Where a claims file's data lie. Nothing is read from outside it and the current folder."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._bytes_read = 0

    def load(self, name: str) -> Loaded:
        name = name.replace("\\", "/")
        path = self._path / name
        if not self._holds(path):
            raise _refusal(
                printable(name),
                "this lies outside the claims file's folder and the current one",
                "Copy the file there. A claims file may read nothing else, also not by a link.",
            )
        loaded = load(path, name=name)
        self._bytes_read += len(loaded.data)
        if self._bytes_read > limits.ALL_TABLES_BYTES:
            megabytes = limits.ALL_TABLES_BYTES // limits.MEGABYTE
            cause = f"the tables together are larger than the limit of {megabytes} MB"
            raise _refusal(loaded.shown, cause, "Split the claims file.")
        return loaded

    def _holds(self, path: Path) -> bool:
        try:
            roots = [Path(os.path.realpath(root)) for root in (self._path, os.curdir)]
            # On Windows even resolving //host/share contacts that host.
            drives = {root.drive.casefold() for root in (*roots, self._path.absolute())}
            if Path(os.path.abspath(path)).drive.casefold() not in drives:
                return False
            return any(Path(os.path.realpath(path)).is_relative_to(root) for root in roots)
        except (OSError, ValueError):
            return False


def _similar_file(path: Path) -> str:
    try:
        match = nearest(path.name, sorted(os.listdir(path.parent))[:1000])
    except OSError:
        match = None
    if match and match != path.name:
        return f"Did you mean {quoted(match)}?"
    return "Check the name. A path in a claims file starts from that file's folder."


def _refusal(file: str, cause: str, mend: str) -> InputError:
    return InputError([Fault(file, 0, cause, mend)])
