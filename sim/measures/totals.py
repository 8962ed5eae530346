"""A run's totals for each class, over every measured ship. They stand beside its KPIs, and savings are made of them."""

import numpy as np

from ...scenarios.schema.distributions import Floats
from .record import Record, is_measured

COST = "cost"
"""In the record: what a ship's time costs, and for one that went elsewhere, its lost call too."""
SHIP_HOURS, TIME_COST = "ship_hours", "time_cost"
"""Of the ships that called and of those that went elsewhere. The cost is NaN for a class whose time has no price."""
HALVES = ("first_half_wait_h", "second_half_wait_h")
"""The mean waits of the ships that came in each half of the period, which show a queue that keeps growing."""


def hours_in_port(calls: Record) -> Floats:
    """So far, for a ship that had not berthed when the run ended."""
    return calls["wait_h"] + np.fmax(calls["departed_h"] - calls["berthed_h"], 0)


def totals_by_class(record: Record, end_h: float) -> dict[str, dict[str, float]]:
    classes, counts = record.labels["ship_class"], is_measured(record.columns, end_h)
    kind, gone = record["ship_class"][counts], record.diverted

    def summed(values: Floats, by: np.ndarray = kind, each: int = 1) -> Floats:
        return np.bincount(by, values, len(classes) * each).astype(float)

    hours = summed(hours_in_port(record)[counts])
    cost = summed(record[COST][counts]) if COST in record.columns else np.full(len(classes), np.nan)
    if gone is not None and len(gone := gone.measured(end_h)):
        hours, cost = (
            hours + summed(gone[SHIP_HOURS], gone["ship_class"]),
            cost + summed(gone[TIME_COST], gone["ship_class"]),
        )
    half = 2 * kind + (record["arrived_h"][counts] >= end_h / 2)
    ships = np.bincount(half, minlength=2 * len(classes))
    waits_h = np.divide(
        summed(record["wait_h"][counts], half, 2), ships, out=np.full(len(ships), np.nan), where=ships > 0
    )
    columns = zip(hours.tolist(), cost.tolist(), waits_h[::2].tolist(), waits_h[1::2].tolist(), strict=True)
    return {
        name: dict(zip((SHIP_HOURS, TIME_COST, *HALVES), row, strict=True))
        for name, row in zip(classes, columns, strict=True)
    }
