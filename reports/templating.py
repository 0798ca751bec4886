"""What the LaTeX and the HTML templates have in common."""

from pathlib import Path
from typing import Any, get_args

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from .colours import VERDICT_COLOURS
from .document.model import Block, Span


def template_environment(folder: Path, **options: Any) -> Environment:
    """An environment in which `part is Table` asks for the class of a part of the document."""
    environment = Environment(
        loader=FileSystemLoader(folder),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    tests: dict[str, Any] = environment.tests
    for kind in (*get_args(Block), *get_args(Span)):
        tests[kind.__name__] = lambda part, kind=kind: isinstance(part, kind)
    names: dict[str, Any] = environment.globals
    names["colours"] = VERDICT_COLOURS
    return environment
