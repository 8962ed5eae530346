"""The report on where a service's window fits best."""

from collections.abc import Iterator
from pathlib import Path

from ...scenarios.schema.keys import BASE_CASE
from ...sim.measures.intervals import size_of
from ...sim.measures.kpis import KPIS
from ...sim.studies.questions.slot import WindowSearch, WithoutService
from ..common.figures import Figure, curves
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Cell, Table
from ..wording.doubts import of_a_study
from ..wording.numbers import as_change, in_words, interval, is_significant, lowered, money_range, number, sentences
from ..wording.titles import policy_title
from ..wording.translation import _, ngettext
from .assumptions.port import inputs_of
from .charts.berth_template import hour_in_words, template_chart


def write_window_search(search: WindowSearch, path: Path) -> Path:
    scenario, kpi, best = search.scenario, KPIS[search.kpi], search.at(search.best_h)
    (answer, *more), doubts = search_findings(search), of_a_study(search.notices)
    names = {"service": search.service, "port": scenario.name, "kpi": kpi.label}
    page = SummaryPage(
        question=_("When should the service “{service}” call at {port}?", **names),
        answer=answer,
        more=more,
        figures=[
            (_("{kpi} of all ships", **names), *interval(best.kpis[search.kpi], kpi.unit)),
            (_("Mean wait of the service “{service}”", **names), *interval(best.service_kpis["mean_wait_h"], "h")),
            (_("Ships that leave on time"), *interval(best.kpis["left_on_time"], "%")),
        ],
        range_note=_(
            "These are at the best hour. Brackets are 95% ranges for chance, and leave out errors in the model."
        ),
        doubts=doubts.shown,
        chart=_chart(search),
        caption=_("{kpi} by the hour of its call. At a hollow point, the berth template does not fit.", **names),
    )
    heading = _("The berth template with the service “{service}” at its best hour", **names)
    return write_page(
        path,
        "search.html",
        title=_("A window for the service “{service}” at {port}", **names),
        description=scenario.description,
        page=page,
        doubts=doubts,
        tables={_("The hours tried"): search_table(search)},
        charts={heading: template_chart(scenario, search.template, search.service)} if search.template.cycle_h else {},
        method=_(
            "Each hour has {runs:#replication} of {days:#day} under the policy “{policy}”, with the same luck. The "
            "other services keep their hours. ★ marks the first in rank, and those that paired 95% intervals cannot "
            "tell from it.",
            runs=search.replications,
            days=scenario.days,
            policy=policy_title(search.policy),
        ),
        reading=[],
        assumptions=inputs_of(scenario),
    )


def search_findings(search: WindowSearch) -> Iterator[str]:
    kpi, best = KPIS[search.kpi], search.at(search.best_h)
    facts = {"service": search.service, "kpi": lowered(kpi.label), "hour": _hour(search, best.hour)}
    facts["value"] = in_words(best.kpis[search.kpi], kpi.unit)
    rivals = [tried for tried in search.hours if tried.as_good_as_best and tried is not best]
    alike = [f"{tried.hour:g}" for tried in rivals if tried.hour not in search.slower_h]
    if search.is_withheld:
        yield _("No hour can be recommended for the service “{service}”.", **facts)
        yield _("The figures are those of the simulated period at {hour}, which ranks first.", **facts)
        return
    if is_even := len(alike) == len(search.hours) - 1:
        yield _("No hour is clearly better than another for the service “{service}”.", **facts)
        yield _("At {hour}, which ranks first, the {kpi} of all ships is {value}.", **facts)
    else:
        yield _("The service “{service}” fits best at {hour}. The {kpi} of all ships is then {value}.", **facts)
    if search.case != BASE_CASE:
        yield _("That is with the rest of the what-if “{title}”, which adds it.", title=search.title)
    if alike and not is_even:
        yield ngettext(
            "Hour {hours} cannot be told from it by the {kpi}.",
            "Hours {hours} cannot be told from it by the {kpi}.",
            len(alike),
            hours=alike,
            **facts,
        )
    if not is_even and not search.at(search.stated_h).as_good_as_best and is_significant(search.stated_less_best):
        yield _(
            "At {stated}, where the scenario has it, the {kpi} is {behind} worse.",
            stated=_hour(search, search.stated_h),
            behind=in_words(*as_change(size_of(search.stated_less_best), kpi.unit)),
            **facts,
        )
    if search.slower_h:
        yield ngettext(
            "Hour {hours} is as good by the {kpi}, but ships then stay longer at the berth.",
            "Hours {hours} are as good by the {kpi}, but ships then stay longer at the berth.",
            len(search.slower_h),
            hours=[f"{hour:g}" for hour in search.slower_h],
            **facts,
        )
    if any((tried.rank or 0) < (best.rank or 0) and len(tried.clashes) > len(best.clashes) for tried in rivals):
        yield _("It is preferred to those that rank above it because it leaves fewer windows without room.")
    wait = in_words(best.service_kpis["mean_wait_h"], "h")
    its_own = _("The ships of the service “{service}” wait {wait} on average.", wait=wait, **facts)
    if without := search.without:
        yield sentences(_without(without, search.service), _added(without, search.scenario.currency), its_own)
    else:
        yield its_own


def _without(without: WithoutService, service: str) -> str:
    kpi, change = KPIS[without.kpi], without.change
    facts = {"service": service, "kpi": lowered(kpi.label), "before": number(without.estimate["mean"], kpi.unit)}
    told = _("Without the service “{service}”, the {kpi} of the other ships is {before}.", **facts)
    amount = in_words(*as_change(size_of(change), kpi.unit))
    if without.loses_ships:
        return sentences(told, _("It changes which of them go elsewhere, so that figure is not compared."))
    if not is_significant(change):
        return sentences(told, _("At its best hour it makes no clear difference to that."))
    if (change["mean"] or 0) > 0:
        return sentences(told, _("At its best hour it adds {amount} to that.", amount=amount))
    return sentences(told, _("At its best hour it takes {amount} off that.", amount=amount))


def _added(without: WithoutService, currency: str) -> str:
    days, cost, told = without.added_ship_days_a_year, without.added_cost_a_year, []
    if days and is_significant(days) and (days["mean"] or 0) > 0:
        told.append(_("They spend {days} more in port a year.", days=in_words(days, _("days"))))
    if cost and is_significant(cost) and (cost["mean"] or 0) > 0:
        told.append(_("It costs them {amount} a year.", amount=" ".join([currency, *money_range(cost)]).strip()))
    return sentences(*told)


def _hour(search: WindowSearch, hour: float) -> str:
    return hour_in_words(search.scenario, hour, search.every_h)


def search_table(search: WindowSearch) -> Table:
    kpi = KPIS[search.kpi]
    rows: list[list[Cell]] = [
        [
            (_hour(search, tried.hour), "★" * bool(tried.as_good_as_best)),
            interval(tried.kpis[search.kpi], kpi.unit),
            (number(tried.service_kpis["mean_wait_h"]["mean"], "h"), ""),
            (number(tried.kpis["delay_by_others_h"]["mean"], "h"), ""),
            (number(tried.kpis["left_on_time"]["mean"], "%"), ""),
            (str(len(tried.clashes)), ""),
        ]
        for tried in search.hours
    ]
    headers = [_("Due at"), kpi.label, _("Wait of “{service}”", service=search.service), _("Delay by others")]
    return Table([*headers, _("Left on time"), _("Windows without room")], rows)


def _chart(search: WindowSearch) -> Figure:
    lines = {
        name: [(tried.hour, getattr(tried, key)[search.kpi], bool(tried.clashes)) for tried in search.hours]
        for name, key in ((_("All ships"), "kpis"), (search.service, "service_kpis"))
    }
    known = {name: [point for point in points if point[1]["mean"] is not None] for name, points in lines.items()}
    across = _("The hour at which the service “{service}” is due", service=search.service)
    return curves({name: points for name, points in known.items() if points}, across, KPIS[search.kpi], 280)
