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
    """One group of berths as it was fitted. Forecasts measure every change from here, so leave these as they are."""

    title: str | None = None
    """What reports call it. You may change this one."""
    classes: list[str]
    """The ship classes that are at home in it"""
    calls_a_year: Positive
    """Of those classes"""
    load: Positive
    """The work that arrives, as a share of what its berths can do"""
    observed_mean_wait_h: NonNegative
    """What those classes waited in the log"""
    simulated_mean_wait_h: NonNegative
    """What they wait in the scenario as it was fitted"""
    verdict: Verdict = "good"
    """How well the scenario passed the checks that were not tuned"""
    doubts: list[str] = Field(default_factory=list)
    """The reasons for a verdict that is not good"""
    what_if: str | None = None
    """The case that gives it one more berth"""


class CalibrationKeys(Section):
    """Written by `portcall calibrate`. Every study of the scenario repeats its doubts, and gives a forecast."""

    doubts: list[str] = Field(default_factory=list)
    """About the log or the model as a whole"""
    groups: dict[str, CalibratedGroup] = Field(default_factory=dict)
    """By the name of the group of berths"""

    def title_of(self, group: str) -> str:
        return title_from(group, self.groups[group].title if group in self.groups else None)
