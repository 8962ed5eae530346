"""A calibrated scenario as a commented file that a person can read and edit."""

import textwrap
from collections.abc import Container, Iterator
from typing import Any

import tomlkit

from ...policies.notices import texts
from ...scenarios.schema.berths import EVERY_CLASS
from ...sim.calibration.calibrate import Calibration, evidence_of
from ..wording.marks import N_
from ..wording.translation import _, translate
from .calibration import calibration_findings
from .sources import source_in_words

_COMMENTS = {
    "count": N_("as many as the log shows in use at once"),
    "speed": N_("ships overlap at these berths, so each keeps the next out for less than its stay"),
    "changeover_h": N_("from one ship leaving to a waiting one berthing"),
    "downtime": N_("spells with a berth empty and a long queue"),
    "lateness_h": N_("ships are scheduled, and then stray"),
    "readiness_h": N_("waiting that is not for a berth"),
    "monthly_profile": N_("January first"),
    "notices": N_("the doubts as data; to add or drop one, edit only the doubts"),
}
_MOST_GROUPS_WITH_POLICIES = 4
"""A second policy doubles a study that already has a case for each group."""


def scenario_text(calibration: Calibration) -> str:
    evidence, keys = evidence_of(calibration), calibration.scenario.to_dict()
    groups = {group.name: group for group in evidence.groups}

    def origin(implied: Container[str] = ()) -> str:
        calls, source = evidence.observed.calls, source_in_words(evidence.source, implied)
        return _(
            "Calibrated on {calls:#call} from {period} in {source}.", calls=calls, period=evidence.period, source=source
        )

    caveat = _("The log shows only roughly how much of the wait more berths could remove.")
    description = f"{origin(evidence.reading['columns'].get('terminal', ()))} {caveat}"
    policies = ["fcfs", *["shortest-first"] * (len(groups) <= _MOST_GROUPS_WITH_POLICIES)]
    header = origin(), *calibration_findings(calibration), *texts(evidence.changes)
    lines = [line for text in header for line in _comment(text)]
    lines += _lines({"format": keys["format"], "name": keys["name"], "description": description})
    lines += _lines({key: keys[key] for key in ("observed_mean_wait_h", "observed_days")})
    lines += ["", "[run]", *_lines(keys["run"] | {"policies": policies})]
    for name, table in keys["berths"].items():
        members = _("In the log: {berths}", berths=", ".join(groups[name].berths))
        lines += ["", f"[berths.{_key(name)}]", *_comment(members), *_lines(table)]
    for name, table in keys["ships"].items():
        lines += ["", f"[ships.{_key(name)}]", *_lines(table)]
    caution = _("What the scenario was fitted to. Forecasts start from here, so leave the figures as they are.")
    fitted_groups = keys["calibration"].pop("groups")
    lines += ["", *_comment(caution), "[calibration]", *_lines(keys["calibration"])]
    for name, table in fitted_groups.items():
        lines += ["", f"[calibration.groups.{_key(name)}]", *_lines(table)]
    for name, group in groups.items():
        lines += ["", f"[what_if.{_key(group.what_if)}]", f"berths.{_key(name)}.count = {group.count + 1}"]
    return "\n".join([*lines, ""])


def _comment(text: str) -> Iterator[str]:
    return (f"# {''.join(filter(str.isprintable, line))}" for line in textwrap.wrap(text, 116))


def _key(name: str) -> str:
    return tomlkit.key(name).as_string()


def _lines(table: dict[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        comment = f"    # {translate(_COMMENTS[key])}" if key in _COMMENTS else ""
        if key in ("doubts", "notices") and value:
            yield from (f"{key} = [{comment}", *(f"    {_value(item)}," for item in value), "]")
        else:
            yield f"{key} = {_value(value)}{comment}"


def _value(value: Any) -> str:
    if isinstance(value, dict) and EVERY_CLASS in value:
        return _value(value[EVERY_CLASS])
    if isinstance(value, dict):
        keys = sorted(value, key=lambda key: key != "dist")
        return "{ " + ", ".join(f"{_key(key)} = {_value(value[key])}" for key in keys) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return tomlkit.item(int(value) if isinstance(value, float) and value.is_integer() else value).as_string()
