"""What a study of a calibrated port adds: where a berth helps most, and what its log would show."""

from collections.abc import Mapping
from typing import Any

from ...policies.errors import listed
from ...sim.studies.results import Result
from ..common.table import Table
from ..common.wording import in_words, interval, is_significant, number
from .naming import is_against_baseline, names_of, overloaded_cases, subject_of

_MOST_FORECASTS = 12
_UNCHANGED = 0.01
"""A baseline whose forecast is within this share of the past log is the port as it stands."""


def berth_ranking(summary: Mapping[str, Any]) -> list[Result]:
    """The what-ifs of one more berth, by the time that they save. A port of one group has no ranking."""
    ranked = [own for own in summary["results"] if own.get("one_more_berth") and own["savings"]]
    ranked.sort(key=lambda own: -(own["savings"]["ship_days_a_year"]["mean"] or 0))
    return ranked if len(ranked) > 1 else []


def berth_findings(summary: Mapping[str, Any]) -> list[str]:
    if not (ranked := berth_ranking(summary)):
        return []
    (best, days), (second, its_days) = (
        (own["one_more_berth"], own["savings"]["ship_days_a_year"]) for own in ranked[:2]
    )
    if not any(is_significant(own["savings"]["ship_days_a_year"]) for own in ranked):
        return ["One more berth saves ships no clear time in any group of berths." + _unranked(summary, ranked)]
    sentence = (
        f"One more berth {'helps' if is_significant(days) else 'may help'} most in the group '{best['group']}', "
        f"where it saves ships {in_words(days, 'days')} a year "
        f"and their mean wait falls from {number(best['without_h'], 'h')} to {number(best['with_h'], 'h')}. "
        f"Next is '{second['group']}', with {in_words(its_days, 'days')}."
    )
    if days["low"] is not None and its_days["mean"] > days["low"]:
        sentence += " The ranges are too wide to be sure of that order."
    sentence += _unranked(summary, ranked)
    doubts = summary["scenario"]["calibration"]["groups"][best["group"]].get("doubts")
    return [
        sentence + f" The fit of '{best['group']}' is {best['verdict']}: {', and '.join(doubts or ())}." * bool(doubts)
    ]


def _unranked(summary: Mapping[str, Any], ranked: list[Result]) -> str:
    known = {own["one_more_berth"]["group"] for own in ranked}
    rest = [f"'{name}'" for name in summary["scenario"]["calibration"]["groups"] if name not in known]
    return f" The ranking leaves out {listed(rest, most=3)}, for lack of a what-if that adds one berth." * bool(rest)


def berth_table(summary: Mapping[str, Any]) -> Table | None:
    rows = [
        [
            (own["group"], ""),
            (own["verdict"], ""),
            interval(result["savings"]["ship_days_a_year"]),
            *((number(own[key], "h"), "") for key in ("without_h", "with_h")),
        ]
        for result in berth_ranking(summary)
        for own in [result["one_more_berth"]]
    ]
    return (
        Table(["Group", "Fit", "Ship-days saved a year", "Its mean wait", "With the berth"], rows, 2) if rows else None
    )


def forecast_findings(summary: Mapping[str, Any], leading: Result | None) -> list[str]:
    """For the baseline, and for the change that the findings lead with."""
    baseline = summary["results"][0]
    if "forecast" not in baseline:
        return []
    wait, change = baseline["forecast"]["mean_wait_h"], baseline["forecast"]["change_h"]
    text = (
        "Those simulated figures hold everything else equal, and a real port adapts and drifts. The forecast for the "
        f"port's own log over the next two years is a mean wait of {_range(wait)}"
    )
    is_changed = abs(change["mean"]) > _UNCHANGED * wait["mean"]
    if is_changed:
        text += " for the baseline, which differs from the port that was fitted"
    if leading and "forecast" in leading:
        text += " as things are" * (not is_changed)
        text += f", and of {_range(leading['forecast']['mean_wait_h'])} with {subject_of(summary, leading)}"
    return [f"{text}. The past log shows {number(wait['mean'] - change['mean'], 'h')}."]


def forecast_table(summary: Mapping[str, Any]) -> Table | None:
    results = summary["results"]
    if "forecast" not in results[0]:
        return None
    named = [own for own in zip(names_of(results), results, strict=True) if "forecast" in own[1]]
    if len(named) > _MOST_FORECASTS:  # Changes of one thing come before their crossings.
        named.sort(key=lambda own: own[1] is not results[0] and not is_against_baseline(summary, own[1]))
    overloaded, hidden = overloaded_cases(summary), len(named) - _MOST_FORECASTS
    rows = [
        [
            (name, "(overloaded)" * (result["case"] in overloaded)),
            (number(result["kpis"]["mean_wait_h"]["mean"], "h"), ""),
            interval(result["forecast"]["mean_wait_h"], "h"),
            interval(result["forecast"]["change_h"], "h", "+"),
        ]
        for name, result in named[:_MOST_FORECASTS]
    ]
    if hidden > 0:
        rows.append([(f"and {hidden:,} more", "(in the JSON, as forecast)"), *[("", "")] * 3])
    return Table(["", "Simulated, all else equal", "Forecast for the log (90% range)", "Against the past log"], rows)


def _range(found: Mapping[str, float]) -> str:
    places = 0 if found["mean"] > 10 and found["low"] > 1 else None
    low, high = (number(found[end], places=places) for end in ("low", "high"))
    return f"{number(found['mean'], 'h', places)} (90% range {low} to {high})"
