from typing import Annotated

from typer import Option

from ..reports.wording.translation import _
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
from .terminal import progress_bar, tell

_MARKER = "slot.json"


def slot(
    scenario: ScenarioName,
    service: Annotated[
        str, Option(metavar="NAME", help="A timetabled class with a window, or one that a what-if adds.")
    ],
    step: Annotated[float | None, Option(metavar="H", help="Hours between tries. By default, 12 in a week.")] = None,
    policy: Annotated[str, Option(metavar="P", help="The berth policy.")] = "windows",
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
    """Try a service's berth window through the week, and find where it fits best."""
    from ..reports.study.slot import search_findings, search_table, write_window_search
    from ..sim.studies.questions.slot import search_windows
    from ..sim.studies.runner import Execution
    from ..sim.studies.storage.layout import REPORT
    from .folders import check_folder, claim_folder

    loaded = scenario_with(scenario, settings)
    check_folder(out, _MARKER)
    with progress_bar(_("Replications")) as progress:
        execution = Execution(jobs, cluster, progress)
        found = search_windows(
            loaded, service, policy, step, execution, parts=parts or (), replications=replications, seed=seed, kpi=kpi
        )
    folder = claim_folder(out, f"{loaded.name} slot {service}", _MARKER, found.summary(), overwrite)
    page = write_window_search(found, folder / REPORT)
    tell(found.summary(), list(search_findings(found)), [search_table(found)], page, as_json)
