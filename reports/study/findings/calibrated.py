"""What a study of a calibrated port adds: where a berth helps most, and what its log would show."""

from collections.abc import Iterator

from ....policies.notices import Notice, doubt, term
from ....scenarios.schema.calibration import notices_of
from ....sim.measures.intervals import Estimate
from ....sim.studies.analysis.result_types import OneMoreBerth, Result
from ....sim.studies.summary import StudySummary
from ...common.table import Table
from ...wording.marks import N_
from ...wording.numbers import in_words, interval, is_significant, number, sentences
from ...wording.titles import quoted
from ...wording.translation import _, translate
from ..naming import is_against_baseline, names_of, overload_caution, pair_of, phrase_of, titles_of
from ..signs import mean_of

_VERDICTS = {"good": N_("good"), "fair": N_("fair"), "poor": N_("poor")}
_MOST_FORECASTS = 12
_FAR_SMALLER = 0.75
_UNCHANGED = 0.01
"""A baseline whose forecast is within this share of the past log is the port as it stands."""


def berth_ranking(summary: StudySummary) -> list[tuple[Result, OneMoreBerth, Estimate]]:
    """The what-ifs of one more berth, by the ship-days that they save. A port of one group has no ranking."""
    ranked = [
        (result, result.one_more_berth, result.savings.ship_days_a_year)
        for result in summary.results
        if result.one_more_berth and result.savings.ship_days_a_year
    ]
    return sorted(ranked, key=lambda entry: -mean_of(entry[2])) if len(ranked) > 1 else []


def berth_findings(summary: StudySummary) -> list[str]:
    """The answer, and then what goes with it."""
    if not (ranked := berth_ranking(summary)) or not summary.scenario.calibration:
        return []
    results, berths, days = zip(*ranked, strict=True)
    titles, groups, known = titles_of(summary), summary.scenario.calibration.groups, [berth.group for berth in berths]
    left_out = [quoted(titles.group(name)) for name in groups if name not in known]
    unranked = (
        _("The ranking leaves out {groups:3}, for lack of a what-if that adds one berth.", groups=left_out)
        if left_out
        else ""
    )
    if not any(map(is_significant, days)):
        return [_("One more berth saves ships no clear time in any group of berths."), unranked]
    best, group, saved = berths[0], titles.group(known[0]), in_words(days[0], _("days"))
    if is_significant(days[0]):
        answer = _(
            "One more berth helps most in the group “{group}”, where it saves ships {saved} a year.",
            group=group,
            saved=saved,
        )
    else:
        answer = _(
            "One more berth may help most in the group “{group}”, where it saves ships {saved} a year.",
            group=group,
            saved=saved,
        )
    reasons = [reason.text.removesuffix(".") + "." for reason in notices_of(groups[best.group])]
    is_close = days[0]["low"] is not None and days[1]["mean"] > days[0]["low"]
    return [
        answer,
        sentences(
            _(
                "The mean wait there falls from {before} to {after}.",
                before=number(best.without_h, "h"),
                after=number(best.with_h, "h"),
            ),
            overload_caution(summary, results[0]),
            _("The fit of that group is {verdict}.", verdict=translate(_VERDICTS[best.verdict])) if reasons else "",
            *reasons,
            "" if results[0].extra_cost else _("No cost was given to set against the saving."),
        ),
        sentences(
            _("Next is “{group}”, with {saved}.", group=titles.group(known[1]), saved=in_words(days[1], _("days"))),
            _("The ranges are too wide to be sure of that order.") if is_close else "",
            _("The tables rank all {count} groups.", count=len(ranked)) if ranked[2:] else "",
            unranked,
        ),
    ]


def berth_table(summary: StudySummary) -> Table | None:
    rows = [
        [
            (titles_of(summary).group(berth.group), ""),
            (translate(_VERDICTS[berth.verdict]), ""),
            interval(days),
            *((number(wait_h, "h"), "") for wait_h in (berth.without_h, berth.with_h)),
        ]
        for result, berth, days in berth_ranking(summary)
    ]
    headers = [_("Group"), _("Fit"), _("Ship-days saved a year"), _("Its mean wait"), _("With the berth")]
    return Table(headers, rows, 2) if rows else None


def forecast_doubts(summary: StudySummary, leading: Result | None) -> Iterator[Notice]:
    """What the port's own log would show, as it is and with the change that the findings lead with."""
    if not (standing := summary.baseline.forecast):
        return
    if leading and leading.forecast and (paired := pair_of(summary, leading).forecast):
        before, after, simulated = paired.mean_wait_h, leading.forecast.mean_wait_h, leading.change["mean_wait_h"]
        is_far_smaller = (
            is_significant(simulated) and (mean_of(after) - mean_of(before)) / mean_of(simulated) < _FAR_SMALLER
        )
        yield doubt(
            "forecast-of-smaller-change" if is_far_smaller else "forecast-of-change",
            change=phrase_of(summary, leading),
            wait=term("forecast-range", estimate=after),
            without=term("forecast-mean", estimate=before),
        )
    else:
        yield doubt("forecast-of-waits", wait=term("forecast-range", estimate=standing.mean_wait_h))
    wait_h, change_h = mean_of(standing.mean_wait_h), mean_of(standing.change_h)
    if abs(change_h) > _UNCHANGED * wait_h:
        yield doubt("baseline-not-as-fitted", past=term("logged-hours", hours=wait_h - change_h))


def forecast_table(summary: StudySummary) -> Table | None:
    if not summary.baseline.forecast:
        return None
    named = [
        (name, result, result.forecast)
        for name, result in zip(names_of(summary), summary.results, strict=True)
        if result.forecast
    ]
    if len(named) > _MOST_FORECASTS:  # Changes of one thing come before their crossings.
        named.sort(key=lambda entry: entry[1] is not summary.baseline and not is_against_baseline(summary, entry[1]))
    rows = [
        [
            (name, _("(overloaded)") * summary.case_of(result).overloaded),
            (number(result.mean("mean_wait_h"), "h"), ""),
            interval(forecast.mean_wait_h, "h"),
            interval(forecast.change_h, "h", "+"),
        ]
        for name, result, forecast in named[:_MOST_FORECASTS]
    ]
    if (count := len(named) - _MOST_FORECASTS) > 0:
        rows.append([(_("and {count:,} more", count=count), _("(in the JSON, as forecast)")), *[("", "")] * 3])
    return Table(
        [
            "",
            _("Simulated, all else equal"),
            _("Forecast for the log (90% range)"),
            _("Against the past log (90% range)"),
        ],
        rows,
    )
