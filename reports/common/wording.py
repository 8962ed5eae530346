"""How numbers and runs are written, in the terminal and in reports alike."""

import math
from collections.abc import Mapping
from typing import Any

from ...scenarios.scenario import BASE_CASE
from ...sim.measures.intervals import Estimate
from ...sim.studies.results import KEYS, Result

LOG_PLACES = 2
"""A log's mean wait has no sampling error, and readers check it against their own spreadsheet."""


def decimals(*values: float) -> int:
    """Enough places to show two digits of the smallest value."""
    smallest = min((abs(value) for value in values if abs(value) > 1e-9), default=10.0)
    return min(max(1 - math.floor(math.log10(smallest)), 0), 4)


def number(value: float | None, unit: str = "", places: int | None = None, sign: str = "") -> str:
    if value is None or math.isnan(value):
        return "–"
    if unit == "%":
        return f"{100 * value:{sign}.0f}%".replace("-", "−")
    if places is None:
        places = (
            0
            if abs(value) >= 100 or (not unit and value == round(value))
            else max(1, decimals(value) * (abs(value) < 1))
        )
    text = f"{value:{sign if value else ''},.{places}f}".replace("-", "−")
    return f"{text} {unit}".strip()


def interval(found: Estimate, unit: str = "", sign: str = "", places: int | None = None) -> tuple[str, str]:
    """An estimate's mean, and its interval in brackets if it has one."""
    mean, low, high = found["mean"], found["low"], found["high"]
    if mean is None or low is None or high is None or high - low < 1e-9:
        return number(mean, unit, places, sign), ""
    if unit == "%":
        return number(mean, unit, sign=sign), f"({100 * low:{sign}.0f} to {100 * high:{sign}.0f})"
    # An end that is not zero must not read as zero, and the two ends must read apart.
    places = max(decimals(max(abs(low), abs(high))), decimals(10 * (high - low), 10 * low, 10 * high))
    return number(mean, unit, places, sign), f"({number(low, '', places, sign)} to {number(high, '', places, sign)})"


def in_words(found: Estimate, unit: str = "", sign: str = "") -> str:
    """An estimate inside a sentence."""
    return " ".join(interval(found, unit, sign)).strip()


def widest(result: Result, kpi: str) -> Estimate:
    """Its difference from the baseline, allowing for the luck of the log where the scenario comes from one."""
    return result.get("given_the_log", {}).get(kpi) or result["versus_baseline"][kpi]


def is_clear(difference: Estimate) -> bool:
    """Whether the interval leaves out zero. With one replication there is none, and any change counts."""
    low, high = difference["low"], difference["high"]
    return bool(difference["mean"]) and (low is None or high is None or low > 0 or high < 0)


def names_of(results: list[Any]) -> list[str]:
    """A name for each result, from the keys in which the results differ."""
    varied = [key for key in KEYS if len({result.get(key) for result in results}) > 1] or ["policy"]
    return [
        " · ".join(name_in(result, key) if len(varied) > 1 else result[key] for key in varied) for result in results
    ]


def name_in(result: Result, key: str) -> str:
    """A berth policy and a stowage policy can have the same name."""
    return f"{result[key]} stowage" if key == "stowage" else result[key]


def change_of(result: Result, baseline: Result) -> list[str]:
    """The keys in which a result differs from the baseline."""
    return [key for key in KEYS if result.get(key) != baseline.get(key)]


def baseline_name(results: list[Any]) -> str:
    has_cases = any(result["case"] != BASE_CASE for result in results)
    stowage = f" and {name_in(results[0], 'stowage')}" if "stowage" in results[0] else ""
    return f"{results[0]['policy']}{stowage}{' in the base case' * has_cases}"


def traffic_by_case(summary: Mapping[str, Any]) -> dict[str, float]:
    return {case["case"]: case.get("traffic_scale", 1) for case in summary["cases"]}


def has_base_traffic(summary: Mapping[str, Any], result: Result) -> bool:
    traffic = traffic_by_case(summary)
    return traffic[result["case"]] == traffic[BASE_CASE]


def overloaded_cases(summary: Mapping[str, Any]) -> set[str]:
    return {case["case"] for case in summary["cases"] if case["overloaded"]}


def lowered(label: str) -> str:
    """A KPI's label inside a sentence."""
    return label if label[:2].isupper() else label[0].lower() + label[1:]
