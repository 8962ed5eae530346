"""The port as the model has it: fitted to a log, or as a scenario describes it."""

from ...policies.errors import refusal
from ...policies.notices import term
from ...reports.logs.calibration import calibration_findings, group_chart, waits_chart, write_calibration
from ...reports.logs.described_port import port_at_a_glance
from ...reports.logs.scenario_file import scenario_text
from ...reports.study.assumptions.port import inputs_of
from ...reports.wording.notices import words
from ...reports.wording.numbers import number
from ...scenarios import read_log
from ...sim import calibrate
from ...sim.calibration.calibrate import evidence_of
from ...sim.studies.checks.calibration import doubts_of
from .context import Context, Form, command
from .reading import as_flags, log_options
from .scenario_text import FILE, loaded


def fit_port(context: Context) -> None:
    context.progress(term("fitting-progress"))
    options, (groups, counts) = log_options(context.form("reading")), _stated(context.form("groups"))
    fitted = calibrate(read_log(context.files, **options, groups=groups, group_counts=counts))
    found = evidence_of(fitted).groups
    flags = [word for name, berths in groups.items() for word in ("--group", f"{name}={','.join(berths)}")]
    flags += [word for name, count in counts.items() for word in ("--group-count", f"{name}={count}")]
    doubts = list(doubts_of(fitted.scenario))
    context.offer(write_calibration(fitted, context.folder / "calibration.html"))
    context.save(data={"scenario": scenario_text(fitted)})
    context.show(
        "fitted_port.html",
        findings=calibration_findings(fitted),
        doubts=[words(doubt, on_page=True) for doubt in doubts],
        notes=[words(notice, on_page=True) for notice in fitted.notices if notice not in doubts],
        groups=found,
        counts=counts,
        is_corrected=bool(groups or counts),
        hours=lambda value: number(value, "h"),
        chart=group_chart(found) if len(found) > 1 else waits_chart(fitted, height=340),
        command=command("calibrate", *context.files, *as_flags(options), *flags, "--out", FILE),
    )


def _stated(form: Form) -> tuple[dict[str, list[str]], dict[str, int]]:
    groups: dict[str, list[str]] = {}
    for berth, name in form.each("berth:").items():
        groups.setdefault(name, []).append(berth)
    counts = {name: form.number(f"count:{name}", name) for name in form.each("count:") if name in groups or not groups}
    for name in (name for name, count in counts.items() if count % 1):
        raise refusal("fractional-group-count", name)
    return groups, {name: int(count) for name, count in counts.items()}


def describe_port(context: Context) -> None:
    scenario = loaded(context.text("scenario"))
    figures, traffic = port_at_a_glance(scenario)
    context.show(
        "described_port.html",
        scenario=scenario,
        figures=figures,
        doubts=[words(doubt, on_page=True) for doubt in doubts_of(scenario)],
        topics=inputs_of(scenario.cases()["base"]),
        traffic=traffic,
    )
