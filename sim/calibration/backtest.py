"""Calibrates on the calls before a date, and predicts the waits of those after it."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ...policies.errors import InputError, counted
from ...scenarios.readers.logs import Log, describe_corrections, describe_terminals, reading_of
from ...scenarios.readers.stays import set_aside_stale
from ...scenarios.schema.distributions import Floats
from ...scenarios.world.reporting_periods import Calendar
from .fits import OTHER, with_main_classes
from .tuning import FEWEST_CALLS, runs_for, tuned_model, usable_calls

_YEAR_H = 365.25 * 24
_HALF_LIFE_H = 1.5 * _YEAR_H
"""A port's habits drift, so a call this long before the split counts half in setting the level of its delays."""
_USUAL_DRIFT, _USUAL_WEIGHT = 0.25, 3
"""A few years cannot show how far a port strays from its model, so they are pooled with three years of this."""
_PREDICTED_CALLS = 120_000
_BACKLOG_H = 180 * 24


def backtest(log: Log, split: str, *, berths: int | None = None) -> dict[str, Any]:
    """The predicted and the real mean wait of ships that arrive from `split` on, as plain data.

    Of what happens after the split, the prediction uses only arrivals and times at berth.
    """
    calls, notes = usable_calls(log, "a backtest")
    calendar = Calendar(log.start)
    split_h = calendar.hour_of(str(split), "--split")
    is_later = calls["arrived_h"] >= split_h
    past = set_aside_stale(calls[calls["berthed_h"] < split_h]).dropna(subset="wait_h")  # Judged by the past alone.
    if len(past) < FEWEST_CALLS or not calls["wait_h"][is_later].count():
        raise InputError(
            f"{log.source}: has {counted(len(past), 'call')} before {split} and {is_later.sum():,} after it. A "
            f"backtest needs {FEWEST_CALLS} before and one after. The log runs from "
            f"{calendar.between(calls['berthed_h'].min(), calls['departed_h'].max()).name}."
        )
    past = with_main_classes(past)
    model = tuned_model(past, berths, 0.5 ** ((split_h - past["arrived_h"].to_numpy()) / _HALF_LIFE_H))

    coming = calls[(calls["berthed_h"] >= split_h) & (calls["arrived_h"] >= split_h - _BACKLOG_H)]
    known = past["ship_class"].value_counts().index
    kinds = coming["ship_class"].where(coming["ship_class"].isin(known), OTHER if OTHER in known else known[0])
    ships = pd.concat([past, coming.assign(ship_class=kinds).sort_values(["arrived_h", "at_berth_h"], kind="stable")])
    waits_h = model.waits_h(ships, max(runs_for(ships, _PREDICTED_CALLS), 10))
    ships = ships.assign(model_h=waits_h.mean(axis=0), textbook_h=replace(model, level=0).waits_h(ships, 1)[0])
    later = (ships["arrived_h"] >= split_h).to_numpy()
    predicted_h = float(waits_h[:, later].mean())
    factor = _range_factor(ships.iloc[: len(past)], waits_h[:, later].mean(axis=1))
    plain = log.calls[log.calls["arrived_h"] >= split_h]
    return {
        "source": log.source,
        "split": str(split),
        "berths": model.berths,
        "past_calls": len(past),
        "later_calls": int(later.sum()),
        "observed_mean_wait_h": float(calls["wait_h"][is_later].mean()),
        "plain_mean_wait_h": float((plain["berthed_h"] - plain["arrived_h"]).mean()),
        "textbook_mean_wait_h": float(ships["textbook_h"][later].mean()),
        "past_mean_wait_h": float(calls["wait_h"][~is_later].mean()),
        "predicted_mean_wait_h": {"mean": predicted_h, "low": predicted_h / factor, "high": predicted_h * factor},
        **reading_of(log),
        "by_period": _by_period(ships, calendar, split_h),
        "warnings": describe_terminals(log) + notes + log.warnings + describe_corrections(log),
    }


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


def _by_period(ships: pd.DataFrame, calendar: Calendar, split_h: float) -> list[dict[str, Any]]:
    """Half-years, or shorter stretches for a short log, counted from the split."""
    length_h = min(_YEAR_H / 2, max(np.ptp(ships["arrived_h"].quantile([0.01, 0.99])) / 8, 1))
    rows = []
    for step, mine in ships.groupby((ships["arrived_h"] - split_h) // length_h):
        if mine["wait_h"].count() >= 5:
            middle_h = split_h + (step + 0.5) * length_h
            means = mine[["wait_h", "model_h", "textbook_h"]].mean().tolist()
            when = f"{calendar.moment(middle_h):%Y-%m-%d}" if calendar.start else round(middle_h)
            rows.append(
                {"middle": when, "calls": len(mine)}
                | dict(zip(("observed_h", "model_h", "textbook_h"), means, strict=True))
            )
    return rows
