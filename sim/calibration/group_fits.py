"""One group of berths as a scenario has it, before its waits are matched to the log's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import pandas as pd

from .arrival_fits import ArrivalFit, fit_arrivals, scheduled_dispersion
from .fits import Fitted, complete_span_h, fit_durations, rounded
from .structure.groups import Group
from .structure.trades import Trades
from .tuning import GroupModel, tuned_model

_MOST_LOAD = 0.97
_FEWEST_FOR_TRAFFIC = 100
"""Fewer calls since a berth opened or closed say too little about the traffic, so earlier ones are added."""


@dataclass(frozen=True, eq=False)
class GroupFit:
    group: Group
    calls: pd.DataFrame
    """Those that lay there, since its berths last changed."""
    home_calls: pd.DataFrame
    """Those of the classes that are at home there, wherever they lay."""
    span_h: tuple[float, float]
    """Over which the traffic is fitted."""
    model: GroupModel
    arrivals: dict[str, ArrivalFit]
    handling: dict[str, Fitted]
    accepts: list[str] | None
    spread: float = 1.0
    """Multiplies the spread of the arrivals."""

    @property
    def name(self) -> str:
        return self.group.name

    @property
    def days(self) -> float:
        return (self.span_h[1] - self.span_h[0]) / 24

    @property
    def has_own_traffic(self) -> bool:
        """Whether the traffic and the waits are those of the same spell."""
        return not self.group.change or self.span_h[0] >= self.group.change.at_h

    @property
    def calls_a_year(self) -> float:
        return sum(365 * 24 / fit.gaps.distribution.average for fit in self.arrivals.values())

    def final_arrivals(self) -> dict[str, ArrivalFit]:
        return {name: fit.with_spread(self.spread) for name, fit in self.arrivals.items()}

    def berth_keys(self) -> dict[str, Any]:
        return self.model.berth_keys() | ({} if self.accepts is None else {"accepts": self.accepts})

    def ship_keys(self) -> dict[str, Any]:
        return {
            name: fit.keys() | {"handling_h": self.handling[name].keys} | self.model.class_keys(name)
            for name, fit in self.final_arrivals().items()
        }


def keys_of(fits: Iterable[GroupFit], run: Mapping[str, Any]) -> dict[str, Any]:
    """A ship takes the first free berth, so groups that take fewer classes come first and leave the rest open."""
    fits = list(fits)
    is_shared = sum(len(fit.accepts or ()) for fit in fits) > sum(len(fit.arrivals) for fit in fits)
    return {
        "run": dict(run),
        "berths": {fit.name: fit.berth_keys() for fit in sorted(fits, key=lambda f: is_shared * len(f.accepts or ()))},
        "ships": {name: keys for fit in fits for name, keys in fit.ship_keys().items()},
    }


def since_last_change(group: Group, calls: pd.DataFrame) -> pd.DataFrame:
    return calls[calls["berthed_h"] >= group.change.at_h] if group.change else calls


def fit_group(group: Group, trades: Trades, start: datetime | None) -> GroupFit:
    every = trades.calls[trades.calls["group"] == group.name]
    calls, (from_h, to_h) = since_last_change(group, every), complete_span_h(trades.calls.dropna(subset="wait_h"))
    if group.change:
        enough_h = every["arrived_h"].nlargest(_FEWEST_FOR_TRAFFIC).min()
        from_h = max(from_h, min(group.change.at_h, enough_h if group.change.before else to_h))
    if len(recent := every[every["arrived_h"].between(from_h, to_h)]) < max(0.5 * len(calls), 3):
        recent, from_h, to_h = calls, calls["arrived_h"].min(), calls["departed_h"].max()
    home = trades.calls[trades.calls["trade"].isin(trades.at_home_in(group.name))]
    dispersion, arrivals, handling = scheduled_dispersion(home["arrived_h"].to_numpy(), (from_h, to_h)), {}, {}
    for name, ships in home.groupby("trade", sort=False):
        if len(lately := ships[ships["departed_h"] >= from_h]) >= 3:
            fit = fit_arrivals(lately["arrived_h"].to_numpy(), (from_h, to_h), start)
            arrivals[name] = replace(fit, dispersion=dispersion)
            handling[name] = fit_durations(lately["at_berth_h"].to_numpy())
    per_h = len(recent) / (to_h - from_h) / group.count
    load = per_h * every["at_berth_h"][every["departed_h"] >= from_h].mean()
    speed = max(rounded(load / _MOST_LOAD, 3), 1)  # Ships that overlap do more work than would fit in turn.
    model = tuned_model(calls, group.count, speed=speed)
    if (room_h := max(_MOST_LOAD - load / speed, 0) / per_h) < model.delays.mean_gap_h:
        model = replace(model, delays=model.delays.shortened(room_h / model.delays.mean_gap_h))
    accepts = trades.accepted_by(group.name) if len(trades.groups) > len(trades.accepted_by(group.name)) else None
    home_calls = since_last_change(group, home)
    return GroupFit(group, calls, home_calls, (from_h, to_h), model, arrivals, handling, accepts)
