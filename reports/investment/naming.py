"""Options and amounts of money, as an investment report writes them."""

import re
from collections.abc import Mapping
from typing import Any

from ...policies.errors import capitalised
from ...sim.measures.intervals import Estimate, scaled
from ...sim.studies.titles import in_sentence, name_in_words
from ..wording.numbers import decimals, interval, number

Summary = Mapping[str, Any]


def with_titles(summary: Summary, warning: str) -> str:
    """A warning names what-ifs by their keys. One that is a plain word is left, as it may be meant as a word."""
    labels = {own["case"]: label_of(summary, own["case"]) for own in summary["options"] if not own["case"].isalpha()}
    return re.sub(r"\w+(?:[-_]\w+)+", lambda key: f"“{labels[key[0]]}”" if key[0] in labels else key[0], warning)


def option_of(summary: Summary, case: str) -> Mapping[str, Any]:
    return next(option for option in summary["options"] if option["case"] == case)


def label_of(summary: Summary, case: str) -> str:
    """For a table or a chart: "Third berth"."""
    return capitalised(option_of(summary, case)["title"] or name_in_words(case))


def phrase_of(summary: Summary, case: str) -> str:
    """Inside a sentence: "the third berth"."""
    return in_sentence(label_of(summary, case))


def amount(summary: Summary, value: float | Estimate) -> str:
    """With its currency, and its range if it has one: "USD 16 million (11 to 22)"."""
    found: Estimate = value if isinstance(value, dict) else {"mean": value, "low": None, "high": None}
    return " ".join([summary["currency"], *in_millions(found)]).strip()


def in_millions(found: Estimate) -> tuple[str, str]:
    largest = max(abs(end or 0) for end in (found["mean"], found["low"], found["high"]))
    scale, unit = (1e6, "million") if largest >= 1e5 else (1, "")
    return interval(scaled(found, 1 / scale), unit, places=decimals(largest / scale))


class MoneyUnit:
    """One unit for all the amounts in a table or on an axis."""

    def __init__(self, summary: Summary, largest: float) -> None:
        self.scale = 1e6 if abs(largest) >= 5e5 else 1.0
        self.name = summary["currency"] + " million" * (self.scale > 1)
        self._places = min(decimals(largest / self.scale / 10), 2)

    def text(self, value: float | None) -> str:
        return number(None if value is None else value / self.scale, places=self._places)

    def cell(self, found: Estimate) -> tuple[str, str]:
        ends = self.text(found["low"]), self.text(found["high"])
        return self.text(found["mean"]), f"({ends[0]} to {ends[1]})" * (ends[0] != ends[1])
