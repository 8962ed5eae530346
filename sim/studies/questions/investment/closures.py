"""Closures that happen once. They are left out of the usual year, and charged in their own."""

from collections.abc import Iterable
from math import inf
from typing import Any

from .....scenarios.scenario import Scenario
from .....scenarios.schema.berths import Closure

Dated = frozenset[tuple[str, str]]
"""Closures as JSON, each with its place."""
NO_CLOSURES: Dated = frozenset()


def dated_closures(port: Scenario) -> Dated:
    """One that fills the period is for good."""
    return frozenset(
        (name, closure.model_dump_json(exclude_none=True))
        for name, group in port.places.items()
        for closure in group.closures
        if not closure.every_days and not (closure.start_day <= 0 and closure.start_day + closure.days >= port.days)
    )


def without_dated(port: Scenario) -> Scenario:
    if not (dated := dated_closures(port)):
        return port
    keys = port.to_dict()
    for name, group in _groups(keys):
        closures = port.places[name].closures
        group.pop("closures", None)
        if lasting := [c for c in closures if (name, c.model_dump_json(exclude_none=True)) not in dated]:
            group["closures"] = [closure.model_dump(exclude_none=True) for closure in lasting]
    return Scenario(**keys)


def close(keys: dict[str, Any], dated: Dated, more_days: float) -> None:
    """Add these to the keys of a port that has none, and make those that are for good last `more_days` longer."""
    for name, group in _groups(keys):
        for closure in group.get("closures", ()):
            closure["days"] += 0 if closure.get("every_days") else max(more_days, 0)
            if closure.get("start_day", 0) >= closure.get("every_days", inf):  # A run stands for every year alike.
                closure["start_day"] %= closure["every_days"]
        if added := [Closure.model_validate_json(text) for place, text in sorted(dated) if place == name]:
            group["closures"] = [*group.get("closures", ()), *(c.model_dump(exclude_none=True) for c in added)]


def days_to_hold(dated: Dated) -> float:
    """With time for the queue to clear."""
    closures = (Closure.model_validate_json(text) for _, text in dated)
    return max(closure.start_day + 4 * closure.days for closure in closures)


def _groups(keys: dict[str, Any]) -> Iterable[tuple[str, dict[str, Any]]]:
    return [*keys.get("berths", {}).items(), *keys.get("quays", {}).items()]
