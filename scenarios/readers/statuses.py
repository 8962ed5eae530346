"""Where the ships of a line-up are, as its status column says, and the moment at which that holds."""

import re
from datetime import datetime, timedelta
from math import isfinite

from ...policies.errors import InputError
from ..tables.dates import as_moment
from ..tables.table import Table
from ..tables.text import folded
from ..tables.times import Times

ALONGSIDE, WAITING, EXPECTED, GONE, UNSTATED = "alongside", "at anchor", "expected", "gone", ""
_WORDS = {
    EXPECTED: r"not (yet )?arrived|to arrive|a chegar|por llegar",
    WAITING: r"\w*wait\w*|anchor\w*|roads|queu\w*|drift\w*|fundead\w*|fondead\w*|ao largo|aguard\w*|en espera|\w*reede",
    GONE: r"sailed|departed|left|unberthed|cancel\w*|omit\w*|desatracad\w*|zarp\w*|saiu|despachad\w*",
    ALONGSIDE: r"along ?side|berthed|(at|on) berth|moored|all fast|working|operating|loading|unloading|discharging|"
    r"atracad\w*|operando|em operacao|a quai",
}
"""In the order in which they are tried: "waiting to load" is at anchor."""
_WEAKER_WORDS = {
    EXPECTED: r"expected|due|en ?route|at sea|inbound|under ?way|announced|scheduled|planned|nominated|confirmed|eta|"
    r"esperad\w*|previst\w*|programad\w*|anunciad\w*",
    WAITING: r"arrived",
}


def status_of(text: str) -> str | None:
    """None for a word that is not known."""
    if not (words := folded(text)):
        return UNSTATED
    patterns = (*_WORDS.items(), *_WEAKER_WORDS.items())
    return next((status for status, pattern in patterns if re.search(rf"\b({pattern})\b", words)), None)


def read_statuses(table: Table) -> list[str]:
    statuses = [status_of(text) for text in table.text("status")]
    for row in (row for row, status in enumerate(statuses) if status is None):
        raise InputError(
            f"{table.place(row, 'status')}: '{table.cells['status'][row]}' does not say where the ship is. Write "
            "alongside, at anchor, expected, sailed or cancelled, or leave it blank."
        )
    return [status or UNSTATED for status in statuses]


def read_now(now: str | float | datetime, times: Times, date_order: str | None) -> float:
    """In the line-up's hours. The word "now" is this machine's clock."""
    text = now.isoformat(" ") if isinstance(now, datetime) else str(now).strip()
    if text.lower() == "now":
        text = (datetime.now() if times.utc_offset_h is None else datetime.now().astimezone()).isoformat(" ", "minutes")
    if re.fullmatch(r"[-+]?\d{1,7}([.,]\d*)?", text) and isfinite(hours := float(text.replace(",", "."))):
        return hours
    if not (moment := as_moment(text, {})):
        raise InputError(f"--now: '{text}' is not a time. Write it like '2026-12-23 06:00', or as the line-up's hours.")
    if times.start is None:
        raise InputError("--now: is a date, and the line-up's times are plain hours. Give it in those hours.")
    days = [day for day in dict.fromkeys(moment.day) if day]
    if len(days) > 1 and date_order not in ("day-first", "month-first"):
        raise InputError(f"--now: '{text}' could have the day or the month first. Write it like 2026-12-23 06:00.")
    day = days[date_order == "month-first"] if len(days) > 1 else days[0]
    if moment.offset_h is not None and times.utc_offset_h is None:
        raise InputError("--now: has a time zone, and the line-up has none. Give it in the port's own time.")
    zone_h = (times.utc_offset_h or 0) - moment.offset_h if moment.offset_h is not None else 0
    return (datetime.fromordinal(day) - times.start) / timedelta(hours=1) + moment.hour + zone_h
