"""What a calibrated scenario remembers of the log that it was fitted to."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, Literal
from zlib import crc32

from pydantic import Field

from ...policies.notices import Notice, Severity, as_given, texts
from ...policies.plain_data import as_json, notice_from_json
from .fields import NonNegative, Positive, Section

Verdict = Literal["good", "fair", "poor"]


def title_from(name: str, words: str | None = None) -> str:
    """What people call a group of berths: the log's words for it, or else its key in words."""
    words = " ".join((words or name.replace("-", " ").replace("_", " ")).split()) or name
    return words[:1].upper() + words[1:]


class CalibratedGroup(Section):
    """One group of berths as it was fitted. Forecasts measure change from these figures, so do not edit them."""

    title: str | None = None
    """The group's name in reports. Unlike the other keys here, it is safe to edit."""
    classes: list[str]
    """The ship classes that mainly use this group"""
    calls_a_year: Positive
    """The number of calls that those classes make in a year"""
    load: Positive
    """The work that arrives, as a share of what the group's berths can do"""
    observed_mean_wait_h: NonNegative
    """The mean wait of the group's ship classes in the log"""
    simulated_mean_wait_h: NonNegative
    """The mean wait of the group's ship classes in the scenario as it was fitted"""
    verdict: Verdict = "good"
    """How well the scenario matches the log on figures that it was not tuned to"""
    doubts: list[str] = Field(default_factory=list)
    """The reasons for a verdict of fair or poor"""
    notices: list[dict[str, Any]] = Field(default_factory=list)
    """Those reasons as data, as in `calibration.notices`"""
    what_if: str | None = None
    """The name of the what-if that gives this group one more berth"""


class CalibrationKeys(Section):
    """The record of a fit by `portcall calibrate`. Every study then repeats its caveats and gives a forecast."""

    doubts: list[str] = Field(default_factory=list)
    """Caveats about the log or the model as a whole, which every study repeats as warnings"""
    notices: list[dict[str, Any]] = Field(default_factory=list)
    """The code and values behind each of the fit's own `doubts`. One whose doubt is edited or deleted is ignored."""
    groups: dict[str, CalibratedGroup] = Field(default_factory=dict)
    """The fitted figures for each group of berths, under the group's name"""

    def title_of(self, group: str) -> str:
        """What people call a group of berths, whether or not it was fitted."""
        return title_from(group, self.groups[group].title if group in self.groups else None)


def notices_of(fitted: CalibrationKeys | CalibratedGroup) -> list[Notice]:
    """One for each of its `doubts`. A sentence that a user typed, or that was saved without data, is as given."""
    saved = {str(notice.get("checksum")): notice for notice in fitted.notices}

    def revived(text: str) -> Notice:
        with suppress(ArithmeticError, AttributeError, KeyError, TypeError, ValueError):
            notice = notice_from_json({"severity": Severity.DOUBT, **saved[_checksum(text)], "text": text})
            str(notice)  # Data that has been spoilt by hand fails here, and not in a report.
            return notice
        return as_given(text)

    return [revived(text) for text in fitted.doubts]


def doubt_keys(notices: Iterable[Notice]) -> dict[str, Any]:
    """The keys that `notices_of` reads back. A checksum ties each notice to its sentence."""
    notices, saved = list(notices), []
    for data in as_json(notices):
        checksum = _checksum(data.pop("text"))
        if data["severity"] == Severity.DOUBT:
            del data["severity"]
        saved.append(_compact(data) | {"checksum": checksum})
    return {"doubts": texts(notices)} | ({"notices": saved} if saved else {})


def _checksum(text: str) -> str:
    return f"{crc32(text.encode(errors='replace')):08x}"


def _compact(data: Any) -> Any:
    """TOML has no null, and no sentence states more than a few digits."""
    if isinstance(data, dict):
        return {key: _compact(inner) for key, inner in data.items() if inner is not None}
    if isinstance(data, list):
        return [_compact(inner) for inner in data if inner is not None]
    return float(f"{data:.6g}") if isinstance(data, float) else data
