"""A backtest in words, as a table and as a page."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from statistics import median
from typing import Any

from ...policies.errors import counted
from ..common.figures import GREY, INK, Figure, colour, figure, rounded, titled
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.numbers import in_words, interval, number
from .sources import source_in_words

_WIDE = 3
"""A range is wide if its ends are this many times apart."""
_GIVEN = (
    "The model was given the later ships' arrivals and times at berth. So this tests the model of the port, and not a "
    "forecast of traffic."
)


def backtest_findings(result: Mapping[str, Any]) -> list[str]:
    return [_answer(result), *_doubts(result), *_on_method(result)]


def _is_inside(result: Mapping[str, Any]) -> bool:
    predicted = result["predicted_mean_wait_h"]
    return bool(predicted["low"] - 0.05 <= result["observed_mean_wait_h"] <= predicted["high"] + 0.05)


def _answer(result: Mapping[str, Any]) -> str:
    ships, since = counted(result["later_calls"], "ship"), _split_in_words(result)
    predicted, observed = in_words(result["predicted_mean_wait_h"], "h"), number(result["observed_mean_wait_h"], "h")
    prediction = f"For the {ships} that arrived from {since} on, the model predicts a mean wait of {predicted}."
    if _is_inside(result):
        return f"{prediction} They waited {observed}, which is inside that 90% range."
    return f"{prediction} They waited {observed}, which is outside that 90% range."


def _doubts(result: Mapping[str, Any]) -> list[str]:
    observed_h, past_h, sentences = result["observed_mean_wait_h"], result["past_mean_wait_h"], []
    if not _is_inside(result):
        sentences.append("Do not trust the model's what-ifs for this port until you know what changed.")
    elif (predicted := result["predicted_mean_wait_h"])["high"] > _WIDE * predicted["low"]:
        sentences.append("The range is wide, so falling inside it is a weak test. Treat the model's figures as rough.")
    if abs(past_h - observed_h) <= abs(result["predicted_mean_wait_h"]["mean"] - observed_h):
        sentences.append(
            f"Simply repeating the earlier mean wait, {number(past_h, 'h')}, would have been at least as close. That "
            "cannot answer a what-if, but it means that this test shows no skill beyond it."
        )
    return [*sentences, _GIVEN]


def _on_method(result: Mapping[str, Any]) -> list[str]:
    sentences = [f"The model was calibrated on the {result['past_calls']:,} calls before {_split_in_words(result)}."]
    if abs(result["plain_mean_wait_h"] - result["observed_mean_wait_h"]) > 0.005:
        sentences.append(
            "Read plainly, with second waits for shifts of berth and with stale arrivals, the later ships waited "
            f"{number(result['plain_mean_wait_h'], 'h')}."
        )
    return sentences


def _split_in_words(result: Mapping[str, Any]) -> str:
    if result["split_date"] is None:
        return f"hour {result['split']}"
    day = date.fromisoformat(result["split_date"])
    return f"{day.day} {day:%B %Y}"


def backtest_table(result: Mapping[str, Any]) -> Table:
    observed_h = result["observed_mean_wait_h"]
    guesses = {
        "Prediction": result["predicted_mean_wait_h"]["mean"],
        "Calibrated model alone": result["simulated_mean_wait_h"],
        "Mean of the past": result["past_mean_wait_h"],
        "Textbook queue": result["textbook_mean_wait_h"],
    }
    rows = [["Observed", number(observed_h, "h"), ""]]
    rows += [[name, number(h, "h"), _error(result, h)] for name, h in guesses.items()]
    return Table.of_text(["", "Mean wait", "Error"], rows)


def backtest_tables(result: Mapping[str, Any]) -> dict[str, Table]:
    rows = [
        [own["title"], f"{own['count']}", f"{own['later_calls']:,}"]
        + [number(own[f"{key}_mean_wait_h"], "h") for key in ("observed", "simulated")]
        for own in result["groups"]
    ]
    by_group = Table.of_text(["Group", "Berths", "Later calls", "Observed", "Model alone"], rows)
    return {"The prediction, and simpler guesses": backtest_table(result)} | (
        {"By group of berths": by_group} if rows[1:] else {}
    )


def write_backtest(result: Mapping[str, Any], path: Path) -> Path:
    doubts = sorted_out([*result["doubts"], *_doubts(result)], result["warnings"])
    predicted, reach = interval(result["predicted_mean_wait_h"], "h")
    return write_page(
        path,
        "backtest.html",
        title=result["port"],
        description=f"Backtest of a calibration, from {source_in_words(result['source'])}.",
        page=SummaryPage(
            question="Could a model fitted to the earlier calls have predicted how long the later ships waited?",
            answer=_answer(result),
            figures=[
                ("Predicted mean wait", predicted, reach.strip("()")),
                (
                    "Real mean wait",
                    number(result["observed_mean_wait_h"], "h"),
                    counted(result["later_calls"], "later call"),
                ),
                (
                    "Error of the prediction",
                    _error(result, result["predicted_mean_wait_h"]["mean"]),
                    "against the real wait",
                ),
                ("Error of the earlier mean", _error(result, result["past_mean_wait_h"]), "a guess without a model"),
            ],
            range_note=(
                "The range should hold the real mean wait 9 times in 10. It covers chance, and how far the port has "
                "strayed from its model."
            ),
            doubts=doubts.shown,
            chart=_chart(result),
            caption="Mean wait over time, in the log and in the model",
        ),
        doubts=doubts,
        tables=backtest_tables(result),
        method=[*_on_method(result), "The mean of the past is often as close, but it cannot answer a what-if."],
        reading=result["reading"],
    )


def _error(result: Mapping[str, Any], guess_h: float) -> str:
    observed_h = result["observed_mean_wait_h"]
    return number(guess_h / observed_h - 1 if observed_h else None, "%", sign="+")


def _chart(result: Mapping[str, Any]) -> Figure:
    """A period at the log's edge holds a few odd ships, whose point would dwarf the rest."""
    usual = median([row["calls"] for row in result["by_period"]] or [0])
    periods = [row for row in result["by_period"] if row["calls"] >= usual / 2]
    lines = {
        "observed_h": ("In the log", INK),
        "model_h": ("In the model", colour(0)),
        "textbook_h": ("Textbook queue", GREY),
    }
    data = [
        {
            "x": [row["middle"] for row in periods],
            "y": rounded([row[key] for row in periods]),
            "name": name,
            "line": {"color": shade},
        }
        for key, (name, shade) in lines.items()
    ]
    split, predicted = result["split_date"] or float(result["split"]), result["predicted_mean_wait_h"]
    if periods and (end := periods[-1]["middle"]) > split:
        corners = {
            "x": [split, end, end, split],
            "y": rounded([predicted[own] for own in ("low", "low", "high", "high")]),
        }
        band = {"name": "90% range of the predicted mean", "fill": "toself", "fillcolor": "rgba(31,111,178,.12)"}
        data.append(corners | band | {"mode": "none", "hoverinfo": "skip"})
    mark = {
        "type": "line",
        "x0": split,
        "x1": split,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"dash": "dot", "width": 1},
    }
    label = {"x": split, "yref": "paper", "y": 1, "yanchor": "top", "showarrow": False}
    labels = [label | {"text": "Fitted ", "xanchor": "right"}, label | {"text": " Predicted", "xanchor": "left"}]
    y = titled("Hours") | {"rangemode": "tozero"}
    return figure(data, 300, {"fixedrange": True}, y, shapes=[mark], annotations=labels)
