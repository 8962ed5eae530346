"""What a program may rely on is explained where it is defined."""

import inspect
from functools import cached_property, reduce
from importlib import import_module

from helpers import ROOT
from portcall.reports.wording.doubts import _GRAVEST
from portcall.reports.wording.notices import catalogue

PACKAGES = ("policies.berth", "policies.stowage", "policies", "scenarios", "sim", "reports")


def public_things():
    for name in (ROOT / "tests/promises/public.txt").read_text().splitlines():
        if "(" not in name and " " not in name:
            package = next(package for package in PACKAGES if name.startswith(f"{package}."))
            path = name.removeprefix(f"{package}.").split(".")
            yield name, reduce(lambda owner, key: getattr(owner, key, None), path, import_module(f"portcall.{package}"))


def lacks_a_docstring(thing):
    if inspect.isclass(thing):
        return not thing.__doc__ or thing.__doc__.startswith(f"{thing.__name__}(")  # A dataclass makes one up.
    return (inspect.isroutine(thing) or isinstance(thing, property | cached_property)) and not inspect.getdoc(thing)


def test_every_public_class_function_and_property_has_a_docstring():
    assert [name for name, thing in public_things() if lacks_a_docstring(thing)] == []


def test_the_gravest_doubts_are_codes_that_exist():
    assert set(_GRAVEST) <= catalogue().keys()
