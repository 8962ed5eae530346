"""Fits a scenario to a log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import InputError, counted
from ...policies.notices import Notice, as_given
from ...scenarios.readers.logs.log import Log, describe_corrections, name_of, possible_misreadings, reading_of
from ...scenarios.scenario import Scenario
from ...scenarios.world.layout import sites_of
from ...scenarios.world.reporting_periods import LogClock
from ..measures.berth_use import wait_while_full_h
from ..studies.analysis.forecast import Demand, class_wait
from ..studies.checks.calibration import doubts_of
from ..studies.runner import run_study
from ..studies.study import Study, data_of
from .fits import Fitted, complete_span_h, rounded
from .group_fits import GroupFit, fit_group, keys_of
from .matching import hours_saved_by_a_berth, matched
from .structure.groups import describe_changes, groups_of
from .structure.trades import trades_of
from .usable_calls import FEWEST_CALLS, calls_by_group, usable_stays, with_known_arrivals
from .verdicts import doubts_on, measures_of, on_readiness, verdict_on

WHAT_IF = "one-more-berth"
COMPARED = ("mean_wait_h", "median_wait_h", "p95_wait_h", "mean_at_berth_h", "berth_occupancy")
_STUDY_CALLS = 30_000


@dataclass(frozen=True, eq=False)
class Evidence:
    """What a calibration rests on."""

    facts: dict[str, Any]
    fits: dict[tuple[str, str], Fitted]
    """By class and key."""
    calls: pd.DataFrame


@dataclass(frozen=True, eq=False)
class Calibration:
    """What `calibrate` returns."""

    scenario: Scenario
    study: Study
    """The scenario's base case under `fcfs`."""
    warnings: list[str]
    _evidence: Evidence

    @property
    def notices(self) -> list[Notice]:  # SHIM: to become the field, and `warnings` the property
        return [as_given(str(text)) for text in self.warnings]

    def summary(self) -> dict[str, Any]:
        fits = [
            {"class": name, "key": key, "fit": fit.keys, "sample": len(fit.sample), "misfit": fit.misfit}
            for (name, key), fit in self._evidence.fits.items()
        ]
        simulated = self.study.summary()["results"][0]["kpis"]
        return self._evidence.facts | {
            "simulated": simulated,
            "fits": fits,
            "warnings": self.warnings,
            "scenario": self.scenario.to_dict(),
        }


def evidence_of(calibration: Calibration) -> Evidence:
    return calibration._evidence  # noqa: SLF001


def calibrate(log: Log, *, berths: int | None = None) -> Calibration:
    """A scenario whose ships come, stay and wait like the log's, with a group for each set of berths with one queue.

    With `berths`, the port is one group of that many.
    """
    stays, notes = usable_stays(log, "calibrating")
    _require_enough(log, stays)
    groups = groups_of(log, berths, stays)
    changes = list(describe_changes(groups, LogClock(log.start)))
    calls = with_known_arrivals(calls_by_group(groups, stays))
    groups = [group for group in groups if group.count and calls["wait_h"][calls["group"] == group.name].count() > 2]
    trades = trades_of(groups, calls := calls[calls["group"].isin([group.name for group in groups])])
    span_h = complete_span_h(calls.dropna(subset="wait_h"))
    drafts = _with_known_classes({group.name: fit_group(group, trades, log.start) for group in groups})
    run, saved_h = _run(list(drafts.values())), dict[str, float]()
    for names in trades.linked():
        drafts |= {fit.name: fit for fit in matched([drafts[name] for name in drafts if name in names], run)}
        saved_h |= hours_saved_by_a_berth([drafts[name] for name in names], run) if len(drafts) > 1 else {names[0]: 0}
    fits, best = list(drafts.values()), max(saved_h, key=saved_h.__getitem__)
    what_ifs = {name: WHAT_IF if name == best else f"{WHAT_IF}-at-{name}" for name in drafts}
    calls = pd.concat([fit.calls for fit in fits])
    keys = keys_of(fits, run) | {
        "name": name_of(log),
        "observed_mean_wait_h": round(_observed_mean_wait_h(fits), 2),
        "observed_days": max(round(np.average([fit.days for fit in fits], weights=[len(f.calls) for f in fits])), 1),
    }
    study = run_study(Scenario(**keys), jobs=1)
    found = [_compared(fit, study) | {"what_if": what_ifs[fit.name]} for fit in fits]
    facts = _facts(log, fits, found)
    facts["changes"] = changes
    facts["simulated_calls"] = measures_of(study.calls, run["replications"] * 365 * 24 * facts["berths"])
    kpis = data_of(study).results[0]["kpis"]
    doubts = [
        *doubts_on(log, fits, trades.calls, span_h),
        *on_readiness(kpis["mean_wait_h"]["mean"], kpis["mean_wait_berth_h"]["mean"], facts["wait_while_full_h"]),
    ]
    references = {fit.name: _reference(fit, own, study) for fit, own in zip(fits, found, strict=True) if fit.arrivals}
    scenario = Scenario(
        **keys,
        what_if={what_ifs[fit.name]: {"berths": {fit.name: {"count": fit.group.count + 1}}} for fit in fits},
        calibration={"doubts": doubts, "groups": references},
    )
    warnings = [*doubts_of(scenario), *study.warnings, *changes, *notes, *log.warnings, *describe_corrections(log)]
    facts["doubts"] = list(dict.fromkeys([*possible_misreadings(log), *doubts_of(scenario), *study.warnings]))
    distributions = {
        (name, key): fitted
        for fit in fits
        for name, arrivals in fit.final_arrivals().items()
        for key, fitted in (("interarrival_h", arrivals.gaps), ("handling_h", fit.handling[name]))
    }
    evidence = Evidence(facts, distributions, calls.dropna(subset="wait_h"))
    return Calibration(scenario, study, list(dict.fromkeys(warnings)), evidence)


def _require_enough(log: Log, stays: pd.DataFrame) -> None:
    calls = stays.dropna(subset="wait_h")
    days = np.ptp(complete_span_h(calls)) / 24 if len(calls) else 0
    if len(calls) < FEWEST_CALLS or days < 1:
        raise InputError(
            f"{log.source}: has {counted(len(calls), 'usable call')} over {days:,.0f} days. "
            f"Calibrating needs {FEWEST_CALLS} or more, over a day or more."
        )


def _with_known_classes(fits: Mapping[str, GroupFit]) -> dict[str, GroupFit]:
    """A class that has stopped coming is in no `accepts`."""
    known = {name for fit in fits.values() for name in fit.arrivals}
    return {
        name: replace(fit, accepts=[own for own in fit.accepts if own in known]) if fit.accepts else fit
        for name, fit in fits.items()
    }


def _run(fits: Sequence[GroupFit]) -> dict[str, int]:
    in_port_days = max((fit.calls["departed_h"] - fit.calls["arrived_h"]).mean() for fit in fits) / 24
    return {
        "days": 365,
        "warmup_days": int(np.clip(30 * round(in_port_days / 3 + 0.5), 30, 360)),
        "replications": int(np.clip(round(_STUDY_CALLS / sum(map(_calls_a_year, fits)), -1), 30, 100)),
        "seed": 1,
    }


def _calls_a_year(fit: GroupFit) -> float:
    return sum(365 * 24 / own.gaps.distribution.average for own in fit.arrivals.values())


def _observed_mean_wait_h(fits: Sequence[GroupFit]) -> float:
    """Each group counts for the ships that it has now, however long it has had them."""
    is_one_spell = not any(fit.group.change for fit in fits)
    weights = [fit.calls["wait_h"].count() if is_one_spell else _calls_a_year(fit) + 1e-9 for fit in fits]
    return float(np.average([np.nan_to_num(fit.calls["wait_h"].mean()) for fit in fits], weights=weights))


def _compared(fit: GroupFit, study: Study) -> dict[str, Any]:
    """A group's entry in the summary. Its figures are those of the ships that lay there."""
    sites = [site.name for site in sites_of(study.scenario.places) if site.group_name == fit.name]
    drawn, runs = study.calls[study.calls["berth"].isin(sites)], study.scenario.run.replications
    simulated = measures_of(drawn, runs * 365 * 24 * fit.group.count)
    inside = fit.calls["arrived_h"].between(max(fit.span_h[0], fit.calls["arrived_h"].min()), fit.span_h[1])
    hours = max(np.ptp(fit.calls["arrived_h"][inside]) if not fit.has_own_traffic else 24 * fit.days, 1)
    observed = measures_of(fit.calls, hours * fit.group.count * len(fit.calls) / max(inside.sum(), 1))
    verdict, doubts = verdict_on(fit.calls["wait_h"].count(), observed, simulated)
    return {
        "name": fit.name,
        "title": fit.group.title,
        "berths": fit.group.berths,
        "count": fit.group.count,
        "calls": int(fit.calls["wait_h"].count()),
        "observed_mean_wait_h": observed["mean_wait_h"],
        "simulated_mean_wait_h": simulated["mean_wait_h"],
        "queueing_h": float(np.nan_to_num(drawn["wait_berth_h"].mean())),
        "observed": observed,
        "simulated": simulated,
        "monthly_dispersion": next((own.dispersion for own in fit.final_arrivals().values()), None),
        "verdict": verdict,
        "doubts": doubts,
    }


def _reference(fit: GroupFit, found: Mapping[str, Any], study: Study) -> dict[str, Any]:
    classes, demand = list(fit.arrivals), Demand(study.scenario)
    return {
        "classes": classes,
        "calls_a_year": rounded(demand.calls_a_year(classes)),
        "load": rounded(max(demand.load(classes), 1e-6)),
        "observed_mean_wait_h": rounded(np.nan_to_num(fit.home_calls["wait_h"].mean())),
        "simulated_mean_wait_h": rounded(class_wait(data_of(study).results[0], classes)),
    } | {key: found[key] for key in ("title", "verdict", "doubts", "what_if")}


def _facts(log: Log, fits: Sequence[GroupFit], found: list[dict[str, Any]]) -> dict[str, Any]:
    calls, berths = pd.concat([fit.calls for fit in fits]), sum(fit.group.count for fit in fits)
    textbook_h = np.concatenate([replace(fit.model, level=0).waits_h(fit.calls, 1)[0] for fit in fits])
    full_h = np.concatenate([wait_while_full_h(fit.calls, fit.group.count) for fit in fits])
    is_known = calls["wait_h"].notna().to_numpy()
    observed = measures_of(calls, 1) | {"calls": int(is_known.sum()), "mean_wait_h": _observed_mean_wait_h(fits)}
    observed["berth_occupancy"] = sum(own["observed"]["berth_occupancy"] * own["count"] for own in found) / berths
    return {
        "source": log.source,
        "period": LogClock(log.start).between(calls["berthed_h"].min(), calls["departed_h"].max()).name,
        "berths": berths,
        "groups": found,
        "observed": observed,
        "plain_mean_wait_h": float((log.calls["berthed_h"] - log.calls["arrived_h"]).mean()),
        "textbook_mean_wait_h": float(textbook_h[is_known].mean()),
        "wait_while_full_h": float(full_h[is_known].mean()),
        "regularity": float(np.average([fit.spread for fit in fits], weights=[len(fit.calls) for fit in fits])),
        **reading_of(log),
    }
