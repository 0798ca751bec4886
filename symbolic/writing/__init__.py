"""Write trees, names and domains as plain text or as LaTeX."""

from .latex import to_latex
from .symbols import domain_latex, name_latex
from .text import domain_text, to_text

__all__ = ["domain_latex", "domain_text", "name_latex", "to_latex", "to_text"]
