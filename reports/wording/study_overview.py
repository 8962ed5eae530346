"""A study as a prompt or a notebook shows it. The table's columns are named as keys are."""

from collections import Counter
from html import escape

import pandas as pd

from ...sim.measures.intervals import Estimate
from ...sim.measures.kpis import DIVERTED
from ...sim.studies.analysis.result_types import Result
from ...sim.studies.summary import StudySummary
from .translation import _


def as_text(summary: StudySummary) -> str:
    notes = [_("Warning: {text}", text=notice.text) for notice in summary.notices]
    title = _("Study of {name}", name=summary.scenario.name)
    return "\n".join([title, _overview(summary).to_string(index=False), *notes])


def as_html(summary: StudySummary) -> str:
    notes = "".join(f"<p>⚠ {escape(notice.text)}</p>" for notice in summary.notices)
    note = _("Replications: {count:,}. Figures in brackets are 95% intervals.", count=summary.baseline.replications)
    table = _overview(summary).to_html(index=False, border=0)
    return f"<div><h4>{escape(summary.scenario.name)}</h4>{table}<p>{escape(note)}</p>{notes}</div>"


def _overview(summary: StudySummary) -> pd.DataFrame:
    def against(result: Result) -> str:
        name = "".join(name for key, name in result.compared_with.items() if name != result.key[key])
        return _("{name} (other traffic)", name=name) if result.same_traffic is False else name

    def rank(result: Result) -> str:
        if summary.has_leagues and leagues[result.traffic.league] == 1:
            return ""
        return f"{result.rank or ''}{' *' * bool(result.as_good_as_best)}"

    kpi, leagues = summary.kpi, Counter(result.traffic.league for result in summary.results)
    tails = [name for name in ("p95_wait_h", "max_wait_h", DIVERTED) if name != kpi and name in summary.baseline.kpis]
    return pd.DataFrame(
        result.key
        | {kpi: _figure(result.kpis[kpi])}
        | {"change": _figure(result.change[kpi], "+") if result.change else "" if at else _("baseline")}
        | ({"against": against(result)} if summary.results[1:] else {})
        | ({"league": result.traffic.league} if summary.has_leagues else {})
        | {"rank": rank(result)}
        | {name: _figure({"mean": result.mean(name), "low": None, "high": None}) for name in tails}
        for at, result in enumerate(summary.results)
    )


def _figure(found: Estimate, sign: str = "") -> str:
    mean, low, high = ("" if value is None else f"{value:{sign},.2f}" for value in found.values())
    return mean if low == high else _("{mean} ({low} to {high})", mean=mean, low=low, high=high)
