"""A study's results from best to worst."""

from collections.abc import Mapping
from typing import Any

from ..policies.errors import listed
from ..sim.estimates import scaled, size_of
from ..sim.kpis import KPIS
from ..sim.studies.results import Result
from .money import currency_of, money_range, per_year, yearly_saving
from .tables import Table
from .wording import in_words, interval, is_clear, lowered, names_of, number


def ranked(summary: Mapping[str, Any]) -> list[tuple[str, Result]]:
    """With their names. Results with the same traffic stand together."""
    traffic = traffic_by_case(summary)
    named = zip(names_of(summary["results"]), summary["results"], strict=True)
    return sorted(named, key=lambda pair: (traffic[pair[1]["case"]], pair[1]["rank"] or len(summary["results"]) + 1))


def traffic_by_case(summary: Mapping[str, Any]) -> dict[str, float]:
    return {case["case"]: case.get("traffic_scale", 1) for case in summary["cases"]}


def ranking_table(summary: Mapping[str, Any]) -> Table | None:
    results, kpi = summary["results"], summary["kpi"]
    if len(results) < 3 or all((result["rank"] or 1) == 1 for result in results):
        return None
    overloaded, unit = {case["case"] for case in summary["cases"] if case["overloaded"]}, KPIS[kpi].unit
    rows = []
    for name, result in ranked(summary):
        is_best, is_like_best = result["rank"] == 1, result["as_good_as_best"]
        verdict = "best" if is_best else "cannot be told from the best" if is_like_best else ""
        rows.append(
            [
                (f"{result['rank'] or '–'}{' ★' * bool(is_like_best)}", ""),
                (name, ", ".join(filter(None, [verdict, "overloaded" * (result["case"] in overloaded)]))),
                interval(result["kpis"][kpi], unit),
                ("baseline", "") if result is results[0] else interval(result["versus_baseline"][kpi], unit, "+"),
                ("", "") if is_best or not result["rank"] else interval(result["behind_best"], unit),
            ]
        )
    return Table(["Rank", "", KPIS[kpi].label, "Change", "Behind the best"], rows, 2)


def ranking_findings(summary: Mapping[str, Any]) -> list[str]:
    """Among the results with the baseline's traffic."""
    traffic = traffic_by_case(summary)
    rivals = [pair for pair in ranked(summary) if traffic[pair[1]["case"]] == traffic[summary["results"][0]["case"]]]
    if len(rivals) < 3 or not rivals[0][1]["rank"]:
        return []
    (best, _), *alike = [pair for pair in rivals if pair[1]["as_good_as_best"]]
    among = f"Of the {len(rivals)} options" + " at the base case's traffic" * (len(set(traffic.values())) > 1)
    lead = f"{among}, {best} is best by {lowered(KPIS[summary['kpi']].label)}"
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
            rows.append([(result["case"], "" if is_clear(change[summary["kpi"]]) else "no clear effect")])
            rows[-1] += [interval(change[kpi], KPIS[kpi].unit, "+") for kpi in kpis]
            rows[-1] += [money_range(scaled(change["net_demurrage"], -per_year(summary)))] if has_money else []
    money = [f"{currency_of(summary)} saved a year"] * has_money
    return Table(["Step", *(KPIS[kpi].label for kpi in kpis), *money], rows)


def bottleneck_findings(summary: Mapping[str, Any]) -> list[str]:
    kpi, baseline = summary["kpi"], summary["results"][0]
    helpful = [
        result
        for _, result in ranked(summary)
        if is_clear(result["versus_baseline"][kpi]) and result["rank"] < baseline["rank"]
    ]
    if not helpful:
        return [f"Easing no single resource clearly improves the {lowered(KPIS[kpi].label)}."]

    def gain(result: Result) -> str:
        change = result["versus_baseline"][kpi]
        if kpi == "net_demurrage":
            return yearly_saving(summary, result)
        size = in_words(size_of(change), KPIS[kpi].unit)
        return f"{'raises' if change['mean'] > 0 else 'cuts'} the {lowered(KPIS[kpi].label)} by {size}"

    first, alike = helpful[0], [f"“{result['case']}”" for result in helpful[1:] if result["as_good_as_best"]]
    sentences = [f"The step that helps most is “{first['case']}”: it {gain(first)}."]
    if alike:
        sentences.append(f"It cannot be told from {listed(alike, most=3)}.")
    elif helpful[1:]:
        sentences.append(f"Next is “{helpful[1]['case']}”, which {gain(helpful[1])}.")
    return [*sentences, "The steps differ in size and cost, and their savings do not add up."]


def _more(count: int) -> str:
    return f" and {number(count)} more" if count > 0 else ""
