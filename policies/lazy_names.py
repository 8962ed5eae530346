"""Lets a package import its public names on first use, so that a light command does not wait for pandas."""

import ast
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from inspect import getsource


def lazy_names(package: str) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`. Its imports under `TYPE_CHECKING` say where each name comes from."""
    module = sys.modules[package]

    @cache
    def origins() -> dict[str, str]:
        imports = (node for node in ast.walk(ast.parse(getsource(module))) if isinstance(node, ast.ImportFrom))
        return {own.name: "." * node.level + (node.module or "") for node in imports for own in node.names}

    def find(name: str) -> object:
        if name not in module.__all__:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        found = getattr(import_module(origins()[name], package), name)
        setattr(module, name, found)
        return found

    return find, lambda: sorted({*vars(module), *module.__all__})
