"""What a search for a port's capacity found."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...policies.notices import setting
from ...sim.measures.intervals import scaled
from ...sim.measures.kpis import DIVERSION_KPIS, KPIS
from ...sim.studies.analysis.result_types import Result
from ...sim.studies.questions.capacity import (
    PIANC_LIMITS,
    USUAL_KPI,
    WITHHELD,
    Capacity,
    CapacityFindings,
    CapacityResult,
    findings_of,
)
from ...sim.studies.questions.capacity_search import FOUND, NOT_REACHED
from ..common.figures import BAD, Figure, curves
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Cell, Table
from ..wording.doubts import of_a_study
from ..wording.numbers import as_change, in_words, interval, is_significant, lowered, number, port_in_sentence
from ..wording.titles import quoted
from ..wording.translation import _
from .assumptions.port import inputs_of
from .naming import is_against_baseline, name_cell, names_of, pair_name, unpaired_cell, with_baseline

_MOST_ANSWERS = 5


def write_capacity(capacity: Capacity, path: Path) -> Path:
    found, scenario, run = findings_of(capacity), capacity.scenario, capacity.scenario.run
    (answer, *more), doubts = capacity_findings(found), of_a_study(capacity.notices)
    page = SummaryPage(
        question=_(
            "How much traffic can {port} take before the {kpi} passes {limit}?",
            port=port_in_sentence(scenario.name),
            **_limit_in_words(found),
        ),
        answer=answer,
        more=more,
        figures=_figures(found),
        range_note=_(
            "Brackets are 95% ranges for chance. They leave out errors in the model, and one period can do worse "
            "than the mean."
        ),
        doubts=doubts.shown,
        chart=_chart(found),
        caption=_("{kpi} as the traffic grows. The dashed line is the limit.", kpi=KPIS[found.kpi].label),
    )
    method = _(
        "All traffic is scaled by one factor until the mean of {runs:,} runs of {days:#day} meets the limit, with seed "
        "{seed} and {warmup:#day} of warm-up. In the chart, points far from the limit come from fewer runs.",
        runs=run.replications,
        days=found.study.days,
        seed=run.seed,
        warmup=run.warmup_days,
    )
    return write_page(
        path,
        "search.html",
        title=_("Capacity of {name}", name=scenario.name),
        description=scenario.description,
        page=page,
        doubts=doubts,
        tables={_("Where the limit is reached"): capacity_table(found)},
        charts={},
        method=method,
        reading=found.study.reading or [],
        assumptions=inputs_of(scenario),
    )


def capacity_findings(found: CapacityFindings) -> list[str]:
    def effect(row: tuple[str, CapacityResult, Result]) -> tuple[bool, bool, float]:
        change = row[1].change["mean"] if row[1].change else None
        return not is_against_baseline(found.study, row[2]), row[1].outcome != FOUND, -abs(change or 0)

    others = sorted(_rows(found)[1:], key=effect)
    gains = [" ".join([*_gain(found, *row), *_other_group(found, row[1])]) for row in others[:_MOST_ANSWERS]]
    if others[_MOST_ANSWERS:]:
        gains.append(_("The table has all {count:,} results.", count=len(found.results)))
    return [" ".join(_answer(found)), " ".join(_after_the_answer(found)), *gains]


def _rows(found: CapacityFindings) -> list[tuple[str, CapacityResult, Result]]:
    """Each result with its name, and with the study's, which says how it is paired."""
    return [
        (name, result, replace(run, same_traffic=result.same_traffic, diversions=None))
        for name, result, run in zip(names_of(found.study), found.results, found.study.results, strict=True)
    ]


def _today(found: CapacityFindings) -> float:
    return found.study.case_of(found.study.baseline).traffic_scale


def _share(found: CapacityFindings, result: CapacityResult) -> str:
    return in_words(scaled(result.traffic_scale, 1 / _today(found)), "%")


def _limit_in_words(found: CapacityFindings) -> dict[str, str]:
    kpi = KPIS[found.kpi]
    ratios = {
        USUAL_KPI: _("ratio of queueing to handling time"),
        "wait_over_handling": _("ratio of waiting to handling time"),
    }
    limit = f"{100 * found.limit:g}%" if kpi.unit == "%" else f"{found.limit:,.10g} {kpi.unit}".strip()
    return {"kpi": ratios.get(found.kpi) or lowered(kpi.label), "limit": limit}


def _group(result: CapacityResult) -> list[str]:
    if not result.group or result.outcome in (NOT_REACHED, WITHHELD):
        return []
    return [
        _(
            "The limit is passed first at {berths:and}, by the ships of {classes:and}.",
            berths=[*map(quoted, result.group.berths)],
            classes=[*map(quoted, result.group.classes)],
        )
    ]


def _other_group(found: CapacityFindings, result: CapacityResult) -> list[str]:
    return [] if result.group == found.results[0].group else _group(result)


def _answer(found: CapacityFindings) -> Iterator[str]:
    first, facts = found.results[0], {"case": with_baseline(found.study), **_limit_in_words(found)}
    if (mean := first.traffic_scale["mean"]) and (first.traffic_scale["high"] or mean) < _today(found):
        yield _("The port is past the limit already.")
    if first.outcome == FOUND:
        yield _(
            "{case}, the port can take {share} of the scenario's traffic before the {kpi} passes {limit}.",
            share=_share(found, first),
            **facts,
        )
    elif first.outcome == WITHHELD:
        yield _("{case}, no capacity can be given, because the runs at the limit cannot be relied on.", **facts)
    elif first.outcome != NOT_REACHED:
        yield _("{case}, the {kpi} is past {limit} even in a nearly empty port, so traffic is not the cause.", **facts)
    elif first.saturates_at is None:
        yield _(
            "{case}, the {kpi} does not pass {limit} even with nearly twice the work that the port can do.", **facts
        )
    else:
        yield _("{case}, the {kpi} does not pass {limit} before the port is nearly full.", **facts)
    yield from _group(first)


def _after_the_answer(found: CapacityFindings) -> Iterator[str]:
    first, facts = found.results[0], _limit_in_words(found)
    if first.outcome == FOUND:
        tonnes, teu = first.tonnes_a_year["mean"], first.teu_a_year["mean"]
        amounts = [number(first.calls_a_year["mean"], _("calls"), 0)]
        amounts += [number(tonnes / 1e6, _("million tonnes"))] if tonnes else []
        amounts += [number(round(teu, -2), "TEU")] if teu else []
        if first.group:
            yield _("That is {amounts:and} a year at all the berths together.", amounts=amounts)
        else:
            yield _("That is {amounts:and} a year.", amounts=amounts)
    elif first.outcome == NOT_REACHED and first.saturates_at is not None and first.fills_liners:
        yield _(
            "Its liners are full at {share:.0%} of the scenario's traffic.", share=first.saturates_at / _today(found)
        )
    elif first.outcome == NOT_REACHED and first.saturates_at is not None:
        yield _("It is overloaded at {share:.0%} of the scenario's traffic.", share=first.saturates_at / _today(found))
    elif first.outcome not in (NOT_REACHED, WITHHELD) and found.kpi not in (USUAL_KPI, *DIVERSION_KPIS):
        yield _("To judge queueing alone, leave out the option {option}.", option=setting("kpi"))
    value = in_words(first.today, KPIS[found.kpi].unit)
    if first.group:
        yield _(
            "At the scenario's traffic, the {kpi} at {berths:and} is {value}.",
            berths=[*map(quoted, first.group.berths)],
            value=value,
            **facts,
        )
    else:
        yield _("At the scenario's traffic, the {kpi} is {value}.", value=value, **facts)
    if not found.kpi.endswith("_over_handling"):
        return
    if found.kpi == USUAL_KPI:
        yield _("At {limit}, ships queue for {share:.0%} of their time at berth.", share=found.limit, **facts)
    else:
        yield _("At {limit}, ships wait for {share:.0%} of their time at berth.", share=found.limit, **facts)
    if found.limit == PIANC_LIMITS["containers"]:
        yield _("That is PIANC's usual limit for containers.")
    elif found.limit == PIANC_LIMITS["bulk"]:
        yield _("That is PIANC's usual limit for bulk.")


def _gain(found: CapacityFindings, name: str, result: CapacityResult, run: Result) -> list[str]:
    if result.outcome == NOT_REACHED:
        return [_("With “{name}”, the limit is not reached before the port is nearly full.", name=name)]
    if result.outcome == WITHHELD:
        return [_("With “{name}”, no capacity can be given.", name=name)]
    if result.outcome != FOUND:
        return [_("With “{name}”, the port is past the limit even when it is nearly empty.", name=name)]
    if not result.change:
        calls = number(result.calls_a_year["mean"], places=0)
        told = _("With “{name}”, it can take {calls} calls a year.", name=name, calls=calls)
        return [
            told,
            *[_("Its ships or cargo differ, so its traffic scale is not compared.")] * bool(run.compared_with),
        ]
    facts = {"name": name, "share": _share(found, result), "pair": pair_name(found.study, run)}
    if result.scales_base_traffic:
        told = _("With “{name}”, it can take {share}.", **facts)
    else:
        told = _("With “{name}”, it can take {share} of that case's own traffic.", **facts)
    other, is_plain = (
        next(one for one in found.results if one.key == run.compared_with),
        is_against_baseline(found.study, run),
    )
    if other.outcome != FOUND or (is_plain and is_significant(result.change)):
        return [told]
    if is_significant(result.change):
        before = number((other.traffic_scale["mean"] or 0) / _today(found), "%")
        return [told, _("It is {before} with “{pair}”.", before=before, **facts)]
    if any(result.change.values()) and is_plain:
        return [_("With “{name}”, the capacity does not clearly differ from that without it.", **facts)]
    if any(result.change.values()):
        return [_("With “{name}”, the capacity does not clearly differ from that with “{pair}”.", **facts)]
    if is_plain:
        return [_("With “{name}”, the capacity is the same as without it.", **facts)]
    return [_("With “{name}”, the capacity is the same as with “{pair}”.", **facts)]


def _figures(found: CapacityFindings) -> list[tuple[str, str, str]]:
    first, kpi = found.results[0], KPIS[found.kpi]
    if first.outcome != FOUND:
        return [(kpi.label, *interval(first.today, kpi.unit))]
    return [
        (_("Capacity, against the scenario's traffic"), *interval(scaled(first.traffic_scale, 1 / _today(found)), "%")),
        (_("Calls a year at capacity"), *interval(first.calls_a_year, places=0)),
        (_("Berths in use at capacity"), *interval(first.berth_occupancy, "%")),
    ]


def capacity_table(found: CapacityFindings) -> Table:
    rows: list[list[Cell]] = []
    has_groups = any(result.group for result in found.results)
    outcomes = {NOT_REACHED: _("not reached"), WITHHELD: _("withheld")}
    for name, result, run in _rows(found):
        outcome = outcomes.get(result.outcome, _("passed at any traffic"))
        berths = ", ".join(result.group.berths) if result.group and result.outcome not in outcomes else "–"
        change = ("–", "") if result.compared_with else unpaired_cell(found.study, run)
        rows.append(
            [
                name_cell(found.study, name, run),
                interval(result.traffic_scale, "%") if result.outcome == FOUND else (outcome, ""),
                interval(*as_change(result.change, "%"), "+") if result.change else change,
                (number(result.calls_a_year["mean"], places=0), ""),
                (number(result.berth_occupancy["mean"], "%"), ""),
                (number(result.saturates_at, "%"), ""),
                *[(berths, "")] * has_groups,
            ]
        )
    headers = [_("Traffic"), _("Change"), _("Calls a year"), _("Berths in use"), _("Queue never clears at")]
    return Table(["", *headers, *[_("First to pass the limit")] * has_groups], rows)


def _chart(found: CapacityFindings) -> Figure:
    lines = {
        name: [(point.traffic_scale / _today(found), point.kpi, False) for point in result.curve]
        for name, result, run in _rows(found)[: 1 + _MOST_ANSWERS]
    }
    chart = curves(lines, _("Share of the scenario's traffic"), KPIS[found.kpi], 270)
    chart["layout"]["xaxis"]["tickformat"] = ".0%"
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": found.limit, "y1": found.limit}
    chart["layout"]["shapes"] = [across | {"line": {"color": BAD, "dash": "dash", "width": 1.5}}]
    return chart
