"""What a study's report says about fuel, just-in-time arrival and agreed windows."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import agreed_windows, berth_windows
from ....scenarios.schema.voyages import Window
from ....sim.measures.intervals import scaled, size_of
from ....sim.studies.analysis.results import Result
from ...common.table import Table
from ...wording.numbers import in_words, is_significant, number
from ..naming import pair_of
from ..tables import kpi_table


def fuel_table(summary: Mapping[str, Any]) -> Table | None:
    columns = {
        "mean_anchor_h": "At anchor",
        "mean_slowed_h": "Moved to sea",
        "mean_wait_slowing_h": "Berth idle for it",
    }
    return kpi_table(summary, columns | {"mean_in_port_h": "Until departure", "fuel_t": "Fuel", "co2_t": "CO₂"})


def window_table(summary: Mapping[str, Any]) -> Table | None:
    """Where every window is a berth window and none has a price of its own, the table of those says it all."""
    classes = [ships for ships in summary["scenario"].get("ships", {}).values() if "window" in ships]
    is_priced = any({"early_cost", "late_cost"} & set(ships["window"]) or "timetable" not in ships for ships in classes)
    if "left_on_time" in summary["results"][0]["kpis"] and not is_priced:
        return None
    columns = {
        "window_cost": "Cost",
        "share_in_window": "On time",
        "mean_earliness_h": "Early by",
        "mean_lateness_h": "Late by",
    }
    return kpi_table(summary, columns)


def on_fuel(summary: Mapping[str, Any], result: Result, subject: str) -> str:
    """Where ships slow down, in the result or in its pair."""
    fuel = (result["savings"] or {}).get("fuel_t")
    if not fuel or not fuel["mean"] or not (_slowed_h(result) or _slowed_h(pair_of(summary, result))):
        return ""
    if not is_significant(fuel):
        return f"{subject} makes no clear difference to the fuel burnt: {in_words(scaled(fuel, -1), 't', '+')}."
    amount, co2 = in_words(size_of(fuel), "t"), number(abs(result["savings"]["co2_t"]["mean"]), "t")
    if fuel["mean"] > 0:
        return f"{subject} saves {amount} of fuel and {co2} of CO₂ in the period."
    return f"{subject} adds {amount} of fuel and {co2} of CO₂ in the period."


def on_slowing(summary: Mapping[str, Any], result: Result) -> str:
    """Hours that the pair spends at sea too are not this result's doing."""
    if not on_fuel(summary, result, "it"):
        return ""
    slowed = number(_slowed_h(result), "h")
    if before_h := _slowed_h(pair_of(summary, result)):
        return f"Ships spend {slowed} a call at sea instead of at anchor, against {number(before_h, 'h')} without it."
    idle = number(result["kpis"]["mean_wait_slowing_h"]["mean"], "h")
    return f"{slowed} a call is moved from the anchorage to the sea, not saved. Berths idle {idle} a call for it."


def _slowed_h(result: Result) -> float:
    return result["kpis"].get("mean_slowed_h", {}).get("mean") or 0.0


def sailing_assumptions(scenario: Scenario) -> Iterator[tuple[str, str]]:
    for name, ships in scenario.ships.items():
        if voyage := ships.voyage:
            text = (
                f"{voyage.distance_nm:,g} nautical miles at {voyage.slowest_kn:g} to {voyage.speed_kn:g} knots. "
                f"The engine burns {voyage.engine_t_per_day:g} t a day at full speed, falling with its cube, and "
                f"auxiliaries {voyage.auxiliary_t_per_day:g} t. A tonne of fuel gives {voyage.co2_per_t:g} t of CO₂. "
                "Waits and the queue count from the arrival at full speed."
            )
            yield f"Voyage: {name}", text
    for name, window in agreed_windows(scenario).items():
        start = "ETA" if name in scenario.ships and scenario.ships[name].interarrival_h else "scheduled time"
        due = f"Due out at its {start} plus its handling, plus these hours: {window.slack_h}."
        if name in berth_windows(scenario):
            due = _berth_window(window)
        costs = f"An hour early costs {window.early_cost:g} and an hour late {window.late_cost:g}."
        yield f"Window: {name}", f"{due} {costs} On time is within {window.tolerance_h:g} h."


def _berth_window(window: Window) -> str:
    opens = f"{window.opens_after_h:g} h after" if window.opens_after_h else "at"
    place = f" at '{window.berth}'" * (window.berth is not None)
    place += "" if window.position_m is None else f" from {window.position_m:g} m on"
    due = f"{window.lasts_h:g} h later" if window.lasts_h else f"after its handling and these hours: {window.slack_h}"
    return (
        f"Opens {opens} its scheduled time{place}, for a ship up to {window.allowed_late_h:g} h late, which is due "
        f"out {due}."
    )
