from typing import Annotated

from typer import Option

from ..reports.wording.translation import _
from .options import (
    Cluster,
    Jobs,
    Json,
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
from .terminal import progress_bar, tell

_MARKER = "capacity.json"


def capacity(
    scenario: ScenarioName,
    limit: Annotated[
        str, Option(metavar="X", help="A number, or PIANC's usual limit: containers (0.1) or bulk (0.3).")
    ],
    kpi: Annotated[
        str, Option(metavar="NAME", help="The KPI to keep within the limit, such as mean_wait_h.")
    ] = "queue_over_handling",
    policy: Policies = None,
    stowage: Stowages = None,
    parts: Parts = None,
    replications: Replications = None,
    seed: Seed = None,
    settings: Settings = None,
    vary: Vary = None,
    jobs: Jobs = None,
    cluster: Cluster = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: Json = False,
) -> None:
    """Find how much traffic the port can take before a KPI passes a limit."""
    from ..reports.study.capacity import capacity_findings, capacity_table, write_capacity
    from ..sim import find_capacity
    from ..sim.studies.questions.capacity import findings_of
    from ..sim.studies.storage.layout import REPORT
    from .folders import check_folder, claim_folder

    loaded = scenario_with(scenario, settings, vary)
    check_folder(out, _MARKER)
    with progress_bar(_("Searches")) as progress:
        found = find_capacity(
            loaded,
            limit,
            policy or None,
            kpi=kpi,
            stowage=stowage or None,
            parts=parts or (),
            replications=replications,
            seed=seed,
            jobs=jobs,
            cluster=cluster,
            progress=progress,
        )
    summary = found.summary()
    folder = claim_folder(out, f"{loaded.name} capacity", _MARKER, summary, overwrite)
    page = write_capacity(found, folder / REPORT)
    findings = findings_of(found)
    tell(summary, capacity_findings(findings), [capacity_table(findings)], page, as_json)
