"""The port as the model has it: fitted to a log, or as a scenario describes it."""

from ...policies.errors import InputError
from ...reports.common.table import Table
from ...reports.common.wait_chart import OBSERVED, wait_chart
from ...reports.logs.calibration import calibration_findings, group_chart, write_calibration
from ...reports.logs.scenario_file import scenario_text
from ...reports.study.assumptions.port import inputs_of
from ...reports.wording.numbers import number
from ...scenarios import read_log
from ...scenarios.schema.calibration import title_from
from ...scenarios.world.estimates.load import preview
from ...sim import calibrate
from ...sim.calibration.calibrate import evidence_of
from ...sim.studies.checks.calibration import doubts_of
from .context import Context, Form, command
from .reading import as_flags, log_options
from .scenario_text import FILE, loaded


def fit_port(context: Context) -> None:
    context.progress("Fitting a model to the log. A whole port takes up to a minute.")
    options, (groups, counts) = log_options(context.form("reading")), _stated(context.form("groups"))
    fitted = calibrate(read_log(context.files, **options, groups=groups, group_counts=counts))
    found = fitted.summary()["groups"]
    flags = [word for name, berths in groups.items() for word in ("--group", f"{name}={','.join(berths)}")]
    flags += [word for name, count in counts.items() for word in ("--group-count", f"{name}={count}")]
    waits = {"Simulated": fitted.study.calls, OBSERVED: evidence_of(fitted).calls}
    doubts = list(doubts_of(fitted.scenario))
    context.offer(write_calibration(fitted, context.folder / "calibration.html"))
    context.save(data={"scenario": scenario_text(fitted)})
    context.show(
        "fitted_port.html",
        findings=calibration_findings(fitted),
        doubts=doubts,
        notes=[warning for warning in fitted.warnings if warning not in doubts],
        groups=found,
        counts=counts,
        is_corrected=bool(groups or counts),
        hours=lambda value: number(value, "h"),
        chart=group_chart(found) if len(found) > 1 else wait_chart(waits),
        command=command("calibrate", *context.files, *as_flags(options), *flags, "--out", FILE),
    )


def _stated(form: Form) -> tuple[dict[str, list[str]], dict[str, int]]:
    groups: dict[str, list[str]] = {}
    for berth, name in form.each("berth:").items():
        groups.setdefault(name, []).append(berth)
    counts = {name: form.number(f"count:{name}", name) for name in form.each("count:") if name in groups or not groups}
    for name in (name for name, count in counts.items() if count % 1):
        raise InputError(f"{name}: the ships at once must be a whole number.")
    return groups, {name: int(count) for name, count in counts.items()}


def describe_port(context: Context) -> None:
    scenario = loaded(context.text("scenario"))
    load = preview(scenario)
    berths, quays = (sum(own.count for own in places.values()) for places in (scenario.berths, scenario.quays))
    figures = [(label, f"{count:,}", "") for label, count in (("Berths", berths), ("Quays", quays)) if count]
    figures += [
        ("Calls a year", f"{sum(load.calls.values()) * 365 / scenario.days:,.0f}", ""),
        ("Load", number(load.peak_load, "%"), "of what the busiest berths can do"),
    ]
    if scenario.observed_mean_wait_h is not None:
        figures.append(("Observed mean wait", number(scenario.observed_mean_wait_h, "h"), "in the port's log"))
    topics = [own for own in inputs_of(scenario) if not own[0].startswith(("What-if", "Varied"))]
    rows = [[title_from(name), f"{calls * 365 / scenario.days:,.0f}"] for name, calls in load.calls.items()]
    context.show(
        "described_port.html",
        scenario=scenario,
        figures=figures,
        doubts=list(doubts_of(scenario)),
        topics=topics,
        traffic=Table.of_text(["Kind of ship", "Calls a year"], rows, 1),
    )
