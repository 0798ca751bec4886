"""Write trees, names and domains as plain text or as LaTeX."""

from .text import domain_text, to_text

__all__ = ["domain_text", "to_text"]
