import sys
from contextlib import redirect_stdout
from typing import Annotated

from typer import Option

from .options import Bound, Json, Out, Overwrite, Policies, ScenarioName, Settings, scenario_with
from .terminal import progress_bar


def run(
    scenario: ScenarioName,
    policy: Policies = None,
    stowage: Annotated[
        list[str] | None, Option(metavar="P", help="How liner ships are stowed, as in plan stowage. Repeat to compare.")
    ] = None,
    replications: Annotated[int | None, Option(metavar="N", help="Independent runs of each case and policy.")] = None,
    seed: Annotated[int | None, Option(metavar="N", help="The same seed gives the same numbers.")] = None,
    settings: Settings = None,
    bound: Bound = False,
    jobs: Annotated[int | None, Option(metavar="N", help="Worker processes. By default, all cores.")] = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: Json = False,
) -> None:
    """Compare policies and what-ifs, and write the report."""
    from ..sim import run_study
    from .delivery import check_destination, deliver

    loaded = scenario_with(scenario, settings)
    check_destination(out)
    with redirect_stdout(sys.stderr), progress_bar("Replications") as progress:
        study = run_study(
            loaded,
            policy or None,
            stowage=stowage or None,
            replications=replications,
            seed=seed,
            jobs=jobs,
            bound=bound,
            progress=progress,
        )
    deliver(study, out, overwrite, as_json)
