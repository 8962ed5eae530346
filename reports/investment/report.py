"""The report of an investment case."""

from collections.abc import Iterator
from pathlib import Path

from ...policies.notices import Severity
from ...sim.studies.questions.investment.appraisal import Investment, appraisal_of
from ...sim.studies.questions.investment.growth import CENTRAL
from ...sim.studies.questions.investment.results import Appraisal
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..study.assumptions.port import inputs_of
from ..wording.doubts import sorted_out
from ..wording.numbers import sentences
from ..wording.titles import policy_title
from ..wording.translation import _
from .charts import cash_flow_chart, opening_chart, tornado_chart, wait_chart
from .doubts import doubts
from .findings import beside_the_decision, decision, details
from .naming import amount, leading_option, subject_of, title_of, where_of
from .tables import cash_flow_table, key_figures, option_table, sensitivity_table
from .workbook import write_cash_flows


def write_investment(investment: Investment, path: str | Path) -> Path:
    """Write an investment case as one HTML file that works offline, or as a workbook if the path ends in .xlsx."""
    found, scenario, path = appraisal_of(investment), investment.scenario, Path(path)
    if path.suffix.lower() == ".xlsx":
        return write_cash_flows(investment, path)
    on_plan = doubts(found)
    on_runs = sorted(investment.notices, key=lambda notice: notice.severity == Severity.NOTE)
    cautions, best = (
        sorted_out([*on_plan[:1], *on_runs[:1], *on_plan[1:], *on_runs[1:]], lines=8),
        leading_option(found),
    )
    return write_page(
        path,
        "investment.html",
        title=scenario.name,
        description=scenario.description,
        page=SummaryPage(
            question=_(
                "What should be built from {first} to {last}, and when?",
                first=found.keys.first_year,
                last=found.last_year,
            ),
            answer=decision(found),
            more=list(beside_the_decision(found)),
            figures=key_figures(found),
            range_note=_range_note(found),
            doubts=cautions.shown,
            chart=wait_chart(found) if subject_of(found).berths else None,
            caption=_caption(found),
        ),
        doubts=cautions,
        details=details(found),
        cash_flows=(cash_flow_chart(found), cash_flow_table(found)) if found.plan else None,
        options=(opening_chart(found), option_table(found)),
        tornado=tornado_chart(found) if subject_of(found).sensitivity else None,
        tornado_caption=_("The value of the plan, with one assumption changed at a time")
        if found.plan
        else _(
            "The value of opening the option “{title}” in {year}, with one assumption changed at a time",
            title=title_of(found, best.case),
            year=best.valued_year,
        ),
        sensitivity=sensitivity_table(found) if best.has_cost else None,
        reading=found.reading,
        assumptions=[*_inputs(found), *_method(found), *inputs_of(scenario)],
    )


def _range_note(found: Appraisal) -> str:
    if found.replications == 1:
        return _("One replication gives no range.")
    if found.is_fitted:
        return _(
            "Ranges cover sampling error, the luck of the log, and how far real waits stray from a fitted model. They "
            "take the growth and the costs as given."
        )
    return _("Ranges are 95% confidence intervals for sampling error. They take the port, growth and costs as given.")


def _caption(found: Appraisal) -> str:
    where = where_of(found)
    if any(row.overloaded or row.overloaded_with for row in subject_of(found).by_year):
        return _(
            "Mean wait by year at {where}. At hollow points the queue keeps growing, so it is a lower limit.",
            where=where,
        )
    return _("Mean wait by year at {where}", where=where)


def _inputs(found: Appraisal) -> Iterator[tuple[str, str]]:
    keys, scales = found.keys, found.traffic[CENTRAL]
    years = {"first": keys.first_year, "last": found.last_year}
    traffic = _("{first} has today's traffic, and {last} has {share:.0%} of it.", share=scales[-1] / scales[0], **years)
    rates = [f"{name} {100 * rate:g}%" for name, rate in keys.growth.items()] if isinstance(keys.growth, dict) else []
    by_class = _("The yearly growth of each class is: {rates:999}.", rates=rates) if rates else ""
    yield _("Traffic"), sentences(traffic, by_class)
    if keys.ship_day:
        time = _("A ship's day in port costs {cost}.", cost=amount(found, keys.ship_day))
    else:
        time = _("Time is valued at demurrage less despatch.")
    money = _(
        "Amounts are at today's prices, discounted to {first} at {rate:g}% a year. Capital is charged from the opening "
        "year on as an annuity over its life, so the years after {last} count for neither savings nor costs. Savings "
        "go to whoever pays for ships' time.",
        rate=100 * keys.discount_rate,
        **years,
    )
    yield _("Money"), sentences(time, money)
    for option in (option for option in found.options if option.has_cost):
        costs = _(
            "{capital} of capital over {life:#year}, and {running} a year to run.",
            capital=amount(found, option.capital_cost),
            life=option.life_years,
            running=amount(found, option.yearly_cost),
        )
        yield title_of(found, option.case), costs


def _method(found: Appraisal) -> list[tuple[str, str]]:
    curves, miss = found.interpolation, ""
    method = _(
        "Each year is taken as a settled queue under the policy “{policy}”. For {curves} variants of the port, "
        "{levels} levels of traffic were simulated {replications:#time} each with seed {seed}, and the years lie on "
        "curves through those.",
        policy=policy_title(found.policy),
        curves=curves.curves,
        levels=curves.levels,
        replications=found.replications,
        seed=found.seed,
    )
    if curves.median_miss is not None:
        miss = _(
            "A curve that is drawn without one of its levels misses it by a median of {miss:,.1%} of the time in port, "
            "sampling error included.",
            miss=curves.median_miss,
        )
    overload = _(
        "Past {load:.0%} of the port's capacity, or once the queue keeps growing, a year is simulated directly from "
        "the usual queue. A ship that goes elsewhere counts as waiting up to its limit and then being served as in "
        "today's port, and any cost of the lost call is added.",
        load=curves.highest_load,
    )
    return [(_("Method"), sentences(method, miss)), (_("Overload"), overload)]
