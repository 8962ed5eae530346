"""What kind of file was dropped, and how a log is read."""

from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ...policies.errors import InputError
from ...policies.limits import MAX_PAGE_SCENARIO_BYTES
from ...reports.common.table import Table
from ...reports.wording.numbers import LOG_PLACES, number
from ...scenarios import Log, read_log
from ...scenarios.readers.common.headers import LINEUP, LOG, berth_in_header
from ...scenarios.readers.logs.log import corrected, require_arrivals
from ...scenarios.readers.vessels.baplie import is_baplie
from ...scenarios.tables.formats.sheets import as_text, read_sheets
from ...scenarios.tables.formats.text import folded, read_text
from ...scenarios.tables.headers import match_titles
from ...scenarios.tables.structure.header_row import HeaderRow, find_header
from ...scenarios.world.reporting_periods import LogClock
from .context import Context, Form, for_the_page

_ROLES = {
    "arrived": "Arrived",
    "berthed": "Berthed",
    "departed": "Left the berth",
    "berth": "Berth",
    "ship": "Ship",
    "class": "Kind of ship",
}
_ROWS_SHOWN, _MOST_CHOICES, _MOST_LEFT_OUT = 6, 400, 50


class _Preview(NamedTuple):
    titles: list[str]
    rows: list[list[str]]
    choices: dict[str, list[tuple[str, int]]]
    """For each column of labels, its values with their counts."""


def identify(context: Context) -> None:
    if not (files := context.files):
        raise InputError("No file was sent.")
    if scenarios := [file for file in files if file.suffix.lower() == ".toml"]:
        texts = [read_text(file, MAX_PAGE_SCENARIO_BYTES) for file in scenarios]
        texts = [text for text in texts if "berths" in text or "quays" in text] or texts
        if len(texts) > 1:
            raise InputError("There is more than one scenario among these files. Drop one at a time.")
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
    context.progress("Reading the file")
    form, log, error = context.form("reading"), None, None
    where = dict(log_options(form)["where"])
    preview = _preview(context.files[0], where)
    try:
        log = read_log(context.files, **log_options(form))
        require_arrivals(log, "a model of the port")
    except InputError as raised:
        error = for_the_page(str(raised))
    by_name = {
        role: [preview.titles[at]] for role, at in match_titles(preview.titles, LOG, form.each("column:")).items()
    }
    columns = corrected(log).reading.columns if log else by_name
    terminals = len(set(corrected(log).stays["terminal"]) - {""}) if log else 0
    taken = {title: _ROLES.get(role, role.capitalize()) for role, titles in columns.items() for title in titles}
    if terminals > 1 and "only_column" not in form.fields:
        titles = (title for role in ("port name", "terminal") for title in columns.get(role, ()))
        form.fields["only_column"] = next((title for title in titles if title in preview.choices), "")
    context.show(
        "reading.html",
        form=form,
        name=", ".join(map(str, context.files)),
        preview=preview,
        roles=_ROLES,
        columns=columns,
        taken=taken,
        shown=sorted(enumerate(preview.titles), key=lambda own: own[1] not in taken),
        is_narrowed=bool(where),
        error=error,
        date_order=corrected(log).reading.date_order if log else None,
        terminals=terminals,
        figures=_figures(log) if log and not error else [],
        warnings=log.warnings if log else [],
        left_out=_left_out(log) if log and len(log.left_out) else None,
    )


def _figures(log: Log) -> list[tuple[str, str, str]]:
    calls = log.calls
    period = LogClock(log.start).between(calls["berthed_h"].min(), calls["departed_h"].max()).name
    return [
        ("Calls", f"{len(calls):,}", period),
        (
            "Mean wait",
            number((calls["berthed_h"] - calls["arrived_h"]).mean(), "h", LOG_PLACES),
            "from arrival to berthing",
        ),
        ("Mean time at berth", number((calls["departed_h"] - calls["berthed_h"]).mean(), "h"), ""),
        ("Rows left out", f"{len(log.left_out):,}", ""),
    ]


def _left_out(log: Log) -> Table:
    rows = log.left_out.head(_MOST_LEFT_OUT).itertuples()
    return Table.of_text(["File", "Why", "Line"], [[row.file, row.reason, str(row.line)] for row in rows], 2)


def _header_of(path: Path) -> HeaderRow:
    """Of the sheet that looks most like a table of calls."""
    headers = [
        own for sheet in islice(read_sheets(path), 20) if (own := find_header(sheet, LOG, ["departed"], {}, None))
    ]
    if not headers:
        raise InputError(f"{path}: is empty.")
    return max(headers, key=lambda own: (min(own.kinds.count("time"), 3), len(own.positions)))


def _preview(path: Path, where: dict[str, str]) -> _Preview:
    """Its rows are the first that meet the filter."""
    header = _header_of(path)
    width, first = len(header.titles), list[list[str]]()
    counts = {
        at: Counter[Any]() for at, kind in enumerate(header.kinds) if kind in ("text", "number") and header.titles[at]
    }
    wanted = [(at, where[title]) for at, title in enumerate(header.titles) if title in where]
    for count, (_, cells) in enumerate(header.rows):
        if len(first) < _ROWS_SHOWN and all(at < len(cells) and as_text(cells[at]) == own for at, own in wanted):
            first.append([*map(as_text, cells[:width]), *[""] * (width - len(cells))])
        for at, seen in counts.items():
            seen[cells[at] if at < len(cells) else ""] += 1
        if not count % 500:
            counts = {at: seen for at, seen in counts.items() if len(seen) <= _MOST_CHOICES}
    choices = {
        header.titles[at]: sorted(
            ((as_text(cell), count) for cell, count in seen.items() if as_text(cell)), key=lambda own: folded(own[0])
        )
        for at, seen in counts.items()
        if 1 < len(seen) <= min(_MOST_CHOICES, seen.total() / 2)
    }
    return _Preview(header.titles, first, choices)
