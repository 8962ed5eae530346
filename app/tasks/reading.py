"""What kind of file was dropped, and how a log is read."""

from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ...policies.errors import InputError, refusal
from ...policies.limits import MAX_PAGE_SCENARIO_BYTES
from ...policies.notices import term
from ...scenarios import Log, read_log
from ...scenarios.readers.common.headers import LINEUP, LOG, berth_in_header
from ...scenarios.readers.logs.log import corrected, require_arrivals
from ...scenarios.readers.vessels.baplie import is_baplie
from ...scenarios.tables.formats.sheets import as_text, read_sheets
from ...scenarios.tables.formats.text import folded, read_text
from ...scenarios.tables.headers import match_titles
from ...scenarios.tables.structure.header_row import HeaderRow, find_header
from ...scenarios.world.reporting_periods import LogClock
from .context import Context, Form

_ROWS_SHOWN, _MOST_CHOICES, _MOST_LEFT_OUT = 6, 400, 50


class _Preview(NamedTuple):
    titles: list[str]
    rows: list[list[str]]
    choices: dict[str, list[tuple[str, int]]]
    """For each column of labels, its values with their counts."""


class _Figures(NamedTuple):
    calls: int
    period: str
    mean_wait_h: float
    mean_stay_h: float
    rows_left_out: int


def identify(context: Context) -> None:
    if not (files := context.files):
        raise refusal("upload-missing")
    if scenarios := [file for file in files if file.suffix.lower() == ".toml"]:
        texts = [read_text(file, MAX_PAGE_SCENARIO_BYTES) for file in scenarios]
        texts = [text for text in texts if "berths" in text or "quays" in text] or texts
        if len(texts) > 1:
            raise refusal("upload-of-several-scenarios")
        context.save(data={"kind": "scenario", "scenario": texts[0]})
        return
    if is_baplie(files[0]):
        context.save(data={"kind": "bays"})
        return
    titles = _header_of(files[0]).titles
    as_log, as_lineup = (match_titles(titles, known, {}) for known in (LOG, LINEUP))
    has_stays = {"handling", "departure"} & set(as_lineup) or any(map(berth_in_header, titles))
    context.save(data={"kind": "lineup" if has_stays and "departed" not in as_log else "log"})


def log_options(form: Form) -> dict[str, Any]:
    column, value = form.text("only_column"), form.text(f"only:{form.text('only_column')}")
    return {
        "where": [(column, value)] if column and value else [],
        "columns": form.each("column:"),
        "dates": form.text("dates") or None,
        "decimal": form.text("decimal") or None,
    }


def as_flags(options: dict[str, Any]) -> list[str]:
    pairs = [("--where", f"{column}={value}") for column, value in options["where"]]
    pairs += [("--column", f"{name}={title}") for name, title in options["columns"].items()]
    pairs += [(f"--{key}", options[key]) for key in ("dates", "decimal") if options[key]]
    return [word for pair in pairs for word in pair]


def check_reading(context: Context) -> None:
    """A log that cannot be read still shows its rows, with the controls that may mend it."""
    context.progress(term("page-reading-file"))
    form, log, error = context.form("reading"), None, None
    where = dict(log_options(form)["where"])
    preview = _preview(context.files[0], where)
    try:
        log = read_log(context.files, **log_options(form))
        require_arrivals(log, term("page-model"))
    except InputError as raised:
        error = raised.notice
    by_name = {
        role: [preview.titles[at]] for role, at in match_titles(preview.titles, LOG, form.each("column:")).items()
    }
    columns = corrected(log).reading.columns if log else by_name
    terminals = len(set(corrected(log).stays["terminal"]) - {""}) if log else 0
    taken = {title: role for role, titles in columns.items() for title in titles}
    if terminals > 1 and "only_column" not in form.fields:
        titles = (title for role in ("port name", "terminal") for title in columns.get(role, ()))
        form.fields["only_column"] = next((title for title in titles if title in preview.choices), "")
    context.show(
        "reading.html",
        form=form,
        name=", ".join(map(str, context.files)),
        preview=preview,
        columns=columns,
        taken=taken,
        shown=sorted(enumerate(preview.titles), key=lambda column: column[1] not in taken),
        is_narrowed=bool(where),
        error=error,
        date_order=corrected(log).reading.date_order if log else None,
        terminals=terminals,
        figures=_figures(log) if log and not error else None,
        notices=log.notices if log else [],
        left_out=log.left_out[["file", "reason", "line"]].head(_MOST_LEFT_OUT).to_numpy().tolist() if log else [],
    )


def _figures(log: Log) -> _Figures:
    arrived_h, berthed_h, departed_h = (log.calls[name] for name in ("arrived_h", "berthed_h", "departed_h"))
    period = str(LogClock(log.start).between(berthed_h.min(), departed_h.max()).name)
    wait_h, stay_h = berthed_h - arrived_h, departed_h - berthed_h
    return _Figures(len(log.calls), period, wait_h.mean(), stay_h.mean(), len(log.left_out))


def _header_of(path: Path) -> HeaderRow:
    """Of the sheet that looks most like a table of calls."""
    headers = [
        header for sheet in islice(read_sheets(path), 20) if (header := find_header(sheet, LOG, ["departed"], {}, None))
    ]
    if not headers:
        raise refusal("table-file-empty", str(path))
    return max(headers, key=lambda header: (min(header.kinds.count("time"), 3), len(header.positions)))


def _preview(path: Path, where: dict[str, str]) -> _Preview:
    """Its rows are the first that meet the filter."""
    header = _header_of(path)
    width, first = len(header.titles), list[list[str]]()
    counts = {
        at: Counter[Any]() for at, kind in enumerate(header.kinds) if kind in ("text", "number") and header.titles[at]
    }
    wanted = [(at, where[title]) for at, title in enumerate(header.titles) if title in where]
    for count, (_, cells) in enumerate(header.rows):
        if len(first) < _ROWS_SHOWN and all(at < len(cells) and as_text(cells[at]) == value for at, value in wanted):
            first.append([*map(as_text, cells[:width]), *[""] * (width - len(cells))])
        for at, seen in counts.items():
            seen[cells[at] if at < len(cells) else ""] += 1
        if not count % 500:
            counts = {at: seen for at, seen in counts.items() if len(seen) <= _MOST_CHOICES}
    choices = {
        header.titles[at]: sorted(
            ((as_text(cell), count) for cell, count in seen.items() if as_text(cell)),
            key=lambda choice: folded(choice[0]),
        )
        for at, seen in counts.items()
        if 1 < len(seen) <= min(_MOST_CHOICES, seen.total() / 2)
    }
    return _Preview(header.titles, first, choices)
