"""Each call's fuel and CO₂, which follow from its times."""

import numpy as np

from ..engine.case import Case
from ..measures.record import Record
from .built_in import BuiltInPart


class Fuel(BuiltInPart):
    @staticmethod
    def is_used_by(case: Case) -> bool:
        return any(ships.voyage for ships in case.scenario.ships.values())

    def complete(self, record: Record) -> None:
        """From the start of the voyage to departure. Auxiliaries run throughout, at sea as at anchor."""
        scenario = self.run.case.scenario
        slowed_h, saved_t = (record.columns.pop(name, np.zeros(len(record))) for name in ("slowed_h", "saved_t"))
        fuel_t, co2_t = np.full((2, len(record)), np.nan)
        at_berth_h = np.nan_to_num(record["departed_h"] - record["berthed_h"])
        for kind, ships in enumerate(scenario.ships.values()):
            if voyage := ships.voyage:
                mine, sea_h = record["ship_class"] == kind, voyage.distance_nm / voyage.speed_kn
                berth_rate = voyage.auxiliary_t_per_day if voyage.berth_t_per_day is None else voyage.berth_t_per_day
                burnt = sea_h * voyage.engine_t_per_day + (sea_h + record["wait_h"]) * voyage.auxiliary_t_per_day
                fuel_t[mine] = ((burnt + at_berth_h * berth_rate) / 24 - saved_t)[mine]
                co2_t[mine] = voyage.co2_per_t * fuel_t[mine]
        anchor_h = np.maximum(record["wait_h"] - slowed_h - record.columns.get("wait_passage_h", 0), 0)
        record.columns.update(slowed_h=slowed_h, anchor_h=anchor_h, fuel_t=fuel_t, co2_t=co2_t)
        record.columns.setdefault("wait_slowing_h", np.zeros(len(record)))
