from typing import Annotated

from typer import Option

from .options import (
    Bound,
    Cluster,
    Jobs,
    Json,
    Kpi,
    Out,
    Overwrite,
    Parts,
    Policies,
    Replications,
    ScenarioName,
    Seed,
    Settings,
    Stowages,
    Vary,
    scenario_with,
)


def run(
    scenario: ScenarioName,
    policy: Policies = None,
    stowage: Stowages = None,
    parts: Parts = None,
    replications: Replications = None,
    seed: Seed = None,
    settings: Settings = None,
    vary: Vary = None,
    kpi: Kpi = None,
    precision: Annotated[
        str | None, Option(metavar="X", help="Replicate until the KPI is within ±X: 2, or 5% of each figure.")
    ] = None,
    max_replications: Annotated[int | None, Option(metavar="N", help="The cap for --precision; 5,000.")] = None,
    bound: Bound = False,
    jobs: Jobs = None,
    cluster: Cluster = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: Json = False,
) -> None:
    """Compare policies and what-ifs, and write the report. The same command resumes a study that was stopped."""
    from ..sim.studies.design import design_of
    from ..sim.studies.runner import ReplicationRange
    from .delivery import run_and_deliver

    loaded = scenario_with(scenario, settings, vary)
    design = design_of(
        loaded,
        policy or None,
        stowage or None,
        bound=bound,
        parts=parts or (),
        replications=replications,
        seed=seed,
        kpi=kpi,
    )
    length = ReplicationRange.of(design, replications, precision, max_replications)
    run_and_deliver(design, length, jobs, cluster, out, overwrite, as_json)
