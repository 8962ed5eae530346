"""A setting as its user knows it: a flag on the command line, a key in a scenario, or a control on the page."""

import json
import re
import shlex
from collections.abc import Mapping
from typing import Any

from ...policies.notices import Setting
from .marks import N_
from .translation import _, translate

CONTROLS = {
    "dates": N_("Order of dates"),
    "decimal": N_("Decimal mark"),
    "column": N_("Columns"),
    "where": N_("Terminal or other filter"),
    "group": N_("Merge or split the groups"),
    "group-count": N_("Ships at once"),
    "berths": N_("Berths"),
    "quay": N_("Or a quay, in metres"),
    "now": N_("The present"),
    "weights": N_("Plan for"),
    "route": N_("The ports ahead"),
}
"""The labels of the page's controls, by the option that does the same on the command line."""
_KEY_OF_OPTION = {"column": "columns"}


def is_key(setting: Setting) -> bool:
    """An option's name has only letters and hyphens."""
    return setting.in_scenario or not setting.name.replace("-", "").isalpha()


def setting_in_words(setting: Setting, on_page: bool) -> str:
    if is_key(setting):
        key = _KEY_OF_OPTION.get(setting.name, setting.name)
        forms = [f"{key} = {_toml(choice)}" for choice in setting.choices] or [key]
    elif on_page and setting.name in CONTROLS:
        return _("the control “{label}”", label=translate(CONTROLS[setting.name]))
    else:
        forms = [_flags(setting.name, choice) for choice in setting.choices] or [f"--{setting.name}"]
    return _("{forms:or}", forms=forms)


def _flags(name: str, choice: Any) -> str:
    values = [f"{key}={value}" for key, value in choice.items()] if isinstance(choice, Mapping) else [str(choice)]
    return " ".join(f"--{name} {shlex.quote(value)}" for value in values)


def _toml(value: Any) -> str:
    if not isinstance(value, Mapping):
        return json.dumps(value, ensure_ascii=False)
    keys = (key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _toml(key) for key in value)
    return f"{{ {', '.join(f'{key} = {_toml(inner)}' for key, inner in zip(keys, value.values(), strict=True))} }}"
