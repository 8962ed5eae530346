"""The charts of an investment case."""

from typing import Any

from ...sim.studies.questions.investment.growth import LOW
from ...sim.studies.questions.investment.results import Appraisal
from ..common.figures import BAD, GOOD, GREY, INK, Figure, colour, figure, plain, rows_axis, titled
from ..wording.translation import _
from .naming import MoneyUnit, leading_option, subject_of, title_of
from .tables import end_in_words, factor_in_words

_MOST_LINES = 8


def wait_chart(found: Appraisal) -> Figure:
    """Hollow points are years in which the queue does not settle."""
    rows = subject_of(found).by_year
    other = _("With the plan") if found.plan else title_of(found, leading_option(found).case)
    without = [(row.mean_wait_h, row.overloaded) for row in rows]
    with_it = [(row.mean_wait_h_with, row.overloaded_with) for row in rows]
    data = [
        {
            "name": plain(name),
            "x": [row.year for row in rows],
            "y": [round(wait_h, 2) for wait_h, is_floor in waits],
            "mode": "lines+markers",
            "marker": {
                "color": tone,
                "size": 7,
                "symbol": ["circle" + "-open" * is_floor for wait_h, is_floor in waits],
            },
            "hovertemplate": "%{x}: %{y:,.1f} h<extra></extra>",
        }
        for name, waits, tone in ((_("Without investment"), without, GREY), (other, with_it, colour(0)))
    ]
    y = titled(_("Mean wait, h")) | {"rangemode": "tozero"}
    return figure(data, 260, _years(found), y, showlegend=True, **_openings(found))


def cash_flow_chart(found: Appraisal) -> Figure:
    rows = found.plan_value.by_year
    unit = MoneyUnit(found, (value for row in rows for value in (row.mean_saving, row.cost)))
    years, total, running = [row.year for row in rows], 0.0, []
    for row in rows:
        running.append((total := total + row.present_value) / unit.scale)
    shared = {"x": years, "hovertemplate": "%{x}: %{y:,.2f}<extra></extra>"}
    data = [
        shared | {"type": "bar", "name": name, "y": [value / unit.scale for value in values], "marker": {"color": tone}}
        for name, values, tone in (
            (_("Saving"), [row.mean_saving for row in rows], GOOD),
            (_("Cost"), [-row.cost for row in rows], BAD),
        )
    ]
    data.append(shared | {"name": _("Net present value so far"), "y": running, "mode": "lines", "line": {"color": INK}})
    return figure(data, 320, _years(found), titled(plain(unit.name)), showlegend=True, barmode="relative")


def opening_chart(found: Appraisal) -> Figure:
    options = sorted((one for one in found.options if not one.is_withheld), key=lambda one: -one.mean_npv)[:_MOST_LINES]
    unit = MoneyUnit(found, (npv for option in options for npv in option.npv_by_opening_year.values()))
    data = [
        {
            "name": plain(title_of(found, option.case)),
            "x": (years := list(option.npv_by_opening_year)),
            "y": [npv / unit.scale for npv in option.npv_by_opening_year.values()],
            "mode": "lines+markers",
            "marker": {
                "color": colour(at),
                "size": [11 * (year == option.best_year) for year in years],
                "opacity": 1,
            },
            "hovertemplate": "%{x}: %{y:,.2f}<extra></extra>",
        }
        for at, option in enumerate(options)
    ]
    x = _years(found) | titled(_("Opening year"))
    return figure(data, 340, x, _value_axis(unit), showlegend=True)


def tornado_chart(found: Appraisal) -> Figure:
    subject = subject_of(found)
    rows, central = subject.sensitivity, subject.mean_npv
    unit = MoneyUnit(found, (row.npv for row in rows))

    def swing(factor: str) -> float:
        values = [central, *(row.npv for row in rows if row.factor == factor)]
        return max(values) - min(values)

    factors = sorted(dict.fromkeys(row.factor for row in rows), key=swing, reverse=True)
    rows = sorted(rows, key=lambda row: (-abs(row.npv - central), row.end == LOW))
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [factors.index(row.factor) for row in rows],
        "x": [(row.npv - central) / unit.scale for row in rows],
        "base": central / unit.scale,
        "width": 0.6,
        "text": [end_in_words(found, row) for row in rows],
        "textposition": "outside",
        "cliponaxis": False,
        "hovertext": [unit.text(row.npv) for row in rows],
        "hoverinfo": "text",
        "marker": {"color": [GOOD if row.npv > central else BAD for row in rows]},
    }
    low, high = (pick(central, *(row.npv for row in rows)) / unit.scale for pick in (min, max))
    room = 0.3 * (high - low) or 1
    x = _value_axis(unit) | {"range": [low - room, high + room], "zerolinecolor": INK}
    names = [factor_in_words(found, factor) for factor in factors]
    return figure([bars], 70 + 42 * len(names), x | {"fixedrange": True}, rows_axis(names), barmode="overlay")


def _value_axis(unit: MoneyUnit) -> dict[str, Any]:
    return titled(plain(_("Net present value, {unit}", unit=unit.name)))


def _years(found: Appraisal) -> dict[str, Any]:
    return {"tickformat": "d", "fixedrange": True, "dtick": 1 if found.keys.years < 8 else 5}


def _openings(found: Appraisal) -> dict[str, Any]:
    middle = found.keys.first_year + found.keys.years / 2
    line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": colour(0), "width": 1, "dash": "dot"}}
    label = {"yref": "paper", "yanchor": "top", "showarrow": False, "bgcolor": "rgba(255,255,255,.8)"}
    return {
        "shapes": [line | {"x0": step.year, "x1": step.year} for step in found.plan],
        "annotations": [
            label
            | {"x": step.year, "y": 1 - 0.09 * at, "text": plain(title_of(found, step.case))}
            | {"xanchor": "right" if step.year > middle else "left"}
            for at, step in enumerate(found.plan)
        ],
    }
