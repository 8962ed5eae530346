"""A line-up's rates of demurrage, and the time that each ship is allowed."""

import re
from typing import NamedTuple

import numpy as np

from ....policies.errors import InputError, refusal
from ....policies.notices import Notice, doubt
from ...schema.distributions import Floats
from ...tables.formats.sheets import as_text
from ...tables.headers import words_of
from ...tables.numbers import read_numbers, require_amounts
from ...tables.table import Table
from ...tables.values.cells import is_blank
from ..common.named_tables import read_times_and_amounts

_CURRENCY = re.compile(r"\b(usd|eur|brl|gbp)\b|us\$|r\$|[$€£]", re.IGNORECASE)
_FAR_SHORTER = 6
_SIGNS = {"us$": "USD", "r$": "BRL", "€": "EUR", "£": "GBP"}


class Charters(NamedTuple):
    demurrage_per_day: Floats
    allowed_h: Floats
    """From the arrival. NaN where it is not given, and is then taken to be the ship's handling time."""
    currency: str

    def demurrage(self, in_port_h: Floats, handling_h: Floats) -> Floats:
        over_h = in_port_h - np.where(np.isnan(self.allowed_h), handling_h, self.allowed_h)
        return self.demurrage_per_day / 24 * np.where(over_h > 1e-6, over_h, 0)


def read_charters(table: Table, currency: str) -> Charters | None:
    """Columns that cannot be read are left unused, with a note, since a plan can do without them."""
    try:
        if "demurrage" in table.cells and not all(map(is_blank, table.cells["demurrage"])):
            return _read(table, currency)
    except InputError as error:
        table.notes.append(doubt("demurrage-unread", cause=error.notice))
    for column in ("demurrage", "laytime"):
        if column in table.cells:
            table.release(column)
    return None


def on_laytime(table: Table, charters: Charters | None, handling_h: Floats) -> list[Notice]:
    """Charters often give it in days, and a title need not say so."""
    if not charters or "laytime" not in table.assumed_units or not (is_given := charters.allowed_h > 0).any():
        return []
    if (_FAR_SHORTER * charters.allowed_h >= handling_h.min(axis=1))[is_given].any():
        return []
    return [doubt("laytime-in-hours", title=table.headers["laytime"])]


def _read(table: Table, currency: str) -> Charters:
    title, cells = table.headers["demurrage"], table.cells["demurrage"]
    named = {
        _SIGNS.get(sign[0].lower(), sign[0].upper())
        for text in (title, *map(as_text, cells))
        if (sign := _CURRENCY.search(text))
    }
    if len(named := named - {"$"} or named) > 1:
        raise refusal("demurrage-currencies", table.source, title=title, currencies=sorted(named))
    for row, cell in enumerate(cells):
        if isinstance(cell, str):
            text = _CURRENCY.sub("", cell).strip()
            if thousands := re.fullmatch(r"(\d+(?:[.,]\d{1,2})?) ?k", text, re.IGNORECASE):
                text = f"{1000 * float(thousands[1].replace(',', '.')):.0f}"
            cells[row] = re.sub(r"[.,]", "", text) if re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", text) else text
    rates = read_numbers(table, ["demurrage"])["demurrage"]
    require_amounts(table, "demurrage", rates, blank_ok=True)
    allowed_h = np.full(len(table), np.nan)
    if "laytime" in table.cells:
        allowed_h = read_times_and_amounts(table, [], ["laytime"])[1]["laytime"]
        require_amounts(table, "laytime", allowed_h, blank_ok=True)
    is_hourly = bool({"h", "hr", "hour"} & set(words_of(title)))
    return Charters(np.nan_to_num(rates) * (24 if is_hourly else 1), allowed_h, next(iter(named), currency))
