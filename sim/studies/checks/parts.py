"""What a reader must be told about the parts of a port."""

from collections.abc import Iterator

from ....policies.notices import Notice, doubt, note, setting, term
from ....scenarios.scenario import Scenario
from ....scenarios.world.calendars import spells_of
from ....scenarios.world.period import period_of
from ....scenarios.world.streams import Streams
from ....scenarios.world.waterway import Waterway
from ..analysis.result_types import Result
from ..table_readings import gauge_end_day

_ON_THE_WAY_IN = ("daylight", "weather", "maintenance", "breakdown", "hours", "fairway", "pools", "passage")
_ROUTINE_GAPS = 0.0995
"""The share of the period without readings that still rounds to under 10%."""


def on_parts(scenario: Scenario) -> Iterator[Notice]:
    period = period_of(scenario)
    for name, stoppage in scenario.stoppages.items():
        spans = spells_of(name, stoppage, scenario, period, Streams(0, 0)) if stoppage.table else []
        if spans and not any(from_h < period.end_h and to_h > 0 for from_h, to_h in spans):
            yield doubt("no-spell-in-period", remedy=setting("run.start"), name=name, days_key=setting("run.days"))
    if scenario.tide and scenario.tide.gauge:
        water = Waterway(scenario, period).water
        if filled := 1 - water.is_gauged[(water.hours >= 0) & (water.hours <= period.end_h)].mean():
            day = gauge_end_day(scenario, scenario.tide.gauge)
            end = term("gauge-ends", day=day, days=scenario.days) if day else ""
            yield (note if filled < _ROUTINE_GAPS else doubt)("gauge-misses-period", share=float(filled), end=end)


def on_kept_berths(result: Result) -> Iterator[Notice]:
    kept_h = sum(result.mean(f"mean_wait_{cause}_h") or 0 for cause in _ON_THE_WAY_IN)
    at_berth_h, wait_h = result.mean("mean_at_berth_h") or 0, result.mean("mean_wait_berth_h") or 0
    if kept_h > 0.25 * at_berth_h and wait_h > 0.1 * kept_h > 0:
        yield doubt("berth-kept-empty", kept_h=kept_h)
