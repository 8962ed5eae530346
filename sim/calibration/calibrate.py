"""Fits a scenario to a log."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import InputError, counted
from ...scenarios.readers.logs import Log, corrected, describe_corrections, describe_terminals, reading_of
from ...scenarios.scenario import Scenario
from ...scenarios.world.load import preview
from ...scenarios.world.reporting_periods import Calendar
from ..measures.berth_use import wait_while_full_h
from ..measures.kpis import measure
from ..measures.record import Record
from ..studies.runner import run_study
from ..studies.study import Study
from .fits import Fitted, complete_span_h, fit_arrivals, fit_durations, rounded, spread, with_main_classes
from .tuning import FEWEST_CALLS, PortModel, ceiling_level, solve, tuned_model, usable_calls

BERTHS, WHAT_IF = "main", "one-more-berth"
_STUDY_CALLS = 50_000
_CLOSE = 0.04
"""A scenario within chance of its log is brought only this close, so as not to fit the log's luck."""
_MOST_LOAD = 0.97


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
    """A scenario whose ships come, stay and wait like the log's. Without `berths`, the log gives their number."""
    calls, notes = usable_calls(log, "calibrating")
    calls = with_main_classes(calls.dropna(subset="wait_h"))
    span_h = complete_span_h(calls)
    if len(calls) < FEWEST_CALLS or span_h[1] - span_h[0] < 24:
        raise InputError(
            f"{log.source}: has {counted(len(calls), 'usable call')} over {(span_h[1] - span_h[0]) / 24:,.0f} days. "
            f"Calibrating needs {FEWEST_CALLS} or more, over a day or more."
        )
    model, observed_h = tuned_model(calls, berths), calls["wait_h"].mean()
    fits, profiles = {}, {}
    for name, ships in calls.groupby("ship_class", sort=False):
        fits[name, "interarrival_h"], profiles[name] = fit_arrivals(ships["arrived_h"].to_numpy(), span_h, log.start)
        fits[name, "handling_h"] = fit_durations(ships["at_berth_h"].to_numpy())
    draft = _Draft(_name(log), calls, span_h, fits, profiles, model)
    matched = _matched(draft, observed_h)
    study = run_study(matched.scenario(), jobs=1)
    scenario = study.scenario.changed({f"what_if.{WHAT_IF}.berths.{BERTHS}.count": model.berths + 1})

    from_h = calls["berthed_h"].min()
    timed = calls.assign(**{key: calls[key] - from_h for key in ("arrived_h", "berthed_h", "departed_h")}, due_h=0.0)
    observed = measure(Record.of(timed), timed["departed_h"].max(), [None] * model.berths)[0]
    facts = {
        "source": log.source,
        "period": Calendar(log.start).between(calls["berthed_h"].min(), calls["departed_h"].max()).name,
        "berths": model.berths,
        "observed": {key: observed[key] for key in COMPARED} | {"calls": len(calls)},
        "plain_mean_wait_h": float((log.calls["berthed_h"] - log.calls["arrived_h"]).mean()),
        "textbook_mean_wait_h": float(replace(model, level=0).waits_h(calls, 1).mean()),
        "wait_while_full_h": float(wait_while_full_h(calls, model.berths).mean()),
        "regularity": matched.evenness,
        **reading_of(log),
    }
    warnings = [*study.warnings, *_cautions(matched, calls, span_h), *describe_terminals(log), *notes]
    return Calibration(
        scenario,
        study,
        warnings + log.warnings + describe_corrections(log),
        Evidence(facts, matched.final_fits(), calls),
    )


COMPARED = ("mean_wait_h", "median_wait_h", "p95_wait_h", "mean_at_berth_h", "berth_occupancy")


@dataclass(frozen=True, eq=False)
class _Draft:
    name: str
    calls: pd.DataFrame
    span_h: tuple[float, float]
    fits: dict[tuple[str, str], Fitted]
    profiles: dict[str, list[float] | None]
    model: PortModel
    evenness: float = 1.0
    """Multiplies the spread of the gaps between arrivals."""

    def final_fits(self) -> dict[tuple[str, str], Fitted]:
        fits = dict(self.fits)
        for name in self.profiles if self.evenness != 1 else ():
            gaps = fits[name, "interarrival_h"]
            cv = gaps.keys.get("cv", 1.0) if isinstance(gaps.keys, dict) else 0.0
            fits[name, "interarrival_h"] = replace(gaps, keys=spread(gaps.distribution.average, self.evenness * cv))
        return fits

    def scenario(self) -> Scenario:
        fits, calls = self.final_fits(), self.calls
        ships = {
            name: {"interarrival_h": fits[name, "interarrival_h"].keys}
            | ({"monthly_profile": profile} if profile else {})
            | {"handling_h": fits[name, "handling_h"].keys, **self.model.class_keys(name)}
            for name, profile in self.profiles.items()
        }
        yearly = len(calls) * 365 * 24 / (self.span_h[1] - self.span_h[0])
        in_port_days = (calls["departed_h"] - calls["arrived_h"]).mean() / 24
        run = {"days": 365, "warmup_days": int(np.clip(30 * round(in_port_days / 3 + 0.5), 30, 360))}
        return Scenario(
            name=self.name,
            observed_mean_wait_h=round(calls["wait_h"].mean(), 2),
            observed_days=max(round((self.span_h[1] - self.span_h[0]) / 24), 1),
            run=run | {"replications": int(np.clip(round(_STUDY_CALLS / yearly, -1), 10, 200)), "seed": 1},
            berths={BERTHS: self.model.berth_keys()},
            ships=ships,
        )

    def yearly_waits_h(self) -> np.ndarray:
        scenario = self.scenario()
        return run_study(scenario, jobs=1).kpis.query("by == 'all'")["mean_wait_h"].dropna().to_numpy()


def _matched(draft: _Draft, observed_h: float) -> _Draft:
    """Random arrivals seldom queue just as the log's did. Their spread is tuned first, and then the delays."""
    model = draft.model
    while model.level > 0 and preview(draft.scenario()).peak_load > _MOST_LOAD:
        model = replace(
            model, delays=model.delays.shortened(0.8), level=model.level * (model.delays.changeover_h > 0.01)
        )
        draft = replace(draft, model=model)
    yearly_h = draft.yearly_waits_h()
    chance_h = 1.65 * yearly_h.std() * np.sqrt(365 * 24 / (draft.span_h[1] - draft.span_h[0]))
    near = _CLOSE * (abs(yearly_h.mean() - observed_h) <= chance_h)
    target_h = float(np.clip(yearly_h.mean(), (1 - near) * observed_h, (1 + near) * observed_h))
    tolerance_h = 0.01 * observed_h + 0.01
    if abs(yearly_h.mean() - target_h) <= tolerance_h:
        return draft
    ends = (0.3, 1.3)
    evenness = solve(lambda x: replace(draft, evenness=x).yearly_waits_h().mean() - target_h, 1, ends, tolerance_h)
    even = replace(draft, evenness=rounded(evenness, 3))
    if evenness not in ends:
        return even

    def at(level: float) -> _Draft:
        return replace(even, model=replace(model, level=level))

    levels = 0, ceiling_level(model, observed_h)
    return at(solve(lambda level: at(level).yearly_waits_h().mean() - target_h, model.level, levels, tolerance_h))


def _name(log: Log) -> str:
    terminals = set(corrected(log).stays["terminal"]) - {""}
    return terminals.pop() if len(terminals) == 1 else Path(log.source.split(", ")[0]).stem


def _cautions(draft: _Draft, calls: pd.DataFrame, span_h: tuple[float, float]) -> list[str]:
    warnings = []
    if len(calls) < 200 or span_h[1] - span_h[0] < 300 * 24:
        days = (span_h[1] - span_h[0]) / 24
        warnings.append(
            f"The fit rests on {len(calls):,} calls in {days:,.0f} days, so it is rough and may miss seasons."
        )
    gaps_h = np.diff(np.sort(calls["arrived_h"][calls["arrived_h"].between(*span_h)]))
    if gaps_h.max() > max(30 * 24, 25 * np.median(gaps_h), 0.08 * gaps_h.sum()):
        warnings.append(
            f"No ship arrives for {gaps_h.max() / 24:,.0f} days on end. If the log has a hole there, the fitted "
            "traffic is too light: calibrate on one side of it."
        )
    if draft.model.berths > 6:
        warnings.append(
            f"The scenario has {draft.model.berths} berths that any ship can use. If they serve different trades, "
            "waiting for the right one is mistaken for not being ready: calibrate each trade with --where."
        )
    return warnings
