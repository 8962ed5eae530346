"""The one record of a run: a row per call, with every timestamp and its wait split by cause."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

_EITHER_WAY = {
    "tide": "Tide",
    "daylight": "Darkness",
    "weather": "Weather",
    "maintenance": "Maintenance",
    "breakdown": "Breakdown",
    "hours": "Outside working hours",
    "fairway": "Traffic in the fairway",
    "pools": "No pilot or tug",
}
CAUSES = {
    "readiness": "Not ready (cargo, papers)",
    "berth": "No berth free",
    "closure": "Berths closed",
    "policy": "Held by the policy",
    **_EITHER_WAY,
    "passage": "Passage to the berth",
    "slowing": "Berth idle for a ship that slowed down",
}
"""Of waiting. A record has the first four, and those of its port's parts."""
AT_BERTH_CAUSES = {
    "work": "Working",
    "closure": "Berth closed",
    "cranes": "No crane",
    "yard": "Yard full or empty",
    **_EITHER_WAY,
}
GROUPINGS = ("ship_class", "berth", "port")


@dataclass(frozen=True)
class Record:
    """The table of calls as bare arrays, since a short run takes less time than a DataFrame's upkeep."""

    columns: dict[str, np.ndarray]
    labels: dict[str, list[str]]
    """For each grouping, the names that its column indexes. -1 is no berth."""
    diverted: "Record | None" = None
    """Where ships may go elsewhere, those that did. They are not calls, so they have a table of their own."""

    @classmethod
    def of(cls, calls: pd.DataFrame) -> Self:
        coded = {by: pd.factorize(calls[by], sort=True) for by in GROUPINGS if by in calls}
        columns = {key: coded[key][0] if key in coded else column.to_numpy() for key, column in calls.items()}
        return cls(columns, {by: list(names) for by, (_, names) in coded.items()})

    def __getitem__(self, column: str) -> np.ndarray:
        return self.columns[column]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def measured(self, end_h: float) -> "Record":
        """The calls that arrived in the measured period."""
        calls = self.only(is_measured(self.columns, end_h))
        return calls if self.diverted is None else replace(calls, diverted=self.diverted.measured(end_h))

    def only(self, wanted: np.ndarray) -> "Record":
        return Record({key: column[wanted] for key, column in self.columns.items()}, self.labels)

    def column(self, name: str) -> np.ndarray:
        """It is empty where this run has no such column."""
        return self[name] if name in self.columns else np.full(len(self), np.nan)


def is_measured(columns: dict[str, np.ndarray], end_h: float) -> np.ndarray:
    due_h = columns.get("due_h", columns["arrived_h"])
    return (due_h >= 0) & (due_h < end_h)
