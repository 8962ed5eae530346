"""The investment case for the kept cases."""

from datetime import date
from typing import Any

from ...policies.notices import term
from ...reports import write_investment
from ...reports.common.page import body_of
from ...reports.wording.titles import Titles
from ...scenarios import Scenario
from ...scenarios.schema.investment import options_of
from ...sim import appraise
from .changes import Change
from .context import Context, Form, command
from .scenario_text import FILE, edited, loaded, loaded_unseen

_COSTS = ("capital_cost", "life_years", "yearly_cost")
_USUAL_GROWTH, _USUAL_RATE = 0.03, 0.08


def show_decision(context: Context) -> None:
    _, scenario = _with_change(context)
    keys, options = scenario.investment, options_of(scenario.what_if)
    ship_day, keys = keys.ship_day if keys else None, None if not keys or keys.is_price_alone else keys
    growth = keys.growth if keys else _USUAL_GROWTH
    context.show(
        "decide.html",
        currency=scenario.currency,
        values={
            "first_year": keys.first_year if keys else date.today().year + 1,
            "years": keys.years if keys else 20,
            "growth": f"{100 * growth:g}" if isinstance(growth, float) else "",
            "discount_rate": f"{100 * (keys.discount_rate if keys else _USUAL_RATE):g}",
            "ship_day": f"{ship_day:.0f}" if ship_day else "",
        },
        options=[
            (
                name,
                Titles.of(scenario).what_if(name),
                option.capital_cost,
                option.life_years,
                scenario.what_if[name].get("yearly_cost", 0),
            )
            for name, option in options.items()
        ],
    )


def invest(context: Context) -> None:
    text, scenario = _with_change(context)
    text = edited(text, _keys(scenario, context.form("investment")))
    (context.folder / FILE).write_text(text, "utf-8")
    scenario = loaded_unseen(text)
    found = appraise(scenario, out=context.folder.parent, progress=context.progress(str(term("investment-progress"))))
    report, workbook = (write_investment(found, context.folder / f"investment.{kind}") for kind in ("html", "xlsx"))
    context.offer(report, workbook, context.folder / FILE)
    downloads = {
        report.name: term("investment-report"),
        workbook.name: term("investment-workbook"),
        FILE: term("investment-scenario"),
    }
    context.show("report.html", body=body_of(report), downloads=downloads, command=command("invest", FILE))


def _with_change(context: Context) -> tuple[str, Scenario]:
    scenario = loaded(text := context.text("scenario"))
    text = Change.of(scenario, context.form("controls")).kept(text, scenario)
    return text, loaded(text)


def _keys(scenario: Scenario, form: Form) -> dict[tuple[str, ...], Any]:
    def number(key: str, default: float = 0, of: str = "") -> float:
        return form.number(key + of, str(term(f"investment.{key}")), default)

    keys: dict[tuple[str, ...], Any] = {
        ("vary",): None,
        ("investment", "first_year"): number("first_year"),
        ("investment", "years"): number("years", 20),
        ("investment", "discount_rate"): round(number("discount_rate") / 100, 8),
        ("investment", "ship_day"): number("ship_day") or None,
    }
    if form.text("growth") or not scenario.investment or scenario.investment.is_price_alone:
        keys |= {
            ("investment", "growth"): round(number("growth") / 100, 8),
            ("investment", "traffic_by_year"): None,
        }
    for name in scenario.what_if:
        costs = {key: number(key, of=f":{name}") for key in _COSTS}
        has_cost = costs["capital_cost"] or costs["yearly_cost"]
        keys |= {("what_if", name, key): value if has_cost and value else None for key, value in costs.items()}
    return keys
