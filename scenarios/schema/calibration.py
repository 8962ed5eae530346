"""What a calibrated scenario remembers of the log that it was fitted to."""

from typing import Literal

from pydantic import Field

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
    what_if: str | None = None
    """The name of the what-if that gives this group one more berth"""


class CalibrationKeys(Section):
    """The record of a fit by `portcall calibrate`. Every study then repeats its caveats and gives a forecast."""

    doubts: list[str] = Field(default_factory=list)
    """Caveats about the log or the model as a whole, which every study repeats as warnings"""
    groups: dict[str, CalibratedGroup] = Field(default_factory=dict)
    """The fitted figures for each group of berths, under the group's name"""

    def title_of(self, group: str) -> str:
        return title_from(group, self.groups[group].title if group in self.groups else None)
