"""How far a calibration can be trusted: checks that were not tuned, and other doubts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import get_args

import numpy as np
import pandas as pd

from ...policies.notices import Notice, doubt, setting
from ...policies.plain_data import OPTIONAL
from ...scenarios.readers.logs.log import Log, corrected
from ...scenarios.schema.calibration import Verdict
from .group_fits import GroupFit

_YEAR_H = 365 * 24
_WAITS = {"mean_wait_h": "mean-wait-misfit", "median_wait_h": "median-wait-misfit", "p95_wait_h": "p95-wait-misfit"}
_FACTORS, _MEAN_FACTORS, _POINTS, _CALLS = (1.35, 2.0), (1.15, 1.25), (0.05, 0.1), (100, 40)
"""Where a check turns from good to fair, and from fair to poor."""


@dataclass(frozen=True)
class Measures:
    """The KPIs by which a model is compared with its log."""

    mean_wait_h: float
    median_wait_h: float
    p95_wait_h: float
    mean_at_berth_h: float
    berth_occupancy: float
    calls: int | None = field(default=None, metadata=OPTIONAL)


def measures_of(calls: pd.DataFrame, berth_hours: float) -> Measures:
    waits_h, at_berth_h = calls["wait_h"], calls["departed_h"] - calls["berthed_h"]
    found = [
        waits_h.mean(),
        waits_h.median(),
        waits_h.quantile(0.95),
        at_berth_h.mean(),
        at_berth_h.sum() / berth_hours,
    ]
    return Measures(*np.nan_to_num(found).tolist())


def verdict_on(calls: int, observed: Measures, simulated: Measures) -> tuple[Verdict, list[Notice]]:
    """The worst grade of any check, and the reasons for it."""
    checks = [(sum(calls < least for least in _CALLS), doubt("few-calls-in-group", calls=calls))]
    for key, code in _WAITS.items():
        is_mean, model_h, log_h = key == "mean_wait_h", getattr(simulated, key), getattr(observed, key)
        slack_h = 0.25 if is_mean else 0.2 * observed.mean_wait_h + 0.5  # A median of minutes is no matter.
        ratio = (model_h + slack_h) / (log_h + slack_h)
        grade = sum(max(ratio, 1 / ratio) > factor for factor in (_MEAN_FACTORS if is_mean else _FACTORS))
        checks.append((grade, doubt(code, simulated_h=model_h, observed_h=log_h)))
    model, real = simulated.berth_occupancy, observed.berth_occupancy
    grade = sum(abs(model - real) > points for points in _POINTS)
    checks.append((grade, doubt("occupancy-misfit", simulated=model, observed=real)))
    worst = max(grade for grade, _ in checks)
    return get_args(Verdict)[worst], [reason for grade, reason in checks if grade == worst > 0]


def doubts_on(log: Log, fits: Sequence[GroupFit], calls: pd.DataFrame, span_h: tuple[float, float]) -> Iterator[Notice]:
    days, known = (span_h[1] - span_h[0]) / 24, calls["wait_h"].count()
    if known < 200 or days < 300:
        yield doubt("short-log", calls=known, days=days)
    arrived_h = np.sort(calls["arrived_h"][calls["arrived_h"].between(*span_h)])
    gaps_h = np.diff(arrived_h)
    if len(gaps_h) and gaps_h.max() > max(30 * 24, 25 * np.median(gaps_h), 0.08 * gaps_h.sum()):
        yield doubt("hole-in-log", days=gaps_h.max() / 24)
    fitted, lately = sum(fit.calls_a_year for fit in fits), np.sum(arrived_h > span_h[1] - _YEAR_H)
    if days > 600 and abs(lately - fitted) > max(0.15 * fitted, 3 * np.sqrt(fitted)):
        remedy = setting("traffic_scale", round(float(lately / fitted), 2))
        yield doubt("traffic-has-changed", remedy=remedy, lately=lately, fitted=fitted)
    if len(log.left_out) > 0.1 * (len(log.left_out) + len(log.calls)):
        yield doubt("fit-lacks-rows", rows=len(log.left_out))
    for fit in fits:
        if fit.group.count > 6 and len(fit.group.berths) in (1, calls["berth"].nunique()):
            yield doubt("one-large-group", berths=fit.group.count)
    yield from corrected(log).doubts


def on_readiness(wait_h: float, queue_h: float, full_h: float) -> Iterator[Notice]:
    if wait_h > 1 and queue_h < 0.25 * wait_h:
        yield doubt("mostly-unready", unready=1 - queue_h / wait_h, while_full=min(full_h / wait_h, 1))
