"""The answer to a change, the comparison of the kept cases, and the files to hand on."""

from ...policies.errors import refusal
from ...policies.limits import MAX_PAGE_CALLS
from ...policies.notices import setting, term
from ...reports import export_study, write_report
from ...reports.study.report import leading_tables
from ...reports.study.summary_page import summary_page
from ...scenarios import Scenario
from ...sim import Study, run_study
from ...sim.run import takes_short_cut
from ...sim.studies.design import design_of
from ...sim.studies.study import summary_of
from .changes import Change
from .context import Context, command
from .scenario_text import FILE, loaded, loaded_unseen

_ROUGH, _ROUGH_IF_SLOW, _STEP = 10, 3, 5
_SHEETS = ("ranking", "changes", "estimates", "warnings")


def answer(context: Context) -> None:
    scenario = loaded(text := context.text("scenario"))
    change = Change.of(scenario, context.form("controls"))
    has_cost = bool(context.form("controls").text("cost"))
    _rough_then_precise(context, change.alone(text, scenario), "answer.html", change=change, has_cost=has_cost)


def compare(context: Context) -> None:
    _rough_then_precise(context, context.text("scenario"), "comparison.html")


def hand_on(context: Context) -> None:
    """Of the kept cases, with the one on the controls."""
    scenario = loaded(text := context.text("scenario"))
    text = Change.of(scenario, context.form("controls")).kept(text, scenario)
    study = run_study(_within_limits(context, text), progress=context.progress(term("page-running-study")))
    context.progress(term("page-writing-report"))
    report, workbook = write_report(study, context.folder / "report.html"), context.folder / "results.xlsx"
    export_study(study, workbook, _SHEETS, overwrite=True)
    context.offer(report, workbook, context.folder / FILE)
    _show(context, "hand_on.html", study, is_rough=False)


def _rough_then_precise(context: Context, text: str, template: str, **more: object) -> None:
    """A study's first replications are the same however many follow, so the last answer is the command's."""
    scenario = _within_limits(context, text)
    design, most = design_of(scenario), scenario.run.replications
    is_quick = all(takes_short_cut(case, agent.fresh()) for case in design.cases for agent in design.agents)
    first = _ROUGH if is_quick or sum(design.calls_per_unit) < 1000 else _ROUGH_IF_SLOW
    context.offer(context.folder / FILE)
    label = term("page-simulating")
    for count in [*(few for few in (first, _STEP * first) if 3 * few <= most), most]:
        study = run_study(
            scenario, replications=count, jobs=1 if count < most else None, progress=context.progress(label)
        )
        _show(context, template, study, is_rough=count < most, **more)
        label = term("page-refining", count=count, most=most)


def _show(context: Context, template: str, study: Study, **more: object) -> None:
    summary = summary_of(study)
    context.show(
        template,
        page=summary_page(summary),
        tables=leading_tables(summary),
        command=command("run", FILE),
        **more,
    )


def _within_limits(context: Context, text: str) -> Scenario:
    scenario = loaded_unseen(text)
    if (calls := sum(design_of(scenario).calls_per_unit) * scenario.run.replications) > MAX_PAGE_CALLS:
        raise refusal("study-too-large-for-page", remedy=setting("run.replications"), calls=calls, most=MAX_PAGE_CALLS)
    (context.folder / FILE).write_text(text, "utf-8")
    return scenario
