"""Let a package name its public objects without importing them until they are asked for."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any


def exports_from(package: str, names: Sequence[str], *modules: str) -> Callable[[str], Any]:
    """A module `__getattr__` that takes each name from the first of the modules that has it."""

    def attribute(name: str) -> Any:
        if name in names:
            for module in modules:
                if (found := getattr(import_module(module, package), name, None)) is not None:
                    return found
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return attribute
