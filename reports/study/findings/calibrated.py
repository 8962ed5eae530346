"""What a study of a calibrated port adds: where a berth helps most, and what its log would show."""

from collections.abc import Mapping
from typing import Any

from ....policies.errors import listed
from ....sim.studies.analysis.results import Result
from ....sim.studies.titles import quoted
from ...common.table import Table
from ...wording.numbers import in_words, interval, is_significant, number, sentences
from ..naming import is_against_baseline, names_of, overload_caution, overloaded_cases, pair_of, phrase_of, titles_of

_MOST_FORECASTS = 12
_FAR_SMALLER = 0.75
_UNCHANGED = 0.01
"""A baseline whose forecast is within this share of the past log is the port as it stands."""


def berth_ranking(summary: Mapping[str, Any]) -> list[Result]:
    """The what-ifs of one more berth, by the time that they save. A port of one group has no ranking."""
    ranked = [own for own in summary["results"] if own.get("one_more_berth") and own["savings"]]
    ranked.sort(key=lambda own: -(own["savings"]["ship_days_a_year"]["mean"] or 0))
    return ranked if len(ranked) > 1 else []


def berth_findings(summary: Mapping[str, Any]) -> list[str]:
    """The answer, and then what goes with it."""
    if not (ranked := berth_ranking(summary)):
        return []
    (best, days), (second, its_days) = (
        (own["one_more_berth"], own["savings"]["ship_days_a_year"]) for own in ranked[:2]
    )
    if not any(is_significant(own["savings"]["ship_days_a_year"]) for own in ranked):
        return ["One more berth saves ships no clear time in any group of berths.", _unranked(summary, ranked)]
    titles = titles_of(summary)
    group, saved = quoted(titles.group(best["group"])), in_words(days, "days")
    if is_significant(days):
        answer = f"One more berth helps most in the group {group}, where it saves ships {saved} a year."
    else:
        answer = f"One more berth may help most in the group {group}, where it saves ships {saved} a year."
    doubts = summary["scenario"]["calibration"]["groups"][best["group"]].get("doubts")
    is_close = days["low"] is not None and its_days["mean"] > days["low"]
    return [
        answer,
        sentences(
            f"The mean wait there falls from {number(best['without_h'], 'h')} to {number(best['with_h'], 'h')}.",
            overload_caution(summary, ranked[0]),
            f"The fit of that group is {best['verdict']}: {', and '.join(doubts)}." if doubts else "",
            "" if ranked[0]["extra_cost"] else "No cost was given to set against the saving.",
        ),
        sentences(
            f"Next is {quoted(titles.group(second['group']))}, with {in_words(its_days, 'days')}.",
            "The ranges are too wide to be sure of that order." if is_close else "",
            f"The tables rank all {len(ranked)} groups." if ranked[2:] else "",
            _unranked(summary, ranked),
        ),
    ]


def _unranked(summary: Mapping[str, Any], ranked: list[Result]) -> str:
    known = {own["one_more_berth"]["group"] for own in ranked}
    rest = [
        quoted(titles_of(summary).group(name))
        for name in summary["scenario"]["calibration"]["groups"]
        if name not in known
    ]
    return f"The ranking leaves out {listed(rest, most=3)}, for lack of a what-if that adds one berth." if rest else ""


def berth_table(summary: Mapping[str, Any]) -> Table | None:
    rows = [
        [
            (titles_of(summary).group(own["group"]), ""),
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


def forecast_doubt(summary: Mapping[str, Any], leading: Result | None) -> str:
    """What the port's own log would show, as it is and with the change that the findings lead with."""
    baseline = summary["results"][0]
    if "forecast" not in baseline:
        return ""
    wait, change = baseline["forecast"]["mean_wait_h"], baseline["forecast"]["change_h"]
    differs = ""
    if abs(change["mean"]) > _UNCHANGED * wait["mean"]:
        past = number(wait["mean"] - change["mean"], "h")
        differs = f"The baseline differs from the port that was fitted, whose log shows {past}."
    if not leading or "forecast" not in leading or "forecast" not in (other := pair_of(summary, leading)):
        return sentences(
            f"Real waits drift. The forecast for the port's next two years is a mean wait of {_range(wait)}.", differs
        )
    before, after = (own["forecast"]["mean_wait_h"] for own in (other, leading))
    simulated_h = leading["change"]["mean_wait_h"]["mean"]
    is_far_smaller = (
        is_significant(leading["change"]["mean_wait_h"])
        and (after["mean"] - before["mean"]) / simulated_h < _FAR_SMALLER
    )
    return sentences(
        "Expect a smaller change in the real port, which adapts."
        if is_far_smaller
        else "A real port adapts and drifts.",
        f"With {phrase_of(summary, leading)}, the forecast for its next two years is a mean wait of {_range(after)}, "
        f"against {number(before['mean'], 'h', _places(before))} without.",
        differs,
    )


def forecast_table(summary: Mapping[str, Any]) -> Table | None:
    results = summary["results"]
    if "forecast" not in results[0]:
        return None
    named = [own for own in zip(names_of(summary), results, strict=True) if "forecast" in own[1]]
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
    return Table(
        ["", "Simulated, all else equal", "Forecast for the log (90% range)", "Against the past log (90% range)"], rows
    )


def _places(found: Mapping[str, float]) -> int | None:
    return 0 if found["mean"] > 10 and found["low"] > 1 else None


def _range(found: Mapping[str, float]) -> str:
    places = _places(found)
    low, high = (number(found[end], places=places) for end in ("low", "high"))
    return f"{number(found['mean'], 'h', places)} (90% range {low} to {high})"
