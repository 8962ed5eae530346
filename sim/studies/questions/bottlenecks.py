"""Which resource holds a port back most: a study whose what-ifs ease each in turn."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ....policies.errors import InputError
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import BASE_CASE
from ....scenarios.world.relaxations import relaxations_of
from ...agents.finding import PolicyLike, StowageLike
from ...parts.user_part import PartLike
from ..analysis.steps import is_all_demurrage
from ..design import BOTTLENECKS, Design, design_of
from ..runner import Execution, Progress, ReplicationRange, run_design
from ..study import Study


def find_bottlenecks(
    scenario: Scenario,
    policy: PolicyLike | None = None,
    *,
    stowage: StowageLike | None = None,
    parts: Sequence[PartLike] = (),
    replications: int | None = None,
    seed: int | None = None,
    kpi: str | None = None,
    jobs: int | None = None,
    cluster: Any = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Study:
    """Ease each resource of the base case by one step. The study's `ranking()` has the largest saving first.

    Unless a `kpi` is given, it is ranked by money if every class that a step affects has a price, and otherwise by
    ships' time. The policies default to the scenario's first. Other arguments are as in `run_study`.
    """
    design = bottleneck_design(scenario, policy, stowage, parts=parts, replications=replications, seed=seed, kpi=kpi)
    return run_design(
        design, ReplicationRange.of(design), Execution(jobs, cluster, progress), Path(out) if out else None, overwrite
    )


def bottleneck_design(scenario: Scenario, policy: PolicyLike | None, stowage: StowageLike | None, **run: Any) -> Design:
    base, what_ifs = scenario.cases()[BASE_CASE], {}
    for name, changes in relaxations_of(base).items():
        with suppress(InputError):  # Such as opening a berth to ships that its cranes cannot work.
            base.changed({"what_if": {name: changes}})
            what_ifs[name] = changes
    prices = {key: keys for key, keys in scenario.to_dict().items() if key == "investment"}
    eased = Scenario(**base.to_dict() | prices, what_if=what_ifs)
    if not run.get("kpi") and "kpi" not in base.run.model_fields_set and is_all_demurrage(eased):
        run["kpi"] = "net_demurrage"
    stowages = [stowage or base.run.stowage[0]] if stowage or base.services else None
    return replace(design_of(eased, [policy or base.run.policies[0]], stowages, **run), question=BOTTLENECKS)
