"""Where the ships of a line-up are, as its status column says, and the moment at which that holds."""

import re
from datetime import datetime, timedelta
from math import isfinite

from ....policies.errors import refusal
from ....policies.notices import setting
from ...tables.formats.text import folded
from ...tables.table import Table
from ...tables.times import Times
from ...tables.values.cells import is_blank
from ...tables.values.dates import as_moment

ALONGSIDE, WAITING, EXPECTED, GONE, UNSTATED = "alongside", "at anchor", "expected", "gone", ""
_AT_BERTH = (
    r"along ?side|a s|berthed|(at|on|in) berth|moored|docked|all fast|atracad\w*|amarrad\w*|en muelle|a quai|am kai|"
    r"festgemacht|afgemeerd|ormeggiat\w*"
)
_COMING = r"expected|due|en ?route|at sea|inbound|eta|esperad\w*|attendu\w*|erwartet|verwacht|attes[ao]|navegando"
_PHRASES = (
    (EXPECTED, r"(not|nao|no) (yet )?(arrived|chegou|llegado)|to arrive|a chegar|por llegar"),
    (UNSTATED, rf"(not|nao|no|to be) (yet )?({_AT_BERTH})|^(a |por )?atracar$|^to berth$|^tb[acdn]$"),
    (None, r"not (yet )?(sailed|departed|left|cancel\w*)"),
    (GONE, r"cancel\w*|omit\w*|annul\w*"),
    (ALONGSIDE, r"(\w*wait\w*|ready|due|expected) (to |for )?(sail\w*|depart\w*|unberth\w*)|aguard\w* desatrac\w*"),
    (EXPECTED, r"(sailed|departed|left) .*(en ?route|inbound|eta)"),
    (WAITING, r"(left|departed) (the )?anchor\w*"),
    (GONE, r"sailed|departed|left|unberthed|unmoored|desatracad\w*|zarp\w*|saiu|despachad\w*|ausgelaufen|vertrokken"),
    (ALONGSIDE, rf"^({_AT_BERTH})"),
    (EXPECTED, rf"^({_COMING})"),
    (
        WAITING,
        r"\w*wait\w*|anchor\w*|roads|queu\w*|drift\w*|fundead\w*|fondead\w*|ao largo|aguard\w*|en espera|\w*reede|"
        r"(ten|vor) anker|rad[ae]|mouillage|en attente",
    ),
    (ALONGSIDE, rf"{_AT_BERTH}|working|operating|in operation|operando|e[mn] operac\w*"),
    (
        EXPECTED,
        rf"{_COMING}|under ?way|announced|scheduled|planned|nominated|confirmed|previst\w*|programad\w*|anunciad\w*",
    ),
    (ALONGSIDE, r"loading|unloading|disch|discharging|(des)?carregando|(des)?cargando"),
    (WAITING, r"arrived"),
)
"""The first that is found counts: "waiting to load" is at anchor, and "berthed, waiting for cargo" is alongside."""


def status_of(text: str) -> str | None:
    """None for a word that is not known."""
    if is_blank(text):
        return UNSTATED
    words = folded(text)
    return next((status for status, pattern in _PHRASES if re.search(rf"\b({pattern})\b", words)), None)


def read_statuses(table: Table) -> list[str]:
    statuses = [status_of(text) for text in table.text("status")]
    for row in (row for row, status in enumerate(statuses) if status is None):
        raise refusal("unknown-ship-status", table.place(row, "status"), status=table.text("status")[row])
    return [status or UNSTATED for status in statuses]


def read_now(now: str | float | datetime, times: Times, date_order: str | None) -> float:
    """In the line-up's hours. The word "now" is this machine's clock."""
    text = now.isoformat(" ") if isinstance(now, datetime) else str(now).strip()
    if text.lower() == "now":
        text = (datetime.now() if times.utc_offset_h is None else datetime.now().astimezone()).isoformat(" ", "minutes")
    if re.fullmatch(r"[-+]?\d{1,7}([.,]\d*)?", text) and isfinite(hours := float(text.replace(",", "."))):
        return hours
    if not (moment := as_moment(text, {})):
        raise refusal("now-not-a-time", setting("now"), given=text)
    if times.start is None:
        raise refusal("now-is-a-date", setting("now"))
    days = [day for day in dict.fromkeys(moment.day) if day]
    if len(days) > 1 and date_order not in ("day-first", "month-first"):
        raise refusal("now-ambiguous", setting("now"), given=text)
    day = days[date_order == "month-first"] if len(days) > 1 else days[0]
    if moment.offset_h is not None and times.utc_offset_h is None:
        raise refusal("now-has-time-zone", setting("now"))
    zone_h = (times.utc_offset_h or 0) - moment.offset_h if moment.offset_h is not None else 0
    return (datetime.fromordinal(day) - times.start) / timedelta(hours=1) + moment.hour + zone_h
