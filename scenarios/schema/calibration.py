"""What a calibrated scenario remembers of the log that it was fitted to."""

from typing import Literal

from pydantic import Field

from .fields import NonNegative, Positive, Section

Verdict = Literal["good", "fair", "poor"]


class CalibratedGroup(Section):
    """One group of berths as it was fitted. Forecasts measure every change from here, so leave these as they are."""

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
