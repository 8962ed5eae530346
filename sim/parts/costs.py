"""One cost for each ship that was drawn, whether it was served or went elsewhere. All money is summed from these."""

import numpy as np

from ...policies.berth.model.closures import Closures
from ...scenarios.schema.distributions import Floats
from ...scenarios.schema.parts import Laytime
from ...scenarios.world.period import mean_handling_h
from ...scenarios.world.traffic.ships import Traffic
from ..engine.case import Case
from ..engine.prices import CallElsewhere
from ..measures.record import Record
from ..measures.totals import COST, SHIP_HOURS, TIME_COST, hours_in_port
from .harbour.laytime import settle

_NEVER = Closures()


def add_costs(record: Record, traffic: Traffic, case: Case) -> None:
    """A cost is NaN where it has no price. A port in which nothing has one gets no column."""
    scenario, ship_day, gone = case.scenario, case.prices.ship_day, record.diverted
    has_terms = np.array([bool(name in scenario.ships and scenario.ships[name].laytime) for name in scenario.classes])
    if ship_day is not None:
        record.columns[COST] = ship_day / 24 * hours_in_port(record)
    elif has_terms.any():
        record.columns[COST] = np.where(
            has_terms[record["ship_class"]], record["demurrage"] - record["despatch"], np.nan
        )
    if gone is None:
        return
    hours, time_cost, lost_cost = np.full((3, len(gone)), np.nan)
    for name, usual in case.prices.elsewhere.items():
        ships, mine = scenario.ships[name], gone["ship_class"] == scenario.classes.index(name)
        calls = gone["call"][mine]
        work_h = usual.work_h * traffic.handling_h[calls] / max(mean_handling_h(scenario, name), 1e-9)
        hours[mine] = usual.readiness_h + usual.wait_h + usual.passages_h + work_h
        lost_cost[mine] = np.nan if ships.lost_call_cost is None else ships.lost_call_cost
        if ship_day is not None:
            time_cost[mine] = ship_day / 24 * hours[mine]
        elif ships.laytime:
            time_cost[mine] = _net_demurrage(ships.laytime, usual, work_h, traffic.cargo_t[calls])
    gone.columns.update({SHIP_HOURS: hours, TIME_COST: time_cost, COST: time_cost + lost_cost})


def _net_demurrage(terms: Laytime, usual: CallElsewhere, work_h: Floats, cargo_t: Floats) -> list[float]:
    """Half of the passages come before the work."""
    berthed_h = usual.readiness_h + usual.wait_h + usual.passages_h / 2
    notice_h = {"arrival": 0.0, "ready": usual.readiness_h, "berth": berthed_h}[terms.notice]
    ships = zip(cargo_t.tolist(), (berthed_h + work_h).tolist(), strict=True)
    settled = (settle(terms, _NEVER, _NEVER, tonnes, notice_h, berthed_h, finished_h) for tonnes, finished_h in ships)
    return [demurrage - despatch for demurrage, despatch in settled]
