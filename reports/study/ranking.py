"""A study's results from best to worst."""

from collections.abc import Mapping
from typing import Any

from ...policies.errors import listed
from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.intervals import Estimate, scaled, size_of
from ...sim.measures.kpis import KPIS
from ...sim.studies.results import Result
from ..common.table import Table
from ..common.wording import in_words, interval, is_significant, lowered, number
from .money import currency_of, loses_money, money_range, per_year, yearly_saving
from .naming import has_base_traffic, names_of, overloaded_cases, traffic_by_case, widest


def ranked(summary: Mapping[str, Any]) -> list[tuple[str, Result]]:
    """With their names. Results with the same traffic stand together."""
    traffic = traffic_by_case(summary)
    named = zip(names_of(summary["results"]), summary["results"], strict=True)
    return sorted(named, key=lambda pair: (traffic[pair[1]["case"]], pair[1]["rank"] or len(summary["results"]) + 1))


def ranking_table(summary: Mapping[str, Any]) -> Table | None:
    results, kpi = summary["results"], summary["kpi"]
    if len(results) < 2 + (kpi == "mean_wait_h") or all((result["rank"] or 1) == 1 for result in results):
        return None
    overloaded, unit = overloaded_cases(summary), KPIS[kpi].unit
    traffic, rows = traffic_by_case(summary), []
    has_leagues = "at_same_traffic" in results[0]
    for name, result in ranked(summary):
        is_best, is_like_best = result["rank"] == 1, result["as_good_as_best"]
        notes = ["best" if is_best else "cannot be told from the best" if is_like_best else ""]
        notes += ["overloaded" * (result["case"] in overloaded), "does not pay" * loses_money(summary, result)]
        change = result.get("at_same_traffic", None if result is results[0] else result["versus_baseline"][kpi])
        rows.append(
            [
                *[(f"{traffic[result['case']]:.0%}", "")] * has_leagues,
                (f"{result['rank'] or '–'}{' ★' * bool(is_like_best)}", ""),
                (name, ", ".join(filter(None, notes))),
                interval(result["kpis"][kpi], unit),
                interval(change, unit, "+") if change else ("baseline", ""),
                ("", "") if is_best or not result["rank"] else interval(result["behind_best"], unit),
            ]
        )
    headers = ["Rank", "", KPIS[kpi].label, "Change" + " at that traffic" * has_leagues, "Behind the best"]
    return Table(["Traffic"] * has_leagues + headers, rows, 2 + has_leagues)


def kpi_findings(summary: Mapping[str, Any]) -> list[str]:
    """Where the user chose the KPI: how the best alternative changes it."""
    kpi, baseline = summary["kpi"], summary["results"][0]
    others = [pair for pair in ranked(summary) if pair[1] is not baseline and has_base_traffic(summary, pair[1])]
    if kpi == "mean_wait_h" or not others or (change := others[0][1]["versus_baseline"][kpi])["mean"] is None:
        return []
    name, label, unit = others[0][0], lowered(KPIS[kpi].label), KPIS[kpi].unit
    if not is_significant(change):
        return [f"For {name}, the change in {label}, {in_words(change, unit, '+')}, cannot be told from noise."]
    return [f"{name} {_effect(kpi, change)}."]


def growth_findings(summary: Mapping[str, Any]) -> list[str]:
    """What the best option does at the heaviest traffic, where that is more than the base case's."""
    traffic, kpi = traffic_by_case(summary), KPIS[summary["kpi"]]
    heaviest, overloaded = max(traffic.values()), overloaded_cases(summary)
    rivals = _rivals(summary, heaviest)
    (name, best), first = rivals[0], next((pair for pair in rivals if not pair[1].get("at_same_traffic")), rivals[0])
    change = best.get("at_same_traffic")
    if heaviest == traffic[BASE_CASE] or not change or not is_significant(change) or best["case"] in overloaded:
        return []
    without = number(first[1]["kpis"][summary["kpi"]]["mean"], kpi.unit)
    without = "is overloaded" if first[1]["case"] in overloaded else f"gives {without}"
    return [
        f"At {heaviest:g} times the traffic, the best is {name}, with a {lowered(kpi.label)} of "
        f"{in_words(best['kpis'][summary['kpi']], kpi.unit)}, where {first[0]} {without}."
    ]


def ranking_findings(summary: Mapping[str, Any]) -> list[str]:
    """Among the results with the baseline's traffic."""
    traffic = traffic_by_case(summary)
    rivals = _rivals(summary, traffic[BASE_CASE])
    if len(rivals) < 3 or not rivals[0][1]["rank"]:
        return []
    (best, winner), *alike = [pair for pair in rivals if pair[1]["as_good_as_best"]]
    among = f"Of the {len(rivals)} options" + " at the base case's traffic" * (len(set(traffic.values())) > 1)
    lead = f"{among}, {best} is best by {lowered(KPIS[summary['kpi']].label)}"
    lead += ", though it does not pay" * loses_money(summary, winner)
    if len(alike) == len(rivals) - 1:
        return [f"{among}, none can be told from the others by {lowered(KPIS[summary['kpi']].label)}."]
    if alike:
        return [f"{lead}, but cannot be told from {'; '.join(name for name, _ in alike[:3])}{_more(len(alike) - 3)}."]
    name, second = rivals[1]
    if not second["rank"]:
        return [f"{lead}."]
    return [f"{lead}. Next is {name}, {in_words(second['behind_best'], KPIS[summary['kpi']].unit)} behind."]


def bottleneck_table(summary: Mapping[str, Any]) -> Table:
    has_money = "net_demurrage" in summary["results"][0]["kpis"]
    kpis = list(dict.fromkeys(["mean_wait_h", "mean_in_port_h", summary["kpi"]]).keys() - {"net_demurrage"})
    kpis.sort(key=list(KPIS).index)
    rows = []
    for _, result in ranked(summary):
        if result is not summary["results"][0]:
            change = result["versus_baseline"]
            rows.append([(result["case"], "" if is_significant(change[summary["kpi"]]) else "no clear effect")])
            rows[-1] += [interval(change[kpi], KPIS[kpi].unit, "+") for kpi in kpis]
            rows[-1] += [money_range(scaled(widest(result, "net_demurrage"), -per_year(summary)))] if has_money else []
    money = [f"{currency_of(summary)} saved a year"] * has_money
    return Table(["Step", *(KPIS[kpi].label for kpi in kpis), *money], rows)


def bottleneck_findings(summary: Mapping[str, Any]) -> list[str]:
    kpi, baseline = summary["kpi"], summary["results"][0]
    helpful = [
        result
        for _, result in ranked(summary)
        if is_significant(result["versus_baseline"][kpi]) and result["rank"] < baseline["rank"]
    ]
    if not helpful:
        return [f"Easing no single resource clearly improves the {lowered(KPIS[kpi].label)}."]

    def gain(result: Result) -> str:
        return yearly_saving(summary, result) if kpi == "net_demurrage" else _effect(kpi, widest(result, kpi))

    first, alike = helpful[0], [f"“{result['case']}”" for result in helpful[1:] if result["as_good_as_best"]]
    sentences = [f"The step that helps most is “{first['case']}”: it {gain(first)}."]
    if alike:
        sentences.append(f"It cannot be told from {listed(alike, most=3)}.")
    elif helpful[1:]:
        sentences.append(f"Next is “{helpful[1]['case']}”, which {gain(helpful[1])}.")
    return [*sentences, "The steps differ in size and cost, and their savings do not add up."]


def _effect(kpi: str, change: Estimate) -> str:
    verb = "raises" if (change["mean"] or 0) > 0 else "cuts"
    return f"{verb} the {lowered(KPIS[kpi].label)} by {in_words(size_of(change), KPIS[kpi].unit)}"


def _rivals(summary: Mapping[str, Any], traffic_scale: float) -> list[tuple[str, Result]]:
    traffic = traffic_by_case(summary)
    return [pair for pair in ranked(summary) if traffic[pair[1]["case"]] == traffic_scale]


def _more(count: int) -> str:
    return f" and {number(count)} more" if count > 0 else ""
