"""Prepares the columns in which a line-up states its present, before its times are read."""

import re

import numpy as np

from ....policies.errors import refusal
from ....policies.notices import Place, doubt, note, setting
from ...tables.formats.text import folded
from ...tables.headers import match_titles, words_of
from ...tables.table import Table
from ...tables.values.cells import is_blank
from ..common.headers import ESTIMATED, ESTIMATES
from .sailings import Sailings, sailings_in
from .statuses import ALONGSIDE, GONE, WAITING, read_statuses, status_of

_YES_OR_NO = {"yes", "no", "true", "false", "sim", "nao", "si"}
_ETC = re.compile(r"etc|etf|(est|estimated|expected) (completion|finish|end)|(termino|fim|fin) previsto")


def take_present_columns(table: Table, has_now: bool) -> tuple[Table, Sailings]:
    """Without the ships that have gone. A schedule's berthings count as real only if their title says so."""
    _release_flags(table)
    if not has_now:
        is_stated = any(status_of(text) in (ALONGSIDE, WAITING, GONE) for text in table.text("status"))
        if is_stated or ("berth" in table.cells and _has_real(table, "berthing") and "departure" not in table.cells):
            table.notes.append(doubt("present-not-given", remedy=setting("now"), file=table.source))
        for column in ("status", "berth", *["position"] * ("pinned_berth" not in table.cells)):
            if column in table.cells:
                table.release(column)
        return table, Sailings()
    statuses = read_statuses(table)
    if {"atd", "actual", "departed", "sailed"} & set(words_of(table.headers.get("departure", ""))):
        statuses = [
            status if is_blank(cell) else GONE for status, cell in zip(statuses, table.cells["departure"], strict=True)
        ]
    sailed = sailings_in(table, [status == GONE for status in statuses])
    if gone := [
        name or Place(line=line)
        for name, line, status in zip(table.text("ship"), table.lines, statuses, strict=True)
        if status == GONE
    ]:
        if len(gone) == len(table):
            raise refusal("all-ships-gone", table.source)
        table.notes.append(note("ships-gone", table.source, ships=gone))
        table = table.only(status != GONE for status in statuses)
    if "berthing" in table.cells and table.kinds[table.headers["berthing"]] != "text":
        is_real = [_has_real(table, "berthing") or status == ALONGSIDE for status in read_statuses(table)]
        table.cells["berthed"] = [
            cell if real else "" for cell, real in zip(table.cells["berthing"], is_real, strict=True)
        ]
        table.headers["berthed"] = table.headers["berthing"]
    _fill_arrivals(table)
    _take_ends(table)
    return table, sailed


def _release_flags(table: Table) -> None:
    """A column such as "fixed berth" may hold only yes and no, which pins nothing."""
    for column in ("pinned_berth", "pinned_time", "ready"):
        words = {folded(text) for text in table.text(column)} - {""}
        if words and (words <= _YES_OR_NO or (column != "pinned_berth" and not re.search(r"\d", "".join(words)))):
            table.release(column)


def _estimates(table: Table, column: str) -> str | None:
    """The title of the unused column that has its estimated times."""
    titles = list(table.others)
    return None if (at := match_titles(titles, ESTIMATES, {}).get(column)) is None else titles[at]


def _fill_arrivals(table: Table) -> None:
    """A blank one is the berthing, or else the ETA that stands beside the actual arrivals."""
    for spare in (table.headers.get("berthed"), _estimates(table, "arrival")):
        if spare and "arrival" in table.cells:
            cells, arrivals = table.others.get(spare) or table.cells["berthed"], table.cells["arrival"]
            rows = [row for row, cell in enumerate(arrivals) if is_blank(cell) and not is_blank(cells[row])]
            for row in rows:
                arrivals[row] = cells[row]
            if rows:
                table.unread = [title for title in table.unread if title != spare]
                table.notes.append(
                    doubt(
                        "estimate-stands-in",
                        table.source,
                        estimate=spare,
                        title=table.headers["arrival"],
                        count=len(rows),
                    )
                )


def _take_ends(table: Table) -> None:
    """The ETD or ETC of a ship alongside is later news than its handling time."""
    columns = {table.headers["departure"]: table.cells["departure"]} if "departure" in table.cells else {}
    spare = [_estimates(table, "departure"), *(title for title in table.others if _ETC.fullmatch(folded(title)))]
    columns |= {title: table.others[title] for title in spare if title}
    is_alongside = [
        status == ALONGSIDE or not is_blank(berthed)
        for status, berthed in zip(read_statuses(table), table.text("berthed"), strict=True)
    ]
    for title, cells in columns.items():
        ends = [
            cell if alongside and re.search(r"\d", str(cell)) else ""
            for cell, alongside in zip(cells, is_alongside, strict=True)
        ]
        if title not in table.shares_date and not all(map(is_blank, ends)):
            table.cells["end"], table.headers["end"] = ends, title
            return


def stand_in_for_arrivals(table: Table) -> np.ndarray:
    """Which ships are in port with no time at all. They borrow another's, until `Present` gives them its own."""
    cells = table.cells.get("arrival", [""] * len(table))
    known = next((cell for cell in cells if not is_blank(cell)), None)
    is_undated = np.array([is_blank(cell) for cell in cells]) & np.isin(read_statuses(table), (ALONGSIDE, WAITING))
    if known is None:
        return np.zeros(len(table), bool)
    for row in np.flatnonzero(is_undated):
        cells[row] = known
    return is_undated


def _has_real(table: Table, column: str) -> bool:
    return column in table.cells and not ESTIMATED.search(folded(table.headers[column]))
