"""Writes a user's class or instance as a Python file that makes it again, without the script around it."""

import ast
import builtins
import copyreg
import inspect
import symtable
import sys
from collections.abc import Iterator
from contextlib import suppress
from math import isfinite
from pathlib import Path
from textwrap import dedent
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from .policy_files import PolicyFile

NAME = "saved"
"""What the file calls the object."""
_MOST_VALUES = 1_000_000
_PUBLIC = ("portcall.policies.berth", "portcall.policies.stowage", "portcall.policies", "portcall.sim")
_RESTORE = """\
def _restored(made, state):
    if hasattr(made, "__setstate__"):
        made.__setstate__(state)
        return made
    for settings in state if isinstance(state, tuple) else [state]:
        for name, value in (settings or {}).items():
            object.__setattr__(made, name, value)
    return made"""


def file_for(thing: Any) -> PolicyFile | None:
    """None if some of it has no source, as a lambda, an open file or a class typed at a prompt has none."""
    writer, kind = _Writer(), thing if isinstance(thing, type) else type(thing)
    try:
        last = f"{NAME} = {writer.expression(thing)}"
        code = "\n\n\n".join(filter(None, ["\n".join(sorted(writer.imports, key=_future_first)), *writer.blocks, last]))
        compile(code, NAME, "exec", dont_inherit=True)
        home = None if _is_library(kind.__module__) else Path(inspect.getfile(kind)).resolve().parent
        name = f"saved_{kind.__name__}.py"
        return PolicyFile.of(home / name, f"{code}\n".encode()) if home else PolicyFile(name, f"{code}\n".encode(), ())
    except Exception:  # An object's own methods take part, and no study may fail for what they raise.
        return None


class _NoSourceError(Exception):
    pass


class _Writer:
    def __init__(self) -> None:
        self.imports: set[str] = set()
        self.blocks: list[str] = []
        self._bound: dict[str, Any] = {NAME: self}
        self._values = 0

    def expression(self, value: Any) -> str:
        kind = type(value)
        self._values += value.size if kind is np.ndarray else 1
        if self._values > _MOST_VALUES:
            raise _NoSourceError
        if kind is float and not isfinite(value):
            return f"float('{value}')"
        if value is None or kind in (bool, int, float, str, bytes, range):
            return repr(value)
        if kind in (list, tuple):
            items = ", ".join(map(self.expression, value))
            return f"[{items}]" if kind is list else f"({items}{',' * (len(value) == 1)})"
        if kind in (set, frozenset):
            return f"{kind.__name__}([{', '.join(sorted(map(self.expression, value)))}])"
        if kind is dict:
            return f"{{{', '.join(f'{self.expression(k)}: {self.expression(v)}' for k, v in value.items())}}}"
        if (kind is np.ndarray or isinstance(value, np.generic)) and value.dtype.kind in "biufU":
            self._bind("numpy", np)
            array = f"numpy.array({self.expression(value.tolist())}, '{value.dtype}')"
            return f"{array}.reshape({value.shape})" if kind is np.ndarray else f"{array}[()]"
        if inspect.ismethod(value):
            return f"{self.expression(value.__self__)}.{value.__name__}"
        if callable(value) and hasattr(value, "__qualname__"):
            first, *inner = value.__qualname__.rpartition("<locals>.")[2].split(".")
            self._bind(first, getattr(sys.modules[value.__module__], first) if inner else value)
            return ".".join([first, *inner])
        return self._instance(value)

    def _instance(self, value: Any) -> str:
        """By the recipe with which `copy` would make it."""
        make, arguments, state, items, pairs = (*value.__reduce_ex__(4), None, None, None)[:5]
        if isinstance(make, str) or items is not None:
            raise _NoSourceError
        given = [*map(self.expression, arguments or ()), *([self.expression(dict(pairs))] if pairs is not None else [])]
        maker = f"{given[0]}.__new__" if make is vars(copyreg)["__newobj__"] else self.expression(make)
        if pairs is not None and maker.endswith(".__new__"):
            raise _NoSourceError
        if state is None:
            return f"{maker}({', '.join(given)})"
        if _RESTORE not in self.blocks:
            self.blocks.insert(0, _RESTORE)
        return f"_restored({maker}({', '.join(given)}), {self.expression(state)})"

    def _bind(self, name: str, value: Any) -> None:
        """Make the name mean this value in the file."""
        if name in self._bound or getattr(builtins, name, self) is value:
            if self._bound.get(name, value) is not value:
                raise _NoSourceError
            return
        self._bound[name] = value
        if isinstance(value, ModuleType):
            self.imports.add(f"import {value.__name__}" + f" as {name}" * (name != value.__name__))
        elif found := _in_library(name, value):
            self.imports.add(f"from {found[0]} import {found[1]}" + f" as {name}" * (name != found[1]))
        elif isinstance(value, type | FunctionType) and value.__name__ == name:
            self._define(value)
        elif callable(value) and getattr(value, "__qualname__", "").rpartition(".")[2] in (name, "<lambda>"):
            raise _NoSourceError
        else:
            text = self.expression(value)
            self.blocks.append(f"{name} = {text}")

    def _define(self, thing: type | FunctionType) -> None:
        if _is_library(thing.__module__):
            raise _NoSourceError
        source, around = dedent(inspect.getsource(thing)).rstrip(), _names_around(thing)
        if is_lazy := type(around.get("annotations")).__module__ == "__future__":
            self.imports.add("from __future__ import annotations")
        for name in sorted(set(_globals_in(symtable.symtable(source, NAME, "exec"))) - {thing.__name__}):
            if name in around and not name.startswith("__"):
                self._bind(name, around[name])
            elif not (hasattr(builtins, name) or is_lazy):
                raise _NoSourceError
        self.blocks.append(source)
        if isinstance(thing, type):
            self.blocks += self._attributes_set_later(thing, source)

    def _attributes_set_later(self, kind: type, source: str) -> list[str]:
        stated = {}
        for node in getattr(ast.parse(source).body[0], "body", ()):
            with suppress(AttributeError, ValueError, TypeError):
                stated[ast.unparse(getattr(node, "target", None) or node.targets[0])] = repr(
                    ast.literal_eval(node.value)
                )
        return [
            f"{kind.__name__}.{name} = {self.expression(value)}"
            for name, value in vars(kind).items()
            if name[0] != "_" and isinstance(value, int | float | str | list | tuple | dict | np.ndarray)
            if not isinstance(value, kind) and stated.get(name) != repr(value)
        ]


def _future_first(line: str) -> tuple[bool, str]:
    return "__future__" not in line, line


def _is_library(module: str) -> bool:
    top, file = module.partition(".")[0], getattr(sys.modules.get(module), "__file__", None) or ""
    is_installed = bool({"site-packages", "dist-packages"} & set(Path(file).parts))
    return top != "__main__" and (top == "portcall" or top in sys.stdlib_module_names or is_installed)


def _in_library(name: str, value: Any) -> tuple[str, str] | None:
    """The module from which it can be imported, and its name there. Our public names outlast our files."""
    module, title = getattr(value, "__module__", None), getattr(value, "__name__", name)
    if not isinstance(module, str) or not _is_library(module):
        return None
    for home in (*_PUBLIC, module):
        for known in (title, name):
            offered = home == module or known in getattr(sys.modules.get(home), "__all__", ())
            if offered and getattr(sys.modules.get(home), known, None) is value:
                return home, known
    return None


def _names_around(thing: type | FunctionType) -> dict[str, Any]:
    """Those of its module, and of any function inside which it was defined."""
    names = dict(vars(sys.modules[thing.__module__])) if thing.__module__ in sys.modules else {}
    members = [*vars(thing).values()] if isinstance(thing, type) else [thing]
    for function in (inspect.unwrap(one) for one in members if isinstance(one, FunctionType)):
        cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
        names |= {name: cell.cell_contents for name, cell in cells}
    return {base.__name__: base for base in getattr(thing, "__bases__", ())} | names


def _globals_in(table: symtable.SymbolTable) -> Iterator[str]:
    yield from (one.get_name() for one in table.get_symbols() if one.is_global() and one.is_referenced())
    for inner in table.get_children():
        yield from _globals_in(inner)
