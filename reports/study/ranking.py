"""A study's results from best to worst."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ...policies.errors import listed
from ...sim.measures.intervals import Estimate, scaled, size_of
from ...sim.measures.kpis import DIVERTED, KPIS
from ...sim.studies.comparisons import widest
from ...sim.studies.lost_calls import COUNT_LOST_CALLS
from ...sim.studies.results import Result
from ..common.table import Table
from ..common.wording import in_words, interval, is_significant, lowered, money_range, number
from .lost_calls import calls_won_or_lost, diversion_caution
from .money import currency_of, loses_money, yearly_saving
from .naming import (
    is_against_baseline,
    league_of,
    league_scales,
    name_cell,
    names_of,
    overload_caution,
    overloaded_cases,
    pair_of,
    subject_of,
    traffic_in_words,
    unpaired_cell,
)

_TRAFFIC = ("calls", "cargo_t", "boxes", "moves")


def ranked(summary: Mapping[str, Any]) -> list[tuple[str, Result]]:
    """With their names. Results with the same traffic stand together, and the base case's come first."""
    named = zip(names_of(summary["results"]), summary["results"], strict=True)
    return sorted(named, key=lambda pair: (league_of(pair[1]), pair[1]["rank"] or len(summary["results"]) + 1))


def ranking_table(summary: Mapping[str, Any]) -> Table | None:
    results, kpi = summary["results"], summary["kpi"]
    if len(results) < 2 + (kpi == "mean_wait_h") or all((result["rank"] or 1) == 1 for result in results):
        return None
    overloaded, unit = overloaded_cases(summary), KPIS[kpi].unit
    leagues, scales, rows = Counter(map(league_of, results)), league_scales(summary), []
    has_leagues = len(leagues) > 1
    for name, result in ranked(summary):
        league = league_of(result)
        rank = result["rank"] if leagues[league] > 1 else None
        is_like_best = bool(rank and result["as_good_as_best"])
        notes = ["best" if rank == 1 else "cannot be told from the best" * is_like_best]
        notes += ["overloaded" * (result["case"] in overloaded), "does not pay" * loses_money(result)]
        notes += ["loses more ships than the best" * (loses_more := result.get("loses_more_ships", False))]
        rows.append(
            [
                *[(f"{scales[league]:.0%}" if scales else traffic_in_words(result), "")] * has_leagues,
                (f"{rank or '–'}{' ★' * is_like_best}", ""),
                name_cell(summary, name, result, *notes),
                interval(result["kpis"][kpi], unit),
                interval(result["change"][kpi], unit, "+") if result["change"] else unpaired_cell(summary, result),
                interval(result["behind_best"], unit) if rank and rank > 1 and not loses_more else ("", ""),
            ]
        )
    headers = ["Rank", "", KPIS[kpi].label, "Change", "Behind the best"]
    return Table(["Traffic"] * has_leagues + headers, rows, 2 + has_leagues)


def kpi_findings(summary: Mapping[str, Any]) -> list[str]:
    """Where the user chose the KPI: how the best single change to the baseline moves it."""
    kpi = summary["kpi"]
    others = [result for _, result in _rivals(summary, 0) if is_against_baseline(summary, result)]
    if kpi == "mean_wait_h" or not others or (change := widest(others[0], kpi))["mean"] is None:
        return []
    name, label, unit = subject_of(summary, others[0]), lowered(KPIS[kpi].label), KPIS[kpi].unit
    if not is_significant(change):
        return [f"For {name}, the change in {label}, {_difference(change, unit, '+')}, cannot be told from noise."]
    is_better = ((change["mean"] or 0) > 0) == KPIS[kpi].more_is_better
    caution = diversion_caution(summary, others[0]) * (is_better and kpi not in COUNT_LOST_CALLS)
    return [f"{name} {_effect(kpi, change)}.{caution}{overload_caution(summary, others[0])}"]


def growth_findings(summary: Mapping[str, Any]) -> list[str]:
    """What the best option does at the heaviest traffic, where that is more than the base case's."""
    results, kpi, overloaded = summary["results"], summary["kpi"], overloaded_cases(summary)
    heaviest = league_of(max(results, key=lambda own: [own["traffic"].get(key, 0) for key in _TRAFFIC]))
    name, best = _rivals(summary, heaviest)[0]
    if not heaviest or not best["same_traffic"] or best["case"] in overloaded:
        return []
    if not is_significant(best["change"][kpi]):
        return []
    other, scales, unit = pair_of(summary, best), league_scales(summary), KPIS[kpi].unit
    without = "is overloaded" if other["case"] in overloaded else f"gives {number(other['kpis'][kpi]['mean'], unit)}"
    level = f"At {scales[heaviest]:g} times the traffic" if scales else f"With {traffic_in_words(best)}"
    return [
        f"{level}, the best is {name}, with a {lowered(KPIS[kpi].label)} of {in_words(best['kpis'][kpi], unit)}, "
        f"where {names_of(results)[results.index(other)]} {without}.{' It does not pay.' * loses_money(best)}"
        + diversion_caution(summary, best)
    ]


def ranking_findings(summary: Mapping[str, Any]) -> list[str]:
    """Among the results with the baseline's traffic."""
    rivals = _rivals(summary, 0)
    if len(rivals) < 3 or not rivals[0][1]["rank"]:
        return []
    (best, winner), *alike = [pair for pair in rivals if pair[1]["as_good_as_best"]]
    among = f"Of the {len(rivals)} options" + " at the base case's traffic" * (len(rivals) < len(summary["results"]))
    lead = f"{among}, {best} is best by {lowered(KPIS[summary['kpi']].label)}"
    if (losers := sum(result.get("loses_more_ships", False) for _, result in rivals)) == len(rivals) - 1:
        lead = f"{among}, {best} loses the fewest ships"
    elif losers:
        lead += f" among the {len(rivals) - losers} that lose the fewest ships"
    lead += ", though it does not pay" * loses_money(winner)
    if len(alike) == len(rivals) - 1:
        return [f"{among}, none can be told from the others by {lowered(KPIS[summary['kpi']].label)}."]
    if alike:
        return [f"{lead}, but cannot be told from {'; '.join(name for name, _ in alike[:3])}{_more(len(alike) - 3)}."]
    name, second = rivals[1]
    if not second["rank"] or second.get("loses_more_ships"):
        return [f"{lead}."]
    return [f"{lead}. Next is {name}, {_difference(second['behind_best'], KPIS[summary['kpi']].unit)} behind."]


def bottleneck_table(summary: Mapping[str, Any]) -> Table:
    has_money = "net_demurrage" in summary["results"][0]["kpis"]
    kpis = list(dict.fromkeys(["mean_wait_h", "mean_in_port_h", summary["kpi"]]).keys() - {"net_demurrage"})
    kpis += [DIVERTED] * (DIVERTED in summary["results"][0]["kpis"] and DIVERTED not in kpis)
    kpis.sort(key=list(KPIS).index)
    rows = []
    for _, result in ranked(summary):
        if result is not summary["results"][0]:
            change, saving = result["change"], (result["savings"] or {}).get("money_a_year")
            rows.append([(result["case"], "" if _has_effect(summary, result) else "no clear effect")])
            rows[-1] += [interval(change[kpi], KPIS[kpi].unit, "+") for kpi in kpis]
            rows[-1] += [money_range(saving) if saving else ("–", "")] * has_money
    money = [f"{currency_of(summary)} saved a year"] * has_money
    return Table(["Step", *(KPIS[kpi].label for kpi in kpis), *money], rows)


def bottleneck_findings(summary: Mapping[str, Any]) -> list[str]:
    kpi, baseline = summary["kpi"], summary["results"][0]
    helpful = [
        result
        for _, result in ranked(summary)
        if result["same_traffic"] and _has_effect(summary, result) and result["rank"] < baseline["rank"]
    ]
    if not helpful:
        return [f"Easing no single resource clearly improves the {lowered(KPIS[kpi].label)}."]

    def gain(result: Result) -> str:
        has_money = kpi == "net_demurrage" and result["savings"]["money_a_year"]
        effect = yearly_saving(summary, result) if has_money else _effect(kpi, widest(result, kpi))
        calls = calls_won_or_lost(summary, result) * (kpi != DIVERTED)
        return " and ".join(filter(None, [calls, effect * is_significant(result["change"][kpi])]))

    first, alike = helpful[0], [f"“{result['case']}”" for result in helpful[1:] if result["as_good_as_best"]]
    sentences = [f"The step that helps most is “{first['case']}”: it {gain(first)}.{overload_caution(summary, first)}"]
    if alike:
        sentences.append(f"It cannot be told from {listed(alike, most=3)}.")
    elif helpful[1:]:
        sentences.append(f"Next is “{helpful[1]['case']}”, which {gain(helpful[1])}.")
    return [*sentences, "The steps differ in size and cost, and their savings do not add up."]


def _has_effect(summary: Mapping[str, Any], result: Result) -> bool:
    wins_or_loses = summary["kpi"] not in COUNT_LOST_CALLS and bool(calls_won_or_lost(summary, result))
    return is_significant(result["change"][summary["kpi"]]) or wins_or_loses


def _effect(kpi: str, change: Estimate) -> str:
    verb = "raises" if (change["mean"] or 0) > 0 else "cuts"
    return f"{verb} the {lowered(KPIS[kpi].label)} by {_difference(size_of(change), KPIS[kpi].unit)}"


def _difference(change: Estimate, unit: str, sign: str = "") -> str:
    """From 50% to 100% is no rise of 50%."""
    return in_words(scaled(change, 100), "percentage points", sign) if unit == "%" else in_words(change, unit, sign)


def _rivals(summary: Mapping[str, Any], league: int) -> list[tuple[str, Result]]:
    return [pair for pair in ranked(summary) if league_of(pair[1]) == league]


def _more(count: int) -> str:
    return f" and {number(count)} more" if count > 0 else ""
