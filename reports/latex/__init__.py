"""The document as LaTeX source, and that source as a PDF."""
