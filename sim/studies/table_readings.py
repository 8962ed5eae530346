"""How a scenario's tables were read, and what a reader must be told about them."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...policies.notices import Notice, as_given, doubt, setting
from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from ...scenarios.schema.keys import listed_arrivals_h, table_shift_h, tables_of
from ...scenarios.schema.tide import Gauge

_LEAST_IDLE_DAYS = 7


def reading_of(cases: Iterable[Scenario]) -> list[str]:
    """A few sentences for each table. Cases that share a table share its sentences."""
    readings = dict.fromkeys(tuple(table.reading or ()) for case in cases for table in tables_of(case).values())
    return [sentence for reading in readings for sentence in reading]


def on_tables(scenario: Scenario) -> Iterator[Notice]:
    yield from (as_given(text) for table in tables_of(scenario).values() for text in table.notes or ())
    for name, stoppage in scenario.stoppages.items():
        ends_h = np.array(stoppage.table.to_h) + table_shift_h(scenario, stoppage.table) if stoppage.table else None
        if ends_h is not None and (day := _early_end(ends_h, scenario.days)):
            yield doubt("stoppages-end-early", remedy=setting("run.days"), name=name, day=day, days=scenario.days)
    for name in (name for name, ships in scenario.ships.items() if ships.table and ships.table.reading):
        if day := _early_end(listed_arrivals_h(scenario, name), scenario.days):
            yield doubt("ships-end-early", remedy=setting("run.days"), name=name, day=day, days=scenario.days)


def gauge_end_day(scenario: Scenario, gauge: Gauge) -> int | None:
    """If its readings end long before the run does."""
    return _early_end(table_shift_h(scenario, gauge) + gauge.step_h * np.arange(len(gauge.level_m)), scenario.days)


def _early_end(hours: Floats, days: float) -> int | None:
    """The day of the last row, if over a quarter of the run and several of the table's usual gaps come after it."""
    within = hours[hours >= 0] / 24
    if not len(within) or days - within.max() <= max(days / 4, 3 * within.max() / len(within), _LEAST_IDLE_DAYS):
        return None
    return int(within.max()) + 1
