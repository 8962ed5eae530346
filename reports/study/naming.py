"""What a study's results are called, and how their pairs are named."""

from collections import Counter
from collections.abc import Mapping

from ...policies.notices import Term
from ...sim.studies.analysis.lost_calls import MORE
from ...sim.studies.analysis.pairing import GRID, WHAT_IF
from ...sim.studies.analysis.result_types import KEYS, Result
from ...sim.studies.analysis.years import stands_for_a_year
from ...sim.studies.summary import StudySummary
from ..common.table import Cell
from ..wording.numbers import number
from ..wording.titles import Titles, as_phrase, joined, policy_title, quoted, stowage_title
from ..wording.translation import _

_OF_OVERLOAD = ("saving-is-a-floor", "change-overloads", "overloaded-either-way")


def titles_of(summary: StudySummary) -> Titles:
    return Titles(summary.scenario_keys, summary.cases)


def names_of(summary: StudySummary) -> list[str]:
    """A name for each result, from the things in which the results differ."""
    results, titles = summary.results, titles_of(summary)
    varied = [key for key in KEYS if len({result.key.get(key) for result in results}) > 1] or ["policy"]
    return distinct([" · ".join(title_in(titles, result, key) for key in varied) for result in results])


def title_in(titles: Titles, result: Result | Mapping[str, str], key: str) -> str:
    """Of its case, its berth policy or its stowage policy. It takes a result or its key."""
    names = result.key if isinstance(result, Result) else result
    return {"case": titles.case, "policy": policy_title, "stowage": stowage_title}[key](names[key])


def distinct(names: list[str]) -> list[str]:
    """Users may give two what-ifs one title."""
    seen = Counter[str]()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered


def pair_of(summary: StudySummary, result: Result) -> Result:
    """The result that it is compared with."""
    return next(other for other in summary.results if other.key == result.compared_with)


def is_against_baseline(summary: StudySummary, result: Result) -> bool:
    return result.compared_with == summary.baseline.key


def label_of(summary: StudySummary, result: Result) -> str:
    """For a chart: what is judged, and then whatever its pair shares with it but not with the baseline."""
    judged, instead, settings, policies = _judged(summary, result)
    label = _("{change} instead of {other}", change=judged, other=as_phrase(instead)) if instead else judged
    return " · ".join(map(str, [label, *settings, *policies]))


def subject_of(summary: StudySummary, result: Result) -> str:
    """The same, to open a sentence whose verb is in the singular."""
    phrase = _in_words(summary, result, is_subject=True)
    return phrase[0].upper() + phrase[1:]


def phrase_of(summary: StudySummary, result: Result) -> str:
    """The same, anywhere else in a sentence."""
    return _in_words(summary, result, is_subject=False)


def chart_rows(summary: StudySummary, results: list[Result]) -> dict[str, Result]:
    """By their labels, which say where a change is no plain gain or loss."""

    def label(result: Result) -> str:
        name = label_of(summary, result)
        if not result.same_traffic:
            return _("{name} (other traffic)", name=name)
        if leaves_cargo(result):
            return _("{name} (cargo left behind)", name=name)
        return _("{name} (more go elsewhere)", name=name) if result.diversions == MORE else name

    return dict(zip(distinct([label(result) for result in results]), results, strict=True))


def _judged(summary: StudySummary, result: Result) -> tuple[Term | str, Term | None, list[Term], list[str]]:
    """The titles of what is judged, of what it replaces, and of the pair's settings and policies."""
    titles, case, other, key = titles_of(summary), summary.case_of(result), result.compared_with, result.varied_key
    point, instead = dict(summary.case_of(pair_of(summary, result)).vary), None
    judged: Term | str
    if result.judged == GRID and key:
        judged = titles.terms.setting(key, case.vary[key])
        instead = next(iter(titles.terms.settings({key: point.pop(key)})), None) if key in point else None
    elif result.judged == WHAT_IF:
        judged = titles.terms.what_if(case.what_if)
    else:
        judged = title_in(titles, result, result.judged)
    policies = [title_in(titles, other, name) for name in KEYS[1:] if other.get(name) != summary.baseline.key.get(name)]
    return judged, instead, titles.terms.settings(point), policies


def _in_words(summary: StudySummary, result: Result, is_subject: bool) -> str:
    judged, instead, settings, policies = _judged(summary, result)
    if isinstance(judged, str):
        phrase = quoted(judged)
    elif is_subject and abs(judged.values.get("more", 1)) != 1:
        phrase = quoted(str(judged))
    else:
        phrase = as_phrase(judged)
    if instead:
        phrase = _("{change} instead of {other}", change=phrase, other=as_phrase(instead))
    if settings:
        phrase = _("{change} with {settings}", change=phrase, settings=joined(map(as_phrase, settings)))
    return _("{change} under {policies}", change=phrase, policies=joined(map(quoted, policies))) if policies else phrase


def pair_name(summary: StudySummary, result: Result) -> str:
    """Enough of its pair's name to tell that from the baseline and from itself."""
    other, titles = result.compared_with, titles_of(summary)
    kept = [key for key in other if other[key] != summary.baseline.key[key] or other[key] != result.key[key]]
    return " · ".join(title_in(titles, other, key) for key in kept)


def pair_note(summary: StudySummary, result: Result) -> str:
    """For a row of a table: what its change is measured from, unless that is the baseline with the same traffic."""
    if not result.compared_with:
        return ""
    notes = [] if is_against_baseline(summary, result) else [_("against {pair}", pair=pair_name(summary, result))]
    if not result.same_traffic:
        notes.append(_("other traffic"))
    elif result.diversions == MORE:
        notes.append(_("more go elsewhere"))
    elif leaves_cargo(result):
        notes.append(_("cargo left behind"))
    return ", ".join(notes)


def name_cell(summary: StudySummary, name: str, result: Result, *notes: str) -> Cell:
    note = "; ".join(filter(None, [", ".join(filter(None, notes)), pair_note(summary, result)]))
    return name, note and f"({note})"


def unpaired_cell(summary: StudySummary, result: Result) -> Cell:
    return _("baseline") if result.key == summary.baseline.key else _("no pair"), ""


def codes_of(result: Result) -> set[str]:
    return {notice.code for notice in result.notices}


def leaves_cargo(result: Result) -> bool:
    return "cargo-left-behind" in codes_of(result)


def are_yearly(summary: StudySummary, results: list[Result]) -> bool:
    """Whether counts in their period may be scaled to a year."""
    cases = summary.scenario.cases()
    return all(stands_for_a_year(cases[name]) for name in {result.case for result in results})


def overloaded_classes(summary: StudySummary, result: Result) -> list[str]:
    """A study that an earlier release saved only says which cases are overloaded."""
    if summary.overloads is None:
        return list(result.by_ship_class) if summary.case_of(result).overloaded else []
    return [name for found in summary.overloads if found.result == result.key for name in found.classes]


def is_whole_port(result: Result, classes: list[str]) -> bool:
    return result.by_ship_class.keys() <= set(classes)


def overloads_that_matter(summary: StudySummary, result: Result) -> tuple[list[str], list[str]]:
    """The overloaded classes with the change and without it, apart from those that it leaves alone."""
    with_it, without_it = (overloaded_classes(summary, side) for side in (result, pair_of(summary, result)))
    if summary.overloads is None or not result.same_traffic:
        return with_it, without_it
    affected = {name for notice in result.notices if notice.code in _OF_OVERLOAD for name in notice.values["classes"]}
    return [name for name in with_it if name in affected], [name for name in without_it if name in affected]


def overload_caution(summary: StudySummary, result: Result) -> str:
    """A sentence to follow any figure from a change to a queue that keeps growing."""
    with_it, without_it = overloads_that_matter(summary, result)
    if with_it and without_it:
        return _("The port is overloaded either way, so these figures hold only for the period simulated.")
    if with_it:
        return _("The port is overloaded with it, so these figures hold only for the period simulated.")
    if without_it:
        return _("The port is overloaded without it, so these figures hold only for the period simulated.")
    return ""


def with_baseline(summary: StudySummary) -> str:
    """To open a sentence. The policy is named where there is a choice, or where it is not the usual one."""
    results, titles = summary.results, titles_of(summary)
    is_usual = {(result.policy, result.stowage) for result in results} == {("fcfs", None)}
    if summary.observed:
        return _("Replayed under “{policy}”", policy=policy_title(results[0].policy))
    return titles.with_case(results[0].case) if is_usual else titles.with_result(results[0])


def traffic_by_case(summary: StudySummary) -> dict[str, float]:
    return {case.case: case.traffic_scale for case in summary.cases}


def league_of(result: Result) -> int:
    return result.traffic.league


def has_base_traffic(result: Result) -> bool:
    return league_of(result) == 0


def league_scales(summary: StudySummary) -> dict[int, float] | None:
    """Each league's `traffic_scale`, if nothing else sets them apart."""
    by_case = traffic_by_case(summary)
    found = {(league_of(result), by_case[result.case]) for result in summary.results}
    return dict(found) if len(found) == len(dict(found)) == len(set(by_case.values())) else None


def traffic_in_words(result: Result) -> str:
    """What it expects in the measured period."""
    traffic = result.traffic
    amounts = [number(traffic.calls, _("calls"), 0)]
    amounts += [number(traffic.cargo_t, "t", 0)] * bool(traffic.cargo_t)
    amounts += [number(traffic.moves, _("moves"), 0)] * (traffic.moves is not None)
    amounts += [number(traffic.boxes, _("boxes"), 0)] * bool(traffic.boxes)
    return joined(amounts)
