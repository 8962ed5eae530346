"""Fits a scenario to a log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import refusal
from ...policies.notices import Notice, term, texts
from ...policies.plain_data import HIDDEN, INLINE, as_json, notices_as_json
from ...scenarios.readers.logs.log import Log, describe_corrections, name_of, possible_misreadings, reading_of
from ...scenarios.scenario import Scenario
from ...scenarios.schema.calibration import Verdict, doubt_keys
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
from .structure.groups import NamedGroup, describe_changes, groups_of
from .structure.trades import trades_of
from .usable_calls import FEWEST_CALLS, calls_by_group, usable_stays, with_known_arrivals
from .verdicts import Measures, doubts_on, measures_of, on_readiness, verdict_on

WHAT_IF = "one-more-berth"
_STUDY_CALLS = 30_000


@dataclass(frozen=True)
class GroupComparison(NamedGroup):
    """A group in the log and in the model. Its figures are those of the ships that lay there."""

    calls: int
    observed_mean_wait_h: float
    simulated_mean_wait_h: float
    queueing_h: float
    observed: Measures
    simulated: Measures
    monthly_dispersion: float | None
    verdict: Verdict
    notices: list[Notice]
    """The reasons for the verdict."""
    what_if: str

    @property
    def doubts(self) -> list[str]:
        return texts(self.notices)


@dataclass(frozen=True, eq=False)
class Evidence:
    """What a calibration rests on."""

    source: str
    period: str
    berths: int
    groups: list[GroupComparison]
    observed: Measures
    simulated_calls: Measures
    """Of all the study's calls together, as the log's are."""
    plain_mean_wait_h: float
    textbook_mean_wait_h: float
    wait_while_full_h: float
    regularity: float
    reading: Mapping[str, Any] = field(metadata=INLINE)
    changes: list[Notice] = field(metadata=HIDDEN)
    misreadings: list[Notice] = field(metadata=HIDDEN)
    fits: dict[tuple[str, str], Fitted] = field(metadata=HIDDEN)
    """By class and key."""
    calls: pd.DataFrame = field(metadata=HIDDEN)
    queueing_share: float = field(metadata=HIDDEN)
    """The part of the simulated wait that is for a berth."""


@dataclass(frozen=True, eq=False)
class Calibration:
    """What `calibrate` returns."""

    scenario: Scenario
    """The fitted port, with a what-if that gives each group of berths one more."""
    study: Study
    """The scenario's base case under `fcfs`."""
    notices: list[Notice]
    """Doubts about the fit, and notes on how the log was read."""
    _evidence: Evidence

    @property
    def warnings(self) -> list[str]:
        """The text of each notice."""
        return texts(self.notices)

    def summary(self) -> dict[str, Any]:
        """As plain data: the log beside the model, for the port and for each group, and the scenario's keys."""
        evidence = self._evidence
        doubts = [*evidence.misreadings, *doubts_of(self.scenario), *self.study.notices]
        return {
            **as_json(evidence),
            "groups": [as_json(group) | {"doubts": group.doubts} for group in evidence.groups],
            "changes": texts(evidence.changes),
            "doubts": texts(dict.fromkeys(doubts)),
            "simulated": self.study.summary()["results"][0]["kpis"],
            "fits": [
                {"class": name, "key": key, "fit": fit.keys, "sample": len(fit.sample), "misfit": fit.misfit}
                for (name, key), fit in evidence.fits.items()
            ],
            **notices_as_json(self.notices),
            "scenario": self.scenario.to_dict(),
        }


def evidence_of(calibration: Calibration) -> Evidence:
    return calibration._evidence  # noqa: SLF001


def calibrate(log: Log, *, berths: int | None = None) -> Calibration:
    """A scenario whose ships come, stay and wait like the log's, with a group for each set of berths with one queue.

    With `berths`, the port is one group of that many.
    """
    stays, notes = usable_stays(log, term("calibrating"))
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
    keys = keys_of(fits, run) | {
        "name": name_of(log),
        "observed_mean_wait_h": round(_observed_mean_wait_h(fits), 2),
        "observed_days": max(round(np.average([fit.days for fit in fits], weights=[len(f.calls) for f in fits])), 1),
    }
    study = run_study(Scenario(**keys), jobs=1)
    compared = [_compared(fit, study, what_ifs[fit.name]) for fit in fits]
    evidence = _evidence(log, fits, compared, study, changes)
    doubts = [
        *doubts_on(log, fits, trades.calls, span_h),
        *on_readiness(*_wait_and_queueing_h(study), evidence.wait_while_full_h),
    ]
    references = {
        fit.name: _reference(fit, group, study) for fit, group in zip(fits, compared, strict=True) if fit.arrivals
    }
    scenario = Scenario(
        **keys,
        what_if={what_ifs[fit.name]: {"berths": {fit.name: {"count": fit.group.count + 1}}} for fit in fits},
        calibration=doubt_keys(doubts) | {"groups": references},
    )
    notices = [*doubts_of(scenario), *study.notices, *changes, *notes, *log.notices, *describe_corrections(log)]
    return Calibration(scenario, study, list(dict.fromkeys(notices)), evidence)


def _require_enough(log: Log, stays: pd.DataFrame) -> None:
    calls = stays.dropna(subset="wait_h")
    days = np.ptp(complete_span_h(calls)) / 24 if len(calls) else 0
    if len(calls) < FEWEST_CALLS or days < 1:
        raise refusal("too-few-calls-to-fit", log.source, count=len(calls), days=days, fewest=FEWEST_CALLS)


def _with_known_classes(fits: Mapping[str, GroupFit]) -> dict[str, GroupFit]:
    """A class that has stopped coming is in no `accepts`."""
    known = {name for fit in fits.values() for name in fit.arrivals}
    return {
        name: replace(fit, accepts=[kind for kind in fit.accepts if kind in known]) if fit.accepts else fit
        for name, fit in fits.items()
    }


def _run(fits: Sequence[GroupFit]) -> dict[str, int]:
    in_port_days = max((fit.calls["departed_h"] - fit.calls["arrived_h"]).mean() for fit in fits) / 24
    return {
        "days": 365,
        "warmup_days": int(np.clip(30 * round(in_port_days / 3 + 0.5), 30, 360)),
        "replications": int(np.clip(round(_STUDY_CALLS / sum(fit.calls_a_year for fit in fits), -1), 30, 100)),
        "seed": 1,
    }


def _observed_mean_wait_h(fits: Sequence[GroupFit]) -> float:
    """Each group counts for the ships that it has now, however long it has had them."""
    is_one_spell = not any(fit.group.change for fit in fits)
    weights = [fit.calls["wait_h"].count() if is_one_spell else fit.calls_a_year + 1e-9 for fit in fits]
    return float(np.average([np.nan_to_num(fit.calls["wait_h"].mean()) for fit in fits], weights=weights))


def _compared(fit: GroupFit, study: Study, what_if: str) -> GroupComparison:
    sites = [site.name for site in sites_of(study.scenario.places) if site.group_name == fit.name]
    drawn, runs = study.calls[study.calls["berth"].isin(sites)], study.scenario.run.replications
    simulated = measures_of(drawn, runs * 365 * 24 * fit.group.count)
    inside = fit.calls["arrived_h"].between(max(fit.span_h[0], fit.calls["arrived_h"].min()), fit.span_h[1])
    hours = max(np.ptp(fit.calls["arrived_h"][inside]) if not fit.has_own_traffic else 24 * fit.days, 1)
    observed = measures_of(fit.calls, hours * fit.group.count * len(fit.calls) / max(inside.sum(), 1))
    calls = int(fit.calls["wait_h"].count())
    verdict, reasons = verdict_on(calls, observed, simulated)
    return GroupComparison(
        name=fit.name,
        title=fit.group.title,
        berths=fit.group.berths,
        count=fit.group.count,
        calls=calls,
        observed_mean_wait_h=observed.mean_wait_h,
        simulated_mean_wait_h=simulated.mean_wait_h,
        queueing_h=float(np.nan_to_num(drawn["wait_berth_h"].mean())),
        observed=observed,
        simulated=simulated,
        monthly_dispersion=next((arrivals.dispersion for arrivals in fit.final_arrivals().values()), None),
        verdict=verdict,
        notices=reasons,
        what_if=what_if,
    )


def _reference(fit: GroupFit, group: GroupComparison, study: Study) -> dict[str, Any]:
    classes, demand = list(fit.arrivals), Demand(study.scenario)
    return {
        "classes": classes,
        "calls_a_year": rounded(demand.calls_a_year(classes)),
        "load": rounded(max(demand.load(classes), 1e-6)),
        "observed_mean_wait_h": rounded(np.nan_to_num(fit.home_calls["wait_h"].mean())),
        "simulated_mean_wait_h": rounded(class_wait(data_of(study).results[0], classes)),
        "title": group.title,
        "verdict": group.verdict,
        "what_if": group.what_if,
    } | doubt_keys(group.notices)


def _wait_and_queueing_h(study: Study) -> tuple[float, float]:
    base = data_of(study).results[0]
    return base.mean("mean_wait_h") or 0, base.mean("mean_wait_berth_h") or 0


def _evidence(
    log: Log, fits: Sequence[GroupFit], groups: list[GroupComparison], study: Study, changes: list[Notice]
) -> Evidence:
    calls, berths = pd.concat([fit.calls for fit in fits]), sum(fit.group.count for fit in fits)
    textbook_h = np.concatenate([replace(fit.model, level=0).waits_h(fit.calls, 1)[0] for fit in fits])
    full_h = np.concatenate([wait_while_full_h(fit.calls, fit.group.count) for fit in fits])
    is_known, (wait_h, queueing_h) = calls["wait_h"].notna().to_numpy(), _wait_and_queueing_h(study)
    return Evidence(
        source=log.source,
        period=LogClock(log.start).between(calls["berthed_h"].min(), calls["departed_h"].max()).name,
        berths=berths,
        groups=groups,
        observed=replace(
            measures_of(calls, 1),
            calls=int(is_known.sum()),
            mean_wait_h=_observed_mean_wait_h(fits),
            berth_occupancy=sum(group.observed.berth_occupancy * group.count for group in groups) / berths,
        ),
        simulated_calls=measures_of(study.calls, study.scenario.run.replications * 365 * 24 * berths),
        plain_mean_wait_h=float((log.calls["berthed_h"] - log.calls["arrived_h"]).mean()),
        textbook_mean_wait_h=float(textbook_h[is_known].mean()),
        wait_while_full_h=float(full_h[is_known].mean()),
        regularity=float(np.average([fit.spread for fit in fits], weights=[len(fit.calls) for fit in fits])),
        reading=reading_of(log),
        changes=changes,
        misreadings=possible_misreadings(log),
        fits={
            (name, key): fitted
            for fit in fits
            for name, arrivals in fit.final_arrivals().items()
            for key, fitted in (("interarrival_h", arrivals.gaps), ("handling_h", fit.handling[name]))
        },
        calls=calls[is_known],
        queueing_share=queueing_h / max(wait_h, 1e-9),
    )
