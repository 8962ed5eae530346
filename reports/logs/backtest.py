"""A backtest in words, as a table and as a page."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from ...policies.notices import Notice, doubt, term, texts
from ...policies.plain_data import as_json
from ...sim.calibration.backtest import Backtest
from ..common.figures import GREY, INK, Figure, colour, figure, rounded, titled
from ..common.page import write_page
from ..common.summary_page import SummaryPage
from ..common.table import Table
from ..wording.doubts import sorted_out
from ..wording.numbers import in_words, interval, number
from ..wording.translation import _, ngettext
from .sources import source_in_words

_WIDE = 3
"""A range is wide if its ends are this many times apart."""


def backtest_findings(result: Backtest) -> list[str]:
    return [_answer(result), *texts(backtest_doubts(result)), *_on_method(result)]


def _is_inside(result: Backtest) -> bool:
    predicted = result.predicted_mean_wait_h
    return predicted.low - 0.05 <= result.observed_mean_wait_h <= predicted.high + 0.05


def _answer(result: Backtest) -> str:
    observed = number(result.observed_mean_wait_h, "h")
    prediction = _(
        "For the {ships:#ship} that arrived from {split} on, the model predicts a mean wait of {wait}.",
        ships=result.later_calls,
        split=_split_in_words(result),
        wait=in_words(as_json(result.predicted_mean_wait_h), "h"),
    )
    if _is_inside(result):
        return " ".join([prediction, _("They waited {wait}, which is inside that 90% range.", wait=observed)])
    return " ".join([prediction, _("They waited {wait}, which is outside that 90% range.", wait=observed)])


def backtest_doubts(result: Backtest) -> Iterator[Notice]:
    observed_h, past_h, predicted = result.observed_mean_wait_h, result.past_mean_wait_h, result.predicted_mean_wait_h
    if not _is_inside(result):
        yield doubt("backtest-missed")
    elif predicted.high > _WIDE * predicted.low:
        yield doubt("backtest-range-wide")
    if abs(past_h - observed_h) <= abs(predicted.mean - observed_h):
        yield doubt("backtest-without-skill", wait=term("logged-hours", hours=past_h))
    yield doubt("backtest-given-traffic")


def _on_method(result: Backtest) -> list[str]:
    split = _split_in_words(result)
    sentences = [
        _("The model was calibrated on the {calls:#call} before {split}.", calls=result.past_calls, split=split)
    ]
    if abs(result.plain_mean_wait_h - result.observed_mean_wait_h) > 0.005:
        sentences.append(
            _(
                "Read plainly, with second waits for shifts of berth and with stale arrivals, the later ships "
                "waited {wait}.",
                wait=number(result.plain_mean_wait_h, "h"),
            )
        )
    return sentences


def _split_in_words(result: Backtest) -> str:
    day = result.split_date
    return f"{day.day} {day:%B %Y}" if day else _("hour {hour}", hour=result.split)


def backtest_tables(result: Backtest) -> dict[str, Table]:
    guesses = {
        _("Prediction"): result.predicted_mean_wait_h.mean,
        _("Calibrated model alone"): result.simulated_mean_wait_h,
        _("Mean of the past"): result.past_mean_wait_h,
        _("Textbook queue"): result.textbook_mean_wait_h,
    }
    rows = [[_("Observed"), number(result.observed_mean_wait_h, "h"), ""]]
    rows += [[name, number(h, "h"), _error(result, h)] for name, h in guesses.items()]
    tables = {_("The prediction, and simpler guesses"): Table.of_text(["", _("Mean wait"), _("Error")], rows)}
    if result.groups[1:]:
        rows = [
            [group.title, f"{group.count}", f"{group.later_calls:,}"]
            + [number(hours, "h") for hours in (group.observed_mean_wait_h, group.simulated_mean_wait_h)]
            for group in result.groups
        ]
        headers = [_("Group"), _("Berths"), _("Later calls"), _("Observed"), _("Model alone")]
        tables[_("By group of berths")] = Table.of_text(headers, rows)
    return tables


def write_backtest(result: Backtest, path: Path) -> Path:
    doubts = sorted_out([*result.notices, *backtest_doubts(result)])
    predicted, reach = interval(as_json(result.predicted_mean_wait_h), "h")
    later = ngettext("{count:,} later call", "{count:,} later calls", result.later_calls)
    return write_page(
        path,
        "backtest.html",
        title=result.port,
        description=_("Backtest of a calibration, from {source}.", source=source_in_words(result.source)),
        page=SummaryPage(
            question=_("Could a model fitted to the earlier calls have predicted how long the later ships waited?"),
            answer=_answer(result),
            figures=[
                (_("Predicted mean wait"), predicted, reach.strip("()")),
                (_("Real mean wait"), number(result.observed_mean_wait_h, "h"), later),
                (
                    _("Error of the prediction"),
                    _error(result, result.predicted_mean_wait_h.mean),
                    _("against the real wait"),
                ),
                (_("Error of the earlier mean"), _error(result, result.past_mean_wait_h), _("a guess without a model")),
            ],
            range_note=_(
                "The range should hold the real mean wait 9 times in 10. It covers chance, and how far the port has "
                "strayed from its model."
            ),
            doubts=doubts.shown,
            chart=_chart(result),
            caption=_("Mean wait over time, in the log and in the model"),
        ),
        doubts=doubts,
        tables=backtest_tables(result),
        method=[*_on_method(result), _("The mean of the past is often as close, but it cannot answer a what-if.")],
        reading=result.reading["reading"],
    )


def _error(result: Backtest, guess_h: float) -> str:
    observed_h = result.observed_mean_wait_h
    return number(guess_h / observed_h - 1 if observed_h else None, "%", sign="+")


def _chart(result: Backtest) -> Figure:
    """A period at the log's edge holds a few odd ships, whose point would dwarf the rest."""
    usual = median([period.calls for period in result.by_period] or [0])
    periods = [period for period in result.by_period if period.calls >= usual / 2]
    middles = as_json([period.middle for period in periods])
    data = [
        {"x": middles, "y": rounded(waits_h), "name": name, "line": {"color": shade}}
        for name, shade, waits_h in (
            (_("In the log"), INK, [period.observed_h for period in periods]),
            (_("In the model"), colour(0), [period.model_h for period in periods]),
            (_("Textbook queue"), GREY, [period.textbook_h for period in periods]),
        )
    ]
    split, predicted = as_json(result.split_date) or float(result.split), result.predicted_mean_wait_h
    if periods and (end := middles[-1]) > split:
        corners = {"x": [split, end, end, split], "y": rounded([predicted.low] * 2 + [predicted.high] * 2)}
        band = {"name": _("90% range of the predicted mean"), "fill": "toself", "fillcolor": "rgba(31,111,178,.12)"}
        data.append(corners | band | {"mode": "none", "hoverinfo": "skip"})
    mark = {"type": "line", "x0": split, "x1": split, "yref": "paper", "y0": 0, "y1": 1}
    label = {"x": split, "yref": "paper", "y": 1, "yanchor": "top", "showarrow": False}
    labels = [
        label | {"text": _("Fitted") + " ", "xanchor": "right"},
        label | {"text": " " + _("Predicted"), "xanchor": "left"},
    ]
    y, shapes = titled(_("Hours")) | {"rangemode": "tozero"}, [mark | {"line": {"dash": "dot", "width": 1}}]
    return figure(data, 300, {"fixedrange": True}, y, shapes=shapes, annotations=labels)
