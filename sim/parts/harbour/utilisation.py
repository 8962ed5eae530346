"""How much each resource was used in the measured period."""

import numpy as np

from ....scenarios.schema.keys import pools_held_for
from ...measures.record import Record
from .history import HarbourHistory
from .passages import transits_of


def use_of_resources(harbour: HarbourHistory) -> dict[str, float]:
    """Shares: of the time for a segment, of all their hours for cranes and pools, and of its capacity for a yard."""
    scenario, end_h, passages = harbour.scenario, harbour.period.end_h, harbour.passages
    use = {}
    for name in scenario.fairway:
        enters_h, leaves_h = np.clip(transits_of(passages, name)[:2], 0, end_h)
        alone_from_h = np.maximum(enters_h, np.append(0, leaves_h)[:-1])  # All take as long, so they leave in order.
        use[f"fairway.{name}"] = float((leaves_h - alone_from_h).sum()) / end_h
    for name, pool in pools_held_for(scenario, "passage").items():
        jobs_h = (
            p.needs.get(name, 0) * max(min(p.end_h + pool.return_h, end_h) - max(p.start_h, 0), 0) for p in passages
        )
        use[f"pools.{name}"] = sum(jobs_h) / end_h / max(pool.count, 1)
    for name, cranes in scenario.cranes.items():
        use[f"cranes.{name}"] = harbour.handling.crane_hours[name] / end_h / cranes.count
    for cargo, stock in harbour.handling.stocks.items():
        hours = np.unique(np.clip([0, *stock.hours, end_h], 0, end_h))
        tonne_hours = np.trapezoid(np.interp(hours, stock.hours, stock.levels_t), hours)
        use[f"yards.{cargo}"] = float(tonne_hours) / end_h / stock.yard.capacity_t
    return use


def stock_over_time(harbour: HarbourHistory, until_h: float) -> Record | None:
    stocks = harbour.handling.stocks
    if not stocks:
        return None
    columns = {
        "cargo": np.repeat(np.arange(len(stocks)), [len(stock.hours) for stock in stocks.values()]),
        "time_h": np.concatenate([stock.hours for stock in stocks.values()]),
        "stock_t": np.concatenate([stock.levels_t for stock in stocks.values()]),
    }
    return Record(columns, {"cargo": list(stocks)}).only(columns["time_h"] <= until_h)
