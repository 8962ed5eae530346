from typing import Annotated

from typer import Option

from .options import (
    Cluster,
    Jobs,
    Json,
    Kpi,
    Out,
    Overwrite,
    Parts,
    Replications,
    ScenarioName,
    Seed,
    Settings,
    scenario_with,
)


def bottlenecks(
    scenario: ScenarioName,
    policy: Annotated[str | None, Option(metavar="P", help="By default, the scenario's first.")] = None,
    stowage: Annotated[str | None, Option(metavar="P", help="By default, the scenario's first.")] = None,
    parts: Parts = None,
    replications: Replications = None,
    seed: Seed = None,
    settings: Settings = None,
    kpi: Kpi = None,
    jobs: Jobs = None,
    cluster: Cluster = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: Json = False,
) -> None:
    """Ease each resource in turn, and rank them by the wait or money saved."""
    from ..sim.studies.questions.bottlenecks import bottleneck_design
    from ..sim.studies.runner import ReplicationRange
    from .delivery import run_and_deliver

    loaded = scenario_with(scenario, settings)
    design = bottleneck_design(
        loaded, policy, stowage, parts=parts or (), replications=replications, seed=seed, kpi=kpi
    )
    run_and_deliver(design, ReplicationRange.of(design), jobs, cluster, out, overwrite, as_json)
