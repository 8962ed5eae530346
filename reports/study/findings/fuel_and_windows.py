"""What a study's report says about fuel, just-in-time arrival and agreed windows."""

from collections.abc import Iterator

from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import agreed_windows, berth_windows
from ....scenarios.schema.voyages import Window
from ....sim.measures.intervals import scaled, size_of
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.summary import StudySummary
from ...common.table import Table
from ...wording.numbers import in_words, is_significant, number, sentences
from ...wording.translation import _
from ..naming import pair_of
from ..signs import mean_of
from ..tables import kpi_table


def fuel_table(summary: StudySummary) -> Table | None:
    columns = {
        "mean_anchor_h": _("At anchor"),
        "mean_slowed_h": _("Moved to sea"),
        "mean_wait_slowing_h": _("Berth idle for it"),
    }
    return kpi_table(
        summary, columns | {"mean_in_port_h": _("Until departure"), "fuel_t": _("Fuel"), "co2_t": _("CO₂")}
    )


def window_table(summary: StudySummary) -> Table | None:
    """Where every window is a berth window and none has a price of its own, the table of those says it all."""
    classes = [ships for ships in summary.scenario_keys.get("ships", {}).values() if "window" in ships]
    is_priced = any({"early_cost", "late_cost"} & set(ships["window"]) or "timetable" not in ships for ships in classes)
    if "left_on_time" in summary.baseline.kpis and not is_priced:
        return None
    columns = {
        "window_cost": _("Cost"),
        "share_in_window": _("On time"),
        "mean_earliness_h": _("Early by"),
        "mean_lateness_h": _("Late by"),
    }
    return kpi_table(summary, columns)


def on_fuel(summary: StudySummary, result: Result, subject: str) -> str:
    """Where ships slow down, in the result or in its pair."""
    fuel = result.savings.fuel_t
    if not fuel or not fuel["mean"] or not (_slowed_h(result) or _slowed_h(pair_of(summary, result))):
        return ""
    if not is_significant(fuel):
        return _(
            "{subject} makes no clear difference to the fuel burnt: {amount}.",
            subject=subject,
            amount=in_words(scaled(fuel, -1), "t", "+"),
        )
    amount, co2 = in_words(size_of(fuel), "t"), number(abs(mean_of(result.savings.co2_t)), "t")
    if fuel["mean"] > 0:
        return _(
            "{subject} saves {amount} of fuel and {co2} of CO₂ in the period.", subject=subject, amount=amount, co2=co2
        )
    return _("{subject} adds {amount} of fuel and {co2} of CO₂ in the period.", subject=subject, amount=amount, co2=co2)


def on_slowing(summary: StudySummary, result: Result) -> str:
    """Hours that the pair spends at sea too are not this result's doing."""
    if not on_fuel(summary, result, _("It")):
        return ""
    slowed = number(_slowed_h(result), "h")
    if before_h := _slowed_h(pair_of(summary, result)):
        return _(
            "Ships spend {slowed} a call at sea instead of at anchor, against {before} without it.",
            slowed=slowed,
            before=number(before_h, "h"),
        )
    idle = number(result.kpis["mean_wait_slowing_h"]["mean"], "h")
    return _(
        "{slowed} a call is moved from the anchorage to the sea, not saved. Berths idle {idle} a call for it.",
        slowed=slowed,
        idle=idle,
    )


def _slowed_h(result: Result) -> float:
    return result.mean("mean_slowed_h") or 0.0


def sailing_assumptions(scenario: Scenario) -> Iterator[tuple[str, str]]:
    for name, ships in scenario.ships.items():
        if voyage := ships.voyage:
            text = _(
                "{distance:,g} nautical miles at {slowest:g} to {speed:g} knots. The engine burns {engine:g} t a day "
                "at full speed, falling with its cube, and auxiliaries {auxiliaries:g} t. A tonne of fuel gives "
                "{co2:g} t of CO₂. Waits and the queue count from the arrival at full speed.",
                distance=voyage.distance_nm,
                slowest=voyage.slowest_kn,
                speed=voyage.speed_kn,
                engine=voyage.engine_t_per_day,
                auxiliaries=voyage.auxiliary_t_per_day,
                co2=voyage.co2_per_t,
            )
            yield _("Voyage: {name}", name=name), text
    for name, window in agreed_windows(scenario).items():
        if name in berth_windows(scenario):
            due = _berth_window(window)
        elif name in scenario.ships and scenario.ships[name].interarrival_h:
            due = _("Due out at its ETA plus its handling, plus these hours: {slack}.", slack=window.slack_h)
        else:
            due = _("Due out at its scheduled time plus its handling, plus these hours: {slack}.", slack=window.slack_h)
        costs = _(
            "An hour early costs {early:g} and an hour late {late:g}.", early=window.early_cost, late=window.late_cost
        )
        yield (
            _("Window: {name}", name=name),
            sentences(due, costs, _("On time is within {tolerance:g} h.", tolerance=window.tolerance_h)),
        )


def _berth_window(window: Window) -> str:
    hours, late, berth, position = window.opens_after_h, window.allowed_late_h, window.berth, window.position_m
    return sentences(
        _("Opens {hours:g} h after its scheduled time, for a ship up to {late:g} h late.", hours=hours, late=late)
        if hours
        else _("Opens at its scheduled time, for a ship up to {late:g} h late.", late=late),
        "" if berth is None else _("Its place is at '{berth}'.", berth=berth),
        "" if position is None else _("It lies from {position:g} m on.", position=position),
        _("The ship is due out {hours:g} h later.", hours=window.lasts_h)
        if window.lasts_h
        else _("The ship is due out after its handling and these hours: {slack}.", slack=window.slack_h),
    )
