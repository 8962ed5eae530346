"""One date and time, in any usual spelling."""

import re
import unicodedata
from datetime import UTC, date, datetime
from functools import lru_cache
from typing import NamedTuple

from ..formats.text import folded

_MONTH_NAMES = (
    "jan ene gen,feb fev,mar maa mrt,apr abr avr,may mai mag mei,jun giu,jul lug,aug ago aou,sep set,"
    "oct out okt ott,nov,dec dez dic des"
)
_MONTHS = {name: at + 1 for at, names in enumerate(_MONTH_NAMES.split(",")) for name in names.split()}
_TIME = (
    r"(\d{1,2})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\.?|h|hrs|lt|uhr)?"
    r"\s*(z|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?)?"
)
_CLOCK = re.compile(rf"(?:,?\s+(?:at |às |à |-\s)?|T){_TIME}$", re.IGNORECASE)
_PLAIN_CLOCK = re.compile(r"([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?")
_RESPELLINGS = [
    (re.compile(pattern, re.IGNORECASE), usual)
    for pattern, usual in (
        (r"^((?:19|20)\d{6})[T ]?([0-2]\d)([0-5]\d)(?:[0-5]\d)?(z?)$", r"\1 \2:\3\4"),
        (r"(\d)\s*[시時时]\s*(\d\d)\s*[분分]?", r"\1:\2"),
        (r"(?:오후|下午|午後)\s*([\d:]+)$", r" \1 pm"),
        (r"(?:오전|上午|午前)\s*([\d:]+)$", r" \1 am"),
        (r"^(\d+\W\w+\W\d+) *(?: [-–]|[-–] ) *(?=\d\d?[:.h]?\d\d\b)", r"\1 "),
        (r"^(\d+\W\w+\W\d+\.?|\d+ \w+ \d{4})[ ,/]+([0-2]?\d)\.?([0-5]\d)(?:\.\d\d)?( ?[a-z]{1,3})?$", r"\1 \2:\3\4"),
        (r"^(\d+\W\w+\W\d{4})[-_:/@](\d\d?:\d\d)", r"\1 \2"),
        (r"^(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?)[ ,]+([^:]+)$", r"\2 \1"),
        (r"^([^:]+) (\d\d?:\d\d(?::\d\d)?(?: (?:utc|gmt|[+-]\d{4}))?) (\d{4})$", r"\1 \3 \2"),
        (r"(:\d\d) ?(?:\((lt|utc|gmt)\)|\(?(?!utc|gmt)(?:[a-z]{1,3}[sdkeb]t|cet|wib|local)\)?)$", r"\1 \2"),
    )
]
"""Rarer spellings, each with the usual one that it stands for. A zone's name, such as EST, is the port's own clock."""


class Day(NamedTuple):
    """A date's ordinal under each order of day and month, or 0 where that order is impossible."""

    day_first: int
    month_first: int


class Moment(NamedTuple):
    day: Day
    hour: float
    offset_h: float | None


def as_moment(text: str, days: dict[str, Day | None]) -> Moment | None:
    """`days` remembers the dates that have been read."""
    day_text, _, clock_text = text.rpartition(" ")
    if (day := days.get(day_text)) and (hour := _plain_hour(clock_text)) is not None:
        return Moment(day, hour, None)  # Most of a long log is a day and a time of day that were both seen before.
    if moment := _as_written(text, days):
        return moment
    if not 8 <= len(text) <= 50 or sum(map(str.isdigit, text)) < 5:
        return None
    respelt = unicodedata.normalize("NFKC", text)
    for pattern, usual in _RESPELLINGS:
        respelt = pattern.sub(usual, respelt).strip()
    return _as_written(respelt, days) if respelt != text else None


@lru_cache(maxsize=10_000)
def _plain_hour(text: str) -> float | None:
    clock = _PLAIN_CLOCK.fullmatch(text)
    return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600 if clock else None


def _as_written(text: str, days: dict[str, Day | None]) -> Moment | None:
    clock = _CLOCK.search(text)
    day_text = text[: clock.start()] if clock else text
    if day_text not in days:
        days[day_text] = _day(day_text)
    day = days[day_text]
    if day is None or clock is None:
        return day and Moment(day, 0.0, None)
    hour_text, minute, second, half, utc, sign, zone_h, zone_min = clock.groups()
    hour, seconds = int(hour_text), float((second or "0").replace(",", "."))
    if hour > (12 if half else 24) or int(minute) > 59 or seconds >= 61:
        return None
    if half:
        hour = hour % 12 + 12 * (half.lower() == "p")
    offset_h = (int(zone_h) + int(zone_min or 0) / 60) * (-1 if sign == "-" else 1) if sign else None
    return Moment(day, hour + int(minute) / 60 + seconds / 3600, 0.0 if utc and not sign else offset_h)


def _day(text: str) -> Day | None:
    if ":" in text or len(text) > 50:
        return None
    words = re.findall(r"[0-9]+|[a-z]+", folded(text).replace("juin", "jun").replace("juil", "jul"))
    numbers = [word for word in words if word.isdigit()]
    named = [_MONTHS[word[:3]] for word in words if word[:3] in _MONTHS]
    if len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    if any(len(number) > 4 for number in numbers):
        return None
    if len(numbers) == 2 and named:
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        readings = [(year, named[-1], day)] * 2  # The last name, since a Spanish Tuesday reads as March.
    elif len(numbers) == 3 and len(numbers[0]) == 4:
        readings = [(numbers[0], int(numbers[1]), numbers[2])] * 2
    elif len(numbers) == 3:
        readings = [(numbers[2], int(numbers[1]), numbers[0]), (numbers[2], int(numbers[0]), numbers[1])]
    else:
        return None
    ordinals = Day(*(_ordinal(year, month, int(day)) for year, month, day in readings))
    return ordinals if any(ordinals) else None


def from_epoch(number: float) -> str | None:
    """Seconds or milliseconds since 1970, if that gives a year from 2001 to 2033."""
    seconds = number / 1000 if number > 1e11 else number
    return datetime.fromtimestamp(seconds, UTC).isoformat() if 1e9 <= seconds < 2e9 else None


def _ordinal(year: str, month: int, day: int) -> int:
    full_year = int(year) + (len(year) == 2) * (2000 if int(year) < 70 else 1900)
    try:
        return date(full_year, month, day).toordinal() if 1950 <= full_year < 2100 else 0
    except ValueError:
        return 0
