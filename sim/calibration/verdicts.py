"""How far a calibration can be trusted: checks that were not tuned, and other doubts."""

from collections.abc import Iterator, Mapping, Sequence
from typing import get_args

import numpy as np
import pandas as pd

from ...scenarios.readers.logs.log import Log, corrected
from ...scenarios.schema.calibration import Verdict
from .group_fits import GroupFit

_YEAR_H = 365 * 24
_WAITS = {"mean_wait_h": "mean wait", "median_wait_h": "median wait", "p95_wait_h": "95th percentile of the wait"}
_FACTORS, _MEAN_FACTORS, _POINTS, _CALLS = (1.35, 2.0), (1.15, 1.25), (0.05, 0.1), (100, 40)
"""Where a check turns from good to fair, and from fair to poor."""


def measures_of(calls: pd.DataFrame, berth_hours: float) -> dict[str, float]:
    waits_h, at_berth_h = calls["wait_h"], calls["departed_h"] - calls["berthed_h"]
    found = [
        waits_h.mean(),
        waits_h.median(),
        waits_h.quantile(0.95),
        at_berth_h.mean(),
        at_berth_h.sum() / berth_hours,
    ]
    return dict(zip((*_WAITS, "mean_at_berth_h", "berth_occupancy"), map(float, np.nan_to_num(found)), strict=True))


def verdict_on(calls: int, observed: Mapping[str, float], simulated: Mapping[str, float]) -> tuple[Verdict, list[str]]:
    """The worst grade of any check, and the reasons for it."""
    checks = [(sum(calls < least for least in _CALLS), f"it rests on only {calls} calls")]
    for key, name in _WAITS.items():
        is_mean = key == "mean_wait_h"
        slack_h = 0.25 if is_mean else 0.2 * observed["mean_wait_h"] + 0.5  # A median of minutes is no matter.
        ratio = (simulated[key] + slack_h) / (observed[key] + slack_h)
        grade = sum(max(ratio, 1 / ratio) > factor for factor in (_MEAN_FACTORS if is_mean else _FACTORS))
        checks.append(
            (grade, f"its {name} is {_hours(simulated[key])} in the model and {_hours(observed[key])} in the log")
        )
    model, real = simulated["berth_occupancy"], observed["berth_occupancy"]
    grade = sum(abs(model - real) > points for points in _POINTS)
    checks.append((grade, f"its occupancy is {model:.0%} in the model and {real:.0%} in the log"))
    worst = max(grade for grade, _ in checks)
    return get_args(Verdict)[worst], [reason for grade, reason in checks if grade == worst > 0]


def doubts_on(log: Log, fits: Sequence[GroupFit], calls: pd.DataFrame, span_h: tuple[float, float]) -> Iterator[str]:
    days, known = (span_h[1] - span_h[0]) / 24, calls["wait_h"].count()
    if known < 200 or days < 300:
        yield f"The fit rests on {known:,} calls in {days:,.0f} days, so it is rough and may miss seasons."
    arrived_h = np.sort(calls["arrived_h"][calls["arrived_h"].between(*span_h)])
    gaps_h = np.diff(arrived_h)
    if len(gaps_h) and gaps_h.max() > max(30 * 24, 25 * np.median(gaps_h), 0.08 * gaps_h.sum()):
        yield (
            f"No ship arrives for {gaps_h.max() / 24:,.0f} days on end. If the log has a hole there, the fitted "
            "traffic is too light: calibrate on one side of it."
        )
    fitted = sum(_YEAR_H / own.gaps.distribution.average for fit in fits for own in fit.arrivals.values())
    lately = np.sum(arrived_h > span_h[1] - _YEAR_H)
    if days > 600 and abs(lately - fitted) > max(0.15 * fitted, 3 * np.sqrt(fitted)):
        yield (
            f"The log's last year had {lately:,} calls, and the model has {fitted:,.0f} a year. For today's traffic, "
            f"set traffic_scale = {lately / fitted:.2f}, or calibrate on the later years alone."
        )
    if len(log.left_out) > 0.1 * (len(log.left_out) + len(log.calls)):
        yield f"{len(log.left_out):,} rows of the log were left out. If they were real calls, the traffic is too light."
    for fit in fits:
        if fit.group.count > 6 and len(fit.group.berths) in (1, calls["berth"].nunique()):
            yield (
                f"The scenario has {fit.group.count} berths that any ship can use. If they serve different trades, "
                "waiting for the right one is mistaken for not being ready."
            )
    yield from corrected(log).doubts


def on_readiness(wait_h: float, queue_h: float, full_h: float) -> Iterator[str]:
    if wait_h > 1 and queue_h < 0.25 * wait_h:
        yield (
            f"The model puts {1 - queue_h / wait_h:.0%} of the wait down to ships not being ready, which no berth "
            f"would cure. The log does not say why they waited; for {min(full_h / wait_h, 1):.0%} of the wait their "
            "berths were all taken. If they were really queueing, a berth is worth more than the model says."
        )


def _hours(hours: float) -> str:
    return f"{hours:,.{0 if hours >= 10 else 1}f} h"
