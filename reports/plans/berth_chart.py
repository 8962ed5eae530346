"""A berth plan's chart: the Gantt chart, with the present, closures and ranges."""

from math import isfinite

import numpy as np
import pandas as pd

from ...policies.berth.present.problem import PresentProblem
from ...scenarios.readers.lineups.lineup import Lineup, details_of
from ...sim.planning.outlook import Outlook
from ..common.figures import BAD, INK, Figure, TimeAxis, plain, rounded
from ..common.gantt import gantt_chart, laid_out
from ..wording.marks import N_
from ..wording.translation import _, translate
from .berth_findings import day_and_time

_PAST_H = 24
_ALONGSIDE, _PINNED, _PLANNED = N_("Alongside"), N_("Pinned"), N_("Planned")


def plan_chart(lineup: Lineup, outlook: Outlook) -> Figure:
    plan, problem = outlook.plan, outlook.plan.problem
    present = problem if isinstance(problem, PresentProblem) else PresentProblem(problem)
    kinds = np.where(present.is_alongside, _ALONGSIDE, np.where(present.is_timed, _PINNED, _PLANNED))
    calls = pd.DataFrame(
        {
            "ship": problem.ships,
            "ship_class": kinds,
            "berth": np.array(problem.berths)[plan.berth],
            "arrived_h": problem.arrival_h,
            "berthed_h": plan.start_h,
            "departed_h": plan.end_h,
            "wait_h": plan.start_h - problem.arrival_h,
            "position_m": np.nan if plan.position_m is None else plan.position_m,
            "length_m": problem.length_m,
        }
    )
    from_h = max(problem.arrival_h.min(), min(present.now_h - _PAST_H, plan.start_h.min()))
    from_h = min(from_h, present.now_h - 1) if isfinite(present.now_h) else from_h
    window_h = from_h, max(plan.end_h.max(), from_h + 1, *(outlook.ranges.start_high_h if outlook.ranges else ()))
    places, axis = (
        dict(zip(problem.berths, problem.quay_m.tolist(), strict=True)),
        TimeAxis(lineup.start, *window_h, days=False),
    )
    classes = [kind for kind in (_PLANNED, _ALONGSIDE, _PINNED) if kind in kinds]
    chart = gantt_chart(calls.sort_values("arrived_h"), places, classes, axis, window_h, named=True, title_of=translate)
    stays, layout = laid_out(calls, places), chart["layout"]
    if lineup.start:
        layout["xaxis"] |= {"tickformatstops": [{"dtickrange": [86_400_000, None], "value": "%a<br>%-d %b"}]}
    if ranges := outlook.ranges:
        shown = stays.assign(low=ranges.start_low_h, high=ranges.start_high_h)[~present.is_alongside].sort_values(
            "berthed_h"
        )
        step = 0.07 * (shown.groupby("berth").cumcount() % 2)
        hints = [
            _(
                "{ship}: {low} to {high}",
                ship=plain(ship),
                low=day_and_time(lineup, low),
                high=day_and_time(lineup, high),
            )
            for ship, low, high in shown[["ship", "low", "high"]].itertuples(index=False)
        ]
        chart["data"].append(
            {
                "name": _("80% range of the berthing"),
                "x": [hour for stay in shown.itertuples() for hour in (*axis.at([stay.low, stay.high]), None)],
                "y": [
                    y for row in rounded(shown["row"] + shown["thickness"] / 2 - 0.05 - step) for y in (row, row, None)
                ],
                "hovertext": np.repeat(hints, 3).tolist(),
                "hoverinfo": "text",
                "mode": "lines+markers",
                "line": {"color": INK, "width": 2},
                "marker": {"symbol": "line-ns-open", "size": 6},
            }
        )
        layout["showlegend"] = True
    if isfinite(present.now_h):
        (now,) = axis.at([present.now_h])
        line = {"type": "line", "x0": now, "x1": now, "yref": "paper", "y0": 0, "y1": 1}
        layout["shapes"].append(line | {"line": {"color": BAD, "width": 2}})
        label = {"x": now, "yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
        layout["legend"]["y"], layout["margin"]["t"] = 1.06, 22
        layout["annotations"] = [label | {"text": _("Now"), "font": {"color": BAD}}]
    layout["shapes"] += _closures(lineup, places, axis, window_h)
    return chart


def _closures(lineup: Lineup, places: dict[str, float], axis: TimeAxis, window_h: tuple[float, float]) -> list[Figure]:
    details = details_of(lineup)
    if not details or not (calendar := details.calendar):
        return []
    spans = [
        (name, *span)
        for berth, (name, quay_m) in enumerate(places.items())
        for span in (*((*hours, 0, quay_m) for hours in calendar.closures(berth)), *calendar.shut_stretches(berth))
        if span[0] < window_h[1] and span[1] > window_h[0]
    ]
    shut = pd.DataFrame(spans, columns=["berth", "from_h", "to_h", "position_m", "to_m"])
    return [
        dict(zip(("x0", "x1"), axis.at([closure.from_h, closure.to_h]), strict=True))
        | {"type": "rect", "y0": closure.row - closure.thickness / 2, "y1": closure.row + closure.thickness / 2}
        | {"fillcolor": "rgba(60,60,60,0.3)", "line": {"width": 0}}
        for closure in laid_out(shut.assign(length_m=shut["to_m"] - shut["position_m"]), places).itertuples()
    ]
