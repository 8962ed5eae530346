"""A setting as its user knows it: a flag on the command line, a key in a scenario, or a control on the page."""

import json
import re
import shlex
from collections.abc import Mapping
from typing import Any

from ...policies.notices import Setting
from .marks import N_
from .translation import _, ngettext, translate

CONTROLS = {
    "dates": N_("Order of dates"),
    "decimal": N_("Decimal mark"),
    "where": N_("Terminal or other filter"),
    "group": N_("Merge or split the groups"),
    "group-count": N_("Merge or split the groups"),
    "berths": N_("Berths"),
    "quay": N_("Or a quay, in metres"),
    "now": N_("The present"),
    "weights": N_("Plan for"),
    "route": N_("The ports ahead"),
}
"""The labels of the page's controls, by the option that does the same on the command line."""
COLUMN_CONTROLS = {
    "arrived": N_("Arrived"),
    "berthed": N_("Berthed"),
    "departed": N_("Left the berth"),
    "berth": N_("Berth"),
    "ship": N_("Ship"),
    "class": N_("Kind of ship"),
}
"""The option `column` has one control for each of these columns of a log."""
_KEY_OF_OPTION = {"column": "columns"}


def is_key(setting: Setting) -> bool:
    """An option's name has only letters and hyphens."""
    return setting.in_scenario or not setting.name.replace("-", "").isalpha()


def setting_in_words(setting: Setting, on_page: bool) -> str:
    if is_key(setting):
        key = _KEY_OF_OPTION.get(setting.name, setting.name)
        forms = [f"{key} = {_toml(choice)}" for choice in setting.choices] or [key]
        return _("{forms:or}", forms=forms)
    if on_page and (controls := _controls(setting)):
        return controls
    flags = _("{forms:or}", forms=[_flags(setting.name, choice) for choice in setting.choices] or [f"--{setting.name}"])
    return _("the command line's {flags}", flags=flags) if on_page else flags


def _controls(setting: Setting) -> str:
    """Empty if the page has no control for it."""
    if setting == Setting("weights", ("demurrage",)):
        return _("the choice “{label}”", label=_("The least demurrage"))
    marked = [CONTROLS[setting.name]] if setting.name in CONTROLS else []
    if setting.name == "column":
        columns = dict.fromkeys(name for choice in setting.choices for name in choice)
        marked = [COLUMN_CONTROLS[name] for name in columns] if columns.keys() <= COLUMN_CONTROLS.keys() else []
    labels = [_("“{title}”", title=translate(label)) for label in marked]
    return (
        ngettext("the control {labels:and}", "the controls {labels:and}", len(labels), labels=labels) if labels else ""
    )


def _flags(name: str, choice: Any) -> str:
    values = [f"{key}={value}" for key, value in choice.items()] if isinstance(choice, Mapping) else [str(choice)]
    return " ".join(f"--{name} {shlex.quote(value)}" for value in values)


def _toml(value: Any) -> str:
    if not isinstance(value, Mapping):
        return json.dumps(value, ensure_ascii=False)
    keys = (key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _toml(key) for key in value)
    return f"{{ {', '.join(f'{key} = {_toml(inner)}' for key, inner in zip(keys, value.values(), strict=True))} }}"
