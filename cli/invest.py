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
    Replications,
    ScenarioName,
    Seed,
    Settings,
    scenario_with,
)
from .terminal import progress_bar, say, tell

_MARKER, _WORKBOOK = "investment.json", "investment.xlsx"


def invest(
    scenario: ScenarioName,
    policy: Annotated[
        str | None, Option(metavar="P", help="The berth policy. By default, the scenario's first.")
    ] = None,
    stowage: Annotated[str | None, Option(metavar="P", help="How liner ships are stowed.")] = None,
    parts: Parts = None,
    replications: Replications = None,
    seed: Seed = None,
    settings: Settings = None,
    jobs: Jobs = None,
    cluster: Cluster = None,
    out: Out = None,
    overwrite: Overwrite = False,
    as_json: Json = False,
) -> None:
    """Find the year in which each what-if should open under growing traffic, and what it is worth."""
    from ..policies.notices import note, term, texts
    from ..reports import write_investment
    from ..reports.investment.doubts import doubts
    from ..reports.investment.findings import decision, details
    from ..reports.investment.tables import option_table
    from ..sim import appraise
    from ..sim.studies.questions.investment.appraisal import RUNS, appraisal_of
    from ..sim.studies.storage.layout import REPORT
    from .folders import claim_folder, working_folder

    loaded = scenario_with(scenario, settings)
    name = f"{loaded.name} investment"
    home = working_folder(out, name, _MARKER, RUNS)
    try:
        with progress_bar(_("Replications")) as progress:
            found = appraise(
                loaded,
                policy,
                stowage=stowage,
                parts=parts or (),
                replications=replications,
                seed=seed,
                jobs=jobs,
                cluster=cluster,
                out=home,
                progress=progress,
            )
    except KeyboardInterrupt:
        say(note("investment-stopped", folder=str(home)).text, stderr=True)
        raise
    summary, appraisal = found.summary(), appraisal_of(found)
    folder = claim_folder(out, name, _MARKER, summary, overwrite, beside=RUNS)
    page, workbook = (write_investment(found, folder / file) for file in (REPORT, _WORKBOOK))
    on_plan = doubts(appraisal)
    findings = [decision(appraisal), *texts(on_plan), *details(appraisal)]
    tell(summary | {"workbook": str(workbook)}, findings, [option_table(appraisal)], page, as_json, on_plan)
    say(str(term("investment-workbook-at", path=workbook)), stderr=as_json)
