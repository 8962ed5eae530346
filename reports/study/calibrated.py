"""What a study of a calibrated port adds: where a berth helps most, and what its log would show."""

from collections.abc import Mapping
from typing import Any

from ...sim.studies.results import Result
from ..common.table import Table
from ..common.wording import in_words, interval, is_significant, number
from .naming import names_of, subject_of

_MOST_FORECASTS = 12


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
    if not is_significant(days):
        return ["One more berth saves ships no clear time in any group of berths."]
    sentence = (
        f"One more berth helps most in the group '{best['group']}', where it saves ships {in_words(days, 'days')} a "
        f"year and their mean wait falls from {number(best['without_h'], 'h')} to {number(best['with_h'], 'h')}. "
        f"Next is '{second['group']}', with {in_words(its_days, 'days')}."
    )
    if days["low"] is not None and its_days["mean"] > days["low"]:
        sentence += " The log is too short to be sure of that order."
    doubts = summary["scenario"]["calibration"]["groups"][best["group"]].get("doubts")
    return [
        sentence + f" The fit of '{best['group']}' is {best['verdict']}: {', and '.join(doubts or ())}." * bool(doubts)
    ]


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
    if leading:
        text += (
            f" as things are, and of {_range(leading['forecast']['mean_wait_h'])} with {subject_of(summary, leading)}"
        )
    return [f"{text}. The past log shows {number(wait['mean'] - change['mean'], 'h')}."]


def forecast_table(summary: Mapping[str, Any]) -> Table | None:
    results = summary["results"]
    if "forecast" not in results[0]:
        return None
    named = list(zip(names_of(results), results, strict=True))
    shown = named[:1] + sorted(named[1:], key=lambda own: bool(own[1].get("one_more_berth")) * (own[1]["rank"] or 0))
    rows = [
        [
            (name, ""),
            (number(result["kpis"]["mean_wait_h"]["mean"], "h"), ""),
            interval(result["forecast"]["mean_wait_h"], "h"),
            interval(result["forecast"]["change_h"], "h", "+"),
        ]
        for name, result in shown[:_MOST_FORECASTS]
    ]
    return Table(["", "Simulated, all else equal", "Forecast for the log (90% range)", "Against the past log"], rows)


def _range(found: Mapping[str, float]) -> str:
    low, high = (number(found[end], places=0 if found["low"] > 10 else None) for end in ("low", "high"))
    return f"{number(found['mean'], 'h', 0 if found['low'] > 10 else None)} (90% range {low} to {high})"
