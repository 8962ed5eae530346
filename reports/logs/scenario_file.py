"""A calibrated scenario as a commented file that a person can read and edit."""

import textwrap
from collections.abc import Iterator
from typing import Any

import tomlkit

from ...policies.errors import counted
from ...scenarios.schema.berths import EVERY_CLASS
from ...sim.calibration.calibrate import Calibration
from .calibration import calibration_findings
from .sources import source_in_words

_COMMENTS = {
    "count": "as many as the log shows in use at once",
    "speed": "ships overlap at these berths, so each keeps the next out for less than its stay",
    "changeover_h": "from one ship leaving to a waiting one berthing",
    "downtime": "spells with a berth empty and a long queue",
    "lateness_h": "ships are scheduled, and then stray",
    "readiness_h": "waiting that is not for a berth",
    "monthly_profile": "January first",
}
_MOST_GROUPS_WITH_POLICIES = 4
"""A second policy doubles a study that already has a case for each group."""


def scenario_text(calibration: Calibration) -> str:
    summary, keys = calibration.summary(), calibration.scenario.to_dict()
    calls, groups = counted(summary["observed"]["calls"], "call"), {own["name"]: own for own in summary["groups"]}
    origin = f"Calibrated on {calls} from {summary['period']} in {source_in_words(summary['source'])}."
    source = source_in_words(summary["source"], implied=summary["columns"].get("terminal", ()))
    description = (
        f"Calibrated on {calls} from {summary['period']} in {source}. The log shows only roughly how much of the wait "
        "more berths could remove."
    )
    policies = ["fcfs", *["shortest-first"] * (len(groups) <= _MOST_GROUPS_WITH_POLICIES)]
    lines = [
        line for text in (origin, *calibration_findings(calibration), *summary["changes"]) for line in _comment(text)
    ]
    lines += _lines({"format": keys["format"], "name": keys["name"], "description": description})
    lines += _lines({key: keys[key] for key in ("observed_mean_wait_h", "observed_days")})
    lines += ["", "[run]", *_lines(keys["run"] | {"policies": policies})]
    for name, table in keys["berths"].items():
        lines += ["", f"[berths.{_key(name)}]", *_comment(f"In the log: {', '.join(groups[name]['berths'])}")]
        lines += _lines(table)
    for name, table in keys["ships"].items():
        lines += ["", f"[ships.{_key(name)}]", *_lines(table)]
    lines += [
        "",
        *_comment("What the scenario was fitted to. Forecasts start from here, so leave the figures as they are."),
    ]
    lines += ["[calibration]", *_lines({"doubts": keys["calibration"]["doubts"]})]
    for name, table in keys["calibration"]["groups"].items():
        lines += ["", f"[calibration.groups.{_key(name)}]", *_lines(table)]
    for name, group in groups.items():
        lines += ["", f"[what_if.{_key(group['what_if'])}]", f"berths.{_key(name)}.count = {group['count'] + 1}"]
    return "\n".join([*lines, ""])


def _comment(text: str) -> Iterator[str]:
    return (f"# {''.join(filter(str.isprintable, line))}" for line in textwrap.wrap(text, 116))


def _key(name: str) -> str:
    return tomlkit.key(name).as_string()


def _lines(table: dict[str, Any]) -> list[str]:
    return [
        f"{key} = {_value(value)}" + f"    # {_COMMENTS.get(key)}" * (key in _COMMENTS) for key, value in table.items()
    ]


def _value(value: Any) -> str:
    if isinstance(value, dict) and EVERY_CLASS in value:
        return _value(value[EVERY_CLASS])
    if isinstance(value, dict):
        keys = sorted(value, key=lambda key: key != "dist")
        return "{ " + ", ".join(f"{key} = {_value(value[key])}" for key in keys) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return tomlkit.item(int(value) if isinstance(value, float) and value.is_integer() else value).as_string()
