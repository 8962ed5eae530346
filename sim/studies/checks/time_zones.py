"""What a reader must be told when the port's time zone had to be guessed."""

from collections.abc import Iterator

from ....policies.notices import Notice, note, setting, term
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import dated_tables, utc_offset_of
from ....scenarios.schema.time_zones import zone_name


def on_time_zones(scenario: Scenario) -> Iterator[Notice]:
    """There is no doubt where every file is in the same local time."""
    port_h = utc_offset_of(scenario)
    offsets_h = {key: table.utc_offset_h for key, table in dated_tables(scenario).items()}
    if scenario.run.utc_offset_h is not None or port_h is None or (port_h and set(offsets_h.values()) == {port_h}):
        return
    source = next(key for key, offset_h in offsets_h.items() if offset_h == port_h)
    unzoned = [key for key, offset_h in offsets_h.items() if offset_h is None]
    also = term("tables-without-zone", tables=unzoned) if unzoned else ""
    yield note(
        "port-time-zone-assumed", remedy=setting("run.utc_offset_h"), zone=zone_name(port_h), source=source, also=also
    )
