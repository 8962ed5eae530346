"""What a reader must be told about the parts of a port."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....scenarios.scenario import Scenario
from ....scenarios.world.calendars import spells_of
from ....scenarios.world.period import period_of
from ....scenarios.world.streams import Streams
from ....scenarios.world.waterway import Waterway
from ..table_readings import on_gauge_end

_ON_THE_WAY_IN = ("daylight", "weather", "maintenance", "breakdown", "hours", "fairway", "pools", "passage")


def on_parts(scenario: Scenario) -> Iterator[str]:
    period = period_of(scenario)
    for name, stoppage in scenario.stoppages.items():
        spans = spells_of(name, stoppage, scenario, period, Streams(0, 0)) if stoppage.table else []
        if spans and not any(from_h < period.end_h and to_h > 0 for from_h, to_h in spans):
            yield f"No spell in the table of '{name}' falls in the measured period. Check run.start and run.days."
    if scenario.tide and scenario.tide.gauge:
        water = Waterway(scenario, period).water
        if filled := 1 - water.is_gauged[(water.hours >= 0) & (water.hours <= period.end_h)].mean():
            yield (
                f"The gauge has no readings for {filled:.1%} of the measured period. There, the tide is that of "
                "harmonics fitted to the readings, which leave out the weather's surges."
                f"{on_gauge_end(scenario, scenario.tide.gauge)}"
            )


def on_kept_berths(kpis: Mapping[str, Any], who: str) -> Iterator[str]:
    kept_h = sum(kpis.get(f"mean_wait_{cause}_h", {}).get("mean") or 0 for cause in _ON_THE_WAY_IN)
    if (
        kept_h > 0.25 * (kpis["mean_at_berth_h"]["mean"] or 0)
        and (kpis["mean_wait_berth_h"]["mean"] or 0) > 0.1 * kept_h > 0
    ):
        yield (
            f"{who}, a berth is kept empty for {kept_h:,.1f} h a call while its ship gets in. That is not counted as "
            "occupancy, and part of the wait for a berth comes from it, so more berths may not be the cure."
        )
