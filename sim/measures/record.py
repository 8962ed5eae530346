"""The one record of a run: a row per call, with every timestamp and its wait split by cause."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from ...policies.notices import Term

_EITHER_WAY = ("tide", "daylight", "weather", "maintenance", "breakdown", "hours", "fairway", "pools")
CAUSES = {
    cause: Term(f"kpi.mean_wait_{cause}_h")
    for cause in ("readiness", "berth", "closure", "policy", *_EITHER_WAY, "passage", "slowing")
}
"""Of waiting, each with its title. A record has the first four, and those of its port's parts. A user's adds more."""
AT_BERTH_CAUSES = {
    **{cause: Term(f"at-berth.{cause}") for cause in ("work", "closure", "cranes", "yard")},
    **{cause: CAUSES[cause] for cause in _EITHER_WAY},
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
