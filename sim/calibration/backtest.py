"""Calibrates on the calls before a date, and predicts the waits of those after it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ...policies.errors import refusal
from ...policies.notices import Notice, Severity, term, texts
from ...policies.plain_data import INLINE, as_json, notices_as_json
from ...scenarios.readers.logs.log import (
    Log,
    describe_corrections,
    name_of,
    on_rows_left_out,
    reading_of,
)
from ...scenarios.readers.logs.stays import set_aside_stale
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.reporting_periods import LogClock
from ..studies.analysis.forecast import TEMPER, tempered
from .group_fits import since_last_change
from .structure.groups import Group, NamedGroup, describe_changes, groups_of
from .structure.trades import Trades, trades_of
from .tuning import GroupModel, replayed_waits_h, tuned_model
from .usable_calls import FEWEST_CALLS, calls_by_group, usable_stays, with_known_arrivals

_YEAR_H = 365.25 * 24
_HALF_LIFE_H = 1.5 * _YEAR_H
"""A port's habits drift, so a call this long before the split counts half in setting the level of its delays."""
_LATELY_H = _YEAR_H / 4
"""The same for the level of waits that the prediction starts from."""
_CLOSELY = 0.15
_USUAL_DRIFT, _USUAL_WEIGHT = 0.25, 3
"""A few years cannot show how far a port strays from its model, so they are pooled with three years of this."""
_PREDICTED_CALLS = 120_000
_BACKLOG_H = 180 * 24


@dataclass(frozen=True)
class LaterGroup(NamedGroup):
    """A group's waits after the split, which are NaN if no ship came."""

    later_calls: int
    observed_mean_wait_h: float
    simulated_mean_wait_h: float


@dataclass(frozen=True)
class PeriodWaits:
    """The mean waits of one stretch of the log."""

    middle: date | int
    """An hour, if the log has no dates."""
    calls: int
    observed_h: float
    model_h: float
    textbook_h: float


@dataclass(frozen=True)
class Prediction:
    """With its 90% range."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Backtest:
    """Unless its name says otherwise, each mean wait is of the ships that arrive from the split on."""

    source: str
    port: str
    split: str
    split_date: date | None
    berths: int
    groups: list[LaterGroup]
    past_calls: int
    later_calls: int
    observed_mean_wait_h: float
    plain_mean_wait_h: float
    textbook_mean_wait_h: float
    past_mean_wait_h: float
    simulated_mean_wait_h: float
    predicted_mean_wait_h: Prediction
    reading: Mapping[str, Any] = field(metadata=INLINE)
    by_period: list[PeriodWaits]
    notices: list[Notice]

    def summary(self) -> dict[str, Any]:
        doubts = texts(notice for notice in self.notices if notice.severity != Severity.NOTE)
        return {**as_json(self), "doubts": doubts, **notices_as_json(self.notices)}


def backtest(log: Log, split: str, *, berths: int | None = None) -> dict[str, Any]:
    """The predicted and the real mean wait of ships that arrive from `split` on, as plain data.

    Of what happens after the split, the prediction uses only arrivals, groups of berths and times at berth.
    """
    return backtest_of(log, split, berths).summary()


def backtest_of(log: Log, split: str, berths: int | None) -> Backtest:
    stays, notes = usable_stays(log, term("a-backtest"))
    calendar = LogClock(log.start)
    split_h = calendar.hour_of(str(split), "split")
    calls, is_past = stays[~stays["is_shift"]], stays.groupby("call")["berthed_h"].transform("min") < split_h
    is_later = calls["arrived_h"] >= split_h
    seen = set_aside_stale(stays[is_past])  # Judged by the past alone.
    if seen["wait_h"].count() < FEWEST_CALLS or not calls["wait_h"][is_later].count():
        raise refusal(
            "too-few-calls-at-split",
            log.source,
            before=seen["wait_h"].count(),
            after=is_later.sum(),
            split=str(split),
            fewest=FEWEST_CALLS,
            period=calendar.between(calls["berthed_h"].min(), calls["departed_h"].max()).title,
        )
    found = groups_of(log, berths, seen)
    groups = [group for group in found if group.count]
    past = with_known_arrivals(calls_by_group(found, seen))
    trades = trades_of(groups, past[past["group"].isin([group.name for group in groups])])
    past = pd.concat([since_last_change(group, trades.calls[trades.calls["group"] == group.name]) for group in groups])
    models = {
        group.name: tuned_model(rows, group.count, 0.5 ** ((split_h - rows["arrived_h"].to_numpy()) / _HALF_LIFE_H))
        for group in groups
        if len(rows := past[past["group"] == group.name])
    }
    coming = calls_by_group(groups, stays[~is_past & (stays["arrived_h"] >= split_h - _BACKLOG_H)])
    coming = trades.of(groups, coming).sort_values(["arrived_h", "at_berth_h"], kind="stable")
    ships = pd.concat([past.sort_values("arrived_h", kind="stable"), coming])
    waits_h = _waits_h(models, trades, ships, int(np.clip(_PREDICTED_CALLS // len(ships), 10, 100)))
    textbook = {name: replace(model, level=0) for name, model in models.items()}
    ships = ships.assign(model_h=waits_h.mean(axis=0), textbook_h=_waits_h(textbook, trades, ships, 1)[0])
    later = ((ships["arrived_h"] >= split_h) & ships.index.isin(calls.index[is_later])).to_numpy()
    simulated_h, before = float(waits_h[:, later].mean()), ships.iloc[: len(past)].dropna(subset="wait_h")
    predicted_h = _tempered_h(before, simulated_h, split_h)
    factor = _range_factor(before, waits_h[:, later].mean(axis=1))
    plain = log.calls[log.calls["arrived_h"] >= split_h]
    return Backtest(
        source=log.source,
        port=name_of(log),
        split=str(split),
        split_date=calendar.moment(split_h).date() if log.start else None,
        berths=sum(group.count for group in groups),
        groups=[_by_group(group, ships[later]) for group in groups],
        past_calls=int(past["wait_h"].count()),
        later_calls=int(later.sum()),
        observed_mean_wait_h=float(calls["wait_h"][is_later].mean()),
        plain_mean_wait_h=float((plain["berthed_h"] - plain["arrived_h"]).mean()),
        textbook_mean_wait_h=float(ships["textbook_h"][later].mean()),
        past_mean_wait_h=float(calls["wait_h"][~is_later].mean()),
        simulated_mean_wait_h=simulated_h,
        predicted_mean_wait_h=Prediction(
            predicted_h, min(predicted_h / factor, simulated_h), max(predicted_h * factor, simulated_h)
        ),
        reading=reading_of(log),
        by_period=_by_period(ships, calendar, split_h),
        notices=[
            *describe_changes(found, calendar),
            *notes,
            *log.notices,
            *describe_corrections(log),
            *on_rows_left_out(log),
        ],
    )


def _waits_h(models: dict[str, GroupModel], trades: Trades, calls: pd.DataFrame, runs: int) -> Floats:
    berths = {name: model.berth_keys() | {"accepts": trades.accepted_by(name)} for name, model in models.items()}
    ships = {name: models[home].class_keys(name) for name, (home, *_) in trades.groups.items()}
    return replayed_waits_h(berths, ships, calls, runs)


def _by_group(group: Group, later: pd.DataFrame) -> LaterGroup:
    mine = later[later["group"] == group.name]
    return LaterGroup(
        group.name, group.title, group.berths, group.count, len(mine), mine["wait_h"].mean(), mine["model_h"].mean()
    )


def _tempered_h(past: pd.DataFrame, simulated_h: float, split_h: float) -> float:
    """The latest real waits, moved by the model's change from then. That is tempered as a forecast's is.

    A model that has followed the ups and downs of the past very closely is tempered less.
    """
    age_h, waits_h = split_h - past["arrived_h"], past[["wait_h", "model_h"]]
    real_h, model_h = np.average(waits_h, axis=0, weights=0.5 ** ((age_h - age_h.min()) / _LATELY_H)) + 0.1
    spells = np.log(waits_h.groupby(np.arange(len(past)) * 8 // len(past)).mean() + 0.1)
    unexplained = (spells["wait_h"] - spells["model_h"]).var() / max(spells["wait_h"].var(), 1e-9)
    most = TEMPER * max(1, _CLOSELY / max(unexplained, 1e-3))
    return max(float(real_h * np.exp(tempered(np.log((simulated_h + 0.1) / model_h), most)) - 0.1), 0)


def _range_factor(past: pd.DataFrame, by_run_h: Floats) -> float:
    """A 90% range in ratios, from how far each past year strayed from the model, and from the runs' own spread."""
    blocks = int(np.clip(round(np.ptp(past["arrived_h"].quantile([0.01, 0.99])) / _YEAR_H), 3, 12))
    means = past.groupby(np.arange(len(past)) * blocks // len(past))[["wait_h", "model_h"]].mean() + 0.1
    strays = np.log(means["wait_h"] / means["model_h"])
    freedom = blocks - 1 + _USUAL_WEIGHT
    drift = ((blocks - 1) * strays.var() + _USUAL_WEIGHT * _USUAL_DRIFT**2) / freedom
    return float(
        np.exp(special.stdtrit(freedom, 0.95) * np.sqrt(drift * (1 + 1 / blocks) + np.log(by_run_h + 0.1).var()))
    )


def _by_period(ships: pd.DataFrame, calendar: LogClock, split_h: float) -> list[PeriodWaits]:
    """Half-years, or shorter stretches for a short log, counted from the split."""
    length_h = min(_YEAR_H / 2, max(np.ptp(ships["arrived_h"].quantile([0.01, 0.99])) / 8, 1))
    rows = []
    for step, mine in ships.groupby((ships["arrived_h"] - split_h) // length_h):
        if mine["wait_h"].count() >= 5:
            middle_h = split_h + (step + 0.5) * length_h
            means = mine[["wait_h", "model_h", "textbook_h"]].mean().tolist()
            middle = calendar.moment(middle_h).date() if calendar.start else round(middle_h)
            rows.append(PeriodWaits(middle, len(mine), *means))
    return rows
