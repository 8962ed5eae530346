"""Runs of scenarios that need not share a period, keeping only their KPIs."""

import json
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import sha256
from pathlib import Path

import pandas as pd

from ....scenarios.scenario import Scenario
from ...engine.case import Case
from ..design import Design
from ..runner import Execution, refuse_changed_policies, run_missing
from ..storage.batch_store import BatchStore
from ..storage.fingerprints import identity_mark
from ..storage.resuming import locked

_COSTS = {"yearly_cost", "currency", "name", "description"}


@dataclass(frozen=True)
class KpiDesign(Design):
    """`scenario` gives only the seed and the replications, and `previews` are those of `scenarios`."""

    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    priced_by: Mapping[str, Scenario] = field(default_factory=dict)
    """For each of them, the port without options at the same traffic, with the `investment` that prices its time."""

    @cached_property
    def cases(self) -> list[Case]:
        cases = (Case.of(name, case, stowage=self.stowers) for name, case in self.scenarios.items())
        return [replace(c, keeps_calls=False, parts=self.parts, priced_by=self.priced_by.get(c.name)) for c in cases]

    @cached_property
    def identity(self) -> dict[str, str]:
        keys = {name: case.model_dump(mode="json", exclude=_COSTS) for name, case in self.scenarios.items()}
        prices = {case.name: repr(case.prices) for case in self.cases}
        return super().identity | {"scenario": _digest([keys, prices])}


def run_kpis(design: KpiDesign, execution: Execution, folder: Path | None) -> pd.DataFrame:
    """Batches stay in a subfolder that is named after what they hold, so the same runs are never made twice."""
    count = design.scenario.run.replications
    with ExitStack() as stack:
        store = BatchStore()
        if folder:
            subfolder = folder / _digest(design.identity)
            stack.enter_context(locked(subfolder))
            store = BatchStore(subfolder.absolute(), mark=identity_mark(design.identity))
            store.recover()
            refuse_changed_policies(design, store, folder)
        run_missing(design, count, execution, store)
        rows = store.rows("kpis")
        assert rows
        return rows.frame()


def _digest(content: object) -> str:
    return sha256(json.dumps(content).encode()).hexdigest()[:16]
