"""What a study's results are called, and how their pairs are named."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from ...sim.studies.analysis.lost_calls import MORE
from ...sim.studies.analysis.pairing import GRID, WHAT_IF
from ...sim.studies.analysis.results import KEYS, Result, key_of
from ...sim.studies.titles import Titles, as_subject, in_sentence, joined, policy_title, quoted, stowage_title
from ..common.table import Cell
from ..wording.numbers import number


def titles_of(summary: Mapping[str, Any]) -> Titles:
    return Titles(summary.get("scenario", {}), summary["cases"])


def names_of(summary: Mapping[str, Any]) -> list[str]:
    """A name for each result, from the things in which the results differ."""
    results, titles = summary["results"], titles_of(summary)
    varied = [key for key in KEYS if len({result.get(key) for result in results}) > 1] or ["policy"]
    return distinct([" · ".join(title_in(titles, result, key) for key in varied) for result in results])


def title_in(titles: Titles, result: Mapping[str, Any], key: str) -> str:
    """Of its case, its berth policy or its stowage policy."""
    return {"case": titles.case, "policy": policy_title, "stowage": stowage_title}[key](result[key])


def distinct(names: list[str]) -> list[str]:
    """Users may give two what-ifs one title."""
    seen = Counter[str]()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered


def pair_of(summary: Mapping[str, Any], result: Result) -> Result:
    """The result that it is compared with."""
    return next(other for other in summary["results"] if key_of(other) == result["compared_with"])


def is_against_baseline(summary: Mapping[str, Any], result: Result) -> bool:
    return result["compared_with"] == key_of(summary["results"][0])


def label_of(summary: Mapping[str, Any], result: Result) -> str:
    """For a chart: what is judged, and then whatever its pair shares with it but not with the baseline."""
    judged, instead, settings, policies = _judged(summary, result)
    return " · ".join([f"{judged} instead of {in_sentence(instead)}" if instead else judged, *settings, *policies])


def subject_of(summary: Mapping[str, Any], result: Result) -> str:
    """The same, as the subject of a sentence."""
    return _in_words(summary, result, as_subject)


def phrase_of(summary: Mapping[str, Any], result: Result) -> str:
    """The same, anywhere else in a sentence."""
    return _in_words(summary, result, in_sentence)


def chart_rows(summary: Mapping[str, Any], results: list[Result]) -> dict[str, Result]:
    """By their labels, which say where a change is no plain gain or loss."""

    def label(result: Result) -> str:
        name = label_of(summary, result)
        if not result["same_traffic"]:
            return f"{name} (other traffic)"
        return f"{name} (more go elsewhere)" if result.get("diversions") == MORE else name

    return dict(zip(distinct([label(result) for result in results]), results, strict=True))


def _judged(summary: Mapping[str, Any], result: Result) -> tuple[str, str, list[str], list[str]]:
    """The titles of what is judged, of what it replaces, and of the pair's settings and policies."""
    cases, baseline, titles = (
        {case["case"]: case for case in summary["cases"]},
        summary["results"][0],
        titles_of(summary),
    )
    case, other, key = cases[result["case"]], result["compared_with"], result["varied_key"]
    point, instead = dict(cases[other["case"]]["vary"]), ""
    if result["judged"] == GRID:
        judged = titles.setting(key, case["vary"][key])
        instead = "".join(titles.settings({key: point.pop(key)})) if key in point else ""
    elif result["judged"] == WHAT_IF:
        judged = titles.what_if(case["what_if"])
    else:
        judged = title_in(titles, result, result["judged"])
    policies = [title_in(titles, other, name) for name in KEYS[1:] if other.get(name) != baseline.get(name)]
    return judged, instead, titles.settings(point), policies


def _in_words(summary: Mapping[str, Any], result: Result, worded: Callable[[str], str]) -> str:
    judged, instead, settings, policies = _judged(summary, result)
    words = [quoted(judged) if result["judged"] in KEYS else worded(judged)]
    words += [f"instead of {in_sentence(instead)}"] if instead else []
    words += [f"with {joined([in_sentence(title) for title in settings])}"] if settings else []
    words += [f"under {joined([quoted(title) for title in policies])}"] if policies else []
    return " ".join(words)


def pair_name(summary: Mapping[str, Any], result: Result) -> str:
    """Enough of its pair's name to tell that from the baseline and from itself."""
    other, titles = result["compared_with"], titles_of(summary)
    kept = [key for key in other if other[key] != summary["results"][0][key] or other[key] != result[key]]
    return " · ".join(title_in(titles, other, key) for key in kept)


def pair_note(summary: Mapping[str, Any], result: Result) -> str:
    """For a row of a table: what its change is measured from, unless that is the baseline with the same traffic."""
    if not result["compared_with"]:
        return ""
    notes = [] if is_against_baseline(summary, result) else [f"against {pair_name(summary, result)}"]
    if not result["same_traffic"]:
        notes.append("other traffic")
    elif result.get("diversions") == MORE:
        notes.append("more go elsewhere")
    return ", ".join(notes)


def name_cell(summary: Mapping[str, Any], name: str, result: Result, *notes: str) -> Cell:
    note = "; ".join(filter(None, [", ".join(filter(None, notes)), pair_note(summary, result)]))
    return name, note and f"({note})"


def unpaired_cell(summary: Mapping[str, Any], result: Result) -> Cell:
    return "baseline" if key_of(result) == key_of(summary["results"][0]) else "no pair", ""


def overload_caution(summary: Mapping[str, Any], result: Result) -> str:
    """A sentence to follow any figure from a pair with a queue that keeps growing."""
    own, other = (run["case"] in overloaded_cases(summary) for run in (result, result["compared_with"]))
    if own and other:
        return "The port is overloaded either way, so these figures hold only for the period simulated."
    if own:
        return "The port is overloaded with it, so these figures hold only for the period simulated."
    return "The port is overloaded without it, so these figures hold only for the period simulated." if other else ""


def with_baseline(summary: Mapping[str, Any]) -> str:
    """To open a sentence. The policy is named where there is a choice, or where it is not the usual one."""
    results, titles = summary["results"], titles_of(summary)
    is_usual = {(result["policy"], result.get("stowage")) for result in results} == {("fcfs", None)}
    if "observed" in summary:
        return f"Replayed under {quoted(policy_title(results[0]['policy']))}"
    return titles.with_case(results[0]["case"]) if is_usual else titles.with_result(results[0])


def traffic_by_case(summary: Mapping[str, Any]) -> dict[str, float]:
    return {case["case"]: case.get("traffic_scale", 1) for case in summary["cases"]}


def league_of(result: Result) -> int:
    return result["traffic"]["league"]


def has_base_traffic(result: Result) -> bool:
    return league_of(result) == 0


def league_scales(summary: Mapping[str, Any]) -> dict[int, float] | None:
    """Each league's `traffic_scale`, if nothing else sets them apart."""
    by_case = traffic_by_case(summary)
    found = {(league_of(result), by_case[result["case"]]) for result in summary["results"]}
    return dict(found) if len(found) == len(dict(found)) == len(set(by_case.values())) else None


def traffic_in_words(result: Result) -> str:
    """What it expects in the measured period."""
    traffic = result["traffic"]
    amounts = [f"{number(traffic['calls'], places=0)} calls"]
    amounts += [f"{number(traffic['cargo_t'], 't', 0)}"] * bool(traffic["cargo_t"])
    amounts += [number(traffic.get("moves"), "moves", 0)] * ("moves" in traffic)
    amounts += [f"{number(traffic['boxes'], 'boxes', 0)}"] * bool(traffic["boxes"])
    return " and ".join(amounts)


def overloaded_cases(summary: Mapping[str, Any]) -> set[str]:
    return {case["case"] for case in summary["cases"] if case["overloaded"]}
