"""Which resource holds a port back most: a study whose what-ifs ease each in turn."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ....policies.errors import InputError
from ....scenarios.scenario import Scenario
from ....scenarios.schema.keys import BASE_CASE
from ....scenarios.world.relaxations import relaxations_of
from ...agents.finding import PolicyLike, StowageLike
from ..design import BOTTLENECKS, Design, design_of
from ..runner import Execution, Progress, ReplicationRange, run_design
from ..study import Study


def find_bottlenecks(
    scenario: Scenario,
    policy: PolicyLike | None = None,
    *,
    stowage: StowageLike | None = None,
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

    It is ranked by demurrage less despatch where ships have laytime, and otherwise by the mean wait. The policies
    default to the scenario's first. Other arguments are as in `run_study`.
    """
    design = bottleneck_design(scenario, policy, stowage, replications=replications, seed=seed, kpi=kpi)
    return run_design(
        design, ReplicationRange.of(design), Execution(jobs, cluster, progress), Path(out) if out else None, overwrite
    )


def bottleneck_design(scenario: Scenario, policy: PolicyLike | None, stowage: StowageLike | None, **run: Any) -> Design:
    base, what_ifs = scenario.cases()[BASE_CASE], {}
    for name, changes in relaxations_of(base).items():
        with suppress(InputError):  # Such as opening a berth to ships that its cranes cannot work.
            base.changed({"what_if": {name: changes}})
            what_ifs[name] = changes
    if not run.get("kpi") and "kpi" not in base.run.model_fields_set and any(s.laytime for s in base.ships.values()):
        run["kpi"] = "net_demurrage"
    stowages = [stowage or base.run.stowage[0]] if stowage or base.services else None
    eased = Scenario(**base.to_dict(), what_if=what_ifs)
    return replace(design_of(eased, [policy or base.run.policies[0]], stowages, **run), question=BOTTLENECKS)
