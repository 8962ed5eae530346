"""A backtest in words, as a table and as a page."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..common.figures import GREY, INK, Figure, colour, figure, rounded, titled
from ..common.page import write_page
from ..common.table import Table
from ..common.wording import in_words, number


def backtest_findings(result: Mapping[str, Any]) -> list[str]:
    predicted, observed_h = result["predicted_mean_wait_h"], result["observed_mean_wait_h"]
    is_inside = predicted["low"] - 0.05 <= observed_h <= predicted["high"] + 0.05
    sentences = [
        f"For the {result['later_calls']:,} ships that arrived from {result['split']} on, the model predicts a mean "
        f"wait of {in_words(predicted, 'h')}. They waited {number(observed_h, 'h')}, which is "
        f"{'inside' if is_inside else 'outside'} that 90% range.",
        f"It was calibrated on the {result['past_calls']:,} calls before, and knew only the later ships' arrivals and "
        "times at berth." + " Do not trust its what-ifs for this port until you know what changed." * (not is_inside),
    ]
    if abs(result["plain_mean_wait_h"] - observed_h) > 0.005:
        sentences.append(
            f"Read plainly, with second waits for shifts of berth and with stale arrivals, they waited "
            f"{number(result['plain_mean_wait_h'], 'h')}."
        )
    return sentences


def backtest_table(result: Mapping[str, Any]) -> Table:
    observed_h = result["observed_mean_wait_h"]
    guesses = {
        "Prediction": result["predicted_mean_wait_h"]["mean"],
        "Calibrated model alone": result["simulated_mean_wait_h"],
        "Mean of the past": result["past_mean_wait_h"],
        "Textbook queue": result["textbook_mean_wait_h"],
    }
    rows = [["Observed", number(observed_h, "h"), ""]]
    rows += [
        [name, number(h, "h"), number(h / observed_h - 1 if observed_h else None, "%", sign="+")]
        for name, h in guesses.items()
    ]
    return Table.of_text(["", "Mean wait", "Error"], rows)


def backtest_tables(result: Mapping[str, Any]) -> dict[str, Table]:
    rows = [
        [own["name"], f"{own['count']}", f"{own['later_calls']:,}"]
        + [number(own[f"{key}_mean_wait_h"], "h") for key in ("observed", "simulated")]
        for own in result["groups"]
    ]
    by_group = Table.of_text(["Group", "Berths", "Later calls", "Observed", "Model alone"], rows)
    return {"After the split": backtest_table(result)} | ({"By group of berths": by_group} if rows[1:] else {})


def write_backtest(result: Mapping[str, Any], path: Path) -> Path:
    return write_page(
        path,
        "fit.html",
        title="Backtest",
        description=Path(result["source"]).name,
        findings=backtest_findings(result),
        warnings=result["warnings"],
        reading=result["reading"],
        tables=backtest_tables(result),
        note="The mean of the past is often as close, but it cannot answer a what-if.",
        charts={"Mean wait, with the split marked": _chart(result)},
    )


def _chart(result: Mapping[str, Any]) -> Figure:
    periods = result["by_period"]
    lines = {"observed_h": ("observed", INK), "model_h": ("model", colour(0)), "textbook_h": ("textbook queue", GREY)}
    data = [
        {
            "x": [row["middle"] for row in periods],
            "y": rounded([row[key] for row in periods]),
            "name": name,
            "line": {"color": shade},
        }
        for key, (name, shade) in lines.items()
    ]
    mark = {
        "type": "line",
        "x0": result["split"],
        "x1": result["split"],
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"dash": "dot", "width": 1},
    }
    return figure(data, 340, {"fixedrange": True}, titled("Hours") | {"rangemode": "tozero"}, shapes=[mark])
