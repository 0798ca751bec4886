"""The `lotkacheck` command and the pytest plugin. Importing this package loads nothing else."""

__all__ = ["main"]


def main() -> None:
    from .commands import app

    app(prog_name="lotkacheck")
