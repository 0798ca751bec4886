"""Results as terminal text, JSON, LaTeX, PDF and HTML. Reports decide nothing.

`terminal` and `json_report` import nothing heavy; `files` writes a report of any form.
"""
