"""Report files: refused early if they cannot be written, then written whole or not at all.

Jinja and Matplotlib are imported only once a report needs them.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import count
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ..theorems.faults import Fault, InputError
from .json_report import to_json
from .subject import Subject, input_files
from .targets import disk_fault, figure_folder, target_fault, write_whole

if TYPE_CHECKING:
    from .document.model import Document

_INSTALL_TEX = (
    "For a PDF, install TeX Live, MiKTeX or Tectonic, or upload the .tex and its figures to "
    "Overleaf. An .html report needs nothing installed."
)
_INSTALL_JAPANESE = (
    "TeX has no Japanese font, so Japanese text is shown as code points. Install TeX Live's "
    "collection-langjapanese, or use an .html report."
)


def check_targets(paths: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Raise InputError, listing every fault, unless a report can go to each of the paths."""
    faults = [fault for path in paths if (fault := target_fault(path, inputs))]
    if faults:
        raise InputError(faults)


def write_report(
    subject: Subject,
    path: str | PathLike[str],
    command: Sequence[str] = (),
    *,
    fragment: bool = False,
) -> list[str]:
    """Write the form that the suffix names, and return messages for the user.

    `command` is the command line, program first. `fragment` leaves the preamble out of a .tex.
    Raises InputError if the path is refused, the disk fails or TeX does.
    """
    path = Path(path)
    check_targets([path], [file.path for file in input_files(subject)])
    try:
        return _write(subject, path, command, fragment)
    except OSError as error:
        raise InputError([disk_fault(path, error)]) from None


def _write(subject: Subject, path: Path, command: Sequence[str], fragment: bool) -> list[str]:
    suffix = path.suffix.lower()
    if suffix == ".json":
        write_whole({path: f"{to_json(subject, command)}\n".encode()})
        return [f"Wrote {path}"]

    from .document.building import build_document

    document = build_document(subject, command)
    if suffix == ".pdf":
        return _write_pdf(document, path)
    if suffix == ".tex":
        return [f"Wrote {_write_latex(document, path, _figures(document, path), fragment)}"]

    from .html.page import render_html

    write_whole({path: render_html(document).encode()})
    return [f"Wrote {path}"]


def _figures(document: Document, path: Path) -> dict[str, bytes]:
    """Each picture as a PDF, by its path from the report's folder."""
    if not document.pictures:
        return {}

    from .drawing import draw_pdf

    folder = figure_folder(path).name
    return {f"{folder}/{p.name}.pdf": draw_pdf(p.figure) for p in document.pictures}


def _write_latex(document: Document, path: Path, figures: dict[str, bytes], fragment: bool) -> str:
    from .latex.source import render_latex

    folder = next(iter(figures), "").partition("/")[0]
    source = render_latex(document, folder, fragment=fragment)
    # The source goes last, so that it never names a figure that is not there.
    write_whole(
        {path.parent / name: pdf for name, pdf in figures.items()} | {path: source.encode()}
    )
    return f"{path}, with its figures in {path.parent / folder}" if figures else str(path)


def _write_pdf(document: Document, path: Path) -> list[str]:
    from .latex.compiling import TexError, compile_pdf, tex_programs
    from .latex.source import SIGNATURE, render_latex

    figures, programs = _figures(document, path), tex_programs()
    if not programs:
        written = _write_latex(document, _spare_tex(path, SIGNATURE), figures, False)
        return [f"No TeX was found, so {path} was not made. Wrote {written}", _INSTALL_TEX]
    try:
        compiled = compile_pdf(render_latex(document, figure_folder(path).name), figures, programs)
    except TexError as error:
        written = _write_latex(document, _spare_tex(path, SIGNATURE), figures, False)
        mend = f"The source is kept as {written}. An .html report needs no TeX."
        raise InputError([Fault(str(path), 0, str(error), mend)]) from None
    write_whole({path: compiled.pdf})
    return [f"Wrote {path}", *([_INSTALL_JAPANESE] if compiled.lacks_japanese else [])]


def _spare_tex(pdf: Path, signature: str) -> Path:
    """Where the source of a PDF goes. Nobody asked for it, so it replaces only our own file."""
    path = pdf.with_suffix(".tex")
    numbers = count(2)
    while os.path.lexists(path) and not (
        path.is_file() and path.read_bytes().startswith(signature.encode())
    ):
        path = pdf.with_name(f"{pdf.stem}-{next(numbers)}.tex")
    return path
