"""The first screen of a study: its question, the answer, a table of the options, a few large figures and a chart."""

from ...sim.measures.intervals import Estimate, scaled, size_of
from ...sim.measures.kpis import DIVERTED_SHARE, KPIS
from ...sim.studies.analysis.lost_calls import FEWER, MORE
from ...sim.studies.analysis.result_types import Result
from ...sim.studies.design import BOTTLENECKS
from ...sim.studies.summary import StudySummary
from ..common.figures import Figure
from ..common.summary_page import SummaryPage
from ..wording.doubts import of_a_study
from ..wording.numbers import as_change, in_words, interval, lowered, number, port_in_sentence
from ..wording.translation import _
from .charts.comparisons import difference_chart, gain_chart, level_chart
from .findings.answers import MEAN_WAIT
from .findings.bottlenecks import helpful_steps, steps_of
from .findings.calibrated import berth_ranking
from .findings.money import currency_of, days_bound, has_verdict, net_gain_cell, saving_cell, size_in_words
from .findings.options import option_table
from .findings.overloads import pools_an_overload, steady_class, steady_classes
from .findings.overview import asked_changes, findings_of, is_all_priced, leading_kpi
from .findings.sweeps import growth_chart, sweep_findings
from .naming import chart_rows, distinct, label_of, overloaded_classes, pair_of, phrase_of, titles_of
from .signs import mean_of

_MOST_BARS, _MOST_ROWS_WITH_FIGURES, _MOST_LINES_WITH_A_CHART, _LETTERS_IN_LINE = 6, 6, 12, 125
KeyFigure = tuple[str, str, str]


def summary_page(summary: StudySummary) -> SummaryPage:
    findings = findings_of(summary)
    shown = [entry[0] for entry in berth_ranking(summary)[:_MOST_BARS]] or findings.told
    if summary.question == BOTTLENECKS:
        best = helpful_steps(summary)[:1]
        shown = [*best, *(step for step in steps_of(summary) if step not in best)][:_MOST_BARS]
    has_waits = summary.baseline.kpis[MEAN_WAIT]["mean"] is not None
    options, is_growth = option_table(summary), bool(sweep_findings(summary))
    rows = len(options.rows) if options else 0
    doubts = of_a_study(summary.notices, findings.doubts).shown
    lines = rows + sum(1 + len(text) // _LETTERS_IN_LINE for text in [findings.answer, *findings.more, *doubts])
    has_chart = (has_waits or shown) and (rows <= 2 or lines <= _MOST_LINES_WITH_A_CHART)
    caption, chart = _chart(summary, shown) if has_chart else ("", None)
    leading = None if is_growth else next(iter(shown), None)
    figures = _changed_figures(summary, leading) if leading else _standing_figures(summary) if has_waits else []
    return SummaryPage(
        question=_question(port_in_sentence(summary.scenario.name), summary),
        answer=findings.answer,
        more=findings.more,
        table=options,
        figures=figures if rows <= _MOST_ROWS_WITH_FIGURES and not (is_growth and options) else [],
        range_note=range_note(summary),
        doubts=doubts,
        chart=chart,
        caption=caption,
    )


def range_note(summary: StudySummary) -> str:
    results = summary.results
    if results[0].replications == 1:
        return _(
            "These figures are for one set of ships, so they have no ranges. Other ships would give other figures."
        )
    if any(result.given_the_log for result in results):
        return _(
            "Brackets are 95% ranges for chance, which for a change includes luck in the log. They leave out "
            "errors in the model."
        )
    return _("Brackets are 95% ranges for chance. They leave out errors in the model and its inputs.")


def _question(port: str, summary: StudySummary) -> str:
    asked = asked_changes(summary)
    if summary.question == BOTTLENECKS:
        return _("What holds {port} back most?", port=port)
    if summary.observed:
        if asked:
            return _("Would another berthing rule have shortened the waits of the ships in the log?")
        return _("How long do the ships in the log wait when they are replayed?")
    if sweep_findings(summary):
        return _("What happens at {port} as the traffic changes?", port=port)
    if berth_ranking(summary):
        return _("Where at {port} would one more berth help most?", port=port)
    if not asked:
        return _("How long do ships wait at {port}?", port=port)
    if len(asked) == 1 and asked[0].extra_cost > 0 and asked[0].same_traffic:
        return _("Would {change} be worth the cost at {port}?", change=phrase_of(summary, asked[0]), port=port)
    if len(asked) == 1:
        return _("What would {change} do at {port}?", change=phrase_of(summary, asked[0]), port=port)
    if any(map(has_verdict, asked)):
        return _("Which of these changes at {port} is worth its cost?", port=port)
    return _("How would these changes affect {port}?", port=port)


def _standing_figures(summary: StudySummary) -> list[KeyFigure]:
    baseline = summary.baseline
    kpis, labels = baseline.kpis, {MEAN_WAIT: _("Mean wait"), "p95_wait_h": _("One in 20 waits over")}
    if len(summary.cases) > 1:
        labels[MEAN_WAIT] = _("Mean wait without any change")
    if overloaded_classes(summary, baseline):
        labels[MEAN_WAIT] = _("Mean wait, still growing")
    labels["berth_occupancy"] = _("Berths in use")
    labels |= {DIVERTED_SHARE: _("Ships that go elsewhere")} if baseline.mean(DIVERTED_SHARE) else {}
    figures = [(label, *interval(kpis[kpi], KPIS[kpi].unit)) for kpi, label in labels.items()]
    if overloaded_classes(summary, baseline) and (steady := steady_classes(summary, baseline)):
        wait = interval(baseline.by_ship_class[steady[0]][MEAN_WAIT], "h")
        figures[:2] = [(_("Mean wait of '{name}'", name=steady[0]), *wait)]
    return figures + _observed_figure(summary)


def _observed_figure(summary: StudySummary) -> list[KeyFigure]:
    real_h = (summary.observed or {}).get(MEAN_WAIT, summary.scenario.observed_mean_wait_h)
    return [] if real_h is None else [(_("Mean wait in the log"), number(real_h, "h"), "")]


def _changed_figures(summary: StudySummary, result: Result) -> list[KeyFigure]:
    """Without the leading change, and with it."""
    other, figures = pair_of(summary, result), list[KeyFigure]()

    def before_and_after(kpi: str, label: str) -> KeyFigure:
        if kpi == MEAN_WAIT and pools_an_overload(summary, result):
            return _steady_waits(summary, result)
        before, after = (number(run.mean(kpi), KPIS[kpi].unit) for run in (other, result))
        change, unit = as_change(result.widest(kpi), KPIS[kpi].unit)
        return label, f"{before} → {after}", in_words(change, unit, "+")

    if result.net_gain and has_verdict(result):
        figures.append(
            (
                _("Net gain, {currency} a year", currency=currency_of(summary, result)),
                *net_gain_cell(summary, result),
            )
        )
    elif result.savings.money_once:
        figures.append((_("Saving, {currency}", currency=currency_of(summary, result)), *saving_cell(result)))
    kpis = dict.fromkeys([leading_kpi(summary), MEAN_WAIT, *[DIVERTED_SHARE] * (result.diversions in (MORE, FEWER))])
    labels = {MEAN_WAIT: _("Mean wait in the whole port")} if result.one_more_berth and berth_ranking(summary) else {}
    figures += [before_and_after(kpi, labels.get(kpi, KPIS[kpi].label)) for kpi in kpis if kpi != "net_demurrage"]
    if (days := result.savings.ship_days_a_year) and days["mean"]:
        label = _("Ship-days saved a year") if days["mean"] > 0 else _("Ship-days lost a year")
        mean, ends = interval(size_of(days))
        figures.append((label, size_in_words(mean, days, days_bound(result)), ends))
    figures += _observed_figure(summary) if summary.observed else []
    figures.append(before_and_after("berth_occupancy", _("Berths in use")))
    (label, *first), *rest = figures[:4]
    return [(f"{label_of(summary, result)}: {lowered(label)}", first[0], first[1]), *rest]


def _steady_waits(summary: StudySummary, result: Result) -> KeyFigure:
    """In place of a mean wait that includes a queue that keeps growing."""
    sides = pair_of(summary, result), result
    if name := steady_class(summary, result):
        waits = [number(side.by_ship_class[name][MEAN_WAIT]["mean"], "h") for side in sides]
        return _("Mean wait of '{name}'", name=name), " → ".join(waits), ""
    waits = [_("growing") if overloaded_classes(summary, side) else number(side.mean(MEAN_WAIT), "h") for side in sides]
    return _("Mean wait"), " → ".join(waits), ""


def _chart(summary: StudySummary, shown: list[Result]) -> tuple[str, Figure | None]:
    kpi, currency = leading_kpi(summary), currency_of(summary)
    if sweep_findings(summary):
        return (
            _("{label} as the traffic changes. A hollow point is an overloaded port.", label=KPIS[summary.kpi].label),
            growth_chart(summary),
        )
    if not shown:
        return _standing_chart(summary)
    rows = chart_rows(summary, shown)
    if ranked := berth_ranking(summary)[:_MOST_BARS]:
        groups = distinct([titles_of(summary).group(entry[1].group) for entry in ranked])
        days = {group: entry[2] for group, entry in zip(groups, ranked, strict=True)}
        return _("Ship-days that one more berth saves a year, by group of berths"), gain_chart(
            days, _("Ship-days a year")
        )
    if all(currency_of(summary, result) == currency and not result.saving_is for result in shown):
        gains = {name: result.net_gain for name, result in rows.items() if result.net_gain}
        if is_all_priced(shown):
            return _("Net gain a year, after costs"), _money_chart(gains, currency)
        savings = {name: saved for name, result in rows.items() if (saved := result.savings.money_a_year)}
        if kpi == "net_demurrage" and len(savings) == len(rows):
            return _("Saving a year, before costs"), _money_chart(savings, currency)
    if any(pools_an_overload(summary, result) for result in shown):
        return "", None
    return _("What each change does to the {label}", label=lowered(KPIS[kpi].label)), difference_chart(rows, kpi)


def _money_chart(amounts: dict[str, Estimate], currency: str) -> Figure:
    if max(abs(amount["mean"] or 0) for amount in amounts.values()) < 1e5:
        return gain_chart(amounts, currency)
    return gain_chart(
        {name: scaled(amount, 1e-6) for name, amount in amounts.items()}, _("{currency} million", currency=currency)
    )


def _standing_chart(summary: StudySummary) -> tuple[str, Figure]:
    baseline = summary.baseline
    by_class = {name: kpis[MEAN_WAIT] for name, kpis in baseline.by_ship_class.items() if kpis[MEAN_WAIT]["mean"]}
    if len(by_class) > 1:
        longest = sorted(by_class.items(), key=lambda item: -mean_of(item[1]))[:_MOST_BARS]
        caption = (
            _("Mean wait by class of ship")
            if len(longest) == len(by_class)
            else _("The classes of ship that wait longest")
        )
        names = distinct([titles_of(summary).member(name) for name in dict(longest)])
        return caption, level_chart(dict(zip(names, dict(longest).values(), strict=True)), _("Mean wait, h"))
    labels = {
        "median_wait_h": _("Half wait under"),
        MEAN_WAIT: _("Mean wait"),
        "p95_wait_h": _("One in 20 waits over"),
        "max_wait_h": _("Worst wait"),
    }
    return _("How long ships wait"), level_chart(
        {label: baseline.kpis[kpi] for kpi, label in labels.items()}, _("Hours")
    )
