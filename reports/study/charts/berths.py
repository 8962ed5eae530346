"""A study's Gantt charts, beside the log's own if it is a replay."""

import pandas as pd

from ....scenarios.world.layout import sites_of
from ....scenarios.world.period import period_of
from ....sim.studies.analysis.result_types import Result
from ....sim.studies.study import Study, data_of
from ...common.figures import Figure, TimeAxis
from ...common.gantt import gantt_chart, lanes
from ...common.wait_chart import OBSERVED
from ...wording.titles import Titles
from ...wording.translation import _
from .berth_template import shade_closures

_CALLS_PER_BERTH = 14


def berth_charts(study: Study, results: dict[str, Result], traces: dict[str, pd.DataFrame]) -> dict[str, Figure]:
    """The same stretch of the first replication under each result: the first few dozen ships."""
    baseline, first = next(iter(results.values())), next(iter(traces.values()))
    cases, titles = study.scenario.cases(), Titles.of(study.scenario)
    places = {case: {site.name: site.quay_m for site in sites_of(cases[case].places)} for case in cases}
    abreast = sum(3 if quay_m else 1 for quay_m in places[baseline.case].values())
    shown = first[first["arrived_h"] >= 0].head(min(_CALLS_PER_BERTH * abreast, 200))
    if shown.empty:
        return {}
    from_h = shown["arrived_h"].min()
    window_h = from_h, max(from_h + 1, shown["arrived_h"].max(), shown["departed_h"].fillna(0).max())
    axis = TimeAxis(study.scenario.start, *window_h)
    others = sorted(list(results.items())[1:], key=lambda item: item[1].rank or 0)
    best_first = [next(iter(results.items())), *others]
    charts = {
        name: gantt_chart(
            traces[name], places[result.case], list(result.by_ship_class), axis, window_h, title_of=titles.member
        )
        for name, result in best_first
    }
    for name, result in best_first:
        case = cases[result.case]
        if any(quay.closures for quay in case.quays.values()):
            shade_closures(charts[name], sites_of(case.places, period_of(case)), axis, window_h)
    if (observed := data_of(study).observed) is not None:
        # Several ships can lie under one label, so the real stays are laid out by overlap.
        real = observed.sort_values("berthed_h")
        real = real[(real["arrived_h"] <= window_h[1]) & (real["departed_h"] >= window_h[0])]
        real = real.assign(
            berth=[_("place {number}", number=at + 1) for at in lanes(real["berthed_h"], real["departed_h"])]
        )
        used = dict.fromkeys(sorted(set(real["berth"]), key=lambda place: (len(place), place)), 0.0)
        classes = list(baseline.by_ship_class)
        charts = {OBSERVED: gantt_chart(real.sort_values("arrived_h"), used, classes, axis, window_h)} | charts
    return charts
