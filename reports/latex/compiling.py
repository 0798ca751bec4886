"""LaTeX source to PDF, by whichever TeX is on PATH, in a scratch folder and without a shell."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

_SAFE = ("-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape")
# In the order of trial. The engines come before latexmk, which on Windows often lacks its Perl.
_PROGRAMS = {
    "pdflatex": _SAFE,
    "lualatex": _SAFE,
    "xelatex": _SAFE,
    "tectonic": ("--untrusted", "--keep-logs"),
    "latexmk": ("-norc", "-pdf", *_SAFE),
}
_MOST_PASSES = 4
_SECONDS_A_PASS = 300
_RERUN = re.compile(r"Rerun to get|Rerun LaTeX")


class TexError(Exception):
    """TeX is installed but made no PDF; the message gives its first error."""


@dataclass(frozen=True)
class Compiled:
    pdf: bytes
    log: str

    @property
    def lacks_japanese(self) -> bool:
        return "lotkacheck: no Japanese font" in self.log


def tex_programs() -> list[str]:
    """The programs on PATH that can make a PDF, best first."""
    return [name for name in _PROGRAMS if shutil.which(name)]


def compile_pdf(source: str, figures: Mapping[str, bytes], programs: list[str]) -> Compiled:
    """Try the programs until one sets everything. `figures` are keyed by relative path."""
    made: list[Compiled] = []
    errors: list[TexError] = []
    for program in programs:
        try:
            made.append(_compile(source, figures, program))
        except TexError as error:
            errors.append(error)
        if made and not made[-1].lacks_japanese:
            return made[-1]
    if made:
        return made[0]
    raise errors[0]


def _compile(source: str, figures: Mapping[str, bytes], program: str) -> Compiled:
    with tempfile.TemporaryDirectory(prefix="lotkacheck-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        for name, content in {"report.tex": source.encode(), **figures}.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
        log = ""
        for _ in range(_MOST_PASSES):
            log = _run(program, folder)
            if not _RERUN.search(log):
                break
        return Compiled((folder / "report.pdf").read_bytes(), log)


def _run(program: str, folder: Path) -> str:
    try:
        finished = subprocess.run(
            [os.path.abspath(shutil.which(program) or program), *_PROGRAMS[program], "report.tex"],
            cwd=folder,
            env=os.environ | {"max_print_line": "1000"},  # Keeps an error on one line of the log.
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=_SECONDS_A_PASS,
        )
    except subprocess.TimeoutExpired:
        raise TexError(f"{program} did not finish in {_SECONDS_A_PASS} s") from None
    except OSError as error:
        raise TexError(f"{program} could not be started: {error.strerror}") from None
    log_file = folder / "report.log"
    log = (log_file.read_bytes() if log_file.exists() else finished.stdout).decode(errors="replace")
    if finished.returncode or not (folder / "report.pdf").exists():
        raise TexError(f"{program} failed: {_first_error(log)}")
    return log


def _first_error(log: str) -> str:
    error = re.search(r"(?m)^(?:! |error: )(.+)", log)
    if not error:
        return log.strip().rpartition("\n")[2][:300] or "it gave no reason"
    place = re.search(r"(?m)^l\.([0-9]+)", log[error.end() :])
    return error[1].strip()[:300] + (f" (line {place[1]})" if place else "")
