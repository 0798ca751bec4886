"""Read what the user gives us: claims files, tables, and expressions on the command line.

Any of it may come from a stranger. Nothing here runs code or computes more than plain arithmetic,
and all that cannot be used is refused with one `InputError` that lists every fault.
"""

from .claims_file import read_claims
from .command_line import read_expression
from .tables import read_table

__all__ = ["read_claims", "read_expression", "read_table"]
