import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..policies.errors import refusal
from ..policies.notices import setting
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
    Seed,
    Settings,
    Stowages,
    Vary,
    scenario_with,
    with_options,
)
from .terminal import announce


def run(
    scenario: Annotated[
        str,
        Argument(
            metavar="SCENARIO",
            help="A scenario file, a bundled example, or a study's folder to run again with any code that it holds.",
        ),
    ],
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
    from ..scenarios.loading import EXAMPLES
    from ..sim.studies.design import design_of
    from ..sim.studies.rerun import SavedStudy
    from ..sim.studies.runner import ReplicationRange
    from .delivery import run_and_deliver

    keys: dict[str, Any] = {"bound": bound, "replications": replications, "seed": seed, "kpi": kpi}
    if scenario not in EXAMPLES and (folder := Path(scenario)).is_dir():
        if out and out.resolve() == folder.resolve():
            raise refusal("rerun-over-itself", str(out), remedy=setting("out"))
        saved = SavedStudy(folder, announce)
        loaded = with_options(saved.study.scenario, scenario, settings, vary)
        with redirect_stdout(sys.stderr):
            design = saved.design(loaded, policy or (), stowage or (), parts or (), **keys)
    else:
        saved, loaded = None, scenario_with(scenario, settings, vary)
        design = design_of(loaded, policy or None, stowage or None, parts=parts or (), **keys)
    length = ReplicationRange.of(design, replications, precision, max_replications)
    run_and_deliver(design, length, jobs, cluster, out, overwrite, as_json, saved)
