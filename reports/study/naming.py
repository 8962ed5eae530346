"""What a study's results are called, and how their pairs are named."""

from collections.abc import Mapping
from typing import Any

from ...scenarios.schema.keys import BASE_CASE
from ...sim.studies.lost_calls import MORE
from ...sim.studies.pairing import GRID, WHAT_IF
from ...sim.studies.results import KEYS, Result, key_of
from ..common.table import Cell
from ..common.wording import number


def names_of(results: list[Any]) -> list[str]:
    """A name for each result, from the keys in which the results differ."""
    varied = [key for key in KEYS if len({result.get(key) for result in results}) > 1] or ["policy"]
    return [
        " · ".join(name_in(result, key) if len(varied) > 1 else result[key] for key in varied) for result in results
    ]


def name_in(result: Result, key: str) -> str:
    """A berth policy and a stowage policy can have the same name."""
    return f"{result[key]} stowage" if key == "stowage" else result[key]


def pair_of(summary: Mapping[str, Any], result: Result) -> Result:
    """The result that it is compared with."""
    return next(other for other in summary["results"] if key_of(other) == result["compared_with"])


def is_against_baseline(summary: Mapping[str, Any], result: Result) -> bool:
    return result["compared_with"] == key_of(summary["results"][0])


def subject_of(summary: Mapping[str, Any], result: Result) -> str:
    """The one thing that is judged, and then whatever its pair shares with it but not with the baseline."""
    cases, baseline = {case["case"]: case for case in summary["cases"]}, summary["results"][0]
    case, other, key = cases[result["case"]], result["compared_with"], result["varied_key"]
    point = cases[other["case"]]["vary"]
    away = {name: value for name, value in point.items() if value != cases[BASE_CASE]["vary"].get(name)}
    if result["judged"] == GRID:
        subject = f"{key}={case['vary'][key]}" + (f" instead of {away.pop(key)}" if key in away else "")
    else:
        title = summary.get("scenario", {}).get("what_if", {}).get(case["what_if"], {}).get("title") or case["what_if"]
        subject = title if result["judged"] == WHAT_IF else name_in(result, result["judged"])
    where = " and ".join(f"{name}={value}" for name, value in away.items())
    under = " and ".join(name_in(other, name) for name in KEYS[1:] if other.get(name) != baseline.get(name))
    return subject + f" at {where}" * bool(where) + f" under {under}" * bool(under)


def pair_note(summary: Mapping[str, Any], result: Result) -> str:
    """For a row of a table: what its change is measured from, unless that is the baseline with the same traffic."""
    if not (other := result["compared_with"]):
        return ""
    notes = []
    if not is_against_baseline(summary, result):
        kept = [key for key in other if other[key] != summary["results"][0][key] or other[key] != result[key]]
        notes.append(f"against {' · '.join(name_in(other, key) for key in kept)}")
    notes += ["more go elsewhere"] * bool(result["same_traffic"] and result.get("diversions") == MORE)
    return ", ".join(notes + ["other traffic"] * (not result["same_traffic"]))


def name_cell(summary: Mapping[str, Any], name: str, result: Result, *notes: str) -> Cell:
    note = "; ".join(filter(None, [", ".join(filter(None, notes)), pair_note(summary, result)]))
    return name, note and f"({note})"


def unpaired_cell(summary: Mapping[str, Any], result: Result) -> Cell:
    return "baseline" if key_of(result) == key_of(summary["results"][0]) else "no pair", ""


def overload_caution(summary: Mapping[str, Any], result: Result) -> str:
    """A sentence to follow any figure from a pair with a queue that keeps growing."""
    own, other = (run["case"] in overloaded_cases(summary) for run in (result, result["compared_with"]))
    when = "either way" if own and other else "with it" if own else "without it"
    return f" The port is overloaded {when}, so these figures hold only for the period simulated." * (own or other)


def baseline_name(results: list[Any]) -> str:
    has_cases = any(result["case"] != BASE_CASE for result in results)
    stowage = f" and {name_in(results[0], 'stowage')}" if "stowage" in results[0] else ""
    return f"{results[0]['policy']}{stowage}{' in the base case' * has_cases}"


def traffic_by_case(summary: Mapping[str, Any]) -> dict[str, float]:
    return {case["case"]: case.get("traffic_scale", 1) for case in summary["cases"]}


def league_of(result: Result) -> int:
    return result["traffic"]["league"]


def has_base_traffic(result: Result) -> bool:
    return league_of(result) == 0


def league_scales(summary: Mapping[str, Any]) -> dict[int, float] | None:
    """Each league's `traffic_scale`, if nothing else sets them apart."""
    by_case = traffic_by_case(summary)
    found = {(league_of(result), by_case[result["case"]]) for result in summary["results"]}
    return dict(found) if len(found) == len(dict(found)) == len(set(by_case.values())) else None


def traffic_in_words(result: Result) -> str:
    """What it expects in the measured period."""
    traffic = result["traffic"]
    amounts = [f"{number(traffic['calls'], places=0)} calls"]
    amounts += [f"{number(traffic['cargo_t'], 't', 0)}"] * bool(traffic["cargo_t"])
    amounts += [number(traffic.get("moves"), "moves", 0)] * ("moves" in traffic)
    amounts += [f"{number(traffic['boxes'], 'boxes', 0)}"] * bool(traffic["boxes"])
    return " and ".join(amounts)


def overloaded_cases(summary: Mapping[str, Any]) -> set[str]:
    return {case["case"] for case in summary["cases"] if case["overloaded"]}
