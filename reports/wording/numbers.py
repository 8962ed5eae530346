"""How numbers are written, in the terminal and in reports alike."""

import math

from ...sim.measures.intervals import Estimate, scaled
from .translation import _

LOG_PLACES = 2
"""A log's mean wait has no sampling error, and readers check it against their own spreadsheet."""


def decimals(*values: float) -> int:
    """Enough places to show two digits of the smallest value."""
    smallest = min((abs(value) for value in values if abs(value) > 1e-9), default=10.0)
    return min(max(1 - math.floor(math.log10(smallest)), 0), 4)


def number(value: float | None, unit: str = "", places: int | None = None, sign: str = "") -> str:
    if value is None or math.isnan(value):
        return "–"
    if unit == "%":
        return f"{100 * value:{sign if round(100 * value) else ''}z.0f}%".replace("-", "−")
    if places is None:
        places = (
            0
            if abs(value) >= 100 or (not unit and value == round(value))
            else max(1, decimals(value) * (abs(value) < 1))
        )
    text = f"{value:{sign if round(value, places) else ''}z,.{places}f}".replace("-", "−")
    return f"{text} {unit}".strip()


def interval(found: Estimate, unit: str = "", sign: str = "", places: int | None = None) -> tuple[str, str]:
    """An estimate's mean, and its interval in brackets if it has one."""
    mean, low, high = found["mean"], found["low"], found["high"]
    if mean is None or low is None or high is None or high - low < 1e-9 * max(1, abs(mean)):
        return number(mean, unit, places, sign), ""
    if unit == "%":
        return number(mean, unit, sign=sign), _ends(100 * low, 100 * high, 0, sign)
    # An end that is not zero must not read as zero, and the two ends must read apart.
    places = max(decimals(max(abs(low), abs(high))), decimals(10 * (high - low), 10 * low, 10 * high))
    return number(mean, unit, places, sign), _ends(low, high, places, sign)


def _ends(low: float, high: float, places: int, sign: str) -> str:
    return _("({low} to {high})", low=number(low, "", places, sign), high=number(high, "", places, sign))


def in_words(found: Estimate, unit: str = "", sign: str = "") -> str:
    """An estimate inside a sentence."""
    return " ".join(interval(found, unit, sign)).strip()


def as_change(difference: Estimate, unit: str) -> tuple[Estimate, str]:
    """With its unit. A share moves by points: from 50% to 100% is no rise of 50%."""
    return (scaled(difference, 100), _("points")) if unit == "%" else (difference, unit)


def sentences(*parts: str) -> str:
    """Whole sentences as one paragraph, without those that are empty."""
    return " ".join(part[0].upper() + part[1:] for part in parts if part)


def is_significant(difference: Estimate) -> bool:
    """Whether the interval leaves out zero. With one replication there is none, and any change counts."""
    low, high = difference["low"], difference["high"]
    return bool(difference["mean"]) and (low is None or high is None or low > 0 or high < 0)


def lowered(label: str) -> str:
    """A KPI's label inside a sentence."""
    return label if label[:2].isupper() else label[0].lower() + label[1:]


def money(amount: float | None) -> str:
    return money_range({"mean": amount, "low": None, "high": None})[0]


def money_range(found: Estimate, sign: str = "") -> tuple[str, str]:
    largest = max(abs(x or 0) for x in (found["mean"], found["low"], found["high"]))
    scale, unit = (1e6, _("million")) if largest >= 1e5 else (1, "")
    return interval(scaled(found, 1 / scale), unit, sign)


def in_millions(estimate: Estimate) -> tuple[str, str, str]:
    """Its mean, its range and their unit."""
    largest = max(abs(end or 0) for end in (estimate["mean"], estimate["low"], estimate["high"]))
    scale, unit = (1e6, _("million")) if largest >= 1e5 else (1, "")
    return *interval(scaled(estimate, 1 / scale), unit, places=decimals(largest / scale)), unit


def money_in_words(currency: str, value: float | Estimate) -> str:
    """With its range if it has one: "USD 16 million (11 to 22)"."""
    estimate: Estimate = value if isinstance(value, dict) else {"mean": value, "low": None, "high": None}
    return " ".join([currency, *in_millions(estimate)[:2]]).strip()


def port_in_sentence(name: str) -> str:
    """A log that names no port gives one such as "The port in calls.csv"."""
    return f"the {name[4:]}" if name.startswith("The ") and name[4:5].islower() else name
