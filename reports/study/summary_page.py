"""The first screen of a study: its question, the answer, a few large figures and one chart."""

from collections.abc import Mapping
from typing import Any

from ...scenarios.scenario import Scenario
from ...sim.measures.intervals import Estimate, scaled
from ...sim.measures.kpis import DIVERTED_SHARE, KPIS
from ...sim.studies.analysis.comparisons import widest
from ...sim.studies.analysis.lost_calls import FEWER, MORE
from ...sim.studies.analysis.results import Result
from ...sim.studies.design import BOTTLENECKS
from ..common.figures import Figure
from ..common.summary_page import SummaryPage
from ..wording.doubts import of_a_study
from ..wording.numbers import as_change, in_words, interval, lowered, money_range, number, port_in_sentence
from .charts.comparisons import difference_chart, gain_chart, level_chart
from .findings.answers import MEAN_WAIT
from .findings.bottlenecks import helpful_steps, steps_of
from .findings.calibrated import berth_ranking
from .findings.money import currency_of, has_verdict
from .findings.overview import asked_changes, findings_of, is_all_priced, leading_kpi
from .findings.sweeps import growth_chart, sweep_findings
from .naming import chart_rows, distinct, label_of, overloaded_cases, pair_of, phrase_of, subject_of, titles_of

_MOST_BARS = 6
KeyFigure = tuple[str, str, str]


def summary_page(scenario: Scenario, summary: Mapping[str, Any]) -> SummaryPage:
    findings = findings_of(summary)
    shown = berth_ranking(summary)[:_MOST_BARS] or findings.told
    if summary.get("question") == BOTTLENECKS:
        best = helpful_steps(summary)[:1]
        shown = [*best, *(step for step in steps_of(summary) if step not in best)][:_MOST_BARS]
    has_waits = summary["results"][0]["kpis"][MEAN_WAIT]["mean"] is not None
    caption, chart = _chart(summary, shown) if has_waits or shown else ("", None)
    leading = None if sweep_findings(summary) else next(iter(shown), None)
    return SummaryPage(
        question=_question(port_in_sentence(scenario.name), summary),
        answer=findings.answer,
        more=findings.more,
        figures=_changed_figures(summary, leading) if leading else _standing_figures(summary) if has_waits else [],
        range_note=range_note(summary),
        doubts=of_a_study(summary["warnings"], findings.doubts).shown,
        chart=chart,
        caption=caption,
    )


def range_note(summary: Mapping[str, Any]) -> str:
    results = summary["results"]
    if results[0]["replications"] == 1:
        return "These figures are for one set of ships, so they have no ranges. Other ships would give other figures."
    if any(result.get("given_the_log") for result in results):
        return (
            "Brackets are 95% ranges for chance, which for a change includes luck in the log. They leave out errors "
            "in the model."
        )
    return "Brackets are 95% ranges for chance. They leave out errors in the model and its inputs."


def _question(port: str, summary: Mapping[str, Any]) -> str:
    asked = asked_changes(summary)
    if summary.get("question") == BOTTLENECKS:
        return f"What holds {port} back most?"
    if "observed" in summary:
        if asked:
            return "Would another berthing rule have shortened the waits of the ships in the log?"
        return "How long do the ships in the log wait when they are replayed?"
    if sweep_findings(summary):
        return f"What happens at {port} as the traffic changes?"
    if berth_ranking(summary):
        return f"Where at {port} would one more berth help most?"
    if not asked:
        return f"How long do ships wait at {port}?"
    if len(asked) == 1 and asked[0]["extra_cost"] > 0 and asked[0]["same_traffic"]:
        return f"Is {subject_of(summary, asked[0])} worth its cost at {port}?"
    if len(asked) == 1:
        return f"What would {phrase_of(summary, asked[0])} do at {port}?"
    if any(map(has_verdict, asked)):
        return f"Which of these changes at {port} is worth its cost?"
    return f"How would these changes affect {port}?"


def _standing_figures(summary: Mapping[str, Any]) -> list[KeyFigure]:
    baseline = summary["results"][0]
    kpis, labels = baseline["kpis"], {MEAN_WAIT: "Mean wait", "p95_wait_h": "One in 20 waits over"}
    if len(summary["cases"]) > 1:
        labels[MEAN_WAIT] = "Mean wait without any change"
    if baseline["case"] in overloaded_cases(summary):
        labels[MEAN_WAIT] = "Mean wait, still growing"
    labels["berth_occupancy"] = "Berths in use"
    labels |= {DIVERTED_SHARE: "Ships that go elsewhere"} if kpis.get(DIVERTED_SHARE, {}).get("mean") else {}
    figures = [(label, *interval(kpis[kpi], KPIS[kpi].unit)) for kpi, label in labels.items()]
    return figures + _observed_figure(summary)


def _observed_figure(summary: Mapping[str, Any]) -> list[KeyFigure]:
    real_h = summary.get("observed", {}).get(MEAN_WAIT, summary["scenario"].get("observed_mean_wait_h"))
    return [] if real_h is None else [("Mean wait in the log", number(real_h, "h"), "")]


def _changed_figures(summary: Mapping[str, Any], result: Result) -> list[KeyFigure]:
    """Without the leading change, and with it."""
    other, savings, figures = pair_of(summary, result), result["savings"] or {}, []

    def before_and_after(kpi: str, label: str) -> KeyFigure:
        before, after = (number(own["kpis"][kpi]["mean"], KPIS[kpi].unit) for own in (other, result))
        change, unit = as_change(widest(result, kpi), KPIS[kpi].unit)
        return label, f"{before} → {after}", in_words(change, unit, "+")

    if has_verdict(result):
        figures.append((f"Net gain, {currency_of(summary, result)} a year", *money_range(result["net_gain"], "+")))
    kpis = dict.fromkeys(
        [leading_kpi(summary), MEAN_WAIT, *[DIVERTED_SHARE] * (result.get("diversions") in (MORE, FEWER))]
    )
    labels = {MEAN_WAIT: "Mean wait in the whole port"} if "one_more_berth" in result and berth_ranking(summary) else {}
    figures += [before_and_after(kpi, labels.get(kpi, KPIS[kpi].label)) for kpi in kpis if kpi != "net_demurrage"]
    if (days := savings.get("ship_days_a_year")) and days["mean"]:
        label = "Ship-days saved a year" if days["mean"] > 0 else "Ship-days lost a year"
        figures.append((label, *interval(scaled(days, 1 if days["mean"] > 0 else -1))))
    figures += _observed_figure(summary) if "observed" in summary else []
    figures.append(before_and_after("berth_occupancy", "Berths in use"))
    (label, *first), *rest = figures[:4]
    return [(f"{label_of(summary, result)}: {lowered(label)}", first[0], first[1]), *rest]


def _chart(summary: Mapping[str, Any], shown: list[Result]) -> tuple[str, Figure]:
    kpi, currency = leading_kpi(summary), currency_of(summary)
    if sweep_findings(summary):
        return (
            f"{KPIS[summary['kpi']].label} as the traffic changes. A hollow point is an overloaded port.",
            growth_chart(summary),
        )
    if not shown:
        return _standing_chart(summary)
    rows = chart_rows(summary, shown)
    savings = {name: result["savings"] or {} for name, result in rows.items()}
    if berth_ranking(summary):
        groups = distinct([titles_of(summary).group(own["one_more_berth"]["group"]) for own in shown])
        days = {group: own["savings"]["ship_days_a_year"] for group, own in zip(groups, shown, strict=True)}
        return "Ship-days that one more berth saves a year, by group of berths", gain_chart(days, "Ship-days a year")
    is_one_currency = all(currency_of(summary, result) == currency for result in shown)
    if is_one_currency and is_all_priced(shown):
        return "Net gain a year, after costs", _money_chart(
            {name: own["net_gain"] for name, own in rows.items()}, currency
        )
    if is_one_currency and kpi == "net_demurrage" and all(own.get("money_a_year") for own in savings.values()):
        return "Saving a year, before costs", _money_chart(
            {name: own["money_a_year"] for name, own in savings.items()}, currency
        )
    return f"What each change does to the {lowered(KPIS[kpi].label)}", difference_chart(rows, kpi)


def _money_chart(amounts: dict[str, Estimate], currency: str) -> Figure:
    if max(abs(amount["mean"] or 0) for amount in amounts.values()) < 1e5:
        return gain_chart(amounts, currency)
    return gain_chart({name: scaled(amount, 1e-6) for name, amount in amounts.items()}, f"{currency} million")


def _standing_chart(summary: Mapping[str, Any]) -> tuple[str, Figure]:
    baseline = summary["results"][0]
    by_class = {name: kpis[MEAN_WAIT] for name, kpis in baseline["by_ship_class"].items() if kpis[MEAN_WAIT]["mean"]}
    if len(by_class) > 1:
        longest = sorted(by_class.items(), key=lambda item: -item[1]["mean"])[:_MOST_BARS]
        caption = (
            "Mean wait by class of ship" if len(longest) == len(by_class) else "The classes of ship that wait longest"
        )
        names = distinct([titles_of(summary).member(name) for name, _ in longest])
        return caption, level_chart(dict(zip(names, dict(longest).values(), strict=True)), "Mean wait, h")
    labels = {
        "median_wait_h": "Half wait under",
        MEAN_WAIT: "Mean wait",
        "p95_wait_h": "One in 20 waits over",
        "max_wait_h": "Worst wait",
    }
    return "How long ships wait", level_chart({label: baseline["kpis"][kpi] for kpi, label in labels.items()}, "Hours")
