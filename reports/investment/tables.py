"""The tables of an investment case."""

from collections.abc import Mapping
from typing import Any

from ...policies.errors import capitalised
from ...sim.studies.questions.investment.growth import LOW
from ...sim.studies.questions.investment.sensitivity import COST, DISCOUNT_RATE, GROWTH, RATE_STEP, RESPONSE, SHARE_STEP
from ...sim.studies.titles import joined
from ..common.table import Cell, Table
from ..wording.numbers import number
from .findings import growth_in_words, limit_in_words, steps_in_words, subject_of, where_of
from .naming import MoneyUnit, Summary, in_millions, label_of, phrase_of

_MOST_OPTIONS = 25


def key_figures(summary: Summary) -> list[tuple[str, str, str]]:
    """Each is a label, a large value and a note."""
    subject, plan = subject_of(summary), summary["plan"]
    final, (npv, reach) = subject["by_year"][-1], in_millions(subject["npv"])
    wait = "Mean wait" if where_of(summary) == "the port" else "Mean wait at the berths concerned"
    figures = [
        (
            "Net present value",
            f"{summary['currency']} {npv}",
            reach.strip("()") + " million" * (bool(reach) and "million" in npv),
        ),
        (
            "Rate of return",
            _percent(subject["irr"]),
            f"against a discount rate of {100 * summary['investment']['discount_rate']:g}%",
        ),
        (
            f"{wait} in {final['year']}",
            _wait(final, "_with"),
            f"{_wait(final)} without investment",
        ),
    ]
    if not plan and not subject["berths"]:  # Nothing was simulated.
        return figures[:1]
    if not plan:
        ends = {row["year"]: row for row in (subject["by_year"][0], final)}
        return [(f"{wait} in {year}", _wait(row), "without investment") for year, row in ends.items()] + [
            ("Service limit passed", _year(subject["limit_year"], "not by then"), limit_in_words(summary))
        ]
    return [figure for figure in figures if figure[1] != "–"]


def _wait(row: Mapping[str, Any], own: str = "") -> str:
    return "over " * row[f"overloaded{own}"] + number(row[f"mean_wait_h{own}"], "h")


def option_table(summary: Summary) -> Table:
    options = sorted(summary["options"], key=lambda own: (not own["has_cost"], -own["npv"]["mean"]))[:_MOST_OPTIONS]
    unit = MoneyUnit(summary, max(abs(value) for own in options for value in (own["npv"]["mean"], own["cost_a_year"])))
    planned = {step["case"]: step["year"] for step in summary["plan"]}
    last = summary["plan_value"]["by_year"][-1]["year"]
    rows: list[list[Cell]] = []
    for option in options:
        after = joined([phrase_of(summary, case) for case in option["requires"]])
        pays = option["best_year"] is not None
        rows.append(
            [
                (label_of(summary, option["case"]), f"after {after}" * bool(after)),
                (unit.text(option["cost_a_year"]) if option["has_cost"] else "not given", ""),
                (_year(option["best_year"], "none"), ""),
                unit.cell(option["npv"]) if pays else (unit.text(option["npv"]["mean"]), f"in {option['valued_year']}"),
                (_percent(option["irr"]) if pays else "–", ""),
                *((unit.text(option[key]["cost"]) if pays and option[key] else "–", "") for key in ("early", "late")),
                (
                    _year(option["limit_year"], "–"),
                    f"({_year(option['limit_year_with'], f'not by {last}')})" * bool(option["limit_year"]),
                ),
                (_year(planned.get(option["case"]), "–"), ""),
            ]
        )
    headers = ["Cost a year", "Best year", "Net present value", "Return", "Cost of 3 years early", "Or late"]
    return Table([f"By itself, in {unit.name}", *headers, "Past the limit (with it)", "In the plan"], rows)


def cash_flow_table(summary: Summary) -> Table:
    rows = summary["plan_value"]["by_year"]
    unit = MoneyUnit(summary, max(abs(value) for row in rows for value in (row["saving"]["mean"], row["cost"])))
    opening = {
        row["year"]: [label_of(summary, s["case"]) for s in summary["plan"] if s["year"] == row["year"]] for row in rows
    }
    cells: list[list[Cell]] = [
        [
            (str(row["year"]), ", ".join(opening[row["year"]])),
            (f"{row['traffic_scale'] / rows[0]['traffic_scale']:.0%}", ""),
            *((number(row[f"mean_wait_h{own}"], "h"), "or more" * row[f"overloaded{own}"]) for own in ("", "_with")),
            unit.cell(row["saving"]),
            (unit.text(row["cost"]), ""),
            (unit.text(row["present_value"]), ""),
        ]
        for row in rows
    ]
    return Table([unit.name, "Traffic", "Mean wait without", "With the plan", "Saving", "Cost", "Present value"], cells)


def sensitivity_table(summary: Summary) -> Table:
    rows = summary["plan_value"]["sensitivity"]
    rows = sorted(rows, key=lambda row: [own["factor"] for own in rows].index(row["factor"]))
    unit, has_plan = MoneyUnit(summary, max(abs(row["npv"]) for row in rows)), bool(summary["plan"])
    return Table.of_text(
        ["If", "The best plan is then", *[f"Our plan is then worth, {unit.name}"] * has_plan],
        [
            [
                variation_in_words(summary, row),
                capitalised(steps_in_words(summary, row["plan"])) or "To build nothing",
                *[unit.text(row["npv"])] * has_plan,
            ]
            for row in rows
        ],
        labels=2,
    )


def factor_in_words(summary: Summary, factor: str) -> str:
    time = "A ship's day" if summary["investment"]["ship_day"] else "Demurrage"
    names = {GROWTH: "Growth", DISCOUNT_RATE: "Discount rate", COST: "Costs", RESPONSE: "Waits respond"}
    return names.get(factor, time)


def end_in_words(summary: Summary, row: Mapping[str, Any]) -> str:
    way = -1 if row["end"] == LOW else 1
    if row["factor"] == GROWTH:
        return growth_in_words(summary, row["end"])
    if row["factor"] == DISCOUNT_RATE:
        return f"{100 * max(summary['investment']['discount_rate'] + way * RATE_STEP, 0):.3g}%"
    return "as at real ports" if row["factor"] == RESPONSE else number(way * SHARE_STEP, "%", sign="+")


def variation_in_words(summary: Summary, row: Mapping[str, Any]) -> str:
    return f"{factor_in_words(summary, row['factor'])} {end_in_words(summary, row)}"


def _year(year: int | None, otherwise: str) -> str:
    return otherwise if year is None else str(year)


def _percent(rate: float | None) -> str:
    return "–" if rate is None else f"{100 * rate:z.{int(abs(rate) < 0.2)}f}%".replace("-", "−")
