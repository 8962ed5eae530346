"""A study's results from best to worst."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ....sim.measures.kpis import KPIS
from ....sim.studies.analysis.lost_calls import MORE
from ....sim.studies.analysis.results import Result
from ....sim.studies.titles import AS_IT_IS, in_sentence, joined, quoted, scale_title
from ...common.table import Table
from ...wording.numbers import as_change, in_words, interval, is_significant, lowered, number, sentences
from ..naming import (
    league_of,
    league_scales,
    name_cell,
    names_of,
    overloaded_cases,
    pair_of,
    titles_of,
    traffic_by_case,
    traffic_in_words,
)
from ..tables import change_cell
from .lost_calls import on_diversions
from .money import pays

_TRAFFIC = ("calls", "cargo_t", "boxes", "moves")


def ranked(summary: Mapping[str, Any]) -> list[tuple[str, Result]]:
    """With their names. Results with the same traffic stand together, and the base case's come first."""
    named = zip(names_of(summary), summary["results"], strict=True)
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
        notes += ["overloaded" * (result["case"] in overloaded), "does not pay" * (pays(result) is False)]
        notes += ["loses more ships than the best" * (loses_more := result.get("loses_more_ships", False))]
        rows.append(
            [
                *[(f"{scales[league]:.0%}" if scales else traffic_in_words(result), "")] * has_leagues,
                (f"{rank or '–'}{' ★' * is_like_best}", ""),
                name_cell(summary, name, result, *notes),
                interval(result["kpis"][kpi], unit),
                change_cell(summary, result, kpi),
                interval(*as_change(result["behind_best"], unit)) if rank and rank > 1 and not loses_more else ("", ""),
            ]
        )
    headers = ["Rank", "", KPIS[kpi].label, "Change", "Behind the best"]
    return Table(["Traffic"] * has_leagues + headers, rows, 2 + has_leagues)


def growth_findings(summary: Mapping[str, Any]) -> list[str]:
    """What the best option does at the heaviest traffic, where that is more than the base case's."""
    results, kpi, overloaded = summary["results"], summary["kpi"], overloaded_cases(summary)
    heaviest = league_of(max(results, key=lambda own: [own["traffic"].get(key, 0) for key in _TRAFFIC]))
    name, best = _rivals(summary, heaviest)[0]
    if not heaviest or not best["same_traffic"] or best["case"] in overloaded:
        return []
    if not is_significant(best["change"][kpi]):
        return []
    other, scales, unit, label = (
        pair_of(summary, best),
        league_scales(summary),
        KPIS[kpi].unit,
        lowered(KPIS[kpi].label),
    )
    level = in_sentence(scale_title("traffic_scale", scales[heaviest])) if scales else traffic_in_words(best)
    value, option = in_words(best["kpis"][kpi], unit), quoted(_without_traffic(summary, name, best))
    if other["case"] in overloaded:
        without = "Without it, the port is overloaded."
    else:
        without = f"Without it, that is {number(other['kpis'][kpi]['mean'], unit)}."
    return [
        sentences(
            f"With {level}, the best option is {option}, with a {label} of {value}.",
            without,
            "It does not pay." if pays(best) is False else "",
            on_diversions(summary, best, "it"),
            "That is not counted as a gain." if best.get("diversions") == MORE else "",
        )
    ]


def ranking_findings(summary: Mapping[str, Any]) -> list[str]:
    """Among the results with the baseline's traffic."""
    rivals, kpi = [(quoted(name), result) for name, result in _rivals(summary, 0)], KPIS[summary["kpi"]]
    if len(rivals) < 3 or not rivals[0][1]["rank"]:
        return []
    (best, winner), *alike = [pair for pair in rivals if pair[1]["as_good_as_best"]]
    label, losers = lowered(kpi.label), sum(result.get("loses_more_ships", False) for _, result in rivals)
    options = (
        f"{len(rivals)} options"
        if len(rivals) == len(summary["results"])
        else f"{len(rivals)} options with unchanged traffic"
    )
    if len(alike) == len(rivals) - 1:
        return [f"Of the {options}, none can be told from the others by {label}."]
    if losers == len(rivals) - 1:
        told = [f"Of the {options}, {best} loses the fewest ships."]
    elif losers:
        told = [
            f"Of the {options}, {best} is best by {label} among the {len(rivals) - losers} that lose the fewest ships."
        ]
    else:
        told = [f"Of the {options}, {best} is best by {label}."]
    if pays(winner) is False:
        told.append("It does not pay.")
    name, second = rivals[1]
    if alike:
        names = [name for name, _ in alike[:3]] + ([f"{len(alike) - 3:,} more"] if alike[3:] else [])
        told.append(f"The runs cannot tell it from {joined(names)}.")
    elif second["rank"] and not second.get("loses_more_ships"):
        told.append(f"Next is {name}, {in_words(*as_change(second['behind_best'], kpi.unit))} behind.")
    return [sentences(*told)]


def _without_traffic(summary: Mapping[str, Any], name: str, result: Result) -> str:
    """Its name, for a sentence that has given the traffic already."""
    titles, traffic = titles_of(summary), scale_title("traffic_scale", traffic_by_case(summary)[result["case"]])
    changes = [title for title in titles.changes(result["case"]) if title != traffic]
    return name.replace(titles.case(result["case"]), titles.together(changes or [AS_IT_IS]), 1)


def _rivals(summary: Mapping[str, Any], league: int) -> list[tuple[str, Result]]:
    return [pair for pair in ranked(summary) if league_of(pair[1]) == league]
