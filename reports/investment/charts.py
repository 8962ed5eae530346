"""The charts of an investment case."""

from typing import Any

from ...sim.studies.questions.investment.growth import LOW
from ..common.figures import BAD, GOOD, GREY, INK, Figure, colour, figure, plain, rows_axis, titled
from .findings import leading_option, subject_of
from .naming import MoneyUnit, Summary, label_of
from .tables import end_in_words, factor_in_words

_MOST_LINES = 8


def wait_chart(summary: Summary) -> Figure:
    """Hollow points are years in which the wait is held at that of the highest load."""
    rows = subject_of(summary)["by_year"]
    other = "With the plan" if summary["plan"] else label_of(summary, leading_option(summary)["case"])
    data = [
        {
            "name": plain(name),
            "x": [row["year"] for row in rows],
            "y": [round(row[f"mean_wait_h{own}"], 2) for row in rows],
            "mode": "lines+markers",
            "marker": {
                "color": tone,
                "size": 7,
                "symbol": ["circle" + "-open" * row[f"overloaded{own}"] for row in rows],
            },
            "hovertemplate": "%{x}: %{y:,.1f} h<extra></extra>",
        }
        for name, own, tone in (("Without investment", "", GREY), (other, "_with", colour(0)))
    ]
    y = titled("Mean wait, h") | {"rangemode": "tozero"}
    return figure(data, 260, _years(rows), y, showlegend=True, **_openings(summary))


def cash_flow_chart(summary: Summary) -> Figure:
    rows = summary["plan_value"]["by_year"]
    unit = MoneyUnit(summary, max(abs(value) for row in rows for value in (row["saving"]["mean"], row["cost"])))
    years, total, running = [row["year"] for row in rows], 0.0, []
    for row in rows:
        running.append((total := total + row["present_value"]) / unit.scale)
    shared = {"x": years, "hovertemplate": "%{x}: %{y:,.2f}<extra></extra>"}
    data = [
        shared | {"type": "bar", "name": name, "y": [value / unit.scale for value in values], "marker": {"color": tone}}
        for name, values, tone in (
            ("Saving", [row["saving"]["mean"] for row in rows], GOOD),
            ("Cost", [-row["cost"] for row in rows], BAD),
        )
    ]
    data.append(shared | {"name": "Net present value so far", "y": running, "mode": "lines", "line": {"color": INK}})
    return figure(data, 320, _years(rows), titled(plain(unit.name)), showlegend=True, barmode="relative")


def opening_chart(summary: Summary) -> Figure:
    options = sorted(summary["options"], key=lambda own: -own["npv"]["mean"])[:_MOST_LINES]
    unit = MoneyUnit(summary, max(abs(npv) for option in options for npv in option["npv_by_opening_year"].values()))
    data = [
        {
            "name": plain(label_of(summary, option["case"])),
            "x": (years := [int(year) for year in option["npv_by_opening_year"]]),
            "y": [npv / unit.scale for npv in option["npv_by_opening_year"].values()],
            "mode": "lines+markers",
            "marker": {
                "color": colour(at),
                "size": [11 * (year == option["best_year"]) for year in years],
                "opacity": 1,
            },
            "hovertemplate": "%{x}: %{y:,.2f}<extra></extra>",
        }
        for at, option in enumerate(options)
    ]
    x = _years(summary["plan_value"]["by_year"]) | titled("Opening year")
    return figure(data, 340, x, titled(plain(f"Net present value, {unit.name}")), showlegend=True)


def tornado_chart(summary: Summary) -> Figure:
    subject = subject_of(summary)
    rows, central = subject["sensitivity"], subject["npv"]["mean"]
    unit = MoneyUnit(summary, max(abs(row["npv"]) for row in rows))

    def swing(factor: str) -> float:
        values = [central, *(row["npv"] for row in rows if row["factor"] == factor)]
        return max(values) - min(values)

    factors = sorted(dict.fromkeys(row["factor"] for row in rows), key=swing, reverse=True)
    rows = sorted(rows, key=lambda row: (-abs(row["npv"] - central), row["end"] == LOW))
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [factors.index(row["factor"]) for row in rows],
        "x": [(row["npv"] - central) / unit.scale for row in rows],
        "base": central / unit.scale,
        "width": 0.6,
        "text": [end_in_words(summary, row) for row in rows],
        "textposition": "outside",
        "cliponaxis": False,
        "hovertext": [unit.text(row["npv"]) for row in rows],
        "hoverinfo": "text",
        "marker": {"color": [GOOD if row["npv"] > central else BAD for row in rows]},
    }
    low, high = (pick(central, *(row["npv"] for row in rows)) / unit.scale for pick in (min, max))
    room = 0.3 * (high - low) or 1
    x = titled(plain(f"Net present value, {unit.name}")) | {"range": [low - room, high + room], "zerolinecolor": INK}
    names = [factor_in_words(summary, factor) for factor in factors]
    return figure([bars], 70 + 42 * len(names), x | {"fixedrange": True}, rows_axis(names), barmode="overlay")


def _years(rows: list[dict[str, Any]]) -> dict[str, Any]:
    return {"tickformat": "d", "fixedrange": True, "dtick": 1 if len(rows) < 8 else 5}


def _openings(summary: Summary) -> dict[str, Any]:
    middle = summary["investment"]["first_year"] + summary["investment"]["years"] / 2
    line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": colour(0), "width": 1, "dash": "dot"}}
    label = {"yref": "paper", "yanchor": "top", "showarrow": False, "bgcolor": "rgba(255,255,255,.8)"}
    return {
        "shapes": [line | {"x0": step["year"], "x1": step["year"]} for step in summary["plan"]],
        "annotations": [
            label
            | {"x": step["year"], "y": 1 - 0.09 * at, "text": plain(label_of(summary, step["case"]))}
            | {"xanchor": "right" if step["year"] > middle else "left"}
            for at, step in enumerate(summary["plan"])
        ],
    }
