"""SHIM: in `sim/` use `TitleTerms` of `title_terms.py`, and above it `reports/wording/titles.py`."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:  # SHIM
    if name.startswith("__"):
        raise AttributeError(name)
    return getattr(import_module("...reports.wording.titles", __package__), name)
