"""The berth template as a chart in space and time, and closures on the chart of a run."""

from datetime import timedelta
from typing import Any

import numpy as np

from ....scenarios.scenario import Scenario
from ....scenarios.world.berth_windows.template import BerthTemplate
from ....scenarios.world.layout import Site, sites_of
from ....scenarios.world.period import UNDATED_START
from ...common.figures import BAD, GREY, Figure, TimeAxis, colour, figure, plain, rounded, titled
from ...wording.marks import N_
from ...wording.translation import _, translate

_WEEK_H = 168
_QUAY_ROWS, _GAP_ROWS = 8.0, 0.5
_DAYS = (N_("Monday"), N_("Tuesday"), N_("Wednesday"), N_("Thursday"), N_("Friday"), N_("Saturday"), N_("Sunday"))


def hour_in_words(scenario: Scenario, hour: float, cycle_h: float) -> str:
    """In a weekly cycle, with its day and time. A run without dates starts on a Monday."""
    if cycle_h != _WEEK_H:
        return _("hour {hour:g}", hour=hour)
    moment = (scenario.start or UNDATED_START) + timedelta(hours=hour)
    return _("hour {hour:g} ({day} {moment:%H:%M})", hour=hour, day=translate(_DAYS[moment.weekday()]), moment=moment)


def template_chart(scenario: Scenario, template: BerthTemplate, singled_out: str | None = None) -> Figure:
    """Each window is a rectangle, with ships to scale. Those without room are drawn in rows of their own below."""
    sites, cycle_h = sites_of(scenario.places), template.cycle_h or 0.0
    tops, ticks, shapes, depth = {}, dict[float, str](), [], 0.0
    for index in sorted({index for window in template.windows for index in window.stay_h}):
        site, tops[index] = sites[index], depth
        rows = _QUAY_ROWS if site.quay_m else 1.0
        ticks |= {depth: "0 m", depth + rows: f"{site.quay_m:,.0f} m"} if site.quay_m else {}
        ticks[depth + rows / 2] = plain(site.name)
        band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": depth, "y1": depth + rows, "layer": "below"}
        shapes.append(band | {"fillcolor": "rgba(31,111,178,0.07)", "line": {"width": 0}})
        depth += rows + _GAP_ROWS
    data, lane_ends_h = [], list[float]()
    for at, window in enumerate(template.windows):
        place, closes_h = template.places.get(at), window.opens_h + template.lasts_h(at)
        note = (
            plain(window.service)
            + "<br>"
            + _("hour {opens_h:.4g} to {closes_h:.4g}", opens_h=window.opens_h, closes_h=closes_h)
        )
        if place is None:
            lane = next((lane for lane, end_h in enumerate(lane_ends_h) if end_h <= window.opens_h), len(lane_ends_h))
            lane_ends_h[lane : lane + 1] = [closes_h]
            top, height = depth + lane, 0.9
        elif quay_m := sites[place.site].quay_m:
            top, height = (
                tops[place.site] + _QUAY_ROWS * place.position_m / quay_m,
                _QUAY_ROWS * window.length_m / quay_m,
            )
            note += "<br>" + _(
                "{from_m:,.0f} to {to_m:,.0f} m", from_m=place.position_m, to_m=place.position_m + window.length_m
            )
        else:
            top, height = tops[place.site], 1.0
        fill = colour(scenario.classes.index(window.service)) if singled_out is None else GREY
        spans_h = [(window.opens_h, min(closes_h, cycle_h))] + [(0.0, closes_h - cycle_h)] * (closes_h > cycle_h)
        edge = {"color": "white", "width": 1} if place else {"color": BAD, "width": 3}
        data.append(
            {
                "type": "bar",
                "orientation": "h",
                "base": rounded([from_h for from_h, to_h in spans_h]),
                "x": rounded([to_h - from_h for from_h, to_h in spans_h]),
                "y": rounded([top + height / 2] * len(spans_h)),
                "width": round(height, 3),
                "marker": {"color": colour(1) if window.service == singled_out else fill, "line": edge},
                "text": plain(window.service),
                "textposition": "inside",
                "insidetextanchor": "middle",
                "hovertext": note,
                "hoverinfo": "text",
            }
        )
    ticks |= {depth + len(lane_ends_h) / 2: _("no room")} if lane_ends_h else {}
    depth += len(lane_ends_h)
    y = {"tickvals": rounded(list(ticks)), "ticktext": [f"{text} " for text in ticks.values()], "range": [depth, -0.3]}
    y |= {"showgrid": False, "zeroline": False}
    layout = {"barmode": "overlay", "showlegend": False, "shapes": shapes}
    return figure(data, 70 + (34 if depth < 20 else 20) * depth, _cycle_axis(scenario, cycle_h), y, **layout)


def _cycle_axis(scenario: Scenario, cycle_h: float) -> dict[str, Any]:
    axis = titled(_("Hour of the week") if cycle_h == _WEEK_H else _("Hour of the cycle")) | {"range": [0, cycle_h]}
    if cycle_h != _WEEK_H:
        return axis
    start = scenario.start or UNDATED_START
    midnights_h = -(start.hour + start.minute / 60) % 24 + 24 * np.arange(7)
    days = [
        f"{hour:g}<br>{translate(_DAYS[(start + timedelta(hours=hour)).weekday()])[:3]}"
        for hour in midnights_h.tolist()
    ]
    return axis | {"tickvals": rounded(midnights_h), "ticktext": days}


def shade_closures(gantt: Figure, sites: list[Site], axis: TimeAxis, window_h: tuple[float, float]) -> Figure:
    """Adds to a berth Gantt chart the closures of each quay, whole or in part. The chart has a band for each quay."""
    shapes = gantt["layout"]["shapes"]
    bands = [shape for shape in shapes if shape["type"] == "rect" and shape.get("xref") == "paper"]
    for site, band in zip((site for site in sites if site.quay_m), bands, strict=False):
        for from_m, to_m, closures in ((0.0, site.quay_m, site.closures), *site.stretch_closures):
            y0, y1 = (band["y0"] + (band["y1"] - band["y0"]) * at_m / site.quay_m for at_m in (from_m, to_m))
            for start_h, end_h in closures:
                if end_h > window_h[0] and start_h < window_h[1]:
                    x0, x1 = axis.at([max(start_h, window_h[0]), min(end_h, window_h[1])])
                    style = {"fillcolor": "rgba(27,39,51,0.25)", "line": {"width": 0}, "label": {"text": _("closed")}}
                    shapes.append({"type": "rect", "x0": x0, "x1": x1, "y0": y0, "y1": y1} | style)
    return gantt
