"""`python -m lotkacheck.cli`, for when the command is not on PATH."""

from . import main

main()
