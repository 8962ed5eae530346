"""Writes reference/keys.md from the scenario's schema and the limits. Run it with `make docs`."""

import ast
import inspect
import json
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

from pydantic import NaiveDatetime

from portcall.policies import limits
from portcall.scenarios.schema.distributions import DISTRIBUTIONS, Constant, Distribution
from portcall.scenarios.schema.fields import Section
from portcall.scenarios.schema.investment import OptionKeys
from portcall.scenarios.schema.keys import ScenarioKeys
from portcall.scenarios.schema.vessels import VesselKeys

PAGE = Path(__file__).parent / "reference/keys.md"
OPENING = """# Scenario reference

Every key of a [scenario](scenarios.md), and every [limit on size](#limits). `make docs` writes this page from the
schema. Times are hours unless the key says days. A key with no default and no *required* may be left out."""
PLAIN = {int: "whole number", float: "number", str: "text", bool: "true or false"}
PLAIN |= dict.fromkeys((datetime, NaiveDatetime), "date")


def described(source):
    """The text under each assignment in a class or a module."""
    body = ast.parse(inspect.getsource(source)).body
    return {
        (first.target if isinstance(first, ast.AnnAssign) else first.targets[0]).id: second.value.value
        for first, second in pairwise(body[0].body if isinstance(source, type) else body)
        if isinstance(first, ast.Assign | ast.AnnAssign) and isinstance(second, ast.Expr)
    }


def bare(kind):
    """Without its bounds, and of several kinds the first."""
    while get_origin(kind) in (Annotated, Union, UnionType):
        kind = next(inner for inner in get_args(kind) if inner is not NoneType)
    return kind


def is_table(kind):
    is_section = isinstance(kind, type) and issubclass(kind, Section) and not issubclass(kind, Distribution)
    return is_section and "file" not in kind.model_fields


def inner_table(path, kind):
    """The heading and the class of the table that a key holds, if it holds one."""
    kind = bare(kind)
    if get_origin(kind) in (dict, list) and is_table(inner := bare(get_args(kind)[-1])):
        return (f"[{path}.NAME]" if get_origin(kind) is dict else f"[[{path}]]"), inner
    return (f"[{path}]", kind) if is_table(kind) else None


def value_of(kind):
    kind = bare(kind)
    if get_origin(kind) is Literal:
        return ", ".join(f"`{word}`" for word in get_args(kind))
    if get_origin(kind) is list:
        return f"list: {value_of(get_args(kind)[0])}"
    if get_origin(kind) is dict:
        return "table"
    return PLAIN.get(kind) or ("[distribution](#distributions)" if issubclass(kind, Distribution) else "file")


def default_of(field):
    if field.is_required():
        return "required"
    default = field.get_default(call_default_factory=True)
    if default in (None, "", [], {}) or (isinstance(default, Section) and not isinstance(default, Constant)):
        return ""
    return f"`{json.dumps(default.value if isinstance(default, Constant) else default).removesuffix('.0')}`"


def table(headers, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [headers, ["---"] * len(headers), *rows])


def sections(heading, section):
    """A subclass lists only what it adds."""
    meanings, path, rows, inner = described(section), heading.strip("[]"), [], []
    for key, field in section.model_fields.items():
        if key in section.__annotations__:
            found = inner_table(f"{path}.{key}".lstrip("."), field.annotation)
            inner += [found] if found else []
            anchor = found and "".join(sign for sign in found[0].lower() if sign.isalnum() or sign == "_")
            value = f"[table](#{anchor})" if found else value_of(field.annotation)
            rows.append([f"`{key}`", value, default_of(field), meanings[key]])
    if heading:
        yield from (f"## `{heading}`", inspect.cleandoc(section.__doc__))
    yield table(["Key", "Value", "Default", "Meaning"], rows)
    for found in inner:
        yield from sections(*found)


def reference():
    kinds = [
        [f"`{name}`", ", ".join(f"`{key}`" for key in kind.model_fields if key != "dist"), kind.__doc__ or ""]
        for name, kind in DISTRIBUTIONS.items()
    ]
    sizes = [[meaning, f"{getattr(limits, name):,}"] for name, meaning in described(limits).items()]
    parts = [
        OPENING,
        *sections("", ScenarioKeys),
        *sections("[services.NAME.vessel]", VesselKeys),
        *sections("[what_if.NAME]", OptionKeys),
        "## Distributions",
        'A plain number is a constant. Otherwise write `{ dist = "gamma", mean = 10, cv = 0.5 }`.',
        table(["`dist`", "Keys", "Note"], kinds),
        "## Limits",
        "Input past one of these is refused before long work starts.",
        table(["What", "At most"], sizes),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8")
