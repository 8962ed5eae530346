"""What a study's results are called, and which go together."""

from collections.abc import Mapping
from typing import Any

from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.intervals import Estimate
from ...sim.studies.results import KEYS, Result


def widest(result: Result, kpi: str) -> Estimate:
    """Its difference from the baseline, allowing for the luck of the log where the scenario comes from one."""
    return result.get("given_the_log", {}).get(kpi) or result["versus_baseline"][kpi]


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
