"""How a scenario's tables were read, and what a reader must be told about them."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...scenarios.scenario import Scenario
from ...scenarios.schema.distributions import Floats
from ...scenarios.schema.keys import listed_arrivals_h, table_shift_h, tables_of
from ...scenarios.schema.tide import Gauge

_LEAST_IDLE_DAYS = 7


def reading_of(cases: Iterable[Scenario]) -> list[str]:
    """A few sentences for each table. Cases that share a table share its sentences."""
    readings = dict.fromkeys(tuple(table.reading or ()) for case in cases for table in tables_of(case).values())
    return [sentence for reading in readings for sentence in reading]


def on_tables(scenario: Scenario) -> Iterator[str]:
    yield from (note for table in tables_of(scenario).values() for note in table.notes or ())
    for name, stoppage in scenario.stoppages.items():
        ends_h = np.array(stoppage.table.to_h) + table_shift_h(scenario, stoppage.table) if stoppage.table else None
        if ends_h is not None and (day := _early_end(ends_h, scenario.days)):
            yield (
                f"The stoppages in the table of '{name}' end on {day}, so the rest of the run has none. "
                "Give a longer table, or lower run.days."
            )
    for name in (name for name, ships in scenario.ships.items() if ships.table and ships.table.reading):
        if day := _early_end(listed_arrivals_h(scenario, name), scenario.days):
            yield (
                f"The ships in the table of '{name}' end on {day}, so the rest of the run has none of them. "
                "Give a longer table, or lower run.days."
            )


def on_gauge_end(scenario: Scenario, gauge: Gauge) -> str:
    """A sentence to follow that on the gauge's gaps, or nothing."""
    day = _early_end(table_shift_h(scenario, gauge) + gauge.step_h * np.arange(len(gauge.level_m)), scenario.days)
    return f" The gauge's readings end on {day}." if day else ""


def _early_end(hours: Floats, days: float) -> str | None:
    """The day of the last row, if over a quarter of the run and several of the table's usual gaps come after it."""
    within = hours[hours >= 0] / 24
    if not len(within) or days - within.max() <= max(days / 4, 3 * within.max() / len(within), _LEAST_IDLE_DAYS):
        return None
    return f"day {int(within.max()) + 1:,} of {days:,.6g}"
