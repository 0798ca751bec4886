"""Results as terminal text, JSON, LaTeX, PDF and HTML. Reports decide nothing."""

from typing import TYPE_CHECKING

from ..numeric.lazy_exports import exports_from

if TYPE_CHECKING:
    from .files import write_report

__all__ = ["write_report"]

__getattr__ = exports_from(__name__, __all__, ".files")
