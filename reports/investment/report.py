"""The report of an investment case."""

from pathlib import Path

from ...scenarios.schema.investment import InvestmentKeys
from ...sim.studies.questions.investment.appraisal import Investment
from ...sim.studies.titles import policy_title
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..study.assumptions.port import inputs_of
from ..wording.doubts import sorted_out
from ..wording.numbers import number
from .charts import cash_flow_chart, opening_chart, tornado_chart, wait_chart
from .findings import (
    decision,
    details,
    doubts,
    leading_option,
    on_the_rest,
    on_who_gains,
    range_note,
    subject_of,
    where_of,
)
from .naming import Summary, amount, label_of, phrase_of, with_titles
from .tables import cash_flow_table, key_figures, option_table, sensitivity_table
from .workbook import write_cash_flows


def write_investment(investment: Investment, path: str | Path) -> Path:
    """Write an investment case as one HTML file that works offline, or as a workbook if the path ends in .xlsx."""
    summary, scenario, path = investment.summary(), investment.scenario, Path(path)
    if path.suffix.lower() == ".xlsx":
        return write_cash_flows(summary, scenario.name, path)
    keys = scenario.investment
    assert keys
    has_plan, has_costs = bool(summary["plan"]), any(option["has_cost"] for option in summary["options"])
    best = leading_option(summary)
    own, warnings = doubts(summary), [with_titles(summary, warning) for warning in investment.warnings]
    cautions = sorted_out([*own[:1], *warnings[:1], *own[1:], *warnings[1:]], lines=8)
    return write_page(
        path,
        "investment.html",
        title=scenario.name,
        description=scenario.description,
        page=SummaryPage(
            question=f"What should be built from {keys.first_year} to {keys.calendar[-1]}, and when?",
            answer=decision(summary),
            more=[*on_the_rest(summary), *on_who_gains(summary)],
            figures=key_figures(summary),
            range_note=range_note(summary),
            doubts=cautions.shown,
            chart=wait_chart(summary) if subject_of(summary)["berths"] else None,
            caption=_caption(summary),
        ),
        doubts=cautions,
        details=details(summary),
        cash_flows=(cash_flow_chart(summary), cash_flow_table(summary)) if has_plan else None,
        options=(opening_chart(summary), option_table(summary)),
        tornado=tornado_chart(summary),
        tested="the plan" if has_plan else f"opening {phrase_of(summary, best['case'])} in {best['valued_year']}",
        sensitivity=sensitivity_table(summary) if has_costs else None,
        reading=summary["reading"],
        assumptions=[*_method(summary, keys), *inputs_of(scenario)],
    )


def _caption(summary: Summary) -> str:
    if any(row["overloaded"] or row["overloaded_with"] for row in subject_of(summary)["by_year"]):
        return f"Mean wait by year at {where_of(summary)}. At hollow points it is held at the limit of overload."
    return f"Mean wait by year at {where_of(summary)}"


def _method(summary: Summary, keys: InvestmentKeys) -> list[tuple[str, str]]:
    curves, scales = summary["interpolation"], summary["traffic"]["central"]
    time = (
        f"A ship's day in port costs {amount(summary, keys.ship_day)}."
        if keys.ship_day
        else "Time is valued at demurrage less despatch."
    )
    rates = [f"{name} {100 * rate:g}%" for name, rate in keys.growth.items()] if isinstance(keys.growth, dict) else []
    miss = (
        " A curve that is drawn without one of its levels misses it by a median of "
        f"{number(100 * curves['median_miss'], places=1)}% of the time in port, sampling error included."
        if curves["median_miss"] is not None
        else ""
    )
    return [
        (
            "Traffic",
            f"{keys.first_year} has today's traffic, and {keys.calendar[-1]} has {scales[-1] / scales[0]:.0%} of it."
            + (f" The yearly growth of each class is: {', '.join(rates)}." if rates else ""),
        ),
        (
            "Money",
            f"{time} Amounts are at today's prices, discounted to {keys.first_year} at {100 * keys.discount_rate:g}% a "
            "year. Capital is charged from the opening year on as an annuity over its life, so the years after "
            f"{keys.calendar[-1]} count for neither savings nor costs. Savings go to whoever pays for ships' time.",
        ),
        *(
            (
                label_of(summary, option["case"]),
                f"{amount(summary, option['capital_cost'])} of capital over {option['life_years']:g} years, and "
                f"{amount(summary, option['yearly_cost'])} a year to run.",
            )
            for option in summary["options"]
            if option["has_cost"]
        ),
        (
            "Method",
            f"Each year is taken as a settled queue under the policy “{policy_title(summary['policy'])}”. For "
            f"{curves['curves']} variants of the port, {curves['levels']} levels of traffic were simulated "
            f"{summary['replications']:,} times each with seed {summary['seed']}, and the years lie on curves through "
            f"those.{miss}",
        ),
        (
            "Overload",
            f"No ship is taken to wait longer than it would at {curves['highest_load']:.0%} of the port's capacity. A "
            "ship that goes elsewhere counts as waiting up to its limit, and any cost of the lost call is added.",
        ),
    ]
