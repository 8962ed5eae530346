"""A berth plan for a dropped line-up, and the bay plans of a dropped BAPLIE."""

from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from ...policies.errors import InputError, refusal
from ...policies.limits import MAX_BERTHS
from ...policies.notices import as_given, term
from ...reports.common.page import body_of
from ...reports.page.templating import on_page
from ...reports.plans.baplie_report import report_baplie
from ...reports.plans.berth_plan import write_berth_plan
from ...scenarios import read_lineup
from ...scenarios.readers.lineups.lineup import Lineup, numbered_places
from ...sim.planning.outlook import outlook_of
from .context import Context, Form, command

_REPLICATIONS, _MOST_PLAYED_SHIPS = 200, 200
_AIMS = {
    "hours": [],
    "money": ["--weights", "demurrage"],
    "fair": ["--objective", "max-wait"],
    "fcfs": ["--policy", "fcfs"],
}


def plan_week(context: Context) -> None:
    """A line-up that cannot be planned still shows the controls that may mend it."""
    context.progress(term("page-planning"))
    form, file, content = context.form("plan"), context.files[0], dict[str, Any]()
    probe = _probed(context, form)
    try:
        flags = _flags(form, form.text("now") if "now" in form.fields else _usual_now(probe))
        form.fields["now"] = flags.get("--now", "")
        content = _planned(context, flags)
    except InputError as error:
        content = {"error": error.notice}
    clock = "text" if not probe else "datetime-local" if probe.start else "number"
    context.show("week.html", form=form, name=file.name, clock=clock, **{"error": None, "body": None} | content)


def _flags(form: Form, now: str) -> dict[str, Any]:
    aim = _AIMS.get(form.text("aim"), [])
    berths, quay_m = form.number("berths", term("field-berths")), form.number("quay", term("field-quay"))
    if berths % 1 or not 0 <= berths <= MAX_BERTHS or not 0 <= quay_m < 1e6:
        raise refusal("plan-fields-out-of-range", most=MAX_BERTHS)
    flags = {"--now": now, "--berths": int(berths), "--quay": quay_m, "--dates": form.text("dates")}
    return {flag: value for flag, value in (flags | dict([aim] if aim else [])).items() if value}


def _probed(context: Context, form: Form) -> Lineup | None:
    """The line-up as far as its clock goes. Some can be read only with a present."""
    for now in (None, form.text("now") or datetime.now()):
        with suppress(InputError):
            return read_lineup(context.files[0], now=now, dates=form.text("dates") or None)
    return None


def _usual_now(lineup: Lineup | None) -> str:
    """This machine's clock, if it falls within the line-up's dates."""
    now = datetime.now()
    if (
        lineup
        and lineup.start
        and lineup.start - timedelta(days=7)
        <= now
        <= lineup.start + timedelta(hours=lineup.problem.arrival_h.max(), days=2)
    ):
        return now.isoformat("T", "minutes")
    return ""


def _planned(context: Context, flags: dict[str, Any]) -> dict[str, Any]:
    file, count, policy = context.files[0], flags.get("--berths"), flags.get("--policy", "anneal")
    lineup = read_lineup(
        file,
        numbered_places(count, [flags["--quay"]]) if "--quay" in flags else count,
        now=flags.get("--now"),
        weights=flags.get("--weights", "weight"),
        objective=flags.get("--objective", "time-in-port"),
        dates=flags.get("--dates"),
    )
    lineup.notices[:] = [as_given(on_page(notice), notice.severity) for notice in lineup.notices]
    flags |= {"--replications": _REPLICATIONS} if len(lineup.problem.ships) <= _MOST_PLAYED_SHIPS else {}
    outlook = outlook_of(lineup, policy, replications=flags.get("--replications"))
    page = write_berth_plan(lineup, outlook, policy, context.folder / "berth-plan", on_page=True)
    context.offer(page, page.with_suffix(".csv"))
    return {
        "body": body_of(page),
        "downloads": {page.name: term("download-berth-plan"), page.with_suffix(".csv").name: term("download-table")},
        "command": command("plan", "berths", file, *(word for pair in flags.items() for word in pair)),
    }


def show_bays(context: Context) -> None:
    context.progress(term("page-reading-bay-plan"))
    form, file, page = context.form("plan"), context.files[0], context.folder / "bay-plans.html"
    route = [port.strip() for port in form.text("route").split(",") if port.strip()]
    try:
        report_baplie(file, page, route or None)
    except InputError as error:
        context.show("bays.html", form=form, name=file.name, error=error.notice)
        return
    context.offer(page)
    context.show(
        "bays.html",
        form=form,
        name=file.name,
        error=None,
        body=body_of(page),
        downloads={page.name: term("download-bay-plans")},
        command=command("report", file, *["--route", ",".join(route)] * bool(route)),
    )
