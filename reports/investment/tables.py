"""The tables of an investment case."""

from ...sim.studies.questions.investment.growth import LOW
from ...sim.studies.questions.investment.results import Appraisal, OptionWorth, Sensitivity
from ...sim.studies.questions.investment.sensitivity import COST, DISCOUNT_RATE, GROWTH, RATE_STEP, RESPONSE, SHARE_STEP
from ..common.table import Cell, Table
from ..wording.numbers import in_millions, number
from ..wording.translation import _
from .naming import (
    MoneyUnit,
    growth_in_words,
    is_whole_port,
    limit_in_words,
    openings_in_words,
    options_in_words,
    subject_of,
    title_of,
)

_MOST_OPTIONS = 25


def key_figures(found: Appraisal) -> list[tuple[str, str, str]]:
    """Each is a label, a large value and a note."""
    subject = subject_of(found)
    final, (npv, reach, unit) = (
        subject.by_year[-1],
        in_millions(subject.npv if subject.npv["mean"] is not None else found.plan_value.npv),
    )
    label = _("Net present value, at least") if subject.npv_is == "floor" else _("Net present value")
    value = label, f"{found.currency} {npv}", reach and f"{reach.strip('()')} {unit}".strip()
    if not found.plan and not subject.berths:  # Nothing was simulated.
        return [value]
    if not found.plan:
        waits = [
            (_wait_label(found, row.year), _wait(row.mean_wait_h, row.overloaded), _("without investment"))
            for row in (*subject.by_year[:-1][:1], final)
        ]
        return [*waits, (_("Service limit passed"), str(subject.limit_year or _("not by then")), limit_in_words(found))]
    against = _("against a discount rate of {rate:g}%", rate=100 * found.keys.discount_rate)
    without = _("{wait} without investment", wait=_wait(final.mean_wait_h, final.overloaded))
    return [
        value,
        *[(_("Rate of return"), _percent(subject.irr), against)] * (subject.irr is not None),
        (_wait_label(found, final.year), _wait(final.mean_wait_h_with, final.overloaded_with), without),
    ]


def _wait_label(found: Appraisal, year: int) -> str:
    if is_whole_port(found):
        return _("Mean wait in {year}", year=year)
    return _("Mean wait at the berths concerned in {year}", year=year)


def _wait(wait_h: float, is_overloaded: bool) -> str:
    return _("over {wait}", wait=number(wait_h, "h")) if is_overloaded else number(wait_h, "h")


def option_table(found: Appraisal) -> Table:
    options = sorted(found.options, key=lambda option: (not option.has_cost, -option.mean_npv))[:_MOST_OPTIONS]
    unit = MoneyUnit(found, (value for option in options for value in (option.mean_npv, option.cost_a_year)))
    planned = {step.case: step.year for step in found.plan}
    rows: list[list[Cell]] = []
    for option in options:
        after = _("after {options}", options=options_in_words(found, option.requires)) if option.requires else ""
        pays, with_it = option.best_year is not None, option.limit_year_with or _("not by {year}", year=found.last_year)
        rows.append(
            [
                (title_of(found, option.case), after),
                (unit.text(option.cost_a_year) if option.has_cost else _("not given"), ""),
                (str(option.best_year or (_("no verdict") if option.is_withheld else _("none"))), ""),
                _value_cell(option, unit),
                (_percent(option.irr) if pays else "–", ""),
                *(
                    (unit.text(move.cost), f"({move.year})") if pays and move else ("–", "")
                    for move in (option.early, option.late)
                ),
                (str(option.limit_year), f"({with_it})") if option.limit_year else ("–", ""),
                (str(planned.get(option.case, "–")), ""),
            ]
        )
    headers = [_("By itself, in {unit}", unit=unit.name), _("Cost a year"), _("Best year"), _("Net present value")]
    headers += [_("Return"), _("Cost of opening early"), _("Or late"), _("Past the limit (with it)"), _("In the plan")]
    return Table(headers, rows)


def _value_cell(option: OptionWorth, unit: MoneyUnit) -> Cell:
    if option.is_withheld:
        return "–", ""
    if option.best_year is None:
        return unit.text(option.mean_npv), _("in {year}", year=option.valued_year)
    value, reach = unit.cell(option.npv)
    return _("at least {value}", value=value) if option.npv_is == "floor" else value, reach


def cash_flow_table(found: Appraisal) -> Table:
    rows = found.plan_value.by_year
    unit = MoneyUnit(found, (value for row in rows for value in (row.mean_saving, row.cost)))
    cells: list[list[Cell]] = [
        [
            (str(row.year), ", ".join(title_of(found, step.case) for step in found.plan if step.year == row.year)),
            (f"{row.traffic_scale / rows[0].traffic_scale:.0%}", ""),
            (number(row.mean_wait_h, "h"), _("or more") * row.overloaded),
            (number(row.mean_wait_h_with, "h"), _("or more") * row.overloaded_with),
            unit.cell(row.saving),
            (unit.text(row.cost), ""),
            (unit.text(row.present_value), ""),
        ]
        for row in rows
    ]
    headers = [_("Traffic"), _("Mean wait without"), _("With the plan"), _("Saving"), _("Cost"), _("Present value")]
    return Table([unit.name, *headers], cells)


def sensitivity_table(found: Appraisal) -> Table:
    tested, has_plan = found.plan_value.sensitivity, bool(found.plan)
    unit, factors = MoneyUnit(found, (row.npv for row in tested)), [row.factor for row in tested]
    otherwise = _("no verdict") if any(one.is_withheld for one in found.options) else _("To build nothing")
    return Table.of_text(
        [_("If"), _("The best plan is then"), *[_("Our plan is then worth, {unit}", unit=unit.name)] * has_plan],
        [
            [
                f"{factor_in_words(found, row.factor)} {end_in_words(found, row)}",
                _("To open {steps}", steps=openings_in_words(found, row.plan)) if row.plan else otherwise,
                *[unit.text(row.npv)] * has_plan,
            ]
            for row in sorted(tested, key=lambda row: factors.index(row.factor))
        ],
        labels=2,
    )


def factor_in_words(found: Appraisal, factor: str) -> str:
    names = {GROWTH: _("Growth"), DISCOUNT_RATE: _("Discount rate"), COST: _("Costs"), RESPONSE: _("Waits respond")}
    return names.get(factor, _("A ship's day") if found.keys.ship_day else _("Demurrage"))


def end_in_words(found: Appraisal, row: Sensitivity) -> str:
    way = -1 if row.end == LOW else 1
    if row.factor == GROWTH:
        return str(growth_in_words(found, row.end))
    if row.factor == DISCOUNT_RATE:
        return f"{100 * max(found.keys.discount_rate + way * RATE_STEP, 0):.3g}%"
    return _("as at real ports") if row.factor == RESPONSE else number(way * SHARE_STEP, "%", sign="+")


def _percent(rate: float | None) -> str:
    return "–" if rate is None else f"{100 * rate:z.{int(abs(rate) < 0.2)}f}%".replace("-", "−")
