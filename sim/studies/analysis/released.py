"""The money and forecasts in a study that release 0.3 saved, whose tables lack the ships' own costs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .result_types import OneMoreBerth, Result, Savings, WaitForecast, YearlyLaytime


def with_saved_money(results: list[Result], saved: Sequence[Mapping[str, Any]]) -> list[Result]:
    """It opens as it was saved. Running it again from its folder gives today's figures."""

    def as_saved(result: Result, entry: Mapping[str, Any]) -> Result:
        if forecast := entry.get("forecast"):
            result = replace(result, forecast=WaitForecast(**forecast))
        if yearly := entry.get("yearly"):
            result = replace(result, yearly=YearlyLaytime(**yearly))
        if berth := entry.get("one_more_berth"):
            result = replace(result, one_more_berth=OneMoreBerth(**berth))
        if not isinstance(savings := entry.get("savings"), Mapping):
            return result
        net = entry.get("net_gain")
        low, high = (net["mean"] if net[end] is None else net[end] for end in ("low", "high")) if net else (0, 0)
        verdict = None if not net else "pays" if low > 0 else "does-not-pay" if high <= 0 else "unclear"
        return replace(result, savings=Savings(**savings), net_gain=net, verdict=verdict, saving_is=None, notices=[])

    return list(map(as_saved, results, saved))
